//! Reads, from a stopped program's last tape, why it failed.

use super::codes;
use super::compilation::Compilation;
use super::emit::Addresses;
use super::ir::{Cause, Failure, number};
use super::layout::characters::END;
use super::literal::quoted;
use super::schedule::Machine;
use crate::backend::targets::failures::{FailureEntry, FailureTable};
use crate::diagnostic::Diagnostic;
use crate::source::Sources;

/// A number or a string with more characters than this is cut short.
const LONGEST_SHOWN: usize = 40;

impl Compilation {
    /// The failure that `tape` reports, if it reports one.
    pub(super) fn failure(&self, tape: &str) -> Option<Diagnostic> {
        let (Machine::STOP, cells) = Addresses::of(&self.machine).read(tape)? else {
            return None;
        };
        let (report, _) = cells.strip_prefix(Machine::REPORT_TAG)?.split_once(END)?;
        let mut values = report.split(Machine::REPORT_TAG);
        let index = usize::try_from(number::read(values.next()?)).ok()?;
        let failure = self.lowered.failures.get(index)?;
        Some(describe(*failure, &Vec::from_iter(values)))
    }

    /// Every failure that a tape can report, without the values that come with it.
    pub(super) fn failure_table(&self, sources: &Sources) -> FailureTable {
        let entry = |(index, failure): (usize, &Failure)| {
            let key = number::spell(&index.into()).replace('+', "");
            FailureEntry::new(key, sources, failure.span, summary(failure.cause))
        };
        FailureTable {
            prefix: Addresses::of(&self.machine).spell(Machine::STOP) + Machine::REPORT_TAG,
            key_end: '+',
            text_end: END,
            entries: Vec::from_iter(self.lowered.failures.iter().enumerate().map(entry)),
        }
    }
}

fn summary(cause: Cause) -> &'static str {
    match cause {
        Cause::DivisionByZero => "division by zero",
        Cause::IndexOutOfRange => "the index is out of range",
        Cause::EmptyList => "`pop` of an empty list",
        Cause::NotANumber { .. } => "the string spells no number",
        Cause::NoCode => "`ord` of a string that is not one ASCII character",
        Cause::NoCharacter => "`chr` has no character for this number",
    }
}

fn shown_number(cells: &str) -> String {
    let digits = number::read(cells).to_string();
    match digits.len() {
        ..=LONGEST_SHOWN => digits,
        length => format!("{}… ({length} characters)", &digits[..LONGEST_SHOWN / 2]),
    }
}

fn shown_string(text: &str) -> String {
    match text.char_indices().nth(LONGEST_SHOWN) {
        Some((end, _)) => format!("{}…", quoted(&text[..end])),
        None => quoted(text),
    }
}

fn describe(Failure { cause, span }: Failure, values: &[&str]) -> Diagnostic {
    let value = |position: usize| values.get(position).copied().unwrap_or_default();
    let number = |position: usize| shown_number(value(position));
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
            format!("the string {} spells no number", shown_string(value(0))),
            format!("expected an optional `-`, and then only digits of radix {radix}"),
        ),
        Cause::NoCode => (
            codes::NOT_CONVERTIBLE,
            "`ord` of a string that is not one ASCII character".into(),
            format!("the string is {}", shown_string(value(0))),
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
