//! Uses what is known at each point: constants, copies, earlier results and the outcomes of tests.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::constants::LONGEST_CONSTANT;
use super::purity::Purity;
use crate::languages::sevenmat::ir::{
    Action, Block, BlockId, Callee, Exit, Function, Instruction, Operand, Pass, Piece, Register,
    RegisterInfo, Storage, Test,
};
use crate::languages::sevenmat::lower::Counting;

/// Older facts are forgotten, which keeps the work linear.
const MOST_FACTS: usize = 48;
/// A shorter pass is as cheap to make again as its result is to keep.
const LEAST_SHARED_SIZE: usize = 100;

#[derive(Clone, PartialEq)]
enum Fact {
    Value(Register, Piece),
    /// A pure call, its arguments and its results.
    Call(Rc<(Callee, Vec<Operand>, Vec<Register>)>),
    Test(Test, Register, bool),
}

impl Fact {
    fn mentions(&self, mut is_meant: impl FnMut(Register) -> bool) -> bool {
        match self {
            Fact::Value(target, piece) => {
                is_meant(*target) || piece.1.register().is_some_and(is_meant)
            }
            Fact::Call(call) => call
                .1
                .iter()
                .filter_map(Operand::register)
                .chain(call.2.iter().copied())
                .any(is_meant),
            Fact::Test(_, subject, _) => is_meant(*subject),
        }
    }
}

#[derive(Clone, Default)]
struct Facts(VecDeque<Fact>);

impl Facts {
    fn add(&mut self, fact: Fact) {
        if self.0.len() == MOST_FACTS {
            self.0.pop_front();
        }
        self.0.push_back(fact);
    }

    fn value(&self, register: Register) -> Option<&Piece> {
        self.0.iter().find_map(|fact| match fact {
            Fact::Value(target, piece) if *target == register => Some(piece),
            _ => None,
        })
    }

    fn substitute(&self, operand: &mut Operand) {
        if let Some(Piece(Pass::Copy, source)) =
            operand.register().and_then(|register| self.value(register))
        {
            *operand = source.clone();
        }
    }

    /// Simplifies a branch, perhaps to a jump.
    fn decide(&self, exit: &mut Exit) {
        exit.operands_mut()
            .iter_mut()
            .for_each(|operand| self.substitute(operand));
        let Exit::Branch(test, subject, targets) = exit else {
            return;
        };
        if let Some(Piece(Pass::Parity, number)) =
            subject.register().and_then(|register| self.value(register))
            && test.holds("+") != test.holds("1+")
        {
            targets.rotate_left(usize::from(test.holds("+")));
            (*test, *subject) = (Test::Odd, number.clone());
        }
        let outcome = match subject {
            Operand::Constant(cells) => Some(test.holds(cells)),
            Operand::Register(register) => self.0.iter().find_map(|fact| match fact {
                Fact::Test(known, tested, holds) if known == test && tested == register => {
                    Some(*holds)
                }
                _ => None,
            }),
        };
        if let Some(holds) = outcome {
            *exit = Exit::Jump(targets[usize::from(!holds)]);
        }
    }
}

struct Propagation<'a> {
    registers: &'a [RegisterInfo],
    purity: &'a Purity,
    counting: Counting,
    facts: Facts,
}

pub(super) fn propagate(
    function: &mut Function,
    registers: &[RegisterInfo],
    purity: &Purity,
    counting: Counting,
) {
    let mut writes: FxHashMap<Register, usize> = FxHashMap::default();
    let targets = function
        .instructions()
        .flat_map(|instruction| instruction.action.targets());
    targets
        .chain(&function.parameters)
        .for_each(|&target| *writes.entry(target).or_default() += 1);
    let predecessors = function.predecessors();
    let is_loop = |id: BlockId| predecessors[id].iter().any(|&earlier| earlier >= id);
    let mut entering = vec![None; function.blocks.len()];
    entering[0] = Some(Facts::default());
    for id in 0..function.blocks.len() {
        let Some(facts) = entering[id].take() else {
            continue;
        };
        let mut pass = Propagation {
            registers,
            purity,
            counting,
            facts,
        };
        if is_loop(id) {
            pass.forget_effects();
            pass.facts
                .0
                .retain(|fact| !fact.mentions(|register| writes.get(&register) != Some(&1)));
        }
        pass.block(&mut function.blocks[id]);
        // A jump to a test whose outcome is known here can go past it.
        while let Exit::Jump(next) = function.blocks[id].exit
            && next > id
            && !is_loop(next)
            && function.blocks[next].instructions.is_empty()
            && let mut exit @ Exit::Branch(..) = function.blocks[next].exit.clone()
            && let ((), Exit::Jump(_)) = (pass.facts.decide(&mut exit), &exit)
        {
            function.blocks[id].exit = exit;
        }
        pass_on(&function.blocks[id].exit, &pass.facts, &mut entering);
    }
    function.tidy();
}

