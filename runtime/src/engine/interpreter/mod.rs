//! Runs the graph's blocks, counts them, and hands over to machine code for those that run often.

use std::cmp::Reverse;
use std::rc::Rc;

use super::choice::Strategy;
use super::cranelift::{Compiled, Profile};
use super::machine::runner::Runner;
use super::machine::{Halt, Machine};
use crate::ir::graph::{Block, BlockId, Exit, Op, choose};
use crate::ir::listing::{Address, Direction, Subject, Turns};
use crate::ir::optimize::Optimizer;

/// The most to compile, by [`Block::size`]. Cranelift's time grows
/// faster than the code does.
const MOST_COMPILED: u64 = 8_000;
/// Starting Cranelift at all costs as much as compiling this much.
const OVERHEAD: u64 = 32;
/// The most blocks to build for compiling before the first lifetime.
const MOST_BLOCKS_AHEAD: usize = 1_000;

/// Where control is.
#[derive(Clone, Copy)]
pub(crate) enum Position {
    Start(BlockId),
    /// After the block's ops.
    Exit(BlockId),
}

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

pub(crate) struct Interpreter<'run, 'input> {
    pub machine: Machine<'run, 'input>,
    optimizer: Optimizer<'run>,
    strategy: Strategy,
    runners: Vec<Rc<Runner>>,
    /// How often each block has been interpreted, and the size of those that have been at all.
    weights: Vec<u32>,
    visited: u64,
    /// How much has been interpreted since the last compilation.
    steps: u64,
    compiled: Option<Compiled>,
    /// How much had been visited by then.
    visited_when_compiled: u64,
}

impl<'run, 'input> Interpreter<'run, 'input> {
    pub fn new(
        optimizer: Optimizer<'run>,
        machine: Machine<'run, 'input>,
        strategy: Strategy,
    ) -> Self {
        let (runners, weights) = Default::default();
        let mut interpreter = Interpreter {
            machine,
            optimizer,
            strategy,
            runners,
            weights,
            visited: 0,
            steps: 0,
            compiled: None,
            visited_when_compiled: 0,
        };
        if strategy.compiles_ahead {
            interpreter.optimizer.build_ahead(MOST_BLOCKS_AHEAD);
            interpreter.catch_up();
            interpreter.weights.fill(1);
            interpreter.visited = interpreter
                .optimizer
                .graph
                .blocks
                .iter()
                .map(Block::size)
                .sum();
            interpreter.compile();
        }
        interpreter
    }

    /// Runs the loaded machine until it halts.
    pub fn run(&mut self) -> Halt {
        let mut position = self.enter(0);
        loop {
            position = match position {
                Ok(Position::Start(block)) => {
                    self.run_ops(block).and_then(|()| self.take_exit(block))
                }
                Ok(Position::Exit(block)) => self.take_exit(block),
                Err(halt) => return halt,
            };
        }
    }

    /// Goes to the region for `address`, through compiled code if there is some.
    #[inline]
    fn enter(&mut self, address: Address) -> Result<Position, Halt> {
        let block = self.optimizer.region(address);
        if block >= self.weights.len() {
            self.catch_up();
        }
        if self.is_worth_compiling() {
            self.compile();
        }
        let Some((compiled, entry)) = self
            .compiled
            .as_ref()
            .and_then(|compiled| Some((compiled, compiled.entry(block)?)))
        else {
            return Ok(Position::Start(block));
        };
        // SAFETY: The code was compiled from this machine and these runners and effects, which
        // never move or change, and control is at the entry's block.
        let position = unsafe { compiled.run(&mut self.machine, entry) };
        position.ok_or_else(|| self.machine.halt.take().unwrap_or(Halt::Replay))
    }

    /// Makes counts and runners for what the graph has gained.
    fn catch_up(&mut self) {
        let graph = &self.optimizer.graph;
        self.weights.resize(graph.blocks.len(), 0);
        let kernels = graph.kernels[self.runners.len()..].iter();
        self.runners.extend(
            kernels.map(|kernel| Rc::new(Runner::new(Rc::clone(kernel), self.strategy.level))),
        );
    }

    fn is_worth_compiling(&self) -> bool {
        let size = self.visited.min(MOST_COMPILED) + OVERHEAD;
        self.visited > self.visited_when_compiled
            && self.steps > size.saturating_mul(self.strategy.compile_ratio)
    }

