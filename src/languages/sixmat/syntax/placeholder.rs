//! The ways in which a template refers to its rule's arguments.

use sixmat_runtime::syntax::{FORM_FEED_SIGN, Parameter};

use crate::languages::sixmat::value::Value;

/// A reference to an argument, resolved when its template is parsed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placeholder {
    pub(crate) index: usize,
    pub(crate) form: Form,
}

/// What a placeholder takes from its argument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// `%N`, `+N` or `-N`, by its sign, plus an adjustment.
    Number(char, i8),
    /// `'C` or a neighbour.
    Parameter(i8),
    /// `'C'` or a neighbour.
    Literal(i8),
    /// `"C"`.
    Printed,
    /// `"X` or `$W`.
    Whole,
    /// `'X'`.
    First,
    /// `.X`.
    Tail,
    /// `<X`.
    FirstHalf,
    /// `>X`.
    SecondHalf,
    /// `$n` or `$n-1`.
    Read(i8),
    /// `?n` or `?n-1`.
    Peek(i8),
    /// `nn`.
    Length,
    /// `_I`.
    Any,
    /// `*K`.
    Rest,
}

/// Why a placeholder has no value in one call.
pub(crate) type Unfit = &'static str;

impl Placeholder {
    /// Whether it may stand only between backticks.
    pub(crate) fn needs_code(self) -> bool {
        matches!(self.form, Form::Any | Form::Rest)
    }

    /// Whether it can be a directive's parameter.
    pub(crate) fn can_be_parameter(self) -> bool {
        matches!(
            self.form,
            Form::Number(..)
                | Form::Parameter(_)
                | Form::Literal(_)
                | Form::First
                | Form::Length
                | Form::Whole
        )
    }

    /// Adds what it stands for between backticks to `values`.
    pub(crate) fn extend(self, arguments: &[Value], values: &mut Vec<Value>) -> Result<(), Unfit> {
        match self.form {
            Form::Rest => values.extend_from_slice(&arguments[self.index..]),
            _ => values.push(self.value(arguments)?),
        }
        Ok(())
    }

    /// What it stands for in a directive.
    pub(crate) fn parameter(self, arguments: &[Value]) -> Result<Parameter, Unfit> {
        match self.value(arguments) {
            Ok(Value::Integer(integer)) => Ok(Parameter::Integer(integer)),
            Ok(Value::Character(character)) => Ok(Parameter::Character(character)),
            Ok(Value::Remaining) => Ok(Parameter::Remaining),
            Ok(Value::ReadCharacter) => Ok(Parameter::NextArgument),
            Ok(Value::Nil) => Ok(Parameter::Omitted),
            Ok(_) => Err("a string cannot be a parameter"),
            // Nothing lies beyond the first or last character. A range test with a number in that
            // place never breaks, which is the right answer.
            Err(_) if matches!(self.form, Form::Parameter(_)) => Ok(Parameter::Integer(0)),
            Err(unfit) => Err(unfit),
        }
    }

    /// What it stands for in literal text.
    pub(crate) fn text(self, arguments: &[Value]) -> Result<String, Unfit> {
        Ok(match (self.form, self.value(arguments)?) {
            (_, Value::Nil) => String::new(),
            (_, Value::Remaining) => "#".to_owned(),
            (_, Value::String(string)) => string.as_str().to_owned(),
            (Form::Parameter(_), Value::Character(character)) => format!("'{character}"),
            (Form::First | Form::Whole, Value::Character(character)) => character.to_string(),
            (_, value) => value.to_string(),
        })
    }

    fn value(self, arguments: &[Value]) -> Result<Value, Unfit> {
        const EMPTY: Unfit = "the string is empty";
        let argument = &arguments[self.index];
        let length = |adjustment: i8| {
            let length = argument.length().unwrap_or(0) + i64::from(adjustment);
            if length < 0 {
                Err("the length is already 0")
            } else {
                Ok(length)
            }
        };
        Ok(match (self.form, argument) {
            (Form::Number(sign, adjustment), &Value::Integer(integer)) => {
                let signed = match sign {
                    '+' => integer.saturating_abs(),
                    '-' => -integer.saturating_abs(),
                    _ => integer,
                };
                Value::Integer(
                    signed
                        .checked_add(adjustment.into())
                        .ok_or("the number would not fit in 64 bits")?,
                )
            }
            (Form::Parameter(step) | Form::Literal(step), &Value::Character(character)) => {
                Value::Character(
                    neighbour(character, step).ok_or("no character lies on that side")?,
                )
            }
            (Form::Printed, Value::Character(character)) => {
                Value::String(character.to_string().as_str().into())
            }
            (Form::First, Value::String(string)) => {
                Value::Character(string.split_first().ok_or(EMPTY)?.0)
            }
            (Form::Tail, Value::String(string)) => {
                Value::String(string.split_first().ok_or(EMPTY)?.1)
            }
            (Form::FirstHalf, Value::String(string)) => Value::String(string.halves().0),
            (Form::SecondHalf, Value::String(string)) => Value::String(string.halves().1),
            (Form::Read(adjustment), _) => Value::ReadString(length(adjustment)?),
            (Form::Peek(adjustment), _) => Value::PeekString(length(adjustment)?),
            (Form::Length, _) => Value::Integer(length(0)?),
            _ => argument.clone(),
        })
    }
}

/// The character before or after. It passes over `↡`, which a `.5mat` file cannot hold.
pub(crate) fn neighbour(character: char, step: i8) -> Option<char> {
    let is_other = |other: &char| *other != character && *other != FORM_FEED_SIGN;
    match step {
        0 => Some(character),
        1.. => (character..=char::MAX).find(is_other),
        _ => ('\0'..=character).rev().find(is_other),
    }
}
