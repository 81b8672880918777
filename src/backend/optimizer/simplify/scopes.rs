//! Blocks that run once: inlines them, or picks their shortest brackets.

use sixmat_runtime::syntax::{Move, Symbol};

use super::{Walk, printed_if};
use crate::backend::code::{End, Token, nodes};
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};

/// How many tokens come before the first break, if nothing is printed from there to the last.
fn prefix_length(body: &[Token<'_>]) -> usize {
    let prefix = nodes(body)
        .take_while(|node| !shape::has_break(node))
        .map(<[_]>::len)
        .sum();
    let is_silent = |token: &&Token<'_>| token.is(Symbol::Break) || token.is(Symbol::Move);
    let silent = || body[prefix..].iter().take_while(is_silent).count();
    if prefix == 0 || shape::has_break(&body[prefix + silent()..]) {
        0
    } else {
        prefix
    }
}

impl<'p> Walk<'_, 'p> {
    /// Rewrites the next block, which is sure to run its one clause once, and is to end with `close`.
    pub(super) fn scope(&mut self, close: Token<'p>, scope: Scope, tail: Option<Scope>) {
        let open = self.code.take();
        let end = self.code.end_of_clause(open);
        let body = self.code.until(end);
        let brackets = open.width() + close.width();
        if scope == Scope::Keeping && (tail == Some(scope) || !shape::has_break(body)) {
            self.ledger.record(Rewrite::InlineBlock, brackets, 0);
            self.sequence(end, tail);
            return self.code.skip(1);
        }
        let hoisted = if scope == Scope::Keeping && close.colon {
            prefix_length(body)
        } else {
            0
        };
        if hoisted > 0 {
            self.ledger.record(Rewrite::HoistPrefix, 0, 0);
            self.sequence(self.code.after(hoisted), None);
        }
        if self.state.is_some() {
            self.breaking_scope([open, close], scope, end, tail);
        } else {
            self.ledger.record(Rewrite::DropUnreachable, brackets, 0);
            self.drop_unreachable(end);
        }
        self.code.skip(1);
    }

    /// Rewrites the body up to `end`, and puts brackets round it if it turns out to need them.
    fn breaking_scope(
        &mut self,
        [open, close]: [Token<'p>; 2],
        scope: Scope,
        end: End,
        tail: Option<Scope>,
    ) {
        let had_printed = self.state.is_some_and(|entry| entry.has_printed);
        let has_argument = self
            .state
            .is_some_and(|entry| entry.has_room(Move::Forward(1)));
        let (start, readers) = (self.code.open(open).start, self.readers);
        let broken = self.inside(|walk| walk.sequence(end, Some(scope)));
        self.last_move = None;
        // Reading input crashes in a buffer, so it ties the block to its kind.
        let reads_input = self.readers > readers;
        let prints_before_break = broken.is_some_and(|broken| broken.has_printed);
        let can_change_kind = !reads_input && !prints_before_break;
        let breaks_as_outer_would = match tail {
            _ if broken.is_none() => scope == Scope::Keeping || !reads_input,
            Some(Scope::Keeping) => can_change_kind,
            Some(Scope::Buffering) => {
                !had_printed && (scope == Scope::Buffering || !prints_before_break)
            }
            None => false,
        };
        let broken = printed_if(broken, had_printed);
        self.state = printed_if(self.state, had_printed);
        let width = open.width() + close.width();
        if breaks_as_outer_would || self.code.output().len() == start + 1 {
            self.ledger.record(Rewrite::InlineBlock, width, 0);
            self.broken = join(self.broken, broken);
            return self.code.remove(start);
        }
        self.state = join(self.state, broken);
        let shortest = if can_change_kind {
            Scope::Buffering
        } else {
            scope
        };
        let [open, close] = if shortest.bracket_width() < width {
            self.ledger
                .record(Rewrite::ShorterBlock, width, shortest.bracket_width());
            shortest.brackets(self.pool, open.from)
        } else if scope == Scope::Keeping && has_argument && close.colon {
            self.ledger.record(Rewrite::ShorterBlock, 1, 0);
            [open, shape::unforced(close, self.pool)]
        } else {
            [open, close]
        };
        let mut block = self.code.reopen(start, open);
        self.code.end_clause(&mut block, close);
    }

    pub(super) fn case_conversion(&mut self, tail: Option<Scope>) {
        let block = self.clauses_in_order(tail);
        self.fold_if_constant(block.start);
    }

    /// A `~<` that pads, or has several clauses.
    pub(super) fn justification(&mut self, entry: State) {
        self.read(self.code.input()[0].parameter_reads());
        let start = self.code.output().len();
        let broken = self.inside(|walk| {
            walk.clauses_in_order(None);
        });
        self.state = printed_if(join(self.state, broken), entry.has_printed);
        self.note_printing();
        self.fold_if_constant(start);
    }
}
