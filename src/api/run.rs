//! A run that its caller drives.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use self_cell::self_cell;

use super::costs::Unit;
use super::files::Files;
use super::{Costs, Diagnostic, Program, Report, Span};
use crate::language::costs::Clock;
use crate::language::{Executable, Outcome, Pause, RunOptions, Session, Viewport};
use crate::source::Sources;

/// How many lines of 64 characters [`Run::state`] gives to each piece of data.
const STATE_LINES: usize = 8;

/// Steps are taken in batches that output about this many bytes, so that a long call hoards none.
const BATCH_BYTES: usize = 1 << 18;
const LARGEST_BATCH: u64 = 1 << 14;

type AnyExecutable<'a> = Box<dyn Executable + 'a>;
type AnySession<'a> = Box<dyn Session + 'a>;

self_cell!(
    /// A loaded program, with the files that it borrows.
    struct Loaded {
        owner: Files,
        #[covariant]
        dependent: AnyExecutable,
    }
);

self_cell!(
    /// A session, with the program and the options that it borrows.
    struct Started {
        owner: (Loaded, RunOptions),
        #[not_covariant]
        dependent: AnySession,
    }
);

/// A program that is running, and paused between two steps. It never waits for input, and uses no
/// thread or clock.
///
/// In 5MAT, 6MAT and 7MAT a step is a lifetime. In Matag and MCL it is a command, and in Matrexp
/// the evaluation of a matrix. A 4MAT program is one step.
///
/// ```
/// use sixmat::{Ending, Program, Status};
///
/// let mut run = Program::new("double.mcl", "i2*o")?.start().into_result()?;
/// let mut output = Vec::new();
/// assert!(matches!(run.advance(100, &mut output)?, Status::NeedsInput));
///
/// run.give_input(b"21\n");
/// assert!(matches!(run.advance(1, &mut output)?, Status::Paused));
/// assert_eq!((run.state()[0].name.as_str(), run.state()[0].text.as_str()), ("stack", "21"));
///
/// assert!(matches!(run.advance(100, &mut output)?, Status::Ended(Ending::Finished(0))));
/// assert_eq!(output, b"42");
/// # Ok::<(), sixmat::Error>(())
/// ```
pub struct Run {
    started: Started,
    sources: Arc<Sources>,
    has_input_ended: bool,
    ending: Option<Ending>,
    /// The most steps of the next batch. It outlasts a call, so that short calls need only one.
    batch: u64,
}

/// Why [`Run::advance`] returned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Status {
    /// Every step that was asked for has been taken.
    Paused,
    /// The next step reads more than has been given. Call [`Run::give_input`] or [`Run::end_input`].
    NeedsInput,
    /// The run is over.
    Ended(Ending),
}

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ending {
    /// The program ended as it meant to, or ran its [most lifetimes](Program::max_lifetimes). It
    /// asks for this exit status.
    Finished(u8),
    /// A lifetime crashed in a way that is legal, but probably not meant.
    Crashed(Box<Diagnostic>),
    /// The program failed.
    Failed(Box<Diagnostic>),
    /// The run reached its limit on steps or memory.
    LimitReached(Box<Diagnostic>),
}

/// The start of the tape that the next lifetime will read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tape {
    /// As many of its characters as were asked for.
    pub text: String,
    /// How many characters it has in all.
    pub length: usize,
}

/// One piece of a program's data, as the debugger shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// What it is, such as `stack`.
    pub name: String,
    /// A few lines for people, with control characters as pictures. Their layout may change.
    pub text: String,
}

impl Program {
    /// Starts a run, paused before its first step. The run does not borrow the program.
    pub fn start(&self) -> Report<Run> {
        self.start_with(None)
    }

    /// Starts a run of 5MAT, 6MAT or 7MAT that keeps a [profile](Run::profile), as `run --profile`
    /// does. `clock` gives the time since any fixed moment. It is read once for each lifetime of 7MAT,
    /// and may be coarse.
    ///
    /// ```
    /// let source = "func main() {\n  for (Int n = 0; n < 1000; n += 1) { print n; }\n}";
    /// let start = std::time::Instant::now();
    /// let program = sixmat::Program::new("count.7mat", source)?;
    /// let mut run = program.start_profiled(move || start.elapsed()).into_result()?;
    /// run.advance(u64::MAX, &mut std::io::sink())?;
    /// let profile = run.profile().unwrap();
    /// assert_eq!((profile.total, profile.functions[0].name.as_str()), (run.steps(), "main"));
    /// assert_eq!(profile.lines[0].span.as_ref().unwrap().line, 2);
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn start_profiled(&self, clock: impl FnMut() -> Duration + 'static) -> Report<Run> {
        self.start_with(Some(Box::new(clock)))
    }

