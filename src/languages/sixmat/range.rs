//! Ranges of integers or characters.

use std::fmt;

use sixmat_runtime::syntax::FORM_FEED_SIGN;

use super::value::Value;

/// `first..last`, with both ends. It is empty if it runs backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Range {
    Integers(i64, i64),
    /// It leaves out `↡`, which in source text stands for a form feed.
    Characters(char, char),
}

impl Range {
    /// `None` unless both ends are integers or both are characters.
    pub(crate) fn new(first: &Value, last: &Value) -> Option<Range> {
        match (first, last) {
            (&Value::Integer(first), &Value::Integer(last)) => Some(Range::Integers(first, last)),
            (&Value::Character(first), &Value::Character(last)) => {
                Some(Range::Characters(first, last))
            }
            _ => None,
        }
    }

    /// The first end, even of an empty range.
    pub(crate) fn first(self) -> Value {
        match self {
            Range::Integers(first, _) => Value::Integer(first),
            Range::Characters(first, _) => Value::Character(first),
        }
    }

    pub(crate) fn count(self) -> u64 {
        match self {
            Range::Integers(first, last) if first > last => 0,
            Range::Integers(first, last) => last.abs_diff(first).saturating_add(1),
            Range::Characters(first, last) => {
                let all = first..=last;
                (all.size_hint().0 - usize::from(all.contains(&FORM_FEED_SIGN))) as u64
            }
        }
    }

    pub(crate) fn values(self) -> Box<dyn Iterator<Item = Value>> {
        match self {
            Range::Integers(first, last) => Box::new((first..=last).map(Value::Integer)),
            Range::Characters(first, last) => Box::new(
                (first..=last)
                    .filter(|&character| character != FORM_FEED_SIGN)
                    .map(Value::Character),
            ),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Range::Integers(first, last) => write!(formatter, "{first}..{last}"),
            Range::Characters(first, last) => write!(
                formatter,
                "{}..{}",
                Value::Character(first),
                Value::Character(last)
            ),
        }
    }
}
