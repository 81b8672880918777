//! Diagnostics for malformed control strings.

use sixmat_runtime::syntax::{SyntaxError, SyntaxErrorKind};

use super::{Origins, codes};
use crate::diagnostic::Diagnostic;

/// Explains `error` at the place that `origins` gives for it.
pub(crate) fn describe(error: &SyntaxError, origins: &dyn Origins) -> Diagnostic {
    let code = match error.kind {
        SyntaxErrorKind::NestingTooDeep => codes::NESTING_TOO_DEEP,
        SyntaxErrorKind::UnclosedBracket { .. }
        | SyntaxErrorKind::MismatchedCloser { .. }
        | SyntaxErrorKind::StrayCloser { .. }
        | SyntaxErrorKind::StraySeparator { .. } => codes::UNBALANCED_BRACKETS,
        _ => codes::MALFORMED_DIRECTIVE,
    };
    let (label, hint) = advice(&error.kind);
    let diagnostic = origins.blame(
        Diagnostic::new(code, error.to_string()).hint(hint),
        error.span,
        label,
    );
    let opener = match error.kind {
        SyntaxErrorKind::MismatchedCloser { opener_span, .. } => Some(opener_span),
        SyntaxErrorKind::StraySeparator { opener_span } => opener_span,
        _ => None,
    };
    match opener.and_then(|span| origins.place(span)) {
        Some(place) => diagnostic.related(place, "the innermost open bracket"),
        None => diagnostic,
    }
}

/// A label and a hint.
fn advice(kind: &SyntaxErrorKind) -> (&'static str, String) {
    match kind {
        SyntaxErrorKind::CutOffDirective => (
            "unfinished",
            "finish the directive, or write `~~` to print a tilde".into(),
        ),
        SyntaxErrorKind::SignWithoutDigits(sign) => (
            "no digit follows",
            format!("write a number, or `'{sign}` for the character"),
        ),
        SyntaxErrorKind::UnclosedFunctionName => (
            "the name starts here",
            "end it with `/`, as in `~/read-line/`".into(),
        ),
        SyntaxErrorKind::NewlineWithBothModifiers => (
            "both modifiers",
            "keep `:` for the indentation, or `@` for the line break".into(),
        ),
        SyntaxErrorKind::UnclosedBracket { expected, .. } => (
            "opened here",
            format!("add `~{expected}` where it should end"),
        ),
        SyntaxErrorKind::MismatchedCloser { expected, .. } => {
            ("the wrong closer", format!("write `~{expected}` here"))
        }
        SyntaxErrorKind::StrayCloser { opener, .. } => (
            "nothing to close",
            format!("remove it, or add `~{opener}` before it"),
        ),
        SyntaxErrorKind::StraySeparator { .. } => (
            "no clause to end",
            "close the inner bracket first, or remove the `~;`".into(),
        ),
        SyntaxErrorKind::NestingTooDeep => (
            "one level too many",
            "put blocks one after another instead of inside each other".into(),
        ),
        SyntaxErrorKind::UnknownDirective(' ' | '\t') => (
            "not a directive",
            "a `~` that joins two lines can have no trailing spaces; `~~` prints a tilde".into(),
        ),
        _ => ("not a directive", "write `~~` to print a tilde".into()),
    }
}
