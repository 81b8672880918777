//! Splits a control string into text and directives.

use super::{Directive, Parameter, Span, Symbol, SyntaxError, SyntaxErrorKind, Text, Token};

/// Integers of this magnitude or more are beyond every length and limit, so only their order can
/// matter. Each is stored as this number plus its rank among those of its directive.
pub(crate) const HUGE: i64 = 1_000_000_000_000_000_000;

/// Whether a `~`-newline skips `character`.
#[inline]
pub fn is_skipped_after_newline(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ')
}

/// Splits a plain control string, in which a backslash is only itself. Brackets need not balance.
///
/// # Errors
///
/// The first malformed directive.
pub fn tokenize(control: &str) -> Result<Vec<Token>, SyntaxError> {
    Lexer::new(control, plain).collect()
}

/// The decoder for a text that has no escapes.
#[inline]
pub fn plain(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    Some((first, first.len_utf8()))
}

/// Says how many bytes at the start of a text are a placeholder for the parameter with an index.
pub type Placeholders<'a> = &'a mut dyn FnMut(usize, &str) -> Option<usize>;

/// Yields tokens, and carries on after a malformed one.
pub struct Lexer<'a, Decoder> {
    source: &'a str,
    offset: usize,
    /// Gives the first character that a text stands for, and how many bytes spell it.
    decode: Decoder,
    /// A final line ending, which counts only as the symbol of a directive.
    line_ending: Option<char>,
}

/// The parameters of one directive, as they are read.
#[derive(Default)]
struct Parameters {
    list: Vec<Parameter>,
    /// The significant digits and the index of each integer from [`HUGE`] up.
    huge: Vec<(String, usize)>,
}

impl Parameters {
    fn push_integer(&mut self, sign: i64, digits: &str) {
        let magnitude = digits.parse().map_or(HUGE, |value: i64| value.min(HUGE));
        if magnitude == HUGE {
            self.huge
                .push((digits.trim_start_matches('0').to_owned(), self.list.len()));
        }
        self.list.push(Parameter::Integer(sign * magnitude));
    }

    fn finish(mut self) -> Vec<Parameter> {
        self.huge
            .sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        for (rank, equals) in (0..).zip(self.huge.chunk_by(|a, b| a.0 == b.0)) {
            for (_, index) in equals {
                if let Parameter::Integer(value) = &mut self.list[*index] {
                    *value += value.signum() * rank;
                }
            }
        }
        self.list.shrink_to_fit();
        self.list
    }
}

impl<'a, Decoder: Fn(&str) -> Option<(char, usize)>> Lexer<'a, Decoder> {
    /// Reads `source` through `decode`, which is [`plain`] unless the text has escapes.
    pub fn new(source: &'a str, decode: Decoder) -> Self {
        Lexer {
            source,
            offset: 0,
            decode,
            line_ending: None,
        }
    }

    /// Drops one final line ending, unless it completes a directive.
    pub fn without_line_ending(mut self) -> Self {
        if let Some(stripped) = self.source.strip_suffix('\n') {
            (self.source, self.line_ending) = (stripped, Some('\n'));
        }
        self
    }

    /// Reads the directive at the start of the text, which begins with a `~`. Its span, or that of
    /// the error, says how far it goes.
    ///
    /// Before each parameter, `placeholders` is given its index and the rest of the text. It may
    /// claim some bytes for itself, and that parameter is then 0.
    ///
    /// # Errors
    ///
    /// The directive is malformed.
    pub fn first_directive(
        mut self,
        placeholders: Placeholders<'_>,
    ) -> Result<Directive, SyntaxError> {
        self.take_if(|next| next == '~');
        self.spanned_directive(0, placeholders)
    }

    fn peek(&self) -> Option<(char, usize)> {
        (self.decode)(&self.source[self.offset..])
    }

    fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let (character, length) = self.peek().filter(|next| wanted(next.0))?;
        self.offset += length;
        Some(character)
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.take_if(&wanted)).collect()
    }

    fn span_from(&self, start: usize) -> Span {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span {
            start: narrow(start),
            end: narrow(self.offset),
            context: 0,
        }
    }

    /// Reads what follows the `~` at `start`.
    fn spanned_directive(
        &mut self,
        start: usize,
        placeholders: Placeholders<'_>,
    ) -> Result<Directive, SyntaxError> {
        let directive = self.directive(placeholders);
        let span = self.span_from(start);
        match directive {
            Ok(directive) => Ok(Directive { span, ..directive }),
            Err(kind) => Err(SyntaxError { kind, span }),
        }
    }

    fn directive(&mut self, placeholders: Placeholders<'_>) -> Result<Directive, SyntaxErrorKind> {
        let mut directive = Directive::new(Symbol::Tilde, Span::default());
        let parameters = self.parameters(placeholders);
        while let Some(modifier) = self.take_if(|next| matches!(next, ':' | '@')) {
            directive.colon |= modifier == ':';
            directive.at |= modifier == '@';
        }
        let symbol = self.take_if(|_| true).or_else(|| self.line_ending.take());
        let symbol = symbol.ok_or(SyntaxErrorKind::CutOffDirective)?;
        let parameters = parameters?;
        if !parameters.is_empty() {
            directive.parameters = parameters.into();
        }
        directive.symbol =
            Symbol::from_character(symbol).ok_or(SyntaxErrorKind::UnknownDirective(symbol))?;
        directive.suffix = match directive.symbol {
            Symbol::Call => Some(self.function_name()?.into()),
            Symbol::Continuation if directive.colon && directive.at => {
                return Err(SyntaxErrorKind::NewlineWithBothModifiers);
            }
            Symbol::Continuation if !directive.colon => {
                let skipped = self.take_while(is_skipped_after_newline);
                (!skipped.is_empty()).then(|| skipped.into())
            }
            _ => None,
        };
        Ok(directive)
    }

    fn parameters(
        &mut self,
        placeholders: Placeholders<'_>,
    ) -> Result<Vec<Parameter>, SyntaxErrorKind> {
        let mut parameters = Parameters::default();
        let mut fault = None;
        loop {
            let count = parameters.list.len();
            if let Some(length) = placeholders(count, &self.source[self.offset..]) {
                self.offset += length;
                parameters.list.push(Parameter::Integer(0));
            } else {
                fault = fault.or(self.parameter(&mut parameters).err());
            }
            if self.take_if(|next| next == ',').is_none() {
                return fault.map_or_else(|| Ok(parameters.finish()), Err);
            }
            if parameters.list.len() == count {
                parameters.list.push(Parameter::Omitted);
            }
        }
    }

    /// Reads one parameter, if one is here.
    fn parameter(&mut self, parameters: &mut Parameters) -> Result<(), SyntaxErrorKind> {
        let lead = self.take_if(|next| matches!(next, 'v' | 'V' | '#' | '\'' | '+' | '-'));
        match lead {
            Some('v' | 'V') => parameters.list.push(Parameter::NextArgument),
            Some('#') => parameters.list.push(Parameter::Remaining),
            Some('\'') => {
                // A quoted line ending leaves the directive cut off all the same.
                let quoted = self.take_if(|_| true).or_else(|| self.line_ending.take());
                parameters.list.extend(quoted.map(Parameter::Character));
            }
            sign => {
                let digits = self.take_while(|next| next.is_ascii_digit());
                if !digits.is_empty() {
                    parameters.push_integer(if sign == Some('-') { -1 } else { 1 }, &digits);
                } else if let Some(sign) = sign {
                    return Err(SyntaxErrorKind::SignWithoutDigits(sign));
                }
            }
        }
        Ok(())
    }

    fn function_name(&mut self) -> Result<String, SyntaxErrorKind> {
        let start = self.offset;
        let name = self.take_while(|next| next != '/');
        if self.take_if(|next| next == '/').is_some() {
            return Ok(name);
        }
        // Resume after what looks like the name, so that later brackets still match.
        self.offset = start;
        self.take_while(|next| next.is_alphanumeric() || next == '-');
        Err(SyntaxErrorKind::UnclosedFunctionName)
    }
}

impl<Decoder: Fn(&str) -> Option<(char, usize)>> Iterator for Lexer<'_, Decoder> {
    type Item = Result<Token, SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.offset;
        if self.take_if(|next| next == '~').is_some() {
            return Some(
                self.spanned_directive(start, &mut |_, _| None)
                    .map(Token::Directive),
            );
        }
        let mut text = self.take_while(|next| next != '~');
        text.shrink_to_fit();
        let span = self.span_from(start);
        (!text.is_empty()).then_some(Ok(Token::Text(Text { text, span })))
    }
}
