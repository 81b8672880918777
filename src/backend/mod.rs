//! All that the FORMAT languages share: the optimiser, running, crash notes and stepping.

pub(crate) mod code;
pub(crate) mod codes;
pub(crate) mod compile;
pub(crate) mod costs;
pub(crate) mod ending;
pub(crate) mod optimizer;
mod session;
pub(crate) mod stepping;
pub(crate) mod syntax_error;
pub(crate) mod targets;

use std::io::{self, Read, Write};

use sixmat_runtime::syntax::{self, Sequence};
use sixmat_runtime::{Input, Program};

use crate::diagnostic::{Diagnostic, Label};
use crate::language::costs::Clock;
use crate::language::{Executable, Language, Outcome, Request, RunOptions, Session, Stepping};
use crate::source::{FileId, Span};
use compile::{Compiled, Style};
use costs::Accounts;
use optimizer::Level;
use session::FormatSession;
use stepping::FormatStepper;
use stepping::sites::Sites;
use targets::failures::FailureTable;

/// A language whose programs become one FORMAT string.
pub(crate) trait FormatLanguage: Language {
    /// Gives the text of a `.5mat` file. `None` means that an error was reported.
    fn compile(
        &self,
        request: Request<'_>,
        style: Style,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Compiled>;

    /// Gives the program as formatted 6MAT, in the published language alone. `None` means that an
    /// error was reported, or that the language does not pass through 6MAT.
    fn emit_6mat(
        &self,
        _request: Request<'_>,
        _diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        None
    }

    /// Readies a program to run, optimised up to `level`. `None` means that an error was reported.
    fn load_format<'a>(
        &self,
        request: Request<'a>,
        level: Level,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FormatProgram<'a>>;
}

/// Says where the pieces of a FORMAT tree were written.
pub(crate) trait Origins {
    /// The place in the user's program that `span` came from.
    fn place(&self, span: syntax::Span) -> Option<Span>;

    /// Points `diagnostic` at that place, with whatever expansions lie in between.
    fn blame(&self, diagnostic: Diagnostic, span: syntax::Span, message: &str) -> Diagnostic {
        match self.place(span) {
            Some(place) => diagnostic.at(place, message),
            None => diagnostic,
        }
    }

    /// The calls that led to `span`, outermost first. Each label's message is the call as text.
    fn chain(&self, span: syntax::Span) -> Vec<Label> {
        let message = String::new();
        Vec::from_iter(self.place(span).map(|span| Label { span, message }))
    }

    /// The places of those calls, which take far less work to find than their text.
    fn call_sites(&self, span: syntax::Span) -> Vec<Span> {
        Vec::from_iter(self.place(span))
    }

    /// The place that pays for `span`. Unlike [`Origins::place`], it may be in any file of the user's.
    fn payer(&self, span: syntax::Span) -> Option<Span> {
        self.place(span)
    }

    /// How many cells at the start of a tape say what its lifetime does, in a language of states.
    fn address_width(&self) -> Option<usize> {
        None
    }

    /// The statement that pays for a lifetime whose tape starts with `address`, or is empty. With
    /// none, the next lifetime that has one pays: a routine is paid for by the call that it returns to.
    fn state_place(&self, _address: &str) -> Option<Span> {
        None
    }

    /// The generated file that the program passed through on its way to FORMAT, if there is one.
    fn intermediate(&self) -> Option<FileId> {
        None
    }

    /// The places in `tree` at which to pause.
    fn sites(&self, tree: &Sequence) -> Sites;

    /// The failure that a program reports by crashing on `tape`, in a language that has failures.
    fn failure(&self, _tape: &str) -> Option<Diagnostic> {
        None
    }

    /// Adds to `stop`, which says that the tape grew too long, what the last whole `tape` shows.
    fn locate_growth(&self, stop: Diagnostic, _tape: &str) -> Diagnostic {
        stop
    }

    /// Every such failure, for a program that is to run without sixmat.
    fn failure_table(&self) -> Option<FailureTable> {
        None
    }

    /// Whether the directive at `span` exists to crash when the pointer is at the tape's start.
    fn guards_start_of_tape(&self, _span: syntax::Span) -> bool {
        false
    }

    /// What a crash at `span` means, if the directive there exists to crash.
    fn cause(&self, _span: syntax::Span) -> Option<&'static str> {
        None
    }
}

/// A tree that was parsed from this file.
impl Origins for FileId {
    fn sites(&self, tree: &Sequence) -> Sites {
        Sites::of_directives(*self, tree)
    }

    fn place(&self, span: syntax::Span) -> Option<Span> {
        Some(Span {
            file: *self,
            start: span.start,
            end: span.end,
        })
    }
}

/// A FORMAT program, from any of the languages that become one.
pub(crate) struct FormatProgram<'a> {
    pub(crate) program: Program,
    pub(crate) origins: Box<dyn Origins + 'a>,
    /// Whether even the reader that never waits is made to wait for a terminal.
    pub(crate) waits_for_terminal: bool,
}

/// An input that is waited for as a pipe is, even if it is a terminal.
struct Awaited<'a>(&'a mut dyn Input);

impl Read for Awaited<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Input for Awaited<'_> {}

impl Executable for FormatProgram<'_> {
    fn dump_ir(&self, options: &RunOptions) -> Option<String> {
        Some(self.program.dump_ir(&options.runtime))
    }

    fn start<'a>(&'a self, options: &'a RunOptions) -> Box<dyn Session + 'a> {
        Box::new(FormatSession::new(self, &options.runtime, None))
    }

    fn start_profiled<'a>(
        &'a self,
        options: &'a RunOptions,
        language: &'a dyn Language,
        request: Request<'a>,
        clock: Clock,
    ) -> Option<Box<dyn Session + 'a>> {
        let accounts = Accounts::new(language, request);
        let profiler = costs::profiler(self, &options.runtime, accounts, clock);
        Some(Box::new(FormatSession::new(
            self,
            &options.runtime,
            Some(profiler),
        )))
    }

    fn stepper<'a>(&'a self, options: &'a RunOptions, input: &'a [u8]) -> Stepping<'a> {
        Ok(Box::new(FormatStepper::new(self, &options.runtime, input)))
    }

    fn run(
        &self,
        options: &RunOptions,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<Outcome> {
        let input = match self.waits_for_terminal {
            true => &mut Awaited(input),
            false => input,
        };
        let (program, runtime) = (&self.program, &options.runtime);
        let (ending, tape) = match &options.log {
            Some(log) => (
                program.run_with_log(runtime, input, output, &mut *log.borrow_mut())?,
                None,
            ),
            None => program.run_keeping_tape(runtime, input, output)?,
        };
        Ok(ending::outcome(
            &ending,
            || tape.unwrap_or_default(),
            &*self.origins,
            options.runtime.max_memory,
        ))
    }
}
