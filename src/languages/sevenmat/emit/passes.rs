//! The 6MAT for each pass and each test. The pointer starts on the value's first cell.

use super::writer::{character, string};
use super::{Emitter, code};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{Pass, Test, pass};
use crate::languages::sevenmat::schedule::Read;

/// A radix's digits and signs, and what each is in the complement.
fn opposites(radix: Radix) -> String {
    let cells = String::from_iter(('0'..=radix.top()).chain(['+', '-']));
    format!("{}, {}", string(&cells), string(&radix.complement(&cells)))
}

impl Emitter<'_> {
    /// `end` is the cell after the value.
    pub(super) fn pass(&mut self, pass: Pass, end: char) {
        let (end, top) = (character(end), |radix: Radix| character(radix.top()));
        match pass {
            Pass::Copy | Pass::Repeat(_) => code!(self, "COPYC! {end}"),
            Pass::Drop(count) => code!(self, "SKIP {count}"),
            Pass::After(mark) => code!(self, "SKIPC! {}", character(mark)),
            Pass::AfterNumber => code!(self, "past-sign!"),
            Pass::Number => code!(self, "copy-number!"),
            Pass::Take(count) => code!(self, "take! {count}, {end}"),
            Pass::Before(mark) => code!(self, "COPYC! {}", character(mark)),
            Pass::Groups(size) => code!(self, "groups! {size}, {end}"),
            Pass::LengthUnits => code!(self, "length-units! {end}"),
            Pass::Escape => code!(self, "escape! {end}"),
            Pass::Code => self.table(
                pass,
                ['\t', '\n', '\x1A', '\x1B'].into_iter().chain(' '..='~'),
            ),
            Pass::WideCode => self.table(pass, pass::wide_limits()),
            Pass::Reverse => code!(self, "reverse!"),
            Pass::Written => code!(self, "written!"),
            Pass::Sign => code!(self, "sign!"),
            Pass::Offset(radix, 1) => code!(self, "increment! {}", top(radix)),
            Pass::Offset(radix, -1) => code!(self, "decrement! {}", top(radix)),
            Pass::Offset(_, amount) => self.offset(amount),
            Pass::Negate(Radix::Binary) => code!(
                self,
                "negate! '1', \"\", \"\", {}",
                opposites(Radix::Binary)
            ),
            Pass::Negate(radix) => code!(
                self,
                "negate! '9', \"23456789\", \"87654321\", {}",
                opposites(radix)
            ),
            Pass::Complement(radix) => code!(self, "complement! {}", opposites(radix)),
            Pass::Trim(radix) => code!(self, "trim! {}", top(radix)),
            Pass::LowDigits(radix, count) => code!(self, "low-digits! {}, {count}", top(radix)),
            Pass::ShiftUp(count) => code!(self, "shift-up! {count}"),
            Pass::ShiftDown(count) => code!(self, "shift-down! {count}"),
            Pass::Parity => code!(self, "parity!"),
            Pass::Double => code!(self, "double!"),
            Pass::Halve => code!(self, "halve!"),
            Pass::UnitsOfFiveTimes => code!(self, "units-of-five-times!"),
            Pass::DivisionTable(divisor) => {
                let starts =
                    [false, true].map(|is_negative| pass::start_entry(divisor, is_negative));
                let rows = starts
                    .into_iter()
                    .chain((0..10).map(|digit| pass::row(divisor, digit)));
                let rows = Vec::from_iter(
                    rows.chain([pass::last_row(divisor)])
                        .map(|row| string(&row)),
                );
                code!(self, "division-table! {}", rows.join(", "));
            }
            Pass::Quotient(divisor) => self.follow_table(divisor, "COPY BACK 2"),
            Pass::Remainder(divisor) => {
                self.follow_table(divisor, "BACK");
                code!(self, "remainder!");
            }
        }
    }

    /// Prints what a pass gives for the first of `limits` that the first cell does not exceed.
    fn table(&mut self, pass: Pass, limits: impl Iterator<Item = char>) {
        // The return is the only character below this one that is left, and it must not be named.
        let result =
            |limit| string(&pass.apply(&String::from(if limit == '\x1A' { '\r' } else { limit })));
        self.writer.open("{");
        limits.for_each(|limit| code!(self, "up-to! {}, {}", character(limit), result(limit)));
        code!(self, "PRINA {}", result(char::MAX));
        self.writer.close('}');
    }

    fn offset(&mut self, amount: i8) {
        let digit = |value: i8| char::from(b'0' + value.rem_euclid(10) as u8);
        let results = String::from_iter((0..10).chain([0, 9]).map(|old| digit(old + amount)));
        self.writer.open("{");
        for (result, value) in [('+', -amount), ('-', -amount - 1)] {
            let cells = Vec::from_iter(Radix::Decimal.spell(&value.into()).chars().map(character));
            code!(self, "exactly! {}, '{result}'", cells.join(", "));
        }
        match amount {
            1.. => code!(
                self,
                "offset! \"{results}\", '0', '{}', '+' [ increment! '9' ]",
                digit(9 - amount)
            ),
            _ => code!(
                self,
                "offset! \"{results}\", '{}', '9', '-' [ decrement! '9' ]",
                digit(-amount)
            ),
        }
        self.writer.close('}');
    }

    /// Goes from entry to entry of a division table. Each block that runs to its end adds one to a jump.
    fn follow_table(&mut self, divisor: u8, at_each: &str) {
        let jumps = Vec::from_iter(
            (1..2 * divisor - 1)
                .map(|entries| format!("{{ BREQ $V, {} ", character(pass::jump(entries)))),
        );
        code!(
            self,
            "LOOP {{ BRLT $V, ':' {at_each} {}{}SKIP }}",
            jumps.join("BACK "),
            "SKIP 2 } ".repeat(jumps.len())
        );
    }

    /// Writes a test that breaks, and says for which outcome the code after it runs.
    pub(super) fn test(&mut self, test: &Test, subject: &Read) -> bool {
        let end = self.go_to_read(subject);
        let (cells, end) = match test {
            Test::StartsWith(start) => {
                (Vec::from_iter(start.chars().map(character)), character(end))
            }
            Test::Is(text) => (
                text.chars().chain([end]).map(character).collect(),
                character(end),
            ),
            _ => (Vec::new(), character(end)),
        };
        match test {
            Test::StartsWith(_) | Test::Is(_) if cells.len() == 1 => {
                code!(self, "BREQ $V, {}", cells[0])
            }
            Test::StartsWith(_) | Test::Is(_) => cells
                .iter()
                .for_each(|cell| code!(self, "BRNE! $V, {cell}")),
            Test::EmptyHandle => code!(self, "SKIP 2 BREQ $V, '/'"),
            Test::PairEqual => code!(self, "BREQ $V, $V"),
            Test::PairDescends => code!(self, "BRLE $V, $V"),
            Test::Negative => code!(self, "negative?!"),
            Test::Odd => code!(self, "odd?!"),
            Test::Fits(count) => code!(self, "fits?! {}", count + 1),
            Test::Below(limit) => code!(
                self,
                "below?! {}, {}",
                limit.len(),
                string(limit.trim_end_matches('0'))
            ),
            Test::TextBelow(limit) => code!(self, "text-below?! {}, {end}", string(limit)),
            Test::Holds(count) => code!(self, "holds?! {count}, {end}"),
            Test::Contains(cell) => code!(self, "contains?! {}, {end}", character(*cell)),
            Test::AllDigits => code!(self, "all-digits?! {end}"),
        }
        cells.len() != 1 && !matches!(test, Test::EmptyHandle | Test::PairEqual)
    }
}
