//! The functions that compiled code calls.
//!
//! Compiled code holds its places on the tapes as addresses, and the machine holds them as counts of
//! cells. A helper that needs the machine's view converts on the way in and on the way out.

use crate::engine::machine::runner::Runner;
use crate::engine::machine::{Addresses, Halt, Machine, Streams};
use crate::ir::effect::Effect;
use crate::ir::listing::Site;

impl Machine {
    /// Brings the machine's places up to date, from compiled code's.
    #[inline]
    pub(super) fn take_addresses(&mut self) {
        let Addresses { read, write, .. } = self.addresses;
        let (current, next) = (self.tapes.current().addr(), self.tapes.next().addr());
        let width = self.tapes.width();
        self.start = width.cells(self.addresses.start - current);
        (self.pointer, self.written) = (width.cells(read - current), width.cells(write - next));
    }

    /// Does the reverse.
    #[inline]
    pub(super) fn give_addresses(&mut self) {
        let size = self.tapes.width().bytes();
        let current = self.tapes.current().expose_provenance();
        let next = self.tapes.next().expose_provenance();
        self.addresses = Addresses {
            start: current + self.start * size,
            read: current + self.pointer * size,
            end: current + self.length * size,
            write: next + self.written * size,
            limit: next + self.usable * size,
            ..self.addresses
        };
    }

    /// Runs `work` for compiled code. Returns 0 if that is to go on, and 1 if it is to leave for `self.halt`.
    ///
    /// # Safety
    ///
    /// Compiled code is the caller, so the address of the streams is that of the running call's.
    #[inline(always)]
    unsafe fn help(
        &mut self,
        work: impl FnOnce(&mut Machine, &mut Streams) -> Result<(), Halt>,
    ) -> usize {
        self.take_addresses();
        // SAFETY: The caller's. Nothing else uses the streams while compiled code runs.
        let streams =
            unsafe { &mut *std::ptr::with_exposed_provenance_mut(self.addresses.streams) };
        let result = work(self, streams);
        self.give_addresses();
        let Err(halt) = result else { return 0 };
        self.halt = Some(halt);
        1
    }
}

pub(super) unsafe extern "C" fn run_effect(
    machine: &mut Machine,
    effect: &(Effect, Site),
    offset: i64,
) -> usize {
    // SAFETY: Only compiled code calls this.
    unsafe { machine.help(|machine, streams| machine.run_effect(effect, offset, streams)) }
}

pub(super) unsafe extern "C" fn show(machine: &mut Machine) -> usize {
    // SAFETY: Only compiled code calls this.
    unsafe { machine.help(|machine, streams| Ok(machine.show(streams)?)) }
}

pub(super) extern "C" fn run_kernel(machine: &mut Machine, runner: &Runner) -> usize {
    machine.take_addresses();
    runner.run(machine);
    machine.give_addresses();
    0
}

/// Forgets the holes in text that has just been discarded.
pub(super) extern "C" fn cut_holes(machine: &mut Machine) -> usize {
    machine.take_addresses();
    machine.discard(machine.written);
    machine.give_addresses();
    0
}

/// Begins the next lifetime, once the current tape's output has been shown.
pub(super) extern "C" fn next_lifetime(machine: &mut Machine) -> usize {
    let bytes = machine.addresses.write - machine.tapes.next().addr();
    machine.written = machine.tapes.width().cells(bytes);
    machine.next_lifetime();
    machine.give_addresses();
    0
}
