//! Splits a source into the matrices of its queue and the text of its commands.

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pair;

use super::codes;
use crate::diagnostic::Diagnostic;
use crate::languages::support::{MOST_ERRORS, counted, unexpected};
use crate::source::{FileId, Span};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/matag.pest"]
struct Grammar;

/// A parsed program.
pub(super) struct Program<'a> {
    pub(super) file: FileId,
    pub(super) text: &'a str,
    /// The queue, front first.
    pub(super) matrices: Vec<Literal>,
    /// The offset at which the commands start.
    pub(super) commands_start: usize,
}

/// A matrix as it is written.
pub(super) struct Literal {
    pub(super) span: Span,
    pub(super) columns: usize,
    /// The elements, in reading order.
    pub(super) cells: Vec<u8>,
}

/// Parses `text`. `None` means that an error was reported.
pub(super) fn parse<'a>(
    file: FileId,
    text: &'a str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program<'a>> {
    let offset = Grammar::parse(Rule::start, text).map_or(0, |start| start.as_str().len());
    let mut reader = Reader {
        file,
        text,
        offset,
        errors: Vec::new(),
    };
    let matrices = reader.queue().map_err(|error| reader.errors.push(*error));
    let matrices = matrices.ok().filter(|_| reader.errors.is_empty());
    diagnostics.append(&mut reader.errors);
    Some(Program {
        file,
        text,
        matrices: matrices?,
        commands_start: reader.offset,
    })
}

impl Program<'_> {
    /// The source of one element of the literal at `literal`.
    pub(super) fn cell_span(&self, literal: Span, index: usize) -> Span {
        self.cell_spans(literal).nth(index).unwrap_or(literal)
    }

    /// The source of each element of the literal at `literal`.
    pub(super) fn cell_spans(&self, literal: Span) -> impl Iterator<Item = Span> {
        numbers(&self.text[literal.range()]).map(move |number| literal.part(number))
    }

    /// The source of the command at the offset `position`.
    pub(super) fn command_span(&self, position: u32) -> Span {
        let start = position as usize;
        Span::new(self.file, start..self.text.len().min(start + 1))
    }

    /// Warns of the first line of commands that starts with a matrix, which was probably meant for the queue.
    pub(super) fn stranded_matrix(&self) -> Option<Diagnostic> {
        let mut end = self.commands_start;
        let span = self.text[self.commands_start..]
            .split_inclusive('\n')
            .find_map(|line| {
                end += line.len();
                let line = line.trim_start();
                let matrix = line
                    .starts_with("[[")
                    .then(|| Grammar::parse(Rule::matrix, line).ok())??
                    .next()?;
                let start = end - line.len();
                is_closed(&matrix)
                    .then(|| Span::new(self.file, start..start + matrix.as_str().len()))
            })?;
        let warning = Diagnostic::new(codes::STRANDED_MATRIX, "this matrix is not in the queue")
            .at(span, "it stands among the commands, where it does nothing")
            .hint("write every matrix at the start of the file, with no blank line or text between them");
        Some(warning)
    }
}

/// The runs of digits in `text`.
fn numbers(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut end) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(u8::is_ascii_digit)?;
        end = start
            + bytes[start..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count();
        Some(start..end)
    })
}

fn is_closed(pair: &Pair<'_, Rule>) -> bool {
    pair.clone()
        .into_inner()
        .next_back()
        .is_some_and(|last| last.as_rule() == Rule::close)
}

