//! The graph's blocks as a flat list of small steps, which are quicker to interpret.
//!
//! The commonest ops and exits have steps of their own. Any other step refers back to its block.

use crate::ir::alphabet::Width;
use crate::ir::graph::{Arm, Block, BlockId, Exit, Op, choose, spans};
use crate::ir::listing::{Direction, Subject};

/// A step prints at most so many cells. It stores them all, and the next step overwrites the excess.
pub(super) const WORD: usize = 8;

/// The index of a [`Step`].
pub(super) type Counter = u32;

/// Steps that read or print cells are only made for cells of a byte.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Counts a run of a block, which has this size.
    #[cfg(feature = "native")]
    Profile(u32, u32),
    Poll,
    Reserve,
    Write([u8; WORD], u8),
    /// Copies so many cells, from an offset on.
    Copy(i32, u8),
    Advance(i32),
    Rewind,
    /// Runs the op at an index in a block.
    Op(u32, u32),
    Jump(Counter),
    /// Jumps if the room ahead is at least this, and else goes on.
    IfRoom(u32, Counter),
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
    /// Runs a kernel's scan, and goes to the first target if it stops, and else to the second.
    Scan(u32, [Counter; 2]),
    /// Takes a block's exit.
    Exit(u32),
}

/// The steps of all blocks so far.
#[derive(Default)]
pub(super) struct Steps {
    pub list: Vec<Step>,
    pub targets: Vec<Counter>,
    /// For each block, its first step.
    pub starts: Vec<Counter>,
}

impl Steps {
    /// Adds the blocks that are new. They lead to no block that is not yet there.
    pub fn extend(&mut self, blocks: &[Block], width: Width) {
        let (first_step, first_target) = (self.list.len(), self.targets.len());
        for (id, block) in blocks.iter().enumerate().skip(self.starts.len()) {
            self.starts.push(self.list.len() as Counter);
            #[cfg(feature = "native")]
            self.list
                .push(Step::Profile(id as u32, block.size() as u32));
            for (index, op) in block.ops.iter().enumerate() {
                if !self.add_op(op, width) {
                    self.list.push(Step::Op(id as u32, index as u32));
                }
            }
            self.add_exit(id, &block.exit, width);
        }
        // Until now, targets have been the numbers of blocks.
        let resolve = |target: &mut Counter| *target = self.starts[*target as usize];
        self.targets[first_target..].iter_mut().for_each(resolve);
        for step in &mut self.list[first_step..] {
            match step {
                Step::Jump(target) | Step::IfRoom(_, target) => resolve(target),
                Step::IfCell { targets, .. } | Step::Scan(_, targets) => {
                    targets.iter_mut().for_each(resolve);
                }
                _ => {}
            }
        }
    }

    /// Adds the steps for `op`, and says whether it has any of its own.
    fn add_op(&mut self, op: &Op, width: Width) -> bool {
        match (op, width) {
            (Op::Poll, _) => self.list.push(Step::Poll),
            (Op::Reserve, _) => self.list.push(Step::Reserve),
            (Op::Seek(Direction::Backward), _) => self.list.push(Step::Rewind),
            (&Op::Advance(distance), _) if is_near(distance) => {
                self.list.push(Step::Advance(distance as i32));
            }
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
            _ => return false,
        }
        true
    }

    fn add_exit(&mut self, id: BlockId, exit: &Exit, width: Width) {
        let step = match *exit {
            Exit::Switch(Subject::Room(Direction::Forward), ref arms) => {
                let roomy = arms[arms.len() - 1];
                if let Ok(room) = u32::try_from(roomy.first) {
                    self.list.push(Step::IfRoom(room, roomy.target as Counter));
                }
                Step::Exit(id as u32)
            }
            Exit::Switch(Subject::Cell(offset), ref arms)
                if width == Width::Narrow && is_near(offset) =>
            {
                self.switch_on_cell(offset as i32, arms)
            }
            Exit::Scan {
                kernel,
                stopped,
                otherwise,
            } => Step::Scan(kernel as u32, [stopped as Counter, otherwise as Counter]),
            _ => Step::Exit(id as u32),
        };
        self.list.push(step);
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

/// Whether a step can hold `offset`, and a little more.
fn is_near(offset: i64) -> bool {
    offset.unsigned_abs() < 1 << 30
}
