//! One 6MAT file as tokens, which every text has, however broken.

use super::symbols::{self, Symbol};
use crate::languages::sixmat::syntax::lexer::{self, Rule, Token};
use crate::languages::sixmat::syntax::{Role, roles, split_amount};
use crate::source::{FileId, Span};

pub(super) struct Lexed<'a> {
    pub(super) file: FileId,
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token<'a>>,
    /// One for each token.
    pub(super) roles: Vec<Role>,
    pub(super) symbols: Vec<Symbol<'a>>,
}

impl<'a> Lexed<'a> {
    pub(super) fn new(file: FileId, text: &'a str) -> Lexed<'a> {
        let tokens: Vec<_> = lexer::tokens(text).collect();
        let mut lexed = Lexed {
            file,
            text,
            roles: roles(text, &tokens),
            tokens,
            symbols: Vec::new(),
        };
        lexed.symbols = symbols::find(&lexed);
        lexed
    }

    pub(super) fn span(&self, token: &Token<'_>) -> Span {
        Span::new(self.file, token.offset..token.end())
    }

    /// The span of a parameter's name, without any amount after it.
    pub(super) fn parameter_span(&self, token: &Token<'_>) -> Span {
        self.span(token).part(0..split_amount(token.text).0.len())
    }

    pub(super) fn words(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&Token<'a>, Role)> + ExactSizeIterator {
        self.tokens.iter().zip(self.roles.iter().copied())
    }

    /// The tokens that start before `offset`.
    pub(super) fn words_before(
        &self,
        offset: usize,
    ) -> impl DoubleEndedIterator<Item = (&Token<'a>, Role)> {
        self.words()
            .take(self.tokens.partition_point(|token| token.offset < offset))
    }

    /// The name, keyword, variable or parameter that a cursor at `offset` is in or touches.
    pub(super) fn word_at(&self, offset: usize) -> Option<(&Token<'a>, Role)> {
        let touching = self.words_before(offset + 1).rev();
        touching
            .take_while(|(token, _)| token.end() >= offset)
            .find(|(token, _)| {
                matches!(
                    token.rule,
                    Rule::name | Rule::keyword | Rule::variable | Rule::parameter
                )
            })
    }

    /// Each place that names the parameter which is declared at `declared`.
    pub(super) fn parameter_references(&self, declared: usize) -> Vec<Span> {
        let is_it =
            |role| matches!(role, Role::Parameter { declaration, .. } if declaration == declared);
        let tokens = self.words().filter(|&(_, role)| is_it(role));
        tokens
            .map(|(token, _)| self.parameter_span(token))
            .collect()
    }

    /// The declarations of the parameters that can be used at `offset`, outermost first.
    pub(super) fn parameters_at(&self, offset: usize) -> Vec<&Token<'a>> {
        // For each open bracket, how many declarations lay outside its header.
        let (mut declared, mut marks, mut header_start) = (Vec::new(), Vec::new(), 0);
        for (token, role) in self.words_before(offset) {
            match (token.rule, role) {
                (_, Role::Parameter { declaration, .. }) if declaration == token.offset => {
                    declared.push(token)
                }
                (Rule::open, Role::Plain) => {
                    marks.push(std::mem::replace(&mut header_start, declared.len()))
                }
                (Rule::close, Role::Plain) => {
                    header_start = marks.pop().unwrap_or(0);
                    declared.truncate(header_start);
                }
                _ => {}
            }
        }
        declared.truncate(header_start);
        declared
    }
}
