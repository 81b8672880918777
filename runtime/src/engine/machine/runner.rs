//! Starts a kernel, and learns whether that is worth doing.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::Machine;
use super::history::History;
use super::memo::Memo;
use super::skipper::{Shortcut, Skipper};
use crate::engine::kernels::{Job, Level, Progress, ScanFunction};
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Kernel, Stop, Table};
use crate::ir::listing::Direction;

/// Starting a table costs about as much as this many turns without it.
const BREAK_EVEN: isize = 16;
/// How many turns of gain or loss are remembered.
const MOST_CREDIT: isize = 256;
/// How many chances a table lets pass when it is in debt, before it tries again.
const LONG_WAIT: usize = 512;
/// A kernel for a nest of loops has a chance on every turn, so it lets this many pass after any short run.
const SHORT_WAIT: usize = 64;
/// In sparse mode, a table runs over this many places before it tries to skip again. The number
/// grows by this factor each time that there is little to skip.
const FIRST_BURST: usize = 32;
const BURST_GROWTH: usize = 4;

/// A version of [`Runner::count_turns`].
type CountTurns = unsafe extern "C" fn(&Runner, *const u8, *mut u8, usize, &mut Machine) -> usize;

/// A kernel, and what has been learnt of its runs.
pub(crate) struct Runner {
    pub kernel: Rc<Kernel>,
    level: Level,
    /// The code for the kernel's scan, if that is a plain one.
    function: Option<ScanFunction>,
    /// What runs any other scan, and a plain one that may go far in sparse mode.
    count_long: Cell<CountTurns>,
    shortcut: Cell<Shortcut>,
    /// It is planned when it is first wanted, for the tape of that time.
    skipper: OnceCell<Option<Skipper>>,
    /// The number of its memo, if it is a search.
    pub memo: Option<usize>,
    /// How many chances to let pass before running again. Compiled code counts it down too.
    pub wait: Cell<usize>,
    /// The turns that a table has run beyond what starting it has cost.
    credit: Cell<isize>,
    /// A scan's runs under the interpreter.
    pub history: RefCell<History>,
    /// How many turns the scan ran last. Only guesses depend on it.
    pub last_run: Cell<usize>,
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
            wait: 0.into(),
            credit: MOST_CREDIT.into(),
            history: RefCell::default(),
            last_run: 0.into(),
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
    pub fn run(&self, machine: &mut Machine) {
        let progress = self
            .bounds(machine)
            .map(|bounds| self.bulk(machine, bounds));
        let progress = progress.unwrap_or_default();
        self.account_for(progress, machine);
        let credit = (self.credit.get() + progress.turns as isize - BREAK_EVEN).min(MOST_CREDIT);
        self.wait.set(match credit {
            ..0 => LONG_WAIT,
            _ if progress.turns < BREAK_EVEN as usize && self.kernel.is_for_nest => SHORT_WAIT,
            _ => 0,
        });
        self.credit.set(credit.max(0));
    }

    /// Runs a scan, and says whether it stopped at a cell that it was looking for.
    #[inline]
    pub fn scan(&self, machine: &mut Machine) -> bool {
        let (read, write) = addresses(machine, machine.pointer, machine.written);
        if let Some(memo) = self.memo.map(|memo| machine.memos[memo])
            && (memo.from, memo.lifetime) == (read.addr(), machine.lifetimes_left)
        {
            machine.pointer = machine
                .tapes
                .width
                .cells(memo.to - machine.tapes.current.addr());
            self.history.borrow_mut().recalled += 1;
            return true;
        }
        let most = self
            .bounds(machine)
            .map_or(0, |bounds| bounds.places.min(bounds.turns));
        let turns = match most {
            0 => 0,
            // SAFETY: `bounds` has checked the room.
            _ => unsafe { self.count_turns(read, write, most, machine) },
        };
        let progress = Progress {
            turns,
            distance: turns,
            written: turns * self.kernel.most_printed,
        };
        self.account_for(progress, machine);
        if let (Some(memo), true) = (self.memo, turns < most) {
            machine.memos[memo] = Memo {
                from: read.addr(),
                to: addresses(machine, machine.pointer, 0).0.addr(),
                lifetime: machine.lifetimes_left,
            };
        }
        let previous = std::mem::replace(&mut machine.last_scan, turns);
        let repeats = self.last_run.replace(turns) == turns;
        self.history
            .borrow_mut()
            .record(turns, previous, repeats, turns < most);
        turns < most
    }

