//! Rewrites each operation as passes over the tape, or as a call of the run-time library.

use dashu_int::IBig;

use super::multiplication::{divide, multiply, remainder};
use super::signs::Signs;
use crate::languages::sevenmat::ir::{Action, BlockId, Builder, Class, Exit, Instruction, Operand};
use crate::languages::sevenmat::ir::{Operator, Predicate, Program, Transfer};

/// Strings are compared with constants no longer than this one character at a time.
const LONGEST_COMPARED: usize = 40;
/// A `.5mat` file cannot name `↡`, so it cannot test for that or for the characters beside it.
const UNTESTABLE: [char; 3] = ['\u{21A0}', '\u{21A1}', '\u{21A2}'];

pub(super) fn expand(program: &mut Program, signs: &Signs) {
    let instruction = |builder: &mut Builder<'_>, instruction: Instruction| match expansion(
        builder,
        &instruction,
        signs,
    ) {
        Some(value) => builder.assign(instruction.results[0], value),
        None => builder.current().instructions.push(instruction),
    };
    rewrite(program, instruction, |builder, exit| match exit.transfer {
        Transfer::Branch(predicate, yes, no) => {
            branch(builder, predicate, &exit.operands, [yes, no], signs)
        }
        _ => builder.current().exit = exit,
    });
}

/// Builds every function again, with what two functions make of each instruction and each exit.
fn rewrite(
    program: &mut Program,
    mut instruction: impl FnMut(&mut Builder<'_>, Instruction),
    mut exit: impl FnMut(&mut Builder<'_>, Exit),
) {
    for function in 0..program.functions.len() {
        for block in 0..program.functions[function].blocks.len() {
            let old = &mut program.functions[function].blocks[block];
            let (instructions, old_exit) =
                (std::mem::take(&mut old.instructions), old.exit.clone());
            let origin = old_exit.origin;
            let mut builder = Builder {
                program,
                function,
                block,
                origin,
            };
            for old in instructions {
                builder.origin = old.origin;
                instruction(&mut builder, old);
            }
            builder.origin = origin;
            exit(&mut builder, old_exit);
        }
    }
    super::functions(program).for_each(|function| function.put_in_order());
}

fn expansion(
    builder: &mut Builder<'_>,
    instruction: &Instruction,
    signs: &Signs,
) -> Option<Operand> {
    let Action::Compute(operator) = instruction.action else {
        return None;
    };
    Some(match (operator, &instruction.operands[..]) {
        (Operator::Add, [left, right]) => add(builder, left, right),
        (Operator::Subtract, [left, right]) => subtract(builder, left, right),
        (Operator::Multiply, [left, right]) => multiply(builder, left, right, signs),
        (Operator::Divide, [left, right]) => divide(builder, left, right, signs),
        (Operator::Remainder, [left, right]) => remainder(builder, left, right, signs),
        (Operator::Length, [text]) => length(builder, text),
        _ => return None,
    })
}

/// The value of a constant of one digit.
fn small(operand: &Operand) -> Option<i8> {
    i8::try_from(operand.value()?)
        .ok()
        .filter(|value| (-9..=9).contains(value))
}

fn add(builder: &mut Builder<'_>, left: &Operand, right: &Operand) -> Operand {
    let (left, right) = if left.constant().is_some() {
        (right, left)
    } else {
        (left, right)
    };
    match small(right) {
        Some(0) => left.clone(),
        Some(amount) => builder.compute(Operator::Offset(amount), &[left]),
        None => builder.compute(Operator::Add, &[left, right]),
    }
}

fn subtract(builder: &mut Builder<'_>, left: &Operand, right: &Operand) -> Operand {
    if let Some(value) = right.value() {
        add(builder, left, &Operand::number(-value))
    } else if small(left).is_some() {
        let negated = builder.compute(Operator::Negate, &[right]);
        add(builder, &negated, left)
    } else {
        builder.compute(Operator::Subtract, &[left, right])
    }
}

fn length(builder: &mut Builder<'_>, text: &Operand) -> Operand {
    builder.with_fallback(
        Class::Number,
        |builder, long| {
            builder.leave_if(true, Predicate::Holds(10), &[text], long);
            builder.compute(Operator::ShortLength, &[text])
        },
        |builder| {
            builder
                .call_routine("count", &[&Operand::number(0), text])
                .swap_remove(0)
        },
    )
}

/// Puts a constant second, where a test can have it written into its code.
fn branch(
    builder: &mut Builder<'_>,
    predicate: Predicate,
    operands: &[Operand],
    [yes, no]: [BlockId; 2],
    signs: &Signs,
) {
    use Predicate::{Equal, Less, TextEqual, TextLess};

    let [left, right] = operands else {
        return builder.branch(predicate, &Vec::from_iter(operands), yes, no);
    };
    match (predicate, left.constant()) {
        (Less, _)
            if signs.is_natural(left) && right.value().is_some_and(|bound| bound <= IBig::ZERO) =>
        {
            builder.jump(no);
        }
        (Less, Some(_)) if right.register().is_some() => {
            let next = Operand::number(left.value().unwrap_or_default() + 1u8);
            branch(builder, Less, &[right.clone(), next], [no, yes], signs);
        }
        (Equal, Some(_)) => builder.branch(Equal, &[right, left], yes, no),
        (TextEqual, _) if is_testable(left) => builder.branch(TextEqual, &[right, left], yes, no),
        // The least string after another is that one and a tab.
        (TextLess, Some(text)) if is_testable(left) => {
            builder.branch(
                TextLess,
                &[right, &Operand::text(&format!("{text}\t"))],
                no,
                yes,
            );
        }
        (TextEqual | TextLess, _) if !is_testable(right) => {
            let pairs = builder.compute(Operator::Zip, &[right, left]);
            let test = if predicate == TextEqual {
                Predicate::PairsEqual
            } else {
                Predicate::PairsGreater
            };
            builder.branch(test, &[&pairs], yes, no);
        }
        _ => builder.branch(predicate, &[left, right], yes, no),
    }
}

fn is_testable(string: &Operand) -> bool {
    string
        .constant()
        .is_some_and(|text| text.len() <= LONGEST_COMPARED && !text.contains(UNTESTABLE))
}

/// A pass reads its first operand from the tape, so that one must be a register.
pub(super) fn put_constants_in_registers(program: &mut Program) {
    fn hoist(builder: &mut Builder<'_>, operands: &mut [Operand], is_number: bool) {
        if let Some(first @ Operand::Constant(_)) = operands.first_mut() {
            let register = builder.temporary(if is_number {
                Class::Number
            } else {
                Class::Text
            });
            builder.assign(
                register,
                std::mem::replace(first, Operand::Register(register)),
            );
        }
    }
    let instruction = |builder: &mut Builder<'_>, mut instruction: Instruction| {
        match instruction.action {
            Action::Compute(operator) if operator != Operator::Join => {
                hoist(builder, &mut instruction.operands, operator.takes_number());
            }
            _ => {}
        }
        builder.current().instructions.push(instruction);
    };
    rewrite(program, instruction, |builder, mut exit| {
        if let Transfer::Branch(predicate, ..) = exit.transfer {
            hoist(
                builder,
                &mut exit.operands,
                matches!(predicate, Predicate::Less | Predicate::Equal),
            );
        }
        builder.current().exit = exit;
    });
}
