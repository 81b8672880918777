//! Counts the memory that a file will take before any of it is taken, since pest cannot be stopped.

use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The bytes of a word or a literal in the list of tokens, pest's pairs and both trees.
const WORD: usize = 640;

/// The bytes of a mark or a comment.
const MARK: usize = 400;

/// Pays for parsing and checking `text`, or points at where the allowance runs out.
pub(super) fn pay(
    text: &str,
    whole: Span,
    allowance: &mut Allowance,
) -> Result<(), Box<Diagnostic>> {
    let mut rest = text.trim_ascii_start();
    while !rest.is_empty() {
        let (length, price) = first_token(rest);
        let start = text.len() - rest.len();
        allowance.grow(price + 2 * length).map_err(|refusal| {
            refusal.at(
                whole.part(start..start + length),
                "the memory runs out when the file is read this far",
            )
        })?;
        rest = rest[length..].trim_ascii_start();
    }
    Ok(())
}

/// The length and the price of what `text` starts with.
fn first_token(text: &str) -> (usize, usize) {
    let is_in_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let end = |length: Option<usize>| length.unwrap_or(text.len());
    match text.chars().next() {
        Some('"') => (end(string_length(text)), WORD),
        Some('/') if text.starts_with("//") => (end(text.find('\n')), MARK),
        Some(first) if is_in_word(first) => (end(text.find(|next| !is_in_word(next))), WORD),
        first => (first.map_or(0, char::len_utf8), MARK),
    }
}

/// The length of a string literal, which ends with its line at the latest.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    let last = text.bytes().position(|byte| {
        let is_last = byte == b'\n' || byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_last
    });
    last.map(|last| last + 1)
}
