//! The words that may be written at a place.

use super::description::{self, ARGUMENT_WORDS};
use super::{ProgramAnalysis, span_of};
use crate::language::editor::{Completion, Completions, WordKind};
use crate::languages::sixmat::rules::{Instruction, Rules, signature};
use crate::languages::sixmat::syntax::lexer::{Rule, Token};
use crate::source::Span;

const CLAUSE_WORDS: [(&str, &str); 2] = [
    ("DEFAULT", "Starts the clause for every other case."),
    ("OVER", "Starts the overflow clause of a `JUST`."),
];

impl ProgramAnalysis<'_> {
    /// The part-typed word at `offset`, and what may replace it. `None` in a comment or a literal.
    pub(super) fn words_at(&self, offset: usize) -> Option<Completions> {
        let before = self.tokens_before(offset).last();
        let replaced = match before.filter(|token| token.end() >= offset) {
            Some(token) if is_word(token) => span_of(self.request, token),
            Some(token) if token.end() > offset || is_open_ended(token) => return None,
            _ => Span::new(self.request.file, offset..offset),
        };
        let instructions = self.rules.public().map(|found| offer(found, &self.rules));
        let macros = self.macros().map(|symbol| Completion {
            word: symbol.name.to_owned(),
            kind: WordKind::Function,
            detail: Some(symbol.name.to_owned()),
            documentation: description::of_macro(symbol),
        });
        let keywords = ARGUMENT_WORDS.iter().chain(&CLAUSE_WORDS);
        let keywords = keywords.map(|&(word, meaning)| Completion {
            word: word.to_owned(),
            kind: WordKind::Keyword,
            detail: None,
            documentation: meaning.to_owned(),
        });
        Some(Completions {
            replaced,
            items: instructions.chain(macros).chain(keywords).collect(),
        })
    }
}

pub(super) fn offer(instruction: &Instruction, rules: &Rules) -> Completion {
    let signatures = signature::signatures(instruction, rules).join("  |  ");
    Completion {
        word: instruction.name.to_string(),
        kind: WordKind::Instruction,
        detail: Some(signatures).filter(|signatures| !signatures.is_empty()),
        documentation: description::of_instruction(instruction, rules),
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
