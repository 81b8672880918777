//! The pieces of FORMAT text in a template, or between bars.

use sixmat_runtime::syntax::{self as format, Directive, Text, Token};

use super::{Item, Placeholder};

/// One piece of a template, or of raw directives.
#[derive(Debug)]
pub(crate) enum Part {
    Text(Text),
    /// A directive, and the placeholders for some of its parameters, by index.
    Directive(Directive, Vec<(usize, Placeholder)>),
    /// A placeholder in literal text.
    Placeholder(Placeholder, format::Span),
    /// `...`.
    Contents,
    /// What stood between backticks.
    Code(Vec<Item>),
    /// Raw directives that do not parse.
    Verbatim(Box<str>),
}

impl Part {
    /// A finished token, said to be written at `span`.
    pub(crate) fn token(token: Token, span: format::Span) -> Part {
        match token {
            Token::Text(text) => Part::Text(Text { span, ..text }),
            Token::Directive(directive) => {
                Part::Directive(Directive { span, ..directive }, Vec::new())
            }
        }
    }
}
