//! What sixmat says about a program, as plain data.

mod excerpt;
pub(crate) mod json;
pub(crate) mod suggestion;
pub(crate) mod terminal;

use crate::source::Span;

/// Once there are this many diagnostics, further warnings are dropped and the next error ends the
/// analysis, so that a huge and hopeless file takes bounded time and memory.
pub(crate) const MOST_DIAGNOSTICS: usize = 10_000;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

/// A kind of diagnostic. Its name never changes meaning, and `sixmat explain` describes it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Code {
    /// `E`, `W` or `N`, for the severity, and four digits.
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) explanation: &'static str,
}

/// Defines a constant for each `CONSTANT = "E0000", "summary", "explanation";`, and `ALL`.
macro_rules! codes {
    ($($constant:ident = $name:literal, $summary:literal, $explanation:literal;)*) => {
        $(pub(crate) const $constant: &$crate::diagnostic::Code =
            &$crate::diagnostic::Code { name: $name, summary: $summary, explanation: $explanation };)*

        pub(crate) const ALL: &[&$crate::diagnostic::Code] = &[$($constant),*];
    };
}
pub(crate) use codes;

/// A remark about a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) span: Span,
    pub(crate) message: String,
}

/// An edit that carries out a diagnostic's hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) span: Span,
    pub(crate) replacement: String,
}

/// An error, a warning, or a note on how a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) code: &'static Code,
    pub(crate) title: String,
    /// The place at fault, if there is one.
    pub(crate) primary: Option<Label>,
    /// Other places that bear on it.
    pub(crate) related: Vec<Label>,
    /// The expansions or calls that led to the fault, shown in this order.
    pub(crate) backtrace: Vec<Label>,
    pub(crate) notes: Vec<String>,
    /// What to do about it.
    pub(crate) hint: Option<String>,
    pub(crate) fix: Option<Fix>,
}

impl Diagnostic {
    pub(crate) fn new(code: &'static Code, title: impl Into<String>) -> Diagnostic {
        let severity = match code.name.as_bytes()[0] {
            b'W' => Severity::Warning,
            b'N' => Severity::Note,
            _ => Severity::Error,
        };
        Diagnostic {
            severity,
            code,
            title: title.into(),
            primary: None,
            related: Vec::new(),
            backtrace: Vec::new(),
            notes: Vec::new(),
            hint: None,
            fix: None,
        }
    }

    /// Sets the place at fault.
    pub(crate) fn at(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.primary = Some(Label {
            span,
            message: message.into(),
        });
        self
    }

    /// Points at another place that bears on the fault.
    pub(crate) fn related(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.related.push(Label {
            span,
            message: message.into(),
        });
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    /// Sets a hint that an editor can apply, by writing `replacement` over `span`.
    pub(crate) fn fix(
        mut self,
        hint: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Diagnostic {
        self.fix = Some(Fix {
            span,
            replacement: replacement.into(),
        });
        self.hint(hint)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Replaces control characters by their one-column pictures, so that text cannot drive a terminal.
pub(crate) fn visible(character: char) -> char {
    match character {
        '\x0C' => '↡',
        '\0'..='\x1F' => {
            char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\x7F' => '␡',
        // These reorder the text around them.
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// `text` with every control character made [`visible`], except for its newlines and tabs.
pub(crate) fn printable(text: &str) -> String {
    let show = |character| match character {
        '\n' | '\t' => character,
        _ => visible(character),
    };
    text.chars().map(show).collect()
}