    /// Runs at most `most` turns of a scan, and returns how many. The caller moves the pointer.
    ///
    /// # Safety
    ///
    /// `read` and `write` are the addresses of the machine's places, `most` is not 0, and both
    /// tapes have the room for that many turns.
    #[inline(always)]
    pub unsafe fn count_turns(
        &self,
        read: *const u8,
        write: *mut u8,
        most: usize,
        machine: &mut Machine,
    ) -> usize {
        // SAFETY: The caller's.
        unsafe {
            match (self.function, &self.kernel.scan) {
                (Some(function), Some(scan)) if most < machine.sparse.long => {
                    function(scan, read, write, most)
                }
                _ => (self.count_long.get())(self, read, write, most, machine),
            }
        }
    }

    /// Counts the turns of a plain scan of bytes, quickly if that takes no real search.
    unsafe extern "C" fn count_known_turns<
        const FORWARD: bool,
        const SEARCHES: bool,
        const COPIES: bool,
    >(
        &self,
        read: *const u8,
        write: *mut u8,
        most: usize,
        machine: &mut Machine,
    ) -> usize {
        let Shortcut {
            set,
            offset,
            source,
        } = self.shortcut.get();
        let mut turns = most;
        if SEARCHES {
            let first = read.wrapping_offset(offset);
            // SAFETY: The index reads only cells that the first `most` turns test.
            let code = |distance: isize| unsafe { *first.offset(distance) };
            let Some(passed) =
                machine
                    .sparse
                    .index
                    .recall::<FORWARD>(set, first.addr(), most, code)
            else {
                // SAFETY: The caller's.
                return unsafe { self.count_unknown_turns(read, write, most, machine) };
            };
            machine.sparse.policy.note_skip(passed);
            turns = passed;
        }
        if COPIES {
            let from = read.wrapping_offset(source).addr() - machine.tapes.current.addr();
            machine.copy_lazily(from, write.addr() - machine.tapes.next.addr(), turns);
        }
        turns
    }

    /// Makes later runs try [`count_known_turns`](Self::count_known_turns) first, if they can.
    fn take_shortcut(&self, skipper: &Skipper) {
        let Some(shortcut) = skipper.shortcut() else {
            return;
        };
        let is_forward = self.kernel.direction == Direction::Forward;
        let searches = !matches!(skipper.skip.stop, Stop::Never);
        self.shortcut.set(shortcut);
        self.count_long.set(
            match (is_forward, searches, skipper.skip.source.is_some()) {
                (_, false, false) => Runner::count_known_turns::<true, false, false>,
                (_, false, true) => Runner::count_known_turns::<true, false, true>,
                (true, true, false) => Runner::count_known_turns::<true, true, false>,
                (true, true, true) => Runner::count_known_turns::<true, true, true>,
                (false, true, _) => Runner::count_known_turns::<false, true, false>,
            },
        );
    }

