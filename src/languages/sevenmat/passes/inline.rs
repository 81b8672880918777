//! Copies functions into their callers. That saves the lifetimes that a call and a return end, and
//! the copying of arguments.

use rustc_hash::FxHashMap;

use crate::languages::sevenmat::ir::{Action, BlockId, Builder, Class, Function, FunctionId};
use crate::languages::sevenmat::ir::{Instruction, ONCE, Operand, Operator, Program, Register};
use crate::languages::sevenmat::ir::{Transfer, within};

/// The sizes up to which a function is inlined: anywhere, in a loop, in a loop when it would
/// otherwise copy a string or an array, and when it has only one caller.
const TINY: usize = 8;
const SMALL: usize = 40;
const WITH_TEXT: usize = 160;
const CALLED_ONCE: usize = 1000;

pub(super) fn inline(program: &mut Program) {
    let (order, frequencies) = (program.callees_first(), program.frequencies());
    let mut calls = vec![0; program.functions.len()];
    for (callee, _) in order
        .iter()
        .flat_map(|&caller| program.functions[caller].calls())
    {
        calls[callee] += 1;
    }
    let mut sizes: Vec<Option<usize>> = vec![None; program.functions.len()];
    for caller in order {
        if program.functions[caller].is_routine {
            continue;
        }
        let is_worth_it = |program: &Program, callee: FunctionId, frequency| {
            let is_hot = within(frequencies[caller], frequency) > ONCE;
            let most = match (calls[callee], is_hot) {
                (1, _) if caller == Program::ENTRY => usize::MAX,
                (1, _) => CALLED_ONCE,
                (_, true) if takes_text(program, callee) => WITH_TEXT,
                (_, true) => SMALL,
                (_, false) => TINY,
            };
            sizes[callee].is_some_and(|size| size <= most)
        };
        inline_into(program, caller, is_worth_it);
        let function = &mut program.functions[caller];
        function.put_in_order();
        let is_recursive = function.calls().any(|(callee, _)| callee == caller);
        sizes[caller] = (!is_recursive).then(|| size(function));
    }
}

fn takes_text(program: &Program, function: FunctionId) -> bool {
    let mut parameters = program.functions[function].parameters.iter();
    parameters.any(|parameter| program.registers[parameter.0].class == Class::Text)
}

/// Blocks count as well as work, so that inlining cannot multiply a function's size unseen.
fn size(function: &Function) -> usize {
    let is_copy = |instruction: &&Instruction| {
        instruction.action == Action::Compute(Operator::Join) && instruction.operands.len() == 1
    };
    let copies = function.instructions().filter(is_copy).count();
    function.blocks.len() + function.instructions().count() - copies + copies / 8
}

fn inline_into(
    program: &mut Program,
    caller: FunctionId,
    is_worth_it: impl Fn(&Program, FunctionId, u32) -> bool,
) {
    for block in 0..program.functions[caller].blocks.len() {
        let old = &mut program.functions[caller].blocks[block];
        let (instructions, exit) = (std::mem::take(&mut old.instructions), old.exit.clone());
        let frequency = old.frequency;
        let mut builder = Builder {
            program,
            function: caller,
            block,
            origin: exit.origin,
        };
        for instruction in instructions {
            match instruction.action {
                Action::Call(callee) if is_worth_it(builder.program, callee, frequency) => {
                    builder.origin = instruction.origin;
                    copy_body(&mut builder, callee, &instruction);
                }
                _ => builder.current().instructions.push(instruction),
            }
        }
        builder.current().exit = exit;
    }
}

/// Adds a copy of `callee` in place of `call`, and leaves the builder in the block after it.
fn copy_body(builder: &mut Builder<'_>, callee: FunctionId, call: &Instruction) {
    let mut function = builder.program.functions[callee].clone();
    rename_locals(&mut function, builder.program);
    for (&parameter, argument) in function.parameters.iter().zip(&call.operands) {
        builder.assign(parameter, argument.clone());
    }
    let (frequency, end) = (builder.current().frequency, builder.new_block());
    let moved = |block: BlockId| end + 1 + block;
    builder.jump(moved(0));
    for mut block in function.blocks {
        builder.block = builder.block_of(within(frequency, block.frequency));
        block.exit.transfer = block.exit.transfer.redirected(moved);
        builder.current().instructions = block.instructions;
        if block.exit.transfer == Transfer::Return {
            builder.origin = block.exit.origin;
            for (&result, value) in call.results.iter().zip(block.exit.operands) {
                builder.assign(result, value);
            }
            builder.jump(end);
        } else {
            builder.current().exit = block.exit;
        }
    }
    builder.block = end;
}

/// Gives a copy of a function registers of its own.
pub(super) fn rename_locals(function: &mut Function, program: &mut Program) {
    let mut names: FxHashMap<Register, Register> = FxHashMap::default();
    let mut rename = |register: &mut Register| {
        let storage = program.registers[register.0];
        if !storage.is_global {
            let fresh = || program.add_register(storage.class, false);
            *register = *names.entry(*register).or_insert_with(fresh);
        }
    };
    function.parameters.iter_mut().for_each(&mut rename);
    // Renaming in order of age keeps variables older than the temporaries that are stored in them.
    let mut results: Vec<_> = function
        .instructions()
        .flat_map(|instruction| instruction.results.clone())
        .collect();
    results.sort_unstable();
    results.iter_mut().for_each(&mut rename);
    for block in &mut function.blocks {
        let mut operands = Vec::from_iter(&mut block.exit.operands);
        for instruction in &mut block.instructions {
            instruction.results.iter_mut().for_each(&mut rename);
            operands.extend(&mut instruction.operands);
        }
        for operand in operands {
            if let Operand::Register(register) = operand {
                rename(register);
            }
        }
    }
}
