//! Goes along an array to an element. `routines/arrays.6mat` explains how.

use super::writer::character;
use super::{Emitter, code, search_arguments};
use crate::languages::sevenmat::ir::number::read;
use crate::languages::sevenmat::ir::{Section, Stride};
use crate::languages::sevenmat::schedule::Source;

/// No tape is this long, so a digit that would go further is always zero.
const FARTHEST: u64 = 10_000_000_000;

/// A way along an array, by an index in a field.
#[derive(Clone, Copy)]
struct Walk {
    array: usize,
    index: usize,
    stride: Stride,
    digits: u32,
    copies: bool,
}

impl Emitter<'_> {
    pub(super) fn slice(
        &mut self,
        array: usize,
        index: &Source,
        section: Section,
        stride: Stride,
        digits: u32,
    ) {
        let copies = section == Section::Before;
        match index {
            Source::Field(index) => self.walk(
                Walk {
                    array,
                    index: *index,
                    stride,
                    digits,
                    copies,
                },
                0,
            ),
            Source::Constant(index) => {
                self.find(array);
                self.advance(stride, read(index).try_into().unwrap_or(FARTHEST), copies);
            }
        }
        match (section, stride) {
            (Section::Before, _) => {}
            (Section::At, Stride::Cells(size)) => code!(self, "COPY {}", size.min(FARTHEST)),
            (Section::At, Stride::Separator(separator)) => {
                code!(self, "COPYC! {}", character(separator))
            }
            (Section::After, _) => {
                self.advance(stride, 1, false);
                code!(self, "COPYC! {}", self.end_of(array));
                self.position = Some(array + 1);
            }
        }
    }

    /// Goes to the array, and along it by the index's digits from `place` up.
    fn walk(&mut self, walk: Walk, place: u32) {
        let elements = 10u64.pow(place);
        let is_reachable = match walk.stride {
            Stride::Cells(size) => (1..FARTHEST).contains(&size.saturating_mul(elements)),
            Stride::Separator(_) => true,
        };
        if place == walk.digits || !is_reachable {
            return self.find(walk.array);
        }
        self.find(walk.index);
        if place > 0 {
            code!(self, "SKIP {place}");
        }
        self.writer.open("for-digit! [");
        self.writer.open("later-turn! [");
        self.advance(walk.stride, elements, walk.copies);
        self.writer.close(']');
        self.writer.open("first-turn! [");
        self.walk(walk, place + 1);
        self.writer.close(']');
        self.writer.close(']');
        self.writer.open("{");
        code!(self, "BRNZ");
        self.find(walk.array);
        self.writer.close('}');
    }

    fn advance(&mut self, stride: Stride, elements: u64, copies: bool) {
        match stride {
            _ if elements == 0 => {}
            Stride::Cells(size) => {
                let cells = size.saturating_mul(elements).min(FARTHEST);
                code!(self, "{} {cells}", if copies { "COPY" } else { "SKIP" });
            }
            Stride::Separator(separator) if copies => {
                code!(self, "copy-elements! {}, {elements}", character(separator));
            }
            Stride::Separator(separator) => {
                code!(self, "SKIPC! {}", search_arguments(separator, elements))
            }
        }
    }
}
