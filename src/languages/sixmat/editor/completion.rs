//! The words that may be written at a place.

use std::collections::HashSet;

use super::description::{self, ARGUMENT_WORDS, KEYWORDS};
use super::{ProgramAnalysis, is_include, is_public};
use crate::language::editor::{Completion, Completions, WordKind};
use crate::languages::sixmat::library::LIBRARIES;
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
        let program = self.program();
        let mut before = program.words_before(offset).rev();
        let touched = before
            .next()
            .map(|word| word.0)
            .filter(|token| token.end() >= offset);
        let replaced = match touched {
            Some(path)
                if before
                    .next()
                    .is_some_and(|(token, role)| is_include(token, role)) =>
            {
                return libraries(program.span(path), path, offset);
            }
            Some(token) if is_word(token) => program.span(token),
            Some(token) if token.end() > offset || is_open_ended(token) => return None,
            _ => Span::new(self.request.file, offset..offset),
        };
        let mut items = self.parameters(offset);
        if !self.request.sources.text_at(replaced).starts_with('@') {
            items.extend(self.names());
        }
        Some(Completions { replaced, items })
    }

    /// The parameters that are in scope at `offset`, innermost first.
    fn parameters(&self, offset: usize) -> Vec<Completion> {
        let mut seen = HashSet::new();
        let declarations = self.program().parameters_at(offset).into_iter().rev();
        let offer = |token: &Token<'_>| {
            let (_, role) = self.program().word_at(token.offset)?;
            Some(Completion {
                word: token.text.to_owned(),
                kind: WordKind::Variable,
                detail: None,
                documentation: self.describe_word(token, role)?,
            })
        };
        declarations
            .filter(|token| seen.insert(token.text.to_uppercase()))
            .filter_map(offer)
            .collect()
    }

    /// The instructions, the macros and the words of the language.
    fn names(&self) -> impl Iterator<Item = Completion> {
        let instructions = self.rules.public().map(|found| offer(found, &self.rules));
        let macros = self
            .macros()
            .filter(|symbol| symbol.name_span.file == self.request.file || is_public(symbol));
        let macros = macros.map(|symbol| Completion {
            word: symbol.name.to_owned(),
            kind: WordKind::Function,
            detail: Some(symbol.signature()),
            documentation: self.describe_macro(symbol),
        });
        let keywords = ARGUMENT_WORDS.iter().chain(&CLAUSE_WORDS).chain(&KEYWORDS);
        let keywords = keywords.map(|&(word, meaning)| Completion {
            word: word.to_owned(),
            kind: WordKind::Keyword,
            detail: None,
            documentation: meaning.to_owned(),
        });
        instructions.chain(macros).chain(keywords)
    }
}

/// The built-in libraries, if `offset` is inside the string `path` of an `INCLUDE`.
fn libraries(span: Span, path: &Token<'_>, offset: usize) -> Option<Completions> {
    // An unclosed string runs on to a later one, or to the end of the line.
    let inside = path.text[1..].split(['"', '\n']).next()?;
    let replaced = span.part(1..1 + inside.len());
    let offer = |&(path, text): &(&str, &str)| Completion {
        word: path.to_owned(),
        kind: WordKind::File,
        detail: None,
        documentation: description::header(text),
    };
    (offset <= replaced.range().end).then(|| Completions {
        replaced,
        items: LIBRARIES.iter().map(offer).collect(),
    })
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
    token.text == "@"
        || matches!(
            token.rule,
            Rule::name | Rule::keyword | Rule::variable | Rule::unknown_variable | Rule::parameter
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
