//! Reads, from a stopped program's last tape, why it failed and where it was.

use dashu_int::IBig;

use super::codes;
use super::compilation::Compilation;
use super::emit::{Named, Routine};
use super::ir::characters::{BULK_END, GLOBALS, LIBRARY_FRAME, PLAIN_END, TEXT_END, USER_FRAME};
use super::ir::number::{self, Radix};
use super::ir::{Cause, Origin};
use super::layout::parts::radix_of;
use super::literal::quoted;
use super::typed::Type;
use crate::backend::targets::failures::{FailureEntry, FailureTable};
use crate::diagnostic::{Code, Diagnostic, Label, printable};
use crate::source::{Sources, Span};

/// A number or a string with more characters than this is cut short.
const LONGEST_SHOWN: usize = 60;
/// Of a longer chain of calls, only the two ends are shown.
const MOST_CALLS_SHOWN: usize = 8;
/// A chain of more calls than this is taken for a recursion that has run away.
const DEEP: usize = 100;

impl Compilation {
    /// The failure that `tape` reports, if it reports one.
    pub(super) fn failure(&self, tape: &str) -> Option<Diagnostic> {
        let (Named::Routine(Routine::Stop), report) = self.addresses().read(tape)? else {
            return None;
        };
        let cause = Cause::of_cell(report.chars().next()?)?;
        let (values, frames) = report.split_once(PLAIN_END)?.1.split_once(BULK_END)?;
        let (title, label) =
            self.describe(cause, &Vec::from_iter(values.split_terminator(TEXT_END)));
        let calls = self.calls(None, frames);
        let (&place, callers) = calls.split_first()?;
        let failure = Diagnostic::new(code(cause), title).at(place, label);
        Some(
            self.with_callers(failure, callers)
                .note("the program stopped here"),
        )
    }

    /// Says where a program was when its tape, the last of which is `tape`, grew too long.
    pub(super) fn locate_growth(&self, mut stop: Diagnostic, tape: &str) -> Diagnostic {
        let calls = self.calls(self.state(tape).and_then(|(state, _)| state.origin), tape);
        let Some((&place, callers)) = calls.split_first() else {
            return stop;
        };
        (stop.primary, stop.backtrace) = (None, Vec::new());
        let stop = self.with_callers(stop.at(place, "the program was here"), callers);
        match callers.first().and_then(|&call| self.function_at(call)).filter(|_| callers.len() > DEEP) {
            Some(function) => stop
                .note(format!("`{}` is recursing: {} calls are waiting", function.name, callers.len()))
                .hint("check that the recursion has a base case, and reaches it; `--max-memory` raises the limit"),
            None => stop,
        }
    }

    /// The places in the user's program that are under way, innermost first: `origin`, and then the
    /// calls that the frames among `cells` return to.
    pub(super) fn calls(&self, origin: Origin, cells: &str) -> Vec<Span> {
        let (program, addresses) = (&self.lowered.program, self.addresses());
        let frames = cells.split(GLOBALS).next().unwrap_or_default();
        let returns = frames
            .split([USER_FRAME, LIBRARY_FRAME])
            .skip(1)
            .filter_map(|frame| match addresses.read(frame)?.0 {
                Named::State(state) => self.machine.states[state].origin,
                Named::Failure(failure) => self.machine.failures.get(failure)?.0,
                Named::Routine(_) => None,
            });
        let inlined = |first| {
            std::iter::successors(Some(program.site(first)), |site| {
                site.caller.map(|caller| program.site(caller))
            })
        };
        let main = self
            .checked
            .main
            .map(|main| self.checked.functions[main.0].name_span);
        let spans = origin
            .into_iter()
            .chain(returns)
            .flat_map(inlined)
            .map(|site| site.expression);
        spans.filter(|&span| Some(span) != main).collect()
    }

    /// Adds the calls that led to a place. One that repeats is shown once.
    fn with_callers(&self, mut diagnostic: Diagnostic, callers: &[Span]) -> Diagnostic {
        let runs = Vec::from_iter(callers.chunk_by(|first, second| first == second));
        let hidden = MOST_CALLS_SHOWN / 2..runs.len().saturating_sub(MOST_CALLS_SHOWN / 2);
        for (_, run) in runs
            .iter()
            .enumerate()
            .filter(|(position, _)| !hidden.contains(position))
        {
            let within = self.function_at(run[0]).map_or(String::new(), |function| {
                format!(", in `{}`", function.name)
            });
            let times = if run.len() > 1 {
                format!(" {} times", run.len())
            } else {
                String::new()
            };
            diagnostic.backtrace.push(Label {
                span: run[0],
                message: format!("called from here{times}{within}"),
            });
        }
        match runs
            .get(hidden)
            .map(|runs| runs.iter().map(|run| run.len()).sum::<usize>())
        {
            Some(count @ 1..) => {
                diagnostic.note(format!("{count} more calls lie between those shown"))
            }
            _ => diagnostic,
        }
    }

