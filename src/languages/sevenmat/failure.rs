//! Reads, from a stopped program's last tape, why it failed.

use dashu_int::IBig;

use super::codes;
use super::compilation::Compilation;
use super::emit::Addresses;
use super::ir::{Cause, Failure, number};
use super::layout::characters::END;
use super::schedule::Machine;
use crate::diagnostic::Diagnostic;

/// A number with more digits than this is described, not shown.
const LONGEST_SHOWN: usize = 40;

impl Compilation {
    /// The failure that `tape` reports, if it reports one.
    pub(super) fn failure(&self, tape: &str) -> Option<Diagnostic> {
        let (Machine::STOP, cells) = Addresses::of(&self.machine).read(tape)? else {
            return None;
        };
        let (report, _) = cells.strip_prefix(Machine::REPORT_TAG)?.split_once(END)?;
        let mut numbers = report.split(Machine::REPORT_TAG).map(number::read);
        let failure = self
            .lowered
            .failures
            .get(usize::try_from(numbers.next()?).ok()?)?;
        Some(describe(*failure, &numbers.collect::<Vec<_>>()))
    }
}

fn shown(number: &IBig) -> String {
    let digits = number.to_string();
    match digits.len() {
        ..=LONGEST_SHOWN => digits,
        length => format!("{}… ({length} characters)", &digits[..LONGEST_SHOWN / 2]),
    }
}

fn describe(Failure { cause, span }: Failure, numbers: &[IBig]) -> Diagnostic {
    let number = |position: usize| numbers.get(position).map(shown).unwrap_or_default();
    let (code, title, label) = match cause {
        Cause::DivisionByZero => (
            codes::DIVISION_BY_ZERO,
            "division by zero".into(),
            "the divisor is 0".into(),
        ),
        Cause::IndexOutOfRange => (
            codes::OUT_OF_RANGE,
            format!("index {} is out of range", number(0)),
            format!("the length is {}", number(1)),
        ),
        Cause::EmptyList => (
            codes::OUT_OF_RANGE,
            "`pop` of an empty list".into(),
            "there is nothing to remove".into(),
        ),
        Cause::NotANumber { radix } => (
            codes::NOT_CONVERTIBLE,
            "this string spells no number".into(),
            format!("expected an optional `-`, and then only digits of radix {radix}"),
        ),
        Cause::NoCode => (
            codes::NOT_CONVERTIBLE,
            "`ord` of a string that is not one ASCII character".into(),
            "this has no code".into(),
        ),
        Cause::NoCharacter => (
            codes::NOT_CONVERTIBLE,
            format!("`chr` has no character for {}", number(0)),
            "expected 32 to 126, or 9, 10, 13 or 27".into(),
        ),
    };
    let (title, label): (String, String) = (title, label);
    Diagnostic::new(code, title)
        .at(span, label)
        .note("the program stopped here")
}
