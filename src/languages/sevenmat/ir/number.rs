//! How a number is spelt on the tape.
//!
//! The digits come lowest first, in the radix's complement, and end with a sign. `+` stands for zeros
//! without end and `-` for the top digit without end, so in decimal 120 is `021+`, 0 is `+`, -1 is
//! `-` and -12 is `88-`. Adding then needs no cases for signs, and dropping digits rounds down. A
//! variable's number has no redundant digit before its sign, so equal numbers have equal cells.

use dashu_int::IBig;

/// The radices that the tape uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Radix {
    Binary,
    Decimal,
}

impl Radix {
    pub(crate) fn base(self) -> u32 {
        match self {
            Radix::Binary => 2,
            Radix::Decimal => 10,
        }
    }

    pub(crate) fn top(self) -> char {
        char::from(b'0' + self.base() as u8 - 1)
    }

    pub(crate) fn power(self, exponent: usize) -> IBig {
        IBig::from(self.base()).pow(exponent)
    }

    /// The shortest spelling of `value`.
    pub(crate) fn spell(self, value: &IBig) -> String {
        if *value < IBig::ZERO {
            return self.complement(&self.spell(&(-value - IBig::ONE)));
        }
        let digits = value.in_radix(self.base() as _).to_string();
        let digits = digits.trim_start_matches('0').chars().rev();
        digits.chain(['+']).collect()
    }

    /// The value of the number that `cells` start with.
    pub(crate) fn read(self, cells: &str) -> IBig {
        let (digits, sign) = split(cells);
        let written: String = digits.chars().rev().collect();
        let value = IBig::from_str_radix(&written, self.base() as _).unwrap_or_default();
        match sign {
            "-" => value - self.power(digits.len()),
            _ => value,
        }
    }

    /// The spelling of -1 minus the number.
    pub(crate) fn complement(self, cells: &str) -> String {
        let opposite = |cell: char| match cell {
            '+' => '-',
            '-' => '+',
            '0'..='9' => char::from((self.top() as u8).saturating_sub(cell as u8 - b'0')),
            other => other,
        };
        cells.chars().map(opposite).collect()
    }
}

/// The digits that `cells` start with, and the sign after them if there is one.
pub(crate) fn split(cells: &str) -> (&str, &str) {
    let count = cells.bytes().take_while(u8::is_ascii_digit).count();
    let (digits, rest) = cells.split_at(count);
    (digits, &rest[..usize::from(rest.starts_with(['+', '-']))])
}

/// The quotient rounded down, and the remainder with the divisor's sign.
pub(crate) fn divide(dividend: &IBig, divisor: &IBig) -> Option<(IBig, IBig)> {
    if divisor.is_zero() {
        return None;
    }
    let (quotient, remainder) = (dividend / divisor, dividend % divisor);
    let overshoots = !remainder.is_zero() && remainder.sign() != divisor.sign();
    Some(if overshoots {
        (quotient - IBig::ONE, remainder + divisor)
    } else {
        (quotient, remainder)
    })
}

#[cfg(test)]
mod tests {
    use super::{IBig, Radix};

    #[test]
    fn numbers_are_spelt_lowest_digit_first_in_the_complement() {
        for (radix, value, cells) in [
            (Radix::Decimal, 120, "021+"),
            (Radix::Decimal, 0, "+"),
            (Radix::Decimal, -1, "-"),
            (Radix::Decimal, -12, "88-"),
            (Radix::Decimal, -10, "0-"),
            (Radix::Binary, 6, "011+"),
            (Radix::Binary, -3, "10-"),
        ] {
            assert_eq!(radix.spell(&IBig::from(value)), cells);
            assert_eq!(radix.read(cells), IBig::from(value));
        }
    }

    #[test]
    fn redundant_digits_change_nothing() {
        assert_eq!(Radix::Decimal.read("700+"), IBig::from(7));
        assert_eq!(Radix::Decimal.read("799-"), IBig::from(-3));
    }
}
