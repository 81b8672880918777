//! What a `~^` tests, and the shortest way to write a test.

use sixmat_runtime::syntax::Parameter::{
    self, Character, Integer, NextArgument, Omitted, Remaining,
};
use sixmat_runtime::syntax::{FORM_FEED_SIGN, file_width};
use smallvec::{SmallVec, smallvec};

use super::alphabet::Alphabet;
use super::interval::{Interval, small};
use crate::backend::code::Atom;

/// The parameters of a `~^`.
pub(crate) type Operands = SmallVec<[Parameter; 3]>;

/// When a `~^` breaks. A range of `None` is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// When the number of arguments left is in the range. Tests of constants are of this kind too.
    Remaining(Option<Interval>),
    /// When the code of the one character that it reads is in the range.
    Character(Option<Interval>),
    Unknown,
}

impl Condition {
    pub(crate) fn of(test: &Atom<'_>, is_on_tape: bool) -> Condition {
        let mut operands = test.parameters;
        while let [rest @ .., Omitted] = operands {
            operands = rest;
        }
        let is_awkward = |operand: &Parameter| matches!(operand, Integer(value) if small(value.saturating_abs()).is_none());
        if test.parameters.len() > 3 || operands.iter().any(is_awkward) {
            return Condition::Unknown;
        }
        match test.parameter_reads() {
            0 if operands.is_empty() && test.colon => Condition::Unknown,
            0 if operands.is_empty() => Condition::Remaining(Some(Interval::exactly(0))),
            0 => Condition::Remaining(solve(
                operands,
                matches!(operands[0], Character(_)),
                Remaining,
            )),
            1 if is_on_tape => Condition::Character(solve(operands, true, NextArgument)),
            _ => Condition::Unknown,
        }
    }
}

/// The values of `variable` for which the operands, all of one type, make the test break.
fn solve(operands: &[Parameter], are_characters: bool, variable: Parameter) -> Option<Interval> {
    let ascending = match *operands {
        [only] => [only, Integer(0), only],
        [left, right] => [left, right, left],
        [low, middle, high] => [low, middle, high],
        _ => return None,
    };
    // `None` for an operand of the wrong type, and `Some(None)` for the variable.
    let value = |operand| match operand {
        Integer(value) if !are_characters => Some(Some(value)),
        Character(character) if are_characters => Some(Some(u32::from(character).into())),
        _ => (operand == variable && are_characters == (variable == NextArgument)).then_some(None),
    };
    let (mut low, mut high) = (0, i64::from(Interval::UNBOUNDED));
    for pair in ascending.windows(2) {
        match (value(pair[0])?, value(pair[1])?) {
            (Some(left), Some(right)) if left > right => return None,
            (Some(left), None) => low = low.max(left),
            (None, Some(right)) => high = high.min(right),
            _ => {}
        }
    }
    Interval::new(u32::try_from(low).ok()?, u32::try_from(high).ok()?)
}

/// The parameters of a test that, of the counts in `possible`, breaks on those in `hit`.
pub(crate) fn spell_remaining(hit: Interval, possible: Interval) -> Operands {
    let (low, high) = (Integer(hit.low.into()), Integer(hit.high.into()));
    match hit.single() {
        Some(0) => Operands::new(),
        Some(_) => smallvec![Remaining, low],
        None if hit.high == possible.high => {
            smallvec![Integer(hit.low.min(1).into()), low, Remaining]
        }
        None if hit.low == possible.low => smallvec![Integer(0), Remaining, high],
        None => smallvec![low, Remaining, high],
    }
}

/// The parameters of a test that, of the codes in `possible`, breaks on those in `hit`. Both
/// start and end on letters of `alphabet`. `None` if a bound cannot be written.
pub(crate) fn spell_character(
    hit: Interval,
    possible: Interval,
    alphabet: &Alphabet,
) -> Option<Operands> {
    if let Some(code) = hit.single() {
        return Some(smallvec![NextArgument, cheapest(code, code)?]);
    }
    let [below, above] = possible.split(hit).map(|side| alphabet.narrow(side?));
    let low = cheapest(below.map_or(0, |below| below.high + 1), hit.low)?;
    let high = cheapest(
        hit.high,
        above.map_or(char::MAX.into(), |above| above.low - 1),
    )?;
    let shorter = |bound, other| {
        Character(if file_width(other) < file_width(bound) {
            other
        } else {
            bound
        })
    };
    // A bound that is written as an escape is paired with a plain character on its far side.
    Some(match (below, above, low, high) {
        (None, _, _, Character(bound)) if bound < '~' => {
            smallvec![NextArgument, high, shorter(bound, '~')]
        }
        (None, ..) => smallvec![NextArgument, high, high],
        (_, None, Character(bound), _) if bound > '\t' => {
            smallvec![shorter(bound, '\t'), low, NextArgument]
        }
        (_, None, ..) => smallvec![low, low, NextArgument],
        _ => smallvec![low, NextArgument, high],
    })
}

/// The character from `low` to `high` that is shortest in a file.
pub(crate) fn cheapest(low: u32, high: u32) -> Option<Parameter> {
    let codes = [low, high]
        .into_iter()
        .chain("\x0c\n\t \x07¡".chars().map(u32::from));
    let characters = codes
        .filter(|code| (low..=high).contains(code))
        .filter_map(char::from_u32);
    // A file cannot hold the form feed sign.
    let writable = characters.filter(|character| *character != FORM_FEED_SIGN);
    writable
        .min_by_key(|character| file_width(*character))
        .map(Character)
}
