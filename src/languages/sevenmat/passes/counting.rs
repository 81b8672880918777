//! Turns sharing and releasing into calls, and moves a handle where its owner is done with it.
//!
//! A move leaves the empty handle behind, so the release that follows has nothing to do.

use crate::languages::sevenmat::ir::characters::EMPTY_HANDLE;
use crate::languages::sevenmat::ir::liveness::Liveness;
use crate::languages::sevenmat::ir::{
    Action, Callee, Function, FunctionId, Instruction, Operand, RegisterInfo,
};
use crate::languages::sevenmat::lower::Counting;

fn call(function: Option<FunctionId>, arguments: Vec<Operand>) -> Action {
    let callee = Callee::Function(function.expect("lowering names each function that it needs"));
    Action::Call {
        callee,
        arguments,
        results: Vec::new(),
    }
}

pub(super) fn count_handles(
    function: &mut Function,
    registers: &[RegisterInfo],
    counting: Counting,
) {
    let is_counted = |action: &Action| {
        matches!(
            action,
            Action::Share { .. } | Action::Release(..) | Action::Keep(_)
        )
    };
    if !function
        .instructions()
        .any(|instruction| is_counted(&instruction.action))
    {
        return;
    }
    let liveness = Liveness::counting(function, registers, |action| {
        !matches!(action, Action::Release(..))
    });
    for (id, block) in function.blocks.iter_mut().enumerate() {
        for (index, Instruction { action, origin }) in std::mem::take(&mut block.instructions)
            .into_iter()
            .enumerate()
        {
            let actions = match action {
                Action::Share {
                    target,
                    source,
                    is_owner,
                } => match source.register().filter(|_| is_owner) {
                    Some(owner) if !liveness.is_live(owner, id, index + 1) => {
                        vec![
                            Action::copy(target, owner),
                            Action::copy(owner, EMPTY_HANDLE),
                        ]
                    }
                    Some(owner) => vec![
                        Action::mark_shared(owner),
                        Action::copy(target, owner),
                        call(counting.share, vec![source]),
                    ],
                    None => vec![
                        Action::copy(target, source),
                        Action::mark_shared(target),
                        call(counting.share, vec![target.into()]),
                    ],
                },
                Action::Release(handle, length) => {
                    vec![call(counting.release, vec![handle, length])]
                }
                Action::Keep(_) => Vec::new(),
                action => vec![action],
            };
            block.instructions.extend(
                actions
                    .into_iter()
                    .map(|action| Instruction { action, origin }),
            );
        }
    }
}
