//! Integers in English words and in Roman numerals.

use dashu_int::IBig;
use dashu_int::ops::DivRem;

use crate::kind::ErrorKind;
use crate::semantics::printed::Printed;

/// The cardinal and the ordinal of each number below twenty.
#[rustfmt::skip]
const UNITS: [[&str; 2]; 20] = [
    ["zero", "zeroth"], ["one", "first"], ["two", "second"], ["three", "third"], ["four", "fourth"],
    ["five", "fifth"], ["six", "sixth"], ["seven", "seventh"], ["eight", "eighth"], ["nine", "ninth"],
    ["ten", "tenth"], ["eleven", "eleventh"], ["twelve", "twelfth"], ["thirteen", "thirteenth"],
    ["fourteen", "fourteenth"], ["fifteen", "fifteenth"], ["sixteen", "sixteenth"],
    ["seventeen", "seventeenth"], ["eighteen", "eighteenth"], ["nineteen", "nineteenth"],
];

/// The same for each multiple of ten from twenty.
#[rustfmt::skip]
const TENS: [[&str; 2]; 8] = [
    ["twenty", "twentieth"], ["thirty", "thirtieth"], ["forty", "fortieth"], ["fifty", "fiftieth"],
    ["sixty", "sixtieth"], ["seventy", "seventieth"], ["eighty", "eightieth"], ["ninety", "ninetieth"],
];

/// What follows each group of three digits, from the right.
#[rustfmt::skip]
const POWERS: [&str; 22] = [
    "", " thousand", " million", " billion", " trillion", " quadrillion", " quintillion",
    " sextillion", " septillion", " octillion", " nonillion", " decillion", " undecillion",
    " duodecillion", " tredecillion", " quattuordecillion", " quindecillion", " sexdecillion",
    " septendecillion", " octodecillion", " novemdecillion", " vigintillion",
];

/// The pairs are those that old numerals lack.
#[rustfmt::skip]
const NUMERALS: [(u16, &str); 13] = [
    (1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L"), (40, "XL"),
    (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"),
];

pub(super) fn english(
    printed: &mut Printed,
    integer: IBig,
    is_ordinal: bool,
) -> Result<(), ErrorKind> {
    if integer < IBig::ZERO {
        printed.push_str("minus ")?;
    }
    let (mut rest, mut groups, mut count) = (integer.into_parts().1, [0; POWERS.len()], 0);
    while !rest.is_zero() {
        let group = groups.get_mut(count).ok_or(ErrorKind::IntegerOutOfRange)?;
        (rest, *group) = rest.div_rem(1000_u16);
        count += 1;
    }
    let last = groups[0] % 100;
    if count <= 1 && groups[0] < 100 {
        return below_a_hundred(printed, last, is_ordinal);
    }
    if !is_ordinal {
        return cardinal(printed, &groups[..count]);
    }
    groups[0] -= last;
    cardinal(printed, &groups[..count])?;
    if last == 0 {
        return printed.push_str("th");
    }
    printed.push(' ')?;
    below_a_hundred(printed, last, true)
}

fn cardinal(printed: &mut Printed, groups: &[u16]) -> Result<(), ErrorKind> {
    for (index, &group) in groups
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, group)| **group > 0)
    {
        if index + 1 < groups.len() {
            printed.push_str(", ")?;
        }
        let (hundreds, rest) = (group / 100, group % 100);
        if hundreds > 0 {
            below_a_hundred(printed, hundreds, false)?;
            printed.push_str(if rest > 0 {
                " hundred and "
            } else {
                " hundred"
            })?;
        }
        if rest > 0 {
            below_a_hundred(printed, rest, false)?;
        }
        printed.push_str(POWERS[index])?;
    }
    Ok(())
}

fn below_a_hundred(printed: &mut Printed, number: u16, is_ordinal: bool) -> Result<(), ErrorKind> {
    let (number, form) = (usize::from(number), usize::from(is_ordinal));
    match (number / 10, number % 10) {
        (0 | 1, _) => printed.push_str(UNITS[number][form]),
        (tens, 0) => printed.push_str(TENS[tens - 2][form]),
        (tens, units) => {
            printed.push_str(TENS[tens - 2][0])?;
            printed.push('-')?;
            printed.push_str(UNITS[units][form])
        }
    }
}

pub(super) fn roman(printed: &mut Printed, integer: &IBig, is_old: bool) -> Result<(), ErrorKind> {
    let range = if is_old { 1..5000 } else { 1..4000 };
    let in_range = u16::try_from(integer)
        .ok()
        .filter(|number| range.contains(number));
    let mut rest = in_range.ok_or(ErrorKind::IntegerOutOfRange)?;
    for (value, numeral) in NUMERALS {
        while rest >= value && !(is_old && numeral.len() == 2) {
            printed.push_str(numeral)?;
            rest -= value;
        }
    }
    Ok(())
}
