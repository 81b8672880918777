//! Gives a field to each register that a state reads. Registers that are never live at once share.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use super::machine::{Decision, Source, State};
use crate::languages::sevenmat::ir::characters::{HEAP, LIBRARY_FRAME, USER_FRAME};
use crate::languages::sevenmat::ir::liveness::Liveness;
use crate::languages::sevenmat::ir::{Class, FunctionId, Program, Register, Storage};
use crate::languages::sevenmat::layout::Fields;

type Assignment = FxHashMap<Register, usize>;

/// The frames, the globals, and each register's place among its own.
pub(super) fn allocate<'a>(
    program: &Program,
    states: &[State],
    liveness: impl Fn(FunctionId) -> &'a Liveness,
) -> (Vec<Fields>, Fields, Assignment) {
    let (mut locals, mut globals) = (
        vec![BTreeSet::new(); program.functions.len()],
        BTreeSet::new(),
    );
    let mut add = |function: FunctionId, register| match program.info(register).storage {
        Storage::Global => globals.insert(register),
        _ => locals[function].insert(register),
    };
    for state in states {
        for read in state.decision.all().flat_map(Decision::reads) {
            if let Source::Register(register) = read.source {
                add(state.function, register);
            }
        }
    }
    // The debugger reads every variable.
    for (id, function) in program
        .functions
        .iter()
        .enumerate()
        .filter(|_| states.iter().any(|state| state.is_pause))
    {
        let written = function
            .instructions()
            .flat_map(|instruction| instruction.action.targets());
        for &register in written
            .chain(&function.parameters)
            .filter(|&&register| program.info(register).storage != Storage::Local)
        {
            add(id, register);
        }
    }
    let mut assignment = Assignment::default();
    let mut frames = Vec::new();
    for (id, registers) in locals.into_iter().enumerate() {
        let end = if program.functions[id].is_library {
            LIBRARY_FRAME
        } else {
            USER_FRAME
        };
        let extent = |register| match program.functions[id].blocks.is_empty() {
            true => (0, u32::MAX),
            false => liveness(id).extent(register).into_inner(),
        };
        frames.push(lay_out(program, &registers, extent, end, &mut assignment));
    }
    let globals = lay_out(program, &globals, |_| (0, u32::MAX), HEAP, &mut assignment);
    (frames, globals, assignment)
}

fn lay_out(
    program: &Program,
    registers: &BTreeSet<Register>,
    extent: impl Fn(Register) -> (u32, u32),
    end: char,
    assignment: &mut Assignment,
) -> Fields {
    let mut ordered = Vec::from_iter(
        registers
            .iter()
            .map(|&register| (extent(register), register)),
    );
    ordered.sort_unstable();
    let (plain, texts): (Vec<_>, Vec<_>) = ordered
        .into_iter()
        .partition(|&(_, register)| program.info(register).class == Class::Plain);
    let plain = scan(plain, 0, assignment);
    Fields {
        plain,
        texts: scan(texts, plain, assignment),
        end,
    }
}

/// Numbers the fields from `first`, and says how many there are. The field that was freed last is
/// taken first, since a copy's source is often what has just ended.
fn scan(ordered: Vec<((u32, u32), Register)>, first: usize, assignment: &mut Assignment) -> usize {
    let (mut busy, mut free, mut count) = (BinaryHeap::new(), Vec::new(), 0);
    for ((start, end), register) in ordered {
        while let Some(&Reverse((until, field))) = busy.peek()
            && until < start
        {
            busy.pop();
            free.push(field);
        }
        let field = free.pop().unwrap_or(first + count);
        count = count.max(field + 1 - first);
        busy.push(Reverse((end, field)));
        assignment.insert(register, field);
    }
    count
}
