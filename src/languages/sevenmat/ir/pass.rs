//! What one walk over a single value can print, or find out.
//!
//! A lifetime can make any number of these, but only on values that are already on the tape.

use dashu_int::IBig;

use super::number::{self, Radix};
use crate::languages::sevenmat::literal::escaped;

/// The first and last code points of each run of characters that hashing tells apart, and the step.
/// FORMAT can learn a character's code only by comparing, so the other characters share codes.
const WIDE_RUNS: [(u32, u32, usize); 7] = [
    (0xE1, 0xFD, 4),
    (0x3B2, 0x3C8, 2),
    (0x431, 0x44F, 2),
    (0x5D8, 0x648, 16),
    (0x910, 0x940, 16),
    (0x3050, 0x30F0, 16),
    (0x5000, 0xD000, 0x800),
];

/// A function of one value's cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pass {
    Copy,
    /// All but so many cells, which must be there.
    Drop(u32),
    /// What follows a mark, which must be there.
    After(char),
    AfterNumber,
    /// The number that the cells start with.
    Number,
    /// At most so many cells.
    Take(u32),
    /// What precedes a mark, which must be there.
    Before(char),
    Repeat(u32),
    /// A mark for each group of so many cells.
    Groups(u32),
    /// The last digit of the number of cells.
    LengthUnits,
    Escape,
    /// The first character's code, or 128 if it is not ASCII.
    Code,
    /// A number that depends on the first character, which is not ASCII.
    WideCode,
    /// The digits that the cells start with, backwards.
    Reverse,
    /// A number that is not negative, as people write it.
    Written,
    Sign,
    /// Adds 1 or -1, or in decimal any digit or its negative.
    Offset(Radix, i8),
    Negate(Radix),
    Complement(Radix),
    Trim(Radix),
    /// Exactly so many digits, and no sign.
    LowDigits(Radix, u32),
    ShiftUp(u32),
    ShiftDown(u32),
    Parity,
    Double,
    Halve,
    /// The lowest digit of five times a decimal number. The others are those of its half.
    UnitsOfFiveTimes,
    /// The table for dividing a decimal number by this, as `routines/numbers.6mat` describes.
    DivisionTable(u8),
    /// From such a table, the quotient's digits as people write them.
    Quotient(u8),
    Remainder(u8),
}

impl Pass {
    /// Whether it gives an end of the cells, so that another pass can start there.
    pub(crate) fn is_view(self) -> bool {
        use Pass::*;
        matches!(self, Drop(_) | After(_) | AfterNumber)
    }

    /// Whether it reads only the number that the cells start with.
    pub(crate) fn is_of_number(self) -> bool {
        use Pass::*;
        matches!(
            self,
            Number
                | Written
                | Sign
                | Offset(..)
                | Negate(_)
                | Complement(_)
                | Trim(_)
                | LowDigits(..)
                | ShiftUp(_)
                | ShiftDown(_)
                | Parity
                | Double
                | Halve
                | UnitsOfFiveTimes
                | DivisionTable(_)
        )
    }

    /// Whether it finds the first digit by the cell before it, which must not be a digit.
    pub(crate) fn looks_back(self) -> bool {
        matches!(self, Pass::Reverse | Pass::Written | Pass::DivisionTable(_))
    }

    /// Roughly how many characters of FORMAT it takes.
    pub(crate) fn size(self) -> usize {
        use Pass::*;
        match self {
            Code | WideCode => 2400,
            Halve | Double | Negate(Radix::Decimal) | DivisionTable(_) => 800,
            Offset(_, amount) if amount.abs() > 1 => 900,
            Offset(Radix::Decimal, _) | Complement(Radix::Decimal) | LengthUnits | Escape => 400,
            Quotient(divisor) | Remainder(divisor) => 100 + 32 * usize::from(divisor),
            Trim(_) | Negate(_) => 260,
            Offset(..) | Complement(_) | UnitsOfFiveTimes | LowDigits(..) | Groups(_) => 140,
            Written | Reverse | Parity => 90,
            _ => 30,
        }
    }

