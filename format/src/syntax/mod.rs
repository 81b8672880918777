//! Control strings and the FORMAT tree.

mod builder;
mod definition;
mod error;
mod lexer;
mod movement;
mod symbol;
mod tree;

pub use builder::{Builder, MAX_NESTING};
pub use definition::{Definition, Example, Form, ParameterKind};
pub use error::{SyntaxError, SyntaxErrorKind};
pub(crate) use lexer::HUGE;
pub use lexer::{Lexer, Placeholders, is_skipped_after_newline, plain, tokenize};
pub use movement::{Move, PointerEffect};
pub use symbol::{Symbol, closing_symbols, opening_symbols, printing_symbols, spacing_symbols};
pub use tree::{Block, Clause, Directive, Node, Parameter, Sequence, Span, Text, Token};

/// Parses a plain control string. Spans are byte offsets into it.
///
/// # Errors
///
/// Every independent error, in source order.
pub fn parse(control: &str) -> Result<Sequence, Vec<SyntaxError>> {
    build(Lexer::new(control, plain))
}

/// Matches the brackets of what a [`Lexer`] yields.
///
/// # Errors
///
/// Every independent error, in source order.
pub fn build(
    tokens: impl Iterator<Item = Result<Token, SyntaxError>>,
) -> Result<Sequence, Vec<SyntaxError>> {
    let mut builder = Builder::default();
    for token in tokens {
        match token {
            Ok(token) => builder.push(token),
            Err(error) => builder.report(error),
        }
    }
    let mut result = builder.finish();
    if let Err(errors) = &mut result {
        errors.sort_by_key(|error| error.span.start);
    }
    result
}
