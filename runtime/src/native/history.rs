//! How long a scan's runs have been.

/// Runs shorter than this are counted by length.
const COUNTED_LENGTHS: usize = 64;

pub(super) struct History {
    runs: u64,
    lengths: [u64; COUNTED_LENGTHS],
}

impl Default for History {
    fn default() -> History {
        History {
            runs: 0,
            lengths: [0; COUNTED_LENGTHS],
        }
    }
}

impl History {
    pub fn record(&mut self, turns: usize) {
        self.runs += 1;
        if let Some(count) = self.lengths.get_mut(turns) {
            *count += 1;
        }
    }

    /// Whether at least half of the runs, if there were any, were shorter than `length`.
    pub fn is_often_below(&self, length: usize) -> bool {
        self.lengths[..length].iter().sum::<u64>() * 2 >= self.runs
    }

    /// The length of more than three runs in four, if they agree on a short one.
    pub fn usual_length(&self) -> Option<usize> {
        self.lengths
            .iter()
            .position(|&count| count * 4 > self.runs * 3)
    }
}
