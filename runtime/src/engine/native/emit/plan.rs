//! Chooses the shape of a scan's code, by how its runs have gone.

use super::vectors::most_cells;
use crate::engine::machine::Machine;
use crate::engine::machine::history::{BUCKET, BUCKETS, History};
use crate::engine::machine::runner::Runner;
use crate::ir::graph::INLINE_OUTPUT;
use crate::ir::kernel::Stop;

/// After so many runs, a kind of run that has not happened is taken to be rare.
const ENOUGH_RUNS: u64 = 4;
/// A run that is too long for straight code may go on in a loop, up to this many cells.
pub(super) const LOOP_CELLS: usize = BUCKET * BUCKETS;
const _: () = assert!(LOOP_CELLS <= INLINE_OUTPUT);

/// What a scan's code tries, in order. Any run that it has no code for is left to the interpreter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::engine::native) struct Plan {
    /// Whether to ask each of its two memos, and whether to tell one.
    pub(super) recalls: [bool; 2],
    pub(super) memorizes: bool,
    /// Whether to test the first cell alone.
    pub(super) expects_no_turn: bool,
    /// How many cells to take at once, without a branch.
    pub(super) cells: usize,
    pub(super) guess: Option<Guess>,
    /// Whether to go on in a loop, and whether to call the runner after that.
    pub(super) loops: bool,
    pub(super) calls: bool,
    /// Whether a run may end with the tape or the loop's count, and whether most do.
    pub(super) can_end: bool,
    pub(super) usually_ends: bool,
    /// The number of the search whose latest gap usually has the answer to a long run.
    pub(super) search: Option<usize>,
}

/// A prediction of a run's length. The code only compares the real length with it, and the
/// processor predicts the comparison, so what follows need not wait for the scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    /// It is as long as this scan's last run.
    Repeat,
    /// It is so much longer than the last run of any scan.
    Echo(i64),
}

impl Plan {
    pub fn new(runner: &Runner, machine: &Machine) -> Plan {
        let (history, Some(scan)) = (&*runner.history.borrow(), &runner.kernel.scan) else {
            return Plan::default();
        };
        let never_stops = matches!(scan.stop, Stop::Never);
        let is_known = history.runs >= ENOUGH_RUNS;
        let straight = most_cells(scan, machine.tapes.width());
        let can_loop = straight > 0 && scan.output.len() <= 1;
        let short = history.runs_within(if can_loop { LOOP_CELLS } else { straight });
        let is_enough = |&cells: &usize| history.runs_within(cells) * 32 >= short * 31;
        let sizes = (0..).map(|doublings| BUCKET << doublings);
        let cells = match sizes.take_while(|&cells| cells < straight).find(is_enough) {
            _ if short * 3 < history.runs => 0,
            cells => cells.unwrap_or(straight),
        };
        // A sample cannot show what is rare, but having been surprised does.
        let is_wary = !is_known || history.has_misled;
        let has_longer = |cells| is_wary || history.runs_within(cells) < history.runs;
        let loops = can_loop && cells > 0 && short > history.runs_within(cells);
        let memo = runner.memo.map(|memo| machine.is_memo_used[memo]);
        Plan {
            recalls: [0, 1].map(|which| history.often_recalls(which)),
            memorizes: memo.is_some_and(|used| used[usize::from(runner.prints())]),
            expects_no_turn: is_known && history.is_usually_empty(),
            cells,
            guess: guess(history).filter(|_| is_known && cells > 0 && !never_stops),
            loops,
            calls: cells == 0 || has_longer(if loops { LOOP_CELLS } else { cells }),
            can_end: never_stops || is_wary || history.fruitless > 0,
            usually_ends: never_stops || history.fruitless * 2 > history.runs,
            search: runner.usual_search(),
        }
    }
}

fn guess(history: &History) -> Option<Guess> {
    match history.usual_echo() {
        _ if history.is_usually_empty() => None,
        _ if history.usually_repeats() => Some(Guess::Repeat),
        echo => echo.map(Guess::Echo),
    }
}
