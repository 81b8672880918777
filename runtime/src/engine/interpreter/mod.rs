//! Runs the blocks of the optimised graph, and counts how often each has run.

mod steps;

use std::rc::Rc;

use self::steps::{Step, Steps, WORD};
use super::kernels::Level;
use super::machine::memo::MemoNumbers;
use super::machine::runner::Runner;
use super::machine::{Halt, Machine, Streams};
use crate::ir::alphabet::Width;
use crate::ir::graph::{BlockId, Exit, Op, choose};
use crate::ir::listing::{Address, Direction, Subject, Turns, order};
use crate::ir::optimize::Optimizer;

/// Starting a scan takes the interpreter as long as this many ops.
#[cfg(feature = "native")]
const SCAN_STEPS: u64 = 4;

/// Where control is.
#[derive(Clone, Copy)]
pub(crate) enum Position {
    Start(BlockId),
    /// After the block's ops. Only compiled code stops there.
    #[cfg_attr(not(feature = "native"), expect(dead_code))]
    Exit(BlockId),
}

#[cfg(feature = "native")]
impl Position {
    pub fn encode(self) -> usize {
        match self {
            Position::Start(block) => block * 2,
            Position::Exit(block) => block * 2 + 1,
        }
    }

    pub fn decode(number: usize) -> Position {
        if number.is_multiple_of(2) {
            Position::Start(number / 2)
        } else {
            Position::Exit(number / 2)
        }
    }
}

/// The graph so far, and a profile of it.
pub(crate) struct Interpreter {
    pub optimizer: Optimizer,
    level: Level,
    width: Width,
    memos: MemoNumbers,
    /// One for each of the graph's kernels.
    pub runners: Vec<Rc<Runner>>,
    steps: Steps,
    #[cfg(feature = "native")]
    pub counts: Counts,
}

