//! The graph's blocks as a flat list of small steps, which are quicker to interpret.
//!
//! The commonest ops and exits have steps of their own. Any other step refers back to its block.

use crate::engine::machine::OUTER_SLOTS;
use crate::ir::alphabet::Width;
use crate::ir::graph::{Arm, Exit, Graph, Op, choose, spans};
use crate::ir::listing::{Direction, EQUAL, GREATER, LESS, Slot, Subject, Turns};

/// A step prints at most so many cells. It stores them all, and the next step overwrites the excess.
pub(super) const WORD: usize = 8;

/// The index of a [`Step`].
pub(super) type Counter = u32;

/// Steps that read or print cells are only made for cells of a byte.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Counts a run of a block, or pauses before it.
    #[cfg(feature = "native")]
    Count(u32),
    Poll,
    Reserve,
    Write([u8; WORD], u8),
    /// Copies so many cells, from an offset on.
    Copy(i32, u8),
    /// Prints one of the texts of `count` cells that start at a place in [`Steps::texts`].
    Translate {
        offset: i32,
        count: u8,
        texts: u32,
    },
    Advance(i32),
    Rewind,
    SeekEnd,
    Mirror,
    /// These five work on one of the machine's outer slots.
    Mark(u8),
    Discard(u8),
    SetCounter(u8, u32),
    SetUnbounded(u8),
    Decrement(u8),
    /// Runs the op at an index in a block.
    Op(u32, u32),
    Jump(Counter),
    /// These go to the first target if the room is less than so much, and else to the second.
    IfAhead(u32, [Counter; 2]),
    IfBehind(u32, [Counter; 2]),
    /// Goes to the first target if an outer slot's counter is 0, and else to the second.
    IfExhausted(u8, [Counter; 2]),
    /// Goes to the first target if the cell is from `low` to `low + more`, and else to the second.
    IfCell {
        offset: i32,
        low: u8,
        more: u8,
        targets: [Counter; 2],
    },
    /// Goes to the cell's entry in the table that starts at a place in [`Steps::targets`]. The
    /// entries are for the codes from `low` to `high`, and those beyond count as the nearest.
    ByCell {
        offset: i32,
        low: u8,
        high: u8,
        table: u32,
    },
    /// Goes to the entry for the order of two cells, in a table of three.
    ByOrder([i32; 2], u32),
    /// Runs a kernel's scan, and goes to the first target if it stops, and else to the second.
    Scan(u32, [Counter; 2]),
    Finish,
    /// Takes a block's exit.
    Exit(u32),
}

/// The steps of all blocks so far.
#[derive(Default)]
pub(super) struct Steps {
    pub list: Vec<Step>,
    pub targets: Vec<Counter>,
    pub texts: Vec<u8>,
    /// For each block, its first step.
    pub starts: Vec<Counter>,
}

impl Steps {
    /// Adds the blocks that are new. They lead to no block that is not yet there.
    pub fn extend(&mut self, graph: &Graph, width: Width) {
        let (first_step, first_target) = (self.list.len(), self.targets.len());
        for (id, block) in graph.blocks.iter().enumerate().skip(self.starts.len()) {
            self.starts.push(self.list.len() as Counter);
            #[cfg(feature = "native")]
            self.list.push(Step::Count(id as u32));
            for (index, op) in block.ops.iter().enumerate() {
                if !self.add_op(op, width) {
                    self.list.push(Step::Op(id as u32, index as u32));
                }
            }
            let exit = self.step_for_exit(&block.exit, graph, width);
            self.list.push(exit.unwrap_or(Step::Exit(id as u32)));
        }
        // Until now, targets have been the numbers of blocks.
        let resolve = |target: &mut Counter| *target = self.starts[*target as usize];
        self.targets[first_target..].iter_mut().for_each(resolve);
        for step in &mut self.list[first_step..] {
            match step {
                Step::Jump(target) => resolve(target),
                Step::IfAhead(_, targets)
                | Step::IfBehind(_, targets)
                | Step::IfExhausted(_, targets)
                | Step::IfCell { targets, .. }
                | Step::Scan(_, targets) => {
                    targets.iter_mut().for_each(resolve);
                }
                _ => {}
            }
        }
    }

