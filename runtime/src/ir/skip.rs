//! Finds the turns of a loop that only pass over the tape, or copy it as it is.
//!
//! Most loops in a program that edits its tape sparsely do nothing else until they near one of a few
//! rare characters. Such turns need not run at all: a search says how many there are.

use super::alphabet::Code;
use super::evaluate::Piece;
use super::graph::spans;
use super::kernel::{Column, Scan, Stop};
use super::listing::{Direction, Subject};
use super::set::Set;
use super::turn::{Decision, Outcome, Turn};
use crate::stack::with_stack;

/// The most decisions to visit while planning one skip.
const BUDGET: usize = 50_000;

/// Says that a turn only moves, or moves and copies, if no cell of its window holds a stopping code.
#[derive(Debug)]
pub(crate) struct Skip {
    pub stop: Stop,
    /// The offset of the cell of the window that a search in the loop's direction meets first.
    pub offset: i64,
    /// How many more cells the window has.
    pub reach: usize,
    pub stride: usize,
    /// The offset of the first of the `stride` cells that the turn copies, if it prints at all.
    pub source: Option<i64>,
}

impl Skip {
    /// The skip for a search or a forward copy.
    pub fn of_scan(scan: &Scan, direction: Direction) -> Option<Skip> {
        let source = match (&scan.output[..], &scan.stop) {
            ([], _) => None,
            _ if direction == Direction::Backward => return None,
            ([Column::Cell(source)], _) => Some(*source),
            ([Column::Literal(code)], Stop::Unless(tested)) if code == tested => Some(scan.offset),
            _ => return None,
        };
        Some(Skip {
            stop: scan.stop.clone(),
            offset: scan.offset,
            reach: 0,
            stride: 1,
            source,
        })
    }

    /// The skip for `turn` whose stopping codes are the rarest in `sample`, if there is any.
    pub fn of_turn(turn: &Turn, possible: &Set, sample: &[Code]) -> Option<Skip> {
        let mut sample = sample.to_vec();
        sample.sort_unstable();
        let mut planner = Planner {
            turn,
            sample,
            budget: BUDGET,
        };
        let plans = shapes(turn).into_iter();
        let plans: Vec<_> = plans
            .filter_map(|shape| planner.plan(shape, possible))
            .collect();
        let (shape, passing, (low, high)) = plans
            .into_iter()
            .max_by_key(|(_, passing, _)| planner.frequency(passing))?;
        Some(Skip {
            stop: Stop::new(passing.complement(), possible),
            offset: if shape.step > 0 { low } else { high },
            reach: (high - low) as usize,
            stride: shape.step.unsigned_abs() as usize,
            source: shape.source,
        })
    }
}

/// Whether a turn with this outcome could be skipped, as far as its lengths tell.
pub(super) fn is_skippable(outcome: &Outcome) -> bool {
    outcome.pieces.is_empty() || outcome.pieces.len() as i64 == outcome.step
}

/// What all skipped turns do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    step: i64,
    source: Option<i64>,
}

fn shapes(turn: &Turn) -> Vec<Shape> {
    let mut shapes = Vec::new();
    for outcome in turn.diagram.outcomes().filter(|it| is_skippable(it)) {
        let copied = (0..)
            .zip(&outcome.pieces)
            .find_map(|(index, piece)| match piece {
                Piece::Cell(offset) => Some(offset - index),
                Piece::Literal(_) => None,
            });
        // Literals may spell out the cells that the turn has tested.
        let source = (!outcome.pieces.is_empty()).then(|| copied.unwrap_or(0));
        shapes.push(Shape {
            step: outcome.step,
            source,
        });
    }
    shapes.sort_unstable();
    shapes.dedup();
    shapes
}

/// The values that each tested cell has on one path through the decisions.
type Facts = Vec<(i64, Set)>;

/// The lowest and the highest offset that is tested.
type Window = (i64, i64);

struct Planner<'a> {
    turn: &'a Turn,
    /// Codes from the tape, in order of value.
    sample: Vec<Code>,
    budget: usize,
}

impl Planner<'_> {
    /// Finds codes such that any turn that sees only those has `shape`. It starts with every code,
    /// and for each path that has another shape, drops the rarest codes that lead there.
    fn plan(&mut self, shape: Shape, possible: &Set) -> Option<(Shape, Set, Window)> {
        let mut passing = possible.clone();
        while !passing.is_empty() {
            let (mut facts, mut window) = (Facts::new(), None);
            if self.fits(self.turn.root, shape, &passing, &mut facts, &mut window)? {
                return Some((shape, passing, window.unwrap_or_default()));
            }
            let (_, rarest) = facts
                .iter()
                .min_by_key(|(_, values)| (*values == passing, self.frequency(values)))?;
            passing = passing.intersection(&rarest.complement());
        }
        None
    }

    /// Whether every path from `node` that sees only `passing` codes has `shape`. If one does not,
    /// `facts` is left describing it. Returns `None` if the budget runs out.
    fn fits(
        &mut self,
        node: usize,
        shape: Shape,
        passing: &Set,
        facts: &mut Facts,
        window: &mut Option<Window>,
    ) -> Option<bool> {
        self.budget = self.budget.checked_sub(1)?;
        let (subject, arms) = match &self.turn.diagram.nodes[node] {
            Decision::Stop => return Some(false),
            Decision::Done(outcome) => return Some(has_shape(outcome, shape, facts)),
            Decision::Test(subject, arms) => (*subject, arms),
        };
        for (span, target) in spans(arms) {
            let known = facts.len();
            if let Subject::Cell(offset) = subject {
                let (low, high) = window.unwrap_or((offset, offset));
                *window = Some((low.min(offset), high.max(offset)));
                let values = Set::from_ranges(passing.clip(span));
                if values.is_empty() {
                    continue;
                }
                facts.push((offset, values));
            }
            if !with_stack(|| self.fits(target, shape, passing, facts, window))? {
                return Some(false);
            }
            facts.truncate(known);
        }
        Some(true)
    }

    fn frequency(&self, codes: &Set) -> usize {
        let below = |bound: u64| self.sample.partition_point(|&code| u64::from(code) < bound);
        let ranges = codes.ranges().iter();
        ranges
            .map(|&(low, high)| below(high + 1) - below(low))
            .sum()
    }
}

fn has_shape(outcome: &Outcome, shape: Shape, facts: &Facts) -> bool {
    let copies = |(offset, piece): (i64, &Piece)| match *piece {
        Piece::Cell(copied) => copied == offset,
        Piece::Literal(code) => facts
            .iter()
            .any(|(tested, values)| *tested == offset && values.only() == Some(code.into())),
    };
    outcome.step == shape.step
        && match shape.source {
            None => outcome.pieces.is_empty(),
            Some(source) => {
                outcome.pieces.len() as i64 == shape.step
                    && (source..).zip(&outcome.pieces).all(copies)
            }
        }
}
