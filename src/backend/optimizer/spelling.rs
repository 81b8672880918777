//! Writes text in its shortest form.

use std::mem::take;

use sixmat_runtime::syntax::{Directive, Node, Parameter, Sequence, Span, Symbol, Text};

use super::rewrite::{Ledger, Rewrite};
use super::{shape, size};

/// Joins neighbouring texts. The result keeps the first one's span.
pub(super) fn merge_text(tree: &mut Sequence) {
    shape::for_each_body(tree, false, &mut |body, _| join_texts(body, |_, _| true));
}

fn join_texts(body: &mut Sequence, is_wanted: impl Fn(&str, &str) -> bool) {
    body.dedup_by(|next, kept| match (kept, next) {
        (Node::Text(kept), Node::Text(next)) if is_wanted(&kept.text, &next.text) => {
            kept.text.push_str(&next.text);
            true
        }
        _ => false,
    });
}

/// Replaces each long run of a character that has a directive of its own.
pub(super) fn spell(tree: &mut Sequence, ledger: &mut Ledger) {
    shape::for_each_body(tree, false, &mut |body, _| {
        // Other texts stay apart, and so keep their own spans.
        join_texts(body, |kept, next| {
            next.chars()
                .next()
                .is_some_and(|first| symbol_for(first).is_some() && kept.ends_with(first))
        });
        let has_long_run = |node: &Node| matches!(node, Node::Text(text) if runs(&text.text).any(|run| counted(run, text.span).is_some()));
        if body.iter().any(has_long_run) {
            for node in take(body).into_nodes() {
                match node {
                    Node::Text(text) => spell_text(&text, body, ledger),
                    other => body.push(other),
                }
            }
        }
    });
}

fn symbol_for(character: char) -> Option<Symbol> {
    match character {
        '\n' => Some(Symbol::Newline),
        '\x0c' => Some(Symbol::Page),
        '~' => Some(Symbol::Tilde),
        ' ' => Some(Symbol::Tabulate),
        _ => None,
    }
}

/// Splits `text` into runs of one character.
fn runs(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let run;
        (run, text) = text.split_at(text.find(|next| next != first).unwrap_or(text.len()));
        Some(run)
    })
}

/// The directive that prints `run`, if it is shorter.
fn counted(run: &str, span: Span) -> Option<Directive> {
    let symbol = symbol_for(run.chars().next().filter(|_| run.len() > 1)?)?;
    let directive = Directive {
        at: symbol == Symbol::Tabulate,
        ..shape::directive(symbol, vec![Parameter::Integer(run.len() as i64)], span)
    };
    (size::of_directive(&directive) < size::of_text(run)).then_some(directive)
}

fn spell_text(text: &Text, body: &mut Sequence, ledger: &mut Ledger) {
    let mut plain = String::new();
    for run in runs(&text.text) {
        let Some(directive) = counted(run, text.span) else {
            plain.push_str(run);
            continue;
        };
        ledger.record(
            Rewrite::SpellText,
            size::of_text(run),
            size::of_directive(&directive),
        );
        body.extend((!plain.is_empty()).then(|| shape::text(take(&mut plain), text.span)));
        body.push(Node::Directive(directive));
    }
    body.extend((!plain.is_empty()).then(|| shape::text(plain, text.span)));
}