/// What has been interpreted, for choosing what to compile.
#[cfg(feature = "native")]
#[derive(Default)]
pub(crate) struct Counts {
    /// How often each block has run.
    pub weights: Vec<u32>,
    /// The size of the blocks that have run: each once, and each as often as it ran.
    pub visited: u64,
    pub work: u64,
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
            counts: Counts::default(),
        }
    }

    /// Builds up to `most_blocks` that a lifetime could reach, and counts each as having run once.
    #[cfg(feature = "native")]
    pub fn visit_ahead(&mut self, most_blocks: usize) {
        self.optimizer.build_ahead(most_blocks);
        self.catch_up();
        self.counts.weights.fill(1);
        let blocks = self.optimizer.graph.blocks.iter();
        self.counts.visited = blocks.map(|block| block.size()).sum();
    }

    /// Runs from `position` to the start of a region for which `pauses` is true, and returns that.
    #[inline]
    pub fn run(
        &mut self,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
        mut position: Position,
        pauses: impl Fn(&Interpreter, BlockId) -> bool,
    ) -> Result<BlockId, Halt> {
        loop {
            let (block, step) = match position {
                Position::Start(block) => self.run_steps(block, machine, streams)?,
                Position::Exit(block) => (block, None),
            };
            let address = match self.optimizer.graph.blocks[block].exit {
                Exit::Switch(subject, ref arms) => {
                    position = Position::Start(choose(arms, value(subject, machine)));
                    continue;
                }
                Exit::Scan {
                    kernel,
                    stopped,
                    otherwise,
                } => {
                    let has_stopped = self.runners[kernel].scan(machine);
                    position = Position::Start(if has_stopped { stopped } else { otherwise });
                    continue;
                }
                Exit::Resume(address) => {
                    self.link(step, address);
                    address
                }
                Exit::Finish => machine.finish_lifetime(streams).map(|()| 0)?,
                Exit::Crash(index) => {
                    let (cause, site) = self.optimizer.listing.crashes[index];
                    return Err(machine.crash(cause, site, 0));
                }
                Exit::Replay => return Err(Halt::Replay),
            };
            let block = self.region(address);
            if pauses(self, block) {
                return Ok(block);
            }
            position = Position::Start(block);
        }
    }

    /// The first block of the region for `address`, which is built if need be.
    #[inline]
    pub fn region(&mut self, address: Address) -> BlockId {
        let block = self.optimizer.region(address);
        if block >= self.steps.starts.len() {
            self.catch_up();
        }
        block
    }

    /// Makes steps, counts and runners for what the graph has gained.
    fn catch_up(&mut self) {
        let graph = &self.optimizer.graph;
        self.steps.extend(&graph.blocks, self.width);
        #[cfg(feature = "native")]
        self.counts.weights.resize(graph.blocks.len(), 0);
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

    /// Turns a `step` that resumes at `address` into a jump, unless machine code could take over there.
    fn link(&mut self, step: Option<usize>, address: Address) {
        if let Some(step) = step
            && !(cfg!(feature = "native") && self.optimizer.is_entry(address))
        {
            let block = self.region(address);
            self.steps.list[step] = Step::Jump(self.steps.starts[block]);
        }
    }

    /// Runs from the start of `block` up to an exit that has no step of its own. Returns that
    /// exit's block, and the step that stands for it.
    #[inline(never)]
    fn run_steps(
        &mut self,
        block: BlockId,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
    ) -> Result<(BlockId, Option<usize>), Halt> {
        let (steps, mut next) = (&self.steps.list[..], self.steps.starts[block] as usize);
        loop {
            let step = &steps[next];
            next += 1;
            match *step {
                #[cfg(feature = "native")]
                Step::Profile(block, size) => self.counts.note(block as usize, size.into()),
                Step::Poll => machine.poll(streams)?,
                Step::Reserve => machine.reserve(0)?,
                Step::Write(ref cells, length) => machine.write_bytes(*cells, length.into()),
                Step::Copy(offset, length) => {
                    machine.write_bytes(machine.bytes::<WORD>(offset), length.into());
                }
                Step::Advance(distance) => machine.pointer = machine.place(distance.into()),
                Step::Rewind => machine.pointer = machine.start,
                Step::Op(block, index) => {
                    let op = &self.optimizer.graph.blocks[block as usize].ops[index as usize];
                    self.run_op(op, machine, streams)?;
                }
                Step::Jump(target) => next = target as usize,
                Step::IfRoom(room, target) => {
                    if machine.room(Direction::Forward) >= room as usize {
                        next = target as usize;
                    }
                }
                Step::IfCell {
                    offset,
                    low,
                    more,
                    targets: [inside, outside],
                } => {
                    let [code] = machine.bytes(offset);
                    // A branch lets the processor run ahead, where a selection would make it wait.
                    if code.wrapping_sub(low) <= more {
                        std::hint::cold_path();
                        next = inside as usize;
                    } else {
                        next = outside as usize;
                    }
                }
                Step::ByCell {
                    offset,
                    low,
                    high,
                    table,
                } => {
                    let [code] = machine.bytes(offset);
                    let entry = code.min(high).saturating_sub(low);
                    next = self.steps.targets[table as usize + usize::from(entry)] as usize;
                }
                Step::Scan(kernel, [stopped, otherwise]) => {
                    #[cfg(feature = "native")]
                    {
                        self.counts.work += SCAN_STEPS;
                    }
                    if self.runners[kernel as usize].scan(machine) {
                        next = stopped as usize;
                    } else {
                        std::hint::cold_path();
                        next = otherwise as usize;
                    }
                }
                Step::Exit(block) => return Ok((block as usize, Some(next - 1))),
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

#[cfg(feature = "native")]
impl Counts {
    #[inline]
    fn note(&mut self, block: BlockId, size: u64) {
        let weight = &mut self.weights[block];
        self.visited += if *weight == 0 { size } else { 0 };
        *weight = weight.saturating_add(1);
        self.work += size;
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
