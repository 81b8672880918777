//! Finds every mention of a name, and gives it a new one.

use super::lexed::Lexed;
use super::{ProgramAnalysis, RuleFile, Target};
use crate::backend::code::memory::Allowance;
use crate::language::Request;
use crate::language::editor::Edit;
use crate::languages::sixmat::rules::{Instruction, REFUSAL, Rules};
use crate::languages::sixmat::syntax::lexer::{self, Rule};
use crate::languages::sixmat::syntax::{self, Role, split_amount};
use crate::languages::sixmat::{codes, library};
use crate::source::{Sources, Span};

pub(super) const NOTHING_TO_RENAME: &str = "there is nothing here that can be renamed";
/// A macro or a rule with one of these names would take the place of a word of the language.
const RESERVED: [&str; 5] = ["DEFINE", "EACH", "INCLUDE", "OVER", REFUSAL];

impl ProgramAnalysis<'_> {
    pub(super) fn references_at(&self, offset: usize) -> Vec<Span> {
        match self.program().word_at(offset) {
            Some((_, Role::Parameter { declaration, .. })) => {
                self.program().parameter_references(declaration)
            }
            Some((word, Role::Plain | Role::MacroName)) if word.rule == Rule::name => self
                .target(word.text)
                .map(|target| self.mentions(&target))
                .unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    /// Every name, in the 6MAT files and the instruction files, that means `target`.
    fn mentions(&self, target: &Target<'_>) -> Vec<Span> {
        let in_programs = self.files.iter().flat_map(|lexed| {
            let names = lexed
                .words()
                .filter(|(token, role)| token.rule == Rule::name && *role != Role::Keyword);
            names.map(|(token, _)| lexed.span(token))
        });
        let in_rules = self.rule_files.iter().flat_map(|&file| {
            RuleFile::new(Request {
                file,
                ..self.request
            })
            .names()
        });
        let wanted = stem(target.name());
        let means_it = |&span: &Span| {
            let name = self.request.sources.text_at(span);
            stem(name) == wanted
                && self
                    .target(name)
                    .is_some_and(|found| found.place() == target.place())
        };
        in_programs.chain(in_rules).filter(means_it).collect()
    }

    pub(super) fn rename_at(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
        let (word, role) = self.program().word_at(offset).ok_or(NOTHING_TO_RENAME)?;
        if let Role::Parameter { declaration, .. } = role {
            return rename_parameter(self.program(), declaration, new_name);
        }
        let target = self
            .target(word.text)
            .filter(|_| word.rule == Rule::name && role != Role::Keyword);
        let target = target.ok_or(NOTHING_TO_RENAME)?;
        let new_name = match &target {
            Target::Macro(symbol) => {
                let file = &self.request.sources.file(symbol.name_span.file).name;
                if library::text(file).is_some() {
                    return Err(format!(
                        "`{}` belongs to the built-in library `{file}`",
                        symbol.name
                    ));
                }
                format!("{}!", new_name.trim_end_matches('!'))
            }
            Target::Instruction(instruction) => {
                rule_name(instruction, new_name, self.request.sources)?
            }
        };
        check_name(&new_name, target.name())?;
        // A name may be written without its `!`, so neither spelling may mean something else.
        let bare = new_name.trim_end_matches('!');
        let mut others = [bare.to_owned(), format!("{bare}!")]
            .into_iter()
            .filter_map(|name| self.target(&name));
        match others.find(|other| other.place() != target.place()) {
            Some(other) => Err(format!("there is a `{}` already", other.name())),
            None => Ok(edits(self.mentions(&target), &new_name)),
        }
    }
}

/// What every spelling of a name has in common.
fn stem(name: &str) -> String {
    name.trim_end_matches('!').to_uppercase()
}

pub(super) fn edits(spans: Vec<Span>, replacement: &str) -> Vec<Edit> {
    let edit = |span| Edit {
        span,
        replacement: replacement.to_owned(),
    };
    spans.into_iter().map(edit).collect()
}

/// The spelling of `new_name` for the rules of `instruction`, if those can be renamed.
pub(super) fn rule_name(
    instruction: &Instruction,
    new_name: &str,
    sources: &Sources,
) -> Result<String, String> {
    let name = &instruction.name;
    if Rules::default().find(name, false).is_some() {
        return Err(format!("`{name}` is the name of a built-in instruction"));
    }
    let written = sources
        .text_at(instruction.rules[0].span)
        .split_whitespace()
        .next();
    if written.is_some_and(|written| written.contains('z')) {
        return Err(format!(
            "`{name}` is one of five that a `z` makes; rename them in their file"
        ));
    }
    let takes_body = instruction
        .rules
        .iter()
        .any(|rule| rule.patterns.body.is_some());
    let new_name = new_name.to_uppercase();
    let family = |name: &str| {
        ["CASE", "JUST"]
            .into_iter()
            .find(|start| name.starts_with(start))
    };
    if takes_body && family(name) != family(&new_name) {
        return Err(
            "a name that starts with `CASE` or `JUST` makes a rule's body a list of clauses"
                .to_owned(),
        );
    }
    Ok(new_name)
}

/// Refuses a `new_name` that no macro or rule called `old_name` could be given.
pub(super) fn check_name(new_name: &str, old_name: &str) -> Result<(), String> {
    let is_name = |name: &str| {
        lexer::tokens(name)
            .next()
            .is_some_and(|token| token.rule == Rule::name && token.text == name)
    };
    if !is_name(new_name) {
        return Err(format!(
            "`{new_name}` is no name; a name holds letters, digits, `-`, `_` and `?`"
        ));
    }
    if new_name.starts_with('#') != old_name.starts_with('#') {
        return Err("only a helper's name starts with `#`, and it must keep that".to_owned());
    }
    if RESERVED.contains(&&*stem(new_name)) {
        return Err(format!("`{}` is a word of the language", stem(new_name)));
    }
    Ok(())
}

fn rename_parameter(
    lexed: &Lexed<'_>,
    declaration: usize,
    new_name: &str,
) -> Result<Vec<Edit>, String> {
    let name = format!("@{}", new_name.strip_prefix('@').unwrap_or(new_name));
    let is_token = lexer::tokens(&name)
        .next()
        .is_some_and(|token| token.rule == Rule::parameter && token.text == name);
    if !is_token || name.contains('+') || !split_amount(&name).1.is_empty() {
        return Err(format!(
            "`{name}` is no name for a parameter, which holds letters, digits, `-` and `_`, and cannot end in `-` and digits"
        ));
    }
    let spans = lexed.parameter_references(declaration);
    let (mut text, mut end) = (String::new(), 0);
    for span in &spans {
        text.extend([&lexed.text[end..span.range().start], &name]);
        end = span.range().end;
    }
    text += &lexed.text[end..];
    if meaning(&Lexed::new(lexed.file, &text)) != meaning(lexed) {
        return Err(format!(
            "there is another `{name}` here, and one would hide the other"
        ));
    }
    Ok(edits(spans, &name))
}

/// What renaming a parameter must not change: the token that declares each one that is used, and
/// how many are declared twice.
fn meaning(lexed: &Lexed<'_>) -> (Vec<Option<usize>>, usize) {
    let declared_by = |role: &Role| match *role {
        Role::Parameter { declaration, .. } => Some(
            lexed
                .tokens
                .partition_point(|token| token.offset < declaration),
        ),
        _ => None,
    };
    let mut faults = Vec::new();
    syntax::parse(
        lexed.file,
        lexed.text,
        &mut Allowance::default(),
        &mut faults,
    );
    let repeats = faults
        .iter()
        .filter(|fault| fault.code == codes::BAD_PARAMETER);
    (
        lexed.roles.iter().map(declared_by).collect(),
        repeats.count(),
    )
}