    #[cold]
    fn compile(&mut self) {
        let mut weights = self.weights.clone();
        let mut hottest: Vec<BlockId> = (0..weights.len())
            .filter(|&block| weights[block] > 0)
            .collect();
        hottest.sort_by_key(|&block| Reverse(weights[block]));
        let mut size = 0;
        for block in hottest {
            size += self.optimizer.graph.blocks[block].size();
            if size > MOST_COMPILED {
                weights[block] = 0;
            }
        }
        let profile = Profile {
            optimizer: &self.optimizer,
            weights: &weights,
            runners: &self.runners,
        };
        self.compiled = Compiled::new(&self.machine, profile);
        (self.steps, self.visited_when_compiled) = (0, self.visited);
        // A program that keeps finding new code must not spend its time in Cranelift.
        self.strategy.compile_ratio = self
            .strategy
            .compile_ratio
            .saturating_add(self.strategy.compile_ratio / 2);
    }

    #[inline]
    fn run_ops(&mut self, block: BlockId) -> Result<(), Halt> {
        let (weight, block) = (
            &mut self.weights[block],
            &self.optimizer.graph.blocks[block],
        );
        self.visited += if *weight == 0 { block.size() } else { 0 };
        *weight = weight.saturating_add(1);
        self.steps += block.size();
        let machine = &mut self.machine;
        for op in &block.ops {
            match *op {
                Op::Poll => machine.poll()?,
                Op::Write(ref text) => text.iter().for_each(|&code| machine.put(code)),
                Op::Copy {
                    offset,
                    length,
                    direction,
                } => {
                    for index in 0..length as i64 {
                        let code = machine.cell(offset + index * direction.sign());
                        machine.put(code);
                    }
                }
                Op::Translate {
                    offset,
                    length,
                    ref texts,
                } => {
                    let text = &texts[machine.cell(offset) as usize * length..][..length];
                    text.iter().for_each(|&code| machine.put(code.into()));
                }
                Op::Effect { index, offset } => {
                    machine.run_effect(&self.optimizer.listing.effects[index], offset)?
                }
                Op::Kernel(index) => self.runners[index].offer(machine),
                Op::Advance(distance) => machine.pointer = machine.place(distance),
                Op::Seek(Direction::Forward) => machine.pointer = machine.length,
                Op::Seek(Direction::Backward) => machine.pointer = machine.start,
                Op::Mirror => machine.pointer = machine.start + machine.room(Direction::Forward),
                Op::Recoil => {
                    machine.pointer -= machine
                        .room(Direction::Forward)
                        .min(machine.room(Direction::Backward))
                }
                Op::Anchor(offset) => machine.start = machine.place(offset),
                Op::Unanchor => machine.start = 0,
                Op::Mark(slot) => machine.slots[slot].set(machine.written),
                Op::Discard(slot) => machine.written = machine.slots[slot].get(),
                Op::Count(slot, turns) => machine.slots[slot].set(match turns {
                    Turns::Exactly(turns) => turns.try_into().unwrap_or(usize::MAX),
                    Turns::Remaining(offset) => machine.length - machine.place(offset),
                    Turns::Unbounded => machine.length - machine.start + 1,
                }),
                Op::Decrement(slot) => machine.slots[slot].update(|turns| turns - 1),
            }
        }
        Ok(())
    }

    #[inline]
    fn take_exit(&mut self, block: BlockId) -> Result<Position, Halt> {
        let machine = &mut self.machine;
        match self.optimizer.graph.blocks[block].exit {
            Exit::Switch(subject, ref arms) => {
                let value = match subject {
                    Subject::Cell(offset) => machine.cell(offset).into(),
                    Subject::Order(left, right) => {
                        (machine.cell(left).cmp(&machine.cell(right)) as i8 + 1) as u64
                    }
                    Subject::Room(side) => machine.room(side) as u64,
                    Subject::Counter(slot) => machine.slots[slot].get() as u64,
                };
                Ok(Position::Start(choose(arms, value)))
            }
            Exit::Resume(address) => self.enter(address),
            Exit::Finish => machine.finish_lifetime().and_then(|()| self.enter(0)),
            Exit::Crash(index) => {
                let (cause, site) = self.optimizer.listing.crashes[index];
                Err(machine.crash(cause, site, 0))
            }
            Exit::Replay => Err(Halt::Replay),
        }
    }
}
