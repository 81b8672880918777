//! Loops.

use sixmat_runtime::syntax::{Move, Parameter, Symbol};

use super::{Walk, printed_if};
use crate::backend::code::{End, Token, width};
use crate::backend::optimizer::analysis::interval::{Interval, small};
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};

impl<'p> Walk<'_, 'p> {
    /// `~@{`, on the arguments at hand.
    pub(super) fn inner_loop(
        &mut self,
        mut close: Token<'p>,
        state: State,
        end: End,
        tail: Option<Scope>,
    ) {
        let open = self.code.input()[0];
        let limit = match *open.parameters {
            [Parameter::Integer(limit)] => Some(limit),
            _ => None,
        };
        let has_argument = state.has_room(Move::Forward(1));
        let forces_turn = close.colon && !has_argument;
        if limit.is_some_and(|limit| limit <= 0) || (state.ahead.high == 0 && !forces_turn) {
            let tokens = self.next_block().tokens();
            let (before, length) = (width(tokens), tokens.len());
            self.ledger.record(Rewrite::SimplifyLoop, before, 0);
            return self.code.skip(length);
        }
        if !forces_turn && self.replace_loop(limit, &state, end) {
            return;
        }
        if close.colon != forces_turn {
            close = shape::unforced(close, self.pool);
            self.ledger.record(Rewrite::SimplifyLoop, 1, 0);
        }
        if limit == Some(1) && has_argument {
            return self.scope(close, Scope::Keeping, tail);
        }
        let (first, tail) = match limit {
            Some(1) => (state, Some(Scope::Keeping)),
            _ => (state.anywhere(), None),
        };
        let printers = self.printers;
        self.state = if forces_turn {
            Some(first)
        } else {
            first.not_at_end()
        };
        let broken = self.loop_body(close, tail);
        let at_end = |state: State| state.with_ahead(Interval::exactly(0));
        let finished = if open.parameters.is_empty() {
            self.state.and_then(at_end)
        } else {
            self.state
        };
        // `~#@{` has no turns at the end, even when the first is forced.
        let skipped = at_end(state).filter(|_| !forces_turn || limit.is_none());
        self.state = printed_if(
            join(join(finished, broken), skipped),
            state.has_printed || self.printers > printers,
        );
    }

    /// `~{`, which enters the next argument.
    pub(super) fn list_loop(&mut self, close: Token<'p>, state: State) {
        let runs_once = self.code.input()[0].parameters == [Parameter::Integer(1)];
        self.state = Some(State::start_of_tape((!close.colon).into()));
        self.loop_body(close, runs_once.then_some(Scope::Keeping));
        self.state = state.after_read();
        self.note_printing();
    }

    /// Rewrites the next loop, which is to end with `close`, and gives the state at its breaks.
    fn loop_body(&mut self, close: Token<'p>, tail: Option<Scope>) -> Option<State> {
        let open = self.code.take();
        let mut block = self.code.open(open);
        let broken = self.inside(|walk| {
            walk.clause(open, tail);
        });
        if self.code.output().len() == block.start + 1 {
            let filler = shape::filler(self.pool);
            self.code.push(filler.token(open.from));
            self.ledger.record(Rewrite::SimplifyLoop, 0, filler.width());
        }
        self.code.end_clause(&mut block, close);
        broken
    }

    /// Writes a loop over one skip as a move, and a short one over `~c` in full.
    fn replace_loop(&mut self, limit: Option<i64>, state: &State, end: End) -> bool {
        let whole @ &[_, only, _] = self.next_block().tokens() else {
            return false;
        };
        let (before, count) = (width(whole), limit.and_then(small));
        if only.step() == Some(Move::Forward(1)) && count.is_some() == limit.is_some() {
            let step = count.map_or(Move::ToEnd, Move::Forward);
            self.ledger
                .record(Rewrite::SimplifyLoop, before, step.width());
            self.code.skip(3);
            self.new_step(step, only.from);
            return true;
        }
        let Some(count) = count.filter(|_| shape::is_plain(&only, Symbol::Character)) else {
            return false;
        };
        // Where the loop would stop early, the next read crashes just as the copies do.
        let may_not_run_out =
            state.has_room(Move::Forward(count)) || shape::reads_first(&self.code.until(end)[3..]);
        let after = count as usize * only.width();
        if !may_not_run_out || after >= before {
            return false;
        }
        self.ledger.record(Rewrite::SimplifyLoop, before, after);
        self.code.skip(3);
        self.read(count as usize);
        self.note_printing();
        (0..count).for_each(|_| self.push(only));
        true
    }
}
