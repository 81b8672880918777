//! Code for a scan.
//!
//! It depends on how the scan's runs have gone so far. A search that has been made already in this
//! lifetime is recalled. Short runs are done on the spot, with a few vectors and no loop. Long ones
//! call the scan's runner. A kind of run that has never happened is left to the interpreter, which
//! keeps the code small.

use std::mem::offset_of;
use std::ptr;
use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block as Label, InstBuilder, Value};

use super::emitter::{Emitter, MACHINE};
use super::helpers;
use super::values::{Place, Register};
use super::vectors::{LANES, most_vectors};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::machine::history::History;
use crate::engine::machine::memo::{MOST_MEMOS, Memo};
use crate::engine::machine::runner::Runner;
use crate::ir::graph::BlockId;
use crate::ir::kernel::{Kernel, Scan, Stop};
use crate::ir::listing::Direction;

/// After so many runs, a kind of run that has not happened is taken to be rare.
const ENOUGH_RUNS: u64 = 8;
/// Cells this near the pointer can be loaded before the room is known, since tapes are padded.
const NEAR: u64 = 32;

/// What some scans use to save time, and so all others must record.
pub(super) struct Guesses {
    /// Whether any scan guesses its length from that of the scan before it.
    has_echoes: bool,
    /// For each memo, whether any search recalls it.
    is_recalled: [bool; MOST_MEMOS],
}