/// Reads the queue, one matrix at a time. A broken bracket ends the reading; other errors do not.
struct Reader<'a> {
    file: FileId,
    text: &'a str,
    /// Where the entry in hand starts.
    offset: usize,
    errors: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn queue(&mut self) -> Result<Vec<Literal>, Box<Diagnostic>> {
        let mut matrices = Vec::new();
        while let Some(entry) = Grammar::parse(Rule::queue_entry, &self.text[self.offset..])
            .into_iter()
            .flatten()
            .next()
        {
            let length = entry.as_str().len();
            let mut is_last = false;
            for part in entry.into_inner() {
                match part.as_rule() {
                    Rule::matrix => matrices.push(self.matrix(&part)?),
                    rule => is_last = rule == Rule::blank_line,
                }
            }
            self.offset += length;
            if is_last {
                break;
            }
        }
        Ok(matrices)
    }

    fn matrix(&mut self, matrix: &Pair<'_, Rule>) -> Result<Literal, Box<Diagnostic>> {
        let mut literal = Literal {
            span: self.span(matrix),
            columns: 0,
            cells: Vec::new(),
        };
        let mut first_row = None;
        for row in matrix
            .clone()
            .into_inner()
            .filter(|part| part.as_rule() == Rule::row)
        {
            let (span, length) = (self.span(&row), self.row(&row, &mut literal.cells)?);
            let first = *first_row.get_or_insert_with(|| {
                literal.columns = length;
                span
            });
            if length == 0 {
                self.report(|| {
                    Diagnostic::new(codes::EMPTY_MATRIX, "this row is empty")
                        .at(span, "expected at least one number")
                });
            } else if length != literal.columns && literal.columns > 0 {
                let has = |length| format!("has {}", counted(length as u64, "number", "numbers"));
                self.report(|| {
                    Diagnostic::new(
                        codes::RAGGED_MATRIX,
                        "the rows of this matrix differ in length",
                    )
                    .at(span, format!("this row {}", has(length)))
                    .related(first, format!("the first {}", has(literal.columns)))
                });
            }
        }
        if !is_closed(matrix) {
            return Err(self.malformed(literal.span, "`[` to start a row", "another row or `]`"));
        }
        if first_row.is_none() {
            self.report(|| {
                Diagnostic::new(codes::EMPTY_MATRIX, "this matrix is empty")
                    .at(literal.span, "expected at least one row")
            });
        }
        Ok(literal)
    }

    /// Adds a row's numbers to `cells`, and counts them.
    fn row(&mut self, row: &Pair<'_, Rule>, cells: &mut Vec<u8>) -> Result<usize, Box<Diagnostic>> {
        let (span, before) = (self.span(row), cells.len());
        for number in numbers(row.as_str()) {
            let start = span.start as usize;
            let number = Span::new(self.file, start + number.start..start + number.end);
            cells.push(self.text[number.range()].parse().unwrap_or_else(|_| {
                self.report(|| {
                    Diagnostic::new(codes::NOT_A_BYTE, "this number is too large for a matrix")
                        .at(number, "expected 0 to 255")
                });
                0
            }));
        }
        if !is_closed(row) {
            return Err(self.malformed(span, "a number from 0 to 255", "`,` or `]`"));
        }
        Ok(cells.len() - before)
    }

    /// The error for a matrix or row that stops short at the end of `read`. It is a list of `item`,
    /// in which `after_item` may follow one.
    fn malformed(&self, read: Span, item: &str, after_item: &str) -> Box<Diagnostic> {
        let written = self.text[read.range()].trim_end();
        let rest = &self.text[read.start as usize + written.len()..];
        let (expected, rest) = match rest.trim_start().strip_prefix(',') {
            _ if written == "[" => (item, rest),
            Some(after_comma) => (item, after_comma),
            None => (after_item, rest),
        };
        // A list that runs into the next line may just be long, or may lack its `]`.
        let rest = match rest.trim_start() {
            next if next
                .starts_with(|character: char| character == '-' || character.is_alphanumeric()) =>
            {
                next
            }
            _ => rest.trim_start_matches([' ', '\t']),
        };
        let error = unexpected(
            codes::MALFORMED_MATRIX,
            self.file,
            self.text,
            self.text.len() - rest.len(),
            expected,
        );
        Box::new(error.hint("a matrix looks like `[[1,2],[3,4]]`"))
    }

    fn report(&mut self, error: impl FnOnce() -> Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error());
        }
    }

    fn span(&self, pair: &Pair<'_, Rule>) -> Span {
        Span::new(
            self.file,
            self.offset + pair.as_span().start()..self.offset + pair.as_span().end(),
        )
    }
}
