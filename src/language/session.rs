//! A run that its caller drives, so that it never waits for input.

use super::costs::Costs;
use super::{Outcome, Row, Viewport};
use crate::source::Span;

/// A program that is paused between two steps. In a FORMAT language a step is a lifetime.
pub(crate) trait Session {
    /// Takes up to `steps` steps, and gives their output. The run must not have ended.
    fn advance(&mut self, steps: u64) -> (Pause, Vec<u8>);

    /// Adds to what the program can read.
    fn give_input(&mut self, bytes: &[u8]);

    /// Says that no more input will come.
    fn end_input(&mut self);

    /// How many steps have finished.
    fn steps(&self) -> u64;

    /// The first `limit` characters of the tape, and its whole length, if the language has lifetimes.
    fn tape(&self, _limit: usize) -> Option<(String, usize)> {
        None
    }

    /// The source of the next step, if a step has one.
    fn place(&self) -> Option<Span> {
        None
    }

    /// What the finished steps have cost, if that is being recorded.
    fn profile(&self) -> Option<Costs> {
        None
    }

    /// The program's data.
    fn state(&self, viewport: Viewport<'_>) -> Vec<Row>;
}

/// Why [`Session::advance`] returned.
pub(crate) enum Pause {
    /// Every step that was asked for has been taken.
    Paused,
    /// The next step reads more than has been given.
    NeedsInput,
    Ended(Outcome),
}
