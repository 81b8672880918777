//! Runs one lifetime after another.

use std::cell::RefCell;
use std::io::{self, Write};
use std::mem::{replace, take};
use std::ops::ControlFlow;

use crate::ending::{Crash, Ending};
use crate::engine::reference::{Lifetime, Outcome, Step};
use crate::io::{Input, Sink, Source, with_sink};
use crate::options::Options;
use crate::syntax::Sequence;

/// A run between two lifetimes, where either engine can take it up.
pub(crate) struct Run<'a, 'output> {
    pub tree: &'a Sequence,
    pub options: &'a Options,
    pub source: &'a RefCell<Source<'a>>,
    pub sink: &'a Sink<'output>,
    pub tape: Vec<char>,
    /// Memory for the next tape.
    pub spare: Vec<char>,
    /// How many lifetimes have finished.
    pub finished: u64,
}

/// What came of a lifetime.
pub(crate) enum Turnout {
    Finished,
    /// The observer stopped it. Only the input has moved on.
    Abandoned,
    Ended(Ending),
}

/// Sets up a run, for `engine` to carry out.
pub(crate) fn run(
    tree: &Sequence,
    options: &Options,
    input: &mut dyn Input,
    output: &mut (dyn Write + Send),
    engine: impl FnOnce(&mut Run<'_, '_>) -> io::Result<Ending>,
) -> io::Result<Ending> {
    with_sink(output, |sink| {
        let source = &RefCell::new(Source::flushing(input, sink));
        let tape = options.first_tape.chars().collect();
        engine(&mut Run {
            tree,
            options,
            source,
            sink,
            tape,
            spare: Vec::new(),
            finished: 0,
        })
    })
}

impl Run<'_, '_> {
    pub fn lifetimes_left(&self) -> u64 {
        self.options.max_lifetimes.unwrap_or(u64::MAX) - self.finished
    }

    /// Runs to the end on the reference engine.
    pub fn interpret_all(&mut self) -> io::Result<Ending> {
        loop {
            if let Turnout::Ended(ending) = self.interpret()? {
                return Ok(ending);
            }
        }
    }

    /// Runs a lifetime on the reference engine.
    pub fn interpret(&mut self) -> io::Result<Turnout> {
        self.observe(self.options, |_| ControlFlow::Continue(()))
    }

    /// Runs a lifetime on the reference engine under `options`, unless `observer` stops it.
    pub fn observe(
        &mut self,
        options: &Options,
        observer: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> io::Result<Turnout> {
        if self.lifetimes_left() == 0 {
            return Ok(Turnout::Ended(Ending::LifetimeLimit));
        }
        let lifetime = Lifetime {
            tree: self.tree,
            tape: &self.tape,
            source: &mut self.source.borrow_mut(),
            options,
        };
        let outcome = lifetime.observe(take(&mut self.spare), observer)?;
        let lifetime = self.finished + 1;
        Ok(match outcome {
            Outcome::Finished(next) => {
                self.spare = replace(&mut self.tape, next);
                self.finished = lifetime;
                self.sink.write_tape(&self.tape, self.options.whole_tape)?;
                Turnout::Finished
            }
            Outcome::Crashed {
                cause,
                span,
                pointer,
            } => {
                let tape = self.tape.iter().collect();
                Turnout::Ended(Ending::Crashed(Crash {
                    cause,
                    span,
                    lifetime,
                    tape,
                    pointer,
                }))
            }
            Outcome::MemoryLimit(span) => Turnout::Ended(Ending::MemoryLimit { lifetime, span }),
            Outcome::Stopped => Turnout::Abandoned,
        })
    }
}
