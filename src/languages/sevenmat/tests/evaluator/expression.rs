//! Evaluates expressions.

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::value::{
    Value, arithmetic, element, is_plain_ascii, literal, number, radix, read, reduce, slice, zero,
};
use super::{Cause, Ending, Machine};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, FunctionId, Type};

fn truth(holds: bool) -> Value {
    Value::Integer(IBig::from(u8::from(holds)))
}

impl Machine<'_> {
    fn integer(&mut self, expression: &Expression) -> Result<IBig, Ending> {
        Ok(self.value(expression)?.integer().clone())
    }

    pub(super) fn test(&mut self, expression: &Expression) -> Result<bool, Ending> {
        Ok(!self.integer(expression)?.is_zero())
    }

    /// What `print` would print.
    pub(super) fn text(&mut self, expression: &Expression) -> Result<Vec<char>, Ending> {
        Ok(match self.value(expression)? {
            Value::Text(text) => text,
            value => literal(self.program, &value, &expression.result)
                .chars()
                .collect(),
        })
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Result<Value, Ending> {
        let exact = with_stack(|| self.exact(expression))?;
        self.spend(exact.size())?;
        Ok(reduce(exact, &expression.result))
    }

    /// The value before it is reduced to its type.
    fn exact(&mut self, expression: &Expression) -> Result<Value, Ending> {
        use ExpressionKind::*;
        let (result, span) = (&expression.result, expression.span);
        Ok(match &expression.kind {
            Integer(value) => Value::Integer(value.clone()),
            Text(text) => Value::Text(text.chars().collect()),
            Enumerator(position) => Value::Integer(IBig::from(*position)),
            Array(values) => Value::Items(
                values
                    .iter()
                    .map(|value| self.value(value))
                    .collect::<Result<_, _>>()?,
            ),
            Structure(fields) => {
                let mut whole = zero(self.program, result);
                for (position, value) in fields {
                    whole.items()[*position] = self.value(value)?;
                }
                whole
            }
            EmptyMap => Value::Map(Vec::new()),
            Variable(variable) => self.variable(*variable).clone(),
            Index(base, index) => self.look_into(
                base,
                |this| this.value(index),
                |whole, index| element(whole, &index, span),
            )?,
            Field(base, position) => self.look_into(
                base,
                |_| Ok(*position),
                |whole, position| Ok(whole.items()[position].clone()),
            )?,
            Slice(base, from, to) => {
                let bounds = |this: &mut Self| {
                    Ok([this.bound(from.as_deref())?, this.bound(to.as_deref())?])
                };
                self.look_into(base, bounds, |whole, bounds| slice(whole, bounds, span))?
            }
            Has(map, key) => {
                let has =
                    |map: &mut Value, key| Ok(map.entries().iter().any(|entry| entry.0 == key));
                truth(self.look_into(map, |this| this.value(key), has)?)
            }
            Length(value) => Value::Integer(self.look_into(
                value,
                |_| Ok(()),
                |whole, ()| Ok(whole.len().into()),
            )?),
            Call(function, arguments) => self.call_with(*function, arguments)?,
            Reference(_) => panic!("`ref` outside a call"),
            Arithmetic(operation, left, right) => arithmetic(
                *operation,
                [self.value(left)?, self.value(right)?],
                radix(result),
                span,
            )?,
            Compare(comparison, left, right) => {
                let order = self.value(left)?.partial_cmp(&self.value(right)?);
                truth(comparison.holds(order.unwrap()))
            }
            And(left, right) => truth(self.test(left)? && self.test(right)?),
            Or(left, right) => truth(self.test(left)? || self.test(right)?),
            Conditional(test, yes, no) => match self.test(test)? {
                true => self.value(yes)?,
                false => self.value(no)?,
            },
            Not(operand) => truth(!self.test(operand)?),
            Negate(operand) => Value::Integer(-self.integer(operand)?),
            Complement(operand) => Value::Integer(-self.integer(operand)? - 1),
            Convert(value) => match (&value.result, result) {
                (_, Type::Text { .. }) => Value::Text(self.text(value)?),
                (Type::Text { .. }, target) => number(&self.text(value)?, radix(target))
                    .ok_or(Ending::Failed(Cause::NotANumber, span))?,
                _ => self.value(value)?,
            },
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
            ReadLine => self.line().ok_or(Ending::Finished)?,
            ReadLineInto(place) => {
                let (place, line) = (self.place(place)?, self.line());
                let is_read = line.is_some();
                *self.slot(&place)? = line.unwrap_or(read(""));
                truth(is_read)
            }
            ReadCharacter => {
                let length = self.input.chars().next().map_or(0, char::len_utf8);
                let character;
                (character, self.input) = self.input.split_at(length);
                read(character)
            }
            ReadAll => read(std::mem::take(&mut self.input)),
        })
    }

    fn bound(&mut self, bound: Option<&Expression>) -> Result<Option<IBig>, Ending> {
        bound.map(|bound| self.integer(bound)).transpose()
    }

    fn line(&mut self) -> Option<Value> {
        let line = self.input.lines().next()?;
        self.input = self.input.split_once('\n').map_or("", |parts| parts.1);
        Some(read(line))
    }

    /// A call, which copies the places of its `ref` arguments in and out.
    fn call_with(
        &mut self,
        function: FunctionId,
        arguments: &[Expression],
    ) -> Result<Value, Ending> {
        let parameters = &self.program.functions[function.0].parameters;
        let (mut frame, mut places) = (super::Frame::default(), Vec::new());
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            match &argument.kind {
                ExpressionKind::Reference(place) => places.push((parameter, self.place(place)?)),
                _ => drop(frame.insert(parameter, self.value(argument)?)),
            }
        }
        for (parameter, place) in &places {
            frame.insert(*parameter, self.old_value(place)?);
        }
        let result = self.call(function, &mut frame)?;
        for (parameter, place) in &places {
            *self.slot(place)? = frame.remove(parameter).unwrap();
        }
        Ok(result)
    }
}
