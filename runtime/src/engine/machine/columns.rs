//! Columns, and the fields of `~<`.

use super::Machine;
use super::effects::Failure;
use crate::ir::alphabet::Width;
use crate::semantics::characters::width;
use crate::semantics::layout::{Field, column_after};
use crate::semantics::printed::Pieces;
use crate::semantics::value::Value;

/// After text is taken back, at most this many cells are measured again.
const MILESTONE_SPACING: usize = 256;

/// How many cells are read to tell whether a line has just begun.
const LOOK_BACK: usize = 16;

/// A `~<` that is open.
struct OpenField {
    field: Field,
    start: usize,
    /// Where its clauses begin in [`Columns::clause_ends`].
    first_clause: usize,
    overflow: Option<[Value; 2]>,
}

/// What the directives that lay text out remember during a lifetime.
#[derive(Default)]
pub(super) struct Columns {
    fields: Vec<OpenField>,
    /// For each finished clause of an open field, how far from the field's start it ends.
    clause_ends: Vec<usize>,
    /// Places on the next tape, in order, with their columns.
    milestones: Vec<(usize, u64)>,
    /// The `lifetimes_left` of the lifetime that they belong to.
    measured_in: u64,
    /// Memory for text that is being worked on.
    pub scratch: Vec<char>,
}

impl Columns {
    /// Forgets an abandoned lifetime.
    pub fn reset(&mut self) {
        self.fields.clear();
        self.clause_ends.clear();
        self.milestones.clear();
    }

    /// Notes that the text from `place` on is to change.
    pub fn forget_columns(&mut self, place: usize) {
        while self
            .milestones
            .pop_if(|milestone| milestone.0 > place)
            .is_some()
        {}
    }

    pub fn open_field(&mut self, field: Field, start: usize) {
        self.fields.push(OpenField {
            field,
            start,
            first_clause: self.clause_ends.len(),
            overflow: None,
        });
    }

    pub fn end_clause(&mut self, end: usize) {
        self.clause_ends
            .extend(self.fields.last().map(|open| end - open.start));
    }

    pub fn set_overflow(&mut self, line: [Value; 2]) {
        if let Some(open) = self.fields.last_mut() {
            open.overflow = Some(line);
        }
    }
}

impl Machine {
    /// Whether the next cell would be printed in column 0. The last few cells nearly always tell.
    pub(super) fn is_at_line_start(&mut self) -> bool {
        let first = self.written.saturating_sub(LOOK_BACK);
        self.fill_holes(first);
        let cells = self.tapes.printed(first..self.written);
        let mut characters = self.alphabet.decode(cells).rev();
        let telling = characters.find(|&last| last == '\n' || column_after(0, last) > 0);
        drop(characters);
        telling.map_or_else(|| self.column(self.written) == 0, |last| last == '\n')
    }

    /// The column at a place on the next tape.
    pub(super) fn column(&mut self, place: usize) -> u64 {
        if let Some(column) = self.column_after_holes(place) {
            return column;
        }
        self.fill_holes(0);
        let columns = &mut self.columns;
        let is_stale =
            std::mem::replace(&mut columns.measured_in, self.lifetimes_left) != self.lifetimes_left;
        columns.forget_columns(if is_stale { 0 } else { place });
        let (mut measured, mut column) = columns.milestones.last().copied().unwrap_or_default();
        while measured < place {
            // Only the last milestone may be off the spacing.
            columns
                .milestones
                .pop_if(|milestone| !milestone.0.is_multiple_of(MILESTONE_SPACING));
            let end = place.min((measured + 1).next_multiple_of(MILESTONE_SPACING));
            column = self
                .alphabet
                .decode(self.tapes.printed(measured..end))
                .fold(column, column_after);
            measured = end;
            columns.milestones.push((measured, column));
        }
        column
    }

    /// The column at `place`, in sparse mode, if a line begins soon before it. Earlier holes stay.
    fn column_after_holes(&mut self, place: usize) -> Option<u64> {
        let first = place.saturating_sub(MILESTONE_SPACING);
        self.sparse.is_on().then(|| self.fill_holes(first))?;
        let (width, cells) = (self.tapes.width(), self.tapes.printed(first..place));
        let newline = width
            .codes(cells)
            .rposition(|code| code == u32::from('\n'))?;
        let line = self.alphabet.decode(&cells[newline * width.bytes()..]);
        Some(line.fold(0, column_after))
    }

    pub(super) fn close_field(&mut self, colon: bool, at: bool) -> Result<(), Failure> {
        let Some(OpenField {
            field,
            start,
            first_clause,
            overflow,
        }) = self.columns.fields.pop()
        else {
            return Ok(());
        };
        self.fill_holes(start);
        let mut clause_ends = std::mem::take(&mut self.columns.clause_ends);
        let ends = &clause_ends[first_clause..];
        self.written = start + ends.last().unwrap_or(&0);
        let pieces = Pieces {
            field,
            colon,
            at,
            ends,
            overflow,
        };
        if overflow.is_none() && !ends.is_empty() && self.tapes.width() == Width::Narrow {
            self.pad_in_place(start, &pieces)?;
        } else {
            let column = overflow.map_or(0, |_| self.column(start));
            self.reprint(start, column, |printed| printed.justify(0, &pieces))?;
        }
        clause_ends.truncate(first_clause);
        self.columns.clause_ends = clause_ends;
        Ok(())
    }

    /// Lays out a usual field without decoding it, which would take four bytes a cell.
    fn pad_in_place(&mut self, start: usize, pieces: &Pieces<'_>) -> Result<(), Failure> {
        let Pieces {
            field,
            colon,
            at,
            ends,
            ..
        } = *pieces;
        let text = self
            .alphabet
            .decode(self.tapes.printed(start..self.written));
        let layout = field.justify(ends.len(), text.map(width).sum(), colon, at)?;
        self.columns.forget_columns(start);
        if let padding @ 1.. = layout.padding() {
            self.repeat(field.fill(padding)?, padding)?;
            let cells = self.tapes.printed(start..self.written);
            layout.spread(cells, 0, ends, cells[cells.len() - 1]);
        }
        Ok(())
    }
}
