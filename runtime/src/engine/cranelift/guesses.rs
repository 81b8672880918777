//! Code that knows where a scan ends without waiting for it: from a memo, or from a prediction.

use std::mem::offset_of;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::emitter::Emitter;
use super::scan::Site;
use super::values::{Place, Register};
use crate::engine::machine::Machine;
use crate::engine::machine::history::History;
use crate::engine::machine::memo::{MOST_MEMOS, Memo};
use crate::engine::machine::runner::Runner;
use crate::ir::graph::BlockId;
use crate::ir::listing::Direction;

const FROM: i32 = offset_of!(Memo, from) as i32;
const TO: i32 = offset_of!(Memo, to) as i32;
const LIFETIME: i32 = offset_of!(Memo, lifetime) as i32;

/// What some scans use to save time, and so all others must record.
pub(super) struct Guesses {
    /// Whether any scan guesses its length from that of the scan before it.
    pub has_echoes: bool,
    /// For each memo, whether any search recalls it.
    is_recalled: [[bool; 2]; MOST_MEMOS],
}

impl Guesses {
    pub fn new(runners: &[Rc<Runner>]) -> Guesses {
        let mut guesses = Guesses {
            has_echoes: false,
            is_recalled: [[false; 2]; MOST_MEMOS],
        };
        for runner in runners {
            let history = runner.history.borrow();
            guesses.has_echoes |= echo(&history).is_some();
            if let Some(memo) = runner.memo {
                for (which, is_recalled) in guesses.is_recalled[memo].iter_mut().enumerate() {
                    *is_recalled |= history.often_recalls(which);
                }
            }
        }
        guesses
    }
}

/// How much longer than the scan before it a run is guessed to be, if that is the best guess.
fn echo(history: &History) -> Option<i64> {
    let has_better = history.usually_repeats() || history.is_usually_empty();
    history.usual_echo().filter(|_| !has_better)
}

impl Emitter<'_> {
    /// Ends a run that found a stopping code after `turns`. If runs have had a predictable length,
    /// the code passes on that prediction, and only compares `turns` with it. The processor
    /// predicts the comparison, so what follows need not wait for the scan.
    pub(super) fn guess(&mut self, site: &Site<'_>, turns: Value) {
        let repeats = site.history.usually_repeats() && !site.history.is_usually_empty();
        let last_run = repeats.then(|| self.fixed(site.runner.last_run.as_ptr()));
        let expected = match (last_run, echo(site.history)) {
            (Some(last_run), _) => self.load(I64, last_run),
            (None, Some(difference)) => {
                let last = self.load_field(offset_of!(Machine, last_scan));
                self.add(last, difference)
            }
            (None, None) => {
                self.builder.ins().jump(site.found, &[turns.into()]);
                return;
            }
        };
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        self.branch(
            (turns, IntCC::Equal, expected),
            site.found,
            &[expected.into()],
            true,
        );
        last_run.inspect(|&last_run| self.store(turns, last_run));
        self.builder.ins().jump(site.found, &[turns.into()]);
        self.is_cold = was_cold;
    }

    /// Goes to `stopped` if a memo that has often had the answer to this search has it again.
    pub(super) fn recall(&mut self, runner: &Runner, stopped: BlockId) {
        let (history, Some(memo)) = (runner.history.borrow(), runner.memo) else {
            return;
        };
        for which in (0..2).filter(|&which| history.often_recalls(which)) {
            let (memo, missed) = (self.memo(memo, which), self.local_label());
            let left = self.load_field(offset_of!(Machine, lifetimes_left));
            let [lifetime, from, to] = [LIFETIME, FROM, TO].map(|it| self.load(I64, memo.plus(it)));
            self.jump_if(left, IntCC::NotEqual, lifetime, missed);
            let (low, high) = match runner.kernel.direction {
                Direction::Forward => (from, to),
                Direction::Backward => (to, from),
            };
            let read = self.get(Register::Read);
            self.jump_if(read, IntCC::UnsignedLessThan, low, missed);
            self.jump_if(read, IntCC::UnsignedGreaterThan, high, missed);
            self.set(Register::Read, to);
            let stopped = self.label_or_departure(stopped);
            self.jump(stopped);
            self.begin(missed);
        }
    }

    /// Notes that a scan that began at `from` has stopped at the pointer, if a search may ask.
    pub(super) fn memorize(&mut self, runner: &Runner, from: Value) {
        let which = usize::from(runner.prints());
        if let Some(memo) = runner
            .memo
            .filter(|&it| self.guesses.is_recalled[it][which])
        {
            let left = self.load_field(offset_of!(Machine, lifetimes_left));
            let (memo, to) = (self.memo(memo, which), self.get(Register::Read));
            for (value, field) in [(from, FROM), (to, TO), (left, LIFETIME)] {
                self.store(value, memo.plus(field));
            }
        }
    }

    fn memo(&mut self, memo: usize, which: usize) -> Place {
        self.field(offset_of!(Machine, memos) + (memo * 2 + which) * size_of::<Memo>())
    }
}
