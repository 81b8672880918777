//! The text that has been printed so far.

use super::case::convert_case;
use super::characters::text_width;
use super::layout::{Field, column_after};
use super::scalar::Scalar;
use crate::kind::ErrorKind;

/// A growing text that knows its column and refuses to pass its limit.
#[derive(Debug)]
pub struct Printed {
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
pub struct Section {
    /// Its offset in the text.
    pub start: usize,
    measured: Measure,
    outer_elastic_ends: Vec<usize>,
}

/// All that `~<` needs to lay out its finished clauses.
#[derive(Debug)]
pub struct Pieces<'a> {
    /// The parameters of the `~<`.
    pub field: Field,
    /// Whether padding also goes before the first clause.
    pub colon: bool,
    /// Whether padding also goes after the last.
    pub at: bool,
    /// The offset at which each finished clause ends.
    pub ends: &'a [usize],
    /// The parameters of `~:;`, if the first clause is printed only when the line overflows.
    pub overflow: Option<[Scalar; 2]>,
}

impl Printed {
    /// An empty text of at most `limit` characters, which reuses the memory of `storage`.
    #[inline]
    pub fn new(mut storage: Vec<char>, limit: usize) -> Self {
        storage.clear();
        Printed {
            text: storage,
            limit,
            measured: Measure::default(),
            elastic_ends: Vec::new(),
        }
    }

    /// Makes an empty text begin part of the way along a line.
    pub fn at_column(mut self, column: u64) -> Self {
        self.measured.column = column;
        self
    }

    /// How many more characters may be printed.
    pub(crate) fn room(&self) -> usize {
        self.limit - self.text.len()
    }

    /// The characters so far.
    #[inline]
    pub fn text(&self) -> &[char] {
        &self.text
    }

    /// The whole text.
    #[inline]
    pub fn finish(mut self) -> Vec<char> {
        self.remove_absorbed_newlines();
        self.text
    }

    /// Makes room for `count` more characters, or refuses without allocating.
    #[inline]
    fn reserve(&mut self, count: u64) -> Result<usize, ErrorKind> {
        let room = self.limit - self.text.len();
        let count = usize::try_from(count)
            .ok()
            .filter(|count| *count <= room)
            .ok_or(ErrorKind::OutputLimit)?;
        if count > self.text.capacity() - self.text.len() {
            let growth = count.max(self.text.len().max(64).min(room));
            self.text
                .try_reserve_exact(growth)
                .map_err(|_| ErrorKind::OutputLimit)?;
        }
        Ok(count)
    }

    /// Prints a character.
    #[inline]
    pub fn push(&mut self, character: char) -> Result<(), ErrorKind> {
        self.reserve(1)?;
        self.text.push(character);
        Ok(())
    }

    /// Prints a string.
    #[inline]
    pub fn push_str(&mut self, text: &str) -> Result<(), ErrorKind> {
        if let [byte] = *text.as_bytes() {
            self.push(byte.into())
        } else if text.is_ascii() {
            self.push_ascii(text.as_bytes())
        } else {
            text.chars().try_for_each(|character| self.push(character))
        }
    }

    #[inline]
    pub(crate) fn push_ascii(&mut self, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.reserve(bytes.len() as u64)?;
        self.text.extend(bytes.iter().map(|&byte| char::from(byte)));
        Ok(())
    }

    /// Puts `count` separators into the end of the text, one before every `group` characters.
    pub(crate) fn separate(
        &mut self,
        separator: char,
        count: usize,
        group: usize,
    ) -> Result<(), ErrorKind> {
        let mut end = self.text.len();
        self.repeat(separator, count as u64)?;
        for distance in (1..=count).rev() {
            let start = end - group;
            self.text.copy_within(start..end, start + distance);
            self.text[start + distance - 1] = separator;
            end = start;
        }
        Ok(())
    }

    /// Prints `count` copies of `character`.
    #[inline]
    pub fn repeat(&mut self, character: char, count: u64) -> Result<(), ErrorKind> {
        self.insert(self.text.len(), character, count)
    }

    /// Inserts `count` copies of `character` at `offset`, past which no column may have been asked for.
    #[inline]
    pub fn insert(&mut self, offset: usize, character: char, count: u64) -> Result<(), ErrorKind> {
        if count == 0 {
            return Ok(());
        }
        let (count, end) = (self.reserve(count)?, self.text.len());
        self.text.resize(end + count, character);
        if offset < end {
            self.text.copy_within(offset..end, offset + count);
            self.text[offset..offset + count].fill(character);
        }
        Ok(())
    }

    /// The column at the end of the text.
    pub fn column(&mut self) -> u64 {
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
    pub fn fresh_line(&mut self) -> Result<(), ErrorKind> {
        self.elastic_ends.pop_if(|end| *end == self.text.len());
        if self.column() == 0 {
            Ok(())
        } else {
            self.push('\n')
        }
    }

    /// Prints CLISP's elastic newline, which absorbs a newline printed straight after it.
    pub fn elastic_newline(&mut self) -> Result<(), ErrorKind> {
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

    /// Begins text that may yet be changed.
    #[inline]
    pub fn begin_section(&mut self) -> Section {
        let outer_elastic_ends = std::mem::take(&mut self.elastic_ends);
        Section {
            start: self.text.len(),
            measured: self.measured,
            outer_elastic_ends,
        }
    }

    /// Ends a clause of the innermost section, and gives the offset of its end.
    #[inline]
    pub fn end_clause(&mut self) -> usize {
        self.remove_absorbed_newlines();
        self.text.len()
    }

    /// Ends `section`, keeping the text before `end`. What is kept of it may then be rewritten.
    #[inline]
    pub fn end_section(&mut self, section: Section, end: usize) {
        self.text.truncate(end);
        self.elastic_ends = section.outer_elastic_ends;
        if self.measured.offset > section.start {
            self.measured = section.measured;
            self.measure_to(section.start);
        }
    }

    /// Converts the case of the section that began at `start` and has just ended.
    pub fn convert_case(&mut self, start: usize, colon: bool, at: bool) {
        convert_case(&mut self.text[start..], colon, at);
    }

    /// Lays out the section that began at `start` and has just ended.
    pub fn justify(&mut self, start: usize, pieces: &Pieces<'_>) -> Result<(), ErrorKind> {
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
