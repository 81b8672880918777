//! A program, with its settings.

use std::io::Write;
use std::sync::Arc;

use super::files::Files;
use super::{CompileOptions, Diagnostic, Error, Language, Report};
use crate::diagnostic::{self, terminal};
use crate::language::{Formatted, Outcome, Request, RunOptions};
use crate::languages::sixmat::{EMPTY_FOR_EVER, NEEDS_FIRST_TAPE};
use crate::source::{Loader, Sources, with_lf_endings};

/// A program in any language, with the settings for running it.
///
/// ```
/// let mut output = Vec::new();
/// sixmat::Program::new("shout.5mat", "~:@(hi~)")?.max_lifetimes(3).run(b"", &mut output)?;
/// assert_eq!(output, b"HIHIHI");
/// # Ok::<(), sixmat::Error>(())
/// ```
pub struct Program {
    pub(super) language: Language,
    pub(super) files: Files,
    runtime: sixmat_runtime::Options,
    arguments: Arc<[crate::format::Value<'static>]>,
    max_steps: Option<u64>,
    print_result: bool,
    exit_with_result: bool,
    denies_warnings: bool,
}

impl Program {
    /// Takes a program's text. The extension of `file_name` picks the language; no file is read.
    ///
    /// # Errors
    ///
    /// If the extension is unknown, or `source` is past the size limit.
    pub fn new(file_name: &str, source: &str) -> Result<Program, Error> {
        let language =
            Language::for_file(file_name).ok_or_else(|| Error::Language(file_name.to_owned()))?;
        Program::from_bytes(language, file_name, source.into()).decoded()
    }

    /// Takes a file as it was saved, in UTF-8 or UTF-16. If it cannot be decoded, every later
    /// [`Report`] says so.
    pub fn from_bytes(language: Language, file_name: &str, bytes: Vec<u8>) -> Program {
        let (files, runtime) = (
            Files::new(file_name, bytes),
            sixmat_runtime::Options::default(),
        );
        files.sources.set_memory_limit(runtime.max_memory);
        Program {
            language,
            files,
            runtime,
            arguments: Arc::default(),
            max_steps: None,
            print_result: false,
            exit_with_result: false,
            denies_warnings: false,
        }
    }

    /// The program's language.
    pub fn language(&self) -> Language {
        self.language
    }

    /// Adds an instruction file for a 6MAT program, as `--macros` does.
    ///
    /// ```
    /// let program = sixmat::Program::new("stars.6mat", "INIT { STARS! 3 } DO { CRASH }")?
    ///     .macros("stars.g", "STARS!  +N  ~+N,,,'*<~>")?;
    /// let mut output = Vec::new();
    /// program.run(b"", &mut output)?;
    /// assert_eq!(output, b"***");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `rules` is past the size limit.
    pub fn macros(self, file_name: &str, rules: &str) -> Result<Program, Error> {
        self.macros_from_bytes(file_name, rules.into()).decoded()
    }

    /// Like [`Program::macros`], for a file as it was saved.
    #[must_use]
    pub fn macros_from_bytes(mut self, file_name: &str, bytes: Vec<u8>) -> Program {
        self.files.add_macros(file_name, bytes);
        self
    }

    /// Says where included files come from. Without a loader, only `std/` is found.
    #[must_use]
    pub fn loader(mut self, loader: Arc<dyn Loader>) -> Program {
        self.files.set_loader(loader);
        self
    }

    /// Treats warnings as errors, as `--deny-warnings` does.
    #[must_use]
    pub fn deny_warnings(mut self, deny: bool) -> Program {
        self.denies_warnings = deny;
        self
    }

    /// Ends a run that has lifetimes after this many lifetimes.
    #[must_use]
    pub fn max_lifetimes(mut self, lifetimes: u64) -> Program {
        self.runtime.max_lifetimes = Some(lifetimes);
        self
    }

    /// Gives a 4MAT program its arguments.
    ///
    /// ```
    /// let arguments = sixmat::format::read::words("3 (a b)").unwrap();
    /// let mut output = Vec::new();
    /// sixmat::Program::new("count.4mat", "~r: ~{~a~}")?.arguments(arguments).run(b"", &mut output)?;
    /// assert_eq!(output, b"three: AB");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    #[must_use]
    pub fn arguments(
        mut self,
        values: impl IntoIterator<Item = crate::format::Value<'static>>,
    ) -> Program {
        self.arguments = values.into_iter().collect();
        self
    }

    /// Stops a Matag, Matrexp or MCL run after this many steps.
    #[must_use]
    pub fn max_steps(mut self, steps: u64) -> Program {
        self.max_steps = Some(steps);
        self
    }

    /// Stops a run before its data outgrows this many bytes, and refuses a program that would take
    /// more to check or compile. The default is 2 GiB. Compiling may always take 16 MiB.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Program {
        self.runtime.max_memory = bytes;
        self.files.sources.set_memory_limit(bytes);
        self
    }

    /// Gives the first lifetime a tape to read. No escapes are decoded.
    #[must_use]
    pub fn first_tape(mut self, tape: &str) -> Program {
        tape.clone_into(&mut self.runtime.first_tape);
        self
    }

