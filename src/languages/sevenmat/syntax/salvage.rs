//! Tells the names that a fault uses from those that it may declare.

use rustc_hash::FxHashSet;

use super::{Fault, Name, Rule, Token};

/// The uses among the `tokens` of a fault that should have been a `wanted`. Each other name is added
/// to `excused`.
pub(super) fn names<'a>(
    tokens: &[Token<'a>],
    wanted: Rule,
    excused: &mut FxHashSet<&'a str>,
) -> Fault<'a> {
    let mut fault = Fault::default();
    let first_value = first_value(tokens).filter(|_| wanted == Rule::statement);
    for (index, token) in tokens.iter().enumerate() {
        let Token {
            text, span, rule, ..
        } = *token;
        if rule != Rule::name {
            continue;
        }
        let (previous, next) = (tokens[..index].last(), tokens.get(index + 1));
        let names_types = matches!(tokens[index..], [_, angle, kind, ..] if angle.text == "<" && kind.rule == Rule::scalar);
        if first_value.is_none_or(|first| index < first) || names_types || !is_use(previous, next) {
            excused.insert(text);
        } else if next.is_some_and(|next| next.rule == Rule::open) {
            fault.functions.push(Name { text, span });
        } else {
            fault.variables.push(Name { text, span });
        }
    }
    fault
}

/// Where the values of a statement start. In what looks like a declaration, that is at its `=`.
fn first_value(tokens: &[Token<'_>]) -> Option<usize> {
    let declares = match tokens {
        [first, second, ..] if first.rule == Rule::name => {
            matches!(second.text, "<" | "*" | "&" | ",") || second.rule == Rule::name
        }
        [first, ..] => first.rule == Rule::scalar || matches!(first.text, "struct" | "for"),
        [] => false,
    };
    match declares {
        true => tokens.iter().position(|token| token.rule == Rule::equals),
        false => Some(0),
    }
}

/// Whether a name between these tokens is a value.
fn is_use(previous: Option<&Token<'_>>, next: Option<&Token<'_>>) -> bool {
    use Rule::{colon, equals, integer, name, open_brace, open_bracket, scalar, string, update};
    let next = next.map(|next| next.rule);
    let Some(previous) = previous else {
        return matches!(next, Some(equals | update | open_bracket));
    };
    let wants_value =
        previous.is_operator() || matches!(previous.text, "(" | "[" | "," | "print" | "return");
    let is_declared = previous.text == "," && next == Some(equals);
    let is_followed = matches!(
        next,
        Some(name | scalar | integer | string | colon | open_brace)
    );
    wants_value && !is_declared && !is_followed
}
