//! The operations that a program has one copy of, and reaches as it reaches a function.

use super::Cause;
use super::number::Radix;

/// An operation on several values, or on the heap or the input. Each takes lifetimes of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Primitive {
    /// Adds two or more numbers.
    Sum(Radix),
    /// Adds decimal numbers, and may leave redundant digits.
    LooseSum,
    /// Gives `<`, `=` or `>` for two numbers.
    Compare,
    CompareText,
    Bits(Bitwise),
    /// Takes a handle, a length and an index, and gives the parts of that element.
    Load,
    /// Takes those and an element. Gives `!`, and stores nothing, if the index is out of range, the
    /// block may be shared, or the element is too long.
    Store,
    /// Gives the element at an address.
    Peek,
    /// Takes an address and an element that fits there.
    Poke,
    /// Adds cells to the heap's end.
    Extend,
    /// Takes a text, its length and an index.
    Character,
    /// Takes a text and a count, and gives that many of its cells.
    Prefix,
    /// Takes a text and a count, and gives all but that many of its cells.
    Suffix,
    Read(Reader),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Bitwise {
    And,
    Or,
    Xor,
}

/// How much input to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Reader {
    Character,
    /// Up to a chunk's worth.
    Block,
    Line,
}

impl Primitive {
    pub(crate) fn failure(self) -> Option<Cause> {
        matches!(self, Primitive::Load | Primitive::Character).then_some(Cause::IndexOutOfRange)
    }

    /// Whether it changes the heap or consumes input.
    pub(crate) fn has_effect(self) -> bool {
        use Primitive::*;
        matches!(self, Store | Poke | Extend | Read(_))
    }

    /// The arguments that it finds at fixed positions. Those must be copied from the tape as they
    /// are, with whatever follows them, since the length of a pass's result is not known.
    pub(crate) fn windows(self) -> &'static [usize] {
        match self {
            Primitive::Load | Primitive::Store => &[1, 2],
            _ => &[],
        }
    }
}