    /// Every failure that a tape can report, without the values that come with it.
    pub(super) fn failure_table(&self, sources: &Sources) -> FailureTable {
        let (machine, addresses) = (&self.machine, self.addresses());
        let in_calls = machine.states.iter().enumerate().flat_map(|(id, state)| {
            state
                .failures
                .iter()
                .map(move |&cause| (Named::State(id), state.origin, cause))
        });
        let in_line = machine
            .failures
            .iter()
            .enumerate()
            .map(|(id, &(origin, cause))| (Named::Failure(id), origin, cause));
        let entry = |(site, origin, cause): (Named, Origin, Cause)| {
            let (key, span) = (
                format!("{}{}", cause.cell(), addresses.spell(site)),
                self.lowered.program.site(origin?).expression,
            );
            Some(FailureEntry {
                has_text: cause == Cause::Message,
                ..FailureEntry::new(key, sources, span, summary(cause))
            })
        };
        FailureTable {
            prefix: addresses.spell(Named::Routine(Routine::Stop)),
            key_end: PLAIN_END,
            text_end: TEXT_END,
            entries: in_calls.chain(in_line).filter_map(entry).collect(),
        }
    }

    /// The title and the label of a failure.
    fn describe(&self, cause: Cause, values: &[&str]) -> (String, String) {
        let value = |position: usize| values.get(position).copied().unwrap_or_default();
        let number = |position: usize| shown_number(value(position));
        let (plain, text) = (summary(cause).to_owned(), shown_string(value(0)));
        match cause {
            Cause::DivisionByZero => (plain, "the divisor is 0".into()),
            // A long index may be reported by its lowest digits alone.
            Cause::IndexOutOfRange if number::split(value(0)).1.is_empty() => {
                (plain, format!("the length is {}", number(1)))
            }
            Cause::IndexOutOfRange => (
                format!("index {} is out of range", number(0)),
                format!("the length is {}", number(1)),
            ),
            Cause::EmptyList => (plain, "there is nothing to remove".into()),
            Cause::BadSlice => (
                format!("the slice {}:{} is out of range", number(0), number(1)),
                format!("the length is {}", number(2)),
            ),
            Cause::MissingKey => (
                format!("the map has no key {}", self.shown_key(value(0), value(1))),
                "`has` can test for it first".into(),
            ),
            Cause::NegativeShift => (plain, format!("the count is {}", number(0))),
            Cause::NotANumber => (
                format!("the string {text} spells no number"),
                format!(
                    "expected an optional `-`, and then only digits of radix {}",
                    number(1)
                ),
            ),
            Cause::NoCode => (plain, format!("the string is {text}")),
            Cause::NoCharacter => (
                format!("`chr` has no character for {}", number(0)),
                "expected 32 to 126, or 9, 10, 13 or 27".into(),
            ),
            Cause::Message => (printable(value(0)), "`fail` was called".into()),
            Cause::Assertion if values.is_empty() => (plain, "this is 0".into()),
            Cause::Assertion => (
                plain,
                format!(
                    "the left side is {}, and the right is {}",
                    shortened(value(0)),
                    shortened(value(1))
                ),
            ),
        }
    }

    /// `note` is what lowering's `key_note` gives.
    fn shown_key(&self, cells: &str, note: &str) -> String {
        if let Ok(radix @ 2..=36) = note.parse() {
            let value = radix_of(&Type::Integer {
                radix,
                digits: None,
            })
            .read(cells);
            return shortened(&value.in_radix(radix as _).to_string().to_uppercase());
        }
        let enumerator = || {
            let enumeration = self
                .checked
                .enumerations
                .get(note.strip_prefix('#')?.parse::<usize>().ok()?)?;
            enumeration
                .values
                .get(usize::try_from(Radix::Decimal.read(cells)).ok()?)
                .cloned()
        };
        enumerator().unwrap_or_else(|| shown_string(cells.split_once('+').unwrap_or_default().1))
    }
}

fn code(cause: Cause) -> &'static Code {
    match cause {
        Cause::DivisionByZero => codes::DIVISION_BY_ZERO,
        Cause::IndexOutOfRange | Cause::EmptyList => codes::OUT_OF_RANGE,
        Cause::BadSlice => codes::BAD_SLICE,
        Cause::MissingKey => codes::MISSING_KEY,
        Cause::NegativeShift => codes::NEGATIVE_SHIFT,
        Cause::NotANumber | Cause::NoCode | Cause::NoCharacter => codes::NOT_CONVERTIBLE,
        Cause::Message => codes::FAILED,
        Cause::Assertion => codes::ASSERTION,
    }
}

fn summary(cause: Cause) -> &'static str {
    match cause {
        Cause::DivisionByZero => "division by zero",
        Cause::IndexOutOfRange => "the index is out of range",
        Cause::EmptyList => "`pop` of an empty list",
        Cause::BadSlice => "the slice is out of range",
        Cause::MissingKey => "the map has no such key",
        Cause::NegativeShift => "a shift by a negative count",
        Cause::NotANumber => "the string spells no number",
        Cause::NoCode => "`ord` of a string that is not one ASCII character",
        Cause::NoCharacter => "`chr` has no character for this number",
        Cause::Message => "",
        Cause::Assertion => "the assertion does not hold",
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_SHOWN) {
        Some((end, _)) => format!("{}… ({} characters)", &text[..end], text.chars().count()),
        None => text.to_owned(),
    }
}

fn shown_number(cells: &str) -> String {
    shortened(&IBig::to_string(&Radix::Decimal.read(cells)))
}

fn shown_string(text: &str) -> String {
    match text.char_indices().nth(LONGEST_SHOWN) {
        Some((end, _)) => format!("{}…", quoted(&text[..end])),
        None => quoted(text),
    }
}
