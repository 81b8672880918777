//! Runs a kernel's table and its skip, each over the part of the tape that suits it.

use super::{Bounds, Runner, addresses};
use crate::engine::kernels::{Job, Progress};
use crate::engine::machine::skipper::Skipper;
use crate::engine::machine::{Machine, meter};
use crate::ir::kernel::Table;
use crate::ir::listing::Direction;

/// A table with varying steps classifies every place, and so many of those cost as much as a turn.
const PLACES_PER_TURN: usize = 3;
/// In sparse mode, a table runs over this many places before it tries to skip again. The number
/// grows by this factor each time that there is little to skip.
const FIRST_BATCH: usize = 32;
const BATCH_GROWTH: usize = 4;

impl Runner {
    #[inline]
    pub(super) fn skipper(&self, machine: &Machine) -> Option<&Skipper> {
        self.skipper.get().or_else(|| {
            self.wanted.update(|wanted| wanted + 1);
            let wanted = self.wanted.get();
            let is_due = wanted.is_power_of_two() && wanted.ilog2().is_multiple_of(3);
            let plan = is_due.then(|| Skipper::new(&self.kernel, self.level, machine))??;
            Some(self.skipper.get_or_init(|| plan))
        })
    }

    /// Runs the table, or skips, or does each in turn.
    pub(super) fn bulk(&self, machine: &mut Machine, bounds: Bounds) -> Progress {
        let table = self.kernel.table.as_deref();
        let may_skip = table.is_none() || bounds.places >= machine.sparse.long;
        match (table, may_skip.then(|| self.skipper(machine)).flatten()) {
            (Some(table), Some(skipper)) => self.alternate(table, skipper, machine, bounds),
            (Some(table), None) => self.run_table(table, machine, bounds),
            (None, Some(skipper)) => skip(skipper, machine, bounds),
            (None, None) => Progress::default(),
        }
    }

    /// Skips up to each stopping code, and lets the table take the turns around it.
    fn alternate(
        &self,
        table: &Table,
        skipper: &Skipper,
        machine: &mut Machine,
        bounds: Bounds,
    ) -> Progress {
        // Starting with less than last time notices a tape that has become sparse.
        let last = self.batch.get().min(bounds.places) / 2;
        let (mut progress, mut batch) = (Progress::default(), last.max(FIRST_BATCH) / BATCH_GROWTH);
        while let Some(rest) = self.after(bounds, progress) {
            let skipped = skip(skipper, machine, rest);
            progress += skipped;
            batch = match skipped.distance >= machine.sparse.long {
                true => FIRST_BATCH,
                false => batch.saturating_mul(BATCH_GROWTH),
            };
            let Some(rest) = self.after(bounds, progress) else {
                break;
            };
            let places = rest.places.min(batch);
            let run = self.run_table(table, machine, Bounds { places, ..rest });
            progress += run;
            if run.distance < places {
                break;
            }
        }
        self.batch.set(batch);
        progress
    }

    /// What remains of `bounds` after some progress, if anything does.
    fn after(&self, bounds: Bounds, progress: Progress) -> Option<Bounds> {
        let distance = self.kernel.direction.sign() as isize * progress.distance as isize;
        let has_room = progress.written + self.kernel.most_printed <= bounds.room;
        (has_room && progress.distance < bounds.places && progress.turns < bounds.turns).then(
            || Bounds {
                pointer: bounds.pointer.wrapping_add_signed(distance),
                written: bounds.written + progress.written,
                places: bounds.places - progress.distance,
                turns: bounds.turns - progress.turns,
                room: bounds.room - progress.written,
            },
        )
    }

    fn run_table(&self, table: &Table, machine: &Machine, bounds: Bounds) -> Progress {
        let mut progress = Progress::default();
        // Most turns print less than they might, which leaves room for more.
        while let Some(rest) = self.after(bounds, progress) {
            let (read, write) = addresses(machine, rest.pointer, rest.written);
            let job = Job {
                read,
                write,
                forward: self.kernel.direction == Direction::Forward,
                places: rest.places,
                turns: rest.turns_printing(self.kernel.most_printed),
            };
            // SAFETY: Both tapes are padded and have the room for the job. Only tapes of bytes get tables.
            let run = unsafe { self.level.run_table(table, &job) };
            progress += run;
            if run.turns < job.turns {
                break;
            }
        }
        meter::count(progress.distance);
        if table.stride.is_none() {
            let cost = (progress.distance / PLACES_PER_TURN) as isize;
            self.credit.update(|credit| credit - cost);
        }
        progress
    }
}

fn skip(skipper: &Skipper, machine: &mut Machine, bounds: Bounds) -> Progress {
    let stride = skipper.skip.stride;
    let most = bounds.places.div_ceil(stride);
    let most = most.min(bounds.turns_printing(skipper.skip.source.map_or(0, |_| stride)));
    if most == 0 {
        return Progress::default();
    }
    let turns = skipper.run(machine, bounds.pointer, bounds.written, most);
    Progress {
        turns,
        distance: turns * stride,
        written: skipper.skip.source.map_or(0, |_| turns * stride),
    }
}
