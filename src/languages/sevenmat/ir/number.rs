//! How a number is spelt on the tape.
//!
//! The decimal digits come lowest first, in ten's complement, and end with a sign. `+` stands for
//! zeros without end and `-` for nines without end, so 120 is `021+`, 0 is `+`, -1 is `-` and -12 is
//! `88-`. Adding then needs no cases for signs, and dropping digits rounds down. A number may have
//! spare zeros or nines before its sign. Every integer type is held like this, whatever its radix.

use dashu_int::IBig;

pub(crate) fn power_of_ten(exponent: u32) -> IBig {
    IBig::from(10).pow(exponent as usize)
}

/// The shortest spelling of `value`.
pub(crate) fn spell(value: &IBig) -> String {
    if *value < IBig::ZERO {
        return complement(&spell(&(-value - IBig::ONE)));
    }
    let digits = value.to_string();
    let digits = digits.trim_start_matches('0').chars().rev();
    digits.chain(['+']).collect()
}

/// The value of a spelling.
pub(crate) fn read(cells: &str) -> IBig {
    if cells.ends_with('-') {
        return -read(&complement(cells)) - IBig::ONE;
    }
    let digits: String = cells.chars().rev().filter(char::is_ascii_digit).collect();
    digits.parse().unwrap_or_default()
}

/// The spelling of -1 minus the number.
fn complement(cells: &str) -> String {
    let opposite = |cell: char| match cell {
        '+' => '-',
        '-' => '+',
        '0'..='9' => char::from(b'9' - (cell as u8 - b'0')),
        other => other,
    };
    cells.chars().map(opposite).collect()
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
    use super::{IBig, read, spell};

    #[test]
    fn numbers_are_spelt_lowest_digit_first_in_tens_complement() {
        for (value, cells) in [
            (120, "021+"),
            (0, "+"),
            (-1, "-"),
            (-12, "88-"),
            (-10, "0-"),
        ] {
            assert_eq!(spell(&IBig::from(value)), cells);
            assert_eq!(read(cells), IBig::from(value));
        }
    }

    #[test]
    fn spare_digits_before_the_sign_change_nothing() {
        assert_eq!(read("700+"), IBig::from(7));
        assert_eq!(read("799-"), IBig::from(-3));
    }
}
