//! The functions that the run-time library only declares. Each stands for a pass over the tape.

use super::{Lowerer, Value};
use crate::languages::sevenmat::ir::{Class, Operand, Operator, Predicate};

impl Lowerer<'_, '_> {
    /// The value of a call, if `name` is a primitive. A string is two `operands`, its length first.
    pub(super) fn primitive(&mut self, name: &str, operands: &[Operand]) -> Option<Value> {
        let literal = || u32::try_from(operands.last()?.value()?).ok();
        let digit = || u8::try_from(literal()?).ok();
        let (operator, read) = match name {
            "trimmed" => (Operator::Trim, 0..1),
            "low_products" => (Operator::LowProducts(digit()?), 0..1),
            "high_products" => {
                let (factor, addend) = (digit()?, 0);
                (Operator::HighProducts { factor, addend }, 0..1)
            }
            "written" => (Operator::Digits, 0..1),
            "reversed" => (Operator::Reverse, 0..1),
            "leading" => (Operator::Leading, 1..3),
            "trailing" => (Operator::Trailing, 1..3),
            "without" => (Operator::Drop(literal()?), 1..2),
            "first_code" => (Operator::Code, 1..2),
            "with_next_digit" => return Some(vec![self.next_digit(&operands[0], &operands[2])]),
            "holds" => return Some(vec![self.holds(literal()?, &operands[1])]),
            _ => return None,
        };
        let result = self
            .builder
            .compute(operator, &Vec::from_iter(&operands[read]));
        Some(match operator.class() {
            Class::Number => vec![result],
            Class::Text => vec![Operand::number(0), result],
        })
    }

    fn next_digit(&mut self, number: &Operand, digits: &Operand) -> Operand {
        let builder = &mut self.builder;
        let lowest = builder.compute(Operator::Take(1), &[digits]);
        let higher = builder.compute(Operator::Trim, &[number]);
        builder.compute_as(Class::Number, Operator::Join, &[&lowest, &higher])
    }

    fn holds(&mut self, count: u32, text: &Operand) -> Operand {
        self.builder.with_fallback(
            Class::Number,
            |builder, short| {
                builder.leave_if(false, Predicate::Holds(count), &[text], short);
                Operand::number(1)
            },
            |_| Operand::number(0),
        )
    }
}
