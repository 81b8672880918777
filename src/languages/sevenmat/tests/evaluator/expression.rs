//! Evaluates expressions and places.

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::value::{
    Value, arithmetic, element, floor, holds, is_plain_ascii, number, position, radix, read, reduce,
};
use super::{Cause, Ending, Machine};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type, VariableId};
use crate::source::Span;

/// A variable, and the indexes and field positions that lead into it, with the span of each.
type Place = (VariableId, Vec<(IBig, Span)>);

impl Machine<'_> {
    /// Evaluates the indexes of a place, without looking at its variable.
    pub(super) fn place(&mut self, place: &Expression) -> Result<Place, Ending> {
        let ((variable, mut path), step) = match &place.kind {
            ExpressionKind::Variable(variable) => return Ok((*variable, Vec::new())),
            ExpressionKind::Index(base, index) => (self.place(base)?, self.integer(index)?),
            ExpressionKind::Field(base, position) => (self.place(base)?, IBig::from(*position)),
            _ => panic!("not a place"),
        };
        path.push((step, place.span));
        Ok((variable, path))
    }

    fn variable(&mut self, variable: VariableId) -> &mut Value {
        let global = self.globals.get_mut(&variable);
        global.or(self.locals.get_mut(&variable)).unwrap()
    }

    pub(super) fn slot(&mut self, (variable, path): &Place) -> Result<&mut Value, Ending> {
        let mut slot = self.variable(*variable);
        for (index, span) in path {
            let items = slot.items();
            let position = position(index, items.len(), *span)?;
            slot = &mut items[position];
        }
        Ok(slot)
    }

    fn integer(&mut self, expression: &Expression) -> Result<IBig, Ending> {
        match self.value(expression)? {
            Value::Integer(value) => Ok(value),
            _ => panic!("not an integer"),
        }
    }

    pub(super) fn test(&mut self, expression: &Expression) -> Result<bool, Ending> {
        Ok(!self.integer(expression)?.is_zero())
    }

    /// What `print` would print.
    pub(super) fn text(&mut self, expression: &Expression) -> Result<Vec<char>, Ending> {
        Ok(match self.value(expression)? {
            Value::Integer(value) => {
                let digits = value.in_radix(radix(&expression.result) as _).to_string();
                digits.to_uppercase().chars().collect()
            }
            Value::Text(text) => text,
            Value::Items(_) => panic!("not an integer or a string"),
        })
    }

    fn values(&mut self, expressions: &[Expression]) -> Result<Vec<Value>, Ending> {
        expressions.iter().map(|value| self.value(value)).collect()
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Ending> {
        let exact = with_stack(|| self.exact(expression))?;
        self.spend(exact.size())?;
        Ok(reduce(exact, &expression.result))
    }

    /// The value before it is reduced to its type.
    fn exact(&mut self, expression: &Expression) -> Result<Value, Ending> {
        use ExpressionKind::*;
        let span = expression.span;
        let truth = |truth: bool| Value::Integer(IBig::from(u8::from(truth)));
        let power = |exponent: &u32| IBig::from(radix(&expression.result)).pow(*exponent as usize);
        Ok(match &expression.kind {
            Integer(value) => Value::Integer(value.clone()),
            Text(text) => Value::Text(text.chars().collect()),
            Array(values) => Value::Items(self.values(values)?),
            Variable(variable) => self.variable(*variable).clone(),
            Index(base, _) | Field(base, _) if is_place(base) => {
                let (variable, mut path) = self.place(expression)?;
                let (index, _) = path.pop().unwrap();
                element(self.slot(&(variable, path))?, &index, span)?
            }
            Index(base, index) => element(&self.value(base)?, &self.integer(index)?, span)?,
            Field(base, position) => element(&self.value(base)?, &IBig::from(*position), span)?,
            Call(function, arguments) => {
                let arguments = self.values(arguments)?;
                self.call(*function, arguments)?
            }
            Arithmetic(super::super::super::typed::Arithmetic::ShiftLeft, value, by) => {
                Value::Integer(self.integer(value)? * power(&self.integer(by)?.try_into().unwrap()))
            }
            Arithmetic(super::super::super::typed::Arithmetic::ShiftRight, value, by) => {
                Value::Integer(floor(
                    &self.integer(value)?,
                    &power(&self.integer(by)?.try_into().unwrap()),
                ))
            }
            Arithmetic(operation, left, right) => {
                arithmetic(*operation, self.value(left)?, self.value(right)?, span)?
            }
            Compare(comparison, left, right) => {
                let order = self.value(left)?.partial_cmp(&self.value(right)?);
                truth(holds(*comparison, order.unwrap()))
            }
            And(left, right) => truth(self.test(left)? && self.test(right)?),
            Or(left, right) => truth(self.test(left)? || self.test(right)?),
            Not(operand) => truth(!self.test(operand)?),
            Negate(operand) => Value::Integer(-self.integer(operand)?),
            Convert(value) => match (&value.result, &expression.result) {
                (_, Type::Text { .. }) => Value::Text(self.text(value)?),
                (Type::Text { .. }, target) => number(&self.text(value)?, radix(target))
                    .ok_or(Ending::Failed(Cause::NotANumber, span))?,
                _ => self.value(value)?,
            },
            Length(value) => Value::Integer(IBig::from(match self.value(value)? {
                Value::Text(text) => text.len(),
                mut array => array.items().len(),
            })),
            Pop(list) => {
                let place = self.place(list)?;
                let last = self.slot(&place)?.items().pop();
                last.ok_or(Ending::Failed(Cause::EmptyList, span))?
            }
            Ord(text) => match self.text(text)?[..] {
                [only] if is_plain_ascii(only) => Value::Integer(IBig::from(only as u32)),
                _ => return Err(Ending::Failed(Cause::BadOrd, span)),
            },
            Chr(code) => match u8::try_from(self.integer(code)?).map(char::from) {
                Ok(character) if is_plain_ascii(character) => Value::Text(vec![character]),
                _ => return Err(Ending::Failed(Cause::BadChr, span)),
            },
            ReadLine => {
                let line = self.input.lines().next().ok_or(Ending::Finished)?;
                self.input = self.input.split_once('\n').map_or("", |parts| parts.1);
                read(line)
            }
            ReadCharacter => {
                let length = self.input.chars().next().map_or(0, char::len_utf8);
                let character;
                (character, self.input) = self.input.split_at(length);
                read(character)
            }
            _ => unimplemented!(),
        })
    }
}

fn is_place(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Variable(_) => true,
        // A character of a string is a new string.
        ExpressionKind::Index(base, _) if matches!(base.result, Type::Text { .. }) => false,
        ExpressionKind::Index(base, _) | ExpressionKind::Field(base, _) => is_place(base),
        _ => false,
    }
}
