//! The engines that run the optimised graph, for one alphabet.

use std::convert::Infallible;

use super::strategy::Strategy;
use super::walker::Walker;
use crate::engine::interpreter::{Interpreter, Position};
use crate::engine::machine::{Halt, Machine, Streams};
#[cfg(feature = "native")]
use crate::engine::native::Compiler;
use crate::ir::alphabet::Alphabet;
use crate::ir::lower::lower;
use crate::ir::optimize::Optimizer;

/// A machine, and the code for it.
pub(super) struct Optimized {
    pub machine: Machine,
    /// Whether the machine has the run's tape.
    pub is_loaded: bool,
    interpreter: Interpreter,
    #[cfg(feature = "native")]
    compiler: Compiler,
}

impl Optimized {
    pub fn new(walker: &Walker, alphabet: Alphabet, strategy: Strategy) -> Optimized {
        let listing = lower(&walker.tree, &alphabet);
        let slot_count = listing.slot_count;
        let optimizer = Optimizer::new(listing, alphabet.possible(), strategy.passes);
        let interpreter = Interpreter::new(optimizer, strategy.level, alphabet.width);
        #[cfg(feature = "native")]
        let compiler = Compiler::new(strategy.generator, strategy.threshold);
        #[cfg(feature = "native")]
        let interpreter = interpreter.pausing_after(compiler.threshold());
        Optimized {
            interpreter,
            machine: Machine::new(alphabet, &walker.options, slot_count, strategy.thresholds),
            is_loaded: false,
            #[cfg(feature = "native")]
            compiler,
        }
    }

    /// Takes the tape from `walker`, or returns a character of it that the alphabet lacks.
    pub fn load(&mut self, walker: &mut Walker) -> Result<(), char> {
        if !self.is_loaded {
            self.machine.load(&walker.tape)?;
            (walker.tape, walker.spare) = Default::default();
            self.is_loaded = true;
        }
        Ok(())
    }

    /// Gives the tape back to `walker`.
    pub fn unload(&mut self, walker: &mut Walker) {
        walker.tape = self.machine.unload();
        self.is_loaded = false;
    }

    /// Runs at most `lifetimes`, and delivers their output. Says why it stopped, and how many
    /// finished. A lifetime that neither finished nor crashed gives back the input that it read.
    pub fn run(&mut self, lifetimes: u64, streams: &mut Streams<'_, '_>) -> (Halt, u64) {
        self.machine.prepare(lifetimes, streams);
        let Err(mut halt) = self.run_until_halt(streams);
        if !matches!(halt, Halt::LifetimeLimit | Halt::Crash { .. }) {
            self.machine.input(streams).rewind();
        }
        if let Err(error) = self.machine.drain(streams) {
            halt = Halt::Io(error);
        }
        (halt, lifetimes - self.machine.lifetimes_left)
    }

    #[allow(unsafe_code)]
    fn run_until_halt(&mut self, streams: &mut Streams<'_, '_>) -> Result<Infallible, Halt> {
        let (machine, interpreter) = (&mut self.machine, &mut self.interpreter);
        let mut position = Position::Region(0);
        loop {
            let block = interpreter.run(machine, streams, position)?;
            // SAFETY: The interpreter has stopped at `block`, and the three are made and dropped together.
            #[cfg(feature = "native")]
            let next = unsafe { self.compiler.run(interpreter, machine, streams, block) }?;
            #[cfg(not(feature = "native"))]
            let next = Position::Start(block);
            position = next;
        }
    }
}
