//! Reading arguments and moving among them: at once at the top level, and by instructions on the tape.

use super::{Label, Lowered, Lowerer, Rare};
use crate::ending::Cause;
use crate::ir::effect::{NIL, Operand};
use crate::ir::listing::{Direction, Instruction};
use crate::ir::set::Set;
use crate::semantics::value::Value;
use crate::syntax::{Directive, Parameter, Span};

/// Further than any tape is long, yet small enough that sums of moves cannot overflow.
pub(super) const FAR: u64 = 1 << 40;

/// The list that directives take their arguments from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum List {
    /// The one argument that is the tape.
    Top { is_empty: bool, is_consumed: bool },
    /// The tape's characters.
    Tape,
}

impl Lowerer<'_> {
    /// Consumes one argument.
    pub(super) fn argument(&mut self, span: Span) -> Operand {
        match self.list {
            List::Top {
                is_empty,
                is_consumed,
            } => {
                if is_consumed {
                    self.crash(Cause::NoArgumentLeft, span);
                }
                self.list = List::Top {
                    is_empty,
                    is_consumed: true,
                };
                Operand::Known(if is_empty { Value::Nil } else { Value::Other })
            }
            List::Tape => {
                let crash = self.crash_index(Cause::NoArgumentLeft, span);
                self.emit(Instruction::Take(1, crash));
                Operand::Cell(-1)
            }
        }
    }

    /// Resolves the parameters of a directive that takes at most `N`.
    pub(super) fn parameters<const N: usize>(
        &mut self,
        directive: &Directive,
    ) -> Lowered<[Operand; N]> {
        if directive.parameters.len() > N {
            return Err(Rare);
        }
        let mut operands = [NIL; N];
        for (index, &parameter) in directive.parameters.iter().enumerate() {
            operands[index] = match (parameter, self.list) {
                (Parameter::Omitted, _) => NIL,
                (Parameter::Integer(integer), _) => Operand::Known(Value::Integer(integer)),
                (Parameter::Character(character), _) => Operand::Known(Value::Character(character)),
                (Parameter::NextArgument, _) => self.argument_after(&mut operands, directive.span),
                (Parameter::Remaining, List::Tape) => Operand::Remaining(0),
                (Parameter::Remaining, List::Top { is_consumed, .. }) => {
                    Operand::Known(Value::Integer((!is_consumed).into()))
                }
            };
        }
        Ok(operands)
    }

    /// Consumes one argument, which leaves the `earlier` operands one cell further behind.
    pub(super) fn argument_after(&mut self, earlier: &mut [Operand], span: Span) -> Operand {
        for operand in earlier {
            if let Operand::Cell(offset) | Operand::Remaining(offset) = operand {
                *offset -= 1;
            }
        }
        self.argument(span)
    }

    /// Jumps if the number of arguments left is in `set`.
    pub(super) fn test_room(&mut self, set: Set, label: Label) {
        match self.list {
            List::Top { is_consumed, .. } if set.contains((!is_consumed).into()) => {
                self.jump(label)
            }
            List::Top { .. } => {}
            List::Tape => {
                let target = self.target(label);
                self.emit(Instruction::TestRoom(set, target));
            }
        }
    }

    pub(super) fn shift(&mut self, direction: Direction, count: u64) {
        match count {
            0 => {}
            _ if count >= FAR || self.list != List::Tape => self.seek(direction),
            _ => drop(self.emit(Instruction::Move(direction, count as i64))),
        }
    }

    pub(super) fn seek(&mut self, direction: Direction) {
        match &mut self.list {
            List::Top { is_consumed, .. } => *is_consumed = direction == Direction::Forward,
            List::Tape => drop(self.emit(Instruction::Seek(direction))),
        }
    }

    /// Lowers `~*`.
    pub(super) fn movement(&mut self, directive: &Directive) -> Lowered {
        match self.parameters(directive)? {
            [Operand::Known(index)] if directive.at => {
                let index = index.natural_or(0)?;
                self.seek(Direction::Backward);
                self.shift(Direction::Forward, index);
            }
            [Operand::Known(count)] if directive.colon => {
                let count = count.integer_or(1)?;
                self.shift(
                    if count < 0 {
                        Direction::Forward
                    } else {
                        Direction::Backward
                    },
                    count.unsigned_abs(),
                );
            }
            [Operand::Known(count)] => self.shift(Direction::Forward, count.natural_or(1)?),
            [Operand::Remaining(_)] if directive.at => drop(self.emit(Instruction::Mirror)),
            [Operand::Remaining(_)] if directive.colon => drop(self.emit(Instruction::BackByRoom)),
            [Operand::Remaining(_)] => self.seek(Direction::Forward),
            [Operand::Cell(_)] => return Err(Rare),
        }
        Ok(())
    }
}
