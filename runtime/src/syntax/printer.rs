//! Writes a tree or tokens as the text of a `.5mat` file.

use std::fmt;
use std::mem::{replace, take};
use std::ops::Range;

use sixmat_format::syntax::is_skipped_after_newline;

use super::escape::encode_part;
use super::{Directive, Node, Sequence, Span, Symbol, Token, encode_escapes, file_width};
use crate::stack::with_stack;

/// File text that parses back to the same meaning, with or without a line ending after it.
///
/// The one character that a file cannot hold is `↡`; see [`encode_escapes`].
pub fn print(sequence: &Sequence) -> String {
    let mut printer = Printer::default();
    printer.sequence(sequence, &mut |_, _| {});
    printer.finish()
}

/// The control string itself, with no escapes, as a Lisp's `format` takes it.
pub fn control_string(sequence: &Sequence) -> String {
    let mut printer = Printer::default();
    printer.sequence(sequence, &mut |_, _| {});
    printer.control
}

/// The text of [`print()`], and for each text and directive its bytes there and its span.
pub fn print_with_spans(sequence: &Sequence) -> (String, Vec<(Range<usize>, Span)>) {
    let (mut printer, mut ends) = (Printer::default(), Vec::new());
    printer.sequence(sequence, &mut |end, span| ends.push((end, span)));
    let (mut text, mut start) = (String::new(), 0);
    let encode = |(end, span)| {
        let file_start = text.len();
        encode_part(&printer.control, replace(&mut start, end)..end, &mut text);
        (file_start..text.len(), span)
    };
    let places = ends.into_iter().map(encode).collect();
    (text, places)
}

/// Like [`print()`], for tokens whose brackets need not balance.
pub fn print_tokens(tokens: &[Token]) -> String {
    let mut printer = Printer::default();
    for token in tokens {
        match token {
            Token::Text(text) => printer.text(&text.text),
            Token::Directive(directive) => printer.directive(directive),
        }
    }
    printer.finish()
}

/// Gathers a control string a token at a time, and then spells it as a file.
#[derive(Debug, Default)]
pub struct Printer {
    control: String,
    /// Whether white space here would be skipped by the `~`-newline before it.
    is_skipping: bool,
}

impl Printer {
    /// Tells `mark` where each token ends in the control string.
    fn sequence(&mut self, sequence: &Sequence, mark: &mut impl FnMut(usize, Span)) {
        for node in sequence.iter() {
            match node {
                Node::Text(text) => self.text(&text.text),
                Node::Directive(directive) => self.directive(directive),
                Node::Block(block) => self.directive(&block.open),
            }
            mark(self.control.len(), node.span());
            let Node::Block(block) = node else { continue };
            for clause in &block.clauses {
                with_stack(|| self.sequence(&clause.body, mark));
                self.directive(&clause.end);
                mark(self.control.len(), clause.end.span);
            }
        }
    }

    /// Adds text to be printed as it is.
    #[inline]
    pub fn text(&mut self, text: &str) {
        // First in a file, this character would be taken for a byte-order mark.
        if self.control.is_empty() && text.starts_with('\u{feff}') {
            self.control.push_str("~\n");
        }
        for character in text.chars() {
            if take(&mut self.is_skipping) && is_skipped_after_newline(character) {
                self.control.push_str("~:\n");
            }
            if character == '~' {
                self.control.push('~');
            }
            self.control.push(character);
        }
    }

    /// Adds a directive.
    pub fn directive(&mut self, directive: &Directive) {
        fmt::Write::write_fmt(&mut self.control, format_args!("{directive}"))
            .expect("a string takes any text");
        self.spelled_directive(directive.symbol, directive.colon, "");
    }

    /// Adds a directive that is already known to display as `spelling`.
    #[inline]
    pub fn spelled_directive(&mut self, symbol: Symbol, colon: bool, spelling: &str) {
        self.control.push_str(spelling);
        self.is_skipping = symbol == Symbol::Continuation && !colon;
    }

    /// The text of the file, without a line ending.
    pub fn finish(self) -> String {
        encode_escapes(&self.control)
    }
}

/// How many characters of a `.5mat` file it takes to print `character` as text.
#[inline]
pub fn literal_width(character: char) -> usize {
    file_width(character) + usize::from(character == '~')
}

/// The [`literal_width`] of a whole text.
pub fn text_width(text: &str) -> usize {
    text.chars().map(literal_width).sum()
}
