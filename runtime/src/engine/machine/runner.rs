//! Starts a kernel, and learns whether that is worth doing.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Machine;
use super::history::History;
use crate::engine::kernels::{Job, Level, Progress, ScanFunction};
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Kernel, Plan, Scan};
use crate::ir::listing::Direction;

/// Starting a table costs about as much as this many turns without it.
const BREAK_EVEN: isize = 16;
/// How many turns of gain or loss are remembered.
const MOST_CREDIT: isize = 256;
/// How many chances a table lets pass when it is in debt, before it tries again.
const WAIT: usize = 512;

pub(crate) struct Runner {
    pub kernel: Rc<Kernel>,
    level: Level,
    /// How many chances to let pass before running again. Compiled code counts it down too.
    pub wait: Cell<usize>,
    /// The turns that a table has run beyond what starting it has cost.
    credit: Cell<isize>,
    /// A scan's runs under the interpreter.
    pub history: RefCell<History>,
}

impl Runner {
    pub fn new(kernel: Rc<Kernel>, level: Level) -> Runner {
        Runner {
            kernel,
            level,
            wait: 0.into(),
            credit: MOST_CREDIT.into(),
            history: RefCell::default(),
        }
    }

    pub fn scan_function(&self, scan: &Scan, width: Width) -> ScanFunction {
        self.level.scan_function(scan, self.kernel.direction, width)
    }

    /// Runs the kernel, unless it is waiting.
    pub fn offer(&self, machine: &mut Machine) {
        match self.wait.get() {
            0 => self.run(machine),
            wait => self.wait.set(wait - 1),
        }
    }

    pub fn run(&self, machine: &mut Machine) {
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
        if let Some(counter) = counter {
            machine.slots[counter].update(|left| left - turns);
        }
        match plan {
            Plan::Scan(_) => {
                let previous = std::mem::replace(&mut machine.last_scan, turns);
                self.history.borrow_mut().record(turns, previous);
            }
            Plan::Table(_) => {
                let credit = (self.credit.get() + turns as isize - BREAK_EVEN).min(MOST_CREDIT);
                self.wait.set(if credit < 0 { WAIT } else { 0 });
                self.credit.set(credit.max(0));
            }
        }
    }

    /// The turns that the tapes and the counter allow, if there are any.
    fn job(&self, machine: &mut Machine) -> Option<Job> {
        let kernel = &*self.kernel;
        let spare_room =
            |side: Direction| machine.room(side).checked_sub(kernel.needs[side as usize]);
        let places = spare_room(kernel.direction.opposite()).and(spare_room(kernel.direction))? + 1;
        let printable = machine.usable.saturating_sub(machine.written);
        let turns = kernel
            .width()
            .checked_ilog2()
            .map_or(usize::MAX, |shift| printable >> shift);
        let turns = kernel
            .counter
            .map_or(turns, |counter| turns.min(machine.slots[counter].get()));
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
