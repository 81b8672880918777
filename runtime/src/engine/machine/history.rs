//! How a scan's runs have gone. Machine code is shaped to suit.

#![cfg_attr(not(feature = "native"), allow(dead_code))]

/// Runs are counted by how many times this many turns they have, up to `BUCKETS` times.
pub(crate) const BUCKET: usize = 16;
pub(crate) const BUCKETS: usize = 16;
/// A run echoes the one before it, of any scan, if their lengths differ by at most this.
const ECHO_REACH: usize = 4;

#[derive(Default)]
pub(crate) struct History {
    /// The runs that each of its two memos spared. They count for nothing below.
    pub recalled: [u64; 2],
    pub runs: u64,
    /// Whether it has had to start again.
    pub has_misled: bool,
    /// The runs that found nothing, because the tape or the loop's count ended first.
    pub fruitless: u64,
    empty: u64,
    /// The runs that were as long as this scan's run before.
    repeats: u64,
    lengths: [u64; BUCKETS],
    /// Runs by how much longer they were than the one before, from `-ECHO_REACH` up.
    echoes: [u64; 2 * ECHO_REACH + 1],
}

impl History {
    /// `previous` is the length of the run before, of any scan.
    #[inline]
    pub fn record(&mut self, turns: usize, previous: usize, repeats: bool, has_found: bool) {
        self.runs += 1;
        self.fruitless += u64::from(!has_found);
        self.empty += u64::from(turns == 0);
        self.repeats += u64::from(repeats);
        if let Some(count) = self.lengths.get_mut(turns / BUCKET) {
            *count += 1;
        }
        if let Some(count) = self
            .echoes
            .get_mut((turns + ECHO_REACH).wrapping_sub(previous))
        {
            *count += 1;
        }
    }

    /// Forgets all runs, since code that was shaped by them has not suited later ones.
    pub fn start_again(&mut self) {
        *self = History {
            has_misled: true,
            ..History::default()
        };
    }

    /// How many runs were shorter than so many cells, a whole number of buckets.
    pub fn runs_within(&self, cells: usize) -> u64 {
        self.lengths[..cells / BUCKET].iter().sum()
    }

    pub fn often_recalls(&self, memo: usize) -> bool {
        self.recalled[memo] * 2 > self.runs
    }

    pub fn is_usually_empty(&self) -> bool {
        self.is_usual(self.empty)
    }

    pub fn usually_repeats(&self) -> bool {
        self.is_usual(self.repeats)
    }

    /// How much longer than the run before most runs were, if they agree. A language with no
    /// variables finds its way back by a second search, so such echoes are common.
    pub fn usual_echo(&self) -> Option<i64> {
        let place = self.echoes.iter().position(|&count| self.is_usual(count))?;
        Some(place as i64 - ECHO_REACH as i64)
    }

    fn is_usual(&self, count: u64) -> bool {
        count * 4 > self.runs * 3
    }
}

#[cfg(test)]
mod tests {
    use super::History;

    #[test]
    fn runs_that_retrace_the_one_before_have_an_echo() {
        let mut history = History::default();
        (1..100).for_each(|previous| history.record(previous - 1, previous, false, true));
        assert_eq!(history.usual_echo(), Some(-1));
        assert_eq!(history.runs_within(32), 32);
    }

    #[test]
    fn unrelated_runs_have_no_echo() {
        let mut history = History::default();
        (0..100).for_each(|previous| history.record(3, previous, true, true));
        assert_eq!(
            (history.usually_repeats(), history.usual_echo()),
            (true, None)
        );
    }
}
