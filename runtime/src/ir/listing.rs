//! The flat form of a program: pointer moves, tests, jumps and writes.
//!
//! The *list* is the part of the tape that the pointer may visit: all of it, except that each turn
//! of a `~{` sees only the rest, which *anchors* the list at the pointer. *Room* is the number of cells between the pointer and an end of
//! the list.

use super::alphabet::Code;
use super::effect::Effect;
use super::set::Set;
use crate::ending::Cause;
use crate::syntax::Span;

/// The index of an [`Instruction`].
pub(crate) type Address = usize;

/// The number of a variable that holds a loop's count, or a mark in the output. Blocks at one depth
/// of nesting are never open together, so they share a slot.
pub(crate) type Slot = usize;

/// A way along the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        }
    }

    pub fn sign(self) -> i64 {
        match self {
            Direction::Forward => 1,
            Direction::Backward => -1,
        }
    }
}

/// A number that control can depend on. Offsets count from the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// The code in a cell.
    Cell(i64),
    /// [`LESS`], [`EQUAL`] or [`GREATER`], as the first cell is to the second.
    Order(i64, i64),
    /// How many cells lie between the pointer and one end of the list.
    Room(Direction),
    /// How many turns a loop has left.
    Counter(Slot),
}

pub(crate) const LESS: u64 = 0;
pub(crate) const EQUAL: u64 = 1;
pub(crate) const GREATER: u64 = 2;

/// The value of a [`Subject::Order`] whose cells have these codes.
#[inline]
pub(crate) fn order(left: Code, right: Code) -> u64 {
    u64::from(left >= right) + u64::from(left > right)
}

/// How many turns a loop may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Turns {
    Exactly(u64),
    /// As many as there are cells from this offset to the end, as in `~#@{`.
    Remaining(i64),
    /// One more than the length of the list: a loop that wants more can never end.
    Unbounded,
}

/// The directive that a crash would be blamed on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub span: Span,
    /// Whether its arguments are the characters of the tape.
    pub in_tape: bool,
}

/// One step of a lifetime.
#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    /// Does nothing. It replaces an instruction that proved needless, so that addresses stay put.
    Nothing,
    /// Prints a short text.
    Write(Box<[Code]>),
    /// Prints the cell before the pointer.
    Echo,
    /// Runs the entry of [`Listing::effects`] at this index.
    Effect(usize),
    /// Moves forward over this many arguments. If there are too few, it moves to the end and
    /// fails with the entry of [`Listing::crashes`] at this index.
    Take(i64, usize),
    /// Moves, stopping at the end of the list.
    Move(Direction, i64),
    /// Moves to an end of the list.
    Seek(Direction),
    /// Goes as far from the start as the pointer was from the end: `~#@*`. Programs do this twice,
    /// with a test between, to ask how far they are from the start.
    Mirror,
    /// Moves back by the room ahead: `~#:*`.
    BackByRoom,
    /// Makes the list start at the pointer, as each turn of `~{` does.
    Anchor,
    /// Makes the list the whole tape again.
    Unanchor,
    /// Jumps if a cell or an order is in the set.
    Test(Subject, Set, Address),
    /// Jumps if the room ahead is in the set.
    TestRoom(Set, Address),
    Jump(Address),
    /// Notes how much has been printed.
    Mark(Slot),
    /// Takes back what has been printed since the mark.
    Discard(Slot),
    /// Sets the number of turns that a loop may take.
    Count(Slot, Turns),
    /// The target of a loop's backward jump.
    Head(Slot),
    /// Uses up a turn, or jumps if there is none left.
    Turn(Slot, Address),
    /// Says that the slot will not be read again.
    Release(Slot),
    /// Ends the lifetime.
    Finish,
    /// Ends the run with the entry of [`Listing::crashes`] at this index.
    Crash(usize),
    /// Hands the lifetime to the reference engine, for something rare.
    Replay,
}

/// A whole program. Each lifetime starts at address 0, with the pointer at the start of the tape.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub instructions: Vec<Instruction>,
    pub effects: Vec<(Effect, Site)>,
    pub crashes: Vec<(Cause, Site)>,
    pub slot_count: usize,
}
