//! What a debugger asks of a paused program.

use super::{Budget, OutputTail, clip};
use crate::source::{Sources, Span};

/// A program that is paused, just before a step or at its end.
pub(crate) trait Stepper {
    /// Every place at which the program could pause, in any order.
    fn places(&self) -> Vec<Span>;

    /// The places that `break NAME` stops at, with their names: each use of a macro or an
    /// instruction, and the first step of each function.
    fn names(&self) -> Vec<(&str, Span)> {
        Vec::new()
    }

    /// Where the program is paused.
    fn point(&self) -> ExecutionPoint;

    /// How the program ended, if it is paused there.
    fn ending(&self) -> Option<&str>;

    /// Runs to the next point that meets `condition`, to the end, or until `budget` runs out.
    /// The program must not have ended.
    fn advance(&mut self, budget: &mut Budget, condition: &mut StopCondition<'_>);

    /// Returns to a point that has been passed.
    fn rewind(&mut self, target: Target);

    /// The macro uses, calls or brackets around the next step, innermost first.
    fn callers(&self) -> Box<dyn Iterator<Item = Caller<'_>> + '_>;

    /// The program's data.
    fn state(&self, viewport: Viewport<'_>) -> Vec<Row>;

    /// The value of an `expression` such as `rows[2].name`, or why it has none. `None` if it should
    /// be looked for among the rows of the [`state`](Self::state).
    fn evaluate(&self, _expression: &str, _viewport: Viewport<'_>) -> Option<Result<Row, String>> {
        None
    }

    /// Refuses a `condition` that could be tried at none of the places that a breakpoint `covers`.
    fn check_condition(
        &self,
        _condition: &str,
        _covers: &dyn Fn(Span) -> bool,
    ) -> Result<(), String> {
        Err("only in 7MAT can a breakpoint have a condition".to_owned())
    }

    /// Whether a checked `condition` holds, or why it has no value. It does not hold where one of
    /// its variables cannot be seen.
    fn holds(&self, _condition: &str) -> Result<bool, String> {
        Ok(true)
    }

    /// What the program has output.
    fn output(&self) -> OutputTail;
}

/// Decides whether to pause at a point. Its second argument says whether a text has just
/// appeared: on a new tape or, in a language with no lifetimes, in the output.
pub(crate) type StopCondition<'a> = dyn FnMut(ExecutionPoint, &dyn Fn(&str) -> bool) -> bool + 'a;

/// A point in a run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExecutionPoint {
    /// The number of the next step, counted from 1 over the whole run. The end counts as a step.
    pub(crate) step: u64,
    /// Counted from 1, in the languages that have lifetimes.
    pub(crate) lifetime: Option<u64>,
    /// The source of the next step, or of what failed.
    pub(crate) place: Span,
    /// Greater inside a macro, a call or a bracket than outside it.
    pub(crate) depth: usize,
}

/// A macro use, call or bracket that the next step lies in.
#[derive(Clone, Copy)]
pub(crate) struct Caller<'a> {
    pub(crate) place: Span,
    /// The values that it was given, as `NAME = VALUE, …`.
    pub(crate) arguments: &'a str,
}

impl Caller<'static> {
    /// A caller with no arguments to show.
    pub(crate) fn at(place: Span) -> Caller<'static> {
        Caller {
            place,
            arguments: "",
        }
    }
}

/// A point to return to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Step(u64),
    /// The first step of this lifetime.
    Lifetime(u64),
}

impl Target {
    /// Whether the run has come to the target, or gone past it.
    pub(crate) fn is_reached(self, point: ExecutionPoint) -> bool {
        match self {
            Target::Step(step) => point.step >= step,
            Target::Lifetime(lifetime) => point.lifetime.is_none_or(|now| now >= lifetime),
        }
    }
}

/// How much of a program's data to show.
#[derive(Clone, Copy)]
pub(crate) struct Viewport<'a> {
    pub(crate) sources: &'a Sources,
    /// The most lines of [`clip::WIDTH`] that one piece of data may fill.
    pub(crate) lines: usize,
}

impl Viewport<'_> {
    /// The most [`lines`](Self::lines) that are ever asked for.
    pub(crate) const MOST_LINES: usize = 40;

    /// The most characters that one piece of data may take.
    pub(crate) fn room(self) -> usize {
        self.lines * clip::WIDTH
    }
}

/// One named piece of a program's data, in one or more lines that are safe to print.
pub(crate) struct Row {
    pub(crate) label: String,
    pub(crate) text: String,
}

impl Row {
    pub(crate) fn new(label: impl Into<String>, text: impl Into<String>) -> Row {
        Row {
            label: label.into(),
            text: text.into(),
        }
    }
}
