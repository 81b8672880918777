//! The words that may be written at a place.

use super::description::{self, ARGUMENT_WORDS};
use super::{Analysis, span_of};
use crate::languages::sixmat::rules::{Instruction, signature};
use crate::languages::sixmat::syntax::lexer::{Rule, Token};
use crate::source::Span;

const CLAUSE_WORDS: [(&str, &str); 2] = [
    ("DEFAULT", "Starts the clause for every other case."),
    ("OVER", "Starts the overflow clause of a `JUST`."),
];

/// One word to offer.
pub(crate) struct Completion {
    pub(crate) word: String,
    pub(crate) kind: CompletionKind,
    /// Its signatures, on one line.
    pub(crate) signatures: Option<String>,
    pub(crate) documentation: String,
}

#[derive(Clone, Copy)]
pub(crate) enum CompletionKind {
    Instruction,
    Macro,
    Keyword,
}

impl Analysis<'_> {
    /// The part-typed word at `offset`, and what may replace it. `None` in a comment or a literal.
    pub(crate) fn completions(&self, offset: usize) -> Option<(Span, Vec<Completion>)> {
        let before = self.tokens_before(offset).last();
        let replaced = match before.filter(|token| token.end() >= offset) {
            Some(token) if is_word(token) => span_of(self.request, token),
            Some(token) if token.end() > offset || is_open_ended(token) => return None,
            _ => Span::new(self.request.file, offset..offset),
        };
        let instructions = self.rules.public().map(|found| self.offer(found));
        let macros = self.macros().map(|symbol| Completion {
            word: symbol.name.to_owned(),
            kind: CompletionKind::Macro,
            signatures: Some(symbol.name.to_owned()),
            documentation: description::of_macro(symbol),
        });
        let keywords = ARGUMENT_WORDS.iter().chain(&CLAUSE_WORDS);
        let keywords = keywords.map(|&(word, meaning)| Completion {
            word: word.to_owned(),
            kind: CompletionKind::Keyword,
            signatures: None,
            documentation: meaning.to_owned(),
        });
        Some((
            replaced,
            instructions.chain(macros).chain(keywords).collect(),
        ))
    }

    fn offer(&self, instruction: &Instruction) -> Completion {
        let signatures = signature::signatures(instruction, &self.rules).join("  |  ");
        Completion {
            word: instruction.name.to_string(),
            kind: CompletionKind::Instruction,
            signatures: Some(signatures).filter(|signatures| !signatures.is_empty()),
            documentation: description::of_instruction(instruction, &self.rules),
        }
    }
}

fn is_word(token: &Token<'_>) -> bool {
    matches!(
        token.rule,
        Rule::name | Rule::keyword | Rule::variable | Rule::unknown_variable
    )
}

/// Whether what is typed straight after `token` becomes part of it.
fn is_open_ended(token: &Token<'_>) -> bool {
    matches!(
        token.rule,
        Rule::comment
            | Rule::integer
            | Rule::unclosed_string
            | Rule::unclosed_raw
            | Rule::unclosed_character
    )
}
