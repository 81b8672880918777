//! Replaces each register that is only ever given one constant by that constant, in every function.

use super::functions;
use super::propagate::is_short_constant;
use crate::languages::sevenmat::ir::{Action, Operand, Operator, Program};

#[derive(Clone)]
enum Assigned {
    Never,
    Only(Operand),
    Variously,
}

pub(super) fn substitute(program: &mut Program) {
    let assigned = assignments(program);
    for block in functions(program).flat_map(|function| &mut function.blocks) {
        let instructions = block.instructions.iter_mut();
        let operands = instructions.flat_map(|instruction| &mut instruction.operands);
        for operand in operands.chain(&mut block.exit.operands) {
            if let Some(Assigned::Only(constant)) =
                operand.register().map(|register| &assigned[register.0])
            {
                *operand = constant.clone();
            }
        }
    }
}

fn assignments(program: &Program) -> Vec<Assigned> {
    let mut assigned = vec![Assigned::Never; program.registers.len()];
    for function in program
        .functions
        .iter()
        .filter(|function| !function.blocks.is_empty())
    {
        for parameter in &function.parameters {
            assigned[parameter.0] = Assigned::Variously;
        }
        for instruction in function.instructions() {
            let constant = match (instruction.action, &instruction.operands[..]) {
                (Action::Compute(Operator::Join), [only]) if is_short_constant(only) => Some(only),
                _ => None,
            };
            for result in &instruction.results {
                assigned[result.0] = match (&assigned[result.0], constant) {
                    (Assigned::Never, Some(new)) => Assigned::Only(new.clone()),
                    (Assigned::Only(old), Some(new)) if old == new => continue,
                    _ => Assigned::Variously,
                };
            }
        }
    }
    assigned
}