    /// What the pass prints for `cells`.
    pub(crate) fn apply(self, cells: &str) -> String {
        let decimal =
            |change: fn(IBig) -> IBig| Radix::Decimal.spell(&change(Radix::Decimal.read(cells)));
        let count = |count: usize| Radix::Decimal.spell(&count.into());
        let after = |mark| cells.split_once(mark).unwrap_or_default().1;
        let ((digits, sign), first) = (number::split(cells), cells.chars().next().unwrap_or('0'));
        let is_odd = "13579-".contains(first);
        match self {
            Pass::Copy => cells.to_owned(),
            Pass::Drop(count) => cells.chars().skip(count as usize).collect(),
            Pass::After(mark) => after(mark).to_owned(),
            Pass::AfterNumber => cells[digits.len() + sign.len()..].to_owned(),
            Pass::Number => [digits, sign].concat(),
            Pass::Take(count) => cells.chars().take(count as usize).collect(),
            Pass::Before(mark) => cells.split(mark).next().unwrap_or_default().to_owned(),
            Pass::Repeat(count) => cells.repeat(count as usize),
            Pass::Groups(size) => "x".repeat(cells.chars().count() / size as usize),
            Pass::LengthUnits => (cells.chars().count() % 10).to_string(),
            Pass::Escape => escaped(cells),
            Pass::Code => count((first as usize).min(128)),
            Pass::WideCode => count(wide_limits().filter(|&limit| limit < first).count()),
            Pass::Written if digits.is_empty() => "0".to_owned(),
            Pass::Reverse | Pass::Written => digits.chars().rev().collect(),
            Pass::Sign => sign.to_owned(),
            Pass::Offset(radix, amount) => radix.spell(&(radix.read(cells) + amount)),
            Pass::Negate(radix) => radix.spell(&-radix.read(cells)),
            Pass::Complement(radix) => radix.complement(&[digits, sign].concat()),
            Pass::Trim(radix) => radix.spell(&radix.read(cells)),
            Pass::LowDigits(radix, count) => {
                let fill = std::iter::repeat(if sign == "-" { radix.top() } else { '0' });
                digits.chars().chain(fill).take(count as usize).collect()
            }
            Pass::ShiftUp(_) if first == '+' => "+".to_owned(),
            Pass::ShiftUp(count) => [&"0".repeat(count as usize), digits, sign].concat(),
            Pass::ShiftDown(count) => [digits.get(count as usize..).unwrap_or(""), sign].concat(),
            Pass::Parity => count(usize::from(is_odd)),
            Pass::Double => decimal(|value| value * 2),
            Pass::Halve => decimal(|value| value >> 1),
            Pass::UnitsOfFiveTimes if first == '+' => String::new(),
            Pass::UnitsOfFiveTimes => if is_odd { "5" } else { "0" }.to_owned(),
            Pass::DivisionTable(divisor) => {
                let rows = digits.bytes().rev().map(|digit| row(divisor, digit - b'0'));
                let start = start_entry(divisor, sign == "-");
                [start]
                    .into_iter()
                    .chain(rows)
                    .chain([last_row(divisor)])
                    .collect()
            }
            Pass::Quotient(_) => follow_table(cells.as_bytes()).0,
            Pass::Remainder(_) => count(follow_table(cells.as_bytes()).1),
        }
    }
}

/// The last character of each class that [`Pass::WideCode`] tells apart, in order.
pub(crate) fn wide_limits() -> impl Iterator<Item = char> {
    let runs = WIDE_RUNS.into_iter();
    let limits = runs.flat_map(|(first, last, step)| (first..=last).step_by(step));
    limits.filter_map(char::from_u32)
}

/// The cell of a division table that says to go so many entries on.
pub(crate) fn jump(entries: u8) -> char {
    char::from(b'9' + entries)
}

/// The entry of a division table for the sign. Nines without end leave the greatest remainder.
pub(crate) fn start_entry(divisor: u8, is_negative: bool) -> String {
    String::from_iter(match is_negative {
        true => [jump(divisor), '9'],
        false => [jump(1), '0'],
    })
}

/// The row of a division table for a digit.
pub(crate) fn row(divisor: u8, digit: u8) -> String {
    let entry = |carried: u8| {
        let (value, size) = (
            10 * u32::from(carried) + u32::from(digit),
            u32::from(divisor),
        );
        let (quotient, remainder) = ((value / size) as u8, (value % size) as u8);
        [
            jump(divisor - carried + remainder),
            char::from(b'0' + quotient),
        ]
    };
    (0..divisor).flat_map(entry).collect()
}

/// The first two cells of each remainder.
pub(crate) fn last_row(divisor: u8) -> String {
    let entry = |remainder: u8| format!("{:+<2.2}", Radix::Decimal.spell(&remainder.into()));
    (0..divisor).map(entry).collect()
}

/// The quotient's digits, and the remainder.
fn follow_table(mut table: &[u8]) -> (String, usize) {
    let mut quotient = String::new();
    while let [jump @ b':'..=u8::MAX, digit, ..] = *table {
        quotient.push(digit.into());
        table = table
            .get(2 * usize::from(jump - b'9')..)
            .unwrap_or_default();
    }
    let digits = table
        .iter()
        .take(2)
        .take_while(|cell| cell.is_ascii_digit());
    let values = digits
        .zip([1, 10])
        .map(|(digit, weight)| usize::from(digit - b'0') * weight);
    (quotient, values.sum())
}