    fn start_with(&self, clock: Option<Clock>) -> Report<Run> {
        self.report(|_, diagnostics| {
            let loaded = Loaded::try_new(self.files.clone(), |files| {
                let request = files.request().ok_or(())?;
                self.language.0.load(request, diagnostics).ok_or(())
            });
            let owner = (loaded.ok()?, self.run_options());
            let started = Started::try_new(owner, |(loaded, options)| {
                let executable = loaded.borrow_dependent();
                let Some(clock) = clock else {
                    return Ok(executable.start(options));
                };
                let request = loaded.borrow_owner().request().ok_or(())?;
                executable
                    .start_profiled(options, self.language.0, request, clock)
                    .ok_or(())
            });
            Some(Run {
                started: started.ok()?,
                sources: Arc::clone(&self.files.sources),
                has_input_ended: false,
                ending: None,
                batch: 1,
            })
        })
    }
}

impl Run {
    /// Takes up to `steps` steps, and writes what they output. Once the run has ended, this only
    /// says so again.
    ///
    /// # Errors
    ///
    /// If `output` fails. What was being written is lost.
    pub fn advance(&mut self, mut steps: u64, output: &mut impl Write) -> io::Result<Status> {
        while self.ending.is_none() && steps > 0 {
            let batch = self.batch.min(steps);
            steps -= batch;
            let (pause, printed) = self
                .started
                .with_dependent_mut(|_, session| session.advance(batch));
            let needs_input = matches!(pause, Pause::NeedsInput);
            if let Pause::Ended(outcome) = pause {
                self.ending = Some(Ending::new(&self.sources, outcome));
            }
            output.write_all(&printed)?;
            if needs_input {
                return Ok(Status::NeedsInput);
            }
            self.batch = if printed.len() < BATCH_BYTES {
                (batch * 2).min(LARGEST_BATCH)
            } else {
                batch.div_ceil(2)
            };
        }
        Ok(self.ending.clone().map_or(Status::Paused, Status::Ended))
    }

    /// Adds to what the program can read, unless the input has ended.
    pub fn give_input(&mut self, bytes: &[u8]) {
        if !self.has_input_ended {
            self.started
                .with_dependent_mut(|_, session| session.give_input(bytes));
        }
    }

    /// Says that no more input will come. What has been given can still be read.
    pub fn end_input(&mut self) {
        self.has_input_ended = true;
        self.started
            .with_dependent_mut(|_, session| session.end_input());
    }

    /// How many steps have finished.
    pub fn steps(&self) -> u64 {
        self.started.with_dependent(|_, session| session.steps())
    }

    /// Up to `limit` characters of the tape, in a language that has lifetimes.
    ///
    /// ```
    /// let mut run = sixmat::Program::new("grow.5mat", "~{~a~}*")?.start().into_result()?;
    /// run.advance(5, &mut std::io::sink())?;
    /// let tape = run.tape(3).unwrap();
    /// assert_eq!((tape.text.as_str(), tape.length), ("***", 5));
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn tape(&self, limit: usize) -> Option<Tape> {
        let (text, length) = self
            .started
            .with_dependent(|_, session| session.tape(limit))?;
        Some(Tape { text, length })
    }

    /// The source of the next step, in a language that has no lifetimes.
    pub fn place(&self) -> Option<Span> {
        let place = self.started.with_dependent(|_, session| session.place())?;
        Some(Span::new(&self.sources, place))
    }

    /// What the lifetimes so far have cost, if the run was [started with a profile](Program::start_profiled).
    pub fn profile(&self) -> Option<Costs> {
        let costs = self
            .started
            .with_dependent(|_, session| session.profile())?;
        Some(Costs::new(&self.sources, costs, Unit::Lifetimes))
    }

    /// The program's data.
    pub fn state(&self) -> Vec<Value> {
        let viewport = Viewport {
            sources: &self.sources,
            lines: STATE_LINES,
        };
        let rows = self
            .started
            .with_dependent(|_, session| session.state(viewport));
        let values = rows.into_iter().map(|row| Value {
            name: row.label,
            text: row.text,
        });
        values.collect()
    }
}

impl Ending {
    fn new(sources: &Arc<Sources>, outcome: Outcome) -> Ending {
        let convert = |found: Box<_>| Box::new(Diagnostic::new(sources, *found));
        match outcome {
            Outcome::Finished(status) => Ending::Finished(status),
            Outcome::Noted(note) => Ending::Crashed(convert(note)),
            Outcome::Failed(failure) => Ending::Failed(convert(failure)),
            Outcome::LimitReached(limit) => Ending::LimitReached(convert(limit)),
        }
    }

    /// What the command would say about this ending, if anything.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Ending::Finished(_) => None,
            Ending::Crashed(found) | Ending::Failed(found) | Ending::LimitReached(found) => {
                Some(found)
            }
        }
    }
}
