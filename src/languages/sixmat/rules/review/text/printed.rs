//! Finds comments and calls that a template prints as text.

use std::ops::Range;

use super::Template;
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::{Instruction, misspelling};

/// The instructions whose names a message may hold as ordinary words.
const ORDINARY_WORDS: [&str; 18] = [
    "BACK", "BREAK", "BUFFER", "COPY", "CRASH", "DEFINE", "DO", "FRESH", "GOTO", "INIT", "JUST",
    "LOOP", "LOWER", "READ", "SKIP", "TILDE", "TITLE", "UPPER",
];

/// What people type when they cannot find the backtick.
const LIKE_BACKTICKS: [char; 4] = ['´', '\'', '‘', '’'];

impl Template<'_> {
    /// A `;`, or another language's mark for a comment, with words after it.
    pub(super) fn comment(&self, text: Range<usize>) -> Option<Diagnostic> {
        let offset = self.offsets(text.clone()).find(|&offset| {
            self.starts_comment(offset, text.end) || self.starts_foreign_comment(offset)
        })?;
        let title = "this looks like a comment, but the rule prints it".to_owned();
        let hint = match self.line.as_bytes()[offset] {
            b';' => "put a comment on a line of its own, or write `\\x3b` to print a semicolon"
                .to_owned(),
            mark => format!(
                "put a comment on a line of its own, after a `;`, or write `{}` to print a `{}`",
                self.escape(offset),
                char::from(mark)
            ),
        };
        let range = offset..self.line.len();
        let diagnostic = self.warn(
            codes::PRINTED_BY_MISTAKE,
            title,
            range,
            "part of the template",
        );
        Some(diagnostic.hint(hint))
    }

    /// Whether a `;` at `offset` is set off, and has words after it in the text up to `end`.
    fn starts_comment(&self, offset: usize, end: usize) -> bool {
        let (before, rest) = (&self.line[self.start..offset], &self.line[offset..end]);
        let Some(remark) = rest
            .strip_prefix(';')
            .map(|rest| rest.trim_start_matches(';'))
        else {
            return false;
        };
        let is_set_off = before.ends_with(' ')
            || remark.starts_with(' ')
                && !before.ends_with(char::is_alphanumeric)
                && offset == self.last_text_start();
        let has_words = remark.trim_start().starts_with(char::is_alphabetic)
            || remark.starts_with(' ') && remark.contains(char::is_lowercase);
        is_set_off && has_words
    }

    /// Whether a `#` or `//` at `offset` has words after it, and none before it. These marks are
    /// common in text, so one that is repeated or starts the template does not count.
    fn starts_foreign_comment(&self, offset: usize) -> bool {
        let (before, rest) = (&self.line[self.start..offset], &self.line[offset..]);
        ["# ", "// "].into_iter().any(|mark| {
            rest.strip_prefix(mark).is_some_and(|remark| {
                remark.starts_with(char::is_alphabetic)
                    && !remark.contains(['`', '~', '#', '/'])
                    && before.ends_with(' ')
                    && before
                        .trim_end()
                        .ends_with(|last: char| !last.is_alphanumeric() && !mark.contains(last))
            })
        })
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
    pub(super) fn bare_instruction(&self, text: Range<usize>) -> Option<Diagnostic> {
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
        let (name, after) = (&self.line[word.clone()], &self.line[word.end..]);
        if !name.is_ascii() || self.instruction(&name.to_uppercase()).is_none() {
            return false;
        }
        let argument = after.strip_prefix(' ').unwrap_or_default();
        let has_literal = matches!(
            argument.as_bytes(),
            [b'\'', _, b'\'', ..] | [b'$' | b'?', b'V' | b'R', ..]
        ) || word.start == self.start && argument.parse::<i64>().is_ok();
        let has_argument = argument
            .starts_with(|next: char| next.is_ascii_digit() || "'\"$?{[".contains(next))
            || misspelling::placeholder_length(argument).is_some();
        // A rule that prints its own name is common, and would be endless if it called it.
        let own = self.rule.name.trim_end_matches('!');
        let is_own = name.trim_end_matches('!').eq_ignore_ascii_case(own);
        let mut words = text.trim_matches(LIKE_BACKTICKS).split_whitespace();
        let is_alone = !is_own && words.all(|word| self.is_clearly_name(word));
        has_literal && !is_own
            || self.is_clearly_name(name) && (has_literal || has_argument || is_alone)
    }

    /// The instruction with the upper-case `name`. A built-in one may lack its `!`.
    fn instruction(&self, name: &str) -> Option<&Instruction> {
        let find = |name: &str| self.review.rules.find(name, false);
        find(name).or_else(|| find(&format!("{name}!")).filter(|found| found.is_standard()))
    }

    /// Whether `word` names an instruction, and would hardly be written so in a message.
    fn is_clearly_name(&self, word: &str) -> bool {
        let upper = word.to_uppercase();
        self.instruction(&upper).is_some_and(|found| {
            upper == word || found.is_standard() && !ORDINARY_WORDS.contains(&&*upper)
        })
    }
}
