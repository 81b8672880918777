//! Expressions, to their values.

use sixmat_runtime::stack::with_stack;

use super::Lowering;
use super::arithmetic::decimal;
use super::values::{self, ONE, Value, ZERO};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{Class, Operand, Pass};
use crate::languages::sevenmat::layout::parts::{map, radix_of};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type};

impl Lowering<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Value {
        if self.code.overflow.is_some() {
            return self.zero(&expression.result).into();
        }
        with_stack(|| self.evaluate_kind(expression))
    }

    fn evaluate_kind(&mut self, expression: &Expression) -> Value {
        use ExpressionKind::*;
        let kind = &expression.result;
        match &expression.kind {
            Integer(value) => Operand::from(radix_of(kind).spell(value)).into(),
            Enumerator(position) => decimal(*position).into(),
            Text(_) | Chr(_) | ReadLine | ReadCharacter => self.fresh_string(expression).into(),
            ReadAll => self.library("read_everything", Vec::new()).into(),
            ReadLineInto(place) => self.read_line_into(place).into(),
            Array(elements) => self.list_literal(kind, elements).into(),
            Structure(fields) => self.structure_literal(kind, fields).into(),
            EmptyMap => self.zero(kind).into(),
            Variable(_) | Index(..) | Field(..) => self.select(expression),
            Reference(place) => self.evaluate(place),
            Slice(whole, from, to) => self
                .slice(expression, whole, [from.as_deref(), to.as_deref()])
                .into(),
            Call(function, arguments) => self.call(expression, *function, arguments).into(),
            Arithmetic(..) if matches!(kind, Type::Text { .. }) => {
                self.join_strings(expression).into()
            }
            Arithmetic(_, left, right) if matches!(kind, Type::Array { .. }) => {
                let (left, right) = (self.owned(left), self.evaluate(right));
                self.extend_list(kind, left, right).into()
            }
            Arithmetic(operator, left, right) => {
                let [first, second] = self.evaluate_pair(left, right);
                self.code.blame(expression.span);
                let (left, right) = (
                    (&left.result, &first.parts[0]),
                    (&right.result, &second.parts[0]),
                );
                self.arithmetic(kind, *operator, left, right).into()
            }
            Compare(..) | And(..) | Or(..) | Not(_) | Has(..) => self.truth(expression).into(),
            Conditional(test, first, second) => self.conditional(test, [first, second]).into(),
            Negate(operand) | Complement(operand) => {
                let is_negation = matches!(expression.kind, Negate(_));
                let pass = if is_negation {
                    Pass::Negate
                } else {
                    Pass::Complement
                };
                let value = self.evaluate(operand).parts.remove(0);
                let result = self.code.number(pass(radix_of(kind)), &value);
                self.reduce(kind, result).into()
            }
            Convert(operand) => {
                let value = self.evaluate(operand);
                self.code.blame(expression.span);
                self.convert(&operand.result, value, kind)
            }
            Length(whole) => self.length(whole).into(),
            Pop(place) => self.pop(place, expression.span).into(),
            Ord(string) => {
                let text = self.loose_string(string).rest;
                self.code.blame(expression.span);
                match text.constant().map(str::as_bytes) {
                    Some(&[code]) => decimal(code).into(),
                    _ => self.routine("encode", vec![text]).into(),
                }
            }
        }
    }

    /// An integer of any type, in decimal, and as it is now.
    pub(super) fn index(&mut self, expression: &Expression) -> Operand {
        let value = self.owned(expression).remove(0);
        self.in_radix(&expression.result, &value, Radix::Decimal)
    }

    fn truth(&mut self, test: &Expression) -> Operand {
        let (result, [yes, no, end]) = (self.code.temporary(Class::Plain), self.code.blocks());
        self.branch(test, [yes, no]);
        for (block, value) in [(yes, ONE), (no, ZERO)] {
            self.code.resume(block);
            self.set(result, value);
            self.code.jump(end);
        }
        self.code.resume(end);
        result.into()
    }

    fn conditional(&mut self, test: &Expression, sides: [&Expression; 2]) -> Vec<Operand> {
        let (result, [yes, no, end]) = (self.temporaries(&sides[0].result), self.code.blocks());
        self.branch(test, [yes, no]);
        for (block, side) in [yes, no].into_iter().zip(sides) {
            self.code.resume(block);
            let parts = self.owned(side);
            self.code.copy_all(&result, parts);
            self.code.jump(end);
        }
        self.code.resume(end);
        values::operands(&result)
    }

    fn structure_literal(&mut self, kind: &Type, given: &[(usize, Expression)]) -> Vec<Operand> {
        let Type::Structure(id) = kind else {
            return self.zero(kind);
        };
        let fields = &self.unit.checked.structures[id.0].fields;
        let mut values = vec![None; fields.len()];
        for (position, value) in given {
            values[*position] = Some(self.owned(value));
        }
        let pairs = fields.iter().zip(values);
        pairs
            .flat_map(|(field, value)| value.unwrap_or_else(|| self.zero(&field.kind)))
            .collect()
    }

    fn length(&mut self, whole: &Expression) -> Operand {
        let value = self.evaluate(whole);
        let length = match whole.result {
            Type::Text { .. } => self.string(&value.parts).length,
            Type::Array {
                length: Some(length),
                ..
            } => decimal(length),
            Type::Map { .. } => value.parts[map::COUNT].clone(),
            _ => value.parts[1].clone(),
        };
        let length = self.code.number(Pass::Copy, &length);
        self.dispose(&whole.result, &value);
        length
    }

    /// Converts between integers, strings and enumerations. Any other value stays as it is.
    pub(super) fn convert(&mut self, from: &Type, value: Value, to: &Type) -> Value {
        match (from, to) {
            _ if from == to => value,
            (Type::Text { .. }, Type::Text { limit: None }) => value,
            (Type::Text { .. }, Type::Text { limit }) => {
                let parts = self.own(from, value);
                self.cut_string(parts, *limit).into()
            }
            (_, Type::Text { limit }) => {
                let string = self.spelt_string(from, &value.parts);
                let parts = self.settle(string);
                self.cut_string(parts, *limit).into()
            }
            (Type::Text { .. }, &Type::Integer { radix, .. }) => {
                let text = self.whole_text(&value.parts);
                let number = match radix {
                    10 => self.routine("parse", vec![text]),
                    _ => self.routine("parse_in", vec![text, decimal(radix)]),
                };
                self.dispose(from, &value);
                self.convert(&Type::Flexible, number.into(), to)
            }
            (_, Type::Integer { .. } | Type::Flexible) => {
                let number = self.own(from, value).remove(0);
                let number = self.in_radix(from, &number, radix_of(to));
                match super::arithmetic::is_within(from, to) {
                    true => number.into(),
                    false => self.reduce(to, number).into(),
                }
            }
            _ => value,
        }
    }
}
