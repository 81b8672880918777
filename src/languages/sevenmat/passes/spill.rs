//! Bounds the number of fields on a tape, which keeps compiling linear.
//!
//! Each state has a layout of all its live registers, so a thousand variables that live through a
//! thousand states would cost a million fields. Past a limit, registers become numbered slots of
//! one text, the *spill area*, and are loaded and stored like the elements of an array.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::languages::sevenmat::ir::{Builder, Class, Function, FunctionId, Operand, Operator};
use crate::languages::sevenmat::ir::{Program, Register, Section, Stride};
use crate::languages::sevenmat::layout::characters::TERMINATOR;

/// The most globals that keep their fields, and the most locals at any one place in a function.
const MOST_FIELDS: usize = 128;

/// Until `expand` has run, no register can hold this.
const SEPARATOR: char = TERMINATOR;

/// Where a spilled register is kept.
#[derive(Clone, Copy)]
struct Slot {
    area: Register,
    index: usize,
}

type Slots = FxHashMap<Register, Slot>;

pub(super) fn spill(program: &mut Program) {
    let mut slots = Slots::default();
    let globals = add_area(program, &least_used_globals(program), true, &mut slots);
    for function in program.callees_first() {
        let locals = longest_lived_locals(&program.functions[function], program);
        let mut areas = Vec::from_iter(add_area(program, &locals, false, &mut slots));
        if program.functions[function].is_routine || areas.is_empty() && globals.is_none() {
            continue;
        }
        areas.extend(globals.filter(|_| function == Program::ENTRY));
        rewrite(program, function, &slots);
        clear_on_entry(program, function, &areas, &slots);
    }
}

/// Gives each of `registers` a slot in a new area. Returns the area and its number of slots.
fn add_area(
    program: &mut Program,
    registers: &[Register],
    is_global: bool,
    slots: &mut Slots,
) -> Option<(Register, usize)> {
    let area = (!registers.is_empty()).then(|| program.add_register(Class::Text, is_global))?;
    let numbered = registers.iter().enumerate();
    slots.extend(numbered.map(|(index, &register)| (register, Slot { area, index })));
    Some((area, registers.len()))
}

/// Every register that `function` reads or writes, in the order of its code.
fn mentions(function: &Function) -> Vec<Register> {
    let mut mentions = function.parameters.clone();
    for block in &function.blocks {
        for instruction in &block.instructions {
            mentions.extend(instruction.operands.iter().filter_map(Operand::register));
            mentions.extend(&instruction.results);
        }
        mentions.extend(block.exit.operands.iter().filter_map(Operand::register));
    }
    mentions
}

fn least_used_globals(program: &Program) -> Vec<Register> {
    let mut uses: FxHashMap<Register, usize> = FxHashMap::default();
    let mentioned = program.functions.iter().flat_map(mentions);
    for global in mentioned.filter(|register| program.registers[register.0].is_global) {
        *uses.entry(global).or_default() += 1;
    }
    let mut globals = Vec::from_iter(uses.keys().copied());
    globals.sort_unstable_by_key(|global| (Reverse(uses[global]), *global));
    globals.split_off(MOST_FIELDS.min(globals.len()))
}

/// A linear scan: wherever too many locals are between their first and last mentions, it picks the
/// one whose last is furthest off.
fn longest_lived_locals(function: &Function, program: &Program) -> Vec<Register> {
    let mut mentions = mentions(function);
    mentions.retain(|register| !program.registers[register.0].is_global);
    let mut last: FxHashMap<Register, usize> = mentions.iter().copied().zip(0..).collect();
    let (mut active, mut spilled) = (BTreeSet::new(), Vec::new());
    for (position, register) in mentions.iter().enumerate() {
        active.extend(last.remove(register));
        active.remove(&position);
        if active.len() > MOST_FIELDS {
            spilled.extend(active.pop_last().map(|end| mentions[end]));
        }
    }
    spilled
}

fn rewrite(program: &mut Program, function: FunctionId, slots: &Slots) {
    for block in 0..program.functions[function].blocks.len() {
        let old = &mut program.functions[function].blocks[block];
        let (instructions, mut exit) = (std::mem::take(&mut old.instructions), old.exit.clone());
        let origin = exit.origin;
        let mut builder = Builder {
            program,
            function,
            block,
            origin,
        };
        for mut instruction in instructions {
            builder.origin = instruction.origin;
            load(&mut builder, &mut instruction.operands, slots);
            let stores = divert(builder.program, &mut instruction.results, slots);
            builder.current().instructions.push(instruction);
            store(&mut builder, stores);
        }
        builder.origin = origin;
        load(&mut builder, &mut exit.operands, slots);
        builder.current().exit = exit;
    }
}

/// Starts a function by making its `areas`, and storing the parameters that have slots.
fn clear_on_entry(
    program: &mut Program,
    function: FunctionId,
    areas: &[(Register, usize)],
    slots: &Slots,
) {
    let mut parameters = program.functions[function].parameters.clone();
    let stores = divert(program, &mut parameters, slots);
    program.functions[function].parameters = parameters;
    let first = &mut program.functions[function].blocks[0];
    let (body, origin) = (std::mem::take(&mut first.instructions), first.exit.origin);
    let mut builder = Builder {
        program,
        function,
        block: 0,
        origin,
    };
    for &(area, count) in areas {
        let empty = builder.compute(Operator::Repeat(count as u32), &[&separator()]);
        builder.assign(area, empty);
    }
    store(&mut builder, stores);
    builder.current().instructions.extend(body);
}

fn separator() -> Operand {
    Operand::text(SEPARATOR.encode_utf8(&mut [0; 4]))
}

fn section(builder: &mut Builder<'_>, slot: Slot, section: Section, class: Class) -> Operand {
    let slice = Operator::Slice(section, Stride::Separator(SEPARATOR), 0);
    let (area, index) = (Operand::Register(slot.area), Operand::number(slot.index));
    builder.compute_as(class, slice, &[&area, &index])
}

fn load(builder: &mut Builder<'_>, operands: &mut [Operand], slots: &Slots) {
    for operand in operands {
        if let Some(register) = operand.register()
            && let Some(&slot) = slots.get(&register)
        {
            let class = builder.program.registers[register.0].class;
            *operand = section(builder, slot, Section::At, class);
        }
    }
}

/// Replaces each spilled register among `targets` by a new one, which is to be stored in its slot.
fn divert(program: &mut Program, targets: &mut [Register], slots: &Slots) -> Vec<(Register, Slot)> {
    let diverted = targets.iter_mut().filter_map(|target| {
        let slot = *slots.get(target)?;
        *target = program.add_register(program.registers[target.0].class, false);
        Some((*target, slot))
    });
    diverted.collect()
}

fn store(builder: &mut Builder<'_>, stores: Vec<(Register, Slot)>) {
    for (register, slot) in stores {
        let [before, after] =
            [Section::Before, Section::After].map(|part| section(builder, slot, part, Class::Text));
        let value = Operand::Register(register);
        let area = builder.compute(Operator::Join, &[&before, &value, &separator(), &after]);
        builder.assign(slot.area, area);
    }
}
