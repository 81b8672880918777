//! Parses a rule's template into FORMAT tokens, placeholders and 6MAT code.

use sixmat_runtime::syntax::{self as format, Directive, Text, decode_escapes, read_directive};

use super::Patterns;
use super::spellings::Spellings;
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Rule as Grammar};
use crate::languages::sixmat::syntax::{Item, ItemKind, Operand, Parser, Part, Placeholder};
use crate::source::Span;

const CONTENTS: &str = "...";

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Parses the template `text`, which stands at `span`.
pub(super) fn parse(
    text: &str,
    span: Span,
    patterns: &Patterns,
    warnings: &mut Vec<Diagnostic>,
) -> Parsed<Vec<Part>> {
    let spellings = Spellings::new(patterns);
    TemplateParser {
        text,
        span,
        offset: 0,
        spellings: &spellings.in_text(),
        code_spellings: &spellings,
        has_body: patterns.body.is_some(),
    }
    .parts(Some(warnings))
}

struct TemplateParser<'a> {
    text: &'a str,
    span: Span,
    offset: usize,
    spellings: &'a Spellings,
    /// The placeholders that may stand between backticks.
    code_spellings: &'a Spellings,
    /// Without a body pattern, `...` is only three dots.
    has_body: bool,
}

impl<'a> TemplateParser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn span_from(&self, start: usize) -> Span {
        self.span.part(start..self.offset)
    }

    fn format_span_from(&self, start: usize) -> format::Span {
        let Span { start, end, .. } = self.span_from(start);
        format::Span {
            start,
            end,
            context: 0,
        }
    }

    fn take(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.offset += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn take_match(&mut self, rule: Grammar) -> Option<lexer::Token<'a>> {
        let token = lexer::matches(rule, self.text, self.offset).next()?;
        self.offset = token.end();
        Some(token)
    }

    fn take_placeholder(
        &mut self,
        spellings: &Spellings,
        accept: impl Fn(Placeholder, &str) -> bool,
    ) -> Option<Placeholder> {
        let (placeholder, length) = spellings.at_start_of(self.rest())?;
        accept(placeholder, &self.rest()[length..]).then(|| {
            self.offset += length;
            placeholder
        })
    }

    /// Backticks are code only if there is somewhere for its `warnings` to go: not between bars.
    fn parts(mut self, mut warnings: Option<&mut Vec<Diagnostic>>) -> Parsed<Vec<Part>> {
        let mut parts = Vec::new();
        while !self.rest().is_empty() {
            let start = self.offset;
            parts.push(if self.has_body && self.take(CONTENTS) {
                Part::Contents
            } else if let Some(warnings) = warnings.as_deref_mut().filter(|_| self.take("`")) {
                Part::Code(self.code(start, warnings)?)
            } else if self.take("~") {
                self.directive(start)?
            } else if let Some(placeholder) = self.take_placeholder(self.spellings, |_, _| true) {
                self.placeholder(placeholder, start)?
            } else {
                self.literal_text()
            });
        }
        Ok(parts)
    }

    fn literal_text(&mut self) -> Part {
        let (start, rest) = (self.offset, self.rest());
        let starts_part = |rest: &str| {
            rest.starts_with(['~', '`'])
                || rest.starts_with(CONTENTS)
                || self.spellings.at_start_of(rest).is_some()
        };
        let length = rest
            .char_indices()
            .skip(1)
            .map(|(index, _)| index)
            .find(|&index| starts_part(&rest[index..]))
            .unwrap_or(rest.len());
        self.offset += length;
        Part::Text(Text {
            text: decode_escapes(&rest[..length]),
            span: self.format_span_from(start),
        })
    }

    fn placeholder(&self, placeholder: Placeholder, start: usize) -> Parsed<Part> {
        if placeholder.needs_code() {
            let name = &self.text[start..self.offset];
            let diagnostic = Diagnostic::new(
                codes::MALFORMED_TEMPLATE,
                format!("`{name}` can stand only between backticks"),
            )
            .at(
                self.span_from(start),
                "any argument at all, so it has no FORMAT text",
            )
            .hint(format!(
                "pass it to an instruction, as in `PRINA {name}`, or match it with a typed pattern"
            ));
            return Err(Box::new(diagnostic));
        }
        Ok(Part::Placeholder(placeholder, self.format_span_from(start)))
    }

    /// Parses the directive at `start`, with a 0 standing in for each placeholder.
    fn directive(&mut self, start: usize) -> Parsed<Part> {
        let mut slots = Vec::new();
        let directive = read_directive(&self.text[start..], &mut |index, rest| {
            let (placeholder, length) = self.spellings.at_start_of(rest)?;
            placeholder.can_be_parameter().then(|| {
                slots.push((index, placeholder));
                length
            })
        });
        let read = directive
            .as_ref()
            .map_or_else(|error| error.span, |directive| directive.span);
        self.offset = start + read.end as usize;
        match directive {
            Ok(directive) => {
                let span = self.format_span_from(start);
                Ok(Part::Directive(Directive { span, ..directive }, slots))
            }
            Err(error) => {
                let diagnostic = Diagnostic::new(
                    codes::MALFORMED_TEMPLATE,
                    "this template has a malformed directive",
                )
                .at(self.span_from(start), error.to_string());
                Err(Box::new(diagnostic.hint("check that the rule has a pattern for each placeholder; write `~~` to print a tilde")))
            }
        }
    }

    /// Parses 6MAT up to the backtick that closes the one at `opener`.
    fn code(&mut self, opener: usize, warnings: &mut Vec<Diagnostic>) -> Parsed<Vec<Item>> {
        let mut diagnostics = Vec::new();
        let mut parser = Parser::new(self.text, self.span, &mut diagnostics);
        loop {
            self.offset = self.text.len() - self.rest().trim_start().len();
            if self.take("`") {
                break;
            }
            if self.rest().is_empty() {
                let diagnostic =
                    Diagnostic::new(codes::MALFORMED_TEMPLATE, "this backtick is never closed")
                        .at(self.span.part(opener..opener + 1), "opened here");
                return Err(Box::new(diagnostic.hint(
                    "end the instruction with another backtick; write `\\x60` to print one",
                )));
            }
            self.code_token(&mut parser)?;
        }
        let items = parser.finish().items;
        if let Some(index) = diagnostics.iter().position(Diagnostic::is_error) {
            return Err(Box::new(diagnostics.swap_remove(index)));
        }
        warnings.append(&mut diagnostics);
        Ok(items)
    }

    fn code_token(&mut self, parser: &mut Parser<'_>) -> Parsed<()> {
        let start = self.offset;
        let ends_word = |_, rest: &str| {
            !rest.starts_with(|next: char| next.is_alphanumeric() || "_!\"".contains(next))
        };
        if self.has_body && self.take(CONTENTS) {
            parser.item(ItemKind::Contents, self.span_from(start));
        } else if let Some(placeholder) = self.take_placeholder(self.code_spellings, ends_word) {
            parser.argument(Operand::Placeholder(placeholder), self.span_from(start));
        } else if let Some(raw) = self.take_match(Grammar::raw) {
            let inside = TemplateParser {
                text: &self.text[..raw.end() - 1],
                offset: start + 1,
                ..*self
            };
            parser.item(ItemKind::Raw(inside.parts(None)?), self.span_from(start));
        } else if let Some(token) = self.take_match(Grammar::token) {
            if token.rule == Grammar::comment {
                // The closing backtick ends it.
                self.offset = start + token.text.find('`').unwrap_or(token.text.len());
            }
            parser.token(token);
        }
        Ok(())
    }
}
