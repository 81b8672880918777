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
        let limit = Options::with_discardable(self.options.max_memory);
        let outcome = match self.attempt(streams, limit.min(memory), observer)? {
            Outcome::MemoryLimit(_) if memory < limit => Outcome::Stopped,
            Outcome::MemoryLimit(_) => return self.run_out_of_memory(streams),
            Outcome::Finished(next) if next.len() > self.options.max_tape_length() => {
                self.spare = next;
                return self.run_out_of_memory(streams);
            }
            outcome => outcome,
        };
        self.conclude(outcome, streams)
    }

    /// Runs a lifetime that has just proved too long again, to learn what passes the limit.
    pub fn run_out_of_memory(&mut self, streams: &mut Streams<'_, '_>) -> io::Result<Verdict> {
        streams.source.rewind();
        let memory = self.options.max_memory;
        let outcome = self.attempt(streams, memory, |_| ControlFlow::Continue(()))?;
        self.conclude(outcome, streams)
    }

    fn attempt(
        &mut self,
        streams: &mut Streams<'_, '_>,
        memory: u64,
        observer: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> io::Result<Outcome> {
        let max_memory = replace(&mut self.options.max_memory, memory);
        streams.source.mark();
        let lifetime = Lifetime {
            tree: &self.tree,
            tape: &self.tape,
            source: &mut streams.source,
            options: &self.options,
        };
        let outcome = lifetime.observe(take(&mut self.spare), observer);
        self.options.max_memory = max_memory;
        outcome.inspect_err(|_| streams.source.rewind())
    }

    fn conclude(&mut self, outcome: Outcome, streams: &mut Streams<'_, '_>) -> io::Result<Verdict> {
        let lifetime = self.finished + 1;
        Ok(match outcome {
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
            Outcome::MemoryLimit(span) => Verdict::Ended(Ending::MemoryLimit { lifetime, span }),
            Outcome::Stopped => {
                streams.source.rewind();
                Verdict::Abandoned
            }
        })
    }
}
