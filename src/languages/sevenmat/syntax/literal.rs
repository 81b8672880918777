//! The values of literals and type names, and what can be wrong with a single token.

use dashu_int::IBig;

use super::forms::FRACTIONS;
use super::{Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::typed::Type;
use crate::source::Span;

/// The type that a `scalar` of the grammar names.
pub(crate) fn scalar(word: &str) -> Type {
    let (head, size) = match word.split_once('_') {
        Some((head, size)) => (head, Some(count(size))),
        None => (word, None),
    };
    match head.strip_prefix("Int") {
        Some(radix) => Type::Integer {
            radix: radix.parse().unwrap_or(10),
            digits: size,
        },
        None => Type::Text { limit: size },
    }
}

/// The value of some digits. It saturates, far past every limit.
fn count(digits: &str) -> u32 {
    digits.parse().unwrap_or(u32::MAX)
}

/// The value of an `integer` of the grammar.
pub(super) fn integer(literal: &str) -> Option<IBig> {
    IBig::from_str_with_radix_prefix(literal)
        .ok()
        .map(|(value, _)| value)
}

/// The text of a string literal, or its first mistake.
pub(super) fn string(literal: &str, span: Span) -> Result<String, Box<Diagnostic>> {
    let mut text = String::new();
    let mut characters = literal[..literal.len() - 1].char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        text.push(match character {
            '\\' => match characters.next().map_or('\\', |(_, escaped)| escaped) {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                'e' => '\x1B',
                escaped @ ('\\' | '"') => escaped,
                other => {
                    let escape = span.part(offset..offset + 1 + other.len_utf8());
                    return Err(Box::new(unknown_escape(other, escape)));
                }
            },
            '\t' | '\r' | '\x1B' => character,
            _ if character.is_ascii_control() => {
                let title = format!("a string cannot hold U+{:04X}", character as u32);
                let diagnostic = Diagnostic::new(codes::BAD_LITERAL, title)
                    .at(span.part(offset..offset + 1), "a control character")
                    .note("of those, a string holds only tab, newline, return and escape");
                return Err(Box::new(diagnostic));
            }
            _ => character,
        });
    }
    Ok(text)
}

fn unknown_escape(escaped: char, span: Span) -> Diagnostic {
    let diagnostic = Diagnostic::new(codes::BAD_LITERAL, "there is no such escape")
        .at(span, "unknown escape")
        .note(r#"the escapes are `\n`, `\t`, `\r`, `\e`, `\\` and `\"`"#);
    match escaped {
        '\'' => diagnostic.fix("an apostrophe needs no backslash", span, "'"),
        'x' | 'u' | '0' => diagnostic.hint(r"write the character itself, or `\e` for escape"),
        _ => diagnostic.fix("for a backslash, write two", span.part(0..1), r"\\"),
    }
}

/// The error of a token that is wrong wherever it stands.
pub(super) fn malformed(token: &Token<'_>) -> Option<Diagnostic> {
    let Token { text, span, .. } = *token;
    let bad = |title: &str, label: &str| Diagnostic::new(codes::BAD_LITERAL, title).at(span, label);
    Some(match token.rule {
        Rule::comment if !text.starts_with("//") => foreign_comment(token),
        Rule::unclosed_string => bad(
            "this string is never closed",
            "no closing `\"` on this line",
        )
        .hint(r"a string stays on one line; write `\n` for a line break"),
        Rule::foreign_quotes => {
            let diagnostic = bad("a string needs straight double quotes", "other quotes");
            let mut inside = text.chars();
            let closer = inside.next().and(inside.next_back());
            match closer.is_some_and(|closer| "'`“”‘’".contains(closer)) {
                true => {
                    let quoted = format!("\"{}\"", inside.as_str().replace('"', "\\\""));
                    diagnostic.fix(
                        "write `\"` at each end, even of one character",
                        span,
                        quoted,
                    )
                }
                false => diagnostic,
            }
        }
        Rule::faulty_number => {
            let diagnostic = bad("this number is malformed", "not a 7MAT number");
            match foreign_number(text) {
                Some(value) => diagnostic.fix(format!("write `{value}`"), span, value.to_string()),
                None if text.contains('.') => diagnostic.hint(FRACTIONS),
                None if text.starts_with("0x") || text.starts_with("0b") => {
                    diagnostic.hint("write `0xFF` or `0b101`, with any `_` between two digits")
                }
                None => diagnostic.hint("a name cannot start with a digit"),
            }
        }
        _ => return None,
    })
}

/// The value of a number such as `0o17` or `1__000`.
fn foreign_number(text: &str) -> Option<u128> {
    let text = text.replace('_', "").to_lowercase();
    let prefixes = [("0x", 16), ("0b", 2), ("0o", 8), ("", 10)];
    prefixes
        .into_iter()
        .find_map(|(prefix, radix)| u128::from_str_radix(text.strip_prefix(prefix)?, radix).ok())
}

fn foreign_comment(token: &Token<'_>) -> Diagnostic {
    let is_hash = token.text.starts_with('#');
    let mark = token.span.part(0..if is_hash { 1 } else { 2 });
    let diagnostic = Diagnostic::new(codes::SYNTAX, "a comment starts with `//`");
    let diagnostic = diagnostic.at(mark, "not part of 7MAT");
    if token.text.starts_with("#include") {
        diagnostic.hint(r#"another file is taken with `import "file.7mat";`"#)
    } else if token.text.starts_with("#define") {
        diagnostic.hint("a constant is written `const NAME = 10;`")
    } else if is_hash {
        diagnostic.fix("write `//`", mark, "//")
    } else {
        diagnostic.hint("start each line of the comment with `//`")
    }
}
