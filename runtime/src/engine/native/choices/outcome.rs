//! Follows the graph from a switch, for given codes in the cells that it meets.

use crate::ir::graph::{BlockId, Exit, Op, choose};
use crate::ir::listing::{Instruction, Subject};
use crate::ir::optimize::Optimizer;

/// The most cells that an outcome prints: one word.
pub(in crate::engine::native) const LONGEST_TEXT: usize = 8;
const MOST_BLOCKS: usize = 48;

/// A place on the tape: so many cells from the pointer at the switch, or from its mirror image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::engine::native) struct Spot {
    pub is_mirrored: bool,
    pub offset: i64,
}

impl Spot {
    fn plus(self, cells: i64) -> Spot {
        Spot {
            offset: self.offset + cells,
            ..self
        }
    }
}

/// For each of the first slots, the place in an outcome's text where it sets that mark, if it does.
pub(in crate::engine::native) type Marks = [Option<u8>; 16];

/// What happens from a switch up to the first thing that the given cells do not decide.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    /// What it prints is the first `length` cells of `text`.
    pub text: [u8; LONGEST_TEXT],
    pub length: usize,
    pub pointer: Spot,
    pub marks: Marks,
    /// The room that it needs at the switch, indexed by direction.
    pub needs: [i64; 2],
    /// Whether it passes an [`Op::Reserve`].
    pub reserves: bool,
    /// The block where it stops, and how many of its ops it has run. If any, that block ends its region.
    pub block: BlockId,
    pub ops_done: usize,
}

/// What is known at a switch.
pub(super) struct Situation<'a> {
    pub optimizer: &'a Optimizer,
    /// There is at least so much room, indexed by direction.
    pub rooms: [i64; 2],
    /// Gives the code at a spot, if it is known.
    pub cell: &'a mut dyn FnMut(Spot) -> Option<u8>,
}

impl Situation<'_> {
    /// The outcome of the switch that ends `block`. It stops at any loop's head.
    pub fn follow(&mut self, block: BlockId) -> Option<Outcome> {
        let mut outcome = Outcome::default();
        outcome.block = self.take_exit(block, &mut outcome)?;
        for _ in 0..MOST_BLOCKS {
            let block = &self.optimizer.graph.blocks[outcome.block];
            let mut further = outcome;
            further.ops_done = block
                .ops
                .iter()
                .map_while(|op| self.run(op, &mut further))
                .count();
            let is_whole = further.ops_done == block.ops.len();
            match is_whole
                .then(|| self.take_exit(outcome.block, &mut further))
                .flatten()
            {
                Some(block) => {
                    outcome = Outcome {
                        block,
                        ops_done: 0,
                        ..further
                    }
                }
                None if matches!(block.exit, Exit::Resume(_) | Exit::Finish) => {
                    return Some(self.without_dead_marks(further));
                }
                None => break,
            }
        }
        Some(outcome)
    }

    /// Changes nothing, and returns `None`, if it cannot run `op`.
    fn run(&mut self, op: &Op, outcome: &mut Outcome) -> Option<()> {
        let pointer = outcome.pointer;
        match *op {
            Op::Write(ref text) => outcome.print(text.iter().map(|&code| code as u8)),
            Op::Copy {
                offset, length: 1, ..
            } => outcome.print([(self.cell)(pointer.plus(offset))?].into_iter()),
            Op::Translate {
                offset,
                length,
                ref texts,
            } => {
                let code = (self.cell)(pointer.plus(offset))?;
                outcome.print(
                    texts[usize::from(code) * length..][..length]
                        .iter()
                        .copied(),
                )
            }
            _ => outcome.run(op),
        }
    }

    fn take_exit(&mut self, block: BlockId, outcome: &mut Outcome) -> Option<BlockId> {
        let Optimizer { graph, listing, .. } = self.optimizer;
        match graph.blocks[block].exit {
            Exit::Switch(Subject::Cell(offset), ref arms) => Some(choose(
                arms,
                (self.cell)(outcome.pointer.plus(offset))?.into(),
            )),
            Exit::Switch(Subject::Room(side), ref arms) => {
                let (roomy, pointer) = (arms.last()?, outcome.pointer);
                let need = roomy.first as i64 + side.sign() * pointer.offset;
                let side = if pointer.is_mirrored {
                    side.opposite()
                } else {
                    side
                } as usize;
                (need <= self.rooms[side])
                    .then(|| outcome.needs[side] = outcome.needs[side].max(need))?;
                Some(roomy.target)
            }
            Exit::Resume(address)
                if !matches!(listing.instructions[address], Instruction::Head(_)) =>
            {
                graph.regions[address]
            }
            _ => None,
        }
    }

    /// At the head of a loop, the blocks within it are closed, and their slots are the greater ones.
    fn without_dead_marks(&self, mut outcome: Outcome) -> Outcome {
        let block = &self.optimizer.graph.blocks[outcome.block];
        let uses_marks = |op: &Op| matches!(op, Op::Discard(_) | Op::Effect { .. });
        if let Exit::Resume(address) = block.exit
            && let Instruction::Head(slot) = self.optimizer.listing.instructions[address]
            && !block.ops[outcome.ops_done..].iter().any(uses_marks)
        {
            outcome
                .marks
                .iter_mut()
                .skip(slot)
                .for_each(|mark| *mark = None);
        }
        outcome
    }
}

impl Outcome {
    fn print(&mut self, text: impl ExactSizeIterator<Item = u8>) -> Option<()> {
        let room = self.text[self.length..].get_mut(..text.len())?;
        self.length += room.len();
        room.iter_mut()
            .zip(text)
            .for_each(|(cell, code)| *cell = code);
        Some(())
    }

    /// Runs an op that prints nothing, if it can.
    fn run(&mut self, op: &Op) -> Option<()> {
        match *op {
            // The head of the loop polls too.
            Op::Poll => {}
            Op::Reserve => self.reserves = true,
            Op::Advance(distance) => self.pointer.offset += distance,
            Op::Mirror => {
                self.pointer = Spot {
                    is_mirrored: !self.pointer.is_mirrored,
                    offset: -self.pointer.offset,
                };
            }
            Op::Mark(slot) => *self.marks.get_mut(slot)? = Some(self.length as u8),
            Op::Discard(slot) => self.length = usize::from((*self.marks.get(slot)?)?),
            _ => return None,
        }
        Some(())
    }
}
