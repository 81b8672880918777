//! What `sixmat explain` says about a name, in any of the languages.

pub(crate) mod directives;
pub(crate) mod file;
mod forms;
pub(crate) mod library;
mod punctuation;
mod sevenmat;
mod topics;

use crate::diagnostic::suggestion::nearest;
use crate::language::Language;
use crate::languages::fourmat::words::Dialect;
use crate::languages::sixmat::rules::Rules;
use crate::languages::sixmat::{SixMat, reference};
use crate::languages::{self, all_codes};
use crate::source::Sources;

const TEXT_WIDTH: usize = 80;

/// The languages, beside 6MAT, whose words have more than a line each.
const FOURMAT: &str = "4MAT";
const FIVEMAT: &str = "5MAT";
const SEVENMAT: &str = "7MAT";

/// Where to look for a name.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    /// The only language to look in, if one was named.
    pub(crate) language: Option<&'static dyn Language>,
    pub(crate) rules: &'a Rules,
    pub(crate) sources: &'a Sources,
}

impl Scope<'_> {
    /// Every meaning of `name`, one after another. An error says what to ask for instead.
    pub(crate) fn explain(self, name: &str) -> Result<String, String> {
        let index = || Some(self.index_of(languages::find(name)?));
        let answer = self.describe(name).or_else(index);
        answer.ok_or_else(|| format!("there is nothing called `{name}`; {}", self.advice(name)))
    }

    fn describe(self, name: &str) -> Option<String> {
        let code = all_codes().find(|code| code.name.eq_ignore_ascii_case(name));
        let mut meanings: Vec<_> = self
            .languages()
            .flat_map(|language| {
                let sign = punctuation::explain(language.name(), name);
                self.meanings(language, name).into_iter().chain(sign)
            })
            .collect();
        meanings.extend(code.map(|code| {
            entry(
                &format!("{}: {}", code.name, code.summary),
                code.explanation,
            )
        }));
        (!meanings.is_empty()).then(|| meanings.join("\n"))
    }

    /// Every word of the language, with a line about each. The default is 6MAT.
    pub(crate) fn index(self) -> String {
        self.index_of(self.language.unwrap_or(&SixMat))
    }

    fn languages(self) -> impl Iterator<Item = &'static dyn Language> {
        languages::all().filter(move |language| {
            self.language
                .is_none_or(|only| only.name() == language.name())
        })
    }

    fn meanings(self, language: &dyn Language, name: &str) -> Vec<String> {
        if language.name() == SixMat.name() {
            let instruction = reference::find(self.rules, name)
                .map(|instruction| reference::explanation(instruction, self.rules, self.sources));
            let others = forms::explain(name)
                .into_iter()
                .chain(library::explain(name));
            return instruction.into_iter().chain(others).collect();
        }
        if language.name() == FIVEMAT {
            return Vec::from_iter(directives::explain(name, Dialect::FiveMat, self.rules));
        }
        // What 5MAT says of a directive includes all that 4MAT does.
        if language.name() == FOURMAT && self.language.is_some() {
            return Vec::from_iter(directives::explain(name, Dialect::FourMat, self.rules));
        }
        if language.name() == SEVENMAT {
            return Vec::from_iter(sevenmat::explain(name));
        }
        // Matrexp's `V` is always written with a number.
        let bare = Some(name.trim_end_matches(|digit: char| digit.is_ascii_digit()))
            .filter(|bare| *bare == "V");
        let words = language
            .words()
            .iter()
            .filter(|word| word.0 == bare.unwrap_or(name));
        words
            .map(|word| {
                entry(
                    &format!("{} in {}", word.0, language.name()),
                    &format!("`{}` {}", word.0, word.2),
                )
            })
            .collect()
    }

    fn index_of(self, language: &dyn Language) -> String {
        let words: Vec<_> = match language.name() {
            name if name == SixMat.name() => return reference::index(self.rules),
            FOURMAT | FIVEMAT => return directives::index(),
            SEVENMAT => sevenmat::rows().collect(),
            _ => (language.words().iter())
                .map(|word| (word.0.to_owned(), word.2.to_owned()))
                .collect(),
        };
        table(words.into_iter().chain(punctuation::rows(language.name())))
    }

    fn advice(self, name: &str) -> String {
        let has = |name: &str| self.languages().any(|language| language.name() == name);
        let mut names = Vec::new();
        if has(SixMat.name()) {
            names.extend(self.rules.public().map(|instruction| &*instruction.name));
            names.extend(library::names().map(|name| -> &str { name }));
        }
        if has(SEVENMAT) {
            names.extend(sevenmat::names().map(|name| -> &str { name }));
        }
        match nearest(name, names.into_iter()) {
            Some(suggestion) => format!("did you mean `{suggestion}`?"),
            None => "for lists, give `sixmat explain` no name, a language, `std` or `--codes`"
                .to_owned(),
        }
    }
}

/// A heading over a paragraph.
fn entry(heading: &str, text: &str) -> String {
    format!("{heading}\n\n{}\n", wrap(text, 0))
}

/// Names, each with its meaning beside it.
fn table(rows: impl Iterator<Item = (String, String)>) -> String {
    /// A longer name has its meaning on the next line.
    const WIDEST: usize = 26;
    let rows: Vec<_> = rows.collect();
    let widths = rows.iter().map(|(name, _)| name.chars().count());
    let width = widths.filter(|width| *width <= WIDEST).max().unwrap_or(0);
    let row = |(name, meaning): &(String, String)| {
        let gap = if name.chars().count() > width {
            format!("\n  {:width$}", "")
        } else {
            String::new()
        };
        format!("  {name:width$}{gap}  {}\n", wrap(meaning, width + 4))
    };
    rows.iter().map(row).collect()
}

/// `text` in lines that fit a terminal when they start at the column `indent`.
fn wrap(text: &str, indent: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let fits =
            |line: &&mut String| indent + line.chars().count() + word.chars().count() < TEXT_WIDTH;
        match lines.last_mut().filter(fits) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join(&format!("\n{:indent$}", ""))
}
