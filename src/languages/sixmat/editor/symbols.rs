//! The outer blocks and definitions of a file.

use super::lexed::Lexed;
use crate::languages::sixmat::syntax::Role;
use crate::languages::sixmat::syntax::lexer::{Rule, Token};
use crate::source::Span;

/// An `INIT`, a `DO` or a `DEFINE`d macro.
pub(super) struct Symbol<'a> {
    /// As it was written.
    pub(super) name: &'a str,
    pub(super) is_macro: bool,
    pub(super) name_span: Span,
    /// From its first word to the end of its block.
    pub(super) span: Span,
    parameters: Vec<&'a str>,
    block: Option<&'a str>,
    /// The comment lines straight above it.
    pub(super) comment: Vec<&'a str>,
}

impl Symbol<'_> {
    /// The name and the parameters, as a `DEFINE` has them.
    pub(super) fn signature(&self) -> String {
        let block = self.block.map(|name| format!("{{{name}}}"));
        let parts = [
            self.name.to_owned(),
            self.parameters.join(", "),
            block.unwrap_or_default(),
        ];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" ")
    }
}

/// Finds symbols at any depth, so that a bracket not yet closed does not hide those after it.
pub(super) fn find<'a>(lexed: &Lexed<'a>) -> Vec<Symbol<'a>> {
    let mut symbols: Vec<Symbol<'a>> = Vec::new();
    // For each open bracket, the symbol whose block it opens.
    let mut owners = Vec::new();
    let mut awaiting_block: Option<usize> = None;
    for (index, (token, role)) in lexed.words().enumerate() {
        match (token.rule, role, awaiting_block) {
            (_, Role::ParameterBrace, _) => {}
            (_, Role::Parameter { is_block: true, .. }, Some(owner)) => {
                symbols[owner].block = Some(token.text)
            }
            (_, Role::Parameter { .. }, Some(owner)) => symbols[owner].parameters.push(token.text),
            (Rule::open, ..) => owners.push(awaiting_block.take()),
            (Rule::close, ..) => {
                if let Some(Some(owner)) = owners.pop() {
                    symbols[owner].span.end = token.end() as u32;
                }
            }
            (Rule::name, ..) => {
                let symbol = named_at(lexed, index);
                awaiting_block = symbol.is_some().then_some(symbols.len());
                symbols.extend(symbol);
            }
            _ => {}
        }
    }
    symbols
}

/// The symbol, if any, whose name is the token at `index`.
fn named_at<'a>(lexed: &Lexed<'a>, index: usize) -> Option<Symbol<'a>> {
    let tokens = &lexed.tokens;
    let is = |word: &str| tokens[index].text.eq_ignore_ascii_case(word);
    let is_macro = lexed.roles[index] == Role::MacroName;
    let first = index - usize::from(is_macro);
    let name_span = lexed.span(&tokens[index]);
    (is_macro || is("INIT") || is("DO")).then(|| Symbol {
        name: tokens[index].text,
        is_macro,
        name_span,
        span: lexed.span(&tokens[first]).to(name_span),
        parameters: Vec::new(),
        block: None,
        comment: comment_above(lexed.text, &tokens[..=first]),
    })
}

/// The comments that have the lines straight above the last of `tokens` to themselves.
fn comment_above<'a>(text: &str, tokens: &[Token<'a>]) -> Vec<&'a str> {
    let breaks_before = |index: usize| {
        let gap = &text[tokens[index.checked_sub(1)?].end()..tokens[index].offset];
        Some(gap.matches('\n').count())
    };
    let mut lines: Vec<_> = (0..tokens.len() - 1)
        .rev()
        .take_while(|&index| {
            tokens[index].rule == Rule::comment
                && breaks_before(index) != Some(0)
                && breaks_before(index + 1) == Some(1)
        })
        .map(|index| tokens[index].text)
        .collect();
    lines.reverse();
    lines
}
