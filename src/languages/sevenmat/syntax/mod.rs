//! From text to a [`Tree`], with every syntax error reported.
//!
//! The text is read twice by `grammar/7mat.pest`: as [`tokens`], whose [`nesting`] is then limited,
//! and as a program, which [`build`] turns into the tree. What does not parse is a *fault*, which
//! [`fault`] describes.

mod build;
mod expression;
mod fault;
mod foreign_words;
mod forms;
mod habits;
mod literal;
mod nesting;
mod price;
mod salvage;
mod statement;
mod tokens;
mod tree;

use super::{codes, limits};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::source::{FileId, Span};
pub(super) use expression::LEVELS;
pub(super) use foreign_words::{foreign_word, out_of_range};
pub(super) use literal::scalar;
pub(super) use tokens::{Grammar, Rule, Token, comments, tokens};
pub(super) use tree::*;

/// Parses a file. Past a limit, the tree is empty.
pub(super) fn parse<'a>(
    file: FileId,
    text: &'a str,
    allowance: &mut Allowance,
    diagnostics: &mut Vec<Diagnostic>,
) -> Tree<'a> {
    let whole = Span::new(file, 0..text.len());
    if text.len() > limits::SOURCE_BYTES {
        let past = (0..=limits::SOURCE_BYTES)
            .rfind(|&offset| text.is_char_boundary(offset))
            .unwrap_or(0);
        let refusal = Diagnostic::new(codes::TOO_LARGE, "this file is too large")
            .note("a 7MAT file holds up to 8 MiB");
        diagnostics.push(refusal.at(whole.part(past..past), "the limit is passed here"));
        return Tree::refused(text, whole);
    }
    if let Err(refusal) = price::pay(text, whole, allowance) {
        diagnostics.push(*refusal);
        return Tree::refused(text, whole);
    }
    let tokens = tokens(file, text);
    if let Some(too_deep) = nesting::too_deep(&tokens) {
        diagnostics.push(too_deep);
        return Tree::refused(text, whole);
    }
    let earlier = diagnostics.len();
    let malformed = tokens.iter().filter_map(literal::malformed);
    diagnostics.extend(malformed.take(MOST_DIAGNOSTICS));
    let mut tree = build::tree(whole, text, &tokens, diagnostics);
    tree.has_errors = diagnostics.len() > earlier;
    diagnostics[earlier..].sort_by_key(|error| error.primary.as_ref().map(|label| label.span));
    tree
}
