//! Decides whether sparse mode pays.
//!
//! Costs and savings are counted in cells: the time that dense mode takes to copy or search one.

/// What ending a lifetime in sparse mode costs, and what each attempt to skip does.
const LIFETIME_COST: i64 = 1_024;
pub(crate) const SKIP_COST: i64 = 384;
/// The account holds at most this, and so many times the tape's length, as credit or as debt.
const LEAST_ALLOWANCE: i64 = 8_192;
const ALLOWANCE_IN_TAPES: i64 = 4;
/// After each trial that fails, dense mode lasts twice as long, up to this many times the first.
const MOST_BACKOFF: u64 = 64;

/// The lengths at which sparse mode begins. Tests lower them, to reach it with small cases.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// Shorter tapes stay in dense mode.
    pub long_tape: usize,
    /// Shorter copies are made at once, and shorter searches are not remembered.
    pub long_run: usize,
    /// How many lifetimes pass between looks at a short tape's length.
    pub review: u64,
    /// How many lifetimes dense mode lasts when sparse mode has just stopped paying.
    pub first_wait: u64,
    /// If this is set, sparse mode lasts so many lifetimes, whether it pays or not.
    pub fixed_term: Option<u64>,
}

impl Thresholds {
    pub const USUAL: Thresholds = Thresholds {
        long_tape: 1_024,
        long_run: 256,
        review: 512,
        first_wait: 16,
        fixed_term: None,
    };
}

/// The account of one spell of sparse mode.
pub(crate) struct Policy {
    pub thresholds: Thresholds,
    /// Savings less costs.
    pub balance: i64,
    lifetimes: u64,
    /// How many lifetimes to stay in dense mode, once this spell ends.
    pub wait: u64,
}

impl Policy {
    pub fn new(thresholds: Thresholds) -> Policy {
        Policy {
            thresholds,
            balance: 0,
            lifetimes: 0,
            wait: thresholds.first_wait,
        }
    }

    pub fn begin_trial(&mut self) {
        (self.balance, self.lifetimes) = (0, 0);
    }

    /// Notes an attempt to skip, in which a search passed over `cells` without reading them.
    #[inline]
    pub fn note_skip(&mut self, cells: usize) {
        self.balance = self.balance.wrapping_add(cells as i64 - SKIP_COST);
    }

    /// Notes a lifetime that left `kept` cells in place, on a tape of `length`. Says whether sparse
    /// mode should go on.
    #[inline]
    pub fn settle(&mut self, kept: usize, length: usize) -> bool {
        // In an edited tape, the cells that were not kept have been copied twice.
        let saved = (2 * kept).saturating_sub(length) as i64;
        let allowance = LEAST_ALLOWANCE + ALLOWANCE_IN_TAPES * length as i64;
        self.balance = self
            .balance
            .wrapping_add(saved - LIFETIME_COST)
            .min(allowance);
        self.lifetimes += 1;
        let goes_on = match self.thresholds.fixed_term {
            Some(term) => self.lifetimes < term,
            None => self.balance > -allowance,
        };
        if !goes_on {
            self.back_off();
        }
        goes_on
    }

    #[cold]
    fn back_off(&mut self) {
        let first = self.thresholds.first_wait;
        self.wait = if self.lifetimes > first * MOST_BACKOFF {
            first
        } else {
            (self.wait * 2).min(first * MOST_BACKOFF)
        };
    }
}
