//! The text that a lifetime has printed so far.

use super::case::convert_case;
use super::characters::text_width;
use super::layout::{Field, column_after};
use super::value::Value;
use crate::ending::Fault;

/// A growing tape that knows its column and refuses to pass its limit.
#[derive(Debug)]
pub(crate) struct Printed {
    text: Vec<char>,
    limit: usize,
    /// Columns are rarely asked for, so they are worked out on demand, onward from here.
    measured: Measure,
    /// The offset after each newline from `~.` in the innermost section. A newline that comes to
    /// stand there is removed when the section is settled.
    elastic_ends: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Measure {
    offset: usize,
    column: u64,
}

/// The start of text that `~(` or `~<` may yet change.
#[derive(Debug)]
pub(crate) struct Section {
    pub(crate) start: usize,
    measured: Measure,
    outer_elastic_ends: Vec<usize>,
}

/// All that `~<` needs to lay out its finished clauses.
#[derive(Debug)]
pub(crate) struct Pieces<'a> {
    pub(crate) field: Field,
    pub(crate) colon: bool,
    pub(crate) at: bool,
    /// The offset at which each finished clause ends.
    pub(crate) ends: &'a [usize],
    /// The parameters of `~:;`, if the first clause is printed only when the line overflows.
    pub(crate) overflow: Option<[Value; 2]>,
}

impl Printed {
    /// An empty text of at most `limit` characters, which reuses the memory of `storage`.
    pub(crate) fn new(mut storage: Vec<char>, limit: usize) -> Self {
        storage.clear();
        Printed {
            text: storage,
            limit,
            measured: Measure::default(),
            elastic_ends: Vec::new(),
        }
    }

    /// Makes an empty text begin part of the way along a line.
    pub(crate) fn at_column(mut self, column: u64) -> Self {
        self.measured.column = column;
        self
    }

    pub(crate) fn text(&self) -> &[char] {
        &self.text
    }

    pub(crate) fn finish(mut self) -> Vec<char> {
        self.remove_absorbed_newlines();
        self.text
    }

    /// Makes room for `count` more characters, or refuses without allocating.
    #[inline]
    fn reserve(&mut self, count: u64) -> Result<usize, Fault> {
        let room = self.limit - self.text.len();
        let count = usize::try_from(count)
            .ok()
            .filter(|count| *count <= room)
            .ok_or(Fault::Memory)?;
        if count > self.text.capacity() - self.text.len() {
            let growth = count.max(self.text.len().max(64).min(room));
            self.text
                .try_reserve_exact(growth)
                .map_err(|_| Fault::Memory)?;
        }
        Ok(count)
    }

    #[inline]
    pub(crate) fn push(&mut self, character: char) -> Result<(), Fault> {
        self.reserve(1)?;
        self.text.push(character);
        Ok(())
    }

    #[inline]
    pub(crate) fn push_str(&mut self, text: &str) -> Result<(), Fault> {
        text.chars().try_for_each(|character| self.push(character))
    }

    pub(crate) fn repeat(&mut self, character: char, count: u64) -> Result<(), Fault> {
        self.insert(self.text.len(), character, count)
    }

    /// Inserts `count` copies of `character` at `offset`, past which no column may have been asked for.
    pub(crate) fn insert(
        &mut self,
        offset: usize,
        character: char,
        count: u64,
    ) -> Result<(), Fault> {
        let count = self.reserve(count)?;
        self.text
            .splice(offset..offset, std::iter::repeat_n(character, count));
        Ok(())
    }

    pub(crate) fn column(&mut self) -> u64 {
        self.measure_to(self.text.len())
    }

    fn measure_to(&mut self, offset: usize) -> u64 {
        let unmeasured = self.text[self.measured.offset..offset].iter().copied();
        self.measured = Measure {
            offset,
            column: unmeasured.fold(self.measured.column, column_after),
        };
        self.measured.column
    }

    /// Starts a new line unless this one is empty, as `~&` does.
    pub(crate) fn fresh_line(&mut self) -> Result<(), Fault> {
        self.elastic_ends.pop_if(|end| *end == self.text.len());
        if self.column() == 0 {
            Ok(())
        } else {
            self.push('\n')
        }
    }

    /// Prints CLISP's elastic newline, which absorbs a newline printed straight after it.
    pub(crate) fn elastic_newline(&mut self) -> Result<(), Fault> {
        if self.elastic_ends.last() != Some(&self.text.len()) {
            self.push('\n')?;
            self.elastic_ends.push(self.text.len());
        }
        Ok(())
    }

    fn remove_absorbed_newlines(&mut self) {
        let Some(&first) = self.elastic_ends.first() else {
            return;
        };
        let mut ends = self.elastic_ends.drain(..).peekable();
        let mut kept = first;
        for offset in first..self.text.len() {
            if ends.next_if_eq(&offset).is_none() || self.text[offset] != '\n' {
                self.text[kept] = self.text[offset];
                kept += 1;
            }
        }
        self.text.truncate(kept);
        if self.measured.offset > first {
            self.measured = Measure {
                offset: first,
                column: 0,
            };
        }
    }

    pub(crate) fn begin_section(&mut self) -> Section {
        let outer_elastic_ends = std::mem::take(&mut self.elastic_ends);
        Section {
            start: self.text.len(),
            measured: self.measured,
            outer_elastic_ends,
        }
    }

    /// Ends a clause of the innermost section, and gives the offset of its end.
    pub(crate) fn end_clause(&mut self) -> usize {
        self.remove_absorbed_newlines();
        self.text.len()
    }

    /// Ends `section`, keeping the text before `end`. What is kept of it may then be rewritten.
    pub(crate) fn end_section(&mut self, section: Section, end: usize) {
        self.text.truncate(end);
        self.elastic_ends = section.outer_elastic_ends;
        if self.measured.offset > section.start {
            self.measured = section.measured;
            self.measure_to(section.start);
        }
    }

    /// Converts the case of the section that began at `start` and has just ended.
    pub(crate) fn convert_case(&mut self, start: usize, colon: bool, at: bool) {
        convert_case(&mut self.text[start..], colon, at);
    }

    /// Lays out the section that began at `start` and has just ended.
    pub(crate) fn justify(&mut self, start: usize, pieces: &Pieces<'_>) -> Result<(), Fault> {
        let field = pieces.field;
        let (first, ends) = match pieces.ends {
            [first, rest @ ..] if pieces.overflow.is_some() => (*first, rest),
            all => (start, all),
        };
        if ends.is_empty() {
            self.text.truncate(start);
            let count = field.min_width.count_or(0)?;
            return self.repeat(field.fill(count)?, count);
        }
        let layout = field.justify(
            ends.len(),
            text_width(&self.text[first..]),
            pieces.colon,
            pieces.at,
        )?;
        let keeps_first = match pieces.overflow {
            Some(line) => layout.overflows(self.measure_to(start), line)?,
            None => true,
        };
        let padding = layout.padding();
        let fill = field.fill(padding)?;
        self.repeat(fill, padding)?;
        layout.spread(&mut self.text, first, ends, fill);
        if !keeps_first {
            self.text.drain(start..first);
        }
        Ok(())
    }
}
