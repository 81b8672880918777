//! The optimised form of a program: blocks that check nothing they need not.

use std::rc::Rc;

use super::alphabet::Code;
use super::kernel::Kernel;
use super::listing::{Address, Direction, Slot, Subject, Turns};

/// The index of a [`Block`].
pub(crate) type BlockId = usize;

/// The most cells that any path through a region prints, discarded ones included.
pub(crate) const UNCHECKED_OUTPUT: usize = 768;
/// How many of those may come from a short run of the scan that begins the region.
pub(crate) const INLINE_OUTPUT: usize = 256;

/// A step that always leads to the next. Offsets count from the pointer, and the tests that led
/// here have proved them to lie on the tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Delivers the output of earlier lifetimes, if it has waited long enough.
    Poll,
    /// Makes room for [`UNCHECKED_OUTPUT`] more cells. This and `Poll` come first in their region.
    Reserve,
    Write(Box<[Code]>),
    /// Prints `length` cells, from the one at `offset` on in the given direction.
    Copy {
        offset: i64,
        length: usize,
        direction: Direction,
    },
    /// Prints the text for the cell at `offset`. `texts` has `length` bytes for each byte, then padding.
    Translate {
        offset: i64,
        length: usize,
        texts: Box<[u8]>,
    },
    /// Runs an effect, as if the pointer were at `offset`.
    Effect {
        index: usize,
        offset: i64,
    },
    /// Runs a kernel that is not a scan, for turns of the enclosing loop: any number of them, even none.
    Kernel(usize),
    Advance(i64),
    Seek(Direction),
    Mirror,
    BackByRoom,
    /// Makes the list start at this offset.
    Anchor(i64),
    Unanchor,
    Mark(Slot),
    Discard(Slot),
    Count(Slot, Turns),
    Decrement(Slot),
}

impl Op {
    pub fn moves_pointer(&self) -> bool {
        matches!(
            self,
            Op::Kernel(_) | Op::Advance(_) | Op::Seek(_) | Op::Mirror | Op::BackByRoom
        )
    }
}

/// An arm of a switch. It covers the values from `first` up to the next arm's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arm {
    pub first: u64,
    pub target: BlockId,
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Exit {
    /// The arms are in order, the first from 0.
    Switch(Subject, Vec<Arm>),
    /// Runs a kernel that is a scan. Both blocks then run the loop's next turn: `stopped` if the
    /// scan met a stopping code, which spares it some tests.
    Scan {
        kernel: usize,
        stopped: BlockId,
        otherwise: BlockId,
    },
    /// Goes to the region for an address, which may not have been built yet.
    Resume(Address),
    Finish,
    Crash(usize),
    Replay,
}

impl Exit {
    /// The blocks of its own region that it leads to.
    pub fn targets_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Exit::Switch(_, arms) => arms.iter_mut().map(|arm| &mut arm.target).collect(),
            Exit::Scan {
                stopped, otherwise, ..
            } => vec![stopped, otherwise],
            Exit::Resume(_) | Exit::Finish | Exit::Crash(_) | Exit::Replay => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub ops: Vec<Op>,
    pub exit: Exit,
}

/// The regions built so far. A region is the acyclic code from one address up to the next loop.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub blocks: Vec<Block>,
    pub kernels: Vec<Rc<Kernel>>,
    /// For each address, the first block of its region.
    pub regions: Vec<Option<BlockId>>,
    /// The first block of each region, in order, with its address.
    pub roots: Vec<(BlockId, Address)>,
}

/// The block that a switch chooses for `value`.
pub(crate) fn choose(arms: &[Arm], value: u64) -> BlockId {
    arms[arms.partition_point(|arm| arm.first <= value) - 1].target
}

/// Each arm's inclusive range of values, and its target.
pub(crate) fn spans(arms: &[Arm]) -> impl Iterator<Item = ((u64, u64), BlockId)> {
    let lasts = arms[1..].iter().map(|arm| arm.first - 1).chain([u64::MAX]);
    arms.iter()
        .zip(lasts)
        .map(|(arm, last)| ((arm.first, last), arm.target))
}
