//! Builds each region of the graph when a lifetime first reaches it.
//!
//! Symbolic evaluation can take exponential time, so it counts *steps*: one for each instruction on
//! each path. A region may take only so many, and so may the whole program. A path that runs out
//! simply ends, and the rest becomes another region, so a small budget costs speed but never meaning.

use rustc_hash::FxHashMap;

use super::evaluate::{Evaluation, Limits, evaluate};
use super::graph::{Block, BlockId, Exit, Graph};
use super::kernel::{Kernel, Nest};
use super::listing::{Address, Instruction, Listing};
use super::set::Set;
use super::terminate::remove_needless_counters;
use super::translate::translate;
use super::vectorize::{Loop, flatten, install_before};
use super::{automaton, fields, searches, stride};

/// A loop gets a kernel only if its whole turn fits in one region, so a region that starts a turn
/// has generous limits: `TURN_STEPS`, and more for each instruction in the loop, up to `LONG_LOOP`.
const TURN_STEPS: usize = 10_000;
const TURN_STEPS_PER_INSTRUCTION: usize = 200;
const LONG_LOOP: usize = 4_000;
/// The most cells that one path through a turn may test.
const TURN_SUBJECTS: usize = 32;
/// The limits for any other region. Paths multiply with each cell tested, so they test few.
const ORDINARY_LIMITS: Limits = Limits {
    steps: 50_000,
    subjects: 3,
    loop_end: Address::MAX,
    first_turns: 0,
    outer_head: None,
};
/// The limits for looking into a loop that has a few inner loops, only to plan its kernel.
const MOST_INNER_LOOPS: usize = 2;
const NEST_LIMITS: Limits = Limits {
    steps: 1_000,
    ..ORDINARY_LIMITS
};
/// The whole program may take `BASE_STEPS`, and more for each of its instructions.
const BASE_STEPS: usize = 2_000_000;
const STEPS_PER_INSTRUCTION: usize = 16;
/// What each region still gets once those are spent.
const LEAST_STEPS: usize = 128;

/// The passes to run. Tests turn them off to try the others alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passes {
    /// Without this, a region is one instruction.
    pub evaluate: bool,
    pub scans: bool,
    pub skips: bool,
    pub tables: bool,
    pub terminate: bool,
    pub translate: bool,
}

impl Passes {
    pub const ALL: Passes = Passes {
        evaluate: true,
        scans: true,
        skips: true,
        tables: true,
        terminate: true,
        translate: true,
    };
}

/// A listing, and the graph that grows from it.
pub(crate) struct Optimizer {
    pub listing: Listing,
    pub graph: Graph,
    /// Whether the list is ever less than the whole tape.
    pub has_anchors: bool,
    /// The codes that a tape can hold.
    possible: Set,
    /// The codes that end each search from the start of the list, by the address of its head.
    searches: FxHashMap<Address, Set>,
    passes: Passes,
    steps_left: usize,
}

impl Optimizer {
    pub fn new(mut listing: Listing, possible: Set, passes: Passes) -> Self {
        if passes.terminate {
            remove_needless_counters(&mut listing.instructions);
        }
        let size = listing.instructions.len();
        let graph = Graph {
            regions: vec![None; size],
            ..Graph::default()
        };
        Optimizer {
            has_anchors: listing
                .instructions
                .iter()
                .any(|it| matches!(it, Instruction::Anchor)),
            searches: searches::find_from_start(&listing.instructions),
            listing,
            graph,
            possible,
            passes,
            steps_left: BASE_STEPS + STEPS_PER_INSTRUCTION * size,
        }
    }

    /// The first block of the region for `address`.
    #[inline]
    pub fn region(&mut self, address: Address) -> BlockId {
        self.graph.regions[address].unwrap_or_else(|| self.build(address))
    }

    /// The address of the region that `block` is the first of, if it is.
    #[cfg(feature = "native")]
    pub fn address_of(&self, block: BlockId) -> Option<Address> {
        let roots = &self.graph.roots;
        let index = roots.binary_search_by_key(&block, |root| root.0).ok()?;
        Some(roots[index].1)
    }

    /// Builds the regions that a lifetime could reach, until there are `most_blocks`.
    pub fn build_ahead(&mut self, most_blocks: usize) {
        self.region(0);
        let mut next = 0;
        while next < self.graph.blocks.len() && self.graph.blocks.len() < most_blocks {
            if let Exit::Resume(address) = self.graph.blocks[next].exit {
                self.region(address);
            }
            next += 1;
        }
    }

    fn build(&mut self, address: Address) -> BlockId {
        let counter = match self.listing.instructions[address] {
            Instruction::Head(slot) => Some(slot),
            _ => None,
        };
        let whole_turn = counter.map(|_| self.evaluate(address, self.turn_limits(address)));
        let Evaluation {
            region, mut root, ..
        } = whole_turn
            .filter(|evaluation| evaluation.steps_left > 0)
            .unwrap_or_else(|| self.evaluate(address, ORDINARY_LIMITS));
        let mut blocks = region.blocks;
        if let Some(counter) = counter {
            let turn = Loop {
                head: address,
                counter,
            };
            root = self.vectorize(turn, &mut blocks, root);
        }
        if self.passes.translate && self.possible.is_of_bytes() {
            translate(&mut blocks);
        }
        let root = self.append(blocks, root);
        self.graph.regions[address] = Some(root);
        self.graph.roots.push((root, address));
        root
    }

