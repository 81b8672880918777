//! Sets of codes or distances.

use std::fmt;
use std::rc::Rc;

/// A set of integers, as sorted inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Set(Rc<[(u64, u64)]>);

impl Set {
    /// The integers from `low` to `high`; none if `low` is the greater.
    pub fn range(low: u64, high: u64) -> Set {
        Set::from_ranges([(low, high)])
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
        Set(ranges.into())
    }

    pub fn ranges(&self) -> &[(u64, u64)] {
        &self.0
    }

    pub fn values(&self) -> impl Iterator<Item = u64> {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn least(&self) -> Option<u64> {
        self.0.first().map(|range| range.0)
    }

    /// Whether every member fits a byte.
    pub fn is_of_bytes(&self) -> bool {
        self.0.last().is_none_or(|range| range.1 <= u8::MAX.into())
    }

    /// The member of a set that has exactly one.
    pub fn only(&self) -> Option<u64> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, value: u64) -> bool {
        self.0
            .iter()
            .any(|&(low, high)| (low..=high).contains(&value))
    }

    /// A number from which on all are alike, and whether they are members.
    pub fn settles(&self) -> (u64, bool) {
        match self.0.last() {
            Some(&(low, u64::MAX)) => (low, true),
            last => (last.map_or(0, |range| range.1 + 1), false),
        }
    }

    pub fn union(&self, other: &Set) -> Set {
        Set::from_ranges(self.0.iter().chain(other.ranges()).copied())
    }

    pub fn intersection(&self, other: &Set) -> Set {
        Set(self.overlaps(other).collect())
    }

    pub fn complement(&self) -> Set {
        let mut gaps = Vec::with_capacity(self.0.len() + 1);
        let mut next = Some(0);
        for &(low, high) in self.ranges() {
            gaps.extend(next.filter(|&next| next < low).map(|next| (next, low - 1)));
            next = high.checked_add(1);
        }
        gaps.extend(next.map(|next| (next, u64::MAX)));
        Set(gaps.into())
    }

    /// Whether a member of `self` is always (`true`) or never (`false`) in `other`.
    pub fn is_within(&self, other: &Set) -> Option<bool> {
        let mut overlaps = self.overlaps(other).peekable();
        match overlaps.peek() {
            None => Some(false),
            Some(_) => overlaps.eq(self.0.iter().copied()).then_some(true),
        }
    }

    fn overlaps(&self, other: &Set) -> impl Iterator<Item = (u64, u64)> {
        self.0.iter().flat_map(|&range| other.clip(range))
    }

    /// The ranges of the members from `low` to `high`.
    pub fn clip(&self, (low, high): (u64, u64)) -> impl Iterator<Item = (u64, u64)> {
        let first = self.0.partition_point(|range| range.1 < low);
        let touching = self.0[first..]
            .iter()
            .take_while(move |range| range.0 <= high);
        touching.map(move |range| (range.0.max(low), range.1.min(high)))
    }
}

impl fmt::Display for Set {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &(low, high)) in self.0.iter().enumerate() {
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
