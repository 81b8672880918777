//! Conditionals.

use sixmat_runtime::syntax::{Parameter, Symbol};

use super::Walk;
use crate::backend::code::{Block, Kind, width};
use crate::backend::optimizer::analysis::condition::spell_remaining;
use crate::backend::optimizer::analysis::interval::{Interval, small};
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};

/// The index of the clause that takes every number from its own up. It is the number of clauses
/// if there is no `~:;`.
fn default_index(block: Block<'_, '_>) -> usize {
    let before = block.clauses().position(|clause| clause.end.colon);
    before.map_or_else(|| block.clauses().count(), |index| index + 1)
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

impl Walk<'_, '_> {
    pub(super) fn branch(&mut self, state: State, tail: Option<Scope>) {
        let block = self.next_block();
        let (open, default, brackets) = (block.open(), default_index(block), block.bracket_width());
        let chosen = match *open.parameters {
            [Parameter::Integer(number)] => Some(usize::try_from(number).unwrap_or(default)),
            [_] if state.ahead.single().is_some() || state.ahead.low as usize >= default => {
                Some(state.ahead.low as usize)
            }
            _ => None,
        };
        if let Some(index) = chosen {
            return self.only_clause(index.min(default), tail);
        }
        let by_count = !open.colon;
        let entry = |index| {
            if by_count {
                state.with_ahead(selectors(index, default)?)
            } else {
                state.after_read()
            }
        };
        let mut exit = entry(block.clauses().count()).filter(|_| by_count);
        let mut bracket = self.code.take();
        let mut opened = self.code.open(bracket);
        for index in 0.. {
            self.state = entry(index);
            bracket = self.clause(bracket, tail);
            exit = join(exit, self.state);
            if bracket.kind == Kind::Closer {
                break;
            }
            self.code.end_clause(&mut opened, bracket);
        }
        self.state = exit;
        if by_count {
            // Empty clauses at the end do the same as falling off it.
            self.code.drop_empty_clauses(&mut opened);
        }
        self.code.end_clause(&mut opened, bracket);
        if by_count {
            self.shorten_count_branch(opened.start, brackets, state.ahead);
        }
    }

    /// Replaces the next block with its clause at `index`, or with nothing if it has none.
    fn only_clause(&mut self, index: usize, tail: Option<Scope>) {
        let block = self.next_block();
        let tokens = block.tokens();
        let start = block
            .brackets()
            .nth(index)
            .map_or(tokens.len(), |bracket| bracket + 1);
        let length = block
            .clauses()
            .nth(index)
            .map_or(0, |clause| clause.body.len());
        let after = tokens.len() - start - length;
        let dropped = width(&tokens[..start]) + width(&tokens[start + length..]);
        self.ledger.record(Rewrite::DecideBranch, dropped, 0);
        self.code.skip(start);
        self.sequence(self.code.after(length), tail);
        self.code.skip(after);
    }

    /// Gives the shortest form to the `~#[` that is the output from `start` on. Its brackets were
    /// written with `before` characters, and it is reached with a count in `possible`.
    fn shorten_count_branch(&mut self, start: usize, mut before: usize, possible: Interval) {
        let Some(block) = Block::at_start(&self.code.output()[start..]) else {
            return;
        };
        let (from, last) = (block.open().from, block.clauses().count() - 1);
        let only_last = block
            .clauses()
            .take(last)
            .all(|clause| clause.body.is_empty());
        let counts = selectors(last, default_index(block)).filter(|_| only_last);
        let body = block.clauses().last().map_or(&[][..], |clause| clause.body);
        let after = match (body, counts) {
            ([], _) => {
                self.code.truncate(start);
                0
            }
            ([test], Some(counts)) if shape::always_breaks(test) => {
                let hit = counts.intersect(possible).unwrap_or(counts);
                let shorter = self
                    .pool
                    .plain(Symbol::Break, &spell_remaining(hit, possible));
                before += test.width();
                self.code.truncate(start);
                self.code.push(shorter.token(from));
                shorter.width()
            }
            // `~#[~:;body~]` becomes `~1@{body~}`.
            (_, Some(counts)) if counts == Interval::at_least(1) && !shape::has_break(body) => {
                let (open, close) = (
                    shape::loop_opener(self.pool, 1),
                    self.pool.plain(Symbol::EndLoop, &[]),
                );
                self.code.pop();
                let mut guarded = self.code.reopen(start + 1, open.token(from));
                self.code.end_clause(&mut guarded, close.token(from));
                self.code.remove(start);
                open.width() + close.width()
            }
            _ => block.bracket_width(),
        };
        if after < before {
            self.ledger.record(Rewrite::ShorterBranch, before, after);
        }
    }
}
