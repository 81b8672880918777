//! Sets of codes or distances.

use std::fmt;
use std::rc::Rc;

/// A set of integers, as sorted inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Set(Ranges);

/// Most sets are one range, which takes no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
enum Ranges {
    #[default]
    None,
    One([(u64, u64); 1]),
    Several(Rc<[(u64, u64)]>),
}

impl Set {
    /// The integers from `low` to `high`; none if `low` is the greater.
    pub fn range(low: u64, high: u64) -> Set {
        Set::from_sorted((low <= high).then_some((low, high)).into_iter())
    }

    fn from_sorted(mut ranges: impl Iterator<Item = (u64, u64)>) -> Set {
        Set(match (ranges.next(), ranges.next()) {
            (None, _) => Ranges::None,
            (Some(only), None) => Ranges::One([only]),
            (Some(first), Some(second)) => {
                Ranges::Several([first, second].into_iter().chain(ranges).collect())
            }
        })
    }

    pub fn single(value: u64) -> Set {
        Set::range(value, value)
    }

    pub fn at_least(low: u64) -> Set {
        Set::range(low, u64::MAX)
    }

    /// The union of inclusive ranges, given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (u64, u64)>) -> Set {
        let mut ranges: Vec<_> = ranges
            .into_iter()
            .filter(|(low, high)| low <= high)
            .collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Set::from_sorted(ranges.into_iter())
    }

    pub fn ranges(&self) -> &[(u64, u64)] {
        match &self.0 {
            Ranges::None => &[],
            Ranges::One(only) => only,
            Ranges::Several(ranges) => ranges,
        }
    }

    pub fn values(&self) -> impl Iterator<Item = u64> {
        self.ranges().iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn is_empty(&self) -> bool {
        self.ranges().is_empty()
    }

    pub fn least(&self) -> Option<u64> {
        self.ranges().first().map(|range| range.0)
    }

    /// Whether every member fits a byte.
    pub fn is_of_bytes(&self) -> bool {
        self.ranges()
            .last()
            .is_none_or(|range| range.1 <= u8::MAX.into())
    }

    /// The member of a set that has exactly one.
    pub fn only(&self) -> Option<u64> {
        match self.ranges()[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, value: u64) -> bool {
        self.ranges()
            .iter()
            .any(|&(low, high)| (low..=high).contains(&value))
    }

    /// A number from which on all are alike, and whether they are members.
    pub fn settles(&self) -> (u64, bool) {
        match self.ranges().last() {
            Some(&(low, u64::MAX)) => (low, true),
            last => (last.map_or(0, |range| range.1 + 1), false),
        }
    }

    pub fn union(&self, other: &Set) -> Set {
        Set::from_ranges(self.ranges().iter().chain(other.ranges()).copied())
    }

    pub fn intersection(&self, other: &Set) -> Set {
        match (self.ranges(), other.ranges()) {
            (&[(low, high)], &[(from, to)]) => Set::range(low.max(from), high.min(to)),
            _ => Set::from_sorted(self.overlaps(other)),
        }
    }

    pub fn complement(&self) -> Set {
        let starts = self.ranges().iter().map(|range| range.1.checked_add(1));
        let ends = self.ranges().iter().map(|range| range.0.checked_sub(1));
        let gaps = [Some(0)]
            .into_iter()
            .chain(starts)
            .zip(ends.chain([Some(u64::MAX)]));
        Set::from_sorted(gaps.filter_map(|(start, end)| start.zip(end)))
    }

    /// Whether a member of `self` is always (`true`) or never (`false`) in `other`.
    pub fn is_within(&self, other: &Set) -> Option<bool> {
        if let (&[(low, high)], &[(from, to)]) = (self.ranges(), other.ranges()) {
            let is_apart = high < from || to < low;
            return (is_apart || (from <= low && high <= to)).then_some(!is_apart);
        }
        let mut overlaps = self.overlaps(other).peekable();
        match overlaps.peek() {
            None => Some(false),
            Some(_) => overlaps.eq(self.ranges().iter().copied()).then_some(true),
        }
    }

    fn overlaps(&self, other: &Set) -> impl Iterator<Item = (u64, u64)> {
        self.ranges().iter().flat_map(|&range| other.clip(range))
    }

    /// The ranges of the members from `low` to `high`.
    pub fn clip(&self, (low, high): (u64, u64)) -> impl Iterator<Item = (u64, u64)> {
        let first = self.ranges().partition_point(|range| range.1 < low);
        let touching = self.ranges()[first..]
            .iter()
            .take_while(move |range| range.0 <= high);
        touching.map(move |range| (range.0.max(low), range.1.min(high)))
    }
}

impl fmt::Display for Set {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &(low, high)) in self.ranges().iter().enumerate() {
            formatter.write_str(if index == 0 { "" } else { " | " })?;
            match high {
                u64::MAX => write!(formatter, "{low}..")?,
                _ if low == high => write!(formatter, "{low}")?,
                _ => write!(formatter, "{low}..={high}")?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::{Strategy, proptest};

    use super::Set;
    use crate::engine::tests::seeded;

    fn sets() -> impl Strategy<Value = Set> {
        vec((0..20u64, 0..20u64), 0..4).prop_map(Set::from_ranges)
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn operations_agree_with_membership(left in sets(), right in sets()) {
            for value in 0..22 {
                let (in_left, in_right) = (left.contains(value), right.contains(value));
                assert_eq!(left.union(&right).contains(value), in_left || in_right);
                assert_eq!(left.intersection(&right).contains(value), in_left && in_right);
                assert_eq!(left.complement().contains(value), !in_left);
            }
            let shared = left.values().filter(|&value| right.contains(value)).count();
            let expected = match shared {
                0 => Some(false),
                _ => (shared == left.values().count()).then_some(true),
            };
            assert_eq!(left.is_within(&right), expected);
        }
    }
}
