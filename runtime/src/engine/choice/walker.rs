//! Runs one lifetime after another on the reference engine.

use std::io;
use std::mem::{replace, take};
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::ending::{Crash, Ending};
use crate::engine::machine::Streams;
use crate::engine::reference::{Lifetime, Outcome, Step};
use crate::options::Options;
use crate::syntax::Sequence;

/// A program, and the tape that the reference engine will run it on.
pub(crate) struct Walker {
    pub tree: Arc<Sequence>,
    /// The run's options, but for the first tape.
    pub options: Options,
    pub tape: Vec<char>,
    /// Memory for the next tape.
    pub spare: Vec<char>,
    /// How many lifetimes have finished.
    pub finished: u64,
}

/// What came of a lifetime.
pub(crate) enum Verdict {
    Finished,
    /// It was stopped part of the way, and undone.
    Abandoned,
    Ended(Ending),
}

impl Walker {
    pub fn new(tree: Arc<Sequence>, options: &Options) -> Walker {
        let mut options = options.clone();
        Walker {
            tree,
            tape: take(&mut options.first_tape).chars().collect(),
            options,
            spare: Vec::new(),
            finished: 0,
        }
    }

    /// Runs a lifetime. It is abandoned if `observer` stops it, or if it needs more than `memory`
    /// and the run's own limit is higher. It is also undone if reading fails.
    pub fn run_lifetime(
        &mut self,
        streams: &mut Streams<'_, '_>,
        memory: u64,
        observer: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> io::Result<Verdict> {
        let max_memory = self.options.max_memory;
        self.options.max_memory = max_memory.min(memory);
        streams.source.mark();
        let lifetime = Lifetime {
            tree: &self.tree,
            tape: &self.tape,
            source: &mut streams.source,
            options: &self.options,
        };
        let outcome = lifetime.observe(take(&mut self.spare), observer);
        self.options.max_memory = max_memory;
        let lifetime = self.finished + 1;
        Ok(match outcome.inspect_err(|_| streams.source.rewind())? {
            Outcome::Finished(next) => {
                self.spare = replace(&mut self.tape, next);
                self.finished = lifetime;
                streams
                    .sink
                    .write_tape(&self.tape, self.options.whole_tape)?;
                Verdict::Finished
            }
            Outcome::Crashed {
                cause,
                span,
                pointer,
            } => Verdict::Ended(Ending::Crashed(Crash {
                cause,
                span,
                lifetime,
                tape: self.tape.iter().collect(),
                pointer,
            })),
            Outcome::MemoryLimit(span) if max_memory <= memory => {
                Verdict::Ended(Ending::MemoryLimit { lifetime, span })
            }
            Outcome::MemoryLimit(_) | Outcome::Stopped => {
                streams.source.rewind();
                Verdict::Abandoned
            }
        })
    }
}
