//! Merges chains of tests into switches, and equal blocks into one.

use rustc_hash::FxHashMap;

use super::graph::{Arm, Block, BlockId, Exit, Op, spans};
use super::listing::Subject;
use super::set::Set;

/// A region under construction, from its leaves up.
#[derive(Default)]
pub(super) struct Region {
    pub blocks: Vec<Block>,
    known: FxHashMap<Block, BlockId>,
}

impl Region {
    /// Adds a block, unless there is one just like it.
    pub fn add(&mut self, block: Block) -> BlockId {
        *self.known.entry(block).or_insert_with_key(|block| {
            self.blocks.push(block.clone());
            self.blocks.len() - 1
        })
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
            let inner = match block.exit {
                Exit::Switch(same, inner) if same == subject && block.ops.is_empty() => inner,
                _ => vec![Arm {
                    first: 0,
                    target: self.add(block),
                }],
            };
            for (span, target) in spans(&inner) {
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
