//! 7MAT's operations, on the values that the debugger has read.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::values::Value;
use crate::languages::sevenmat::check::{Builtin, exact};
use crate::languages::sevenmat::typed::{Arithmetic, Type};

/// The largest count of a shift, which could otherwise take all memory.
const LONGEST_SHIFT: usize = 100_000;

/// Why an expression has no value.
pub(super) enum Fault {
    /// It uses this name, which means nothing here.
    Unknown(String),
    Other(String),
}

impl<T: Into<String>> From<T> for Fault {
    fn from(reason: T) -> Fault {
        Fault::Other(reason.into())
    }
}

pub(super) type Outcome<T = Value> = Result<T, Fault>;

impl Fault {
    pub(super) fn message(self) -> String {
        match self {
            Fault::Unknown(name) => format!("nothing here is named `{name}`"),
            Fault::Other(reason) => reason,
        }
    }
}

pub(super) fn call(builtin: Builtin, arguments: &[Value]) -> Outcome {
    Ok(match (builtin, arguments) {
        (Builtin::Length, [whole]) => Value::decimal(whole.length()?),
        (Builtin::Has, [Value::Map(entries), key]) => Value::decimal(find(entries, key)?.is_some()),
        (Builtin::Ord, [Value::Text(text)]) if text.len() == 1 => {
            Value::decimal(text.as_bytes()[0])
        }
        _ => return Err(format!("these arguments do not fit `{}`", builtin.usage()).into()),
    })
}

fn find<'a>(entries: &'a [(Value, Value)], wanted: &Value) -> Outcome<Option<&'a Value>> {
    for (key, value) in entries {
        if key.order(wanted)?.is_eq() {
            return Ok(Some(value));
        }
    }
    Ok(None)
}

pub(super) fn operate(operation: Arithmetic, left: Value, right: Value) -> Outcome {
    match (operation, left, right) {
        (Arithmetic::Add, Value::Text(left), Value::Text(right)) => Ok(Value::Text(left + &right)),
        (Arithmetic::Add, Value::List(left), Value::List(right)) => {
            Ok(Value::List([left, right].concat()))
        }
        (Arithmetic::ShiftLeft | Arithmetic::ShiftRight, left, count) => {
            let count = usize::try_from(count.integer()?)
                .ok()
                .filter(|&count| count <= LONGEST_SHIFT);
            let count = count.ok_or("the count of a shift must be from 0 to 100,000")?;
            let power = Value::decimal(IBig::from(left.form().0).pow(count));
            let is_left = operation == Arithmetic::ShiftLeft;
            operate(
                if is_left {
                    Arithmetic::Multiply
                } else {
                    Arithmetic::Divide
                },
                left,
                power,
            )
        }
        (_, left, right) => {
            let result = exact(operation, left.integer()?.clone(), right.integer()?.clone());
            // A literal looks like an `Int`, and takes the type of the other operand.
            let (radix, digits) = if left.form() == DECIMAL {
                right.form()
            } else {
                left.form()
            };
            Ok(Value::reduced(
                result.ok_or("division by zero")?,
                radix,
                digits,
            ))
        }
    }
}

/// The radix and the digits of `Int`.
const DECIMAL: (u32, Option<u32>) = (10, None);

impl Value {
    pub(super) fn decimal(value: impl Into<IBig>) -> Value {
        Value::reduced(value.into(), DECIMAL.0, DECIMAL.1)
    }

    fn reduced(value: IBig, radix: u32, digits: Option<u32>) -> Value {
        let modulus = digits.map(|digits| IBig::from(radix).pow(digits as usize));
        let wrapped =
            modulus.and_then(|modulus| exact(Arithmetic::Remainder, value.clone(), modulus));
        Value::Integer {
            value: wrapped.unwrap_or(value),
            radix,
            digits,
        }
    }

    fn form(&self) -> (u32, Option<u32>) {
        match *self {
            Value::Integer { radix, digits, .. } => (radix, digits),
            _ => DECIMAL,
        }
    }

