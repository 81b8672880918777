//! The passes over the intermediate form.

mod coalesce;
mod constants;
mod counting;
mod dead_code;
mod globals;
mod inline;
mod outline;
mod propagate;
mod purity;
#[cfg(test)]
mod tests;

use super::compilation::Mode;
use super::ir::{Function, Program, RegisterInfo};
use super::lower::Counting;
use purity::Purity;

/// A pass over the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Coalesce,
    Count,
    Constants,
    Propagate,
    DeadCode,
    Inline,
    Globals,
    Outline,
}

/// Inlining gives the other passes more to do, and they find more that is worth inlining.
const OPTIMISING: &[Stage] = {
    use Stage::*;
    &[
        Count, Coalesce, Constants, Propagate, DeadCode, Inline, Globals, Coalesce, Constants,
        Propagate, DeadCode, Inline, Propagate, DeadCode, Coalesce, Outline,
    ]
};

/// Without these a program would not run, or would be several times as large.
const NEEDED: &[Stage] = &[Stage::Count, Stage::Outline];

pub(super) fn run(program: &mut Program, counting: Counting, mode: Mode) {
    for &stage in if mode.is_optimised() {
        OPTIMISING
    } else {
        NEEDED
    } {
        apply(stage, program, counting, mode);
    }
}

fn apply(stage: Stage, program: &mut Program, counting: Counting, mode: Mode) {
    match stage {
        Stage::Coalesce => each_function(program, coalesce::coalesce),
        Stage::Count => each_function(program, |function, registers| {
            counting::count_handles(function, registers, counting)
        }),
        Stage::Constants => constants::substitute(program),
        Stage::Propagate => {
            let purity = Purity::of(program);
            each_function(program, |function, registers| {
                propagate::propagate(function, registers, &purity, counting)
            });
        }
        Stage::DeadCode => {
            let purity = Purity::of(program);
            each_function(program, |function, registers| {
                dead_code::remove(function, registers, &purity)
            });
        }
        Stage::Inline => inline::inline(program, mode),
        Stage::Globals => globals::localise(program),
        Stage::Outline => outline::outline(program, mode),
    }
    drop_unreached(program);
}

fn each_function(program: &mut Program, mut pass: impl FnMut(&mut Function, &[RegisterInfo])) {
    for function in program
        .functions
        .iter_mut()
        .filter(|function| !function.blocks.is_empty())
    {
        pass(function, &program.registers);
    }
}

fn drop_unreached(program: &mut Program) {
    let mut is_reached = vec![false; program.functions.len()];
    program
        .callees_first()
        .into_iter()
        .for_each(|id| is_reached[id] = true);
    for (function, _) in program
        .functions
        .iter_mut()
        .zip(is_reached)
        .filter(|(_, is_reached)| !is_reached)
    {
        function.blocks = Vec::new();
    }
}
