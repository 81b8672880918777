//! Loops.

use sixmat_runtime::syntax::{Block, Node, Parameter, Symbol};

use super::{Rest, Walk, printed_if};
use crate::backend::optimizer::analysis::interval::{Interval, small};
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};
use crate::backend::optimizer::size;
use sixmat_runtime::syntax::Move;

impl Walk<'_> {
    /// `~@{`, on the arguments at hand.
    pub(super) fn inner_loop(
        &mut self,
        mut block: Box<Block>,
        state: State,
        rest: &Rest,
        tail: Option<Scope>,
    ) {
        let limit = match block.open.parameters[..] {
            [Parameter::Integer(limit)] => Some(limit),
            _ => None,
        };
        let end = &mut block.clauses[0].end;
        let has_argument = state.has_room(Move::Forward(1));
        if has_argument && end.colon {
            end.colon = false;
            self.ledger.record(Rewrite::SimplifyLoop, 1, 0);
        }
        let forces_turn = end.colon;
        if limit.is_some_and(|limit| limit <= 0) || (state.ahead.high == 0 && !forces_turn) {
            return self
                .ledger
                .record(Rewrite::SimplifyLoop, size::of_block(&block), 0);
        }
        if !forces_turn && self.replace_loop(&block, limit, state, rest) {
            return;
        }
        if limit == Some(1) && has_argument {
            return self.scope(block, Scope::Keeping, state, tail);
        }
        let (first, tail) = if limit == Some(1) {
            (state, Some(Scope::Keeping))
        } else {
            (state.anywhere(), None)
        };
        let printers = self.printers;
        let broken = self.loop_body(
            &mut block,
            if forces_turn {
                Some(first)
            } else {
                first.not_at_end()
            },
            tail,
        );
        let at_end = |state: State| state.with_ahead(Interval::exactly(0));
        let finished = if block.open.parameters.is_empty() {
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
        self.push_block(block);
    }

    /// `~{`, which enters the next argument.
    pub(super) fn list_loop(&mut self, mut block: Box<Block>, state: State) {
        let forces_turn = block.clauses[0].end.colon;
        let tail = (*block.open.parameters == [Parameter::Integer(1)]).then_some(Scope::Keeping);
        self.loop_body(
            &mut block,
            Some(State::start_of_tape((!forces_turn).into())),
            tail,
        );
        self.state = state.after_read();
        self.note_printing();
        self.push_block(block);
    }

    /// Rewrites the body of a loop, and gives the state at its breaks.
    fn loop_body(
        &mut self,
        block: &mut Block,
        entry: Option<State>,
        tail: Option<Scope>,
    ) -> Option<State> {
        let body = &mut block.clauses[0].body;
        let broken = self.inside(entry, |walk| walk.clause(body, tail));
        if body.is_empty() {
            body.push(shape::filler(block.open.span));
            self.ledger
                .record(Rewrite::SimplifyLoop, 0, size::of_nodes(body));
        }
        broken
    }

    /// Writes a loop over one skip as a move, and a short one over `~c` in full.
    fn replace_loop(
        &mut self,
        block: &Block,
        limit: Option<i64>,
        state: State,
        rest: &Rest,
    ) -> bool {
        let [Node::Directive(only)] = &block.clauses[0].body[..] else {
            return false;
        };
        let (before, count) = (size::of_block(block), limit.and_then(small));
        if Move::of(only) == Some(Move::Forward(1)) && count.is_some() == limit.is_some() {
            let step = count.map_or(Move::ToEnd, Move::Forward);
            self.ledger
                .record(Rewrite::SimplifyLoop, before, size::of_move(step));
            self.new_step(step, only.span);
            return true;
        }
        let Some(count) = count.filter(|_| shape::is_plain(only, Symbol::Character)) else {
            return false;
        };
        // Where the loop would stop early, the next read crashes just as the copies do.
        let may_not_run_out = state.has_room(Move::Forward(count))
            || rest.as_slice().first().is_some_and(shape::reads_first);
        let after = count as usize * size::of_directive(only);
        if !may_not_run_out || after >= before {
            return false;
        }
        self.ledger.record(Rewrite::SimplifyLoop, before, after);
        self.read(count as usize);
        self.note_printing();
        for _ in 0..count {
            self.push(Node::Directive(only.clone()));
        }
        true
    }
}
