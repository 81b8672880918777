//! A text as the editor holds it, and the two ways to name a place in it.
//!
//! The protocol's *position* counts lines and [`Unit`]s. An *offset* counts bytes of the decoded
//! source, which has no byte-order mark and no CRLF. The text is a rope, so that an edit or a
//! conversion takes logarithmic time, however long the text or its lines.

use std::sync::OnceLock;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};
use ropey::Rope;

use crate::source::Span;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// What the column of a position counts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub(super) const ALL: [Unit; 3] = [Unit::Utf8, Unit::Utf16, Unit::Utf32];

    pub(super) fn name(self) -> &'static str {
        match self {
            Unit::Utf8 => "utf-8",
            Unit::Utf16 => "utf-16",
            Unit::Utf32 => "utf-32",
        }
    }
}

pub(super) struct Text {
    /// Its lines end as the protocol's do: in LF, CRLF or a lone CR.
    rope: Rope,
    unit: Unit,
    /// Built on demand, and dropped by each edit.
    offsets: OnceLock<LineOffsets>,
}

/// Relates the editor's text to the decoded source.
struct LineOffsets {
    /// How many bytes of byte-order marks the text starts with.
    marks: usize,
    /// The offset of each line, with the marks counted.
    starts: Vec<usize>,
}

impl Text {
    pub(super) fn new(content: &str, unit: Unit) -> Text {
        Text {
            rope: Rope::from_str(content),
            unit,
            offsets: OnceLock::new(),
        }
    }

    pub(super) fn content(&self) -> String {
        self.rope.to_string()
    }

    /// The content as it now is, which costs no copy.
    pub(super) fn share(&self) -> Rope {
        self.rope.clone()
    }

    pub(super) fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let (start, end) = change.range.map_or((0, self.rope.len_chars()), |range| {
            (self.character_at(range.start), self.character_at(range.end))
        });
        self.rope.remove(start..end.max(start));
        self.rope.insert(start, &change.text);
        self.offsets.take();
    }

    /// The offset of `position`, or of the nearest place that exists.
    pub(super) fn offset(&self, position: Position) -> usize {
        let byte = self.rope.char_to_byte(self.character_at(position));
        let (line, offsets) = (self.rope.byte_to_line(byte), self.offsets());
        (offsets.starts[line] + byte - self.rope.line_to_byte(line)).saturating_sub(offsets.marks)
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let LineOffsets { marks, starts } = self.offsets();
        let line = starts.partition_point(|&start| start <= offset + marks) - 1;
        self.position_of_byte(self.rope.line_to_byte(line) + offset + marks - starts[line])
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| self.position(offset as usize));
        Range::new(start, end)
    }

    /// The edit that turns this text into `new`. It spares the lines at both ends that do not
    /// change, so that marks and cursors there stay put.
    pub(super) fn edit_to(&self, new: &str) -> Option<TextEdit> {
        fn common<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
            let same = pairs.take_while(|(old, new)| old == new);
            same.map(|(line, _)| line.len()).sum()
        }
        let lines = |text| str::split_inclusive(text, '\n');
        let old = &*self.content();
        let start = common(lines(old).zip(lines(new)));
        let kept = common(lines(&old[start..]).rev().zip(lines(&new[start..]).rev()));
        let [from, to] = [start, old.len() - kept].map(|byte| self.position_of_byte(byte));
        let replacement = new[start..new.len() - kept].to_owned();
        (old != new).then(|| TextEdit::new(Range::new(from, to), replacement))
    }

    fn offsets(&self) -> &LineOffsets {
        self.offsets.get_or_init(|| {
            let content = self.content();
            let (mut starts, mut dropped) = (vec![0], 0);
            for byte in memchr::memchr2_iter(b'\r', b'\n', content.as_bytes()) {
                if content[byte..].starts_with("\r\n") {
                    dropped += 1;
                } else {
                    starts.push(byte + 1 - dropped);
                }
            }
            let marks = content.len() - content.trim_start_matches(BYTE_ORDER_MARK).len();
            LineOffsets { marks, starts }
        })
    }

    /// The index of the character at `position`, or at the nearest place that exists.
    fn character_at(&self, position: Position) -> usize {
        let line = position.line as usize;
        if line >= self.rope.len_lines() {
            return self.rope.len_chars();
        }
        let (start, next) = (
            self.rope.line_to_char(line),
            self.rope.line_to_char(line + 1),
        );
        let is_ending = |&index: &usize| matches!(self.rope.char(index), '\r' | '\n');
        let end = next - (start..next).rev().take_while(is_ending).count();
        let units = self
            .units_before(start)
            .saturating_add(position.character as usize);
        let units = units.min(self.units_before(end));
        match self.unit {
            Unit::Utf8 => self.rope.byte_to_char(units),
            Unit::Utf16 => self.rope.utf16_cu_to_char(units),
            Unit::Utf32 => units,
        }
    }

    fn units_before(&self, character: usize) -> usize {
        match self.unit {
            Unit::Utf8 => self.rope.char_to_byte(character),
            Unit::Utf16 => self.rope.char_to_utf16_cu(character),
            Unit::Utf32 => character,
        }
    }

    fn position_of_byte(&self, byte: usize) -> Position {
        let character = self.rope.byte_to_char(byte.min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(character);
        let column = self.units_before(character) - self.units_before(self.rope.line_to_char(line));
        Position::new(line as u32, column as u32)
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::{Position, TextDocumentContentChangeEvent};
    use proptest::{proptest, sample};

    use super::{Text, Unit};
    use crate::source::{Sources, Span};
    use crate::testing::seeded;

    const ANY_TEXT: &str = "\u{FEFF}?(a|b|é|😀|\n|\r\n|\r){0,12}";

    #[test]
    fn a_position_that_does_not_exist_means_the_nearest_that_does() {
        let text = Text::new("😀a\r\nb", Unit::Utf16);
        let offsets = [(0, 1), (0, 2), (0, 99), (1, 0), (7, 0)]
            .map(|(line, character)| text.offset(Position::new(line, character)));
        assert_eq!(offsets, [0, 4, 5, 6, 7]);
    }

    #[test]
    fn columns_count_the_unit_that_was_agreed() {
        let columns = Unit::ALL.map(|unit| Text::new("\né😀a", unit).position(7).character);
        assert_eq!(columns, [6, 3, 2]);
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn every_offset_of_the_source_has_a_position_that_leads_back(content in ANY_TEXT, unit in sample::select(&Unit::ALL)) {
            let sources = Sources::default();
            let file = sources.load("a", content.clone().into(), &mut Vec::new()).unwrap();
            let text = Text::new(&content, unit);
            for (offset, character) in sources.text(file).char_indices() {
                let start = text.range(Span::new(file, offset..offset)).start;
                assert_eq!(text.offset(start), offset);
                let rest = &content[text.rope.char_to_byte(text.character_at(start))..];
                assert!(rest.starts_with(character) || rest.starts_with("\r\n"));
            }
        }

        #[test]
        fn the_edit_to_a_text_gives_that_text(old in ANY_TEXT, new in ANY_TEXT, unit in sample::select(&Unit::ALL)) {
            let mut text = Text::new(&old, unit);
            if let Some(edit) = text.edit_to(&new) {
                let (range, range_length) = (Some(edit.range), None);
                text.apply(TextDocumentContentChangeEvent { range, range_length, text: edit.new_text });
            }
            assert_eq!(text.content(), new);
        }
    }
}
