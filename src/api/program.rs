//! The library's public face.

use std::io::{self, Write};

use crate::backend::compile::Style;
use crate::diagnostic::{Diagnostic, terminal};
use crate::language::{Language, Outcome, Request, RunOptions};
use crate::languages;
use crate::source::{FileId, Sources};

/// A program in any of the five languages, with the limits for running it.
///
/// ```
/// let mut output = Vec::new();
/// sixmat::Program::new("shout.5mat", "~:@(hi~)")?.max_lifetimes(3).run(b"", &mut output)?;
/// assert_eq!(output, b"HIHIHI");
/// # Ok::<(), sixmat::Error>(())
/// ```
pub struct Program {
    language: &'static dyn Language,
    sources: Sources,
    file: FileId,
    macro_files: Vec<FileId>,
    options: RunOptions,
}

/// Why a [`Program`] was refused or stopped. A text is the report that the command would print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file name's extension names no language that can do what was asked.
    #[error("`{0}` does not have the extension of a suitable language")]
    Language(String),
    /// The program has errors.
    #[error("{0}")]
    Refused(String),
    /// A Matag, Matrexp or MCL program failed while running.
    #[error("{0}")]
    Failed(String),
    /// The run reached its limit on steps or memory.
    #[error("{0}")]
    LimitReached(String),
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Program {
    /// Takes a program's text. The extension of `file_name` picks the language; no file is read.
    ///
    /// # Errors
    ///
    /// If the extension is unknown, or `source` is past the size limit.
    pub fn new(file_name: &str, source: &str) -> Result<Program, Error> {
        let language = languages::for_file(file_name.as_ref())
            .ok_or_else(|| Error::Language(file_name.to_owned()))?;
        let mut sources = Sources::default();
        let file = add_source(&mut sources, file_name, source)?;
        Ok(Program {
            language,
            sources,
            file,
            macro_files: Vec::new(),
            options: RunOptions::default(),
        })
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
    pub fn macros(mut self, file_name: &str, rules: &str) -> Result<Program, Error> {
        self.macro_files
            .push(add_source(&mut self.sources, file_name, rules)?);
        Ok(self)
    }

    /// Ends a 5MAT or 6MAT run after this many lifetimes.
    #[must_use]
    pub fn max_lifetimes(mut self, lifetimes: u64) -> Program {
        self.options.runtime.max_lifetimes = Some(lifetimes);
        self
    }

    /// Stops a Matag, Matrexp or MCL run after this many steps.
    #[must_use]
    pub fn max_steps(mut self, steps: u64) -> Program {
        self.options.max_steps = Some(steps);
        self
    }

    /// Stops a run before its data outgrows this many bytes. The default is 2 GiB.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Program {
        self.options.runtime.max_memory = bytes;
        self
    }

    /// Compiles 6MAT, or optimises 5MAT, to the text of a `.5mat` file.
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
        let unsuitable = || Error::Language(self.sources.file(self.file).name.clone());
        let compiler = languages::as_format(self.language).ok_or_else(unsuitable)?;
        self.checked(|request, diagnostics| {
            compiler.compile(request, Style::default(), diagnostics)
        })
        .map(|compiled| compiled.text)
    }

    /// Runs the program to its end. A 5MAT or 6MAT crash is a normal end.
    ///
    /// # Errors
    ///
    /// If the program is refused, fails or reaches a limit, or if `output` fails.
    pub fn run(&self, mut input: &[u8], output: &mut (impl Write + Send)) -> Result<(), Error> {
        let executable =
            self.checked(|request, diagnostics| self.language.load(request, diagnostics))?;
        match executable.run(&self.options, &mut input, output)? {
            Outcome::Finished(_) | Outcome::Noted(_) => Ok(()),
            Outcome::Failed(failure) => Err(Error::Failed(report(&self.sources, &[*failure]))),
            Outcome::LimitReached(limit) => {
                Err(Error::LimitReached(report(&self.sources, &[*limit])))
            }
        }
    }

    fn checked<'a, T>(
        &'a self,
        work: impl FnOnce(Request<'a>, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Error> {
        let mut diagnostics = Vec::new();
        let request = Request {
            sources: &self.sources,
            file: self.file,
            macro_files: &self.macro_files,
        };
        work(request, &mut diagnostics)
            .ok_or_else(|| Error::Refused(report(&self.sources, &diagnostics)))
    }
}

fn add_source(sources: &mut Sources, name: &str, text: &str) -> Result<FileId, Error> {
    let mut diagnostics = Vec::new();
    sources
        .load(name, text.into(), &mut diagnostics)
        .ok_or_else(|| Error::Refused(report(sources, &diagnostics)))
}

fn report(sources: &Sources, diagnostics: &[Diagnostic]) -> String {
    diagnostics
        .iter()
        .map(|diagnostic| terminal::to_string(sources, diagnostic))
        .collect()
}
