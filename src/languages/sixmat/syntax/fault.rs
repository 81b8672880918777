//! Diagnostics for text that is no token of 6MAT.

use super::lexer::{Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::source::Span;

/// Explains a token that matched the grammar's `fault`.
pub(super) fn describe(token: Token<'_>, span: Span) -> Diagnostic {
    let opener = Span {
        end: span.start + 1,
        ..span
    };
    match token.rule {
        Rule::unclosed_string => Diagnostic::new(codes::UNCLOSED_LITERAL, "this string is never closed")
            .at(opener, "it starts here")
            .note("a string may span lines, so the missing quote may belong to an earlier one")
            .hint(r#"end it with `"`; a quote inside a string is `\"`"#),
        Rule::unclosed_raw => Diagnostic::new(codes::UNCLOSED_LITERAL, "these raw directives are never closed")
            .at(opener, "they start here")
            .hint("end them with `|`; to separate instructions, write a space or `\\`"),
        Rule::unclosed_character => Diagnostic::new(codes::UNCLOSED_LITERAL, "this character literal is never closed")
            .at(span, "no closing `'`")
            .fix("end it with `'`", span, format!("{}'", token.text)),
        Rule::long_character => long_character(&token.text[1..token.text.len() - 1], span),
        Rule::curly_quotes => curly_quotes(token.text, span),
        Rule::unknown_variable => Diagnostic::new(codes::UNEXPECTED_TEXT, format!("there is no variable `{}`", token.text))
            .at(span, "unknown variable")
            .hint("write `$V` for the next character, `$3` for the next three, or `$R` for how many remain"),
        Rule::colour_code => Diagnostic::new(codes::UNEXPECTED_TEXT, "unexpected terminal colour code")
            .at(span, "not part of 6MAT")
            .note("text that is copied from a terminal can carry these")
            .fix("remove it", span, String::new()),
        _ => stray(token.text, span),
    }
}

fn long_character(inside: &str, span: Span) -> Diagnostic {
    let diagnostic = Diagnostic::new(
        codes::BAD_CHARACTER,
        "a character literal holds exactly one character",
    );
    if inside.is_empty() {
        return diagnostic
            .at(span, "this is empty")
            .hint("an apostrophe is `'''`, and the empty string is `\"\"`");
    }
    let string = format!("\"{}\"", inside.replace('"', "\\\""));
    diagnostic
        .at(span, "this holds more")
        .fix("a string takes double quotes", span, string)
}

fn curly_quotes(text: &str, span: Span) -> Diagnostic {
    let straighten = |character| match character {
        '‘' | '’' => '\'',
        '“' | '”' | '„' | '«' | '»' => '"',
        other => other,
    };
    let straight: String = text.chars().map(straighten).collect();
    Diagnostic::new(codes::CURLY_QUOTES, "curly quotes do not make a literal")
        .at(span, "typographic quotation marks")
        .note("word processors and web pages put these in place of straight quotes")
        .fix(
            "write straight quotes: `\"` for a string, `'` for a character",
            span,
            straight,
        )
}

fn stray(text: &str, span: Span) -> Diagnostic {
    let first = text.chars().next().unwrap_or_default();
    let shown = if first.is_ascii_graphic() {
        format!("`{first}`")
    } else {
        format!("`{first}` (U+{:04X})", u32::from(first))
    };
    let diagnostic = Diagnostic::new(codes::UNEXPECTED_TEXT, format!("unexpected {shown}"))
        .at(span, "not part of 6MAT");
    match first {
        '/' | '#' => diagnostic.hint("a comment starts with `;`"),
        '~' => diagnostic.hint("FORMAT directives go between bars, as in `|~a|`"),
        '@' => diagnostic.hint("a parameter is `@` and a name, with no space between them"),
        '+' => diagnostic.hint("only a literal amount can be added, with no spaces, as in `@n+1`"),
        '*' => diagnostic.hint("as a character it is `'*'`; nothing can be multiplied, so repeat the instruction with `EACH`"),
        '.' => diagnostic.hint("as a character it is `'.'`; a range has two dots, as in `1..9`"),
        '(' | ')' => diagnostic.hint("arguments take no parentheses; a block is `{ ... }`"),
        _ => diagnostic.hint("remove it, or put it in quotes to use it as a character"),
    }
}
