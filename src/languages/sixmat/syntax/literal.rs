//! The values of literals and variables.

use sixmat_runtime::syntax::{FORM_FEED_SIGN, escape_after_backslash};

use super::lexer::{Rule, Token};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// The value of an argument token at `span`. `None` means that an error was reported.
pub(crate) fn value_of(
    token: Token<'_>,
    span: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Value> {
    let text = token.text;
    match token.rule {
        Rule::character => decode(text, span, diagnostics)
            .chars()
            .next()
            .map(Value::Character),
        Rule::string => Some(Value::String(
            decode(text, span, diagnostics).as_str().into(),
        )),
        Rule::integer => integer(text, span, diagnostics).map(Value::Integer),
        Rule::fraction => {
            let diagnostic = Diagnostic::new(codes::BAD_NUMBER, "6MAT has only whole numbers")
                .at(span, "a fraction");
            diagnostics.push(diagnostic.hint(format!("to print it, write the string \"{text}\"")));
            None
        }
        _ => match text.to_ascii_uppercase().as_str() {
            "NIL" => Some(Value::Nil),
            "DEFAULT" => Some(Value::Default),
            "$R" => Some(Value::Remaining),
            "$V" => Some(Value::ReadCharacter),
            "?V" => Some(Value::PeekCharacter),
            _ if text.starts_with('$') => {
                integer(&text[1..], span, diagnostics).map(Value::ReadString)
            }
            _ => integer(&text[1..], span, diagnostics).map(Value::PeekString),
        },
    }
}

pub(super) fn integer(text: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> Option<i64> {
    // The least integer is kept back, so that a rule can negate any literal or take one from it.
    let integer = text.parse().ok().filter(|&integer| integer != i64::MIN);
    if integer.is_none() {
        let diagnostic = Diagnostic::new(codes::BAD_NUMBER, "this number is too large")
            .at(span, "beyond 64 bits");
        diagnostics.push(diagnostic.hint(format!(
            "write at most {}, or `$R` for the rest of the tape",
            i64::MAX
        )));
    }
    integer
}

/// The characters between the quotes of a literal.
fn decode(literal: &str, span: Span, diagnostics: &mut Vec<Diagnostic>) -> String {
    let mut rest = &literal[1..literal.len() - 1];
    let mut decoded = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        decoded += &rest[..backslash];
        rest = &rest[backslash + 1..];
        let (character, length) = escape(rest).unwrap_or_else(|| {
            let start = span.end - rest.len() as u32 - 2;
            let backslash = Span {
                start,
                end: start + 1,
                ..span
            };
            diagnostics
                .extend((diagnostics.len() < MOST_DIAGNOSTICS).then(|| unknown_escape(backslash)));
            ('\\', 0)
        });
        decoded.push(character);
        rest = &rest[length..];
    }
    (decoded + rest).replace(FORM_FEED_SIGN, "\x0C")
}

/// The character that a backslash before `rest` stands for, and how much of `rest` it takes.
fn escape(rest: &str) -> Option<(char, usize)> {
    match rest.chars().next()? {
        quoted @ ('\\' | '\'' | '"') => Some((quoted, 1)),
        _ => escape_after_backslash(rest).map(|(character, length)| (character, length - 1)),
    }
}

fn unknown_escape(backslash: Span) -> Diagnostic {
    Diagnostic::new(codes::UNKNOWN_ESCAPE, "this backslash starts no escape")
        .at(backslash, "kept as a backslash")
        .note(r#"the escapes are \a \b \t \n \v \f \r \\ \' \" and \x with two hexadecimal digits"#)
        .fix(r"write `\\` for a backslash", backslash, r"\\")
}
