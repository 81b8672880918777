//! The outer blocks and definitions of a program.

use super::span_of;
use crate::language::Request;
use crate::languages::sixmat::syntax::lexer::{Rule, Token};
use crate::source::Span;

/// An `INIT`, a `DO` or a `DEFINE`d macro.
pub(crate) struct Symbol<'a> {
    /// As it was written.
    pub(crate) name: &'a str,
    pub(crate) is_macro: bool,
    pub(crate) name_span: Span,
    /// From its first word to the end of its block.
    pub(crate) span: Span,
    /// The comment lines straight above it, without their semicolons.
    pub(super) comment: Vec<&'a str>,
}

/// Finds symbols at any depth, so that a bracket not yet closed does not hide those after it.
pub(super) fn find<'a>(request: Request<'a>, tokens: &[Token<'a>]) -> Vec<Symbol<'a>> {
    let mut symbols: Vec<Symbol<'a>> = Vec::new();
    // For each open bracket, the symbol whose block it opens.
    let mut owners = Vec::new();
    let mut awaiting_block = None;
    for (index, token) in tokens.iter().enumerate() {
        match token.rule {
            Rule::open => owners.push(awaiting_block.take()),
            Rule::close => {
                if let Some(Some(owner)) = owners.pop() {
                    let symbol: &mut Symbol<'_> = &mut symbols[owner];
                    symbol.span.end = token.end() as u32;
                }
            }
            Rule::name => {
                let symbol = named_at(request, tokens, index);
                awaiting_block = symbol.is_some().then_some(symbols.len());
                symbols.extend(symbol);
            }
            _ => {}
        }
    }
    symbols
}

/// The symbol, if any, whose name is the token at `index`.
fn named_at<'a>(request: Request<'a>, tokens: &[Token<'a>], index: usize) -> Option<Symbol<'a>> {
    let is = |index: usize, word: &str| tokens[index].text.eq_ignore_ascii_case(word);
    let is_macro = index > 0 && is(index - 1, "DEFINE");
    let first = index - usize::from(is_macro);
    let name_span = span_of(request, &tokens[index]);
    (is_macro || is(index, "INIT") || is(index, "DO")).then(|| Symbol {
        name: tokens[index].text,
        is_macro,
        name_span,
        span: span_of(request, &tokens[first]).to(name_span),
        comment: comment_above(request.text(), &tokens[..=first]),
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
        .map(|index| tokens[index].text.trim_start_matches(';').trim())
        .collect();
    lines.reverse();
    lines
}
