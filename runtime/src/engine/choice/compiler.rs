//! Decides when to make machine code, and for which blocks.

use std::cmp::Reverse;
use std::sync::mpsc::{SendError, sync_channel};
use std::thread::{self, JoinHandle};

use super::strategy::Strategy;
use crate::engine::cranelift::{Compiled, Draft, Profile};
use crate::engine::interpreter::{Interpreter, Position};
use crate::engine::machine::{Halt, Machine, Streams};
use crate::ir::graph::BlockId;

/// The most to compile, by [`Block::size`](crate::ir::graph::Block::size). Cranelift's time grows
/// faster than the code does.
const MOST_COMPILED: u64 = 32_000;
/// Starting Cranelift at all costs as much as compiling this much.
const OVERHEAD: u64 = 32;
/// The most blocks to build for compiling before the first lifetime.
const MOST_BLOCKS_AHEAD: usize = 1_000;

/// The machine code so far. Every call must be given the same interpreter and machine.
pub(super) struct Compiler {
    compiled: Option<Compiled>,
    /// The thread that is making newer code, if there is one.
    pending: Option<JoinHandle<Option<Compiled>>>,
    uses_thread: bool,
    /// Whether to compile without waiting for blocks to run.
    compiles_ahead: bool,
    ratio: u64,
    /// The interpreter's work so far, when the code last changed.
    work: u64,
}

impl Compiler {
    pub fn new(strategy: Strategy) -> Compiler {
        Compiler {
            compiled: None,
            pending: None,
            uses_thread: strategy.compiles_in_background,
            compiles_ahead: strategy.compiles_ahead,
            ratio: strategy.compile_ratio,
            work: 0,
        }
    }

    /// Whether [`run`](Self::run) has anything to do at `block`.
    #[inline]
    pub fn wants(&self, interpreter: &Interpreter, block: BlockId) -> bool {
        self.entry(block).is_some() || self.has_task(interpreter)
    }

    /// Runs machine code from `block`, which control has reached, if there is or should be some.
    /// Returns where the interpreter is to go on.
    #[inline]
    pub fn run(
        &mut self,
        interpreter: &mut Interpreter,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
        block: BlockId,
    ) -> Result<Position, Halt> {
        if std::mem::take(&mut self.compiles_ahead) {
            interpreter.visit_ahead(MOST_BLOCKS_AHEAD);
            self.compiled = draft(interpreter, machine).and_then(Draft::compile);
        } else if self.has_task(interpreter) {
            self.do_task(interpreter, machine);
        }
        let Some((compiled, entry)) = self.entry(block) else {
            return Ok(Position::Start(block));
        };
        // SAFETY: The code was compiled from this machine and this interpreter's runners and
        // effects, which never move or change, and control is at the entry's block.
        let position = unsafe { compiled.run(machine, streams, entry) };
        position.ok_or_else(|| machine.halt.take().unwrap_or(Halt::Replay))
    }

    #[inline]
    fn entry(&self, block: BlockId) -> Option<(&Compiled, u32)> {
        let compiled = self.compiled.as_ref()?;
        Some((compiled, compiled.entry(block)?))
    }

    /// Whether newer code is ready, or else is worth making.
    #[inline]
    fn has_task(&self, interpreter: &Interpreter) -> bool {
        let counts = &interpreter.counts;
        let size = counts.visited.min(MOST_COMPILED) + OVERHEAD;
        match &self.pending {
            Some(thread) => thread.is_finished(),
            None => counts.work - self.work > size.saturating_mul(self.ratio),
        }
    }

    #[cold]
    fn do_task(&mut self, interpreter: &Interpreter, machine: &Machine) {
        if let Some(thread) = self.pending.take() {
            self.compiled = thread.join().ok().flatten();
            self.work = interpreter.counts.work;
            return;
        }
        self.work = interpreter.counts.work;
        // A program that keeps finding new code must not spend its time in Cranelift.
        self.ratio = self.ratio.saturating_add(self.ratio / 2);
        match draft(interpreter, machine) {
            Some(draft) if self.uses_thread => self.compile_in_background(draft),
            draft => self.compiled = draft.and_then(Draft::compile),
        }
    }

    /// Starts a thread that compiles `draft`, or compiles it now if no thread can be had.
    fn compile_in_background(&mut self, draft: Draft) {
        let (sender, receiver) = sync_channel::<Draft>(1);
        let work = move || receiver.recv().ok()?.compile();
        self.pending = thread::Builder::new().spawn(work).ok();
        if let Err(SendError(draft)) = sender.send(draft) {
            self.compiled = draft.compile();
        }
    }
}

fn draft(interpreter: &Interpreter, machine: &Machine) -> Option<Draft> {
    let profile = Profile {
        optimizer: &interpreter.optimizer,
        weights: &hottest(interpreter),
        runners: &interpreter.runners,
    };
    Draft::new(machine, profile)
}

/// The blocks' weights, with 0 for the lightest if there are too many to compile.
fn hottest(interpreter: &Interpreter) -> Vec<u32> {
    let mut weights = interpreter.counts.weights.clone();
    let mut blocks: Vec<BlockId> = (0..weights.len())
        .filter(|&block| weights[block] > 0)
        .collect();
    blocks.sort_by_key(|&block| Reverse(weights[block]));
    let mut size = 0;
    for block in blocks {
        size += interpreter.optimizer.graph.blocks[block].size();
        if size > MOST_COMPILED {
            weights[block] = 0;
        }
    }
    weights
}
