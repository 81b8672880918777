//! Decides when to make machine code, and for which blocks.

use std::cmp::Reverse;

use super::strategy::Strategy;
use crate::engine::cranelift::{Compiled, Profile};
use crate::engine::interpreter::{Interpreter, Position};
use crate::engine::machine::{Halt, Machine, Streams};
use crate::ir::graph::BlockId;

/// The most to compile, by [`Block::size`](crate::ir::graph::Block::size). Cranelift's time grows
/// faster than the code does.
const MOST_COMPILED: u64 = 8_000;
/// Starting Cranelift at all costs as much as compiling this much.
const OVERHEAD: u64 = 32;
/// The most blocks to build for compiling before the first lifetime.
const MOST_BLOCKS_AHEAD: usize = 1_000;

/// The machine code so far. Every call must be given the same interpreter and machine.
pub(super) struct Compiler {
    compiled: Option<Compiled>,
    /// Whether to compile without waiting for blocks to run.
    compiles_ahead: bool,
    ratio: u64,
    /// The interpreter's steps at the last compilation.
    steps: u64,
}

impl Compiler {
    pub fn new(strategy: Strategy) -> Compiler {
        Compiler {
            compiled: None,
            compiles_ahead: strategy.compiles_ahead,
            ratio: strategy.compile_ratio,
            steps: 0,
        }
    }

    /// Whether [`run`](Self::run) has anything to do at `block`.
    #[inline]
    pub fn wants(&self, interpreter: &Interpreter, block: BlockId) -> bool {
        self.entry(block).is_some() || self.is_worth_compiling(interpreter)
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
            self.compile(interpreter, machine);
        } else if self.is_worth_compiling(interpreter) {
            self.compile(interpreter, machine);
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

    #[inline]
    fn is_worth_compiling(&self, interpreter: &Interpreter) -> bool {
        let size = interpreter.visited.min(MOST_COMPILED) + OVERHEAD;
        interpreter.steps - self.steps > size.saturating_mul(self.ratio)
    }

    #[cold]
    fn compile(&mut self, interpreter: &Interpreter, machine: &Machine) {
        let profile = Profile {
            optimizer: &interpreter.optimizer,
            weights: &hottest(interpreter),
            runners: &interpreter.runners,
        };
        self.compiled = Compiled::new(machine, profile);
        self.steps = interpreter.steps;
        // A program that keeps finding new code must not spend its time in Cranelift.
        self.ratio = self.ratio.saturating_add(self.ratio / 2);
    }
}

/// The blocks' weights, with 0 for the lightest if there are too many to compile.
fn hottest(interpreter: &Interpreter) -> Vec<u32> {
    let mut weights = interpreter.weights.clone();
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
