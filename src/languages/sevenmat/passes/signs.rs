//! Finds the registers that never hold a negative number, whose tests and slow paths can go.
//!
//! An array's register counts as negative if any of its elements can be.

use super::{Dependencies, node};
use crate::languages::sevenmat::ir::{Action, Instruction, Operand, Operator, Program, Transfer};

pub(super) struct Signs {
    /// By register. Those past its end are not known.
    may_be_negative: Vec<bool>,
}

impl Signs {
    pub(super) const UNKNOWN: Signs = Signs {
        may_be_negative: Vec::new(),
    };

    pub(super) fn of(program: &Program) -> Signs {
        // Each result of each function has a node too, after the registers.
        let mut count = program.registers.len();
        let mut results = Vec::new();
        for function in &program.functions {
            results.push(count);
            count += function.results.len();
        }
        let mut flow = Dependencies::default();
        for (id, function) in program.functions.iter().enumerate() {
            if function.is_routine {
                flow.roots
                    .extend(function.parameters.iter().copied().map(node));
            }
            for instruction in function.instructions() {
                flow.instruction(instruction, program, &results);
            }
            let exits = function.blocks.iter().map(|block| &block.exit);
            for exit in exits.filter(|exit| exit.transfer == Transfer::Return) {
                for (value, result) in exit.operands.iter().zip(results[id]..) {
                    flow.pass(value, result);
                }
            }
        }
        let mut may_be_negative = flow.reached(count);
        may_be_negative.truncate(program.registers.len());
        Signs { may_be_negative }
    }

    pub(super) fn is_natural(&self, operand: &Operand) -> bool {
        match operand {
            Operand::Register(register) => self.may_be_negative.get(register.0) == Some(&false),
            Operand::Constant(cells) => !cells.contains('-'),
        }
    }
}

impl Dependencies {
    fn pass(&mut self, value: &Operand, target: usize) {
        match value {
            Operand::Register(register) => self.edges.push((node(*register), target)),
            Operand::Constant(cells) => self.roots.extend(cells.contains('-').then_some(target)),
        }
    }

    fn instruction(&mut self, instruction: &Instruction, program: &Program, results: &[usize]) {
        let Instruction {
            operands,
            results: targets,
            ..
        } = instruction;
        match instruction.action {
            Action::Compute(operator) => match deciding_operands(operator, operands) {
                Some(operands) => operands
                    .iter()
                    .for_each(|operand| self.pass(operand, node(targets[0]))),
                None => self.roots.push(node(targets[0])),
            },
            Action::Call(callee) => {
                for (argument, &parameter) in
                    operands.iter().zip(&program.functions[callee].parameters)
                {
                    self.pass(argument, node(parameter));
                }
                self.edges
                    .extend((results[callee]..).zip(targets.iter().copied().map(node)));
            }
            Action::Print | Action::Read(_) | Action::Pause(_) => {}
        }
    }
}

/// The operands of which one must be negative for the result to be. `None` if it can be anyway.
fn deciding_operands(operator: Operator, operands: &[Operand]) -> Option<&[Operand]> {
    match operator {
        Operator::Subtract | Operator::Negate | Operator::Offset(..0) => None,
        Operator::Remainder => Some(&operands[1..]),
        Operator::Slice(..) => Some(&operands[..1]),
        Operator::Length
        | Operator::ShortLength
        | Operator::Trim
        | Operator::Pad(_)
        | Operator::FromDigits
        | Operator::Code => Some(&[]),
        _ => Some(operands),
    }
}
