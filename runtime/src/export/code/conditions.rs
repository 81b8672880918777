//! Tests of sets, as C expressions and `case` labels.

use crate::export::flow::Edge;
use crate::export::literal;
use crate::ir::listing::{EQUAL, GREATER, LESS, Subject};
use crate::ir::set::Set;

const LEAST_SWITCH_ARMS: usize = 3;
/// An arm with more values is tested as a range.
const MOST_CASES: u64 = 12;

/// How many members `set` has, or any huge number.
pub(super) fn count(set: &Set) -> u64 {
    let lengths = set
        .ranges()
        .iter()
        .map(|(low, high)| (high - low).saturating_add(1));
    lengths.fold(0, u64::saturating_add)
}

/// How many of the `arms`, which have the fewest values first, are better as a `switch`.
pub(super) fn arms_to_switch(arms: &[(&Set, Edge)]) -> usize {
    let all_but_last = &arms[..arms.len() - 1];
    let narrow = all_but_last.partition_point(|arm| count(arm.0) <= MOST_CASES);
    if narrow < LEAST_SWITCH_ARMS {
        0
    } else {
        narrow
    }
}

pub(super) fn cases(values: &Set) -> String {
    let labels = values
        .values()
        .map(|value| format!("case {}:", literal::cell(value)));
    Vec::from_iter(labels).join(" ")
}

/// All the values that a subject can have at one place.
pub(super) struct Values {
    subject: Subject,
    all: Set,
}

impl Values {
    pub fn of<'a>(subject: Subject, arms: impl Iterator<Item = &'a Set>) -> Values {
        let all = Set::from_ranges(arms.flat_map(|values| values.ranges().iter().copied()));
        Values { subject, all }
    }

    /// The expression that holds for the `wanted` values, and for no other that can occur.
    pub fn condition(&self, wanted: &Set) -> String {
        let name = match self.subject {
            Subject::Counter(slot) if wanted.contains(0) => return format!("turns_{slot}-- == 0"),
            Subject::Counter(slot) => return format!("turns_{slot}-- != 0"),
            Subject::Order(left, right) => {
                return format!("at[{left}] {} at[{right}]", comparison(wanted));
            }
            Subject::Cell(offset) => format!("at[{offset}]"),
            Subject::Room(_) => "end - at".to_owned(),
        };
        let unwanted = self.all.intersection(&wanted.complement());
        if let Some(only) = unwanted.only() {
            return format!("{name} != {}", self.constant(only));
        }
        // A range may take in any value that cannot occur.
        let allowed = unwanted.complement();
        let ranges = allowed.ranges().iter();
        let tests =
            Vec::from_iter(ranges.filter_map(|&range| self.range_test(&name, wanted, range)));
        let enclose = |test: &String| match tests.len() > 1 && test.contains(" && ") {
            true => format!("({test})"),
            false => test.clone(),
        };
        Vec::from_iter(tests.iter().map(enclose)).join(" || ")
    }

    fn range_test(&self, name: &str, wanted: &Set, range: (u64, u64)) -> Option<String> {
        let (least, greatest) = (wanted.clip(range).next()?.0, wanted.clip(range).last()?.1);
        let [low, high] = [least, greatest].map(|value| self.constant(value));
        Some(match range {
            _ if least == greatest => format!("{name} == {low}"),
            (0, _) => format!("{name} <= {high}"),
            (_, u64::MAX) => format!("{name} >= {low}"),
            _ => format!("{name} >= {low} && {name} <= {high}"),
        })
    }

    fn constant(&self, value: u64) -> String {
        match self.subject {
            Subject::Cell(_) => literal::cell(value),
            _ => value.to_string(),
        }
    }
}

fn comparison(orders: &Set) -> &'static str {
    match [LESS, EQUAL, GREATER].map(|order| orders.contains(order)) {
        [true, false, false] => "<",
        [true, true, _] => "<=",
        [false, true, false] => "==",
        [true, false, true] => "!=",
        [false, true, true] => ">=",
        [false, false, _] => ">",
    }
}
