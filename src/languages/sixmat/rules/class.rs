//! Sets of values, as patterns describe them.

use crate::languages::sixmat::value::Value;

/// The values that one argument may have.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Class {
    Exact(Value),
    /// `%N`.
    Number,
    /// `+N`, or `+N<bound`.
    Count {
        bound: Option<i64>,
    },
    /// `-N`.
    Negative,
    /// `'C`.
    Character,
    /// `$W`.
    CharacterOrRead,
    /// `"X`, or `"X<bound` for one with fewer characters.
    String {
        bound: Option<i64>,
    },
    /// `$n`.
    Read,
    /// `?n`.
    Peek,
    /// `_I`.
    Any,
    /// `*K`: all the remaining arguments.
    Rest,
}

impl Class {
    pub(super) fn admits(&self, value: &Value) -> bool {
        match (self, value) {
            (Class::Exact(exact), _) => exact == value,
            (Class::Count { bound }, &Value::Integer(integer)) => {
                integer >= 0 && bound.is_none_or(|bound| integer < bound)
            }
            (Class::String { bound }, Value::String(_)) => {
                bound.is_none() || value.length() < *bound
            }
            (Class::Number, Value::Integer(_))
            | (Class::Number | Class::Count { bound: None }, Value::Remaining | Value::Nil)
            | (Class::Negative, Value::Integer(..0))
            | (Class::Character | Class::CharacterOrRead, Value::Character(_))
            | (Class::CharacterOrRead, Value::ReadCharacter)
            | (Class::Read, Value::ReadString(_))
            | (Class::Peek, Value::PeekString(_))
            | (Class::Any | Class::Rest, _) => true,
            _ => false,
        }
    }

    /// Whether every value of `other` is one of these.
    pub(super) fn includes(&self, other: &Class) -> bool {
        match (self, other) {
            (_, Class::Exact(value)) => self.admits(value),
            (Class::Count { bound }, Class::Count { bound: narrow })
            | (Class::String { bound }, Class::String { bound: narrow }) => {
                bound.is_none() || narrow.is_some() && narrow <= bound
            }
            (Class::Number, Class::Count { .. } | Class::Negative)
            | (Class::CharacterOrRead, Class::Character)
            | (Class::Rest, _) => true,
            (Class::Any, _) => *other != Class::Rest,
            _ => self == other,
        }
    }

    /// Whether some value is of both classes. Classes that share a value are always nested.
    pub(super) fn overlaps(&self, other: &Class) -> bool {
        self.includes(other) || other.includes(self)
    }
}
