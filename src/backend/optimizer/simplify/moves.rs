//! Merges moves.

use sixmat_runtime::syntax::Move;

use super::Walk;
use crate::backend::code::{Provenance, Token};
use crate::backend::optimizer::analysis::interval::small;
use crate::backend::optimizer::analysis::state::State;
use crate::backend::optimizer::rewrite::Rewrite;

/// A move in the output that nothing after it depends on yet.
#[derive(Clone, Copy)]
pub(super) struct LastMove {
    index: usize,
    pub(super) step: Move,
    before: State,
}

/// The shortest move that does what `step` does from `state`.
fn shortest(step: Move, state: &State) -> Move {
    let (at_start, at_end) = (state.behind.high == 0, state.ahead.high == 0);
    match step {
        Move::Back(_) | Move::To(0) if at_start => Move::STAY,
        Move::Forward(_) | Move::ToEnd if at_end => Move::STAY,
        Move::To(index) => {
            let relative = state
                .behind
                .single()
                .and_then(|behind| Move::by(i64::from(index) - i64::from(behind)));
            relative
                .filter(|relative| relative.width() < step.width())
                .unwrap_or(step)
        }
        _ => step,
    }
}

/// The one move that does what `first` and then `second` do from `state`.
fn merged(first: Move, second: Move, state: &State) -> Option<Move> {
    match (first, second) {
        _ if second.is_absolute() => Some(second),
        (Move::Mirror, Move::Mirror) => Some(Move::STAY),
        (Move::ToEnd, Move::Mirror) => Some(Move::To(0)),
        (Move::To(0), Move::Mirror) => Some(Move::ToEnd),
        (Move::To(index), Move::Forward(count)) => small(i64::from(index + count)).map(Move::To),
        (Move::To(index), Move::Back(count)) if state.length.low >= index => {
            Some(Move::To(index.saturating_sub(count)))
        }
        _ => {
            let (one, other) = (first.distance()?, second.distance()?);
            Move::by(one + other)
                .filter(|_| state.has_room(first) || one.signum() == other.signum())
        }
    }
}

impl<'p> Walk<'_, 'p> {
    /// Adds the move `written`, which `token` makes.
    pub(super) fn step(&mut self, written: Move, token: Token<'p>) {
        let Some(mut state) = self.state else { return };
        let mut step = shortest(written, &state);
        let mut replaced = token.width();
        if let Some(last) = self.last_move.as_ref().filter(|_| step != Move::STAY) {
            let (index, earlier) = (last.index, last.step);
            let before = last.before.with_printed(state.has_printed);
            if let Some(both) = merged(earlier, step, &before) {
                self.code.remove(index);
                self.last_move = None;
                (step, state, replaced) =
                    (shortest(both, &before), before, replaced + earlier.width());
            } else if let (Move::Mirror, Move::Back(count)) = (earlier, step) {
                // Going forward before the mirror saves the colon of going back after it.
                let forward = Move::Forward(count);
                self.ledger
                    .record(Rewrite::MergeMoves, replaced, forward.width());
                self.code.output_mut()[index] = self.pool.step(forward).token(token.from);
                self.last_move = None;
                self.state = Some(before.after(forward));
                return self.new_step(Move::Mirror, token.from);
            }
        }
        if replaced != step.width() {
            self.ledger
                .record(Rewrite::MergeMoves, replaced, step.width());
        }
        self.state = Some(state.after(step));
        if step != Move::STAY {
            let index = self.code.output().len();
            self.last_move = Some(LastMove {
                index,
                step,
                before: state,
            });
            let is_shortest = step == written && token.width() == step.width();
            self.code.push(if is_shortest {
                token
            } else {
                self.pool.step(step).token(token.from)
            });
        }
    }

    /// Adds a move that a rewrite made up, and has accounted for.
    pub(super) fn new_step(&mut self, step: Move, from: Provenance) {
        self.step(step, self.pool.step(step).token(from));
    }
}

impl LastMove {
    /// Whether it went its full distance.
    pub(super) fn had_room(&self) -> bool {
        self.before.has_room(self.step)
    }
}
