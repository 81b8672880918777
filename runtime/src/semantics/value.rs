//! The values that arguments and parameters can have.

use crate::ending::Cause;

/// An argument or a resolved parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    /// The empty tape, or an omitted parameter.
    Nil,
    /// Only ever a parameter.
    Integer(i64),
    Character(char),
    /// The whole tape, when it is not empty.
    Tape,
}

impl Value {
    /// The parameter as an integer.
    pub(crate) fn integer_or(self, default: i64) -> Result<i64, Cause> {
        match self {
            Value::Nil => Ok(default),
            Value::Integer(integer) => Ok(integer),
            _ => Err(Cause::ParameterNotAnInteger),
        }
    }

    /// The parameter as an integer that may not be negative.
    pub(crate) fn natural_or(self, default: i64) -> Result<u64, Cause> {
        u64::try_from(self.integer_or(default)?).map_err(|_| Cause::ParameterOutOfRange)
    }

    /// The parameter as a number of repeats, where a negative one means none.
    pub(crate) fn count_or(self, default: i64) -> Result<u64, Cause> {
        Ok(self.integer_or(default)?.max(0).unsigned_abs())
    }
}

/// Whether `~^` breaks with these parameters, or `None` if it has none and so tests for the end.
#[inline]
pub(crate) fn breaks(parameters: [Value; 3]) -> Option<bool> {
    use Value::{Character, Integer, Nil};

    Some(match parameters {
        [Nil, Nil, Nil] => return None,
        [only, Nil, Nil] => only == Integer(0),
        [left, right, Nil] => left == right,
        [Integer(low), Integer(middle), Integer(high)] => low <= middle && middle <= high,
        [Character(low), Character(middle), Character(high)] => low <= middle && middle <= high,
        _ => false,
    })
}
