//! Carries what is known forward through each function: constants, copies, values that have been
//! computed already, and the outcomes of tests.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::languages::sevenmat::ir::flow::{is_loop_header, loop_body};
use crate::languages::sevenmat::ir::{Action, Block, BlockId, Function, Instruction, Operand};
use crate::languages::sevenmat::ir::{Class, Transfer, fold};
use crate::languages::sevenmat::ir::{Operator, Predicate, Program, Register, Section, Storage};

/// Only so many facts are kept at once, the newest, which keeps the pass linear.
const MOST_FACTS: usize = 64;
/// A longer constant stays in its register, so that it is written out only once.
const LONGEST_CONSTANT: usize = 128;

pub(super) fn is_short_constant(operand: &Operand) -> bool {
    operand
        .constant()
        .is_some_and(|text| text.len() <= LONGEST_CONSTANT)
}

#[derive(PartialEq)]
enum Claim {
    /// The register holds what the operator gives for the operands.
    Holds(Register, Operator),
    Outcome(Predicate, bool),
}

#[derive(PartialEq)]
struct Fact {
    claim: Claim,
    operands: Vec<Operand>,
}

#[derive(Clone, Default)]
struct Facts(Vec<Rc<Fact>>);

impl Facts {
    fn add(&mut self, claim: Claim, operands: Vec<Operand>) {
        if self.0.len() == MOST_FACTS {
            self.0.remove(0);
        }
        self.0.push(Rc::new(Fact { claim, operands }));
    }

    fn forget(&mut self, is_changed: impl Fn(Register) -> bool) {
        self.0.retain(|fact| {
            let mut operands = fact.operands.iter().filter_map(Operand::register);
            !matches!(fact.claim, Claim::Holds(register, _) if is_changed(register))
                && !operands.any(&is_changed)
        });
    }

    /// Replaces each register that is a copy by what it is a copy of.
    fn substitute(&self, operands: &mut [Operand]) {
        for operand in operands {
            let Some(register) = operand.register() else {
                continue;
            };
            let is_copy = |fact: &&Rc<Fact>| {
                fact.claim == Claim::Holds(register, Operator::Join) && fact.operands.len() == 1
            };
            if let Some(fact) = self.0.iter().rev().find(is_copy) {
                *operand = fact.operands[0].clone();
            }
        }
    }

    fn about<'a>(&'a self, operands: &'a [Operand]) -> impl Iterator<Item = &'a Claim> {
        let facts = self.0.iter().filter(move |fact| fact.operands == operands);
        facts.map(|fact| &fact.claim)
    }

    fn holder(&self, operator: Operator, operands: &[Operand]) -> Option<Register> {
        self.about(operands).find_map(|claim| match *claim {
            Claim::Holds(register, known) if known == operator => Some(register),
            _ => None,
        })
    }

    fn outcome(&self, predicate: Predicate, operands: &[Operand]) -> Option<bool> {
        self.about(operands).find_map(|claim| match *claim {
            Claim::Outcome(known, outcome) if known == predicate => Some(outcome),
            _ => None,
        })
    }

    /// Of two registers with one value, later code reads the older, which is usually a variable.
    fn note_copy(&mut self, target: Register, source: &Operand) {
        match source.register() {
            Some(temporary) if temporary > target => {
                for fact in &mut self.0 {
                    if let Claim::Holds(holder, operator) = fact.claim
                        && holder == temporary
                    {
                        let (claim, operands) =
                            (Claim::Holds(target, operator), fact.operands.clone());
                        *fact = Rc::new(Fact { claim, operands });
                    }
                }
                self.add(
                    Claim::Holds(temporary, Operator::Join),
                    vec![Operand::Register(target)],
                );
            }
            None if !is_short_constant(source) => {}
            _ => self.add(Claim::Holds(target, Operator::Join), vec![source.clone()]),
        }
    }
}

pub(super) fn propagate(program: &mut Program) {
    let is_routine: Vec<_> = program
        .functions
        .iter()
        .map(|function| function.is_routine)
        .collect();
    let pass = Propagation {
        registers: &program.registers,
        is_routine: &is_routine,
    };
    for function in program
        .functions
        .iter_mut()
        .filter(|function| !function.blocks.is_empty())
    {
        pass.function(function);
        function.put_in_order();
    }
}

struct Propagation<'a> {
    registers: &'a [Storage],
    is_routine: &'a [bool],
}