    /// Outputs each whole tape, and not just what follows its last form feed.
    #[must_use]
    pub fn whole_tape(mut self, is_whole: bool) -> Program {
        self.runtime.whole_tape = is_whole;
        self
    }

    /// Makes `read-line` drop its line ending.
    #[must_use]
    pub fn strip_newline(mut self, strip: bool) -> Program {
        self.runtime.strip_newline = strip;
        self
    }

    /// Makes a Matrexp program print its result.
    #[must_use]
    pub fn print_result(mut self, print: bool) -> Program {
        self.print_result = print;
        self
    }

    /// Makes a Matrexp program give its result as the status of [`Ending::Finished`](super::Ending).
    #[must_use]
    pub fn exit_with_result(mut self, exit: bool) -> Program {
        self.exit_with_result = exit;
        self
    }

    /// Every error and warning. Nothing is run.
    pub fn check(&self) -> Vec<Diagnostic> {
        let report = self.report(|request, diagnostics| {
            self.language.0.check(request, diagnostics);
            Some(())
        });
        report.diagnostics
    }

    /// The program in the standard layout, with LF line endings. Not every language has one.
    ///
    /// ```
    /// let tidy = sixmat::Program::new("rough.6mat", "DO {\nCOPY\n}")?.format().into_result()?;
    /// assert_eq!(tidy, "DO {\n    COPY\n}\n");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn format(&self) -> Report<String> {
        let mut report = self.format_decoded();
        report.value = report.value.as_deref().map(with_lf_endings);
        report
    }

    /// What [`Program::text`] would be after formatting.
    pub(crate) fn format_decoded(&self) -> Report<String> {
        self.report(
            |request, diagnostics| match self.language.0.format(request, diagnostics) {
                Formatted::Text(text) => Some(text),
                Formatted::Refused | Formatted::NoFormatter => None,
            },
        )
    }

    /// Compiles 6MAT or 7MAT, or optimises 5MAT, to the text of a `.5mat` file.
    ///
    /// ```
    /// let program = sixmat::Program::new("wave.6mat", r#"INIT { PRINA "~hi" } DO { CRASH }"#)?;
    /// assert!(program.compile()?.contains("~~hi"));
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the program is refused, or is in another language.
    pub fn compile(&self) -> Result<String, Error> {
        let compilation = self.compile_with(CompileOptions::default());
        Ok(compilation.into_result()?.text)
    }

    /// Runs the program to its end. The crash of a lifetime is a normal end.
    ///
    /// # Errors
    ///
    /// If the program is refused, fails or reaches a limit, or if `output` fails.
    pub fn run(&self, mut input: &[u8], output: &mut (impl Write + Send)) -> Result<(), Error> {
        let report = self.report(|request, diagnostics| self.language.0.load(request, diagnostics));
        let executable = report.into_result()?;
        let render = |diagnostic: Box<_>| terminal::to_string(&self.files.sources, &diagnostic);
        match executable.run(&self.run_options(), &mut input, output)? {
            Outcome::Finished(_) | Outcome::Noted(_) => Ok(()),
            Outcome::Failed(failure) => Err(Error::Failed(render(failure))),
            Outcome::LimitReached(limit) => Err(Error::LimitReached(render(limit))),
        }
    }

    pub(crate) fn engine(mut self, engine: sixmat_runtime::Engine) -> Program {
        self.runtime.engine = engine;
        self
    }

    pub(crate) fn run_options(&self) -> RunOptions {
        RunOptions {
            runtime: self.runtime.clone(),
            arguments: Arc::clone(&self.arguments),
            max_steps: self.max_steps,
            print_result: self.print_result,
            exit_with_result: self.exit_with_result,
            ..RunOptions::default()
        }
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.files.sources
    }

    /// The decoded text, which is empty if a file could not be decoded.
    pub(crate) fn text(&self) -> &str {
        self.files.request().as_ref().map_or("", Request::text)
    }

    /// Does `work` on the program. There is no value if any diagnostic is an error.
    pub(crate) fn report<'a, T>(
        &'a self,
        work: impl FnOnce(Request<'a>, &mut Vec<diagnostic::Diagnostic>) -> Option<T>,
    ) -> Report<T> {
        let mut report = self.report_in_part(work);
        if report.has_errors() {
            report.value = None;
        }
        report
    }

    /// Like [`Program::report`], but keeps whatever `work` gives.
    pub(super) fn report_in_part<'a, T>(
        &'a self,
        work: impl FnOnce(Request<'a>, &mut Vec<diagnostic::Diagnostic>) -> Option<T>,
    ) -> Report<T> {
        let mut report = self.files.report(work);
        // A program that is given its first tape need not print one.
        if !self.runtime.first_tape.is_empty() {
            let diagnostics = &mut report.diagnostics;
            let about_tape = [EMPTY_FOR_EVER.name, NEEDS_FIRST_TAPE.name];
            diagnostics.retain(|found| !about_tape.contains(&found.code));
        }
        if self.denies_warnings {
            report.diagnostics.iter_mut().for_each(Diagnostic::deny);
        }
        report
    }

    /// The program, unless one of its files could not be decoded.
    fn decoded(self) -> Result<Program, Error> {
        self.files.report(|_, _| Some(())).into_result()?;
        Ok(self)
    }
}
