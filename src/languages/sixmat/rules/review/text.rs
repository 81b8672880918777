//! Finds what a template prints or replaces, though its author probably did not mean it to.

use std::ops::Range;

use sixmat_runtime::stack::with_stack;

use super::Review;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::misspelling::{self, STEP_HINT};
use crate::languages::sixmat::rules::{Rule, file};
use crate::languages::sixmat::syntax::placeholder::Form;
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
        is_used: vec![false; rule.patterns.arguments.len()],
    };
    template.collect_parts(rule.template.as_deref().unwrap_or_default());
    let in_texts = [
        Template::comment,
        Template::bare_instruction,
        Template::unknown_placeholder,
        Template::replaced_letter,
    ];
    let first_in_texts = |check: fn(&_, _) -> _| {
        let mut texts = template.texts.iter();
        texts.find_map(|text| check(&template, text.clone()))
    };
    let placeholders = template.placeholders.iter();
    (template.family_name().into_iter())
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
                if let Operand::Placeholder(placeholder) = argument.operand {
                    self.add(placeholder, argument.span, false);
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

    /// A `;` with words after it.
    fn comment(&self, text: Range<usize>) -> Option<Diagnostic> {
        let offset = self.offsets(text).find(|&offset| {
            let (before, rest) = (&self.line[self.start..offset], &self.line[offset..]);
            let remark = rest.trim_start_matches(';');
            let is_set_off = before.ends_with(' ')
                || remark.starts_with(' ')
                    && !before.ends_with(char::is_alphanumeric)
                    && offset == self.last_text_start();
            remark.len() < rest.len()
                && is_set_off
                && remark.trim_start().starts_with(char::is_alphabetic)
        })?;
        let title = "this looks like a comment, but the rule prints it".to_owned();
        let range = offset..self.line.len();
        let diagnostic = self.warn(
            codes::PRINTED_BY_MISTAKE,
            title,
            range,
            "part of the template",
        );
        Some(
            diagnostic
                .hint("put a comment on a line of its own, or write `\\x3b` to print a semicolon"),
        )
    }

    /// Where the text that ends the template starts, if it follows no placeholder.
    fn last_text_start(&self) -> usize {
        let last = self.texts.last().filter(|last| last.end == self.line.len());
        let follows_placeholder = |text: &&Range<usize>| {
            self.placeholders
                .iter()
                .any(|written| written.range.end == text.start)
        };
        last.filter(|last| !follows_placeholder(last))
            .map_or(0, |last| last.start)
    }

    /// The name of an instruction, with what look like its arguments or with nothing else.
    fn bare_instruction(&self, text: Range<usize>) -> Option<Diagnostic> {
        let is_in_name = |letter: char| letter.is_alphanumeric() || "#!-_".contains(letter);
        let comment = self
            .comment(text.clone())
            .and_then(|comment| comment.primary);
        let end = comment.map_or(text.end, |comment| self.range(comment.span).start);
        let starts = self.offsets(text.start..end).filter(|&offset| {
            !self.line[text.start..offset].ends_with(char::is_alphanumeric)
                && !self.line[..offset].ends_with('\\')
        });
        let mut words = starts.map(|start| {
            let length = self.line[start..end].find(|letter| !is_in_name(letter));
            start..length.map_or(end, |length| start + length)
        });
        let word = words.find(|word| self.is_call(word.clone(), &self.line[text.start..end]))?;
        let name = &self.line[word.clone()];
        let hint = format!(
            "put the call between backticks, or write `{}` for the first letter to print it",
            self.escape(word.start)
        );
        let title = format!("`{name}` is printed here, not called");
        Some(
            self.warn(codes::PRINTED_BY_MISTAKE, title, word, "outside backticks")
                .hint(hint),
        )
    }

    /// Whether `word`, which stands in `text`, reads as a call.
    fn is_call(&self, word: Range<usize>, text: &str) -> bool {
        let is_known = |name: &str| self.review.rules.find(name, false).is_some();
        let (name, after) = (&self.line[word.clone()], &self.line[word.end..]);
        if !name.is_ascii() || !is_known(&name.to_uppercase()) {
            return false;
        }
        let argument = after.strip_prefix(' ').unwrap_or_default();
        let has_literal = matches!(
            argument.as_bytes(),
            [b'\'', _, b'\'', ..] | [b'$' | b'?', b'V' | b'R', ..]
        );
        let has_argument = argument
            .starts_with(|next: char| next.is_ascii_digit() || "'\"$?{[".contains(next))
            || misspelling::placeholder_length(argument).is_some();
        // A rule that prints its own name is common, and would be endless if it called it.
        let is_alone = name != &*self.rule.name && text.split_whitespace().all(is_known);
        has_literal || is_known(name) && (has_argument || is_alone)
    }

    /// Something shaped like a placeholder, where a pattern is missing or is never used.
    fn unknown_placeholder(&self, text: Range<usize>) -> Option<Diagnostic> {
        let patterns = &self.rule.patterns;
        let template = &self.line[self.start..];
        let first = template
            .split(' ')
            .next()
            .filter(|_| template.contains(' '));
        let is_pattern = |first: &&str| {
            misspelling::placeholder_length(first) == Some(2) && first.len() == 2
                || ["{...}", "[...]"].contains(first) && patterns.body.is_none()
        };
        if let Some(first) = first
            .filter(is_pattern)
            .filter(|_| text.start == self.start)
        {
            let title = format!("`{first}` is printed here, not matched");
            let range = self.start..self.start + first.len();
            let diagnostic = self.warn(
                codes::PRINTED_BY_MISTAKE,
                title,
                range,
                "part of the template",
            );
            return Some(
                diagnostic.hint("one space does not end a column; put two after a pattern"),
            );
        }
        let mut uses = patterns.arguments.iter().zip(&self.is_used);
        let (unused, _) = uses.find(|(pattern, is_used)| !pattern.name.is_empty() && !**is_used)?;
        let range = self.offsets(text.clone()).find_map(|start| {
            let length = misspelling::placeholder_length(&self.line[start..text.end])?;
            (!self.line[..start].ends_with(char::is_alphanumeric)).then_some(start..start + length)
        })?;
        let title = format!(
            "`{}` is no placeholder of this rule, so it is printed",
            &self.line[range.clone()]
        );
        let diagnostic = self
            .warn(
                codes::PRINTED_BY_MISTAKE,
                title,
                range,
                misspelling::UNKNOWN,
            )
            .note(format!("the pattern `{}` is never used", unused.name));
        Some(diagnostic.hint(misspelling::available_placeholders(patterns)))
    }

    /// A placeholder that was probably meant as something else.
    fn misread_placeholder(&self, written: &Written) -> Option<Diagnostic> {
        let Range { start, end } = written.range;
        let (before, text, after) = (
            &self.line[..start],
            &self.line[start..end],
            &self.line[end..],
        );
        let pattern = &self.rule.patterns.arguments[written.placeholder.index].name;
        let form = written.placeholder.form;
        let is_number = matches!(form, Form::Number(..) | Form::Length);
        let step = misspelling::step_length(text, after)
            .filter(|_| !written.is_in_text || is_number && !after.starts_with(['*', '/']));
        let warn = |title, end, label: &str| {
            self.warn(codes::MISREAD_PLACEHOLDER, title, start..end, label)
        };
        if let Some(step) = step {
            let (whole, rest) = (&self.line[start..end + step], &after[..step]);
            let title = format!("a template cannot work out `{whole}`");
            let label = format!("read as `{text}` and then `{rest}`");
            return Some(warn(title, end + step, &label).hint(STEP_HINT));
        }
        let escape = self.escape(start + 1);
        match form {
            Form::Literal(side @ (-1 | 1)) | Form::Parameter(side @ (-1 | 1))
                if written.is_in_text || matches!(form, Form::Literal(_)) =>
            {
                let side = if side < 0 { "before" } else { "after" };
                let title = format!("`{text}` is not the letter {}", &text[1..2]);
                let letter = format!("'{escape}{}", &text[2..]);
                let hint = format!(
                    "write `{letter}` for the letter, or give the pattern another name; between backticks, `{}` is the neighbour without a warning",
                    &text[..2]
                );
                let diagnostic = warn(title, end, &format!("the character {side} `{pattern}`"));
                Some(diagnostic.fix(hint, self.rule.span.part(start..end), letter))
            }
            _ if written.is_in_text
                && !text.ends_with(['"', '\''])
                && self.texts.iter().any(|text| text.end == start)
                && before.ends_with(char::is_alphabetic)
                && after.starts_with(char::is_lowercase) =>
            {
                let title = format!("`{text}` is replaced, though it stands inside a word");
                let hint = format!(
                    "write `{}{escape}` to print it, or give the pattern another name",
                    &text[..1]
                );
                Some(warn(title, end, &format!("a placeholder of `{pattern}`")).hint(hint))
            }
            _ => None,
        }
    }
}
