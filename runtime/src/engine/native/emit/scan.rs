//! Code for a scan, as its [`Plan`] says.
//!
//! Throughout, `D` has the most turns that the tape and the counter allow, which may be 0 or
//! negative, and `R` gets the number of turns that have run.

use std::mem::offset_of;
use std::ptr;

use super::Emitter;
use super::plan::{Guess, LOOP_CELLS, Plan};
use super::values::{LIFETIMES_LEFT, LIMIT, LONG};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::machine::memo::Memo;
use crate::engine::machine::runner::Runner;
use crate::engine::native::assembly::Register::{A, B, C, D, E, R, Read, Write};
use crate::engine::native::assembly::{
    Instruction, Label, Operand, Operation, Place, Register, Relation, Target,
};
use crate::ir::graph::BlockId;
use crate::ir::kernel::{Kernel, Scan, Stop};
use crate::ir::listing::Direction;

/// Cells this near the pointer can be loaded before the room is known, since tapes are padded.
pub(super) const NEAR: u64 = 32;
/// A loop takes this many cells at a time.
const LOOP_STEP: usize = 32;

const LAST_SCAN: Place = Place::field(offset_of!(Machine, last_scan));
const MOST_TURNS: Place = Place::field(offset_of!(Machine, addresses.most_turns));
const FROM: i64 = offset_of!(Memo, from) as i64;
const TO: i64 = offset_of!(Memo, to) as i64;
const LIFETIME: i64 = offset_of!(Memo, lifetime) as i64;

/// A scan whose code is being made.
pub(super) struct Site<'a> {
    pub runner: &'a Runner,
    pub kernel: &'a Kernel,
    pub scan: &'a Scan,
    pub plan: Plan,
    /// Has the interpreter run the scan.
    pub interpreted: Target,
    /// Where to go once `R` is known: after a run that found a stopping code, and after any other.
    pub found: Label,
    pub ended: Label,
}

impl Site<'_> {
    fn can_stop(&self) -> bool {
        !matches!(self.scan.stop, Stop::Never)
    }
}

