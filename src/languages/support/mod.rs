//! What Matag, Matrexp and MCL have in common: a console, a memory budget, integers of any size,
//! and the loop that drives a [`Machine`].

pub(crate) mod codes;
mod console;
mod integer;
mod long_operation;
mod memory;
mod messages;
pub(crate) mod session;
pub(crate) mod stepping;
#[cfg(test)]
pub(crate) mod testing;

use std::io::{self, Read, Write};

use crate::diagnostic::Diagnostic;
use crate::language::{Budget, Outcome, RunOptions};
use crate::size::ByteSize;
use crate::source::Span;
use console::Console;
pub(crate) use integer::{Integer, Operator};
pub(crate) use memory::{Charge, Memory};
pub(crate) use messages::{MOST_ERRORS, counted, unexpected};

/// How much a program computes before its output is flushed, in steps or in bytes worked on.
/// Either takes milliseconds.
const FLUSH_INTERVAL: usize = 1 << 18;

/// A running program, which can pause between any two steps.
pub(crate) trait Machine {
    /// Takes `steps` steps, or fewer if the program ends. A program whose last step is taken has
    /// finished. After the end, or any error but one that [needs input](Stop::needs_input), the
    /// machine must not be advanced again. Sets [`Host::steps_left`] if any steps are left.
    fn advance(&mut self, steps: u64, host: &mut Host<'_>) -> Result<Progress, Stop>;

    /// The source of the next step or, after an error, of the step that failed.
    fn span(&self) -> Span;

    /// Writes any output that was held back, however the run ended.
    fn close(&mut self, _host: &mut Host<'_>) -> io::Result<()> {
        Ok(())
    }
}

/// Where [`Machine::advance`] left a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Paused,
    /// The program ended, and asks for this exit status.
    Finished(u8),
}

/// Why a program cannot go on.
#[derive(Debug)]
pub(crate) enum Stop {
    Io(io::Error),
    OutOfMemory,
    Failed(Box<Diagnostic>),
    /// The debugger's [`Budget`] ran out in the middle of a step.
    Abandoned,
}

impl Stop {
    /// Whether a read found that no more input has been given yet.
    pub(crate) fn needs_input(&self) -> bool {
        matches!(self, Stop::Io(error) if error.kind() == io::ErrorKind::WouldBlock)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Io(error)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Stop {
        Stop::Failed(Box::new(diagnostic))
    }
}

/// The world outside a [`Machine`].
pub(crate) struct Host<'io> {
    pub(crate) console: Console<'io>,
    pub(crate) memory: Memory,
    /// The bytes worked on since [`Host::will_work`] last flushed.
    work: usize,
    /// Present while the debugger is moving forwards.
    budget: Option<Budget>,
    /// How many of its steps [`Machine::advance`] did not finish.
    pub(crate) steps_left: u64,
}

impl<'io> Host<'io> {
    pub(crate) fn new(
        input: impl Read + 'io,
        output: impl Write + 'io,
        max_memory: u64,
    ) -> Host<'io> {
        Host {
            console: Console::new(input, output),
            memory: Memory::new(max_memory),
            work: 0,
            budget: None,
            steps_left: 0,
        }
    }

    /// Announces work on `bytes` bytes. One step on a huge number or matrix can take minutes, and
    /// earlier output must not wait for it.
    #[inline]
    pub(crate) fn will_work(&mut self, bytes: usize) -> io::Result<()> {
        self.work = self.work.saturating_add(bytes);
        if self.work < FLUSH_INTERVAL {
            return Ok(());
        }
        self.work = 0;
        self.console.flush()
    }

    /// Announces work that needs `bytes` bytes while it lasts, and refuses it if they are not free.
    #[inline]
    pub(crate) fn will_use(&mut self, bytes: usize) -> Result<(), Stop> {
        self.memory.check(bytes)?;
        Ok(self.will_work(bytes)?)
    }
}

/// Runs the machine that `start` builds, to its end or to a limit.
pub(crate) fn run<M: Machine>(
    options: &RunOptions,
    input: &mut dyn Read,
    output: &mut dyn Write,
    start: impl FnOnce(&mut Host<'_>) -> Result<M, Stop>,
) -> io::Result<Outcome> {
    let mut host = Host::new(input, output, options.runtime.max_memory);
    let mut machine = match start(&mut host) {
        Ok(machine) => machine,
        Err(stop) => return stopped(stop, None, options),
    };
    let outcome = drive(&mut machine, &mut host, options.max_steps)
        .or_else(|stop| stopped(stop, Some(machine.span()), options));
    let flushed = machine.close(&mut host).and_then(|()| host.console.flush());
    outcome.and_then(|outcome| flushed.map(|()| outcome))
}

fn drive(
    machine: &mut impl Machine,
    host: &mut Host<'_>,
    max_steps: Option<u64>,
) -> Result<Outcome, Stop> {
    let limit = max_steps.unwrap_or(u64::MAX);
    let mut remaining = limit;
    loop {
        let steps = remaining.min(FLUSH_INTERVAL as u64);
        if let Progress::Finished(status) = machine.advance(steps, host)? {
            return Ok(Outcome::Finished(status));
        }
        remaining -= steps;
        if remaining == 0 {
            return Ok(step_limit(limit, machine.span()));
        }
        host.console.flush()?;
    }
}

fn step_limit(limit: u64, next: Span) -> Outcome {
    let title = format!(
        "the program did not end within {}",
        counted(limit, "step", "steps")
    );
    let diagnostic = Diagnostic::new(codes::STEP_LIMIT, title)
        .at(next, "stopped before this")
        .hint("if the program is not stuck in a loop, raise `--max-steps`");
    Outcome::LimitReached(Box::new(diagnostic))
}

fn stopped(stop: Stop, span: Option<Span>, options: &RunOptions) -> io::Result<Outcome> {
    match stop {
        Stop::Io(error) => Err(error),
        Stop::Abandoned => Err(io::ErrorKind::Interrupted.into()),
        Stop::Failed(diagnostic) => Ok(Outcome::Failed(diagnostic)),
        Stop::OutOfMemory => {
            let mut diagnostic = out_of_memory(options);
            if let Some(span) = span {
                diagnostic = diagnostic.at(span, "this needs more memory than is left");
            }
            Ok(Outcome::LimitReached(Box::new(diagnostic)))
        }
    }
}

fn out_of_memory(options: &RunOptions) -> Diagnostic {
    let limit = ByteSize(options.runtime.max_memory);
    Diagnostic::new(codes::MEMORY_LIMIT, "the program reached its memory limit")
        .note(format!("its data may take {limit}"))
        .hint("if the program is meant to need more, raise `--max-memory`")
}
