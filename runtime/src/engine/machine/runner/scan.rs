//! Runs a scan: from a memo, from the index, or by reading the tape.

use super::{Bounds, Runner, addresses};
use crate::engine::kernels::Progress;
use crate::engine::machine::memo::Memo;
use crate::engine::machine::skipper::{Shortcut, Skipper};
use crate::engine::machine::{Machine, meter};
use crate::ir::alphabet::Width;
use crate::ir::listing::Direction;

impl Runner {
    /// Runs a scan, and says whether it stopped at a cell that it was looking for.
    #[inline]
    pub fn scan(&self, machine: &mut Machine) -> bool {
        let (read, write) = addresses(machine, machine.pointer, machine.written);
        if let Some(address) = self.recall(machine, read.addr()) {
            machine.pointer = machine
                .tapes
                .width()
                .cells(address - machine.tapes.current().addr());
            return true;
        }
        let most = self.bounds(machine).map_or(0, |bounds| {
            bounds
                .places
                .min(bounds.turns_printing(self.kernel.most_printed))
        });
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
            machine.memos[memo][usize::from(self.prints())] = Memo {
                from: read.addr(),
                to: addresses(machine, machine.pointer, 0).0.addr(),
                lifetime: machine.lifetimes_left,
            };
        }
        if cfg!(feature = "native") {
            let previous = std::mem::replace(&mut machine.last_scan, turns);
            let repeats = self.last_run.replace(turns) == turns;
            let mut history = self.history.borrow_mut();
            history.record(turns, previous, repeats, turns < most);
        }
        turns < most
    }

    /// Where a search from `address` stops, if a memo says.
    #[inline]
    fn recall(&self, machine: &mut Machine, address: usize) -> Option<usize> {
        let number = self.memo.filter(|_| !self.prints())?;
        let memos = &machine.memos[number];
        let answers = |memo: &Memo| memo.answers(address, machine.lifetimes_left);
        let which = memos.iter().position(answers)?;
        machine.is_memo_used[number][which] = true;
        self.history.borrow_mut().recalled[which] += 1;
        Some(memos[which].to)
    }

    #[inline]
    pub fn prints(&self) -> bool {
        self.kernel.most_printed > 0
    }

    /// Runs at most `most` turns of a scan, and returns how many. The caller moves the pointer.
    ///
    /// # Safety
    ///
    /// `read` and `write` are the addresses of the machine's places, `most` is not 0, and both
    /// tapes have the room for that many turns.
    #[inline(always)]
    unsafe fn count_turns(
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
                    let turns = function(scan, read, write, most);
                    meter::count(turns);
                    turns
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
            search,
            offset,
            source,
        } = self.shortcut.get();
        let mut turns = most;
        if SEARCHES {
            let first = read.wrapping_offset(offset);
            // SAFETY: The index reads only cells that the first `most` turns test.
            let code = |passed| unsafe {
                *if FORWARD {
                    first.add(passed)
                } else {
                    first.sub(passed)
                }
            };
            if FORWARD && cfg!(feature = "native") {
                let is_in_latest = machine.sparse.index.latest(search).contains(first.addr());
                self.latest_lead
                    .update(|lead| lead.wrapping_add(if is_in_latest { 1 } else { -1 }));
            }
            let Some(passed) =
                machine
                    .sparse
                    .index
                    .recall::<FORWARD>(search, first.addr(), most, code)
            else {
                // SAFETY: The caller's.
                return unsafe { self.count_unknown_turns(read, write, most, machine) };
            };
            machine.sparse.policy.note_skip(passed);
            turns = passed;
        }
        if COPIES {
            let from = read.wrapping_offset(source).addr() - machine.tapes.current().addr();
            machine.copy_lazily(from, write.addr() - machine.tapes.next().addr(), turns);
        }
        turns
    }

    /// Makes later runs try [`count_known_turns`](Self::count_known_turns) first, if they can.
    fn take_shortcut(&self, skipper: &Skipper) {
        let Some(shortcut) = skipper.shortcut() else {
            return;
        };
        let is_forward = self.kernel.direction == Direction::Forward;
        let searches = skipper.searches();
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
    pub(super) unsafe extern "C" fn count_unknown_turns(
        &self,
        read: *const u8,
        write: *mut u8,
        most: usize,
        machine: &mut Machine,
    ) -> usize {
        let (tapes, long) = (&machine.tapes, machine.sparse.long);
        let bounds = Bounds {
            pointer: tapes.width().cells(read.addr() - tapes.current().addr()),
            written: tapes.width().cells(write.addr() - tapes.next().addr()),
            places: most,
            turns: most,
            room: most * self.kernel.most_printed,
        };
        let (Some(function), Some(scan)) = (self.function, &self.kernel.scan) else {
            return self.bulk(machine, bounds).turns;
        };
        let run = |most| {
            // SAFETY: The caller's. A plain scan comes here only if `most` is at least `long`.
            let turns = unsafe { function(scan, read, write, most) };
            meter::count(turns);
            turns
        };
        match (self.skipper(machine), run(long)) {
            (_, short) if short < long => short,
            (Some(skipper), _) => {
                if machine.tapes.width() == Width::Narrow {
                    self.take_shortcut(skipper);
                }
                skipper.run(machine, bounds.pointer, bounds.written, most)
            }
            (None, _) => run(most),
        }
    }

    /// How to find this forward scan's answer in the index's latest gap, if it is often there.
    #[cfg(feature = "native")]
    pub fn usual_search(&self) -> Option<usize> {
        (self.latest_lead.get() > 0).then(|| self.shortcut.get().search)
    }
}
