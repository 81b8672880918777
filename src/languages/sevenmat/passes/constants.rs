//! Replaces each register that only ever holds one value, across calls too.
//!
//! Above all, this finds the strings that never have chunks.

use std::rc::Rc;

use crate::languages::sevenmat::ir::{Action, Callee, Exit, Operand, Pass, Piece, Program};

/// A longer constant is better kept in one field than written out at each use.
pub(super) const LONGEST_CONSTANT: usize = 200;

#[derive(Clone, PartialEq)]
enum Knowledge {
    Unwritten,
    Constant(Rc<str>),
    Varies,
}

/// A register, or after those, one result of a function.
type Node = usize;

enum Input {
    Node(Node),
    Constant(Rc<str>),
}

#[derive(Default)]
struct Solver {
    known: Vec<Knowledge>,
    /// Each way that a node gets a value.
    definitions: Vec<(Node, Vec<(Pass, Input)>)>,
    /// For each node, the definitions that read it.
    readers: Vec<Vec<usize>>,
}

fn input(operand: &Operand) -> Input {
    match operand {
        Operand::Register(register) => Input::Node(register.index()),
        Operand::Constant(cells) => Input::Constant(cells.clone()),
    }
}

pub(super) fn substitute(program: &mut Program) {
    let known = Solver::of(program).solve();
    let blocks = program
        .functions
        .iter_mut()
        .flat_map(|function| &mut function.blocks);
    for block in blocks {
        let actions = block
            .instructions
            .iter_mut()
            .flat_map(|instruction| instruction.action.operands_mut());
        for operand in actions.chain(block.exit.operands_mut()) {
            if let Some(Knowledge::Constant(cells)) =
                operand.register().map(|register| &known[register.index()])
            {
                *operand = Operand::Constant(cells.clone());
            }
        }
    }
}

impl Solver {
    fn of(program: &Program) -> Solver {
        let (mut first_results, mut count) = (Vec::new(), program.registers.len());
        for function in &program.functions {
            first_results.push(count);
            count += function.results.len();
        }
        let mut solver = Solver {
            known: vec![Knowledge::Unwritten; count],
            readers: vec![Vec::new(); count],
            ..Solver::default()
        };
        for (function, &first_result) in program.functions.iter().zip(&first_results) {
            function.instructions().for_each(|instruction| {
                solver.add_action(&instruction.action, program, &first_results)
            });
            for block in &function.blocks {
                if let Exit::Return(results) = &block.exit {
                    (first_result..)
                        .zip(results)
                        .for_each(|(node, result)| solver.add_copy(node, input(result)));
                }
            }
        }
        solver
    }

    fn add_action(&mut self, action: &Action, program: &Program, first_results: &[Node]) {
        match action {
            Action::Assign(target, pieces) => {
                self.add(
                    target.index(),
                    pieces
                        .iter()
                        .map(|Piece(pass, source)| (*pass, input(source)))
                        .collect(),
                );
            }
            Action::Call {
                callee: Callee::Function(id),
                arguments,
                results,
            } => {
                for (parameter, argument) in program.functions[*id].parameters.iter().zip(arguments)
                {
                    self.add_copy(parameter.index(), input(argument));
                }
                for (result, node) in results.iter().zip(first_results[*id]..) {
                    self.add_copy(result.index(), Input::Node(node));
                }
            }
            _ => action
                .targets()
                .iter()
                .for_each(|target| self.known[target.index()] = Knowledge::Varies),
        }
    }

    fn add_copy(&mut self, node: Node, source: Input) {
        self.add(node, vec![(Pass::Copy, source)]);
    }

    fn add(&mut self, node: Node, pieces: Vec<(Pass, Input)>) {
        for (_, source) in &pieces {
            if let Input::Node(source) = source {
                self.readers[*source].push(self.definitions.len());
            }
        }
        self.definitions.push((node, pieces));
    }

    fn evaluate(&self, pieces: &[(Pass, Input)]) -> Knowledge {
        let mut cells = String::new();
        for (pass, source) in pieces {
            let constant = match source {
                Input::Constant(constant) => constant,
                Input::Node(node) => match &self.known[*node] {
                    Knowledge::Constant(constant) => constant,
                    other => return other.clone(),
                },
            };
            cells += &pass.apply(constant);
            if cells.len() > LONGEST_CONSTANT {
                return Knowledge::Varies;
            }
        }
        Knowledge::Constant(cells.into())
    }

    fn solve(mut self) -> Vec<Knowledge> {
        let mut pending = Vec::from_iter((0..self.definitions.len()).rev());
        while let Some(definition) = pending.pop() {
            let (node, pieces) = &self.definitions[definition];
            let new = match (&self.known[*node], self.evaluate(pieces)) {
                (Knowledge::Varies, _) | (_, Knowledge::Unwritten) => continue,
                (Knowledge::Unwritten, found) => found,
                (old, found) if *old == found => continue,
                _ => Knowledge::Varies,
            };
            self.known[*node] = new;
            pending.extend(&self.readers[*node]);
        }
        self.known
    }
}
