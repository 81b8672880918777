//! Folds repeated code into loops.

use std::mem::take;

use sixmat_runtime::stack::with_stack;

use super::rewrite::{Ledger, Rewrite};
use super::shape;
use crate::backend::code::{Code, End, Kind, Pool, Rewriter, Token, nodes, width};

const LONGEST_PERIOD: usize = 32;

/// Nodes with more tokens than this are never compared, which keeps the time linear.
const LARGEST_NODE: usize = 300;

/// A unit of `period` items, `count` times over.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub(super) period: usize,
    pub(super) count: usize,
}

/// Each way in which `items` begin with a repeat, in units that are not themselves repeats of a
/// shorter unit that goes as far.
pub(super) fn at_start<T>(
    items: &[T],
    are_equal: impl Fn(&T, &T) -> bool,
) -> impl Iterator<Item = Repeat> {
    let mut reached = 0;
    (1..=LONGEST_PERIOD.min(items.len() / 2)).filter_map(move |period| {
        if reached >= 2 * LONGEST_PERIOD {
            return None;
        }
        let matching = items
            .iter()
            .zip(&items[period..])
            .take_while(|(one, other)| are_equal(one, other))
            .count();
        let count = 1 + matching / period;
        let is_new = count > 1 && count * period > reached;
        reached = reached.max(if is_new { count * period } else { 0 });
        is_new.then_some(Repeat { period, count })
    })
}

pub(super) fn digits(count: usize) -> usize {
    count.checked_ilog10().map_or(1, |log| log as usize + 1)
}

/// The width of the brackets of a loop with this count.
pub(super) fn loop_width(count: usize) -> usize {
    "~@{~}".len() + digits(count)
}

/// Turns n copies of a unit that starts by reading into a loop of n − 1 and one more copy. The
/// loop stops quietly at the end of the tape, and the last copy then crashes as the code did.
pub(super) fn fold(Code { tokens, pool }: &mut Code<'_>, ledger: &mut Ledger) {
    let mut folder = Folder {
        code: Rewriter::new(take(tokens)),
        pool,
        ledger,
    };
    folder.body(End::OF_INPUT);
    *tokens = folder.code.finish();
}

struct Folder<'a, 'p> {
    code: Rewriter<'p>,
    pool: &'a Pool<'p>,
    ledger: &'a mut Ledger,
}

impl<'p> Folder<'_, 'p> {
    /// Folds the repeats up to `end`, inner ones first.
    fn body(&mut self, end: End) {
        let start = self.code.output().len();
        while let rest @ [first, ..] = self.code.until(end) {
            match shape::opaque_length(rest) {
                None if first.kind == Kind::Opener => with_stack(|| self.block()),
                length => self.code.keep(length.unwrap_or(1)),
            }
        }
        if let Some(folded) = folded(&self.code.output()[start..], self.pool, self.ledger) {
            self.code.truncate(start);
            self.code.extend(&folded);
        }
    }

    fn block(&mut self) {
        let mut bracket = self.code.take();
        let mut block = self.code.open(bracket);
        while bracket.kind != Kind::Closer {
            self.body(self.code.end_of_clause(bracket));
            bracket = self.code.take();
            self.code.end_clause(&mut block, bracket);
        }
    }
}

/// `body` with its own repeats folded, if it has any.
fn folded<'p>(body: &[Token<'p>], pool: &Pool<'p>, ledger: &mut Ledger) -> Option<Vec<Token<'p>>> {
    let nodes: Vec<_> = nodes(body).collect();
    // The nodes before `copied` are in `result`.
    let (mut result, mut copied, mut index) = (Vec::new(), 0, 0);
    while index < nodes.len() {
        let Some((repeat, saved)) = best_repeat(&nodes[index..]) else {
            index += 1;
            continue;
        };
        ledger.record(Rewrite::FoldRepeats, saved, 0);
        let unit = nodes[index..][..repeat.period].concat();
        result.extend(nodes[copied..index].concat());
        result.extend(shape::counted_loop(
            repeat.count - 1,
            &unit,
            pool,
            unit[0].from,
        ));
        index += repeat.period * (repeat.count - 1);
        copied = index;
    }
    (copied > 0).then(|| [result, nodes[copied..].concat()].concat())
}

fn best_repeat(nodes: &[&[Token<'_>]]) -> Option<(Repeat, usize)> {
    if nodes[0].len() > LARGEST_NODE || !shape::reads_first(nodes[0]) {
        return None;
    }
    let savings = at_start(nodes, |one, other| are_alike(one, other)).filter_map(|repeat| {
        let unit = &nodes[..repeat.period];
        let unit_width: usize = unit.iter().map(|node| width(node)).sum();
        let saved = ((repeat.count - 2) * unit_width).checked_sub(loop_width(repeat.count - 1))?;
        (saved > 0 && !unit.iter().any(|node| shape::has_break(node))).then_some((repeat, saved))
    });
    savings.max_by_key(|saving| saving.1)
}

fn are_alike(one: &[Token<'_>], other: &[Token<'_>]) -> bool {
    one.len() == other.len()
        && one.len() <= LARGEST_NODE
        && one
            .iter()
            .zip(other)
            .all(|(one, other)| (one.kind, one.text) == (other.kind, other.text))
}
