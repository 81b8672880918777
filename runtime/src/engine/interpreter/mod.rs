//! Runs the blocks of the optimised graph, and counts how often each has run.

mod position;
mod simple;
mod steps;

use std::rc::Rc;

pub(crate) use self::position::Position;
use self::steps::{Counter, Step, Steps};
use super::kernels::Level;
use super::machine::memo::MemoNumbers;
use super::machine::runner::Runner;
use super::machine::{Halt, Machine, Streams};
use crate::ir::alphabet::Width;
use crate::ir::graph::{BlockId, Exit, Op, choose};
use crate::ir::listing::{Address, Direction, Subject, Turns, order};
use crate::ir::optimize::Optimizer;

/// The graph so far, and a profile of it.
pub(crate) struct Interpreter {
    pub optimizer: Optimizer,
    level: Level,
    width: Width,
    memos: MemoNumbers,
    /// One for each of the graph's kernels.
    pub runners: Vec<Rc<Runner>>,
    steps: Steps,
    /// One for each block, and what each starts as.
    #[cfg(feature = "native")]
    pub counts: Vec<Count>,
    #[cfg(feature = "native")]
    first_count: Count,
}

/// How often a block has been interpreted. Once that is its `limit`, the interpreter pauses there.
#[cfg(feature = "native")]
#[derive(Clone, Copy)]
pub(crate) struct Count {
    pub runs: u64,
    pub limit: u64,
}

impl Interpreter {
    pub fn new(optimizer: Optimizer, level: Level, width: Width) -> Interpreter {
        Interpreter {
            optimizer,
            level,
            width,
            memos: MemoNumbers::default(),
            runners: Vec::new(),
            steps: Steps::default(),
            #[cfg(feature = "native")]
            counts: Vec::new(),
            #[cfg(feature = "native")]
            first_count: Count {
                runs: 0,
                limit: u64::MAX,
            },
        }
    }

    /// Gives every block this limit at first.
    #[cfg(feature = "native")]
    pub fn pausing_after(mut self, limit: u64) -> Interpreter {
        self.first_count.limit = limit;
        self
    }

    /// The runner of the scan that ends `block`, if one does.
    #[cfg(feature = "native")]
    pub fn scan_of(&self, block: BlockId) -> Option<&Runner> {
        match self.optimizer.graph.blocks[block].exit {
            Exit::Scan { kernel, .. } => Some(&self.runners[kernel]),
            _ => None,
        }
    }

    /// Runs from `position` to the start of a block that has reached its limit, and returns that.
    pub fn run(
        &mut self,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
        mut position: Position,
    ) -> Result<BlockId, Halt> {
        loop {
            let first = match position {
                Position::Start(block) => self.steps.starts[block],
                Position::Ops(block) => {
                    self.steps.starts[block] + Counter::from(cfg!(feature = "native"))
                }
                Position::Region(address) => {
                    let block = self.region(address);
                    self.steps.starts[block]
                }
                Position::Exit(block) => {
                    position = self.take_exit(block, machine)?;
                    continue;
                }
                Position::Finish => {
                    machine.finish_lifetime(streams)?;
                    position = Position::Region(0);
                    continue;
                }
                Position::Halted => return Err(Halt::Replay),
            };
            let step = self.run_steps(first, machine, streams)?;
            position = match self.steps.list[step] {
                #[cfg(feature = "native")]
                Step::Count(block) => return Ok(block as usize),
                Step::Exit(block) => self.link(step, block as usize),
                _ => Position::Finish,
            };
        }
    }

    fn take_exit(&self, block: BlockId, machine: &mut Machine) -> Result<Position, Halt> {
        Ok(match self.optimizer.graph.blocks[block].exit {
            Exit::Switch(subject, ref arms) => {
                Position::Start(choose(arms, value(subject, machine)))
            }
            Exit::Scan {
                kernel,
                stopped,
                otherwise,
            } => {
                let has_stopped = self.runners[kernel].scan(machine);
                Position::Start(if has_stopped { stopped } else { otherwise })
            }
            Exit::Resume(address) => Position::Region(address),
            Exit::Finish => Position::Finish,
            Exit::Crash(index) => {
                let (cause, site) = self.optimizer.listing.crashes[index];
                return Err(machine.crash(cause, site, 0));
            }
            Exit::Replay => return Err(Halt::Replay),
        })
    }

    /// The first block of the region for `address`, which is built if need be.
    #[inline]
    fn region(&mut self, address: Address) -> BlockId {
        let block = self.optimizer.region(address);
        if block >= self.steps.starts.len() {
            self.catch_up();
        }
        block
    }

