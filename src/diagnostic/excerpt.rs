//! The pieces of source that a report shows.
//!
//! codespan prints whole lines, and a compiled `.5mat` is one huge line. So it is given small
//! stand-in files, which hold only clipped rows and answer with the real lines and columns.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::{printable, visible};
use crate::source::{File, Position, Sources, Span};

/// The most bytes of a line that are shown before a label, of the label, and after it.
const CONTEXT: usize = 60;
/// A line of up to this many bytes is shown whole.
const SHORT_LINE: usize = 160;

/// One shown piece of one line.
struct Row {
    /// The bytes of the real file that it shows.
    shown: Range<usize>,
    /// Its bytes in the stand-in, ellipses and line ending included.
    range: Range<usize>,
    /// The real position of its first character.
    first: Position,
    clipped_left: bool,
}

/// A stand-in for one file.
struct Excerpt<'a> {
    file: &'a File,
    text: String,
    rows: Vec<Row>,
}

/// The stand-in files of one report.
#[derive(Default)]
pub(super) struct Excerpts<'a>(Vec<Excerpt<'a>>);

impl<'a> Excerpts<'a> {
    /// Adds a stand-in that shows `spans`, which are in order and in one file. Returns its id and
    /// the spans' ranges in it. A span is cut at the end of its first line.
    pub(super) fn add(
        &mut self,
        sources: &'a Sources,
        spans: &[Span],
    ) -> (usize, Vec<Range<usize>>) {
        let mut excerpt = Excerpt {
            file: sources.file(spans[0].file),
            text: String::new(),
            rows: Vec::new(),
        };
        let ranges = spans
            .iter()
            .map(|span| excerpt.show(span.range()))
            .collect();
        self.0.push(excerpt);
        (self.0.len() - 1, ranges)
    }

    fn row(&self, id: usize, index: usize) -> Result<&Row, Error> {
        self.0[id].rows.get(index).ok_or(Error::FileMissing)
    }
}

impl Excerpt<'_> {
    fn show(&mut self, span: Range<usize>) -> Range<usize> {
        let source = &self.file.text;
        let start = source.floor_char_boundary(span.start);
        if !self
            .rows
            .last()
            .is_some_and(|row| row.shown.start <= start && start <= row.shown.end)
        {
            self.add_row(start..span.end);
        }
        let row = &self.rows[self.rows.len() - 1];
        let origin = row.range.start
            + if row.clipped_left {
                '…'.len_utf8()
            } else {
                0
            };
        let translate = |offset| origin + printable(&source[row.shown.start..offset]).len();
        translate(start)
            ..translate(source.floor_char_boundary(span.end.clamp(start, row.shown.end)))
    }

    fn add_row(&mut self, span: Range<usize>) {
        let source = &self.file.text;
        let number = self.file.position(span.start).line;
        let line = self
            .file
            .line_range(number)
            .unwrap_or(span.start..span.start);
        let mut shown = line.clone();
        if line.len() > SHORT_LINE {
            let label_end = span.end.clamp(span.start, span.start + CONTEXT);
            shown.start =
                source.floor_char_boundary(span.start.saturating_sub(CONTEXT).max(line.start));
            shown.end = source.floor_char_boundary((label_end + CONTEXT).min(line.end));
        }
        let first = self.file.position(shown.start);
        if self
            .rows
            .last()
            .is_some_and(|row| row.first.line + 1 != number)
        {
            // codespan draws a gap only where at least two lines are skipped.
            self.push_row("", 0..0, first, false);
            self.push_row("", 0..0, first, false);
        }
        let ellipsis = |clipped: bool| if clipped { "…" } else { "" };
        let clipped_left = shown.start > line.start;
        let text = [
            ellipsis(clipped_left),
            &printable(&source[shown.clone()]),
            ellipsis(shown.end < line.end),
        ]
        .concat();
        self.push_row(&text, shown, first, clipped_left);
    }

    fn push_row(&mut self, text: &str, shown: Range<usize>, first: Position, clipped_left: bool) {
        let start = self.text.len();
        self.text.extend([text, "\n"]);
        self.rows.push(Row {
            shown,
            range: start..self.text.len(),
            first,
            clipped_left,
        });
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<String, Error> {
        Ok(self.0[id].file.name.chars().map(visible).collect())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[id]
            .rows
            .partition_point(|row| row.range.start <= offset)
            - 1)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.row(id, index)?.range.clone())
    }

    fn line_number(&'a self, id: usize, index: usize) -> Result<usize, Error> {
        Ok(self.row(id, index)?.first.line)
    }

    fn column_number(&'a self, id: usize, index: usize, offset: usize) -> Result<usize, Error> {
        let row = self.row(id, index)?;
        let before = self.0[id].text[row.range.start..offset].chars().count();
        Ok(row.first.column + before - usize::from(row.clipped_left))
    }
}
