//! Values, and the operations on them.

use std::cmp::Ordering;

use dashu_int::{IBig, UBig};

use super::{Cause, Ending};
use crate::languages::sevenmat::typed::{Arithmetic, Comparison, Type};
use crate::source::Span;

/// A string is its characters, and a structure its fields.
#[derive(Clone, PartialEq, PartialOrd)]
pub(super) enum Value {
    Integer(IBig),
    Text(Vec<char>),
    Items(Vec<Value>),
}

impl Value {
    pub(super) fn size(&self) -> usize {
        match self {
            Value::Integer(value) => 1 + value.as_sign_words().1.len() * 16,
            Value::Text(text) => 1 + text.len(),
            Value::Items(items) => 1 + items.iter().map(Value::size).sum::<usize>(),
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

pub(super) fn element(whole: &Value, index: &IBig, span: Span) -> Result<Value, Ending> {
    Ok(match whole {
        Value::Text(text) => Value::Text(vec![text[position(index, text.len(), span)?]]),
        Value::Items(items) => items[position(index, items.len(), span)?].clone(),
        Value::Integer(_) => panic!("an integer has no elements"),
    })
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

pub(super) fn arithmetic(
    operation: Arithmetic,
    left: Value,
    right: Value,
    span: Span,
) -> Result<Value, Ending> {
    let (left, right) = match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => (left, right),
        (Value::Text(left), Value::Text(right)) => return Ok(Value::Text([left, right].concat())),
        _ => panic!("operands of different kinds"),
    };
    Ok(Value::Integer(match operation {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        _ if right.is_zero() => return Err(Ending::Failed(Cause::DivisionByZero, span)),
        Arithmetic::Divide => floor(&left, &right),
        _ => &left - floor(&left, &right) * right,
    }))
}

pub(super) fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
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
