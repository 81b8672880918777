//! Removes functions that are never called and values that are never read.

use super::{Dependencies, functions, node};
use crate::languages::sevenmat::ir::liveness::{Globals, Liveness};
use crate::languages::sevenmat::ir::{Action, Function, Instruction, Operand, Program};

pub(super) fn remove(program: &mut Program) {
    drop_uncalled_functions(program);
    let is_needed = needed_registers(program);
    for block in functions(program).flat_map(|function| &mut function.blocks) {
        let instructions = &mut block.instructions;
        instructions
            .retain(|instruction| !is_pure(instruction) || is_needed[instruction.results[0].0]);
    }
    localise_globals(program);
    let globals = Globals::of(program);
    for function in functions(program) {
        let liveness = Liveness::of(function, &globals);
        drop_overwritten(function, &liveness);
        function.put_in_order();
    }
}

fn is_pure(instruction: &Instruction) -> bool {
    matches!(instruction.action, Action::Compute(_))
}

/// The run-time library stays, since later passes add calls to it.
pub(super) fn drop_uncalled_functions(program: &mut Program) {
    let mut is_called = vec![false; program.functions.len()];
    for function in program.callees_first() {
        is_called[function] = true;
    }
    for (function, is_called) in program.functions.iter_mut().zip(is_called) {
        if !is_called && !function.is_routine {
            function.blocks.clear();
        }
    }
}

/// The registers that some effect depends on. A counter that only feeds itself is not among them.
fn needed_registers(program: &Program) -> Vec<bool> {
    let mut needs = Dependencies::default();
    for block in program
        .functions
        .iter()
        .flat_map(|function| &function.blocks)
    {
        for instruction in &block.instructions {
            let read = instruction
                .operands
                .iter()
                .filter_map(Operand::register)
                .map(node);
            if is_pure(instruction) {
                let result = node(instruction.results[0]);
                needs.edges.extend(read.map(|operand| (result, operand)));
            } else {
                needs.roots.extend(read);
            }
        }
        needs.roots.extend(
            block
                .exit
                .operands
                .iter()
                .filter_map(Operand::register)
                .map(node),
        );
    }
    needs.reached(program.registers.len())
}

/// A global that only the entry function mentions need not be carried through calls.
fn localise_globals(program: &mut Program) {
    let mut is_shared = vec![false; program.registers.len()];
    for function in &program.functions[Program::ENTRY + 1..] {
        let read = function.blocks.iter().flat_map(|block| block.operands());
        let written = function
            .instructions()
            .flat_map(|instruction| &instruction.results);
        for register in read.filter_map(Operand::register).chain(written.copied()) {
            is_shared[register.0] = true;
        }
    }
    for (storage, is_shared) in program.registers.iter_mut().zip(is_shared) {
        storage.is_global &= is_shared;
    }
}

fn drop_overwritten(function: &mut Function, liveness: &Liveness<'_>) {
    for block in &mut function.blocks {
        let mut live = liveness.before_exit(block);
        block.instructions.reverse();
        block.instructions.retain(|instruction| {
            let is_kept = !is_pure(instruction) || live.contains(&instruction.results[0]);
            if is_kept {
                liveness.step_back(instruction, &mut live);
            }
            is_kept
        });
        block.instructions.reverse();
    }
}
