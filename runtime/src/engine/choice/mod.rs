//! Moves a run between the engines.
//!
//! A run climbs from the reference engine to the interpreter of the optimised graph, and from
//! there to machine code, each time once the work done so far would have paid for the step. It
//! steps down again for a lifetime that does something rare.

mod optimized;
mod strategy;
mod walker;
mod warm_up;

use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use self::optimized::Optimized;
pub(crate) use self::strategy::{Start, Strategy};
pub(crate) use self::walker::{Verdict, Walker};
use self::warm_up::WarmUp;
use super::machine::{Halt, Streams};
use crate::ending::{Crash, Ending};
use crate::ir::alphabet::{Alphabet, Repertoire};
use crate::options::Options;
use crate::syntax::Sequence;

/// Each new character costs a fresh start. After this many, cells become wide enough for any.
const MOST_ALPHABETS: usize = 32;
/// The most lifetimes to leave to the reference engine at once, when replays come thick and fast.
const LONGEST_REPLAY: u64 = 64;

/// A run between two lifetimes, on whichever engine suits it.
pub(crate) struct Execution {
    strategy: Strategy,
    /// The reference engine. It has the tape unless `optimized` is loaded, and counts all lifetimes.
    walker: Walker,
    warm_up: Option<WarmUp>,
    optimized: Option<Box<Optimized>>,
    /// The characters met so far, and how many alphabets have been made of them.
    repertoire: Repertoire,
    alphabets: usize,
    /// How many lifetimes the reference engine was last given, and how many of those remain.
    replays: u64,
    replays_left: u64,
}

impl Execution {
    pub fn new(tree: Arc<Sequence>, options: &Options, mut strategy: Strategy) -> Execution {
        let warm_up = WarmUp::new(&tree);
        if !warm_up.can_end_within(options.max_memory) {
            strategy.start = Start::Never;
        }
        Execution {
            strategy,
            warm_up: (strategy.start == Start::WarmUp).then_some(warm_up),
            walker: Walker::new(tree, options),
            optimized: None,
            repertoire: Repertoire::default(),
            alphabets: 0,
            replays: 0,
            replays_left: 0,
        }
    }

    /// How many lifetimes have finished.
    pub fn lifetimes(&self) -> u64 {
        self.walker.finished
    }

    pub fn tape_length(&self) -> usize {
        self.loaded()
            .map_or(self.walker.tape.len(), |loaded| loaded.machine.length)
    }

    /// Some characters of the tape that the next lifetime will read.
    pub fn tape(&self, places: Range<usize>) -> String {
        match self.loaded() {
            Some(loaded) => loaded.machine.characters(places).collect(),
            None => self.walker.tape[places].iter().collect(),
        }
    }

    fn loaded(&self) -> Option<&Optimized> {
        self.optimized.as_deref().filter(|engine| engine.is_loaded)
    }

    /// Runs `lifetimes` more lifetimes, and gives the ending if the run ends first or with them.
    ///
    /// If reading fails, the lifetime that read is undone, and the run may be advanced again.
    pub fn advance(
        &mut self,
        lifetimes: u64,
        streams: &mut Streams<'_, '_>,
    ) -> io::Result<Option<Ending>> {
        let limit = self.walker.options.max_lifetimes.unwrap_or(u64::MAX);
        let goal = self.lifetimes().saturating_add(lifetimes).min(limit);
        while let left @ 1.. = goal - self.lifetimes() {
            if let Some(ending) = self.run_some(left, streams)? {
                return Ok(Some(ending));
            }
        }
        Ok((goal == limit).then_some(Ending::LifetimeLimit))
    }

    /// Runs at most `lifetimes` on one engine.
    fn run_some(
        &mut self,
        lifetimes: u64,
        streams: &mut Streams<'_, '_>,
    ) -> io::Result<Option<Ending>> {
        if let Some(warm_up) = &mut self.warm_up {
            match warm_up.run_lifetime(&mut self.walker, streams)? {
                Verdict::Finished => {}
                Verdict::Abandoned => self.warm_up = None,
                Verdict::Ended(ending) => return Ok(Some(ending)),
            }
            return Ok(None);
        }
        if self.strategy.start != Start::Never && self.replays_left == 0 {
            return self.run_optimized(lifetimes, streams);
        }
        let verdict = self
            .walker
            .run_lifetime(streams, u64::MAX, |_| ControlFlow::Continue(()))?;
        self.replays_left = self.replays_left.saturating_sub(1);
        Ok(match verdict {
            Verdict::Ended(ending) => Some(ending),
            Verdict::Finished | Verdict::Abandoned => None,
        })
    }

    fn run_optimized(
        &mut self,
        lifetimes: u64,
        streams: &mut Streams<'_, '_>,
    ) -> io::Result<Option<Ending>> {
        let mut engine = self.optimized.take().unwrap_or_else(|| self.optimize());
        if engine.load(&mut self.walker).is_err() {
            return Ok(None);
        }
        let engine = self.optimized.insert(engine);
        let (halt, finished) = engine.run(lifetimes, streams);
        self.walker.finished += finished;
        match halt {
            Halt::LifetimeLimit => {}
            Halt::Io(error) => return Err(error),
            Halt::Crash {
                cause,
                span,
                pointer,
            } => {
                return Ok(Some(Ending::Crashed(Crash {
                    cause,
                    span,
                    lifetime: self.lifetimes() + 1,
                    tape: self.tape(0..self.tape_length()),
                    pointer,
                })));
            }
            Halt::NewCharacter(character) => {
                engine.unload(&mut self.walker);
                self.repertoire.add(character);
                self.optimized = None;
            }
            Halt::Memory => {
                engine.unload(&mut self.walker);
                self.optimized = None;
                if let Verdict::Ended(ending) = self.walker.run_out_of_memory(streams)? {
                    return Ok(Some(ending));
                }
            }
            Halt::Replay => {
                engine.unload(&mut self.walker);
                let again = if finished == 0 { self.replays * 2 } else { 1 };
                self.replays = again.clamp(1, LONGEST_REPLAY);
                self.replays_left = self.replays;
            }
        }
        Ok(None)
    }

    /// Starts the optimised engines, with an alphabet that has every character met so far.
    fn optimize(&mut self) -> Box<Optimized> {
        if self.alphabets == 0 {
            self.repertoire.add_program(&self.walker.tree);
        }
        self.alphabets += 1;
        for &character in &self.walker.tape {
            self.repertoire.add(character);
        }
        if self.strategy.is_wide || self.alphabets == MOST_ALPHABETS {
            self.repertoire.add_everything();
        }
        let alphabet = Alphabet::new(&self.repertoire);
        Box::new(Optimized::new(&self.walker, alphabet, self.strategy))
    }
}
