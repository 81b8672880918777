//! Plans for running many turns of a loop at once.
//!
//! A turn is *ordinary* if all it does is test cells near the pointer, print a few, move, and come
//! round again. The last turn of a search is not ordinary, since it leaves the loop.

use super::alphabet::Code;
use super::automaton::Automaton;
use super::evaluate::Piece;
use super::listing::{Direction, Slot};
use super::lookup::Lookup;
use super::set::Set;
use super::turn::Turn;

/// Runs a loop's ordinary turns, and stops before the first turn that is anything else.
///
/// A plain scan has no table, and any other scan has one for its long runs. A kernel with neither
/// has a [`Nest`] of its own kind, or else can only [skip](super::skip).
#[derive(Debug)]
pub(crate) struct Kernel {
    /// The loop's counter, if it has one.
    pub counter: Option<Slot>,
    /// The way that every ordinary turn moves the pointer.
    pub direction: Direction,
    /// The room that a turn needs ahead of it and behind it, indexed by [`Direction`].
    pub needs: [usize; 2],
    /// The most cells that a turn prints.
    pub most_printed: usize,
    /// How it deals with the loop's inner loops, if there are any.
    pub nest: Option<Nest>,
    pub scan: Option<Scan>,
    pub table: Option<Box<Table>>,
    /// What a skip is planned from, if the kernel may skip.
    pub turn: Option<Turn>,
}

/// The ways to run a loop that has others inside it.
#[derive(Debug)]
pub(crate) enum Nest {
    /// The table runs only the turns in which the inner loops end at once.
    Shallow,
    /// The table starts at the head of the one inner loop, and runs the turns of both.
    Flattened {
        /// A table that goes the same way, and prints a cell for each turn of the outer loop.
        outer_turns: Box<Table>,
    },
    Fields(Fields),
    Stride(Stride),
    Automaton(Box<Automaton>),
}

/// A counted loop whose turns each pass over `step` cells, and print either all of them or nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    pub step: usize,
}

/// A counted loop whose turns each pass over the cells up to a separator, and over that too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields {
    pub separator: u8,
    /// Whether a turn prints all that it passes.
    pub copies: bool,
}

/// A loop whose turns test at most one cell, move by one, and all print the same number of cells.
#[derive(Debug)]
pub(crate) struct Scan {
    /// Where the tested cell is.
    pub offset: i64,
    pub stop: Stop,
    /// The cells that a turn prints: at most [`MOST_COLUMNS`].
    pub output: Vec<Column>,
}

pub(crate) const MOST_COLUMNS: usize = 4;

impl Scan {
    /// Whether it is a search, a copy or a fill.
    pub fn is_plain(&self) -> bool {
        matches!(self.output[..], [] | [Column::Literal(_) | Column::Cell(_)])
    }

    /// The offsets of the cells that a turn reads.
    #[cfg(feature = "native")]
    pub fn offsets(&self) -> impl Iterator<Item = i64> {
        let copied = self.output.iter().filter_map(|column| match column {
            Column::Cell(offset) => Some(*offset),
            Column::Literal(_) | Column::Mapped(_) => None,
        });
        copied.chain([self.offset])
    }
}

/// One cell of a [`Scan`]'s output.
#[derive(Debug)]
#[cfg_attr(not(feature = "native"), allow(dead_code))]
pub(crate) enum Column {
    Literal(Code),
    /// A copy of the cell at this offset.
    Cell(i64),
    /// The entry for the tested cell.
    Mapped(Box<Lookup>),
}

impl From<Piece> for Column {
    fn from(piece: Piece) -> Column {
        match piece {
            Piece::Literal(code) => Column::Literal(code),
            Piece::Cell(offset) => Column::Cell(offset),
        }
    }
}

/// The codes that end a [`Scan`].
#[derive(Clone, Debug)]
pub(crate) enum Stop {
    Never,
    At(Code),
    Unless(Code),
    /// Any code in the set. The lookup maps the bytes among them to 1, and other bytes to 0.
    Among(Set, Box<Lookup>),
}