    /// Adds the steps for `op`, and says whether it has any of its own.
    fn add_op(&mut self, op: &Op, width: Width) -> bool {
        match (op, width) {
            (Op::Write(text), Width::Narrow) => self.list.extend(text.chunks(WORD).map(|text| {
                let cells = std::array::from_fn(|at| text.get(at).map_or(0, |&code| code as u8));
                Step::Write(cells, text.len() as u8)
            })),
            (
                &Op::Copy {
                    offset,
                    length,
                    direction: Direction::Forward,
                },
                Width::Narrow,
            ) if is_near(offset) => self.list.extend((0..length).step_by(WORD).map(|done| {
                Step::Copy(offset as i32 + done as i32, WORD.min(length - done) as u8)
            })),
            (
                &Op::Translate {
                    offset,
                    length,
                    ref texts,
                },
                _,
            ) if is_near(offset) => {
                self.list.push(Step::Translate {
                    offset: offset as i32,
                    count: length as u8,
                    texts: self.texts.len() as u32,
                });
                self.texts.extend_from_slice(texts);
            }
            _ => return step_for_op(op).map(|step| self.list.push(step)).is_some(),
        }
        true
    }

    fn step_for_exit(&mut self, exit: &Exit, graph: &Graph, width: Width) -> Option<Step> {
        let (subject, arms) = match *exit {
            Exit::Switch(subject, ref arms) => (subject, &arms[..]),
            Exit::Scan {
                kernel,
                stopped,
                otherwise,
            } => {
                return Some(Step::Scan(
                    kernel as u32,
                    [stopped as Counter, otherwise as Counter],
                ));
            }
            Exit::Resume(address) => return Some(Step::Jump(graph.regions[address]? as Counter)),
            Exit::Finish => return Some(Step::Finish),
            Exit::Crash(_) | Exit::Replay => return None,
        };
        let targets = [arms[0], arms[arms.len() - 1]].map(|arm| arm.target as Counter);
        Some(match (subject, arms) {
            (Subject::Room(side), [_, roomy]) => match (side, roomy.first.try_into().ok()?) {
                (Direction::Forward, room) => Step::IfAhead(room, targets),
                (Direction::Backward, room) => Step::IfBehind(room, targets),
            },
            (Subject::Counter(slot), [_, Arm { first: 1, .. }]) => {
                Step::IfExhausted(outer(slot)?, targets)
            }
            _ if width == Width::Wide => return None,
            (Subject::Cell(offset), _) if is_near(offset) => {
                self.switch_on_cell(offset as i32, arms)
            }
            (Subject::Order(left, right), _) if is_near(left) && is_near(right) => {
                let table = self.targets.len() as u32;
                self.targets
                    .extend([LESS, EQUAL, GREATER].map(|order| choose(arms, order) as Counter));
                Step::ByOrder([left as i32, right as i32], table)
            }
            _ => return None,
        })
    }

    fn switch_on_cell(&mut self, offset: i32, arms: &[Arm]) -> Step {
        let (outside, last) = (arms[0].target, arms[arms.len() - 1].target);
        match (arms.len(), spans(arms).nth(1)) {
            (2 | 3, Some(((low, high), inside))) if arms.len() == 2 || last == outside => {
                Step::IfCell {
                    offset,
                    low: low as u8,
                    more: (high.min(u8::MAX.into()) - low) as u8,
                    targets: [inside as Counter, outside as Counter],
                }
            }
            _ => {
                let table = self.targets.len() as u32;
                let byte = |code: u64| u8::try_from(code).unwrap_or(u8::MAX);
                let low = byte(arms.get(1).map_or(0, |second| second.first - 1));
                let high = byte(arms[arms.len() - 1].first);
                let targets = (low..=high).map(|code| choose(arms, code.into()) as Counter);
                self.targets.extend(targets);
                Step::ByCell {
                    offset,
                    low,
                    high,
                    table,
                }
            }
        }
    }
}

/// The step for an op that neither reads nor prints a cell, if it has one.
fn step_for_op(op: &Op) -> Option<Step> {
    Some(match *op {
        Op::Poll => Step::Poll,
        Op::Reserve => Step::Reserve,
        Op::Advance(distance) if is_near(distance) => Step::Advance(distance as i32),
        Op::Seek(Direction::Backward) => Step::Rewind,
        Op::Seek(Direction::Forward) => Step::SeekEnd,
        Op::Mirror => Step::Mirror,
        Op::Mark(slot) => Step::Mark(outer(slot)?),
        Op::Discard(slot) => Step::Discard(outer(slot)?),
        Op::Count(slot, Turns::Exactly(turns)) => {
            Step::SetCounter(outer(slot)?, turns.try_into().ok()?)
        }
        Op::Count(slot, Turns::Unbounded) => Step::SetUnbounded(outer(slot)?),
        Op::Decrement(slot) => Step::Decrement(outer(slot)?),
        _ => return None,
    })
}

fn outer(slot: Slot) -> Option<u8> {
    (slot < OUTER_SLOTS).then_some(slot as u8)
}

/// Whether a step can hold `offset`, and a little more.
fn is_near(offset: i64) -> bool {
    offset.unsigned_abs() < 1 << 30
}