impl Emitter<'_> {
    /// Runs the scan that ends `block`. Returns where control goes after the last instruction.
    pub(super) fn emit_scan(
        &mut self,
        runner: &Runner,
        plan: Plan,
        block: BlockId,
        [stopped, otherwise]: [BlockId; 2],
    ) -> Option<Target> {
        let site = &Site {
            runner,
            kernel: &runner.kernel,
            scan: runner.kernel.scan.as_ref()?,
            plan,
            interpreted: Target::Leave(Position::Exit(block)),
            found: self.label(),
            ended: self.label(),
        };
        self.recall(site, stopped);
        self.count_most_turns(site);
        let last = self.run_turns(site);
        let mut ends = [(site.found, stopped), (site.ended, otherwise)];
        ends.rotate_left(plan.usually_ends.into());
        let [(usual, usual_block), (rare, rare_block)] = ends;
        self.cold(|emitter| {
            emitter.conclude(site, rare);
            let next = emitter.block(rare_block);
            emitter.jump(next);
        });
        if last != usual {
            self.jump(last);
        }
        self.conclude(site, usual);
        Some(self.block(usual_block))
    }

    /// Goes to `stopped` if a memo that has often had the answer to this search has it again.
    fn recall(&mut self, site: &Site<'_>, stopped: BlockId) {
        for which in (0..2).filter(|&which| site.plan.recalls[which]) {
            let (memo, missed) = (memo(site.runner, which), self.label());
            self.set(A, LIFETIMES_LEFT);
            self.branch(A, Relation::Unequal, memo.plus(LIFETIME), missed);
            let (low, high) = match site.kernel.direction {
                Direction::Forward => (FROM, TO),
                Direction::Backward => (TO, FROM),
            };
            self.branch(Read, Relation::Below, memo.plus(low), missed);
            self.branch(Read, Relation::Above, memo.plus(high), missed);
            self.set(Read, memo.plus(TO));
            let stopped = self.block(stopped);
            self.jump(stopped);
            self.place(missed);
        }
    }

    fn count_most_turns(&mut self, site: &Site<'_>) {
        let kernel = site.kernel;
        let (ahead, behind) = (kernel.direction, kernel.direction.opposite());
        if let need @ 1.. = kernel.needs[behind as usize] {
            let (left, relation, right) = self.lacks_room(behind, need);
            let cramped = self.run_no_turn(site);
            self.branch(left, relation, right, cramped);
        }
        self.count_room(D, ahead);
        self.add(D, 1 - kernel.needs[ahead as usize] as i64);
        if let Some(counter) = kernel.counter {
            // A count may be too great for a signed word, and the room may be negative.
            self.apply(Operation::Greatest, D, 0);
            self.apply(Operation::LeastUnsigned, D, self.slot(counter));
        }
    }

    /// Where to go if no turn is allowed.
    fn run_no_turn(&mut self, site: &Site<'_>) -> Target {
        if !site.plan.can_end {
            return site.interpreted;
        }
        self.cold(|emitter| {
            emitter.set(R, 0);
            emitter.jump(site.ended);
        })
    }

    /// Returns the label that control has reached after the last instruction.
    fn run_turns(&mut self, site: &Site<'_>) -> Label {
        if !site.can_stop() && site.scan.output.is_empty() {
            self.run_all_turns();
            return site.ended;
        }
        if site.plan.cells == 0 {
            return self.run_long(site);
        }
        if site
            .scan
            .offsets()
            .any(|offset| offset.unsigned_abs() > NEAR)
        {
            let none = self.run_no_turn(site);
            self.branch(D, Relation::NotGreater, 0, none);
        }
        let missed = self.cold(|emitter| emitter.run_longer(site));
        if site.plan.expects_no_turn {
            self.find_at_once(site, missed);
        }
        let (direction, cells) = (site.kernel.direction, site.plan.cells);
        if !self.run_vectors(site.scan, direction, cells, [Read, Write]) {
            self.branch(D, Relation::Greater, cells as i64, missed);
            self.run_all_turns();
            return site.ended;
        }
        self.branch(R, Relation::Equal, 0, missed);
        self.count_lanes_before(direction, cells);
        self.branch(R, Relation::NotLess, D, missed);
        self.guess(site);
        site.found
    }

    fn run_all_turns(&mut self) {
        self.set(R, D);
        self.apply(Operation::Greatest, R, 0);
    }

    fn find_at_once(&mut self, site: &Site<'_>, missed: Target) {
        let (relation, code) = match site.scan.stop {
            Stop::At(code) => (Relation::Equal, code),
            Stop::Unless(code) => (Relation::Unequal, code),
            Stop::Never | Stop::Among(..) => return,
        };
        self.branch(D, Relation::NotGreater, 0, missed);
        self.load_cell(A, site.scan.offset);
        self.set(R, 0);
        self.branch(A, relation, i64::from(code), site.found);
    }

    /// Replaces `R` with a prediction of it, which is ready sooner.
    fn guess(&mut self, site: &Site<'_>) {
        let last_run = Place::fixed(site.runner.last_run.as_ptr());
        match site.plan.guess {
            None => return,
            Some(Guess::Repeat) => self.set(A, last_run),
            Some(Guess::Echo(difference)) => {
                self.set(A, LAST_SCAN);
                self.add(A, difference);
            }
        }
        let wrong = self.cold(|emitter| {
            emitter.lose_patience(site);
            emitter.store(last_run, R);
            emitter.jump(site.found);
        });
        self.branch(R, Relation::Unequal, A, wrong);
        self.set(R, A);
    }

    /// Counts a run that the plan is not the best for. After many, it leaves for a new plan.
    fn lose_patience(&mut self, site: &Site<'_>) {
        self.count_down(
            Place::fixed(site.runner.patience.as_ptr()),
            site.interpreted,
        );
    }

    /// Deals with a run in whose first cells the straight code found no end.
    fn run_longer(&mut self, site: &Site<'_>) {
        let plan = site.plan;
        let all = match plan.can_end {
            true => self.cold(|emitter| {
                emitter.run_all_turns();
                emitter.jump(site.ended);
            }),
            false => site.interpreted,
        };
        self.branch(D, Relation::NotGreater, plan.cells as i64, all);
        if plan.loops {
            self.run_in_a_loop(site, all);
        }
        if plan.calls {
            let last = self.run_long(site);
            self.jump(last);
        } else {
            self.jump(site.interpreted);
        }
    }

    /// Goes on for up to [`LOOP_CELLS`], counted in `E`. It goes to `all` if every allowed turn has run.
    fn run_in_a_loop(&mut self, site: &Site<'_>, all: Target) {
        let (direction, [head, too_long]) = (site.kernel.direction, [(); 2].map(|()| self.label()));
        if !site.can_stop() {
            self.branch(D, Relation::Greater, LOOP_CELLS as i64, too_long);
        }
        self.set(E, site.plan.cells as i64);
        self.place(head);
        self.set(B, Read);
        match direction {
            Direction::Forward => self.add(B, E),
            Direction::Backward => self.subtract(B, E),
        }
        self.set(C, Write);
        self.add(C, E);
        if self.run_vectors(site.scan, direction, LOOP_STEP, [B, C]) {
            let hit = self.cold(|emitter| {
                emitter.count_lanes_before(direction, LOOP_STEP);
                emitter.add(R, E);
                emitter.branch(R, Relation::NotLess, D, all);
                emitter.jump(site.found);
            });
            self.branch(R, Relation::Unequal, 0, hit);
        }
        self.add(E, LOOP_STEP as i64);
        self.branch(E, Relation::NotLess, D, all);
        self.branch(E, Relation::AtMost, (LOOP_CELLS - LOOP_STEP) as i64, head);
        self.place(too_long);
    }

    /// Runs any number of turns. Returns the label that control has reached after the last instruction.
    fn run_long(&mut self, site: &Site<'_>) -> Label {
        let none = self.run_no_turn(site);
        self.branch(D, Relation::NotGreater, 0, none);
        if let width @ 1.. = site.scan.output.len() {
            self.count_cells(A, Write, LIMIT);
            if let shift @ 1.. = width.next_power_of_two().ilog2() {
                self.apply(Operation::ShiftRight, A, i64::from(shift));
            }
            self.branch(A, Relation::NotGreater, 0, site.interpreted);
            self.apply(Operation::LeastUnsigned, D, A);
        }
        self.skip_without_a_call(site);
        self.lose_patience(site);
        self.call_runner(site);
        if !site.can_stop() {
            return site.ended;
        }
        self.branch(R, Relation::AtLeast, MOST_TURNS, site.ended);
        site.found
    }

    /// Calls the function that [`Runner::scan`] would. A plain scan's own ignores the last argument.
    fn call_runner(&mut self, site: &Site<'_>) {
        let chosen = self.label();
        self.store(MOST_TURNS, D);
        if let Some(plain) = site.runner.function {
            self.set(A, Operand::address(site.scan));
            self.set(R, Operand::address(plain as *const ()));
            self.branch(D, Relation::Below, LONG, chosen);
        }
        self.set(A, Operand::address(ptr::from_ref(site.runner)));
        self.set(R, A.plus(offset_of!(Runner, count_long) as i64));
        self.set(E, Register::Machine);
        self.place(chosen);
        self.set(B, Read);
        self.set(C, Write);
        self.push(Instruction::Call(R.into()));
    }

    /// Places `label`, and moves on by `R` turns.
    fn conclude(&mut self, site: &Site<'_>, label: Label) {
        self.place(label);
        let memo = (site.plan.memorizes && label == site.found)
            .then(|| memo(site.runner, site.runner.prints().into()));
        memo.inspect(|memo| self.store(memo.plus(FROM), Read));
        self.store(LAST_SCAN, R);
        if let Some(counter) = site.kernel.counter {
            self.set(A, self.slot(counter));
            self.subtract(A, R);
            self.store(self.slot(counter), A);
        }
        self.count_bytes(R);
        match site.kernel.direction {
            Direction::Forward => self.add(Read, R),
            Direction::Backward => self.subtract(Read, R),
        }
        site.scan.output.iter().for_each(|_| self.add(Write, R));
        if let Some(memo) = memo {
            self.store(memo.plus(TO), Read);
            self.set(A, LIFETIMES_LEFT);
            self.store(memo.plus(LIFETIME), A);
        }
    }
}

/// The place of one of the memos of a runner that has some.
fn memo(runner: &Runner, which: usize) -> Place {
    let number = runner.memo.unwrap_or_default() * 2 + which;
    Place::field(offset_of!(Machine, memos) + number * size_of::<Memo>())
}
