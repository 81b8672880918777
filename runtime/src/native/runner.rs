//! Starts a kernel, and learns whether that is worth doing.

use std::cell::Cell;
use std::rc::Rc;

use super::kernels::{Job, Level, Progress, ScanFunction};
use super::machine::Machine;
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Kernel, Plan, Scan};
use crate::ir::listing::Direction;

/// A table that runs fewer turns than this has cost more than it saved.
const FEW_TURNS: usize = 4;
const LONGEST_WAIT: usize = 255;

pub(super) struct Runner {
    pub kernel: Rc<Kernel>,
    level: Level,
    /// How many chances to let pass before running again. Compiled code counts it down too.
    pub wait: Cell<usize>,
    /// What `wait` last was. It doubles for as long as runs are short.
    last_wait: Cell<usize>,
    runs: Cell<u64>,
    turns: Cell<u64>,
}

impl Runner {
    pub fn new(kernel: Rc<Kernel>, level: Level) -> Runner {
        Runner {
            kernel,
            level,
            wait: 0.into(),
            last_wait: 0.into(),
            runs: 0.into(),
            turns: 0.into(),
        }
    }

    pub fn mean_turns(&self) -> u64 {
        self.turns.get() / self.runs.get().max(1)
    }

    pub fn scan_function(&self, scan: &Scan, width: Width) -> ScanFunction {
        self.level.scan_function(scan, self.kernel.direction, width)
    }

    /// Runs the kernel, unless it is waiting.
    pub fn offer(&self, machine: &mut Machine<'_, '_>) {
        match self.wait.get() {
            0 => self.run(machine),
            wait => self.wait.set(wait - 1),
        }
    }

    pub fn run(&self, machine: &mut Machine<'_, '_>) {
        let Kernel {
            counter,
            direction,
            ref plan,
            ..
        } = *self.kernel;
        let Progress {
            turns,
            distance,
            written,
        } = self
            .job(machine)
            .map_or(Progress::default(), |job| match plan {
                Plan::Scan(scan) => {
                    // SAFETY: `job` has checked the room on both tapes, which are padded.
                    let turns = unsafe {
                        self.scan_function(scan, machine.tapes.width)(
                            scan,
                            job.read,
                            job.write,
                            job.places.min(job.turns),
                        )
                    };
                    Progress {
                        turns,
                        distance: turns,
                        written: turns * self.kernel.width(),
                    }
                }
                // SAFETY: As above. Only alphabets of bytes get tables.
                Plan::Table(table) => unsafe { self.level.run_table(table, &job) },
            });
        machine.pointer = machine.place(direction.sign() * distance as i64);
        machine.written += written;
        machine.slots[counter].update(|left| left - turns);
        self.runs.update(|runs| runs + 1);
        self.turns.update(|total| total + turns as u64);
        let is_poor = turns < FEW_TURNS && matches!(plan, Plan::Table(_));
        self.last_wait.update(|wait| {
            if is_poor {
                (wait * 2 + 1).min(LONGEST_WAIT)
            } else {
                0
            }
        });
        // One short run is no reason to wait: many loops end with one.
        self.wait.set(self.last_wait.get() / 4);
    }

    /// The turns that the tapes and the counter allow, if there are any.
    fn job(&self, machine: &mut Machine<'_, '_>) -> Option<Job> {
        let kernel = &*self.kernel;
        let spare_room =
            |side: Direction| machine.room(side).checked_sub(kernel.needs[side as usize]);
        let places = spare_room(kernel.direction.opposite()).and(spare_room(kernel.direction))? + 1;
        let printable = machine.usable.saturating_sub(machine.written);
        let turns = kernel
            .width()
            .checked_ilog2()
            .map_or(usize::MAX, |shift| printable >> shift);
        let turns = turns.min(machine.slots[kernel.counter].get());
        let size = machine.tapes.width.bytes();
        (turns > 0).then(|| Job {
            read: machine.tapes.current.wrapping_add(machine.pointer * size),
            write: machine.tapes.next.wrapping_add(machine.written * size),
            forward: kernel.direction == Direction::Forward,
            places,
            turns,
        })
    }
}
