//! Wording that the three languages share.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// How many errors a parser reports before it keeps the rest to itself.
pub(crate) const MOST_ERRORS: usize = 20;

/// A number with the right form of its noun.
pub(crate) fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The error for finding the character at `offset` in place of `expected`.
pub(crate) fn unexpected(
    code: &'static Code,
    file: FileId,
    text: &str,
    offset: usize,
    expected: &str,
) -> Diagnostic {
    let (found, range) = match text[offset..].chars().next() {
        None => (
            "the end of the file".to_owned(),
            text.trim_end().len()..text.trim_end().len(),
        ),
        Some('\n') => ("the end of the line".to_owned(), offset..offset),
        Some(character) => (
            format!("`{character}`"),
            offset..offset + character.len_utf8(),
        ),
    };
    Diagnostic::new(code, format!("expected {expected}, found {found}"))
        .at(Span::new(file, range), format!("expected {expected}"))
}
