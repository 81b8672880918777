//! Values, and the operations on them.

use dashu_int::{IBig, UBig};

use super::{Cause, Ending};
use crate::languages::sevenmat::literal::quoted;
use crate::languages::sevenmat::typed::{Arithmetic, Program, Type};
use crate::source::Span;

/// A string is its characters, a structure its fields, and a value of an enumeration its position.
#[derive(Clone, PartialEq, PartialOrd)]
pub(super) enum Value {
    Integer(IBig),
    Text(Vec<char>),
    Items(Vec<Value>),
    /// Each key with its value, oldest first.
    Map(Vec<(Value, Value)>),
}

impl Value {
    pub(super) fn size(&self) -> usize {
        match self {
            Value::Integer(value) => 1 + value.as_sign_words().1.len() * 16,
            Value::Text(text) => 1 + text.len(),
            Value::Items(items) => 1 + items.iter().map(Value::size).sum::<usize>(),
            Value::Map(entries) => {
                1 + entries
                    .iter()
                    .map(|(key, value)| key.size() + value.size())
                    .sum::<usize>()
            }
        }
    }

    pub(super) fn integer(&self) -> &IBig {
        match self {
            Value::Integer(value) => value,
            _ => panic!("not an integer"),
        }
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Value::Text(text) => text.len(),
            Value::Items(items) => items.len(),
            Value::Map(entries) => entries.len(),
            Value::Integer(_) => panic!("an integer has no length"),
        }
    }

    /// What `for` visits.
    pub(super) fn into_sequence(self) -> Vec<Value> {
        match self {
            Value::Text(text) => text.into_iter().map(|one| Value::Text(vec![one])).collect(),
            Value::Map(entries) => entries.into_iter().map(|entry| entry.0).collect(),
            mut array => std::mem::take(array.items()),
        }
    }

    pub(super) fn entries(&mut self) -> &mut Vec<(Value, Value)> {
        match self {
            Value::Map(entries) => entries,
            _ => panic!("not a map"),
        }
    }

    pub(super) fn items(&mut self) -> &mut Vec<Value> {
        match self {
            Value::Items(items) => items,
            _ => panic!("not an array or a structure"),
        }
    }
}

pub(super) fn position(index: &IBig, length: usize, span: Span) -> Result<usize, Ending> {
    let position = usize::try_from(index).ok().filter(|&index| index < length);
    position.ok_or(Ending::Failed(Cause::IndexOutOfRange, span))
}

pub(super) fn element(whole: &Value, index: &Value, span: Span) -> Result<Value, Ending> {
    Ok(match whole {
        Value::Text(text) => Value::Text(vec![text[position(index.integer(), text.len(), span)?]]),
        Value::Items(items) => items[position(index.integer(), items.len(), span)?].clone(),
        Value::Map(entries) => {
            let entry = entries.iter().find(|entry| entry.0 == *index);
            entry
                .ok_or(Ending::Failed(Cause::MissingKey, span))?
                .1
                .clone()
        }
        Value::Integer(_) => panic!("an integer has no elements"),
    })
}

pub(super) fn slice(whole: &Value, bounds: [Option<IBig>; 2], span: Span) -> Result<Value, Ending> {
    let [from, to] =
        bounds.map(|bound| bound.map(|bound| usize::try_from(bound).unwrap_or(usize::MAX)));
    let range = from.unwrap_or(0)..to.unwrap_or(whole.len());
    let part = match whole {
        Value::Text(text) => text.get(range).map(|part| Value::Text(part.to_vec())),
        Value::Items(items) => items.get(range).map(|part| Value::Items(part.to_vec())),
        _ => panic!("not a string or an array"),
    };
    part.ok_or(Ending::Failed(Cause::BadSlice, span))
}

pub(super) fn zero(program: &Program, kind: &Type) -> Value {
    match kind {
        Type::Text { .. } => Value::Text(Vec::new()),
        Type::Array { element, length } => {
            Value::Items(vec![zero(program, element); length.unwrap_or(0) as usize])
        }
        Type::Structure(structure) => {
            let fields = program.structures[structure.0].fields.iter();
            Value::Items(fields.map(|field| zero(program, &field.kind)).collect())
        }
        Type::Map { .. } => Value::Map(Vec::new()),
        _ => Value::Integer(IBig::ZERO),
    }
}

