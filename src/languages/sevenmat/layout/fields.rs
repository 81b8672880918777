//! The fields of a frame, or of the globals.

use crate::languages::sevenmat::ir::characters::{GLOBALS, HEAP, PLAIN_TAGS, TEXT_TAGS};

/// Some plain fields and then some of text. Each starts with a tag, and ends at the next one's.
///
/// A string may hold the tag of a plain field, so those come first, where a search meets no string.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields {
    pub(crate) plain: usize,
    pub(crate) texts: usize,
    /// What follows the last field.
    pub(crate) end: char,
}

impl Fields {
    pub(crate) fn count(self) -> usize {
        self.plain + self.texts
    }

    /// The tag before a field, or the end if `field` is past the last.
    pub(crate) fn tag(self, field: usize) -> char {
        let cycle =
            |tags: &str, position: usize| char::from(tags.as_bytes()[position % tags.len()]);
        match field {
            0 if self.end == HEAP => GLOBALS,
            _ if field < self.plain => cycle(PLAIN_TAGS, field),
            _ if field < self.count() => cycle(TEXT_TAGS, field - self.plain),
            _ => self.end,
        }
    }

    /// How many of the fields from `first` to `last` have the tag of `last`.
    pub(crate) fn occurrences(self, first: usize, last: usize) -> usize {
        let first = first.max(usize::from(self.end == HEAP)).min(last);
        match last {
            _ if last < self.plain => (last - first) / PLAIN_TAGS.len() + 1,
            _ if last < self.count() => (last - first.max(self.plain)) / TEXT_TAGS.len() + 1,
            _ => 1,
        }
    }

    /// The contents of each field, from cells that start with the first tag.
    pub(crate) fn split(self, cells: &str) -> Option<Vec<&str>> {
        let mut rest = cells.strip_prefix(self.tag(0))?;
        let mut contents = Vec::new();
        for field in 0..self.count() {
            let (content, after) = rest.split_once(self.tag(field + 1))?;
            contents.push(content);
            rest = after;
        }
        Some(contents)
    }
}
