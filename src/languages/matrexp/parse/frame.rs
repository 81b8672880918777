//! Borders, rules, brackets and bars.

use pest::Parser as _;
use sixmat_runtime::stack::with_stack;

use super::{Grammar, Parsed, Parser, Rule};
use crate::diagnostic::Diagnostic;
use crate::languages::matrexp::codes;
use crate::languages::matrexp::syntax::{Cell, MatrixId, SIZE};
use crate::languages::support::counted;
use crate::source::Span;

/// How far a matrix has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// The first line of this row is next.
    Before(usize),
    /// Another line of this row is next, or the rule or border that ends it.
    Within(usize),
    Closed,
}

impl Parser<'_> {
    /// Reads the next line of `matrix`, with the lines of the matrices inside it.
    pub(super) fn line(&mut self, matrix: MatrixId) -> Parsed<()> {
        self.path.push(matrix);
        self.skip_space();
        self.stages[matrix] = match self.stages[matrix] {
            Stage::Before(row) => self.first_line(matrix, row)?,
            Stage::Within(row) => self.later_line(matrix, row)?,
            Stage::Closed => Stage::Closed,
        };
        self.path.pop();
        Ok(())
    }

    fn first_line(&mut self, matrix: MatrixId, row: usize) -> Parsed<Stage> {
        if self.peek() != Some(b'[') || self.rule_length().is_some() {
            let expected = format!("row {} such as `[1|0|0|0]`", row + 1);
            return Err(self.in_matrix(matrix, self.unexpected_line(&expected)));
        }
        self.offset += 1;
        for column in 0..SIZE {
            self.matrices[matrix].rows[row][column] = self.cell()?;
            self.end_of_cell(matrix, column)?;
        }
        Ok(Stage::Within(row))
    }

    fn later_line(&mut self, matrix: MatrixId, row: usize) -> Parsed<Stage> {
        let is_last = row + 1 == SIZE;
        let expected = if is_last {
            "a bottom border such as `(=======)`"
        } else {
            "a rule such as `[-------]`"
        };
        let ending = match (self.peek(), self.rule_length()) {
            (_, Some(length)) => self.take(length),
            (Some(b'('), _) => self.border(expected)?,
            (Some(b'['), _) => {
                self.offset += 1;
                for column in 0..SIZE {
                    self.continue_cell(matrix, row, column)?;
                    self.end_of_cell(matrix, column)?;
                }
                return Ok(Stage::Within(row));
            }
            _ => return Err(self.in_matrix(matrix, self.unexpected_line(expected))),
        };
        self.end_of_row(matrix, row, ending, expected)?;
        Ok(if is_last {
            Stage::Closed
        } else {
            Stage::Before(row + 1)
        })
    }

    /// Checks that the rule or border at `ending` may end `row`.
    fn end_of_row(&self, matrix: MatrixId, row: usize, ending: Span, expected: &str) -> Parsed<()> {
        let mut inner = self.matrices[matrix].rows[row]
            .iter()
            .flat_map(Cell::matrices);
        if let Some(open) = inner.find(|&inner| self.stages[inner] != Stage::Closed) {
            let error = Diagnostic::new(
                codes::MALFORMED_FRAME,
                "this row ends before a matrix inside it does",
            );
            return Err(self.in_matrix(open, error.at(ending, "expected another line of the row")));
        }
        let title = match (self.text[ending.range()].starts_with('('), row + 1 == SIZE) {
            (true, false) => format!(
                "this matrix has only {}",
                counted(row as u64 + 1, "row", "rows")
            ),
            (false, true) => "this matrix has more than 4 rows".to_owned(),
            _ => return Ok(()),
        };
        let error = Diagnostic::new(codes::MALFORMED_FRAME, title)
            .at(ending, format!("expected {expected}"));
        Err(self.in_matrix(
            matrix,
            error.note("every matrix has 4 rows, and `[1|0|0|0]` changes no result"),
        ))
    }

    /// Reads a cell's share of a later line of its row.
    fn continue_cell(&mut self, matrix: MatrixId, row: usize, column: usize) -> Parsed<()> {
        if let Cell::Extension(_) = self.matrices[matrix].rows[row][column] {
            let text = self.free_text();
            if let Cell::Extension(lines) = &mut self.matrices[matrix].rows[row][column] {
                lines.push(text);
            }
        }
        for index in 0..self.matrices[matrix].rows[row][column].values().len() {
            if let Some(inner) = self.matrices[matrix].rows[row][column].values()[index].matrix() {
                with_stack(|| self.line(inner))?;
            }
        }
        self.skip_space();
        if matches!(self.peek(), Some(b'|' | b']') | None) {
            return Ok(());
        }
        let error = self
            .unexpected(codes::MALFORMED_FRAME, closing(column))
            .note("after its first line, a cell holds only the next line of each matrix that is still open in it")
            .hint("if this starts a new row, write a rule such as `[-------]` above it");
        Err(error.into())
    }

    /// Reads the `|` or `]` after a cell.
    fn end_of_cell(&mut self, matrix: MatrixId, column: usize) -> Parsed<()> {
        let title = match (self.peek(), column + 1 == SIZE) {
            (Some(b'|'), false) | (Some(b']'), true) => {
                self.offset += 1;
                return Ok(());
            }
            (Some(b'|'), true) => "this line has more than 4 cells".to_owned(),
            (Some(b']'), false) => format!(
                "this line has only {}",
                counted(column as u64 + 1, "cell", "cells")
            ),
            _ => {
                // Point at the line that lacks its bracket, and not at the start of the next.
                self.offset = self.text[..self.offset].trim_end().len();
                self.offset = self.text.len() - self.rest().trim_start_matches([' ', '\t']).len();
                return Err(self.in_matrix(
                    matrix,
                    self.unexpected(codes::MALFORMED_FRAME, closing(column)),
                ));
            }
        };
        let error = Diagnostic::new(codes::MALFORMED_FRAME, title)
            .at(self.take(1), format!("expected {}", closing(column)))
            .note("every line of a row has 4 cells, which may be empty");
        Err(self.in_matrix(matrix, error))
    }

    /// Reads the text of a `$` cell, up to a bar or bracket that is outside any brackets of its own.
    pub(super) fn free_text(&mut self) -> Span {
        let mut depth = 0_usize;
        let length = self.rest().bytes().position(|byte| {
            match byte {
                b'|' | b']' if depth == 0 => return true,
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => {}
            }
            false
        });
        self.take(length.unwrap_or(self.rest().len()))
    }

    pub(super) fn border(&mut self, expected: &str) -> Parsed<Span> {
        match self.border_length() {
            Some(length) => Ok(self.take(length)),
            None => Err(self.unexpected_line(expected).into()),
        }
    }

    fn border_length(&self) -> Option<usize> {
        Some(
            Grammar::parse(Rule::border, self.rest())
                .ok()?
                .as_str()
                .len(),
        )
    }

    /// The length of the rule that is next, if one is.
    fn rule_length(&self) -> Option<usize> {
        let hyphens = self
            .rest()
            .strip_prefix('[')?
            .trim_start()
            .strip_prefix('-')?;
        let after = hyphens
            .trim_start_matches(|character: char| character == '-' || character.is_whitespace());
        Some(self.rest().len() - after.strip_prefix(']')?.len())
    }

    /// The error for finding something other than the line that is `expected`.
    fn unexpected_line(&self, expected: &str) -> Diagnostic {
        let (found, length) = match (self.rule_length(), self.border_length()) {
            (Some(length), _) => ("a rule", length),
            (_, Some(length)) => ("a border", length),
            _ => return self.unexpected(codes::MALFORMED_FRAME, expected),
        };
        Diagnostic::new(
            codes::MALFORMED_FRAME,
            format!("expected {expected}, found {found}"),
        )
        .at(
            Span::new(self.file, self.offset..self.offset + length),
            format!("expected {expected}"),
        )
    }

    fn in_matrix(&self, matrix: MatrixId, error: Diagnostic) -> Box<Diagnostic> {
        error
            .related(self.matrices[matrix].span, "the matrix starts here")
            .into()
    }
}

/// What ends the cell in `column`.
fn closing(column: usize) -> &'static str {
    if column + 1 == SIZE { "`]`" } else { "`|`" }
}
