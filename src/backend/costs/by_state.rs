//! Profiles a program whose tape says which statement each lifetime runs.
//!
//! The run is paused after every lifetime, so the counts are exact and the time is the engine's own.

use std::mem::take;
use std::time::Duration;

use rustc_hash::FxHashMap;
use sixmat_runtime::{Run, Status};

use super::Profiler;
use super::accounts::{AccountId, Accounts, Charge};
use crate::backend::Origins;
use crate::language::costs::{Clock, Costs};

pub(super) struct ByState<'a> {
    origins: &'a dyn Origins,
    address_width: usize,
    accounts: Accounts<'a>,
    clock: Clock,
    states: FxHashMap<String, State>,
    /// The lifetimes of a routine that has not returned yet.
    unpaid: Charge,
    /// The least time that a lifetime has taken, which is nearly all the cost of pausing.
    least_time: Duration,
}

struct State {
    payers: Option<[AccountId; 2]>,
    /// Its work is in seconds.
    charge: Charge,
}

impl<'a> ByState<'a> {
    pub(super) fn new(
        origins: &'a dyn Origins,
        address_width: usize,
        accounts: Accounts<'a>,
        clock: Clock,
    ) -> ByState<'a> {
        ByState {
            origins,
            address_width,
            accounts,
            clock,
            states: FxHashMap::default(),
            unpaid: Charge::default(),
            least_time: Duration::MAX,
        }
    }

    /// Charges a lifetime to the state at `address`. Says whether that state is a new one.
    fn charge(&mut self, address: String, time: Duration) -> bool {
        self.least_time = self.least_time.min(time);
        self.unpaid += Charge {
            count: 1,
            work: time.as_secs_f64(),
        };
        let known = self.states.len();
        let state = self.states.entry(address).or_insert_with_key(|address| {
            let place = self.origins.state_place(address);
            State {
                payers: place.map(|_| self.accounts.of(place)),
                charge: Charge::default(),
            }
        });
        if state.payers.is_some() {
            state.charge += take(&mut self.unpaid);
        }
        self.states.len() > known
    }
}

impl Profiler for ByState<'_> {
    fn advance(&mut self, run: &mut Run, lifetimes: u64, output: &mut String) -> Status {
        let mut start = (self.clock)();
        for _ in 0..lifetimes {
            let (address, before) = (run.tape_part(0..self.address_width), run.lifetimes());
            let status = run.advance(1, output);
            let end = (self.clock)();
            let is_new =
                run.lifetimes() > before && self.charge(address, end.saturating_sub(start));
            if !matches!(status, Status::Paused) {
                return status;
            }
            // Finding a new state's place is no part of the next lifetime.
            start = if is_new { (self.clock)() } else { end };
        }
        Status::Paused
    }

    fn costs(&self, lifetimes: u64) -> Costs {
        let mut tally = super::Tally::default();
        let paid = self
            .states
            .values()
            .filter_map(|state| Some((state.payers?, state.charge)));
        for (payers, mut charge) in paid.chain([(Accounts::SHARED, self.unpaid)]) {
            // A nanosecond is left, so that a clock which never moves shares by lifetimes.
            charge.work -= (self.least_time.as_secs_f64() - 1e-9) * charge.count as f64;
            payers
                .into_iter()
                .for_each(|account| tally.add(account, charge));
        }
        self.accounts.costs(&tally, lifetimes)
    }
}
