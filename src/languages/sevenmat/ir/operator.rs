//! What can be computed and tested.
//!
//! Most of these are one pass over one field of the tape, and have a macro in `routines/`. The
//! rest are rewritten in terms of those by the `expand` pass.

use super::{Class, Operand};

/// How the elements of an array are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stride {
    /// Each takes this many cells.
    Cells(u64),
    /// Each ends with this character.
    Separator(char),
}

/// A part of an array, measured from the element at an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Section {
    Before,
    /// The element itself, without its separator.
    At,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// The cells of all the operands, in order. With one operand, a copy.
    Join,
    /// A section of an array, at an index that is in range and has at most so many digits.
    Slice(Section, Stride, u32),

    // These need their two operands at the two ends of the tape.
    Add,
    Subtract,
    /// The characters of two strings in pairs, for [`Predicate::PairsEqual`] and its like.
    Zip,
    /// Of some digits as people write them, the number that is made of as many as a second number has.
    Leading,
    /// The digits after those.
    Trailing,

    // These exist only until `expand`. The divisor is not zero.
    Multiply,
    Divide,
    Remainder,
    Length,

    // These take one number.
    /// Adds a number from -9 to 9.
    Offset(i8),
    Negate,
    Double,
    Halve,
    /// Multiplies by a power of ten.
    ShiftUp(u32),
    /// Divides by a power of ten.
    ShiftDown(u32),
    /// Takes the remainder by a power of ten.
    LowDigits(u32),
    /// Takes the remainder by 2 or 5.
    LastDigitModulo(u8),
    /// Every cell but the sign, highest first.
    Reverse,

    // These take one number that is not negative.
    /// Drops leading zeros.
    Trim,
    /// The units of each digit's product with a digit.
    LowProducts(u8),
    /// The tens of those products, a place further up, above the digit `addend`.
    HighProducts {
        factor: u8,
        addend: u8,
    },
    /// Exactly so many digits, and no sign.
    Pad(u32),
    /// The number as people write it.
    Digits,
    /// For each digit, what dividing it by a small number gives after each possible remainder.
    DivisionTable(u8),

    // These take one text.
    /// The digits of the quotient, as people write them, from a division table.
    TableQuotient(u8),
    TableRemainder(u8),
    /// The number that some decimal digits spell.
    FromDigits,
    /// The code of one ASCII character.
    Code,
    /// At most so many characters from the start.
    Take(u32),
    /// All but so many characters, which it must have.
    Drop(u32),
    /// The length of a text of fewer than ten characters.
    ShortLength,
    Repeat(u32),
}

impl Operator {
    /// What it gives. A join or a slice is a text unless its maker says otherwise.
    pub(crate) fn class(self) -> Class {
        match self {
            Operator::Join
            | Operator::Slice(..)
            | Operator::Zip
            | Operator::Trailing
            | Operator::Reverse
            | Operator::Pad(_)
            | Operator::Digits
            | Operator::DivisionTable(_)
            | Operator::TableQuotient(_)
            | Operator::Take(_)
            | Operator::Drop(_)
            | Operator::Repeat(_) => Class::Text,
            _ => Class::Number,
        }
    }

    /// Whether its first operand is a number.
    pub(crate) fn takes_number(self) -> bool {
        !matches!(
            self,
            Operator::Join
                | Operator::Slice(..)
                | Operator::Zip
                | Operator::Leading
                | Operator::Trailing
                | Operator::Length
                | Operator::TableQuotient(_)
                | Operator::TableRemainder(_)
                | Operator::FromDigits
                | Operator::Code
                | Operator::Take(_)
                | Operator::Drop(_)
                | Operator::ShortLength
                | Operator::Repeat(_)
        )
    }

    /// What each of the digits 0 to 9 becomes, for the operators that treat every digit alike.
    pub(crate) fn digit_map(self) -> Option<[u8; 10]> {
        let each = |map: &dyn Fn(u8) -> u8| std::array::from_fn(|digit| map(digit as u8));
        match self {
            Operator::LowProducts(factor) => Some(each(&|digit| digit * factor % 10)),
            Operator::HighProducts { factor, .. } => Some(each(&|digit| digit * factor / 10)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Predicate {
    /// Compares two numbers.
    Less,
    Equal,
    /// Compares two strings. After `expand`, the second is a constant.
    TextLess,
    TextEqual,
    /// Of the result of [`Operator::Zip`]: the two strings are equal, or the first is the greater.
    PairsEqual,
    PairsGreater,
    /// The text has at least so many characters, which is not none.
    Holds(u32),
    /// The text is one or more decimal digits.
    AllDigits,
    /// The number's last digit is in a set, which has a bit for each.
    LastDigitIn(u16),
}

impl Predicate {
    /// Whether it needs its two operands at the two ends of the tape. A test against most
    /// constants has their digits written into its code instead.
    pub(crate) fn needs_both_ends(self, operands: &[Operand]) -> bool {
        match self {
            Predicate::Less => operands[1]
                .constant()
                .is_none_or(|bound| bound.ends_with('-')),
            Predicate::Equal => operands[1].constant().is_none(),
            _ => false,
        }
    }
}