impl Stop {
    /// The simplest way to stop at `codes`, on tapes that hold only the `possible` ones.
    pub fn new(codes: Set, possible: &Set) -> Stop {
        let stopping = possible.intersection(&codes);
        if stopping.is_empty() {
            return Stop::Never;
        }
        if let Some(code) = stopping.only() {
            return Stop::At(code as Code);
        }
        if let Some(code) = possible.intersection(&codes.complement()).only() {
            return Stop::Unless(code as Code);
        }
        let bytes = possible.values().take_while(|&code| code <= u8::MAX.into());
        let lookup = Lookup::new(bytes.map(|code| (code as usize, u8::from(codes.contains(code)))));
        Stop::Among(codes, Box::new(lookup))
    }

    pub fn codes(&self) -> Set {
        match *self {
            Stop::Never => Set::default(),
            Stop::At(code) => Set::single(code.into()),
            Stop::Unless(code) => Set::single(code.into()).complement(),
            Stop::Among(ref codes, _) => codes.clone(),
        }
    }
}

/// A loop whose turn depends only on a few cells near the pointer, as lookups that vectors can do.
///
/// The `stages` read those cells and give a number, the turn's *index*. Turns with the same index
/// do the same thing, which the other fields describe. For a loop that prints `xx` for an `a` and
/// copies any other cell, one stage maps `a` to 0 and the rest to 1. Both indices step by 1. The
/// output has two *columns*: two literals for index 0, and a copy and nothing for index 1.
#[derive(Debug)]
pub(crate) struct Table {
    pub stages: Vec<Stage>,
    /// How many indices there are.
    pub index_count: usize,
    /// For each index, how far the turn moves; 0 if it is not an ordinary one.
    pub steps: Lookup,
    /// Whether any entry of `steps` is 0.
    pub can_stop: bool,
    /// The distance that all ordinary turns move, if they agree. It is always so in a backward loop.
    pub stride: Option<usize>,
    /// How many columns there are: the longest output, rounded up to a power of two, or 0.
    pub width: usize,
    /// Whether some ordinary turn prints fewer than `width` cells.
    pub ragged: bool,
    /// Whether leaving cells out can change more than the output's length. It cannot if all are one literal.
    pub needs_packing: bool,
    /// What each column prints, at `index + column * index_count`: [`ABSENT`], [`LITERAL`], or
    /// [`FIRST_SOURCE`] plus a place in `sources`.
    pub kinds: Lookup,
    /// The byte to print, wherever `kinds` has [`LITERAL`].
    pub literals: Lookup,
    /// The offsets of the cells that turns copy.
    pub sources: Vec<i64>,
    /// The same output in another form, if the copied cells lie close together.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub shuffles: Option<Shuffles>,
}

/// Each turn's whole output, as a shuffle of the cells in one window.
#[derive(Debug)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(crate) struct Shuffles {
    /// The offset of the first of the window's [`SHUFFLE_CELLS`].
    pub window: i64,
    pub by_index: Vec<Shuffle>,
    /// For each index, how many cells it prints.
    pub lengths: Lookup,
}

pub(crate) const SHUFFLE_CELLS: usize = 16;

/// What the turns with one index print.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(16))]
pub(crate) struct Shuffle {
    /// For each cell that is a copy, its place in the window. Others have the top bit set.
    pub places: [u8; SHUFFLE_CELLS],
    /// For each cell that is a literal, its code. Others have 0.
    pub literals: [u8; SHUFFLE_CELLS],
}

impl Shuffle {
    pub const EMPTY: Shuffle = Shuffle {
        places: [0x80; SHUFFLE_CELLS],
        literals: [0; SHUFFLE_CELLS],
    };
}

/// A turn that moves further gains too little from vectors.
pub(crate) const LONGEST_STEP: usize = 8;

/// A column that prints nothing.
pub(crate) const ABSENT: u8 = 0;
/// A column that prints a fixed byte.
pub(crate) const LITERAL: u8 = 1;
/// A column that copies the first of [`Table::sources`]. Higher numbers copy the others.
pub(crate) const FIRST_SOURCE: u8 = 2;

/// A step towards a [`Table`]'s index, which starts at 0.
#[derive(Debug)]
pub(crate) enum Stage {
    /// Adds the entry for the cell at an offset.
    Cell(i64, Box<Lookup>),
    /// Adds one of three weights, as the first cell is less than, equal to or above the second.
    Order(i64, i64, [u8; 3]),
    /// Replaces the index by a smaller one. Indices that later stages would treat alike get the
    /// same number, which keeps the index within a byte.
    Renumber(Box<Lookup>),
}
