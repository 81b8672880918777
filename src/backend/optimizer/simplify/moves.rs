//! Merges moves.

use sixmat_runtime::syntax::Span;

use super::Walk;
use crate::backend::optimizer::analysis::interval::small;
use crate::backend::optimizer::analysis::state::State;
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::{shape, size};
use sixmat_runtime::syntax::Move;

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
                .filter(|relative| size::of_move(*relative) < size::of_move(step))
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

impl Walk<'_> {
    /// Adds a move that was written with `size` characters.
    pub(super) fn step(&mut self, written: Move, size: usize, span: Span, mut state: State) {
        let mut step = shortest(written, &state);
        let mut replaced = size;
        if let Some(last) = self.last_move.filter(|_| step != Move::STAY) {
            let before = last.before.with_printed(state.has_printed);
            if let Some(both) = merged(last.step, step, &before) {
                self.out.remove(last.index);
                self.last_move = None;
                (step, state, replaced) = (
                    shortest(both, &before),
                    before,
                    size + size::of_move(last.step),
                );
            } else if let (Move::Mirror, Move::Back(count)) = (last.step, step) {
                // Going forward before the mirror saves the colon of going back after it.
                self.ledger.record(
                    Rewrite::MergeMoves,
                    size,
                    size::of_move(Move::Forward(count)),
                );
                self.out[last.index] = shape::move_node(Move::Forward(count), span);
                self.last_move = None;
                return self.step(
                    Move::Mirror,
                    size::of_move(Move::Mirror),
                    span,
                    before.after(Move::Forward(count)),
                );
            }
        }
        if replaced != size::of_move(step) {
            self.ledger
                .record(Rewrite::MergeMoves, replaced, size::of_move(step));
        }
        self.state = Some(state.after(step));
        if step != Move::STAY {
            self.last_move = Some(LastMove {
                index: self.out.len(),
                step,
                before: state,
            });
            self.out.push(shape::move_node(step, span));
        }
    }

    /// Adds a move that a rewrite made up, and has accounted for.
    pub(super) fn new_step(&mut self, step: Move, span: Span) {
        if let Some(state) = self.state {
            self.step(step, size::of_move(step), span, state);
        }
    }
}

impl LastMove {
    /// Whether it went its full distance.
    pub(super) fn had_room(&self) -> bool {
        self.before.has_room(self.step)
    }
}
