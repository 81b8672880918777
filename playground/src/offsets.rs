//! Between the library's offsets, in bytes, and JavaScript's, in UTF-16 code units.

use std::ops::Range;

/// The offsets of one text.
pub(crate) struct Offsets {
    /// Both offsets at the start, and after each character whose two lengths differ.
    marks: Vec<(usize, usize)>,
}

impl Offsets {
    pub(crate) fn new(text: &str) -> Offsets {
        // The library's offsets leave out a byte-order mark.
        let kept = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut units = usize::from(kept.len() < text.len());
        let mut marks = vec![(0, units)];
        for (offset, character) in kept.char_indices() {
            units += character.len_utf16();
            if !character.is_ascii() {
                marks.push((offset + character.len_utf8(), units));
            }
        }
        Offsets { marks }
    }

    pub(crate) fn to_units(&self, range: &Range<usize>) -> [usize; 2] {
        [range.start, range.end].map(|offset| {
            let (bytes, units) = self.mark_before(|mark| mark.0 <= offset);
            units + offset - bytes
        })
    }

    pub(crate) fn to_bytes(&self, offset: usize) -> usize {
        let (bytes, units) = self.mark_before(|mark| mark.1 <= offset);
        bytes + offset.saturating_sub(units)
    }

    fn mark_before(&self, is_before: impl Fn(&(usize, usize)) -> bool) -> (usize, usize) {
        self.marks[self.marks.partition_point(is_before).saturating_sub(1)]
    }
}