    /// Gives the `blocks` of a turn the best kernel that there is for it. Returns their new root.
    fn vectorize(&mut self, turn: Loop, blocks: &mut Vec<Block>, root: BlockId) -> BlockId {
        let index = self.graph.kernels.len();
        let kernel = turn.plan(blocks, root, &self.possible, self.passes);
        let kernel = match kernel {
            Some(Kernel { scan: Some(_), .. }) => kernel,
            _ => self.plan_stride(turn).or(kernel),
        };
        let kernel = kernel.or_else(|| self.plan_for_fields(turn));
        if kernel.is_none()
            && let [inner] = self.inner_heads(turn.head)[..]
            && let Some(kernel) = self.plan_flattened(turn, inner)
        {
            install_before(inner, blocks, index);
            self.graph.kernels.push(kernel.into());
            return root;
        }
        let kernel = kernel.or_else(|| self.plan_automaton(turn));
        let Some(kernel) = kernel.or_else(|| self.plan_shallow(turn)) else {
            return root;
        };
        let root = turn.install(blocks, root, &kernel, index, &self.possible);
        self.graph.kernels.push(kernel.into());
        root
    }

    fn plan_stride(&self, turn: Loop) -> Option<Kernel> {
        self.passes
            .skips
            .then(|| stride::plan(&self.listing.instructions, turn.head))?
    }

    fn plan_automaton(&self, Loop { head, .. }: Loop) -> Option<Kernel> {
        let body = head..head + self.body(head).count();
        let is_wanted = self.passes.tables && self.possible.is_of_bytes() && body.len() < LONG_LOOP;
        is_wanted.then(|| automaton::plan(&self.listing.instructions, body, &self.possible))?
    }

    fn plan_for_fields(&self, turn: Loop) -> Option<Kernel> {
        let is_wanted = self.passes.scans && self.possible.is_of_bytes();
        is_wanted.then(|| fields::plan(&self.listing.instructions, turn.head))?
    }

    /// Plans one table for the turns of the `outer` loop and of the one whose head is `inner`.
    fn plan_flattened(&mut self, outer: Loop, inner: Address) -> Option<Kernel> {
        if !self.passes.tables {
            return None;
        }
        let limits = Limits {
            outer_head: Some(outer.head),
            ..NEST_LIMITS
        };
        let Evaluation { region, root, .. } = self.evaluate(inner, limits);
        let counter = self.body(outer.head).find_map(|it| match *it {
            Instruction::Turn(slot, _) if slot == outer.counter => Some(slot),
            _ => None,
        });
        let turn = Loop {
            head: inner,
            ..outer
        };
        flatten::plan(turn, counter, (&region.blocks, root), &self.possible)
    }

    /// Plans a kernel for the turns of a loop in which its inner loops end at once.
    fn plan_shallow(&mut self, turn: Loop) -> Option<Kernel> {
        let inner_loops = self.inner_heads(turn.head).len();
        if !(1..=MOST_INNER_LOOPS).contains(&inner_loops) {
            return None;
        }
        let limits = Limits {
            first_turns: inner_loops,
            ..NEST_LIMITS
        };
        let Evaluation { region, root, .. } = self.evaluate(turn.head, limits);
        let passes = Passes {
            scans: false,
            ..self.passes
        };
        let kernel = turn.plan(&region.blocks, root, &self.possible, passes)?;
        Some(Kernel {
            nest: Some(Nest::Shallow),
            ..kernel
        })
    }

    fn inner_heads(&self, head: Address) -> Vec<Address> {
        let inner = (head..).zip(self.body(head)).skip(1);
        let heads = inner.filter(|(_, it)| matches!(it, Instruction::Head(_)));
        heads.map(|(address, _)| address).collect()
    }

    /// The instructions of the loop at `head`, or the first of them if it is long.
    fn body(&self, head: Address) -> impl Iterator<Item = &Instruction> {
        let rest = self.listing.instructions[head..].iter().take(LONG_LOOP);
        rest.take_while(move |it| !matches!(it, Instruction::Jump(target) if *target == head))
    }

    fn turn_limits(&self, head: Address) -> Limits {
        let length = self.body(head).count();
        Limits {
            steps: TURN_STEPS + TURN_STEPS_PER_INSTRUCTION * length,
            loop_end: head + length,
            subjects: TURN_SUBJECTS,
            ..ORDINARY_LIMITS
        }
    }

    fn evaluate(&mut self, address: Address, limits: Limits) -> Evaluation {
        let steps = if self.passes.evaluate {
            limits.steps.min(self.steps_left.max(LEAST_STEPS))
        } else {
            1
        };
        let evaluation = evaluate(
            &self.listing.instructions,
            &self.possible,
            address,
            self.searches.get(&address).cloned(),
            Limits { steps, ..limits },
        );
        self.steps_left = self
            .steps_left
            .saturating_sub(steps - evaluation.steps_left);
        evaluation
    }

    /// Moves the blocks that `root` reaches into the graph, and returns its place there.
    fn append(&mut self, mut blocks: Vec<Block>, root: BlockId) -> BlockId {
        let first = self.graph.blocks.len();
        let mut new_ids = vec![None; blocks.len()];
        let mut order = vec![root];
        while let Some(&id) = order.get(self.graph.blocks.len() - first) {
            let mut block = std::mem::replace(
                &mut blocks[id],
                Block {
                    ops: Vec::new(),
                    exit: Exit::Replay,
                },
            );
            for target in block.exit.targets_mut() {
                *target = *new_ids[*target].get_or_insert_with(|| {
                    order.push(*target);
                    first + order.len() - 1
                });
            }
            self.graph.blocks.push(block);
        }
        first
    }
}
