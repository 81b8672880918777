//! What the patterns of a rule match, and what its placeholders stand for.

use sixmat_runtime::stack::with_stack;

use crate::languages::sixmat::syntax::lexer::{self, Rule, Token};
use crate::languages::sixmat::syntax::placeholder::Form;
use crate::languages::sixmat::syntax::{Item, ItemKind, Operand, Part, Placeholder};
use crate::source::Span;

/// What the column `pattern` matches, as Markdown.
pub(super) fn describe_pattern(pattern: &str) -> Option<String> {
    let tokens: Vec<_> = lexer::matches(Rule::pattern, pattern, 0).collect();
    let first = tokens.first()?;
    Some(match first.rule {
        Rule::guard => match pattern {
            "@INIT" => "This rule applies only inside `INIT`.",
            "@FIRST" => "This rule applies only to the first clause of a list.",
            _ => "This rule applies only to the last clause of a list.",
        }
        .to_owned(),
        Rule::body_pattern => describe_body(pattern, &tokens),
        Rule::placeholder => {
            let (bound, default) = match pattern[first.end()..].split_once('=') {
                Some((bound, default)) => (
                    bound,
                    format!(" It may be left out, and is then `{default}`."),
                ),
                None => (&pattern[first.end()..], String::new()),
            };
            let measure = if first.text.starts_with('"') {
                "shorter"
            } else {
                "less"
            };
            let bound = bound
                .strip_prefix('<')
                .map(|bound| format!(" Only one {measure} than {bound} fits."));
            format!(
                "Matches {}.{}{default}",
                class_of(first.text),
                bound.unwrap_or_default()
            )
        }
        Rule::word => format!("Matches the word `{pattern}`, in any case."),
        _ => format!("Matches exactly `{pattern}`."),
    })
}

fn describe_body(pattern: &str, tokens: &[Token<'_>]) -> String {
    let body = match pattern.as_bytes() {
        [b'[', b'{', ..] => "a block or a group",
        [b'{', ..] => "a block",
        [b'[', ..] => "a group",
        _ => "raw directives",
    };
    match tokens.iter().find(|token| token.rule == Rule::name) {
        Some(helper) => format!(
            "Matches {body} of clauses, each of which becomes a call of `{}`. In the template, `...` is their expansions.",
            helper.text
        ),
        None => format!("Matches {body}. In the template, `...` is what it holds."),
    }
}

fn class_of(placeholder: &str) -> &'static str {
    match placeholder.as_bytes() {
        [b'%', ..] => "an integer, `$R` or `NIL`",
        [b'+', ..] => "an integer from 0, `$R` or `NIL`",
        [b'-', ..] => "a negative integer",
        [b'\'', ..] => "a character literal",
        [b'"', ..] => "a string literal",
        [b'$', b'a'..=b'z'] => "a read such as `$3`",
        [b'$', ..] => "a character literal or `$V`",
        [b'?', ..] => "a peek such as `?3`",
        [b'*', ..] => "all the remaining arguments",
        _ => "any argument",
    }
}

/// What `placeholder` stands for, as Markdown. `pattern` is the one that it refers to.
pub(super) fn describe_placeholder(placeholder: Placeholder, pattern: &str) -> String {
    let argument = format!("the argument `{pattern}`");
    let adjusted = |text: String, step: i8| match step {
        0 => text,
        1.. => format!("{text}, plus 1"),
        _ => format!("{text}, minus 1"),
    };
    let beside = |step: i8| match step {
        0 => argument.clone(),
        1.. => format!("the character after {argument}"),
        _ => format!("the character before {argument}"),
    };
    let meaning = match placeholder.form {
        Form::Number('+', step) => adjusted(format!("the magnitude of {argument}"), step),
        Form::Number('-', step) => adjusted(format!("the negated magnitude of {argument}"), step),
        Form::Number(_, step) => adjusted(argument, step),
        Form::Parameter(step) => format!("{}, as a directive's parameter", beside(step)),
        Form::Literal(step) => format!("{}, as a 6MAT literal", beside(step)),
        Form::Printed => format!("{argument}, as printed text"),
        Form::Whole | Form::Any | Form::Rest => argument,
        Form::First => format!("the first character of {argument}"),
        Form::Tail => format!("all but the first character of {argument}"),
        Form::FirstHalf => format!("the first half of {argument}"),
        Form::SecondHalf => format!("the second half of {argument}"),
        Form::Read(step) => adjusted(format!("a read of the length of {argument}"), step),
        Form::Peek(step) => adjusted(format!("a peek of the length of {argument}"), step),
        Form::Length => format!("the length of {argument}"),
    };
    format!("Stands for {meaning}.")
}

/// The placeholders at `offset` in a template, and the text that holds them. A directive may have
/// several.
pub(super) fn placeholders_at(
    parts: &[Part],
    offset: u32,
) -> Option<((u32, u32), Vec<Placeholder>)> {
    parts.iter().find_map(|part| {
        let (span, placeholders) = match part {
            Part::Placeholder(placeholder, span) => (*span, vec![*placeholder]),
            Part::Directive(directive, slots) => {
                (directive.span, slots.iter().map(|slot| slot.1).collect())
            }
            Part::Code(items) => return in_code(items, offset),
            _ => return None,
        };
        (span.start..span.end)
            .contains(&offset)
            .then_some(((span.start, span.end), placeholders))
    })
}

fn in_code(items: &[Item], offset: u32) -> Option<((u32, u32), Vec<Placeholder>)> {
    items.iter().find_map(|item| {
        let arguments = match &item.kind {
            ItemKind::Call(call) => &call.arguments[..],
            ItemKind::Key(arguments) => arguments,
            ItemKind::Body(body) => return with_stack(|| in_code(&body.items, offset)),
            ItemKind::Raw(parts) => return placeholders_at(parts, offset),
            _ => return None,
        };
        arguments
            .iter()
            .find_map(|argument| match (&argument.operand, argument.span) {
                (&Operand::Placeholder(placeholder), Span { start, end, .. })
                    if (start..=end).contains(&offset) =>
                {
                    Some(((start, end), vec![placeholder]))
                }
                _ => None,
            })
    })
}
