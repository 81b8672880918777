//! Makes locals of the globals that only the entry function uses.
//!
//! Those are nearer the front of the tape, and the other passes know when they are dead.

use rustc_hash::FxHashSet;

use crate::languages::sevenmat::ir::{Program, Storage};

pub(super) fn localise(program: &mut Program) {
    let mut shared = FxHashSet::default();
    for function in &mut program.functions[Program::ENTRY + 1..] {
        function.each_register(|register| shared.extend([register.index()]));
    }
    for (index, register) in program.registers.iter_mut().enumerate() {
        if register.storage == Storage::Global && !shared.contains(&index) {
            register.storage = Storage::Local;
        }
    }
}
