//! Writes a tree or tokens as the text of a `.5mat` file.

use std::fmt;

use super::lexer::is_skipped_after_newline;
use super::{Directive, Node, Parameter, Sequence, Symbol, Token, encode_escapes, file_width};
use crate::stack::with_stack;

/// File text that parses back to the same meaning, with or without a line ending after it.
///
/// The one character that a file cannot hold is `↡`; see [`encode_escapes`].
pub fn print(sequence: &Sequence) -> String {
    let mut printer = Printer::default();
    printer.sequence(sequence);
    printer.finish()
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

#[derive(Default)]
struct Printer {
    control: String,
    /// Whether white space here would be skipped by the `~`-newline before it.
    is_skipping: bool,
}

impl Printer {
    fn sequence(&mut self, sequence: &Sequence) {
        for node in sequence.iter() {
            match node {
                Node::Text(text) => self.text(&text.text),
                Node::Directive(directive) => self.directive(directive),
                Node::Block(block) => {
                    self.directive(&block.open);
                    for clause in &block.clauses {
                        with_stack(|| self.sequence(&clause.body));
                        self.directive(&clause.end);
                    }
                }
            }
        }
    }

    fn text(&mut self, text: &str) {
        for character in text.chars() {
            if std::mem::take(&mut self.is_skipping) && is_skipped_after_newline(character) {
                self.control.push_str("~:\n");
            }
            if character == '~' {
                self.control.push('~');
            }
            self.control.push(character);
        }
    }

    fn directive(&mut self, directive: &Directive) {
        fmt::Write::write_fmt(&mut self.control, format_args!("{directive}"))
            .expect("a string takes any text");
        self.is_skipping = directive.symbol == Symbol::Continuation && !directive.colon;
    }

    fn finish(mut self) -> String {
        // First in a file, this character would be taken for a byte-order mark.
        if self.control.starts_with('\u{feff}') {
            self.control.insert_str(0, "~\n");
        }
        encode_escapes(&self.control)
    }
}

impl Directive {
    /// How many characters of a `.5mat` file the directive takes.
    pub fn width(&self) -> usize {
        struct Counter(usize);
        impl fmt::Write for Counter {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0 += text.chars().map(file_width).sum::<usize>();
                Ok(())
            }
        }
        let mut counter = Counter(0);
        fmt::write(&mut counter, format_args!("{self}")).expect("a counter takes any text");
        counter.0
    }
}

/// The directive as it stands in a plain control string.
impl fmt::Display for Directive {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;

        out.write_char('~')?;
        for (index, parameter) in self.parameters.iter().enumerate() {
            match parameter {
                Parameter::Omitted => {}
                Parameter::Integer(value) => write!(out, "{value}")?,
                Parameter::Character(character) => write!(out, "'{character}")?,
                Parameter::NextArgument => out.write_char('v')?,
                Parameter::Remaining => out.write_char('#')?,
            }
            if index + 1 < self.parameters.len() || *parameter == Parameter::Omitted {
                out.write_char(',')?;
            }
        }
        if self.colon {
            out.write_char(':')?;
        }
        if self.at {
            out.write_char('@')?;
        }
        out.write_char(self.symbol.character())?;
        out.write_str(self.suffix().unwrap_or_default())?;
        if self.symbol == Symbol::Call {
            out.write_char('/')?;
        }
        Ok(())
    }
}
