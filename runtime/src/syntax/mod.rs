//! Control strings and the FORMAT tree.

mod builder;
mod error;
mod escape;
mod lexer;
mod movement;
mod printer;
mod symbol;
mod tree;

pub use builder::{Builder, MAX_NESTING};
pub use error::{SyntaxError, SyntaxErrorKind};
pub use escape::{
    FORM_FEED_SIGN, decode_escapes, encode_escapes, escape_after_backslash, escape_letter,
    escape_strictly, file_width,
};
pub use lexer::{read_directive, tokenize};
pub use movement::{Move, PointerEffect};
pub use printer::{Printer, literal_width, print, print_tokens, print_with_spans, text_width};
pub use symbol::Symbol;
pub use tree::{Block, Clause, Directive, Node, Parameter, Sequence, Span, Text, Token};

/// Parses the text of a `.5mat` file. Spans are byte offsets into `file_text`.
///
/// # Errors
///
/// Every independent error, in source order.
pub fn parse(file_text: &str) -> Result<Sequence, Vec<SyntaxError>> {
    let mut builder = Builder::default();
    for token in lexer::Lexer::for_file(file_text) {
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

#[cfg(test)]
mod tests;
