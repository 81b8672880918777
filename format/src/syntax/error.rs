//! Why a control string is refused.

use super::{MAX_NESTING, Span};

/// A fault that makes a control string malformed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct SyntaxError {
    /// What is wrong.
    pub kind: SyntaxErrorKind,
    /// Where it is wrong.
    pub span: Span,
}

/// The ways in which a control string can be malformed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// The text ends before a directive's symbol.
    #[error("the text ends in the middle of a directive")]
    CutOffDirective,
    /// FORMAT has no directive with this symbol.
    #[error("there is no directive `~{}`", .0.escape_debug())]
    UnknownDirective(char),
    /// A `+` or `-` in a parameter has no digit after it.
    #[error("`{0}` must be followed by a digit")]
    SignWithoutDigits(char),
    /// A `~/name` has no second `/`.
    #[error("this function name has no closing `/`")]
    UnclosedFunctionName,
    /// A `~`-newline has both modifiers.
    #[error("a `~` before a line break takes `:` or `@`, but not both")]
    NewlineWithBothModifiers,
    /// A bracket is never closed. The error's span is the opener.
    #[error("this `~{opener}` is never closed by a `~{expected}`")]
    UnclosedBracket {
        /// The opener's symbol.
        opener: char,
        /// The symbol that would close it.
        expected: char,
    },
    /// A closer is of another kind than the innermost open bracket.
    #[error("`~{closer}` cannot close `~{opener}`, which needs `~{expected}`")]
    MismatchedCloser {
        /// The closer's symbol.
        closer: char,
        /// The opener's symbol.
        opener: char,
        /// The symbol that would close it.
        expected: char,
        /// Where the opener is.
        opener_span: Span,
    },
    /// A closer stands outside every bracket.
    #[error("this `~{closer}` has no `~{opener}` to close")]
    StrayCloser {
        /// The closer's symbol.
        closer: char,
        /// The symbol that it would close.
        opener: char,
    },
    /// A `~;` is not directly inside `~[` or `~<`.
    #[error("`~;` separates clauses only directly inside `~[` or `~<`")]
    StraySeparator {
        /// Where the innermost open bracket is, if there is one.
        opener_span: Option<Span>,
    },
    /// Brackets nest past the limit.
    #[error("brackets nest deeper than the limit of {},{:03}", MAX_NESTING / 1000, MAX_NESTING % 1000)]
    NestingTooDeep,
}
