//! Merges chains of tests into switches, and equal blocks into one.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Arm, Block, BlockId, Exit, Op, spans};
use super::listing::Subject;
use super::set::Set;

/// A region under construction, from its leaves up.
#[derive(Default)]
pub(super) struct Region {
    pub blocks: Vec<Block>,
    /// The first block with each hash.
    known: FxHashMap<u64, BlockId>,
}

impl Region {
    /// Adds a block, unless it finds one just like it.
    pub fn add(&mut self, block: Block) -> BlockId {
        let new = self.blocks.len();
        let known = *self
            .known
            .entry(FxBuildHasher.hash_one(&block))
            .or_insert(new);
        if self.blocks.get(known) == Some(&block) {
            return known;
        }
        self.blocks.push(block);
        new
    }

    /// The block that runs `ops`, then the choice whose set holds the value of `subject`.
    /// A value in none of the sets cannot occur.
    pub fn switch(
        &mut self,
        mut ops: Vec<Op>,
        subject: Subject,
        choices: Vec<(Set, Block)>,
    ) -> Block {
        let mut arms = Vec::new();
        for (values, block) in choices {
            let only;
            let inner: &[Arm] = match block.exit {
                Exit::Switch(same, ref inner) if same == subject && block.ops.is_empty() => inner,
                _ => {
                    only = [Arm {
                        first: 0,
                        target: self.add(block),
                    }];
                    &only
                }
            };
            for (span, target) in spans(inner) {
                arms.extend(values.clip(span).map(|(first, _)| Arm { first, target }));
            }
        }
        arms.sort_by_key(|arm| arm.first);
        arms.dedup_by_key(|arm| arm.target);
        arms[0].first = 0;
        let exit = match arms[..] {
            [only] => {
                let block = &self.blocks[only.target];
                ops.extend_from_slice(&block.ops);
                block.exit.clone()
            }
            _ => Exit::Switch(subject, arms),
        };
        Block { ops, exit }
    }
}
