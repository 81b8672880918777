//! The macro call for each operator.

use super::writer::string;
use super::{Emitter, code};
use crate::languages::sevenmat::ir::Operator;
use crate::languages::sevenmat::schedule::{Source, form};

/// The character for a jump of one entry in a division table.
const SHORTEST_JUMP: u8 = b':';

impl Emitter<'_> {
    pub(super) fn pass(&mut self, operator: Operator, sources: &[Source]) {
        let field = match &sources[0] {
            _ if form(operator).is_some() => 0,
            Source::Field(field) => *field,
            Source::Constant(_) => {
                unreachable!("the scheduler puts a pass's operand on the tape")
            }
        };
        match operator {
            Operator::Slice(section, stride, digits) => {
                self.slice(field, &sources[1], section, stride, digits)
            }
            Operator::Repeat(count) => {
                self.position = None;
                self.writer.open(&format!("GOTO 0 LOOP {count} {{"));
                self.find(field);
                code!(self, "COPYC! {}", self.end_of(field));
                self.writer.close('}');
            }
            _ => {
                self.find(field);
                code!(self, "{}", call(operator, &self.end_of(field)));
            }
        }
    }
}

/// The code for a pass that starts on its operand, which ends at the tag `end`.
fn call(operator: Operator, end: &str) -> String {
    let map = || digits(operator.digit_map().unwrap_or_default());
    match operator {
        Operator::Add => "add!".into(),
        Operator::Subtract => "subtract!".into(),
        Operator::Zip => "zip!".into(),
        Operator::Leading => "leading-digits!".into(),
        Operator::Trailing => "trailing-digits!".into(),
        Operator::Reverse => "reverse-digits!".into(),
        Operator::Offset(1) => "increment!".into(),
        Operator::Offset(-1) => "decrement!".into(),
        Operator::Offset(amount) => offset(amount),
        Operator::Negate => "negate!".into(),
        Operator::Double => "double!".into(),
        Operator::Halve => "halve!".into(),
        Operator::ShiftUp(places) => format!("shift-up! {places}"),
        Operator::ShiftDown(places) => format!("shift-down! {places}"),
        Operator::LowDigits(count) => format!("low-digits! {count}, \"\" PRINC '+'"),
        Operator::Pad(count) => format!("low-digits! {count}, \"0\""),
        Operator::LastDigitModulo(modulus) => {
            let remainders = digits(LOWEST_DIGITS.map(|digit| digit % modulus));
            format!("std-look-up! \"0123456789+-\", {remainders} PRINC '+'")
        }
        Operator::Trim => "trim!".into(),
        Operator::LowProducts(_) => format!("map-digits! {}", map()),
        Operator::HighProducts { addend, .. } => format!("PRINC '{addend}' map-digits! {}", map()),
        Operator::Digits => "write-digits!".into(),
        Operator::DivisionTable(divisor) => {
            format!("division-table! {}", division_rows(divisor).join(", "))
        }
        Operator::TableQuotient(divisor) => follow_table(1, divisor),
        Operator::TableRemainder(divisor) => follow_table(0, divisor) + " BACK COPY 2 PRINC '+'",
        Operator::FromDigits => format!("read-digits! {end}"),
        Operator::Code => "code!".into(),
        Operator::Take(count) => format!("take! {count}, {end}"),
        Operator::Drop(count) => format!("SKIP {count} COPYC! {end}"),
        Operator::ShortLength => format!("short-length! {end}"),
        Operator::Join | Operator::Slice(..) | Operator::Repeat(_) => {
            unreachable!("this is no single call")
        }
        Operator::Multiply | Operator::Divide | Operator::Remainder | Operator::Length => {
            unreachable!("`expand` leaves none of these")
        }
    }
}

/// The lowest digit of a number that starts with each of 0 to 9, `+` and `-`.
pub(super) const LOWEST_DIGITS: [u8; 12] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 9];

fn digits(values: impl IntoIterator<Item = u8>) -> String {
    string(&String::from_iter(
        values.into_iter().map(|value| char::from(b'0' + value)),
    ))
}

fn offset(amount: i8) -> String {
    let results = digits(LOWEST_DIGITS.map(|digit| (digit as i8 + amount).rem_euclid(10) as u8));
    if amount > 0 {
        format!(
            "offset! {results}, '0', '{}', '+' [ increment! ]",
            9 - amount
        )
    } else {
        format!("offset! {results}, '{}', '9', '-' [ decrement! ]", -amount)
    }
}

/// How many entries lie between a remainder's and that of the next remainder, in the next row.
fn jump(divisor: u32, remainder: u32, digit: u32) -> u32 {
    divisor - remainder + (remainder * 10 + digit) % divisor
}

/// The row for each digit, and then the row of remainders.
fn division_rows(divisor: u8) -> Vec<String> {
    let divisor = u32::from(divisor);
    let cell = |first: u8, steps: u32| char::from(first + steps as u8);
    let row = |digit: u32| {
        let entries = (0..divisor).flat_map(|remainder| {
            [
                cell(SHORTEST_JUMP, jump(divisor, remainder, digit) - 1),
                cell(b'0', (remainder * 10 + digit) / divisor),
            ]
        });
        string(&String::from_iter(entries))
    };
    let remainders =
        (0..divisor).flat_map(|remainder| [cell(b'0', remainder % 10), cell(b'0', remainder / 10)]);
    (0..10)
        .map(row)
        .chain([string(&String::from_iter(remainders))])
        .collect()
}

fn follow_table(copied: u8, divisor: u8) -> String {
    let divisor = u32::from(divisor);
    let jumps = (0..10 * divisor).map(|dividend| jump(divisor, dividend / 10, dividend % 10));
    let longest = jumps.max().unwrap_or(1) as u8;
    let farthest = super::writer::character(char::from(SHORTEST_JUMP + longest - 1));
    format!("follow-table! {copied}, {farthest}, {longest}")
}
