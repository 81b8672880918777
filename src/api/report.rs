//! What a piece of work gives: a value, diagnostics, or both.

use std::io;

use super::Diagnostic;

/// The result of some work on a program, with everything that was found on the way.
///
/// ```
/// let report = sixmat::Program::new("idle.6mat", "DEFINE spare! { COPY } INIT { PRINC 'a' }")?.start();
/// assert_eq!(report.diagnostics[0].severity, sixmat::Severity::Warning);
/// assert!(report.into_result().is_ok());
/// # Ok::<(), sixmat::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub struct Report<T> {
    /// `None` if errors prevented the work, or if the language cannot do it.
    pub value: Option<T>,
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// For the error that says that the language is unsuitable.
    pub(super) file_name: String,
}

impl<T> Report<T> {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The value, without the warnings.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the program has errors, and [`Error::Language`] if its language cannot
    /// do the work.
    pub fn into_result(self) -> Result<T, Error> {
        if self.has_errors() {
            let rendered = self.diagnostics.iter().map(Diagnostic::to_string);
            return Err(Error::Refused(rendered.collect()));
        }
        self.value.ok_or(Error::Language(self.file_name))
    }
}

/// Why a [`Program`](super::Program) was refused or stopped.
/// A text is the report that the command would print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file name's extension names no language that can do what was asked.
    #[error("`{0}` does not have the extension of a suitable language")]
    Language(String),
    /// The program has errors.
    #[error("{0}")]
    Refused(String),
    /// A 4MAT, Matag, Matrexp or MCL program failed while running.
    #[error("{0}")]
    Failed(String),
    /// The run reached its limit on steps or memory.
    #[error("{0}")]
    LimitReached(String),
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}
