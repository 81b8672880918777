//! Conditionals.

use std::mem::take;

use sixmat_runtime::syntax::{Block, Node, Parameter, Symbol};

use super::Walk;
use crate::backend::optimizer::analysis::condition::spell_remaining;
use crate::backend::optimizer::analysis::interval::{Interval, small};
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};
use crate::backend::optimizer::size;

/// The index of the clause that takes every number from its own up. It is the number of clauses
/// if there is no `~:;`.
fn default_index(block: &Block) -> usize {
    block
        .clauses
        .iter()
        .position(|clause| clause.end.colon)
        .map_or(block.clauses.len(), |index| index + 1)
}

/// The numbers that choose the clause at `index`.
fn selectors(index: usize, default: usize) -> Option<Interval> {
    let number = small(index as i64)?;
    (index <= default).then_some(if index == default {
        Interval::at_least(number)
    } else {
        Interval::exactly(number)
    })
}

impl Walk<'_> {
    pub(super) fn branch(&mut self, mut block: Box<Block>, state: State, tail: Option<Scope>) {
        let default = default_index(&block);
        let chosen = match block.open.parameters[..] {
            [Parameter::Integer(number)] => Some(usize::try_from(number).unwrap_or(default)),
            [_] if state.ahead.single().is_some() || state.ahead.low as usize >= default => {
                Some(state.ahead.low as usize)
            }
            _ => None,
        };
        if let Some(index) = chosen {
            let body = block
                .clauses
                .get_mut(index.min(default))
                .map(|clause| take(&mut clause.body));
            self.ledger
                .record(Rewrite::DecideBranch, size::of_block(&block), 0);
            return self.sequence(body.unwrap_or_default(), tail);
        }
        let by_count = !block.open.colon;
        let entry = |index| {
            if by_count {
                state.with_ahead(selectors(index, default)?)
            } else {
                state.after_read()
            }
        };
        let mut exit = entry(block.clauses.len()).filter(|_| by_count);
        for (index, clause) in block.clauses.iter_mut().enumerate() {
            self.state = entry(index);
            self.clause(&mut clause.body, tail);
            exit = join(exit, self.state);
        }
        self.state = exit;
        if !by_count {
            return self.push_block(block);
        }
        let before = size::of_brackets(&block);
        drop_idle_clauses(&mut block);
        let (node, removed, added) = shortest_form(block, state.ahead);
        if added < before + removed {
            self.ledger
                .record(Rewrite::ShorterBranch, before + removed, added);
        }
        self.last_move = None;
        self.out.extend(node);
    }
}

/// Drops the last clauses of a `~#[` while they do the same as falling off its end.
fn drop_idle_clauses(block: &mut Block) {
    while let [.., previous, last] = &mut block.clauses[..]
        && last.body.is_empty()
    {
        std::mem::swap(&mut previous.end, &mut last.end);
        block.clauses.pop();
    }
}

/// The shortest form of a `~#[`, with the size of the nodes that it drops from the clauses and the
/// size of what stands for the brackets.
fn shortest_form(mut block: Box<Block>, possible: Interval) -> (Option<Node>, usize, usize) {
    let (span, last) = (block.open.span, block.clauses.len() - 1);
    let only_last = block.clauses[..last]
        .iter()
        .all(|clause| clause.body.is_empty());
    let counts = selectors(last, default_index(&block)).filter(|_| only_last);
    match (&block.clauses[last].body[..], counts) {
        ([], _) => (None, 0, 0),
        ([Node::Directive(test)], Some(counts))
            if test.symbol == Symbol::Break && *test.parameters == [Parameter::Integer(0)] =>
        {
            let hit = counts.intersect(possible).unwrap_or(counts);
            let shorter = shape::directive(Symbol::Break, spell_remaining(hit, possible), span);
            let added = size::of_directive(&shorter);
            (
                Some(Node::Directive(shorter)),
                size::of_directive(test),
                added,
            )
        }
        (body, Some(counts)) if counts == Interval::at_least(1) && !shape::has_break(body) => {
            let guarded =
                shape::counted_loop(1, take(&mut block.clauses[last].body).into_nodes(), span);
            let added = size::of_brackets(&guarded);
            (Some(Node::Block(guarded)), 0, added)
        }
        _ => {
            let added = size::of_brackets(&block);
            (Some(Node::Block(block)), 0, added)
        }
    }
}
