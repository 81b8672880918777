//! Finds placeholders that are not read as their author meant.

use std::ops::Range;

use super::{Template, Written};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::class::Class;
use crate::languages::sixmat::rules::misspelling::{self, STEP_HINT};
use crate::languages::sixmat::syntax::placeholder::Form;
use crate::languages::sixmat::value::Value;

impl Template<'_> {
    /// A pattern that has only one space after it, and so starts the template.
    pub(super) fn printed_pattern(&self, text: Range<usize>) -> Option<Diagnostic> {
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
        let first = first.filter(|first| is_pattern(first) && text.start == self.start)?;
        let title = format!("`{first}` is printed here, not matched");
        let range = self.start..self.start + first.len();
        let diagnostic = self.warn(
            codes::PRINTED_BY_MISTAKE,
            title,
            range,
            "part of the template",
        );
        Some(diagnostic.hint("one space does not end a column; put two after a pattern"))
    }

    /// Something shaped like a placeholder, or the bare letter of a pattern, where that pattern is
    /// never used.
    pub(super) fn unknown_placeholder(&self, text: Range<usize>) -> Option<Diagnostic> {
        let patterns = &self.rule.patterns;
        let mut uses = patterns.arguments.iter().zip(&self.is_used);
        let (unused, _) = uses.find(|(pattern, is_used)| !pattern.name.is_empty() && !**is_used)?;
        let range = self.offsets(text.clone()).find_map(|start| {
            let rest = &self.line[start..text.end];
            let in_other_case = rest
                .get(..2)
                .is_some_and(|name| name.eq_ignore_ascii_case(&unused.name))
                && self.stands_alone(start + 1);
            // A template of one letter may well say which rule was picked.
            let is_bare = rest.starts_with(&unused.name[1..])
                && self.stands_alone(start)
                && self.line.len() - self.start > 1;
            let length = misspelling::placeholder_length(rest)
                .or(in_other_case.then_some(2))
                .or(is_bare.then_some(1))?;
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

    /// Two dots or an ellipsis, in a rule that takes a body and never uses it.
    pub(super) fn mistyped_body(&self, text: Range<usize>) -> Option<Diagnostic> {
        if self.rule.patterns.body.is_none() || self.line[self.start..].contains("...") {
            return None;
        }
        let found = |dots| Some((dots, text.start + self.line[text.clone()].find(dots)?));
        let (dots, start) = ["…", ".."].into_iter().find_map(found)?;
        let range = start..start + dots.len();
        let title = format!("`{dots}` is printed here, and the body is dropped");
        let diagnostic = self.warn(
            codes::PRINTED_BY_MISTAKE,
            title,
            range.clone(),
            "not the body",
        );
        Some(diagnostic.fix(
            "the body is three full stops",
            self.rule.span.part(range),
            "...",
        ))
    }

    /// A pattern such as `'C'`, which matches only itself, in an instruction's only rule, whose
    /// template has that letter too.
    pub(super) fn literal_pattern(&self) -> Option<Diagnostic> {
        let instruction = self.review.rules.find(&self.rule.name, false)?;
        let exact = self
            .rule
            .patterns
            .arguments
            .iter()
            .filter(|_| instruction.rules.len() == 1);
        let (written, letter, advice) = exact.into_iter().find_map(|pattern| {
            let Class::Exact(value) = &pattern.class else {
                return None;
            };
            let (letter, advice) = match value {
                Value::Character(letter) => (letter.to_string(), format!("`'{letter}` for any character")),
                Value::String(text) => (text.as_str().to_owned(), format!("`\"{}` for any string", text.as_str())),
                Value::Word(word) => (word.to_string(), format!("`+{word}` for any count, `'{word}` for any character or `\"{word}` for any string")),
                _ => return None,
            };
            matches!(letter.as_bytes(), [b'A'..=b'Z']).then(|| (value.to_string(), letter, advice))
        })?;
        let mut uses = self.line.match_indices(&letter).map(|found| found.0);
        uses.find(|&offset| offset >= self.start && self.stands_alone(offset))?;
        let start = self.line[..self.start].rfind(&written)?;
        let title = format!("the pattern `{written}` matches only itself");
        let range = start..start + written.len();
        let diagnostic = self.warn(
            codes::MISREAD_PLACEHOLDER,
            title,
            range,
            "names no argument",
        );
        Some(diagnostic.hint(format!("write {advice}")))
    }

    /// `"X"` between backticks, where the pattern is `"X`.
    pub(super) fn quoted_string_placeholder(&self) -> Option<Diagnostic> {
        let (range, name) = self.literals.iter().find_map(|range| {
            let name = self.line.get(range.clone())?.strip_suffix('"')?;
            let mut patterns = self.rule.patterns.arguments.iter();
            (patterns.any(|pattern| pattern.name == name)).then(|| (range.clone(), name))
        })?;
        let title = format!("`{name}\"` is the letter {}, not the argument", &name[1..]);
        let hint = format!(
            "write `{name}` for the argument, or `\"{}\"` for the letter",
            self.escape(range.start + 1)
        );
        let diagnostic = self.warn(
            codes::MISREAD_PLACEHOLDER,
            title,
            range.clone(),
            "a literal",
        );
        Some(diagnostic.fix(hint, self.rule.span.part(range), name))
    }

    /// The name of a pattern that is never used, inside a longer string between backticks.
    pub(super) fn placeholder_in_string(&self) -> Option<Diagnostic> {
        let uses = self.rule.patterns.arguments.iter().zip(&self.is_used);
        let mut unused = uses.filter(|(pattern, is_used)| !pattern.name.is_empty() && !**is_used);
        let (start, name) = unused.find_map(|(pattern, _)| {
            self.literals.iter().find_map(|range| {
                let inside = self.line.get(range.clone())?.strip_prefix('"')?;
                let start = range.start + 1 + inside.find(&pattern.name)?;
                self.stands_alone(start + 1)
                    .then_some((start, &pattern.name))
            })
        })?;
        let title = format!("`{name}` is not replaced inside a string");
        let range = start..start + name.len();
        let diagnostic = self.warn(codes::PRINTED_BY_MISTAKE, title, range, "only text");
        Some(diagnostic.hint(
            "write the text and the placeholder outside the backticks, where both are printed",
        ))
    }

    /// A placeholder in text that prints a quotation mark as well as its argument.
    fn stray_quote(&self, written: &Written) -> Option<Diagnostic> {
        let Range { start, end } = written.range;
        let letter = self
            .line
            .get(start + 1..end)
            .filter(|_| written.is_in_text)?;
        let printed_quotes = |up_to: usize| {
            let texts = self.texts.iter().filter(|text| text.end <= up_to);
            texts
                .flat_map(|text| self.line[text.clone()].matches('"'))
                .count()
        };
        let (end, title, meant) = match written.placeholder.form {
            Form::Parameter(0) => (
                end,
                "prints an apostrophe before the character",
                format!("\"{letter}\""),
            ),
            Form::Whole
                if self.line[start..].starts_with('"')
                    && self.line[end..].starts_with('"')
                    && self.texts.iter().any(|text| text.start == end)
                    && printed_quotes(start) % 2 == 0 =>
            {
                (
                    end + 1,
                    "prints a quotation mark after the string",
                    format!("\"{letter}"),
                )
            }
            _ => return None,
        };
        let title = format!("`{}` {title}", &self.line[start..end]);
        let diagnostic = self.warn(
            codes::MISREAD_PLACEHOLDER,
            title,
            start..end,
            "printed as text",
        );
        let hint = format!(
            "write `{meant}` to print just the argument; `\\x27` is an apostrophe, and `\\x22` a quotation mark"
        );
        Some(diagnostic.fix(hint, self.rule.span.part(start..end), meant))
    }

    /// A placeholder that was probably meant as something else.
    pub(super) fn misread_placeholder(&self, written: &Written) -> Option<Diagnostic> {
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
            .filter(|_| !written.is_in_text || is_number && !after.starts_with(['*', '/']))
            // In text, `+N-M` is two numbers, one after the other.
            .filter(|&step| {
                !written.is_in_text || after[..step].ends_with(|last: char| last.is_ascii_digit())
            });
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
            _ => self.stray_quote(written),
        }
    }
}
