//! Doc comments in instruction files.

use super::file::columns;
use crate::languages::sixmat::syntax::lexer::{self, Rule};
use crate::languages::sixmat::syntax::value_of;
use crate::languages::sixmat::value::Value;
use crate::source::{FileId, Span};

/// What the comments before an instruction's first rule say.
#[derive(Debug, Default)]
pub(crate) struct Documentation {
    /// The latest `;;;` heading.
    pub(crate) section: String,
    /// The `;;` lines, as Markdown.
    pub(crate) text: String,
    /// The `;;>` lines, which are parsed only when they are wanted.
    example_lines: Vec<String>,
}

/// A piece of code with what it does on one tape.
pub(crate) struct Example {
    pub(crate) tape: String,
    /// A whole program, or else the body of a `DO`.
    pub(crate) code: String,
    /// Where the code starts in the text that was parsed.
    pub(crate) code_offset: usize,
    /// The next tape, or `None` for a crash.
    pub(crate) result: Option<String>,
    pub(crate) input: Option<String>,
}

impl Documentation {
    /// Takes in one comment line.
    pub(crate) fn add(&mut self, comment: &str) {
        if let Some(heading) = comment.strip_prefix(";;;") {
            *self = Documentation {
                section: heading.trim_matches([';', ' ']).to_owned(),
                ..Documentation::default()
            };
        } else if let Some(example) = comment.strip_prefix(";;>") {
            self.example_lines.push(example.to_owned());
        } else if let Some(line) = comment.strip_prefix(";;") {
            self.text.extend([line.trim(), "\n"]);
        }
    }

    /// Gives up what has been gathered, and starts afresh in the same section.
    pub(crate) fn take(&mut self) -> Documentation {
        let section = self.section.clone();
        std::mem::replace(
            self,
            Documentation {
                section,
                ..Documentation::default()
            },
        )
    }

    /// The first sentence, on one line.
    pub(crate) fn summary(&self) -> String {
        let text = self.text.replace('\n', " ");
        text.split_inclusive(". ")
            .next()
            .unwrap_or_default()
            .trim_end()
            .to_owned()
    }

    /// The examples. A malformed one is only a comment.
    pub(crate) fn examples(&self) -> impl Iterator<Item = Example> {
        self.example_lines
            .iter()
            .filter_map(|line| Example::parse(line))
    }
}

impl Example {
    /// Reads what follows a `;;>`.
    pub(crate) fn parse(line: &str) -> Option<Example> {
        // Columns are found from the outside in, because the strings may hold runs of spaces.
        let (tape, rest) = leading_string(line)?;
        let code = columns(rest).into_iter().next()?;
        let code_offset = line.len() - rest.len() + code.offset;
        let rest = rest[code.end()..].trim_start();
        let (result, rest) = match rest.strip_prefix("crash") {
            Some(rest) => (None, rest),
            None => leading_string(rest).map(|(result, rest)| (Some(result), rest))?,
        };
        Some(Example {
            tape,
            code: code.text.to_owned(),
            code_offset,
            result,
            input: leading_string(rest).map(|(input, _)| input),
        })
    }
}

fn leading_string(text: &str) -> Option<(String, &str)> {
    let text = text.trim_start();
    let token = lexer::matches(Rule::string, text, 0).next()?;
    match value_of(
        token,
        Span::new(FileId::BUILT_IN, 0..token.end()),
        &mut Vec::new(),
    )? {
        Value::String(string) => Some((string.as_str().to_owned(), &text[token.end()..])),
        _ => None,
    }
}
