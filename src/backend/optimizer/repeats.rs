//! Folds repeated code into loops.

use std::mem::take;

use sixmat_runtime::syntax::{self, Node, Sequence};

use super::rewrite::{Ledger, Rewrite};
use super::{shape, size};

const LONGEST_PERIOD: usize = 32;

/// Nodes with more parts than this are never compared, which keeps the time linear.
const LARGEST_NODE: usize = 200;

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

/// The size of the brackets of a loop with this count.
pub(super) fn loop_size(count: usize) -> usize {
    "~@{~}".len() + size::of_integer(count as i64)
}

/// Turns n copies of a unit that starts by reading into a loop of n − 1 and one more copy. The
/// loop stops quietly at the end of the tape, and the last copy then crashes as the code did.
pub(super) fn fold(tree: &mut Sequence, ledger: &mut Ledger) {
    shape::for_each_body(tree, false, &mut |body, _| {
        let texts: Vec<Option<String>> = body.iter().map(text_of).collect();
        let mut rest = take(body).into_nodes().into_iter();
        while let Some(first) = rest.as_slice().first() {
            let (nodes, span) = (rest.as_slice(), first.span());
            let texts = &texts[texts.len() - nodes.len()..];
            let Some((repeat, saved)) = best_repeat(nodes, texts) else {
                body.extend(rest.next());
                continue;
            };
            ledger.record(Rewrite::FoldRepeats, saved, 0);
            let unit = rest
                .by_ref()
                .take(repeat.period * (repeat.count - 1))
                .collect::<Vec<_>>()[..repeat.period]
                .to_vec();
            body.push(Node::Block(shape::counted_loop(
                repeat.count - 1,
                unit,
                span,
            )));
        }
    });
}

fn best_repeat(nodes: &[Node], texts: &[Option<String>]) -> Option<(Repeat, usize)> {
    if texts[0].is_none() || !shape::reads_first(&nodes[0]) {
        return None;
    }
    let savings =
        at_start(texts, |one, other| one.is_some() && one == other).filter_map(|repeat| {
            let unit = &nodes[..repeat.period];
            let saved = ((repeat.count - 2) * size::of_nodes(unit))
                .checked_sub(loop_size(repeat.count - 1))?;
            (saved > 0 && !shape::has_break(unit)).then_some((repeat, saved))
        });
    savings.max_by_key(|saving| saving.1)
}

fn text_of(node: &Node) -> Option<String> {
    let mut allowance = LARGEST_NODE;
    fits(node, &mut allowance).then(|| syntax::print(&vec![node.clone()].into()))
}

/// Whether `node` has at most `allowance` parts, which it uses up.
fn fits(node: &Node, allowance: &mut usize) -> bool {
    let Some(left) = allowance.checked_sub(1) else {
        return false;
    };
    *allowance = left;
    let Node::Block(block) = node else {
        return true;
    };
    block
        .clauses
        .iter()
        .flat_map(|clause| clause.body.iter())
        .all(|inner| fits(inner, allowance))
}
