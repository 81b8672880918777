//! Code for a scan.
//!
//! It depends on how the scan's runs have gone so far. A search that has been made already in this
//! lifetime is recalled. Short runs are done on the spot, with a few vectors. Long ones
//! call the scan's runner. A kind of run that has never happened is left to the interpreter, which
//! keeps the code small.

use std::mem::offset_of;
use std::ptr;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block as Label, InstBuilder, Value};

use super::emitter::{Emitter, MACHINE};
use super::values::Register;
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::machine::history::History;
use crate::engine::machine::runner::Runner;
use crate::ir::graph::BlockId;
use crate::ir::kernel::{Kernel, Scan, Stop};
use crate::ir::listing::Direction;

/// After so many runs, a kind of run that has not happened is taken to be rare.
const ENOUGH_RUNS: u64 = 8;
/// Cells this near the pointer can be loaded before the room is known, since tapes are padded.
const NEAR: u64 = 32;

/// A scan whose code is being made.
pub(super) struct Site<'a> {
    pub runner: &'a Runner,
    pub kernel: &'a Kernel,
    pub scan: &'a Scan,
    pub history: &'a History,
    /// The label that has the interpreter run the scan.
    pub interpreted: Label,
    /// The most turns that the tape and the counter allow. It may be 0 or negative.
    pub most: Value,
    /// Labels that take the number of turns: for a run that found a stopping code, and for any other.
    pub found: Label,
    pub ended: Label,
}

impl Emitter<'_> {
    /// Runs the scan that ends `block`, and goes on to one of its `targets`.
    pub(super) fn emit_scan(&mut self, runner: &Runner, block: BlockId, targets: [BlockId; 2]) {
        let (kernel, history) = (&*runner.kernel, &*runner.history.borrow());
        let scan = kernel.scan.as_ref().expect("only scans end blocks");
        let interpreted = self.departure(Position::Exit(block));
        self.recall(runner, targets[0]);
        if history.runs == 0 && history.recalled.iter().sum::<u64>() >= ENOUGH_RUNS {
            return self.jump(interpreted);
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

    pub(super) fn label_or_departure(&mut self, block: BlockId) -> Label {
        let label = self.label(block);
        label.unwrap_or_else(|| self.departure(Position::Start(block)))
    }

    /// Runs the turns, and passes their number to one of the site's labels. Says whether that can be `ended`.
    fn count_turns(&mut self, site: &Site<'_>) -> bool {
        if matches!(site.scan.stop, Stop::Never) && site.scan.output.is_empty() {
            let turns = self.turns_allowed(site);
            self.builder.ins().jump(site.ended, &[turns.into()]);
            return true;
        }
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

    /// The site's most turns, or 0 if that is negative.
    pub(super) fn turns_allowed(&mut self, site: &Site<'_>) -> Value {
        let none = self.constant(0);
        self.builder.ins().smax(site.most, none)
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
        self.pass_latest_stretch(site, most);
        self.save();
        self.store_field(most, offset_of!(Machine, addresses.most_turns));
        let (function, first) = self.counter_of_turns(site, most);
        let arguments = [
            first,
            self.load_field(offset_of!(Machine, addresses.read)),
            self.load_field(offset_of!(Machine, addresses.write)),
            self.load_field(offset_of!(Machine, addresses.most_turns)),
            self.argument(MACHINE),
        ];
        let turns = self.call_at(function, &arguments);
        if !matches!(site.scan.stop, Stop::Never) {
            let most = self.load_field(offset_of!(Machine, addresses.most_turns));
            let has_found = (turns, IntCC::UnsignedLessThan, most);
            self.branch(has_found, site.found, &[turns.into()], true);
        }
        self.builder.ins().jump(site.ended, &[turns.into()]);
    }

    /// Chooses, as [`Runner::scan`] does, the function that runs `most` turns, and its first argument.
    /// A plain scan's own function takes one argument fewer, which a C function may be given anyway.
    fn counter_of_turns(&mut self, site: &Site<'_>, most: Value) -> (Value, Value) {
        let runner = self.fixed(ptr::from_ref(site.runner));
        let general = self.load(I64, runner.plus(offset_of!(Runner, count_long) as i32));
        let Some(plain) = site.runner.function else {
            return (general, runner.0);
        };
        let (plain, scan) = (
            self.fixed(plain as *const ()),
            self.fixed(ptr::from_ref(site.scan)),
        );
        let long = self.load_field(offset_of!(Machine, sparse.long));
        let is_short = self.builder.ins().icmp(IntCC::UnsignedLessThan, most, long);
        (
            self.builder.ins().select(is_short, plain.0, general),
            self.builder.ins().select(is_short, scan.0, runner.0),
        )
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
