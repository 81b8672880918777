//! Removes what only makes values that nothing reads.

use rustc_hash::FxHashMap;

use super::purity::Purity;
use crate::languages::sevenmat::ir::liveness::Liveness;
use crate::languages::sevenmat::ir::{Action, Function, Operand, Register, RegisterInfo, Storage};

/// A round finds all that is dead within a block, but may leave more to be found in those before.
const MOST_ROUNDS: usize = 4;

pub(super) fn remove(function: &mut Function, registers: &[RegisterInfo], purity: &Purity) {
    for _ in 0..MOST_ROUNDS {
        let before = function.instructions().count();
        sweep(function, registers, purity);
        function.tidy();
        if function.instructions().count() == before {
            break;
        }
    }
}

fn sweep(function: &mut Function, registers: &[RegisterInfo], purity: &Purity) {
    let liveness = Liveness::new(function, registers);
    for (id, block) in function.blocks.iter_mut().enumerate() {
        // What the rest of the block does to a register overrides what is live at its end.
        let (mut later, end): (FxHashMap<Register, bool>, _) =
            (FxHashMap::default(), block.instructions.len());
        block.instructions.reverse();
        block.instructions.retain(|instruction| {
            let action = &instruction.action;
            let is_optional = match action {
                Action::Assign(..) => true,
                Action::Call { callee, .. } => purity.is_optional(*callee),
                _ => false,
            };
            let is_live = |target: &Register| {
                registers[target.index()].storage != Storage::Local
                    || later
                        .get(target)
                        .copied()
                        .unwrap_or_else(|| liveness.is_live(*target, id, end))
            };
            let is_kept = !is_optional || action.targets().iter().any(is_live);
            if is_kept {
                later.extend(action.targets().iter().map(|&target| (target, false)));
                later.extend(
                    action
                        .operands()
                        .into_iter()
                        .filter_map(Operand::register)
                        .map(|read| (read, true)),
                );
            }
            is_kept
        });
        block.instructions.reverse();
    }
}
