//! The syntax tree. Matrices refer to each other by index, so no walk or drop has to recurse.

use std::slice;

use crate::source::Span;

/// The number of rows, and of columns, in every matrix.
pub(super) const SIZE: usize = 4;

/// An index into [`Program::matrices`].
pub(super) type MatrixId = usize;

/// The outermost matrix.
pub(super) const ROOT: MatrixId = 0;

/// A parsed program.
pub(super) struct Program<'a> {
    pub(super) text: &'a str,
    /// Every matrix, each after the one that holds it.
    pub(super) matrices: Vec<Matrix>,
}

pub(super) struct Matrix {
    /// Its top border.
    pub(super) span: Span,
    pub(super) rows: [[Cell; SIZE]; SIZE],
    /// A `V` that names this matrix's argument, if any does.
    pub(super) argument_use: Option<Span>,
    /// The nearest matrix around this one whose argument is named inside this one.
    pub(super) captures: Option<MatrixId>,
}

#[derive(Default)]
pub(super) enum Cell {
    #[default]
    Empty,
    Value(Value),
    /// The condition, the value if it is positive, and the value otherwise.
    Conditional(Box<[Value; 3]>),
    /// The text on each line of a cell that starts with `$`.
    Extension(Vec<Span>),
}

impl Cell {
    pub(super) fn values(&self) -> &[Value] {
        match self {
            Cell::Empty | Cell::Extension(_) => &[],
            Cell::Value(value) => slice::from_ref(value),
            Cell::Conditional(values) => &values[..],
        }
    }

    /// The matrices written in the cell, from left to right.
    pub(super) fn matrices(&self) -> impl Iterator<Item = MatrixId> {
        self.values().iter().filter_map(Value::matrix)
    }
}

pub(super) struct Value {
    /// The `O` and `o` before the atom, from left to right.
    pub(super) prints: Box<[Notation]>,
    pub(super) atom: Atom,
    /// The source of the atom.
    pub(super) span: Span,
}

impl Value {
    pub(super) fn matrix(&self) -> Option<MatrixId> {
        if let Atom::Matrix(matrix) = self.atom {
            Some(matrix)
        } else {
            None
        }
    }
}

/// How a number is read or printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// `I` and `O`.
    Character,
    /// `i` and `o`.
    Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Atom {
    Number,
    Matrix(MatrixId),
    /// A `V`, with the matrix whose argument it names.
    Argument(MatrixId),
    /// `!`.
    Itself,
    Read(Notation),
}
