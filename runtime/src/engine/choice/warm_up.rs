//! Keeps a run on the reference engine for as long as that is the cheaper way.

use std::io;
use std::ops::ControlFlow;

use super::walker::{Verdict, Walker};
use crate::engine::machine::Streams;
use crate::stack::with_stack;
use crate::syntax::{Node, Sequence};

/// Leaving the reference engine costs about as much as this many of its steps, and that many for each node.
const STEPS_TO_START: usize = 5_000;
const STEPS_PER_NODE: usize = 3;
/// It also costs about this much memory, and that much for each node. The reference engine takes
/// four bytes a character, so it is left before its tapes take more.
const MEMORY_TO_START: u64 = 2 << 20;
const MEMORY_PER_NODE: u64 = 512;
/// A low limit is meant for the tape, and should not make a program of ordinary size slow.
const MEMORY_ALWAYS_ALLOWED: u64 = 64 << 20;

/// What the reference engine may yet spend.
pub(super) struct WarmUp {
    steps_left: usize,
    memory: u64,
}

impl WarmUp {
    pub fn new(tree: &Sequence) -> WarmUp {
        let nodes = count_nodes(tree);
        WarmUp {
            steps_left: STEPS_TO_START + STEPS_PER_NODE * nodes,
            memory: MEMORY_TO_START + MEMORY_PER_NODE * nodes as u64,
        }
    }

    /// Whether optimising the program fits in `max_memory`. If not, it stays on the reference engine.
    pub fn can_end_within(&self, max_memory: u64) -> bool {
        self.memory <= max_memory.max(MEMORY_ALWAYS_ALLOWED)
    }

    /// Runs a lifetime, or abandons it if the allowance runs out.
    pub fn run_lifetime(
        &mut self,
        walker: &mut Walker,
        streams: &mut Streams<'_, '_>,
    ) -> io::Result<Verdict> {
        // Long texts take one step each, but not the time of one.
        self.steps_left = self.steps_left.saturating_sub(1 + walker.tape.len() / 8);
        walker.run_lifetime(streams, self.memory, |_| {
            match self.steps_left.checked_sub(1) {
                Some(left) => self.steps_left = left,
                None => return ControlFlow::Break(()),
            }
            ControlFlow::Continue(())
        })
    }
}

fn count_nodes(sequence: &Sequence) -> usize {
    let inner = |node: &Node| match node {
        Node::Block(block) => block
            .clauses
            .iter()
            .map(|clause| with_stack(|| count_nodes(&clause.body)))
            .sum(),
        Node::Text(_) | Node::Directive(_) => 0,
    };
    sequence.len() + sequence.iter().map(inner).sum::<usize>()
}
