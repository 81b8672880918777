//! A loop's turn as a pure function: from the cells round the pointer to a step and some output.

use rustc_hash::FxHashMap;

use crate::ir::alphabet::Code;
use crate::ir::evaluate::Piece;
use crate::ir::graph::{Arm, Block, BlockId, Exit, Op, choose};
use crate::ir::listing::{Address, Direction, Slot, Subject, order};
use crate::stack::with_stack;

/// The furthest that an ordinary turn may move, and the most that it may print.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub step: usize,
    pub pieces: usize,
}

/// What an ordinary turn does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub step: i64,
    pub pieces: Vec<Piece>,
    /// Whether it takes one from the counter.
    pub is_counted: bool,
}

impl Outcome {
    /// Whether such a turn could be [skipped](super::skip), as far as its lengths tell.
    pub fn is_skippable(&self) -> bool {
        self.pieces.is_empty() || self.pieces.len() as i64 == self.step
    }
}

/// A node of a decision diagram. Arms' targets are indices of other nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Decision {
    /// Not an ordinary turn: it leaves the loop, or does more than a kernel can.
    Stop,
    Done(Outcome),
    Test(Subject, Vec<Arm>),
}

/// Decisions, no two alike and none with a test that makes no difference.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagram {
    pub nodes: Vec<Decision>,
    known: FxHashMap<Decision, usize>,
}

impl Diagram {
    pub fn add(&mut self, mut decision: Decision) -> usize {
        if let Decision::Test(_, arms) = &mut decision {
            arms.dedup_by_key(|arm| arm.target);
            if let [only] = arms[..] {
                return only.target;
            }
        }
        *self.known.entry(decision).or_insert_with_key(|decision| {
            self.nodes.push(decision.clone());
            self.nodes.len() - 1
        })
    }

    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.nodes.iter().filter_map(|node| match node {
            Decision::Done(outcome) => Some(outcome),
            _ => None,
        })
    }
}

/// A turn, when it has the room that it `needs` and the counter allows it.
#[derive(Debug)]
pub(crate) struct Turn {
    pub diagram: Diagram,
    pub root: usize,
    pub direction: Direction,
    pub needs: [usize; 2],
}

impl Turn {
    /// What the turn does, unless it is not ordinary, if `cell` gives the code at each offset.
    pub fn outcome(&self, cell: impl Fn(i64) -> Code) -> Option<&Outcome> {
        let mut node = self.root;
        loop {
            node = match self.diagram.nodes[node] {
                Decision::Done(ref outcome) => return Some(outcome),
                Decision::Test(Subject::Cell(offset), ref arms) => {
                    choose(arms, cell(offset).into())
                }
                Decision::Test(Subject::Order(left, right), ref arms) => {
                    choose(arms, order(cell(left), cell(right)))
                }
                Decision::Test(..) | Decision::Stop => return None,
            };
        }
    }

    /// Whether the cell at `offset` lies within the room that the turn needs.
    pub fn reaches(&self, offset: i64) -> bool {
        let [ahead, behind] = self.needs.map(|cells| cells as i64);
        (-behind..ahead).contains(&offset)
    }

    /// Returns `None` if no turn is ordinary.
    pub fn summarize(
        blocks: &[Block],
        root: BlockId,
        head: Address,
        counter: Slot,
        reach: Reach,
    ) -> Option<Turn> {
        let walk = |accepts: &dyn Fn(i64) -> bool| {
            let mut walker = Walker {
                blocks,
                head,
                counter,
                reach,
                accepts,
                diagram: Diagram::default(),
                needs: [0; 2],
            };
            let root = walker.walk(root, Outcome::default(), [0; 2]);
            (walker.diagram, root, walker.needs)
        };
        // Kernels go one way, and backward by one stride only.
        let steps: Vec<i64> = walk(&|step| step != 0)
            .0
            .outcomes()
            .map(|outcome| outcome.step)
            .collect();
        let backward = steps.iter().filter(|&&step| step < 0);
        let (direction, (diagram, root, needs)) = if backward.clone().count() * 2 > steps.len() {
            let stride = *backward.max()?;
            (Direction::Backward, walk(&|step| step == stride))
        } else {
            steps.first()?;
            (Direction::Forward, walk(&|step| step > 0))
        };
        Some(Turn {
            diagram,
            root,
            direction,
            needs,
        })
    }
}

struct Walker<'a> {
    blocks: &'a [Block],
    head: Address,
    counter: Slot,
    reach: Reach,
    /// Says which steps are ordinary.
    accepts: &'a dyn Fn(i64) -> bool,
    diagram: Diagram,
    needs: [usize; 2],
}

impl Walker<'_> {
    /// The decision for `block`, on a path that has done `outcome` and has proved `needs`.
    fn walk(&mut self, block: BlockId, mut outcome: Outcome, mut needs: [usize; 2]) -> usize {
        let Block { ops, exit } = &self.blocks[block];
        if !ops.iter().all(|op| self.absorb(op, &mut outcome)) {
            return self.diagram.add(Decision::Stop);
        }
        let decision = match exit {
            Exit::Switch(subject @ (Subject::Cell(_) | Subject::Order(..)), arms) => {
                let mut decided = FxHashMap::default();
                let arms = arms.iter().map(|arm| {
                    let decide = || with_stack(|| self.walk(arm.target, outcome.clone(), needs));
                    Arm {
                        first: arm.first,
                        target: *decided.entry(arm.target).or_insert_with(decide),
                    }
                });
                Decision::Test(*subject, arms.collect())
            }
            Exit::Switch(Subject::Counter(slot), _) if *slot != self.counter => Decision::Stop,
            Exit::Switch(subject, arms) => {
                let roomy = arms[arms.len() - 1];
                if let Subject::Room(side) = *subject {
                    needs[side as usize] = needs[side as usize].max(roomy.first as usize);
                }
                return with_stack(|| self.walk(roomy.target, outcome, needs));
            }
            Exit::Resume(address) if *address == self.head && (self.accepts)(outcome.step) => {
                self.needs = [0, 1].map(|side| self.needs[side].max(needs[side]));
                Decision::Done(outcome)
            }
            _ => Decision::Stop,
        };
        self.diagram.add(decision)
    }

    /// Adds `op` to `outcome`, and says whether the turn is still an ordinary one.
    fn absorb(&self, op: &Op, outcome: &mut Outcome) -> bool {
        match *op {
            // The turn after the kernel's last anchors the list for itself.
            Op::Poll | Op::Reserve | Op::Anchor(_) => {}
            Op::Decrement(slot) if slot == self.counter => outcome.is_counted = true,
            Op::Write(ref text) => outcome
                .pieces
                .extend(text.iter().copied().map(Piece::Literal)),
            Op::Copy {
                offset,
                length,
                direction,
            } => {
                let offsets = (0..length as i64).map(|index| offset + index * direction.sign());
                outcome.pieces.extend(offsets.map(Piece::Cell));
            }
            Op::Advance(step) if outcome.step == 0 => {
                outcome.step = step;
                return step.unsigned_abs() <= self.reach.step as u64;
            }
            _ => return false,
        }
        // Offsets after a move count from a different place.
        outcome.step == 0 && outcome.pieces.len() <= self.reach.pieces
    }
}
