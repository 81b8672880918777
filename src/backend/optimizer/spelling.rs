//! Writes text in its shortest form.

use std::mem::take;

use sixmat_runtime::syntax::{Parameter, Symbol, text_width};

use super::rewrite::{Ledger, Rewrite};
use super::{repeats, shape};
use crate::backend::code::{Code, Kind, Pool, Provenance, Rewriter, Token};

/// Joins neighbouring texts. The result keeps the first one's provenance.
pub(super) fn merge_text(code: &mut Code<'_>) {
    rewrite_texts(
        code,
        |_, _| true,
        |_| false,
        |text, from, pool, out| {
            out.push(pool.text(text).token(from));
        },
    );
}

/// Replaces each long run of a character that has a directive of its own.
pub(super) fn spell(code: &mut Code<'_>, ledger: &mut Ledger) {
    // Other texts stay apart, and so each still names the place that it came from.
    let continues_run = |kept: &str, next: &str| {
        next.chars()
            .next()
            .is_some_and(|first| symbol_for(first).is_some() && kept.ends_with(first))
    };
    let has_long_run = |text: &str| runs(text).any(|run| shorter_symbol(run).is_some());
    rewrite_texts(
        code,
        continues_run,
        has_long_run,
        |text, from, pool, out| {
            spell_text(text, from, pool, out, ledger);
        },
    );
}

/// Joins each text to those after it that it `joins`. `write` replaces each result, and each other
/// text that `is_wanted`.
fn rewrite_texts<'p>(
    Code { tokens, pool }: &mut Code<'p>,
    joins: impl Fn(&str, &str) -> bool,
    is_wanted: impl Fn(&str) -> bool,
    mut write: impl FnMut(&str, Provenance, &Pool<'p>, &mut Rewriter<'p>),
) {
    let (mut code, mut is_changed) = (Rewriter::new(take(tokens)), false);
    while let input @ &[first, ..] = code.input() {
        if first.kind != Kind::Text {
            code.keep(shape::opaque_length(input).unwrap_or(1));
            continue;
        }
        let is_joined =
            |pair: &&[Token<'_>]| pair[1].kind == Kind::Text && joins(pair[0].text, pair[1].text);
        let count = 1 + input.windows(2).take_while(is_joined).count();
        if count == 1 && !is_wanted(first.text) {
            code.keep(1);
            continue;
        }
        let text: String = input[..count].iter().map(|token| token.text).collect();
        code.skip(count);
        write(&text, first.from, pool, &mut code);
        is_changed = true;
    }
    *tokens = if is_changed {
        code.finish_unlinked()
    } else {
        code.finish()
    };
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

/// The directive that prints `run`, if with its count it is shorter.
fn shorter_symbol(run: &str) -> Option<Symbol> {
    let symbol = symbol_for(run.chars().next().filter(|_| run.len() > 1)?)?;
    let width = 2 + repeats::digits(run.len()) + usize::from(symbol == Symbol::Tabulate);
    (width < text_width(run)).then_some(symbol)
}

fn spell_text<'p>(
    text: &str,
    from: Provenance,
    pool: &Pool<'p>,
    out: &mut Rewriter<'p>,
    ledger: &mut Ledger,
) {
    // The text from `start` to `end` is yet to be written.
    let (mut start, mut end) = (0, 0);
    for run in runs(text) {
        if let Some(symbol) = shorter_symbol(run) {
            if start < end {
                out.push(pool.text(&text[start..end]).token(from));
            }
            let count = [Parameter::Integer(run.len() as i64)];
            let directive = pool.modified(symbol, &count, false, symbol == Symbol::Tabulate);
            ledger.record(Rewrite::SpellText, text_width(run), directive.width());
            out.push(directive.token(from));
            start = end + run.len();
        }
        end += run.len();
    }
    if start < end {
        out.push(pool.text(&text[start..]).token(from));
    }
}
