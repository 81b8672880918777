//! The listing as blocks, with the checks that earlier ones have made needless left out.
//!
//! C's pointer `at` moves only where it must. In between, the program's pointer is some *offset*
//! past it. No instruction is written twice, but for tests, so the result is as long as the listing.

mod builder;
mod knowledge;
mod marks;

use super::loops::Bulk;
use crate::ir::alphabet::Code;
use crate::ir::listing::{Direction, Listing, Slot, Subject, Turns};
use crate::ir::set::Set;

/// The index of a [`Block`].
pub(super) type BlockId = usize;

/// A step that always leads to the next, or crashes. Offsets count from `at`.
#[derive(Debug)]
pub(super) enum Statement {
    /// Makes room for the cells that are printed without a check.
    Reserve,
    Write(Vec<Code>),
    Echo(i64),
    /// Runs the listing's effect with this index, with the pointer at this offset.
    Effect(usize, i64),
    /// Crashes unless there are this many cells from `at` on.
    Need(i64),
    Advance(i64),
    /// Moves `at` from this offset by so many cells, stopping at the end of the list.
    Move(i64, Direction, i64),
    Seek(Direction),
    Mirror,
    BackByRoom,
    Anchor(i64),
    Unanchor,
    Mark(Slot),
    Discard(Slot),
    Count(Slot, Turns),
    /// Runs as many turns of the loop that starts here as it can.
    Bulk(Bulk),
}

/// Where control goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Block(BlockId),
    Finish,
    Crash,
    /// Starts the lifetime again in the interpreter.
    Interpret,
}

/// A way out of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    /// How far `at` moves on the way.
    pub advance: i64,
    pub target: Target,
}

/// Statements, and then a choice of edges.
#[derive(Debug, Default)]
pub(super) struct Block {
    pub statements: Vec<Statement>,
    /// What chooses the edge, unless there is only one. Room counts from `at`. Testing a counter
    /// also takes one from it.
    pub subject: Option<Subject>,
    /// Each edge, with the values that choose it. A value in no set cannot occur.
    pub arms: Vec<(Set, Edge)>,
}

impl Block {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = BlockId> {
        self.arms.iter().filter_map(|(_, edge)| match edge.target {
            Target::Block(id) => Some(id),
            _ => None,
        })
    }
}

/// A whole program, whose blocks lie in the listing's order. A lifetime starts at the first.
pub(super) struct Flow {
    pub blocks: Vec<Block>,
    /// The blocks that a lifetime can reach. Each comes before its successors, except round a loop.
    pub order: Vec<BlockId>,
}

impl Flow {
    /// The blocks for tapes that hold only the `possible` codes.
    pub fn of(listing: &Listing, possible: &Set) -> Flow {
        let blocks = builder::build(&marks::without_idle_marks(listing), possible);
        let order = reverse_postorder(&blocks);
        Flow { blocks, order }
    }

    /// For each block, the start of each edge that leads to it, as they come in `order`.
    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for &id in &self.order {
            self.blocks[id]
                .successors()
                .for_each(|next| predecessors[next].push(id));
        }
        predecessors
    }

    pub fn is_ever_interpreted(&self) -> bool {
        let mut arms = self.order.iter().flat_map(|&id| &self.blocks[id].arms);
        arms.any(|(_, edge)| edge.target == Target::Interpret)
    }
}

fn reverse_postorder(blocks: &[Block]) -> Vec<BlockId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; blocks.len()]);
    let mut path = vec![(0, blocks[0].successors())];
    is_seen[0] = true;
    while let Some((id, successors)) = path.last_mut() {
        match successors.find(|&next| !is_seen[next]) {
            Some(next) => {
                is_seen[next] = true;
                path.push((next, blocks[next].successors()));
            }
            None => {
                order.push(*id);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}
