//! Plans a skip for a loop that looks for a rare pattern of common codes, such as `ba` or a descent.

use super::{BUDGET, Facts, Obstacle, Shape, Skip, Window, has_shape};
use crate::ir::graph::{Arm, spans};
use crate::ir::listing::Subject;
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Diagram, Outcome, Turn};
use crate::ir::vectorize::table;
use crate::stack::with_stack;

/// The skip over every place where a turn would have `shape`.
pub(super) fn plan(turn: &Turn, shape: Shape, possible: &Set) -> Option<Skip> {
    let mut detector = Detector {
        turn,
        shape,
        possible,
        budget: BUDGET,
        diagram: Diagram::default(),
        window: None,
    };
    let root = detector.copy(turn.root, &mut Facts::new())?;
    let (low, high) = detector.window.unwrap_or_default();
    let search = Turn {
        diagram: detector.diagram,
        root,
        ..*turn
    };
    Some(Skip {
        obstacle: Obstacle::Pattern(Box::new(table::plan(&search, possible)?)),
        offset: low,
        reach: (high - low) as usize,
        stride: shape.step.unsigned_abs() as usize,
        source: shape.source,
    })
}

/// Builds the decisions of a search, which steps over a place if a turn there would have `shape`.
struct Detector<'a> {
    turn: &'a Turn,
    shape: Shape,
    possible: &'a Set,
    budget: usize,
    diagram: Diagram,
    window: Option<Window>,
}

impl Detector<'_> {
    /// The search's version of the turn's `node`. Returns `None` if the budget runs out.
    fn copy(&mut self, node: usize, facts: &mut Facts) -> Option<usize> {
        self.budget = self.budget.checked_sub(1)?;
        let decision = match &self.turn.diagram.nodes[node] {
            Decision::Done(outcome) if has_shape(outcome, self.shape, facts) => {
                Decision::Done(Outcome {
                    step: self.shape.step.signum(),
                    ..Outcome::default()
                })
            }
            Decision::Done(_) | Decision::Stop => Decision::Stop,
            Decision::Test(subject, arms) => {
                let arms = spans(arms).map(|(span, target)| {
                    let known = facts.len();
                    self.note(*subject, span, facts);
                    let target = with_stack(|| self.copy(target, facts))?;
                    facts.truncate(known);
                    Some(Arm {
                        first: span.0,
                        target,
                    })
                });
                Decision::Test(*subject, arms.collect::<Option<_>>()?)
            }
        };
        Some(self.diagram.add(decision))
    }

    /// Notes that a path has found the value of `subject` to be in `span`.
    fn note(&mut self, subject: Subject, span: (u64, u64), facts: &mut Facts) {
        let (first, last) = match subject {
            Subject::Cell(offset) => {
                facts.push((offset, Set::from_ranges(self.possible.clip(span))));
                (offset, offset)
            }
            Subject::Order(left, right) => (left.min(right), left.max(right)),
            Subject::Room(_) | Subject::Counter(_) => return,
        };
        let (low, high) = self.window.unwrap_or((first, last));
        self.window = Some((low.min(first), high.max(last)));
    }
}
