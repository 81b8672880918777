//! The questions that one walk over a single value can answer.

use std::rc::Rc;

use super::characters::EMPTY_HANDLE;
use super::number;

/// A property of one value's cells.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    /// For a number, whose sign ends it, this is equality.
    StartsWith(Rc<str>),
    Is(Rc<str>),
    Negative,
    Odd,
    /// The number is not negative, and has at most so many digits.
    Fits(u32),
    /// The number is less than a positive one that has these digits, highest first.
    Below(Rc<str>),
    TextBelow(Rc<str>),
    /// There are at least so many cells.
    Holds(u32),
    Contains(char),
    /// The handle has no block.
    EmptyHandle,
    /// There are cells, and all are digits.
    AllDigits,
    /// The first two cells are equal.
    PairEqual,
    /// The first cell is greater than the second.
    PairDescends,
}

impl Test {
    /// Whether it looks no further than the end of a number.
    pub(crate) fn is_of_number(&self) -> bool {
        match self {
            Test::Negative | Test::Odd | Test::Fits(_) | Test::Below(_) => true,
            Test::StartsWith(start) => number::split(start).0.len() + 1 >= start.len(),
            _ => false,
        }
    }

    pub(crate) fn holds(&self, cells: &str) -> bool {
        let ((digits, sign), mut characters) = (number::split(cells), cells.chars());
        match self {
            Test::StartsWith(start) => cells.starts_with(&**start),
            Test::Is(text) => cells == &**text,
            Test::Negative => sign == "-",
            Test::Odd => cells.starts_with(|first| "13579-".contains(first)),
            Test::Fits(count) => sign == "+" && digits.len() <= *count as usize,
            Test::Below(limit) => {
                let written: String = digits.chars().rev().collect();
                sign == "-" || (digits.len(), &written[..]) < (limit.len(), limit)
            }
            Test::TextBelow(limit) => cells < &**limit,
            Test::Holds(count) => characters.count() >= *count as usize,
            Test::Contains(cell) => cells.contains(*cell),
            Test::EmptyHandle => cells == EMPTY_HANDLE,
            Test::AllDigits => !cells.is_empty() && digits == cells,
            Test::PairEqual => characters.next() == characters.next(),
            Test::PairDescends => characters.next() > characters.next(),
        }
    }
}
