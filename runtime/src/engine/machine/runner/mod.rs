//! A kernel's *runner* starts it, and learns whether that is worth doing.

mod bulk;
mod nest;
mod scan;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::Machine;
use super::history::History;
use super::skipper::{Shortcut, Skipper};
use crate::engine::kernels::{Level, Progress, ScanFunction};
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Kernel, Nest};
use crate::ir::listing::Direction;

/// Starting a table costs about as much as this many turns without it.
const BREAK_EVEN: isize = 16;
/// How many turns of gain or loss are remembered.
const MOST_CREDIT: isize = 256;
/// How many chances a table lets pass when it is in debt, before it tries again.
const LONG_WAIT: usize = 512;
/// A kernel for a nest of loops has a chance on every turn, so it lets this many pass after any short run.
const SHORT_WAIT: usize = 64;
/// A version of [`Runner::count_turns`].
pub(crate) type CountTurns =
    unsafe extern "C" fn(&Runner, *const u8, *mut u8, usize, &mut Machine) -> usize;

/// A kernel, and what has been learnt of its runs.
pub(crate) struct Runner {
    pub kernel: Rc<Kernel>,
    pub level: Level,
    /// The code for the kernel's scan, if that is a plain one.
    pub function: Option<ScanFunction>,
    /// What runs any other scan, and a plain one that may go far in sparse mode.
    pub count_long: Cell<CountTurns>,
    shortcut: Cell<Shortcut>,
    /// It is planned when it is first wanted, for the tape of that time.
    skipper: OnceCell<Skipper>,
    /// How many times it has been wanted. A tape that suits no skip may change, so planning is
    /// tried again whenever this number has grown eightfold.
    wanted: Cell<u64>,
    /// How many more of its long runs the index's latest gap has answered than it has not.
    latest_lead: Cell<isize>,
    /// The number of its memos, if it has any.
    pub memo: Option<usize>,
    /// How many chances to let pass before running again. Compiled code counts it down too.
    pub wait: Cell<usize>,
    /// The turns that a table has run beyond what starting it has cost.
    credit: Cell<isize>,
    /// How many places the table took at once when it last alternated with the skip.
    batch: Cell<usize>,
    /// A scan's runs under the interpreter.
    pub history: RefCell<History>,
    /// How many turns the scan ran last. Only guesses depend on it.
    pub last_run: Cell<usize>,
    /// How many more runs may go otherwise than the scan's machine code expects. That counts it down.
    #[cfg(feature = "native")]
    pub patience: Cell<i64>,
}

/// Where a kernel starts, and how far it may go. The tapes have the room for all of that.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub pointer: usize,
    pub written: usize,
    /// Turns may begin at this many places, from the pointer on. It is not 0.
    pub places: usize,
    /// The most turns to run. It is not 0.
    pub turns: usize,
    /// The most cells to print. It is enough for one turn.
    pub room: usize,
}

impl Runner {
    pub fn new(kernel: Rc<Kernel>, level: Level, width: Width, memo: Option<usize>) -> Runner {
        let plain = kernel.scan.as_ref().filter(|scan| scan.is_plain());
        Runner {
            function: plain.map(|scan| level.scan_function(scan, kernel.direction, width)),
            kernel,
            level,
            memo,
            count_long: Cell::new(Runner::count_unknown_turns),
            shortcut: Cell::default(),
            skipper: OnceCell::new(),
            wanted: Cell::new(0),
            latest_lead: Cell::new(0),
            wait: 0.into(),
            credit: MOST_CREDIT.into(),
            batch: 0.into(),
            history: RefCell::default(),
            last_run: 0.into(),
            #[cfg(feature = "native")]
            patience: 0.into(),
        }
    }

    /// Runs a kernel that is not a scan, unless it is waiting.
    #[inline]
    pub fn offer(&self, machine: &mut Machine) {
        match self.wait.get() {
            0 => self.run(machine),
            wait => self.wait.set(wait - 1),
        }
    }

    /// Runs a kernel that is not a scan.
    #[inline]
    pub fn run(&self, machine: &mut Machine) {
        match (&self.kernel.nest, &self.kernel.table) {
            (&Some(Nest::Fields(fields)), _) => self.pass_fields(fields, machine),
            (&Some(Nest::Stride(stride)), _) => self.take_strides(stride, machine),
            (Some(Nest::Automaton(automaton)), _) => self.run_automaton(automaton, machine),
            (Some(Nest::Flattened { outer_turns }), Some(table)) => {
                self.run_flattened([table, outer_turns], machine);
            }
            _ => self.run_in_bulk(machine),
        }
    }

    #[inline(never)]
    fn run_in_bulk(&self, machine: &mut Machine) {
        let progress = self
            .bounds(machine)
            .map(|bounds| self.bulk(machine, bounds));
        let progress = progress.unwrap_or_default();
        self.account_for(progress, machine);
        let credit = (self.credit.get() + progress.turns as isize - BREAK_EVEN).min(MOST_CREDIT);
        self.wait.set(match credit {
            ..0 => LONG_WAIT,
            _ if progress.turns < BREAK_EVEN as usize && self.kernel.nest.is_some() => SHORT_WAIT,
            _ => self.turns_without_room(machine),
        });
        self.credit.set(credit.max(0));
    }

    /// Near an end of the tape, about how many turns will lack the room that the kernel needs.
    fn turns_without_room(&self, machine: &Machine) -> usize {
        let (ahead, needs) = (self.kernel.direction, self.kernel.needs);
        let behind = ahead.opposite();
        match machine.room(ahead) {
            room if room < needs[ahead as usize] => room,
            _ => needs[behind as usize].saturating_sub(machine.room(behind) + 1),
        }
    }

    #[inline]
    fn account_for(&self, progress: Progress, machine: &mut Machine) {
        machine.pointer = machine.place(self.kernel.direction.sign() * progress.distance as i64);
        machine.written += progress.written;
        if let Some(counter) = self.kernel.counter {
            machine.slot(counter).update(|left| left - progress.turns);
        }
    }

    /// The turns that the tapes and the counter allow, if there are any.
    #[inline]
    fn bounds(&self, machine: &Machine) -> Option<Bounds> {
        let kernel = &*self.kernel;
        let spare_room =
            |side: Direction| machine.room(side).checked_sub(kernel.needs[side as usize]);
        let places = spare_room(kernel.direction.opposite()).and(spare_room(kernel.direction))? + 1;
        let room = machine.usable.saturating_sub(machine.written);
        let turns = kernel
            .counter
            .map_or(usize::MAX, |counter| machine.slot(counter).get());
        (turns > 0 && room >= kernel.most_printed).then_some(Bounds {
            pointer: machine.pointer,
            written: machine.written,
            places,
            turns,
            room,
        })
    }
}

impl Bounds {
    /// The most turns to run, if each prints so many `cells`.
    #[inline]
    fn turns_printing(&self, cells: usize) -> usize {
        match cells {
            0 => self.turns,
            1 => self.turns.min(self.room),
            _ => self.turns.min(self.room / cells),
        }
    }
}

#[inline]
fn addresses(machine: &Machine, pointer: usize, written: usize) -> (*const u8, *mut u8) {
    let (tapes, size) = (&machine.tapes, machine.tapes.width().bytes());
    (
        tapes.current().wrapping_add(pointer * size),
        tapes.next().wrapping_add(written * size),
    )
}
