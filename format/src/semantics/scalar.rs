//! The values that parameters can have.

use crate::kind::ErrorKind;

/// A resolved parameter, or as much of an argument as matters to one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    /// The empty list, or an omitted parameter.
    Nil,
    /// An integer. One that is beyond every length and limit is stored as a smaller one that is too.
    Integer(i64),
    /// A character.
    Character(char),
    /// Anything else. In 5MAT that is the whole tape, when it is not empty.
    Other,
}

impl Scalar {
    /// The parameter as an integer, if it is given.
    #[inline]
    pub fn integer(self) -> Result<Option<i64>, ErrorKind> {
        (self != Scalar::Nil)
            .then(|| self.integer_or(0))
            .transpose()
    }

    /// The parameter as a character.
    #[inline]
    pub fn character_or(self, default: char) -> Result<char, ErrorKind> {
        match self {
            Scalar::Nil => Ok(default),
            Scalar::Character(character) => Ok(character),
            _ => Err(ErrorKind::ParameterNotACharacter),
        }
    }

    /// The parameter as an integer.
    #[inline]
    pub fn integer_or(self, default: i64) -> Result<i64, ErrorKind> {
        match self {
            Scalar::Nil => Ok(default),
            Scalar::Integer(integer) => Ok(integer),
            _ => Err(ErrorKind::ParameterNotAnInteger),
        }
    }

    /// The parameter as an integer that may not be negative.
    #[inline]
    pub fn natural_or(self, default: i64) -> Result<u64, ErrorKind> {
        u64::try_from(self.integer_or(default)?).map_err(|_| ErrorKind::ParameterOutOfRange)
    }

    /// The parameter as a number of repeats, where a negative one means none.
    #[inline]
    pub fn count_or(self, default: i64) -> Result<u64, ErrorKind> {
        Ok(self.integer_or(default)?.max(0).unsigned_abs())
    }
}

/// Whether `~^` breaks with these parameters, or `None` if it has none and so tests for the end.
#[inline]
pub fn breaks(parameters: [Scalar; 3]) -> Option<bool> {
    use Scalar::{Character, Integer, Nil};

    Some(match parameters {
        [Nil, Nil, Nil] => return None,
        [only, Nil, Nil] => only == Integer(0),
        [left, right, Nil] => left == right,
        [Integer(low), Integer(middle), Integer(high)] => low <= middle && middle <= high,
        [Character(low), Character(middle), Character(high)] => low <= middle && middle <= high,
        _ => false,
    })
}
