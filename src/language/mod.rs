//! What the driver asks of a language.

mod budget;
pub(crate) mod clip;
pub(crate) mod costs;
pub(crate) mod editor;
mod output;
mod session;
mod stepping;
pub(crate) mod vocabulary;

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::Arc;

use sixmat_runtime::Input;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span};
pub(crate) use budget::Budget;
pub(crate) use output::OutputTail;
pub(crate) use session::{Pause, Session};
pub(crate) use stepping::{Caller, ExecutionPoint, Row, Stepper, StopCondition, Target, Viewport};

/// A program's files.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) sources: &'a Sources,
    pub(crate) file: FileId,
    /// Instruction files, in the order given. Only 6MAT uses them.
    pub(crate) macro_files: &'a [FileId],
}

impl<'a> Request<'a> {
    pub(crate) fn text(&self) -> &'a str {
        self.sources.text(self.file)
    }
}

/// One language.
pub(crate) trait Language: Sync {
    /// Its name as people write it. In lower case, this is also its file extension.
    fn name(&self) -> &'static str;

    /// The codes of the diagnostics that it gives.
    fn codes(&self) -> &'static [&'static Code];

    /// Its commands, if they are few and fixed.
    fn words(&self) -> &'static [vocabulary::Word] {
        &[]
    }

    /// Readies a program to run. `None` means that an error was reported.
    fn load<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>>;

    /// Like [`Language::load`], but optimises nothing away, so that every line can be stopped at.
    fn load_as_written<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        self.load(request, diagnostics)
    }

    /// Reports everything that is wrong or suspect, and runs nothing.
    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        self.load(request, diagnostics);
    }

    /// Runs each test that the program's own file holds. `None` means that an error was reported.
    fn test(
        &self,
        request: Request<'_>,
        _options: &RunOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<TestResult>> {
        self.load(request, diagnostics).map(|_| Vec::new())
    }

    /// Lays a program out in the standard way. Doing so again changes nothing.
    fn format(&self, _request: Request<'_>, _diagnostics: &mut Vec<Diagnostic>) -> Formatted {
        Formatted::NoFormatter
    }

    /// What an editor can know about a program, which may have errors.
    fn analyze<'a>(&self, _request: Request<'a>) -> Box<dyn editor::Analysis + 'a> {
        Box::new(editor::NoAnalysis)
    }
}

/// How one test went.
pub(crate) struct TestResult {
    pub(crate) name: String,
    /// Where the name is written.
    pub(crate) span: Span,
    pub(crate) output: String,
    pub(crate) failure: Option<Diagnostic>,
}

/// What [`Language::format`] gives.
pub(crate) enum Formatted {
    /// The whole program, with LF line endings.
    Text(String),
    /// An error was reported.
    Refused,
    NoFormatter,
}

/// A program that is ready to run.
pub(crate) trait Executable {
    /// Runs the program, doing its own buffering. Fails only if `input` or `output` does.
    fn run(
        &self,
        options: &RunOptions,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<Outcome>;

    /// Pauses the program before its first step, for a caller that gives it input as it goes.
    fn start<'a>(&'a self, options: &'a RunOptions) -> Box<dyn Session + 'a>;

    /// Like [`Executable::start`], and keeps a [profile](Session::profile), if the program has
    /// lifetimes. It was loaded by `language`, from `request`.
    fn start_profiled<'a>(
        &'a self,
        _options: &'a RunOptions,
        _language: &'a dyn Language,
        _request: Request<'a>,
        _clock: costs::Clock,
    ) -> Option<Box<dyn Session + 'a>> {
        None
    }

    /// Pauses the program before its first step, for the debugger.
    fn stepper<'a>(&'a self, options: &'a RunOptions, input: &'a [u8]) -> Stepping<'a>;

    /// The code that the native engine would run, if it runs this language.
    fn dump_ir(&self, _options: &RunOptions) -> Option<String> {
        None
    }
}

/// A paused program, or the limit that kept it from starting.
pub(crate) type Stepping<'a> = Result<Box<dyn Stepper + 'a>, Box<Diagnostic>>;

/// How to run a program. Each language reads the options that apply to it.
#[derive(Default)]
pub(crate) struct RunOptions {
    /// The options of the FORMAT languages. Their `max_memory` applies to every language.
    pub(crate) runtime: sixmat_runtime::Options,
    /// 4MAT: what the control string is applied to.
    pub(crate) arguments: Arc<[sixmat_format::Value<'static>]>,
    /// A limit on commands or matrix evaluations.
    pub(crate) max_steps: Option<u64>,
    /// Matrexp: print the result.
    pub(crate) print_result: bool,
    /// Matrexp: exit with the result.
    pub(crate) exit_with_result: bool,
    /// FORMAT languages: where `~!` writes. Without it, that directive crashes.
    pub(crate) log: Option<RefCell<Box<dyn Write>>>,
}

/// How a run ended.
#[derive(Debug)]
pub(crate) enum Outcome {
    /// The program ended, and asks for this exit status.
    Finished(u8),
    /// The program ended in a way that is legal but probably not meant.
    Noted(Box<Diagnostic>),
    /// The program failed.
    Failed(Box<Diagnostic>),
    /// The program reached a limit on steps or memory.
    LimitReached(Box<Diagnostic>),
}
