//! Plans a skip that stops near any of a few rare codes.

use super::{BUDGET, Facts, Obstacle, Shape, Skip, Window, has_shape};
use crate::ir::alphabet::Code;
use crate::ir::graph::spans;
use crate::ir::kernel::Stop;
use crate::ir::listing::Subject;
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Turn};
use crate::stack::with_stack;

/// A skip over turns of `shape` whose stopping codes are rare in `sample`, and how often they are in it.
pub(super) fn plan(
    turn: &Turn,
    shape: Shape,
    possible: &Set,
    mut sample: Vec<Code>,
) -> Option<(Skip, usize)> {
    sample.sort_unstable();
    let mut planner = Planner {
        turn,
        sample,
        budget: BUDGET,
    };
    let (passing, (low, high)) = planner.plan(shape, possible)?;
    let skip = Skip {
        obstacle: Obstacle::Codes(Stop::new(passing.complement(), possible)),
        offset: if shape.step > 0 { low } else { high },
        reach: (high - low) as usize,
        stride: shape.step.unsigned_abs() as usize,
        source: shape.source,
    };
    Some((skip, planner.sample.len() - planner.frequency(&passing)))
}

struct Planner<'a> {
    turn: &'a Turn,
    /// Codes from the tape, in order of value.
    sample: Vec<Code>,
    budget: usize,
}

impl Planner<'_> {
    /// Finds codes such that any turn that sees only those has `shape`. It starts with every code,
    /// and for each path that has another shape, drops the rarest codes that lead there.
    fn plan(&mut self, shape: Shape, possible: &Set) -> Option<(Set, Window)> {
        let mut passing = possible.clone();
        while !passing.is_empty() {
            let (mut facts, mut window) = (Facts::new(), None);
            if self.fits(self.turn.root, shape, &passing, &mut facts, &mut window)? {
                return Some((passing, window.unwrap_or_default()));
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