impl Propagation<'_> {
    fn function(&self, function: &mut Function) {
        let predecessors = function.predecessors();
        let mut arriving: Vec<Option<Facts>> = vec![None; function.blocks.len()];
        arriving[0] = Some(Facts::default());
        for id in 0..function.blocks.len() {
            let Some(mut facts) = arriving[id].take() else {
                continue;
            };
            if is_loop_header(id, &predecessors) {
                let body = loop_body(id, &predecessors).into_iter();
                self.forget_changes(
                    body.flat_map(|block| &function.blocks[block].instructions),
                    &mut facts,
                );
            }
            let block = &mut function.blocks[id];
            block
                .instructions
                .retain_mut(|instruction| self.instruction(instruction, &mut facts));
            for (target, facts) in leave(block, facts) {
                match &mut arriving[target] {
                    Some(known) => known
                        .0
                        .retain(|fact| facts.0.iter().any(|other| Rc::ptr_eq(fact, other))),
                    unreached => *unreached = Some(facts),
                }
            }
        }
    }

    fn forget_changes<'a>(&self, code: impl Iterator<Item = &'a Instruction>, facts: &mut Facts) {
        let (mut written, mut changes_globals) = (FxHashSet::default(), false);
        for instruction in code {
            written.extend(instruction.results.iter().copied());
            changes_globals |=
                matches!(instruction.action, Action::Call(callee) if !self.is_routine[callee]);
        }
        facts.forget(|register| {
            written.contains(&register) || changes_globals && self.registers[register.0].is_global
        });
    }

    /// Simplifies an instruction and learns from it. Says whether it is still needed.
    fn instruction(&self, instruction: &mut Instruction, facts: &mut Facts) -> bool {
        facts.substitute(&mut instruction.operands);
        let Action::Compute(mut operator) = instruction.action else {
            self.forget_changes([&*instruction].into_iter(), facts);
            return true;
        };
        let (result, operands) = (instruction.results[0], &mut instruction.operands);
        if operator == Operator::Join && operands.len() > 1 {
            operands.retain(|operand| operand.constant() != Some(""));
        }
        if let Some(known) = known_value(operator, operands, facts) {
            (operator, *operands) = (Operator::Join, vec![known]);
            instruction.action = Action::Compute(operator);
        }
        let is_changed = operands.contains(&Operand::Register(result));
        let is_copy = operator == Operator::Join && operands.len() == 1;
        if is_copy && is_changed {
            return false;
        }
        facts.forget(|register| register == result);
        if is_copy {
            facts.note_copy(result, &operands[0]);
        } else if !is_changed && self.is_worth_keeping(operator, result) {
            facts.add(Claim::Holds(result, operator), operands.clone());
        }
        true
    }

    /// A value that is used again stays on the tape meanwhile, so it must not be a long one.
    fn is_worth_keeping(&self, operator: Operator, result: Register) -> bool {
        self.registers[result.0].class == Class::Number
            || matches!(
                operator,
                Operator::Slice(Section::At, ..) | Operator::DivisionTable(_)
            )
    }
}

fn constants(operands: &[Operand]) -> Option<Vec<&str>> {
    operands.iter().map(Operand::constant).collect()
}

fn known_value(operator: Operator, operands: &[Operand], facts: &Facts) -> Option<Operand> {
    if operator == Operator::Join && operands.len() == 1 {
        return None;
    }
    let folded = constants(operands).and_then(|constants| fold::operation(operator, &constants));
    let folded = folded.map(|text| Operand::text(&text));
    folded.or_else(|| facts.holder(operator, operands).map(Operand::Register))
}

/// Simplifies a block's exit, and gives what is known on the way to each successor.
fn leave(block: &mut Block, facts: Facts) -> Vec<(BlockId, Facts)> {
    let exit = &mut block.exit;
    facts.substitute(&mut exit.operands);
    let Transfer::Branch(predicate, yes, no) = exit.transfer else {
        return exit
            .transfer
            .successors()
            .map(|target| (target, facts.clone()))
            .collect();
    };
    let folded = constants(&exit.operands).and_then(|constants| fold::test(predicate, &constants));
    if let Some(outcome) = folded.or_else(|| facts.outcome(predicate, &exit.operands)) {
        let target = if outcome { yes } else { no };
        exit.transfer = Transfer::Jump(target);
        exit.operands.clear();
        return vec![(target, facts)];
    }
    let side = |(target, outcome)| {
        let mut facts = facts.clone();
        facts.add(Claim::Outcome(predicate, outcome), exit.operands.clone());
        (target, facts)
    };
    [(yes, true), (no, false)].map(side).into()
}
