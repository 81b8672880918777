//! How a program that runs without sixmat tells its user that it has failed.

use crate::source::{Sources, Span};

/// The failures that a program can report.
///
/// A failing program crashes on a tape that starts with `prefix`, the key of an entry and
/// `key_end`. Any other crash is a normal end.
pub(crate) struct FailureTable {
    pub(crate) prefix: String,
    pub(crate) key_end: char,
    /// Ends the text that follows `key_end`, if the tape does not end first.
    pub(crate) text_end: char,
    pub(crate) entries: Vec<FailureEntry>,
}

/// One place at which a program can fail.
pub(crate) struct FailureEntry {
    pub(crate) key: String,
    /// What is printed: `FILE:LINE:COLUMN: cause`.
    pub(crate) line: String,
    /// Whether the tape holds a text of the program's own, which is printed straight after `line`.
    pub(crate) has_text: bool,
}

impl FailureEntry {
    /// A failure at `span` that has no text of its own.
    pub(crate) fn new(key: String, sources: &Sources, span: Span, cause: &str) -> FailureEntry {
        FailureEntry {
            key,
            line: format!("{}: {cause}", sources.location(span)),
            has_text: false,
        }
    }
}

impl FailureTable {
    /// Each entry, after the cells that a tape starts with to report it.
    pub(super) fn by_opening(&self) -> impl Iterator<Item = (String, &FailureEntry)> {
        let opening = |key| format!("{}{key}{}", self.prefix, self.key_end);
        self.entries
            .iter()
            .map(move |entry| (opening(&entry.key), entry))
    }
}
