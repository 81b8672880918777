//! Diagnostics, with their places worked out.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{self, terminal};
use crate::source::{self, Sources};

/// An error, a warning, or a note on how a run ended. It displays as the command prints it.
///
/// ```
/// let diagnostics = sixmat::Program::new("typo.6mat", "DO { COPPY }")?.check();
/// let typo = &diagnostics[0];
/// let place = &typo.primary.as_ref().unwrap().span;
/// assert_eq!((typo.code, place.line, place.column), ("E0201", 1, 6));
/// assert_eq!(typo.fix.as_ref().unwrap().replacement, "COPY");
/// assert!(typo.to_string().contains("typo.6mat:1:6"));
/// # Ok::<(), sixmat::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// Its kind, such as `E0201`. A code never changes meaning.
    pub code: &'static str,
    /// What is wrong, on one line.
    pub message: String,
    /// The place at fault, if there is one.
    pub primary: Option<Label>,
    /// Other places that bear on it.
    pub related: Vec<Label>,
    /// The expansions or calls that led to the fault.
    pub backtrace: Vec<Label>,
    /// Further facts.
    pub notes: Vec<String>,
    /// What to do about it.
    pub hint: Option<String>,
    /// An edit that carries out the hint.
    pub fix: Option<Fix>,
    pub(crate) sources: Arc<Sources>,
    pub(crate) original: Box<diagnostic::Diagnostic>,
}

/// How much a [`Diagnostic`] matters. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program is refused, or has failed.
    Error,
    /// The program is legal, but probably not what was meant.
    Warning,
    /// How a run ended.
    Note,
}

/// A piece of a source file. It displays as `FILE:LINE:COLUMN`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The name that the file was given. The built-in rules are in `instructions.g`.
    pub file: String,
    /// Byte offsets into the decoded text, which has LF line endings and no byte-order mark.
    pub range: Range<usize>,
    /// The line on which it starts, counted from 1.
    pub line: usize,
    /// The column in which it starts, counted in characters from 1.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The column just past its end.
    pub end_column: usize,
}

/// A remark about a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The piece of source.
    pub span: Span,
    /// The remark, which may be empty.
    pub message: String,
}

/// Text to write over a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What to replace.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

impl Diagnostic {
    pub(super) fn new(sources: &Arc<Sources>, original: diagnostic::Diagnostic) -> Diagnostic {
        let label = |label| Label::new(sources, label);
        Diagnostic {
            severity: match original.severity {
                diagnostic::Severity::Error => Severity::Error,
                diagnostic::Severity::Warning => Severity::Warning,
                diagnostic::Severity::Note => Severity::Note,
            },
            code: original.code.name,
            message: original.title.clone(),
            primary: original.primary.as_ref().map(label),
            related: original.related.iter().map(label).collect(),
            backtrace: original.backtrace.iter().map(label).collect(),
            notes: original.notes.clone(),
            hint: original.hint.clone(),
            fix: original.fix.as_ref().map(|fix| Fix {
                span: Span::new(sources, fix.span),
                replacement: fix.replacement.clone(),
            }),
            sources: Arc::clone(sources),
            original: Box::new(original),
        }
    }

    /// Makes a warning an error.
    pub(super) fn deny(&mut self) {
        const NOTE: &str = "`--deny-warnings` makes this warning an error";
        if self.severity == Severity::Warning {
            self.severity = Severity::Error;
            self.original.severity = diagnostic::Severity::Error;
            self.notes.push(NOTE.to_owned());
            self.original.notes.push(NOTE.to_owned());
        }
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Span {
    pub(super) fn new(sources: &Sources, span: source::Span) -> Span {
        let (file, range) = (sources.file(span.file), span.range());
        let (start, end) = (file.position(range.start), file.position(range.end));
        Span {
            file: file.name.clone(),
            range,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

impl Label {
    pub(super) fn new(sources: &Sources, label: &diagnostic::Label) -> Label {
        Label {
            span: Span::new(sources, label.span),
            message: label.message.clone(),
        }
    }
}

/// The diagnostic as it was found: changing a field changes nothing here.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&terminal::to_string(&self.sources, &self.original))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Diagnostic")
            .field("code", &self.code)
            .field("message", &self.message)
            .field("primary", &self.primary)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        })
    }
}

impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}
