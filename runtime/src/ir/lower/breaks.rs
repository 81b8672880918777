//! `~^`, as tests of sets.

use super::arguments::List;
use super::{Label, Lowered, Lowerer};
use crate::ir::effect::{NIL, Operand};
use crate::ir::listing::{EQUAL, Instruction, LESS, Subject};
use crate::ir::set::Set;
use crate::semantics::value::{Value, breaks};
use crate::syntax::{Directive, Move, Node, Parameter, Symbol};

/// When a break happens.
enum Condition {
    Constant(bool),
    Room(Set),
    Tape(Subject, Set),
}

impl Lowerer<'_> {
    /// Lowers a `~^`, and any of the `following` nodes that only test the same character again.
    pub(super) fn breaks(
        &mut self,
        directive: &Directive,
        following: &mut &[Node],
        exit: Label,
    ) -> Lowered {
        let operands = self.parameters(directive)?;
        match self.conditions(directive, operands) {
            [
                Condition::Tape(Subject::Cell(-1), mut set),
                Condition::Constant(true),
            ] => {
                while let Some(more) = self.second_test(following) {
                    set = set.union(&more);
                    *following = &following[2..];
                }
                self.jump_if(Condition::Tape(Subject::Cell(-1), set), exit);
            }
            [first, Condition::Constant(true)] => self.jump_if(first, exit),
            [first, second] => {
                let unbroken = self.label();
                self.jump_if(first.negated(), unbroken);
                self.jump_if(second, exit);
                self.place(unbroken);
            }
        }
        Ok(())
    }

    /// The codes that break, if `nodes` begin by stepping back and testing that one cell.
    /// FORMAT has no test for inequality, so programs spell it as two of these ranges.
    fn second_test(&self, nodes: &[Node]) -> Option<Set> {
        let [Node::Directive(back), Node::Directive(test), ..] = nodes else {
            return None;
        };
        let steps_back = Move::of(back) == Some(Move::Back(1));
        if !steps_back
            || test.symbol != Symbol::Break
            || test.parameter_reads() != 1
            || self.list != List::Tape
        {
            return None;
        }
        let mut operands = [NIL; 3];
        for (index, parameter) in test.parameters.iter().enumerate() {
            *operands.get_mut(index)? = match *parameter {
                Parameter::NextArgument => Operand::Cell(-1),
                Parameter::Character(character) => Operand::Known(Value::Character(character)),
                _ => return None,
            };
        }
        match self.conditions(test, operands) {
            [Condition::Tape(_, set), Condition::Constant(true)] => Some(set),
            _ => None,
        }
    }

    /// Two conditions that both hold when the break happens.
    fn conditions(&self, directive: &Directive, operands: [Operand; 3]) -> [Condition; 2] {
        let only = |condition| [condition, Condition::Constant(true)];
        match operands {
            // Only `~:{` on the tape has more lists for `~:^` to see, and that is replayed.
            [NIL, NIL, NIL] if directive.colon => only(Condition::Constant(true)),
            [NIL, NIL, NIL] => only(Condition::Room(Set::single(0))),
            [
                Operand::Known(first),
                Operand::Known(second),
                Operand::Known(third),
            ] => only(Condition::Constant(
                breaks([first, second, third]) == Some(true),
            )),
            [value, NIL, NIL] => only(self.equal(value, Operand::Known(Value::Integer(0)))),
            [left, right, NIL] => only(self.equal(left, right)),
            [low, middle, high] => self.at_most(low, middle).and(self.at_most(middle, high)),
        }
    }

    fn equal(&self, left: Operand, right: Operand) -> Condition {
        let [both, _] = self.at_most(left, right).and(self.at_most(right, left));
        match (left, right) {
            (Operand::Cell(left), Operand::Cell(right)) => {
                Condition::Tape(Subject::Order(left, right), Set::single(EQUAL))
            }
            _ => both,
        }
    }

    fn at_most(&self, left: Operand, right: Operand) -> Condition {
        use Operand::{Cell, Known, Remaining};
        use Value::{Character, Integer};

        match (left, right) {
            (Cell(left), Cell(right)) => {
                Condition::Tape(Subject::Order(left, right), Set::range(LESS, EQUAL))
            }
            (Cell(cell), Known(Character(high))) => {
                Condition::Tape(Subject::Cell(cell), self.alphabet.between('\0', high))
            }
            (Known(Character(low)), Cell(cell)) => {
                Condition::Tape(Subject::Cell(cell), self.alphabet.between(low, char::MAX))
            }
            // A `v` between two `#` would be a character among numbers, which never breaks.
            (Remaining(_), Remaining(_)) => Condition::Constant(true),
            (Remaining(_), Known(Integer(high @ 0..))) => {
                Condition::Room(Set::range(0, room(high)))
            }
            (Known(Integer(low)), Remaining(_)) => Condition::Room(Set::at_least(room(low))),
            (Known(left), Known(right)) => Condition::Constant(
                breaks([left, right, right]) == Some(true) && right != Value::Nil,
            ),
            _ => Condition::Constant(false),
        }
    }

    fn jump_if(&mut self, condition: Condition, label: Label) {
        match condition {
            Condition::Constant(true) => self.jump(label),
            Condition::Constant(false) => {}
            Condition::Room(set) => self.test_room(set, label),
            Condition::Tape(subject, set) => {
                let target = self.target(label);
                self.emit(Instruction::Test(subject, set, target));
            }
        }
    }
}

fn room(integer: i64) -> u64 {
    integer
        .clamp(0, super::arguments::FAR as i64)
        .unsigned_abs()
}

impl Condition {
    /// Both conditions, in the first if they are about one thing.
    fn and(self, other: Condition) -> [Condition; 2] {
        let both = match (self, other) {
            (Condition::Constant(false), _) | (_, Condition::Constant(false)) => {
                Condition::Constant(false)
            }
            (Condition::Constant(true), only) | (only, Condition::Constant(true)) => only,
            (Condition::Room(first), Condition::Room(second)) => {
                Condition::Room(first.intersection(&second))
            }
            (Condition::Tape(subject, first), Condition::Tape(same, second)) if subject == same => {
                Condition::Tape(subject, first.intersection(&second))
            }
            (first, second) => return [first, second],
        };
        [both, Condition::Constant(true)]
    }

    fn negated(self) -> Condition {
        match self {
            Condition::Constant(holds) => Condition::Constant(!holds),
            Condition::Room(set) => Condition::Room(set.complement()),
            Condition::Tape(subject, set) => Condition::Tape(subject, set.complement()),
        }
    }
}
