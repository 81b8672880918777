//! The characters and the lifetimes that each function and line costs.

mod accounts;
mod by_replay;
mod by_state;

use sixmat_runtime::{Options, Run, Status, syntax};

use super::FormatProgram;
use crate::language::costs::{Clock, Costs};
pub(crate) use accounts::Accounts;
use accounts::{Charge, Tally};

/// Shares out the characters of the `.5mat` file.
pub(crate) fn sizes(program: &FormatProgram<'_>, mut accounts: Accounts<'_>) -> Costs {
    let (text, pieces) = syntax::print_with_spans(program.program.tree());
    let mut tally = Tally::default();
    for (range, span) in pieces {
        let count = text[range].chars().count() as u64;
        let charge = Charge {
            count,
            work: count as f64,
        };
        for account in accounts.of(program.origins.payer(span)) {
            tally.add(account, charge);
        }
    }
    accounts.costs(&tally, text.chars().count() as u64)
}

/// Advances a run, and records what its lifetimes cost.
pub(super) trait Profiler {
    /// Like [`Run::advance`].
    fn advance(&mut self, run: &mut Run, lifetimes: u64, output: &mut String) -> Status;

    /// Is told of all that the run is given.
    fn give_input(&mut self, _bytes: &[u8]) {}

    /// The costs of the `lifetimes` that have finished.
    fn costs(&self, lifetimes: u64) -> Costs;
}

/// The profiler that suits `program`.
pub(super) fn profiler<'a>(
    program: &'a FormatProgram<'_>,
    options: &'a Options,
    accounts: Accounts<'a>,
    clock: Clock,
) -> Box<dyn Profiler + 'a> {
    match program.origins.address_width() {
        Some(width) => Box::new(by_state::ByState::new(
            &*program.origins,
            width,
            accounts,
            clock,
        )),
        None => Box::new(by_replay::ByReplay::new(program, options, accounts)),
    }
}
