//! The turn after a scan that found what it was looking for.

use crate::ir::graph::{Arm, Block, BlockId, Exit, Op, spans};
use crate::ir::kernel::{Kernel, Scan};
use crate::ir::listing::Subject;
use crate::ir::set::Set;

/// The block `root` without the tests that the scan has answered: there is the room for an ordinary
/// turn, the counter allows one, and the tested cell holds a stopping code.
pub(super) fn specialize(
    blocks: &[Block],
    root: BlockId,
    kernel: &Kernel,
    scan: &Scan,
    possible: &Set,
) -> Block {
    let stopping = scan.stop.codes().intersection(possible);
    let mut block = blocks[root].clone();
    while let Exit::Switch(subject, arms) = &block.exit {
        let last = arms[arms.len() - 1];
        let has = |kind: fn(&Op) -> bool| block.ops.iter().any(kind);
        let known = match *subject {
            _ if has(Op::moves_pointer) => None,
            Subject::Room(side) => {
                let is_proved = last.first <= kernel.needs[side as usize] as u64;
                let is_anchored = has(|op| matches!(op, Op::Anchor(_) | Op::Unanchor));
                (is_proved && !(is_anchored && side.sign() < 0)).then_some(last.target)
            }
            Subject::Counter(slot) => {
                let has_changed = has(|op| matches!(op, Op::Decrement(_) | Op::Count(..)));
                (Some(slot) == kernel.counter && !has_changed).then_some(last.target)
            }
            Subject::Cell(offset) if offset == scan.offset => {
                only_target(arms, |span| stopping.clip(span).next().is_some())
            }
            Subject::Cell(_) | Subject::Order(..) => None,
        };
        let Some(next) = known.map(|next| &blocks[next]) else {
            break;
        };
        block.ops.extend_from_slice(&next.ops);
        block.exit = next.exit.clone();
    }
    block
}

/// The target of all the arms whose span `can_occur`, if they agree.
fn only_target(arms: &[Arm], can_occur: impl Fn((u64, u64)) -> bool) -> Option<BlockId> {
    let mut targets = spans(arms).filter(|&(span, _)| can_occur(span));
    let (_, first) = targets.next()?;
    targets.all(|(_, target)| target == first).then_some(first)
}
