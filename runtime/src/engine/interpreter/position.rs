//! The places where control can pass between the interpreter and machine code.

use crate::ir::graph::BlockId;
use crate::ir::listing::Address;

/// Where control is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "native"), allow(dead_code))]
pub(crate) enum Position {
    Start(BlockId),
    /// Before a block's ops, which the interpreter is to run even if there is code for them.
    Ops(BlockId),
    /// After a block's ops.
    Exit(BlockId),
    /// At the start of a region that may not have been built yet.
    Region(Address),
    /// At the end of a lifetime.
    Finish,
    /// Nowhere: a helper has stopped the machine.
    Halted,
}

#[cfg(feature = "native")]
impl Position {
    const KINDS: usize = 8;

    /// The position as a number, which machine code can return.
    pub fn encode(self) -> usize {
        let (kind, index) = match self {
            Position::Start(block) => (0, block),
            Position::Ops(block) => (1, block),
            Position::Exit(block) => (2, block),
            Position::Region(address) => (3, address),
            Position::Finish => (4, 0),
            Position::Halted => (5, 0),
        };
        index * Position::KINDS + kind
    }

    pub fn decode(number: usize) -> Position {
        let index = number / Position::KINDS;
        match number % Position::KINDS {
            0 => Position::Start(index),
            1 => Position::Ops(index),
            2 => Position::Exit(index),
            3 => Position::Region(index),
            4 => Position::Finish,
            _ => Position::Halted,
        }
    }
}
