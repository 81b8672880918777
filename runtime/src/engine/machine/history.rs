//! How long a scan's runs have been.

/// Runs shorter than this are counted by length.
const COUNTED_LENGTHS: usize = 64;
/// A run echoes the one before it, of any scan, if their lengths differ by at most this.
const ECHO_REACH: usize = 4;

pub(crate) struct History {
    runs: u64,
    lengths: [u64; COUNTED_LENGTHS],
    /// Runs by how much longer they were than the one before, from `-ECHO_REACH` up.
    echoes: [u64; 2 * ECHO_REACH + 1],
}

impl Default for History {
    fn default() -> History {
        History {
            runs: 0,
            lengths: [0; COUNTED_LENGTHS],
            echoes: [0; _],
        }
    }
}

#[cfg_attr(not(feature = "native"), allow(dead_code))]
impl History {
    /// `previous` is the length of the run before, of any scan.
    pub fn record(&mut self, turns: usize, previous: usize) {
        self.runs += 1;
        if let Some(count) = self.lengths.get_mut(turns) {
            *count += 1;
        }
        if let Some(count) = self
            .echoes
            .get_mut((turns + ECHO_REACH).wrapping_sub(previous))
        {
            *count += 1;
        }
    }

    /// Whether at least half of the runs, if there were any, were shorter than `length`.
    pub fn is_often_below(&self, length: usize) -> bool {
        self.lengths[..length].iter().sum::<u64>() * 2 >= self.runs
    }

    /// The length of more than three runs in four, if they agree on a short one.
    pub fn usual_length(&self) -> Option<usize> {
        self.usual(&self.lengths)
    }

    /// How much longer than the run before most runs were, if they agree. A language with no
    /// variables finds its way back by a second search, so such echoes are common.
    pub fn usual_echo(&self) -> Option<i64> {
        Some(self.usual(&self.echoes)? as i64 - ECHO_REACH as i64)
    }

    fn usual(&self, counts: &[u64]) -> Option<usize> {
        counts.iter().position(|&count| count * 4 > self.runs * 3)
    }
}

#[cfg(test)]
mod tests {
    use super::History;

    #[test]
    fn runs_that_retrace_the_one_before_have_an_echo_but_no_usual_length() {
        let mut history = History::default();
        (1..100).for_each(|previous| history.record(previous - 1, previous));
        assert_eq!(
            (history.usual_length(), history.usual_echo()),
            (None, Some(-1))
        );
    }

    #[test]
    fn unrelated_runs_have_no_echo() {
        let mut history = History::default();
        (0..100).for_each(|previous| history.record(3, previous));
        assert_eq!(
            (history.usual_length(), history.usual_echo()),
            (Some(3), None)
        );
    }
}