/// A value as it is printed inside another.
pub(super) fn literal(program: &Program, value: &Value, kind: &Type) -> String {
    let show = |value, kind| literal(program, value, kind);
    let list = |parts: &mut dyn Iterator<Item = String>| parts.collect::<Vec<_>>().join(", ");
    match (value, kind) {
        (Value::Integer(position), Type::Enumeration(id)) => {
            program.enumerations[id.0].values[usize::try_from(position).unwrap()].clone()
        }
        (Value::Integer(value), _) => value.in_radix(radix(kind) as _).to_string().to_uppercase(),
        (Value::Text(text), _) => quoted(&String::from_iter(text)),
        (Value::Items(items), Type::Array { element, .. }) => format!(
            "[{}]",
            list(&mut items.iter().map(|item| show(item, element)))
        ),
        (Value::Items(items), Type::Structure(id)) => {
            let fields = program.structures[id.0].fields.iter().zip(items);
            let mut fields =
                fields.map(|(field, item)| format!("{}: {}", field.name, show(item, &field.kind)));
            format!("{{{}}}", list(&mut fields))
        }
        (Value::Map(entries), Type::Map { key, value }) => {
            let mut entries = entries
                .iter()
                .map(|entry| format!("{}: {}", show(&entry.0, key), show(&entry.1, value)));
            format!("{{{}}}", list(&mut entries))
        }
        _ => panic!("a value of another type"),
    }
}

pub(super) fn radix(kind: &Type) -> u32 {
    match kind {
        Type::Integer { radix, .. } => *radix,
        _ => 10,
    }
}

pub(super) fn reduce(value: Value, kind: &Type) -> Value {
    match (value, kind) {
        (Value::Integer(value), Type::Integer { radix, digits }) if digits.is_some() => {
            let modulus = IBig::from(*radix).pow(digits.unwrap() as usize);
            Value::Integer(&value - floor(&value, &modulus) * modulus)
        }
        (Value::Text(mut text), Type::Text { limit: Some(limit) }) => {
            text.truncate(*limit as usize);
            Value::Text(text)
        }
        (value, _) => value,
    }
}

/// The quotient, rounded down.
pub(super) fn floor(dividend: &IBig, divisor: &IBig) -> IBig {
    let remainder = dividend % divisor;
    let was_rounded_up = !remainder.is_zero() && remainder.sign() != divisor.sign();
    dividend / divisor - u8::from(was_rounded_up)
}

/// The exact result, for operands of this radix.
pub(super) fn arithmetic(
    operation: Arithmetic,
    [left, right]: [Value; 2],
    radix: u32,
    span: Span,
) -> Result<Value, Ending> {
    let (left, right) = match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => (left, right),
        (Value::Text(left), Value::Text(right)) => return Ok(Value::Text([left, right].concat())),
        (Value::Items(left), Value::Items(right)) => {
            return Ok(Value::Items([left, right].concat()));
        }
        _ => panic!("operands of different kinds"),
    };
    let power = || match u16::try_from(&right) {
        Ok(count) => Ok(IBig::from(radix).pow(count.into())),
        Err(_) if right < IBig::ZERO => Err(Ending::Failed(Cause::NegativeShift, span)),
        Err(_) => Err(Ending::Unfinished),
    };
    Ok(Value::Integer(match operation {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::And => left & right,
        Arithmetic::Or => left | right,
        Arithmetic::Xor => left ^ right,
        Arithmetic::ShiftLeft => left * power()?,
        Arithmetic::ShiftRight => floor(&left, &power()?),
        _ if right.is_zero() => return Err(Ending::Failed(Cause::DivisionByZero, span)),
        Arithmetic::Divide => floor(&left, &right),
        Arithmetic::Remainder => &left - floor(&left, &right) * right,
    }))
}

pub(super) fn number(text: &[char], radix: u32) -> Option<Value> {
    let digits = text.strip_prefix(&['-']).unwrap_or(text);
    let mut magnitude = UBig::ZERO;
    for digit in digits {
        magnitude = magnitude * radix + digit.to_digit(radix)?;
    }
    let sign = if digits.len() < text.len() { -1 } else { 1 };
    (!digits.is_empty()).then(|| Value::Integer(IBig::from(magnitude) * sign))
}

fn can_be_held(character: char) -> bool {
    !character.is_ascii_control() || "\t\n\r\x1B".contains(character)
}

pub(super) fn is_plain_ascii(character: char) -> bool {
    character.is_ascii() && can_be_held(character)
}

pub(super) fn read(text: &str) -> Value {
    let held = |character| match can_be_held(character) {
        true => character,
        false => char::REPLACEMENT_CHARACTER,
    };
    Value::Text(text.chars().map(held).collect())
}