    /// Makes steps, counts and runners for what the graph has gained.
    fn catch_up(&mut self) {
        let graph = &self.optimizer.graph;
        self.steps.extend(graph, self.width);
        #[cfg(feature = "native")]
        self.counts.resize(graph.blocks.len(), self.first_count);
        let kernels = graph.kernels[self.runners.len()..].iter();
        self.runners.extend(kernels.map(|kernel| {
            Rc::new(Runner::new(
                Rc::clone(kernel),
                self.level,
                self.width,
                self.memos.number(kernel, self.optimizer.has_anchors),
            ))
        }));
    }

    /// Goes on with the exit of `block`. If that leads to a region, its `step` becomes a jump.
    fn link(&mut self, step: usize, block: BlockId) -> Position {
        if let Exit::Resume(address) = self.optimizer.graph.blocks[block].exit {
            let next = self.region(address);
            self.steps.list[step] = Step::Jump(self.steps.starts[next]);
        }
        Position::Exit(block)
    }

    /// Runs from the step `first` up to one that pauses or is an exit, and returns that.
    #[inline(never)]
    fn run_steps(
        &mut self,
        first: Counter,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
    ) -> Result<usize, Halt> {
        let mut next = first as usize;
        loop {
            let step = self.run_simple_steps(next, machine);
            next = step + 1;
            match self.steps.list[step] {
                Step::Poll => machine.poll(streams)?,
                Step::Reserve => machine.reserve(0)?,
                Step::Discard(mark) => machine.discard(machine.slot(mark.into()).get()),
                Step::Op(block, index) => {
                    let op = &self.optimizer.graph.blocks[block as usize].ops[index as usize];
                    self.run_op(op, machine, streams)?;
                }
                Step::Scan(kernel, [stopped, otherwise]) => {
                    if self.runners[kernel as usize].scan(machine) {
                        next = stopped as usize;
                    } else {
                        std::hint::cold_path();
                        next = otherwise as usize;
                    }
                }
                // The region for address 0 is built first.
                Step::Finish => next = machine.finish_lifetime(streams).map(|()| 0)?,
                _ => return Ok(step),
            }
        }
    }

    #[inline(always)]
    fn run_op(
        &self,
        op: &Op,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
    ) -> Result<(), Halt> {
        match *op {
            Op::Poll => machine.poll(streams)?,
            Op::Reserve => machine.reserve(0)?,
            Op::Write(ref text) => machine.write(text),
            Op::Copy {
                offset,
                length,
                direction,
            } => machine.copy(offset, length, direction),
            Op::Translate {
                offset,
                length,
                ref texts,
            } => {
                let text = &texts[machine.cell(offset) as usize * length..][..length];
                text.iter().for_each(|&code| machine.put(code.into()));
            }
            Op::Effect { index, offset } => {
                machine.run_effect(&self.optimizer.listing.effects[index], offset, streams)?
            }
            Op::Kernel(index) => self.runners[index].offer(machine),
            Op::Advance(distance) => machine.pointer = machine.place(distance),
            Op::Seek(Direction::Forward) => machine.pointer = machine.length,
            Op::Seek(Direction::Backward) => machine.pointer = machine.start,
            Op::Mirror => machine.pointer = machine.start + machine.room(Direction::Forward),
            Op::BackByRoom => {
                machine.pointer -= machine
                    .room(Direction::Forward)
                    .min(machine.room(Direction::Backward))
            }
            Op::Anchor(offset) => machine.start = machine.place(offset),
            Op::Unanchor => machine.start = 0,
            Op::Mark(slot) => machine.slot(slot).set(machine.written),
            Op::Discard(slot) => machine.discard(machine.slot(slot).get()),
            Op::Count(slot, turns) => machine.slot(slot).set(match turns {
                Turns::Exactly(turns) => turns.try_into().unwrap_or(usize::MAX),
                Turns::Remaining(offset) => machine.length - machine.place(offset),
                Turns::Unbounded => machine.length - machine.start + 1,
            }),
            Op::Decrement(slot) => machine.slot(slot).update(|turns| turns - 1),
        }
        Ok(())
    }
}

#[inline]
fn value(subject: Subject, machine: &Machine) -> u64 {
    match subject {
        Subject::Cell(offset) => machine.cell(offset).into(),
        Subject::Order(left, right) => order(machine.cell(left), machine.cell(right)),
        Subject::Room(side) => machine.room(side) as u64,
        Subject::Counter(slot) => machine.slot(slot).get() as u64,
    }
}
