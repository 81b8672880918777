//! The ways in which a template refers to its rule's arguments.

use std::cmp::Reverse;

use sixmat_runtime::syntax::Parameter;

use super::pattern::{Class, Pattern, Patterns};
use crate::languages::sixmat::value::Value;

/// A reference to an argument, resolved when its template is parsed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placeholder {
    index: usize,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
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
    pub(super) fn needs_code(self) -> bool {
        matches!(self.form, Form::Any | Form::Rest)
    }

    /// Whether it can be a directive's parameter.
    pub(super) fn can_be_parameter(self) -> bool {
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
            (Form::Read(adjustment), _) => Value::ReadString(length(adjustment)?),
            (Form::Peek(adjustment), _) => Value::PeekString(length(adjustment)?),
            (Form::Length, _) => Value::Integer(length(0)?),
            _ => argument.clone(),
        })
    }
}

/// The character before or after. It passes over `↡`, which a `.5mat` file cannot hold.
fn neighbour(character: char, step: i8) -> Option<char> {
    let is_other = |other: &char| *other != character && *other != '↡';
    match step {
        0 => Some(character),
        1.. => (character..=char::MAX).find(is_other),
        _ => ('\0'..=character).rev().find(is_other),
    }
}

/// Every way to write a placeholder in the template of one rule.
pub(super) struct Spellings(Vec<(String, Placeholder)>);

impl Spellings {
    pub(super) fn new(patterns: &Patterns) -> Spellings {
        let mut spellings = Vec::new();
        // An argument's own spellings come first, so that they win over derived ones.
        for forms_of in [own_forms, derived_forms] {
            for (index, pattern) in patterns.arguments.iter().enumerate() {
                let Some(letter) = pattern.name.chars().nth(1) else {
                    continue;
                };
                spellings.extend(
                    forms_of(pattern, letter)
                        .into_iter()
                        .map(|(text, form)| (text, Placeholder { index, form })),
                );
            }
        }
        spellings.sort_by_key(|(text, _)| Reverse(text.len()));
        Spellings(spellings)
    }

    /// The placeholder that `text` starts with, and its length.
    pub(super) fn at_start_of(&self, text: &str) -> Option<(Placeholder, usize)> {
        let (spelling, placeholder) = self
            .0
            .iter()
            .find(|(spelling, _)| text.starts_with(spelling))?;
        Some((*placeholder, spelling.len()))
    }
}

fn own_forms(pattern: &Pattern, letter: char) -> Vec<(String, Form)> {
    let name = pattern.name.clone();
    match pattern.class {
        Class::Number | Class::Count { .. } | Class::Negative => {
            let adjusted = |sign| {
                [("", 0), ("+1", 1), ("-1", -1)]
                    .map(|(suffix, by)| (format!("{sign}{letter}{suffix}"), Form::Number(sign, by)))
            };
            ['%', '+', '-'].into_iter().flat_map(adjusted).collect()
        }
        Class::Character => [(format!("\"{letter}\""), Form::Printed)]
            .into_iter()
            .chain(character_forms(letter, 0))
            .collect(),
        Class::String => vec![
            (name, Form::Whole),
            (format!("'{letter}'"), Form::First),
            (format!(".{letter}"), Form::Tail),
        ],
        Class::Read | Class::Peek => [(format!("{letter}{letter}"), Form::Length)]
            .into_iter()
            .chain(length_forms(letter))
            .collect(),
        Class::Any => vec![(name, Form::Any)],
        Class::Rest => vec![(name, Form::Rest)],
        Class::CharacterOrRead | Class::Exact(_) => vec![(name, Form::Whole)],
    }
}

fn derived_forms(pattern: &Pattern, letter: char) -> Vec<(String, Form)> {
    match pattern.class {
        Class::Character => {
            let letter_beside = |step| {
                Some((
                    neighbour(letter, step).filter(char::is_ascii_uppercase)?,
                    step,
                ))
            };
            [-1, 1]
                .into_iter()
                .filter_map(letter_beside)
                .flat_map(|(letter, step)| character_forms(letter, step))
                .collect()
        }
        Class::String => length_forms('n').into(),
        _ => Vec::new(),
    }
}

fn character_forms(letter: char, step: i8) -> [(String, Form); 2] {
    [
        (format!("'{letter}"), Form::Parameter(step)),
        (format!("'{letter}'"), Form::Literal(step)),
    ]
}

fn length_forms(letter: char) -> [(String, Form); 4] {
    [
        (format!("${letter}"), Form::Read(0)),
        (format!("${letter}-1"), Form::Read(-1)),
        (format!("?{letter}"), Form::Peek(0)),
        (format!("?{letter}-1"), Form::Peek(-1)),
    ]
}
