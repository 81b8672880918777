//! Byte offsets to lines and columns.

use std::ops::Range;

/// How many bytes lie between two stored character counts.
const STRIDE: usize = 4096;

/// A place in a file. Both numbers count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// Answers in bounded time, even when the whole file is one line.
pub(super) struct LineIndex {
    line_starts: Vec<u32>,
    /// The number of characters before each multiple of [`STRIDE`].
    character_counts: Vec<u32>,
}

impl LineIndex {
    pub(super) fn new(text: &str) -> LineIndex {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|offset| offset as u32 + 1);
        let counts = text.as_bytes().chunks(STRIDE).scan(0, |total, chunk| {
            *total += count_characters(chunk) as u32;
            Some(*total)
        });
        LineIndex {
            line_starts: [0].into_iter().chain(breaks).collect(),
            character_counts: [0].into_iter().chain(counts).collect(),
        }
    }

    pub(super) fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let line = self
            .line_starts
            .partition_point(|&start| start as usize <= offset);
        let line_start = self.line_starts[line - 1] as usize;
        let column =
            self.characters_before(text, offset) - self.characters_before(text, line_start) + 1;
        Position { line, column }
    }

    pub(super) fn line_range(&self, text: &str, line: usize) -> Option<Range<usize>> {
        let start = *self.line_starts.get(line.checked_sub(1)?)? as usize;
        let end = self
            .line_starts
            .get(line)
            .map_or(text.len(), |&next| next as usize - 1);
        Some(start..end)
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        let chunk = offset / STRIDE;
        self.character_counts[chunk] as usize
            + count_characters(&text.as_bytes()[chunk * STRIDE..offset])
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::{LineIndex, Position};

    #[test]
    fn columns_count_characters_on_long_lines() {
        let text = format!("a\n{}x\nb", "█".repeat(5000));
        let position = LineIndex::new(&text).position(&text, text.find('x').unwrap());
        assert_eq!(
            position,
            Position {
                line: 2,
                column: 5001
            }
        );
    }
}