impl Guesses {
    pub fn new(runners: &[Rc<Runner>]) -> Guesses {
        let mut guesses = Guesses {
            has_echoes: false,
            is_recalled: [false; MOST_MEMOS],
        };
        for runner in runners {
            let history = runner.history.borrow();
            guesses.has_echoes |= echo(&history).is_some();
            if let Some(memo) = runner.memo {
                guesses.is_recalled[memo] |= history.is_often_recalled();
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

/// A scan whose code is being made.
struct Site<'a> {
    runner: &'a Runner,
    kernel: &'a Kernel,
    scan: &'a Scan,
    history: &'a History,
    /// The label that has the interpreter run the scan.
    interpreted: Label,
    /// The most turns that the tape and the counter allow. It may be 0 or negative.
    most: Value,
    /// Labels that take the number of turns: for a run that found a stopping code, and for any other.
    found: Label,
    ended: Label,
}

impl Emitter<'_> {
    /// Runs the scan that ends `block`, and goes on to one of its `targets`.
    pub(super) fn emit_scan(&mut self, runner: &Runner, block: BlockId, targets: [BlockId; 2]) {
        let (kernel, history) = (&*runner.kernel, &*runner.history.borrow());
        let scan = kernel.scan.as_ref().expect("only scans end blocks");
        let interpreted = self.departure(Position::Exit(block));
        if let Some(memo) = runner.memo.filter(|_| history.is_often_recalled()) {
            self.recall(memo, targets[0]);
            if history.runs == 0 && history.recalled >= ENOUGH_RUNS {
                return self.jump(interpreted);
            }
        }
        let was_cold = self.is_cold;
        let [found, ended] = [(); 2].map(|()| self.local_label());
        let turns = [found, ended].map(|label| self.builder.append_block_param(label, I64));
        let site = Site {
            runner,
            kernel,
            scan,
            history,
            interpreted,
            most: self.most_turns(kernel, interpreted),
            found,
            ended,
        };
        let can_end = self.count_turns(&site);
        if !matches!(scan.stop, Stop::Never) {
            self.is_cold = was_cold;
            self.begin(found);
            let from = self.get(Register::Read);
            self.account_for(&site, turns[0]);
            self.memorize(runner, from);
            let stopped = self.label_or_departure(targets[0]);
            self.jump(stopped);
        }
        if can_end {
            if history.fruitless * 16 < history.runs {
                self.begin_cold(ended);
            } else {
                self.is_cold = was_cold;
                self.begin(ended);
            }
            self.account_for(&site, turns[1]);
            let otherwise = self.label_or_departure(targets[1]);
            self.jump(otherwise);
        }
    }

    fn label_or_departure(&mut self, block: BlockId) -> Label {
        let label = self.label(block);
        label.unwrap_or_else(|| self.departure(Position::Start(block)))
    }

    /// Runs the turns, and passes their number to one of the site's labels. Says whether that can be `ended`.
    fn count_turns(&mut self, site: &Site<'_>) -> bool {
        let (history, vectors) = (site.history, self.vectors_to_inline(site));
        let is_known = history.runs >= ENOUGH_RUNS;
        let can_end = !is_known || history.fruitless > 0;
        let is_far = site
            .scan
            .offsets()
            .any(|offset| offset.unsigned_abs() > NEAR);
        let none_allowed = |emitter: &mut Self| {
            let none = emitter.constant(0);
            let condition = (site.most, IntCC::SignedLessThanOrEqual, none);
            match can_end {
                true => emitter.branch(condition, site.ended, &[none.into()], false),
                false => emitter.branch(condition, site.interpreted, &[], false),
            }
        };
        if vectors > 0 {
            if is_far {
                none_allowed(self);
            }
            self.scan_inline(site, vectors, can_end);
        }
        if is_known && history.runs_within(vectors) == history.runs {
            self.jump(site.interpreted);
            return can_end;
        }
        none_allowed(self);
        self.scan_by_call(site);
        true
    }

    /// The fewest vectors that hold nearly all runs, or else 0 unless the most hold half of them.
    fn vectors_to_inline(&self, site: &Site<'_>) -> usize {
        let (history, most) = (
            site.history,
            most_vectors(site.scan, self.machine.tapes.width),
        );
        let covered = history.runs_within(most);
        if covered * 2 < history.runs {
            return 0;
        }
        let is_enough = |&vectors: &usize| history.runs_within(vectors) * 32 >= covered * 31;
        (1..=most).find(is_enough).unwrap_or(0)
    }

    fn most_turns(&mut self, kernel: &Kernel, cramped: Label) -> Value {
        let (ahead, behind) = (kernel.direction, kernel.direction.opposite());
        if let need @ 1.. = kernel.needs[behind as usize] {
            let lacks_room = self.lacks_room(behind, need);
            self.branch(lacks_room, cramped, &[], false);
        }
        let room = self.room(ahead);
        let places = self.add(room, 1 - kernel.needs[ahead as usize] as i64);
        kernel.counter.map_or(places, |counter| {
            let counter = self.slot(counter);
            let turns = self.load(I64, counter);
            self.builder.ins().smin(places, turns)
        })
    }

    /// Deals with a run that fits in so many vectors, and goes on if this one does not.
    fn scan_inline(&mut self, site: &Site<'_>, vectors: usize, can_end: bool) {
        let (history, direction) = (site.history, site.kernel.direction);
        let missed = self.local_label();
        if history.is_usually_empty() {
            self.find_at_once(site, missed);
        }
        if let Some(flags) = self.run_vectors(site.scan, direction, vectors) {
            self.jump_if_constant(flags, IntCC::Equal, 0, missed);
            let turns = self.lanes_before(flags, direction, vectors);
            self.jump_if(turns, IntCC::SignedGreaterThanOrEqual, site.most, missed);
            self.guess(site, turns);
        } else {
            self.jump(missed);
        }
        if (history.fruitless + history.runs - history.runs_within(vectors)) * 8 <= history.runs {
            self.begin_cold(missed);
        } else {
            self.begin(missed);
        }
        if can_end {
            let fits = (
                site.most,
                IntCC::UnsignedLessThanOrEqual,
                self.constant(vectors * LANES),
            );
            self.branch(fits, site.ended, &[site.most.into()], true);
        }
    }

    fn find_at_once(&mut self, site: &Site<'_>, missed: Label) {
        let (relation, code) = match site.scan.stop {
            Stop::At(code) => (IntCC::Equal, code),
            Stop::Unless(code) => (IntCC::NotEqual, code),
            Stop::Never | Stop::Among(..) => return,
        };
        self.jump_if_constant(site.most, IntCC::SignedLessThanOrEqual, 0, missed);
        let cell = self.cell(site.scan.offset);
        let (code, none) = (self.constant(code as usize), self.constant(0));
        self.branch((cell, relation, code), site.found, &[none.into()], true);
    }

    /// Ends a run that found a stopping code after `turns`. If runs have had a predictable length,
    /// the code passes on that prediction, and only compares `turns` with it. The processor
    /// predicts the comparison, so what follows need not wait for the scan.
    fn guess(&mut self, site: &Site<'_>, turns: Value) {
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

    fn scan_by_call(&mut self, site: &Site<'_>) {
        let (mut most, write) = (site.most, self.get(Register::Write));
        if let width @ 1.. = site.scan.output.len() {
            let limit = self.load_field(offset_of!(Machine, addresses.limit));
            let mut room = self.cells_between(write, limit);
            if let shift @ 1.. = width.next_power_of_two().ilog2() {
                room = self.builder.ins().sshr_imm_u(room, i64::from(shift));
            }
            self.jump_if_constant(room, IntCC::SignedLessThanOrEqual, 0, site.interpreted);
            most = self.builder.ins().umin(most, room);
        }
        self.save();
        self.store_field(most, offset_of!(Machine, addresses.most_turns));
        let arguments = [
            self.fixed(ptr::from_ref(site.runner)).0,
            self.load_field(offset_of!(Machine, addresses.read)),
            self.load_field(offset_of!(Machine, addresses.write)),
            self.load_field(offset_of!(Machine, addresses.most_turns)),
            self.argument(MACHINE),
        ];
        let turns = self.call(helpers::count_turns as *const (), &arguments);
        if !matches!(site.scan.stop, Stop::Never) {
            let most = self.load_field(offset_of!(Machine, addresses.most_turns));
            let has_found = (turns, IntCC::UnsignedLessThan, most);
            self.branch(has_found, site.found, &[turns.into()], true);
        }
        self.builder.ins().jump(site.ended, &[turns.into()]);
    }

    /// Goes to `stopped` if the search has been made from this place in this lifetime.
    fn recall(&mut self, memo: usize, stopped: BlockId) {
        let (memo, missed) = (self.memo(memo), self.local_label());
        let from = self.load(I64, memo.plus(offset_of!(Memo, from) as i32));
        let read = self.get(Register::Read);
        self.jump_if(read, IntCC::NotEqual, from, missed);
        let left = self.load_field(offset_of!(Machine, lifetimes_left));
        let lifetime = self.load(I64, memo.plus(offset_of!(Memo, lifetime) as i32));
        self.jump_if(left, IntCC::NotEqual, lifetime, missed);
        let to = self.load(I64, memo.plus(offset_of!(Memo, to) as i32));
        self.set(Register::Read, to);
        let stopped = self.label_or_departure(stopped);
        self.jump(stopped);
        self.begin(missed);
    }

    /// Notes that a search that began at `from` has stopped at the pointer.
    fn memorize(&mut self, runner: &Runner, from: Value) {
        if let Some(memo) = runner.memo.filter(|&memo| self.guesses.is_recalled[memo]) {
            let left = self.load_field(offset_of!(Machine, lifetimes_left));
            let (memo, to) = (self.memo(memo), self.get(Register::Read));
            self.store(from, memo.plus(offset_of!(Memo, from) as i32));
            self.store(to, memo.plus(offset_of!(Memo, to) as i32));
            self.store(left, memo.plus(offset_of!(Memo, lifetime) as i32));
        }
    }

    fn memo(&mut self, memo: usize) -> Place {
        self.field(offset_of!(Machine, memos) + memo * size_of::<Memo>())
    }

    fn account_for(&mut self, site: &Site<'_>, turns: Value) {
        if self.guesses.has_echoes {
            self.store_field(turns, offset_of!(Machine, last_scan));
        }
        let (read, bytes) = (self.get(Register::Read), self.bytes_of(turns));
        let read = match site.kernel.direction {
            Direction::Forward => self.builder.ins().iadd(read, bytes),
            Direction::Backward => self.builder.ins().isub(read, bytes),
        };
        self.set(Register::Read, read);
        let mut write = self.get(Register::Write);
        for _ in &site.scan.output {
            write = self.builder.ins().iadd(write, bytes);
        }
        self.set(Register::Write, write);
        if let Some(counter) = site.kernel.counter {
            let counter = self.slot(counter);
            let left = self.load(I64, counter);
            let left = self.builder.ins().isub(left, turns);
            self.store(left, counter);
        }
    }
}