/// Each successor keeps the facts that hold on all ways into it.
fn pass_on(exit: &Exit, facts: &Facts, entering: &mut [Option<Facts>]) {
    for (side, &next) in exit.successors().iter().enumerate() {
        let mut facts = facts.clone();
        if let Exit::Branch(test, Operand::Register(subject), _) = exit {
            facts.add(Fact::Test(test.clone(), *subject, side == 0));
        }
        match &mut entering[next] {
            Some(known) => known.0.retain(|fact| facts.0.contains(fact)),
            empty => *empty = Some(facts),
        }
    }
}

impl Propagation<'_> {
    fn is_global(&self, register: Register) -> bool {
        self.registers[register.index()].storage == Storage::Global
    }

    /// Forgets what a change to the heap or to the globals could make untrue.
    fn forget_effects(&mut self) {
        let mut facts = std::mem::take(&mut self.facts.0);
        facts.retain(|fact| {
            !matches!(fact, Fact::Call(_)) && !fact.mentions(|register| self.is_global(register))
        });
        self.facts.0 = facts;
    }

    fn block(&mut self, block: &mut Block) {
        for Instruction { mut action, origin } in std::mem::take(&mut block.instructions) {
            action
                .operands_mut()
                .into_iter()
                .for_each(|operand| self.facts.substitute(operand));
            for action in self.simplify(action) {
                self.learn(&action);
                block.instructions.push(Instruction { action, origin });
            }
        }
        self.facts.decide(&mut block.exit);
    }

    fn simplify(&self, action: Action) -> Vec<Action> {
        match action {
            Action::Assign(target, pieces) => {
                let pieces =
                    Piece::fold(pieces.into_iter().map(|piece| self.earlier_result(piece)));
                let is_idle = pieces == [Piece::copy(target)];
                Vec::from_iter((!is_idle).then_some(Action::Assign(target, pieces)))
            }
            // A constant handle has no block to count.
            Action::Call { ref arguments, .. }
                if action.function().is_some()
                    && [self.counting.share, self.counting.release]
                        .contains(&action.function())
                    && arguments[0].constant().is_some() =>
            {
                Vec::new()
            }
            Action::Call {
                callee,
                ref arguments,
                ref results,
            } => {
                let earlier = self.facts.0.iter().find_map(|fact| match fact {
                    Fact::Call(call)
                        if call.0 == callee
                            && call.1 == *arguments
                            && call.2.len() == results.len() =>
                    {
                        Some(&call.2)
                    }
                    _ => None,
                });
                match earlier
                    .filter(|earlier| results.iter().all(|result| !earlier.contains(result)))
                {
                    Some(earlier) => results
                        .iter()
                        .zip(earlier)
                        .map(|(&result, &source)| Action::copy(result, source))
                        .collect(),
                    None => vec![action],
                }
            }
            action => vec![action],
        }
    }

    fn earlier_result(&self, piece: Piece) -> Piece {
        let holder = self.facts.0.iter().find_map(|fact| match fact {
            Fact::Value(holder, known)
                if *known == piece && piece.0.size() >= LEAST_SHARED_SIZE =>
            {
                Some(*holder)
            }
            _ => None,
        });
        holder.map_or(piece, Piece::copy)
    }

    fn learn(&mut self, action: &Action) {
        let targets = action.targets();
        if !targets.is_empty() {
            self.facts
                .0
                .retain(|fact| !fact.mentions(|register| targets.contains(&register)));
        }
        let is_overwritten = |operand: &Operand| {
            operand
                .register()
                .is_some_and(|read| targets.contains(&read))
        };
        match action {
            Action::Call { callee, .. } if !self.purity.is_pure(*callee) => self.forget_effects(),
            _ if targets.len() > MOST_FACTS
                || action.operands().into_iter().any(is_overwritten) => {}
            Action::Call {
                callee,
                arguments,
                results,
            } => {
                self.facts.add(Fact::Call(Rc::new((
                    *callee,
                    arguments.clone(),
                    results.clone(),
                ))));
            }
            Action::Assign(target, pieces) => match &pieces[..] {
                [Piece(_, Operand::Constant(cells))] if cells.len() > LONGEST_CONSTANT => {}
                [piece] => self.facts.add(Fact::Value(*target, piece.clone())),
                _ => {}
            },
            _ => {}
        }
    }
}