    fn noun(&self) -> &'static str {
        match self {
            Value::Integer { .. } => "an integer",
            Value::Text(_) => "a string",
            Value::Enumerator { .. } => "a value of an enumeration",
            Value::List(_) => "a list",
            Value::Structure(_) => "a structure",
            Value::Map(_) => "a map",
        }
    }

    fn lacks(&self, what: &str) -> Fault {
        format!("{} has no {what}", self.noun()).into()
    }

    pub(super) fn integer(&self) -> Outcome<&IBig> {
        match self {
            Value::Integer { value, .. } => Ok(value),
            _ => Err(format!("expected an integer, found {}", self.noun()).into()),
        }
    }

    fn length(&self) -> Outcome<usize> {
        match self {
            Value::Text(text) => Ok(text.chars().count()),
            Value::List(elements) => Ok(elements.len()),
            Value::Map(entries) => Ok(entries.len()),
            _ => Err(self.lacks("elements")),
        }
    }

    /// `index` as a position from 0 to the length, which only a `bound` may equal.
    fn position(&self, index: &Value, is_bound: bool) -> Outcome<usize> {
        let (length, index) = (self.length()?, index.integer()?);
        let position = usize::try_from(index)
            .ok()
            .filter(|&position| position < length + usize::from(is_bound));
        Ok(position
            .ok_or_else(|| format!("index {index} is out of range: the length is {length}"))?)
    }

    pub(super) fn element(self, index: &Value) -> Outcome {
        if let Value::Map(entries) = &self {
            return Ok(find(entries, index)?
                .cloned()
                .ok_or_else(|| format!("the map has no key {index}"))?);
        }
        let position = self.position(index, false)?;
        Ok(match self.part(position, position + 1)? {
            Value::List(mut elements) => elements.swap_remove(0),
            character => character,
        })
    }

    pub(super) fn slice(self, from: Option<Value>, to: Option<Value>) -> Outcome {
        let from = from.map_or(Ok(0), |bound| self.position(&bound, true))?;
        let to = to.map_or_else(|| self.length(), |bound| self.position(&bound, true))?;
        if from > to {
            return Err(format!("the slice from {from} to {to} runs backwards").into());
        }
        self.part(from, to)
    }

    fn part(self, from: usize, to: usize) -> Outcome {
        match self {
            Value::Text(text) => Ok(Value::Text(text.chars().take(to).skip(from).collect())),
            Value::List(mut elements) => Ok(Value::List(elements.drain(from..to).collect())),
            _ => Err(self.lacks("slices")),
        }
    }

    pub(super) fn field(&self, name: &str) -> Outcome {
        let Value::Structure(fields) = self else {
            return Err(self.lacks("fields"));
        };
        let found = fields.iter().find(|field| field.0 == name);
        Ok(found
            .ok_or_else(|| format!("the structure has no field `{name}`"))?
            .1
            .clone())
    }

    pub(super) fn converted(&self, target: &Type) -> Outcome {
        match (target, self) {
            (&Type::Integer { radix, digits }, _) => {
                let value = match self {
                    Value::Enumerator { position, .. } => IBig::from(*position),
                    Value::Text(text) => (IBig::from_str_radix(text, radix).ok())
                        .filter(|_| !text.contains(['_', '+']))
                        .ok_or_else(|| format!("{self} is not an integer in radix {radix}"))?,
                    _ => self.integer()?.clone(),
                };
                Ok(Value::reduced(value, radix, digits))
            }
            (Type::Text { limit }, _) => {
                let text = match self {
                    Value::Text(text) | Value::Enumerator { name: text, .. } => text.clone(),
                    _ => self
                        .integer()?
                        .in_radix(self.form().0 as _)
                        .to_string()
                        .to_uppercase(),
                };
                Ok(Value::Text(
                    text.chars()
                        .take(limit.map_or(usize::MAX, |limit| limit as usize))
                        .collect(),
                ))
            }
            _ => Err(self.lacks("such conversion")),
        }
    }

    pub(super) fn order(&self, other: &Value) -> Outcome<Ordering> {
        let first_difference = |orders: &mut dyn Iterator<Item = Outcome<Ordering>>| {
            let mut differences = orders.filter(|order| !matches!(order, Ok(Ordering::Equal)));
            differences.next().unwrap_or(Ok(Ordering::Equal))
        };
        match (self, other) {
            (Value::Integer { value, .. }, Value::Integer { value: other, .. }) => {
                Ok(value.cmp(other))
            }
            (Value::Text(text), Value::Text(other)) => Ok(text.cmp(other)),
            (
                Value::Enumerator { position, .. },
                Value::Enumerator {
                    position: other, ..
                },
            ) => Ok(position.cmp(other)),
            (Value::List(elements), Value::List(others)) => {
                let mut orders = elements
                    .iter()
                    .zip(others)
                    .map(|(one, other)| one.order(other));
                Ok(first_difference(&mut orders)?.then(elements.len().cmp(&others.len())))
            }
            (Value::Structure(fields), Value::Structure(others))
                if fields.len() == others.len() =>
            {
                first_difference(
                    &mut fields
                        .iter()
                        .map(|(name, value)| value.order(&other.field(name)?)),
                )
            }
            (Value::Structure(_), Value::Structure(_)) => {
                Err("to compare two structures, give every field".into())
            }
            _ => Err(format!("{} cannot be compared with {}", self.noun(), other.noun()).into()),
        }
    }
}
