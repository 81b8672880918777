//! Says what was probably meant by a line, a name or a placeholder that does not parse or exist.

use super::class::Class;
use super::spellings::Spellings;
use super::{Patterns, Rule, Rules, file};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::Name;
use crate::languages::sixmat::syntax::lexer::Token;
use crate::source::{Sources, Span};

/// What starts a comment in other languages.
const FOREIGN_COMMENTS: [&str; 5] = ["#", "//", "/*", "--", "%"];

pub(super) const STEP_HINT: &str = "only `+1` or `-1` may follow a number, and `-1` a length; to go \
     further, pass the result to a helper rule that takes the next step";

/// The error for a line that starts as a comment does elsewhere, and is no rule.
pub(super) fn foreign_comment(line: &str, span: Span, columns: &[Token<'_>]) -> Option<Diagnostic> {
    let first = columns.first()?;
    let mark = FOREIGN_COMMENTS
        .into_iter()
        .find(|mark| first.text.starts_with(mark))?;
    // `#HELP +N ...` is a helper whose columns are too close.
    let word = first.text[mark.len()..].split(' ').next()?;
    let is_helper = mark == "#"
        && !word.is_empty()
        && !word.contains(|letter: char| letter.is_lowercase() || letter == '#');
    if is_helper || columns.len() > 1 && file::is_name(first.text) {
        return None;
    }
    let diagnostic = Diagnostic::new(codes::MALFORMED_RULE, format!("`{mark}` starts no comment"))
        .at(
            span.part(first.offset..line.trim_end().len()),
            "read as a rule",
        );
    let mark = span.part(first.offset..first.offset + mark.len());
    Some(diagnostic.fix("start a comment with `;`", mark, ";"))
}

/// Improves the hint of an `error` in the patterns of the line at `span`.
pub(super) fn in_patterns(error: Diagnostic, span: Span, columns: &[Token<'_>]) -> Diagnostic {
    let at_fault = columns.iter().position(|column| {
        let place = span.part(column.offset..column.end());
        error
            .primary
            .as_ref()
            .is_some_and(|label| label.span == place)
    });
    let Some((column, later)) = at_fault.and_then(|index| columns[index..].split_first()) else {
        return error;
    };
    if later
        .iter()
        .any(|column| column.text.starts_with([';', '#']))
    {
        error.hint("the last column is the template, so a comment needs a line of its own, starting with `;`")
    } else if column.text.ends_with(',') || column.text.contains(", ") {
        error.hint("put two spaces or a tab between patterns, and no comma")
    } else if column.text.contains(' ') && placeholder_length(column.text).is_some() {
        error.hint("one space does not end a column; put two spaces or a tab between patterns")
    } else {
        match pattern_hint(column.text) {
            Some(hint) => error.hint(hint),
            None => error,
        }
    }
}

/// What to write for `text`, which is nearly a pattern, or is part of the template.
fn pattern_hint(text: &str) -> Option<String> {
    let straight = text.replace(['‘', '’'], "'").replace(['“', '”'], "\"");
    Some(match text.as_bytes() {
        _ if text.contains('`') => {
            "two spaces end a column, so put none between the template's calls, or write them in one pair of backticks".to_owned()
        }
        [b'%' | b'+' | b'-' | b'\'' | b'"' | b'_' | b'*', b'a'..=b'z'] => {
            format!("a pattern's letter is a capital: write `{}`, in the template too", text.to_uppercase())
        }
        [b'%' | b'+' | b'-' | b'\'' | b'"' | b'_' | b'*', name @ ..] if name.len() > 1 && name.iter().all(u8::is_ascii_alphabetic) => {
            format!("a pattern's name is one capital letter, as in `{}`", text[..2].to_uppercase())
        }
        [b'{', .., b'}'] if !text.contains('#') => "write `{...}`, with three full stops".to_owned(),
        [b'[', .., b']'] if !text.contains('#') => "write `[...]`, with three full stops".to_owned(),
        [b'@', ..] => {
            "only a macro has `@` parameters; a rule matches any argument with `_I`, and its guards are `@FIRST`, `@LAST` and `@INIT`".to_owned()
        }
        _ if straight != text => format!("write straight quotes: `{straight}`"),
        _ => return None,
    })
}

/// The error for a `line` that has only one column.
pub(super) fn one_column(line: &str, span: Span) -> Diagnostic {
    let first = line.split_whitespace().next().unwrap_or_default();
    let hint = match &*first.to_uppercase() {
        "DEFINE" => "a `DEFINE` belongs in a `.6mat` file, which a program can `INCLUDE`",
        "INCLUDE" => {
            "an instruction file includes no other; name both in the program, or give both with `--macros`"
        }
        _ if first.starts_with(['`', '~']) => {
            "a rule cannot go on over a line break; join the lines, or give this part to a helper rule"
        }
        _ => {
            "put two spaces or a tab between columns; a template that gives nothing is two backticks"
        }
    };
    Diagnostic::new(codes::MALFORMED_RULE, "this rule has no template")
        .at(span, "only one column")
        .hint(hint)
}

/// The length of the placeholder that `text` would start with, in a rule with the right pattern.
pub(super) fn placeholder_length(text: &str) -> Option<usize> {
    let length = match text.as_bytes() {
        [b'"', b'A'..=b'Z', b'"', ..] | [b'\'', b'A'..=b'Z', b'\'', ..] => 3,
        [
            b'%' | b'+' | b'-' | b'\'' | b'"' | b'_' | b'*' | b'$' | b'.',
            b'A'..=b'Z',
            ..,
        ]
        | [b'$' | b'?', b'a'..=b'z', ..] => 2,
        _ => return None,
    };
    let is_variable = ["$V", "$R", "$v", "$r", "?v"].contains(&&text[..2]);
    (!is_variable && !text[length..].starts_with(char::is_alphanumeric)).then_some(length)
}

/// The length of the arithmetic that follows a placeholder, given the text from its end on.
pub(super) fn step_length(placeholder: &str, after: &str) -> Option<usize> {
    let sign = usize::from(after.starts_with(['+', '-', '*', '/']));
    let digits = after[sign..].bytes().take_while(u8::is_ascii_digit).count();
    if sign > 0
        && matches!(after.as_bytes(), [_, b'A'..=b'Z', ..])
        && !after[2..].starts_with(char::is_alphanumeric)
    {
        return Some(2);
    }
    // `+N-10` is read as `+N-1` and a zero.
    (digits > 0 && (sign > 0 || placeholder.ends_with('1'))).then_some(sign + digits)
}

/// Whether `warning` asks for a comma before the `-2` of something like `+N-2`.
pub(super) fn is_comma_before_step(warning: &Diagnostic, line: &str, span: Span) -> bool {
    let offset = |label: &crate::diagnostic::Label| (label.span.start - span.start) as usize;
    warning.code == codes::MISSING_COMMA
        && warning.primary.as_ref().map(offset).is_some_and(|offset| {
            line[offset..].starts_with(['+', '-'])
                && line[..offset].ends_with(char::is_alphanumeric)
        })
}

/// Replaces an `error` in the template `text` if a placeholder is the likely cause.
pub(super) fn in_template(
    error: Diagnostic,
    text: &str,
    span: Span,
    patterns: &Patterns,
) -> Diagnostic {
    let Some(fault) = error.primary.as_ref().map(|label| label.span) else {
        return error;
    };
    let (start, end) = (
        (fault.start - span.start) as usize,
        (fault.end - span.start) as usize,
    );
    let spellings = Spellings::new(patterns);
    if is_spaced_step(text, start) {
        return spaced_step().at(fault, "no such step");
    }
    if let Some(letter) = text[start..end].strip_prefix('~')
        && is_letter_of(letter, patterns)
    {
        return unknown_placeholder(letter, patterns).at(span.part(start + 1..end), UNKNOWN);
    }
    // The fault may lie just after the placeholder, or be a directive that holds it.
    let starts = text.char_indices().map(|(offset, _)| offset);
    for offset in starts.filter(|offset| (start.saturating_sub(2)..end).contains(offset)) {
        let rest = &text[offset..];
        let place = |length| span.part(offset..offset + length);
        let is_at_fault = offset == start || offset > start && text[start..].starts_with('~');
        if let Some((_, length)) = spellings.at_start_of(rest) {
            if let Some(step) = step_length(&rest[..length], &rest[length..]) {
                let title = format!("a template cannot work out `{}`", &rest[..length + step]);
                let diagnostic = Diagnostic::new(codes::MALFORMED_TEMPLATE, title);
                return diagnostic
                    .at(place(length + step), "no such step")
                    .hint(STEP_HINT);
            }
        } else if let Some(length) = placeholder_length(rest).filter(|_| is_at_fault) {
            return unknown_placeholder(&rest[..length], patterns).at(place(length), UNKNOWN);
        } else if is_at_fault && rest.starts_with("...") && patterns.body.is_none() {
            return Diagnostic::new(codes::MALFORMED_TEMPLATE, "this rule takes no body")
                .at(place(3), "stands for nothing")
                .hint("add `{...}` or `[...]` as the last pattern");
        }
    }
    error
}

/// Whether `text` has an operator at `offset` that a space parts from a placeholder, as in `+N - 1`.
fn is_spaced_step(text: &str, offset: usize) -> bool {
    let before = text[..offset].strip_suffix(' ').unwrap_or_default();
    let placeholder = before.get(before.len().saturating_sub(2)..);
    let mut rest = text[offset..].chars();
    rest.next()
        .is_some_and(|operator| "+-*/".contains(operator))
        && rest.next() == Some(' ')
        && placeholder.is_some_and(|placeholder| placeholder_length(placeholder).is_some())
}

fn spaced_step() -> Diagnostic {
    Diagnostic::new(
        codes::MALFORMED_TEMPLATE,
        "a template has no arithmetic with spaces in it",
    )
    .note("a step is written as in `+N-1`")
    .hint(STEP_HINT)
}

/// Whether `text` is the name of a pattern without its sign, as `N` is of `+N`.
fn is_letter_of(text: &str, patterns: &Patterns) -> bool {
    let mut letters = patterns
        .arguments
        .iter()
        .filter_map(|pattern| pattern.name.get(1..));
    letters.any(|letter| letter.eq_ignore_ascii_case(text))
}

pub(super) const UNKNOWN: &str = "no pattern gives this";

/// The error for the placeholder `written`, in a rule that has no pattern for it.
pub(super) fn unknown_placeholder(written: &str, patterns: &Patterns) -> Diagnostic {
    let title = format!("this rule has no placeholder `{written}`");
    Diagnostic::new(codes::MALFORMED_TEMPLATE, title).hint(available_placeholders(patterns))
}

/// A hint that lists the usual spellings of a rule's placeholders.
pub(super) fn available_placeholders(patterns: &Patterns) -> String {
    let named = patterns
        .arguments
        .iter()
        .filter(|pattern| !pattern.name.is_empty());
    let spellings: Vec<_> = named
        .map(|pattern| match (&pattern.class, &pattern.name[1..]) {
            (Class::Character, letter) => format!("`'{letter}`, `'{letter}'`, `\"{letter}\"`"),
            (Class::String { .. }, letter) => format!("`\"{letter}`, `'{letter}'`, `.{letter}`"),
            _ => format!("`{}`", pattern.name),
        })
        .collect();
    if spellings.is_empty() {
        "add a pattern for it, with two spaces or a tab on each side".to_owned()
    } else {
        format!("its patterns give {}", spellings.join(", "))
    }
}

impl Rules {
    /// Why `name` is unknown, if an instruction file is the reason. `caller` is the rule in whose
    /// template it stands. The diagnostic has no place yet.
    pub(crate) fn explain_unknown(
        &self,
        name: &Name,
        caller: Option<&Rule>,
        sources: &Sources,
    ) -> Option<Diagnostic> {
        let written = &sources.text(name.span.file)[name.span.range()];
        if let Some(caller) = caller.filter(|caller| caller.span.file == name.span.file) {
            if is_spaced_step(sources.text(name.span.file), name.span.start as usize) {
                return Some(spaced_step());
            }
            if placeholder_length(written).is_some()
                || is_count_placeholder(written)
                || is_letter_of(written, &caller.patterns)
            {
                return Some(unknown_placeholder(written, &caller.patterns));
            }
        }
        let bare = name.text.trim_end_matches('!');
        let (rule, family) = self.own_rules().find_map(|rule| {
            let family = rule.written_name(sources);
            let is_meant = family.trim_end_matches('!').to_uppercase() == bare;
            (family.contains('z') && is_meant).then_some((rule, family))
        })?;
        let members: Vec<_> = file::family(family)
            .map(|name| name.to_uppercase())
            .collect();
        let diagnostic = Diagnostic::new(
            codes::UNKNOWN_NAME,
            format!("there is no instruction `{written}`, because of the `z` in its rule"),
        )
        .related(rule.span, "a lower-case `z` makes five rules")
        .note(format!("the rule defines {}", members.join(", ")));
        Some(diagnostic.hint(format!(
            "name the rule `{}`, or call one of the five",
            family.to_uppercase()
        )))
    }
}

/// Whether `text` has the shape of `nn`.
fn is_count_placeholder(text: &str) -> bool {
    matches!(text.as_bytes(), [first @ b'a'..=b'z', second] if first == second)
}

impl Rule {
    /// The name as its file has it, with any `z`.
    pub(super) fn written_name<'a>(&self, sources: &'a Sources) -> &'a str {
        let line = &sources.text(self.span.file)[self.span.range()];
        line.split_whitespace().next().unwrap_or_default()
    }
}
