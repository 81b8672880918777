//! A text as the editor holds it, and the three ways to name a place in it.
//!
//! The protocol counts lines and UTF-16 units. An *index* counts bytes of the editor's text. An
//! *offset* counts bytes of the decoded source, which has no byte-order mark and no CRLF.

use std::sync::OnceLock;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};

use crate::source::Span;

pub(super) struct Text {
    content: String,
    /// Built on demand, and dropped by each edit.
    lines: OnceLock<Vec<LineStart>>,
}

#[derive(Clone, Copy)]
struct LineStart {
    index: usize,
    offset: usize,
}

impl Text {
    pub(super) fn new(content: String) -> Text {
        Text {
            content,
            lines: OnceLock::new(),
        }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.content
    }

    pub(super) fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let replaced = change.range.map_or(0..self.content.len(), |range| {
            let start = self.index(range.start);
            start..self.index(range.end).max(start)
        });
        self.content.replace_range(replaced, &change.text);
        self.lines.take();
    }

    /// The offset of `position`, or of the nearest place that exists.
    pub(super) fn offset(&self, position: Position) -> usize {
        let index = self.index(position);
        let line = self.lines()[self.line_of(index)];
        (line.offset + index - line.index).saturating_sub(self.marks())
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let position = |offset: u32| {
            let (lines, offset) = (self.lines(), offset as usize + self.marks());
            let line = lines[lines.partition_point(|line| line.offset <= offset) - 1];
            self.position(line.index + offset - line.offset)
        };
        Range::new(position(span.start), position(span.end))
    }

    /// The edit that turns this text into `new`. It spares the lines at both ends that do not
    /// change, so that marks and cursors there stay put.
    pub(super) fn edit_to(&self, new: &str) -> Option<TextEdit> {
        fn common<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
            let same = pairs.take_while(|(old, new)| old == new);
            same.map(|(line, _)| line.len()).sum()
        }
        let lines = |text| str::split_inclusive(text, '\n');
        let old = self.as_str();
        let start = common(lines(old).zip(lines(new)));
        let kept = common(lines(&old[start..]).rev().zip(lines(&new[start..]).rev()));
        let range = Range::new(self.position(start), self.position(old.len() - kept));
        (old != new).then(|| TextEdit::new(range, new[start..new.len() - kept].to_owned()))
    }

    /// How many bytes of byte-order marks the text starts with.
    fn marks(&self) -> usize {
        self.content.len() - self.content.trim_start_matches('\u{FEFF}').len()
    }

    /// Where each line starts, with any marks counted. To the protocol, a lone CR ends a line too.
    fn lines(&self) -> &[LineStart] {
        self.lines.get_or_init(|| {
            let bytes = self.content.as_bytes();
            let mut lines = vec![LineStart {
                index: 0,
                offset: 0,
            }];
            let mut dropped = 0;
            for index in memchr::memchr2_iter(b'\r', b'\n', bytes) {
                if bytes[index..].starts_with(b"\r\n") {
                    dropped += 1;
                } else {
                    let (index, offset) = (index + 1, index + 1 - dropped);
                    lines.push(LineStart { index, offset });
                }
            }
            lines
        })
    }

    fn line_of(&self, index: usize) -> usize {
        self.lines().partition_point(|line| line.index <= index) - 1
    }

    fn index(&self, position: Position) -> usize {
        let Some(line) = self.lines().get(position.line as usize) else {
            return self.content.len();
        };
        let mut units = 0;
        let rest = &self.content[line.index..];
        let length = rest.find(|character: char| {
            units += character.len_utf16();
            units > position.character as usize || matches!(character, '\r' | '\n')
        });
        line.index + length.unwrap_or(rest.len())
    }

    fn position(&self, index: usize) -> Position {
        let index = self.content.floor_char_boundary(index);
        let line = self.line_of(index);
        let before = &self.content[self.lines()[line].index..index];
        let units = if before.is_ascii() {
            before.len()
        } else {
            before.encode_utf16().count()
        };
        Position::new(line as u32, units as u32)
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::{Position, TextDocumentContentChangeEvent};
    use proptest::proptest;

    use super::Text;
    use crate::source::{Sources, Span};
    use crate::testing::seeded;

    const ANY_TEXT: &str = "\u{FEFF}?(a|b|é|😀|\n|\r\n|\r){0,12}";

    #[test]
    fn a_position_that_does_not_exist_means_the_nearest_that_does() {
        let text = Text::new("😀a\r\nb".to_owned());
        let offsets = [(0, 1), (0, 2), (0, 99), (1, 0), (7, 0)]
            .map(|(line, character)| text.offset(Position::new(line, character)));
        assert_eq!(offsets, [0, 4, 5, 6, 7]);
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn every_offset_of_the_source_has_a_position_that_leads_back(content in ANY_TEXT) {
            let mut sources = Sources::default();
            let file = sources.load("a", content.clone().into(), &mut Vec::new()).unwrap();
            let text = Text::new(content);
            for (offset, character) in sources.text(file).char_indices() {
                let start = text.range(Span::new(file, offset..offset)).start;
                assert_eq!(text.offset(start), offset);
                let rest = &text.as_str()[text.index(start)..];
                assert!(rest.starts_with(character) || rest.starts_with("\r\n"));
            }
        }

        #[test]
        fn the_edit_to_a_text_gives_that_text(old in ANY_TEXT, new in ANY_TEXT) {
            let mut text = Text::new(old);
            if let Some(edit) = text.edit_to(&new) {
                let (range, range_length) = (Some(edit.range), None);
                text.apply(TextDocumentContentChangeEvent { range, range_length, text: edit.new_text });
            }
            assert_eq!(text.as_str(), new);
        }
    }
}