    #[inline(never)]
    unsafe extern "C" fn count_unknown_turns(
        &self,
        read: *const u8,
        write: *mut u8,
        most: usize,
        machine: &mut Machine,
    ) -> usize {
        let (tapes, long) = (&machine.tapes, machine.sparse.long);
        let bounds = Bounds {
            pointer: tapes.width.cells(read.addr() - tapes.current.addr()),
            written: tapes.width.cells(write.addr() - tapes.next.addr()),
            places: most,
            turns: most,
        };
        let (Some(function), Some(scan)) = (self.function, &self.kernel.scan) else {
            return self.bulk(machine, bounds).turns;
        };
        // SAFETY: The caller's. A plain scan comes here only if `most` is at least `long`.
        let run = |most| unsafe { function(scan, read, write, most) };
        match (self.skipper(machine), run(long)) {
            (_, short) if short < long => short,
            (Some(skipper), _) => {
                if machine.tapes.width == Width::Narrow {
                    self.take_shortcut(skipper);
                }
                skipper.run(machine, bounds.pointer, bounds.written, most)
            }
            (None, _) => run(most),
        }
    }

    #[inline]
    fn skipper(&self, machine: &Machine) -> Option<&Skipper> {
        let plan = || Skipper::new(&self.kernel, self.level, machine);
        self.skipper.get_or_init(plan).as_ref()
    }

    /// Runs the table, or skips, or does each in turn.
    fn bulk(&self, machine: &mut Machine, bounds: Bounds) -> Progress {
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
        let (mut progress, mut burst) = (Progress::default(), FIRST_BURST / BURST_GROWTH);
        while let Some(rest) = self.after(bounds, progress) {
            let skipped = skip(skipper, machine, rest);
            progress += skipped;
            burst = match skipped.distance >= machine.sparse.long {
                true => FIRST_BURST,
                false => burst.saturating_mul(BURST_GROWTH),
            };
            let Some(rest) = self.after(bounds, progress) else {
                break;
            };
            let places = rest.places.min(burst);
            let run = self.run_table(table, machine, Bounds { places, ..rest });
            progress += run;
            if run.distance < places {
                break;
            }
        }
        progress
    }

    /// What remains of `bounds` after some progress, if anything does.
    fn after(&self, bounds: Bounds, progress: Progress) -> Option<Bounds> {
        let distance = self.kernel.direction.sign() as isize * progress.distance as isize;
        (progress.distance < bounds.places && progress.turns < bounds.turns).then(|| Bounds {
            pointer: bounds.pointer.wrapping_add_signed(distance),
            written: bounds.written + progress.written,
            places: bounds.places - progress.distance,
            turns: bounds.turns - progress.turns,
        })
    }

    fn run_table(&self, table: &Table, machine: &Machine, bounds: Bounds) -> Progress {
        let (read, write) = addresses(machine, bounds.pointer, bounds.written);
        let job = Job {
            read,
            write,
            forward: self.kernel.direction == Direction::Forward,
            places: bounds.places,
            turns: bounds.turns,
        };
        // SAFETY: Both tapes are padded and have the room for `bounds`. Only tapes of bytes get tables.
        unsafe { self.level.run_table(table, &job) }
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
        let printable = machine.usable.saturating_sub(machine.written);
        let turns = match kernel.most_printed {
            0 => usize::MAX,
            1 => printable,
            cells => printable / cells,
        };
        let turns = kernel
            .counter
            .map_or(turns, |counter| turns.min(machine.slot(counter).get()));
        (turns > 0).then_some(Bounds {
            pointer: machine.pointer,
            written: machine.written,
            places,
            turns,
        })
    }
}

fn skip(skipper: &Skipper, machine: &mut Machine, bounds: Bounds) -> Progress {
    let stride = skipper.skip.stride;
    let most = bounds.places.div_ceil(stride).min(bounds.turns);
    let turns = skipper.run(machine, bounds.pointer, bounds.written, most);
    Progress {
        turns,
        distance: turns * stride,
        written: skipper.skip.source.map_or(0, |_| turns * stride),
    }
}

#[inline]
fn addresses(machine: &Machine, pointer: usize, written: usize) -> (*const u8, *mut u8) {
    let (tapes, size) = (&machine.tapes, machine.tapes.width.bytes());
    (
        tapes.current.wrapping_add(pointer * size),
        tapes.next.wrapping_add(written * size),
    )
}
