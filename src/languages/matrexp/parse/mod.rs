//! Reads a drawing in one pass.
//!
//! [`frame`] follows the brackets and bars, a line at a time, and [`cell`] reads the values.

mod cell;
mod frame;

use super::codes;
use super::syntax::{Matrix, MatrixId, Program, ROOT};
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::support::{self, MOST_ERRORS};
use crate::source::{FileId, Span};
use frame::Stage;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/matrexp.pest"]
struct Grammar;

/// How deeply matrices may nest, and how many `O` and `o` one value may have.
const NESTING_LIMIT: usize = 1000;

/// An error here leaves the parser with no way to find its place again.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Parses `text`. `None` means that an error was reported.
pub(super) fn parse<'a>(
    file: FileId,
    text: &'a str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Program<'a>> {
    let mut parser = Parser {
        file,
        text,
        offset: 0,
        matrices: Vec::new(),
        stages: Vec::new(),
        path: Vec::new(),
        errors: Vec::new(),
    };
    if let Err(error) = parser.program() {
        parser.errors.push(*error);
    }
    let program = parser.errors.is_empty().then_some(Program {
        text,
        matrices: parser.matrices,
    });
    diagnostics.append(&mut parser.errors);
    program
}

struct Parser<'a> {
    file: FileId,
    text: &'a str,
    offset: usize,
    matrices: Vec<Matrix>,
    /// How far each matrix has been read.
    stages: Vec<Stage>,
    /// The matrices around the offset, outermost first.
    path: Vec<MatrixId>,
    errors: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn program(&mut self) -> Parsed<()> {
        self.skip_space();
        let border = self.border("a top border such as `(=======)`")?;
        self.open(border)?;
        while self.stages[ROOT] != Stage::Closed {
            self.line(ROOT)?;
        }
        self.skip_space();
        if self.rest().is_empty() {
            return Ok(());
        }
        let error = self.unexpected(codes::MALFORMED_FRAME, "nothing after the bottom border");
        Err(error.note("a program is exactly one matrix").into())
    }

    /// Starts a matrix at its top border.
    fn open(&mut self, border: Span) -> Parsed<MatrixId> {
        if self.path.len() == NESTING_LIMIT {
            return Err(too_deep(border, "matrices"));
        }
        self.matrices.push(Matrix {
            span: border,
            rows: Default::default(),
            argument_use: None,
            captures: None,
        });
        self.stages.push(Stage::Before(0));
        Ok(self.matrices.len() - 1)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.offset).copied()
    }

    fn skip_space(&mut self) {
        if !self.peek().is_some_and(|byte| byte.is_ascii_graphic()) {
            self.offset = self.text.len() - self.rest().trim_start().len();
        }
    }

    /// Moves past `length` bytes, and returns their span.
    fn take(&mut self, length: usize) -> Span {
        self.offset += length;
        Span::new(self.file, self.offset - length..self.offset)
    }

    fn unexpected(&self, code: &'static Code, expected: &str) -> Diagnostic {
        support::unexpected(code, self.file, self.text, self.offset, expected)
    }

    /// Records an error after which parsing can go on.
    fn report(&mut self, error: Diagnostic) -> Parsed<()> {
        if self.errors.len() + 1 == MOST_ERRORS {
            return Err(error.into());
        }
        self.errors.push(error);
        Ok(())
    }
}

fn too_deep(span: Span, what: &str) -> Box<Diagnostic> {
    let error = Diagnostic::new(codes::TOO_DEEP, format!("{what} are nested too deeply"));
    error
        .at(span, "this passes the limit of 1,000 levels")
        .into()
}
