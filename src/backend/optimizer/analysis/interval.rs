//! Ranges of distances and of character codes.

use sixmat_runtime::syntax::Move;

/// A count that the analyses can work with: sums of a few cannot overflow.
pub(crate) fn small(value: i64) -> Option<u32> {
    Move::count(value)
}

/// The numbers from `low` to `high`, both included. Never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Interval {
    pub(crate) low: u32,
    /// [`Interval::UNBOUNDED`] if there is no upper bound.
    pub(crate) high: u32,
}

impl Interval {
    pub(crate) const UNBOUNDED: u32 = u32::MAX;
    pub(crate) const ALL: Interval = Interval::at_least(0);

    pub(crate) fn new(low: u32, high: u32) -> Option<Interval> {
        (low <= high).then_some(Interval { low, high })
    }

    pub(crate) const fn exactly(value: u32) -> Interval {
        Interval {
            low: value,
            high: value,
        }
    }

    pub(crate) const fn at_least(low: u32) -> Interval {
        Interval {
            low,
            high: Interval::UNBOUNDED,
        }
    }

    pub(crate) fn single(self) -> Option<u32> {
        (self.low == self.high).then_some(self.low)
    }

    pub(crate) fn intersect(self, other: Interval) -> Option<Interval> {
        Interval::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// The least interval that holds both.
    pub(crate) fn hull(self, other: Interval) -> Interval {
        Interval {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    /// What is left below `other`, and what is left above it.
    pub(crate) fn split(self, other: Interval) -> [Option<Interval>; 2] {
        let below = other
            .low
            .checked_sub(1)
            .map(|high| Interval { low: 0, high });
        let above = other.high.checked_add(1).map(Interval::at_least);
        [below, above].map(|side| self.intersect(side?))
    }

    /// The least interval that holds what is left without `other`.
    pub(crate) fn without(self, other: Interval) -> Option<Interval> {
        self.split(other)
            .into_iter()
            .flatten()
            .reduce(Interval::hull)
    }

    /// Each value less `amount`, stopping at 0.
    pub(crate) fn less(self, amount: Interval) -> Interval {
        let high = if self.high == Interval::UNBOUNDED {
            self.high
        } else {
            self.high.saturating_sub(amount.low)
        };
        Interval {
            low: self.low.saturating_sub(amount.high),
            high,
        }
    }

    pub(crate) fn plus(self, amount: Interval) -> Interval {
        Interval {
            low: self.low.saturating_add(amount.low).min(Move::COUNT_LIMIT),
            high: self.high.saturating_add(amount.high),
        }
    }
}
