//! Runs the kernels that span the turns of two loops, one inside the other.

use super::{Bounds, LONG_WAIT, MOST_CREDIT, Runner, SHORT_WAIT, addresses};
use crate::engine::kernels::{Job, Progress};
use crate::engine::machine::{Machine, meter};
use crate::ir::automaton::Automaton;
use crate::ir::kernel::{Fields, Stride, Table};

/// A pass that meets a long field after fewer turns than this has not paid for itself.
const LEAST_FIELDS: usize = 4;

/// Without its table, a flattened nest takes as long for an outer turn as the table does for so many cells.
const CELLS_PER_OUTER_TURN: isize = 8;
/// Starting that table costs as much as this many cells.
const STARTING_COST: isize = 64;
/// It first takes this many places, and then ever more, for as long as that pays.
const FIRST_BATCH: usize = 256;
const BATCH_GROWTH: usize = 8;

/// An automaton takes as long for this many cells as a short search does, and to start as for that many.
const CELLS_PER_SEARCH: usize = 10;
const AUTOMATON_STARTING_COST: isize = 256;

impl Runner {
    #[inline(never)]
    pub(super) fn run_automaton(&self, automaton: &Automaton, machine: &mut Machine) {
        let run = self
            .bounds(machine)
            .map_or_else(Progress::default, |bounds| {
                let mut job = forward_job(machine, bounds);
                job.places = job
                    .places
                    .min(bounds.room / self.kernel.most_printed.max(1));
                // SAFETY: `bounds` has checked the room. Only tapes of bytes get automata.
                unsafe { self.level.run_automaton(automaton, &job) }
            });
        meter::count(run.distance);
        self.account_for(run, machine);
        let gain =
            (run.turns * automaton.searches * CELLS_PER_SEARCH) as isize - run.distance as isize;
        let credit = (self.credit.get() + gain - AUTOMATON_STARTING_COST).min(4 * MOST_CREDIT);
        // What has stopped it is for the ordinary code to run.
        self.wait.set(if credit < 0 { LONG_WAIT } else { 1 });
        self.credit.set(credit.max(0));
    }

    /// Runs a flattened nest's `table`, while the inner loop's runs are short. `outer_turns` counts them.
    #[inline(never)]
    pub(super) fn run_flattened(&self, [table, outer_turns]: [&Table; 2], machine: &mut Machine) {
        let (mut batch, mut credit) = (FIRST_BATCH, self.credit.get() - STARTING_COST);
        while let Some(bounds) = self.bounds(machine) {
            let job = Job {
                places: bounds.places.min(batch),
                turns: bounds.turns_printing(self.kernel.most_printed),
                ..forward_job(machine, bounds)
            };
            // SAFETY: `bounds` has checked the room, for at least one cell of output in each turn.
            // Only tapes of bytes get tables. The second run prints over the first.
            let (turns, run) = unsafe {
                let turns = self.level.run_table(outer_turns, &job).written;
                (turns, self.level.run_table(table, &job))
            };
            meter::count(run.distance);
            self.account_for(Progress { turns, ..run }, machine);
            let gain = turns as isize * CELLS_PER_OUTER_TURN - run.distance as isize;
            credit = (credit + gain).min(MOST_CREDIT);
            if gain < STARTING_COST || (run.distance < job.places && run.turns < job.turns) {
                break;
            }
            batch = batch.saturating_mul(BATCH_GROWTH);
        }
        self.wait.set(if credit < 0 { LONG_WAIT } else { 0 });
        self.credit.set(credit.max(0));
    }

    #[inline]
    pub(super) fn take_strides(&self, Stride { step }: Stride, machine: &mut Machine) {
        let Some(bounds) = self.bounds(machine) else {
            return;
        };
        let printed = self.kernel.most_printed;
        // Dividing is slow, and the count is nearly always the least of the bounds.
        let turns = match bounds.turns.checked_mul(step) {
            Some(cells) if cells < bounds.places && (printed == 0 || cells <= bounds.room) => {
                bounds.turns
            }
            _ => bounds
                .turns_printing(printed)
                .min(bounds.places.div_ceil(step)),
        };
        let (distance, written) = (turns * step, turns * printed);
        machine.copy_lazily(bounds.pointer, bounds.written, written);
        self.account_for(
            Progress {
                turns,
                distance,
                written,
            },
            machine,
        );
    }

    #[inline]
    pub(super) fn pass_fields(&self, fields: Fields, machine: &mut Machine) {
        self.wait.set(0);
        let Some(bounds) = self.bounds(machine) else {
            return;
        };
        let mut job = forward_job(machine, bounds);
        if fields.copies {
            job.places = job.places.min(bounds.room);
        }
        // SAFETY: `bounds` has checked the places and the turns. Only tapes of bytes get this kernel.
        let mut progress = unsafe { self.level.pass_fields(fields.separator, &job) };
        meter::count(progress.distance);
        if fields.copies {
            machine.copy_lazily(bounds.pointer, bounds.written, progress.distance);
            progress.written = progress.distance;
        }
        self.account_for(progress, machine);
        if progress.turns < bounds.turns.min(LEAST_FIELDS) {
            self.wait.set(SHORT_WAIT);
        }
    }
}

#[inline]
fn forward_job(machine: &Machine, bounds: Bounds) -> Job {
    let (read, write) = addresses(machine, bounds.pointer, bounds.written);
    Job {
        read,
        write,
        forward: true,
        places: bounds.places,
        turns: bounds.turns,
    }
}
