//! Makes one table of two loops, where the inner one's runs are too short for a kernel of its own.
//!
//! Seen from the inner loop's head, leaving that loop, going round the outer one and entering
//! again is just another kind of turn. If it too is a function of a few cells, then one table runs
//! both kinds, and no branch depends on where a run ends.

use super::{Loop, TABLE_REACH, table};
use crate::ir::evaluate::Piece;
use crate::ir::graph::{Block, BlockId, Op};
use crate::ir::kernel::{Kernel, Nest};
use crate::ir::listing::{Direction, Slot};
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Turn};

/// Plans from the `blocks` of a region that starts at the inner head and goes through the outer one.
/// `turn` has that inner head, and the outer loop's slot, which is its `counter` if it has one.
pub(in crate::ir) fn plan(
    turn: Loop,
    counter: Option<Slot>,
    (blocks, root): (&[Block], BlockId),
    possible: &Set,
) -> Option<Kernel> {
    // The inner loop's own turn would not anchor the list again after the kernel.
    let anchors = |block: &Block| block.ops.iter().any(|op| matches!(op, Op::Anchor(_)));
    if blocks.iter().any(anchors) {
        return None;
    }
    let mut turn = Turn::summarize(blocks, root, turn.head, turn.counter, TABLE_REACH)?;
    let has_outer_turn = turn.diagram.outcomes().any(|outcome| outcome.is_counted);
    if turn.direction != Direction::Forward || !has_outer_turn {
        return None;
    }
    // Steps of several lengths take a table longer than the loops would.
    let table = table::plan(&turn, possible).filter(|table| table.stride.is_some())?;
    for node in &mut turn.diagram.nodes {
        if let Decision::Done(outcome) = node {
            outcome.pieces = Vec::from_iter(outcome.is_counted.then_some(Piece::Literal(0)));
        }
    }
    let outer_turns = Box::new(table::plan(&turn, possible)?);
    Some(Kernel {
        counter,
        direction: turn.direction,
        needs: turn.needs,
        most_printed: table.width.max(1),
        nest: Some(Nest::Flattened { outer_turns }),
        scan: None,
        table: Some(Box::new(table)),
        turn: None,
    })
}
