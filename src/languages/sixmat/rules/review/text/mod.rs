//! Finds what a template prints or replaces, though its author probably did not mean it to.

mod placeholders;
mod printed;

use std::ops::Range;

use sixmat_runtime::stack::with_stack;

use super::Review;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::{Rule, file};
use crate::languages::sixmat::syntax::{Item, ItemKind, Operand, Part, Placeholder};
use crate::source::Span;

/// The warnings about the name and the template of `rule`.
pub(super) fn mistakes(rule: &Rule, review: Review<'_>) -> Vec<Diagnostic> {
    let line = review.sources.text(rule.span.file)[rule.span.range()].trim_end();
    let mut template = Template {
        rule,
        review,
        line,
        start: file::columns(line).last().map_or(0, |column| column.offset),
        texts: Vec::new(),
        placeholders: Vec::new(),
        literals: Vec::new(),
        is_used: vec![false; rule.patterns.arguments.len()],
    };
    template.collect_parts(rule.template.as_deref().unwrap_or_default());
    let in_texts = [
        Template::comment,
        Template::bare_instruction,
        Template::printed_pattern,
        Template::unknown_placeholder,
        Template::mistyped_body,
        Template::replaced_letter,
    ];
    let first_in_texts = |check: fn(&_, _) -> _| {
        let mut texts = template.texts.iter();
        texts.find_map(|text| check(&template, text.clone()))
    };
    let placeholders = template.placeholders.iter();
    (template.family_name().into_iter())
        .chain(template.literal_pattern())
        .chain(template.quoted_string_placeholder())
        .chain(template.placeholder_in_string())
        .chain(in_texts.into_iter().filter_map(first_in_texts))
        .chain(placeholders.filter_map(|written| template.misread_placeholder(written)))
        .collect()
}

/// A placeholder in text or as an argument.
struct Written {
    placeholder: Placeholder,
    range: Range<usize>,
    is_in_text: bool,
}

/// A template, with the places of its parts. Every range counts from the start of the line.
struct Template<'a> {
    rule: &'a Rule,
    review: Review<'a>,
    line: &'a str,
    start: usize,
    texts: Vec<Range<usize>>,
    placeholders: Vec<Written>,
    /// The arguments between backticks that are no placeholders.
    literals: Vec<Range<usize>>,
    /// For each pattern, whether any placeholder refers to it.
    is_used: Vec<bool>,
}

impl Template<'_> {
    fn range(&self, span: Span) -> Range<usize> {
        (span.start - self.rule.span.start) as usize..(span.end - self.rule.span.start) as usize
    }

    fn collect_parts(&mut self, parts: &[Part]) {
        for part in parts {
            match part {
                Part::Text(text) => self.texts.push(self.range(self.rule.place(text.span))),
                Part::Placeholder(placeholder, span) => {
                    self.add(*placeholder, self.rule.place(*span), true);
                }
                Part::Directive(_, slots) => {
                    for (_, placeholder) in slots {
                        self.is_used[placeholder.index] = true;
                    }
                }
                Part::Code(items) => self.collect_items(items),
                _ => {}
            }
        }
    }

    fn collect_items(&mut self, items: &[Item]) {
        for item in items {
            let arguments = match &item.kind {
                ItemKind::Call(call) => &call.arguments[..],
                ItemKind::Key(arguments) => arguments,
                _ => &[],
            };
            for argument in arguments {
                match argument.operand {
                    Operand::Placeholder(found) => self.add(found, argument.span, false),
                    _ => self.literals.push(self.range(argument.span)),
                }
            }
            match &item.kind {
                ItemKind::Body(body) => with_stack(|| self.collect_items(&body.items)),
                ItemKind::Raw(parts) => self.collect_parts(parts),
                _ => {}
            }
        }
    }

    fn add(&mut self, placeholder: Placeholder, span: Span, is_in_text: bool) {
        self.is_used[placeholder.index] = true;
        self.placeholders.push(Written {
            placeholder,
            range: self.range(span),
            is_in_text,
        });
    }

    fn warn(
        &self,
        code: &'static Code,
        title: String,
        range: Range<usize>,
        label: &str,
    ) -> Diagnostic {
        Diagnostic::new(code, title).at(self.rule.span.part(range), label)
    }

    /// The escape that prints the ASCII character at `offset`, and draws no warning.
    fn escape(&self, offset: usize) -> String {
        format!("\\x{:02x}", self.line.as_bytes()[offset])
    }

    /// The offset of each character of `text`.
    fn offsets(&self, text: Range<usize>) -> impl Iterator<Item = usize> {
        text.filter(|&offset| self.line.is_char_boundary(offset))
    }

    /// Whether the character at `offset` has no letter or digit on either side.
    fn stands_alone(&self, offset: usize) -> bool {
        let mut after = self.line[offset..].chars().skip(1);
        !self.line[..offset].ends_with(|last: char| last.is_alphanumeric() || last == '\\')
            && !after.next().is_some_and(char::is_alphanumeric)
    }

    /// A `z` in a name that is otherwise in lower case too.
    fn family_name(&self) -> Option<Diagnostic> {
        let name = self.rule.written_name(self.review.sources);
        let is_lower_case = name.contains(|letter: char| letter.is_lowercase() && letter != 'z');
        let start = self
            .line
            .find(name)
            .filter(|_| is_lower_case && name.contains('z'))?;
        let (range, upper) = (start..start + name.len(), name.to_uppercase());
        let title = format!("the `z` in `{name}` makes five rules, and none is called that");
        let label = "each of A, C, L, N and R takes the place of `z`";
        let diagnostic = self.warn(codes::UNMEANT_FAMILY, title, range.clone(), label);
        let hint = format!("write `{upper}`; calls may use any case");
        Some(diagnostic.fix(hint, self.rule.span.part(range), upper))
    }

    /// A `z` inside a word, in the template of a rule whose name makes a family.
    fn replaced_letter(&self, text: Range<usize>) -> Option<Diagnostic> {
        let name = self.rule.written_name(self.review.sources);
        let is_letter = |letter: char| letter.is_lowercase() && letter != 'z';
        let offset = self.offsets(text.clone()).find(|&offset| {
            let (before, rest) = (&self.line[text.start..offset], &self.line[offset..text.end]);
            rest.starts_with('z')
                && (before.ends_with(is_letter) || rest[1..].starts_with(is_letter))
        })?;
        (name.contains('z') && self.family_name().is_none()).then(|| {
            let title = "this `z` is replaced, like the one in the rule's name".to_owned();
            self.warn(
                codes::UNMEANT_FAMILY,
                title,
                offset..offset + 1,
                "becomes A, C, L, N or R",
            )
            .hint("write `\\x7a` to print a z")
        })
    }
}
