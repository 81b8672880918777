//! The FORMAT tree of `sixmat-format`, and its spelling in a `.5mat` file.

mod escape;
mod printer;

pub use escape::{
    FORM_FEED_SIGN, decode_escapes, encode_escapes, escape_after_backslash, escape_letter,
    escape_strictly, file_width,
};
pub use printer::{
    Printer, control_string, literal_width, print, print_tokens, print_with_spans, text_width,
};
pub use sixmat_format::syntax::{
    Block, Builder, Clause, Directive, MAX_NESTING, Move, Node, Parameter, PointerEffect, Sequence,
    Span, Symbol, SyntaxError, SyntaxErrorKind, Text, Token, closing_symbols, opening_symbols,
    printing_symbols, spacing_symbols, tokenize,
};

use escape::decode_first;
use sixmat_format::syntax::{Lexer, Placeholders, build};

/// Parses the text of a `.5mat` file. Spans are byte offsets into `file_text`.
///
/// # Errors
///
/// Every independent error, in source order.
pub fn parse(file_text: &str) -> Result<Sequence, Vec<SyntaxError>> {
    build(Lexer::new(file_text, decode_first).without_line_ending())
}

/// [`Lexer::first_directive`], for text with the escapes of a `.5mat` file.
///
/// # Errors
///
/// The directive is malformed.
pub fn read_directive(
    file_text: &str,
    placeholders: Placeholders<'_>,
) -> Result<Directive, SyntaxError> {
    Lexer::new(file_text, decode_first).first_directive(placeholders)
}

#[cfg(test)]
mod tests;
