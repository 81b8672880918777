//! Makes the most of a constant radix in the calls that write and read numbers.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::functions;
use super::inline::rename_locals;
use crate::languages::sevenmat::ir::{Action, FunctionId, Instruction, Operand, Operator, Program};

/// Longer constants are converted when the program runs, which keeps compiling linear.
const LONGEST_CONVERTED: usize = 1000;

/// Replaces each such call whose arguments are all constants by its results.
pub(super) fn fold_calls(program: &mut Program) {
    let (spell, parse) = (program.routine("spell"), program.routine("parse"));
    for block in functions(program).flat_map(|function| &mut function.blocks) {
        for call in std::mem::take(&mut block.instructions) {
            let values = match (call.action, &call.operands[..]) {
                (Action::Call(callee), [number, radix]) if callee == spell => spelt(number, radix),
                (Action::Call(callee), [_, text, radix]) if callee == parse => parsed(text, radix),
                _ => None,
            };
            let Some(values) = values else {
                block.instructions.push(call);
                continue;
            };
            let copies = call.results.iter().zip(values);
            block
                .instructions
                .extend(copies.map(|(&result, value)| Instruction {
                    action: Action::Compute(Operator::Join),
                    operands: vec![value],
                    results: vec![result],
                    origin: call.origin,
                }));
        }
    }
}

fn short_constant(operand: &Operand) -> Option<&str> {
    operand
        .constant()
        .filter(|text| text.len() <= LONGEST_CONVERTED)
}

/// The length and the characters of a number as it prints.
fn spelt(number: &Operand, radix: &Operand) -> Option<[Operand; 2]> {
    let (value, radix) = (short_constant(number).and(number.value())?, radix.value()?);
    let text = value.in_radix(radix.try_into().ok()?).to_string();
    Some([
        Operand::number(text.len()),
        Operand::text(&text.to_uppercase()),
    ])
}

/// The number that a text spells, and that it spells one. A failure is left to the run.
fn parsed(text: &Operand, radix: &Operand) -> Option<[Operand; 2]> {
    let (text, radix) = (short_constant(text)?, radix.value()?.try_into().ok()?);
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_number = digits.chars().all(|digit| digit.is_digit(radix));
    let value = IBig::from_str_radix(text, radix)
        .ok()
        .filter(|_| is_number)?;
    Some([Operand::number(value), Operand::number(1)])
}

/// Gives each radix that is printed a copy of `spell`, so that none needs long division.
pub(super) fn specialise_spelling(program: &mut Program) {
    let spell = program.routine("spell");
    let mut copies: FxHashMap<Operand, FunctionId> = FxHashMap::default();
    let (mut radixes, first_copy) = (Vec::new(), program.functions.len());
    let callers = functions(program).filter(|function| !function.is_routine);
    let blocks = callers.flat_map(|function| &mut function.blocks);
    for call in blocks.flat_map(|block| &mut block.instructions) {
        if call.action == Action::Call(spell) {
            let radix = &call.operands[1];
            call.action = Action::Call(*copies.entry(radix.clone()).or_insert_with(|| {
                radixes.push(radix.clone());
                first_copy + radixes.len() - 1
            }));
        }
    }
    for radix in radixes {
        add_copy(program, spell, &radix);
    }
}

/// Adds a copy of `routine` that reads `value` in place of its last parameter.
fn add_copy(program: &mut Program, routine: FunctionId, value: &Operand) {
    let mut copy = program.functions[routine].clone();
    rename_locals(&mut copy, program);
    let parameter = copy.parameters.last().copied();
    let instructions = copy
        .blocks
        .iter_mut()
        .flat_map(|block| &mut block.instructions);
    for instruction in instructions {
        if instruction.action == Action::Call(routine) {
            instruction.action = Action::Call(program.functions.len());
        }
        for operand in &mut instruction.operands {
            if operand.register() == parameter {
                *operand = value.clone();
            }
        }
    }
    program.functions.push(copy);
}
