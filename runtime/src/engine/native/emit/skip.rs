//! Code that passes or copies many cells without reading them.

use std::mem::offset_of;
use std::ptr;

use super::Emitter;
use super::scan::Site;
use super::values::{CURRENT, HOLES_END, LIMIT, LONG};
use crate::engine::machine::Machine;
use crate::engine::machine::runner::Runner;
use crate::engine::machine::sparse::{Gap, Hole, Index, MOST_HOLES, SKIP_COST};
use crate::engine::native::assembly::Register::{A, B, C, D, Next, R, Read, Write};
use crate::engine::native::assembly::{
    Instruction, Label, Operand, Operation, Place, Relation, Target,
};
use crate::engine::native::helpers;
use crate::ir::kernel::{Column, Nest, Stop, Stride};
use crate::ir::listing::{Direction, Slot};

const HOLE_COUNT: Place = Place::field(offset_of!(Machine, sparse.holes.count));
const BALANCE: Place = Place::field(offset_of!(Machine, sparse.policy.balance));
/// A greater count, times a step, could overflow.
const MOST_TURNS: i64 = 1 << 30;

impl Emitter<'_> {
    /// Ends a long scan on the spot if that needs no search, and else goes on.
    pub(super) fn skip_without_a_call(&mut self, site: &Site<'_>) {
        let source = match (&site.scan.output[..], site.kernel.direction) {
            ([], Direction::Forward) => None,
            (&[Column::Cell(source)], Direction::Forward) => Some(source),
            _ => return,
        };
        let missed = self.label();
        let next = match (&site.scan.stop, site.plan.search) {
            (Stop::Never, _) => {
                self.set(R, D);
                site.ended
            }
            (&Stop::At(code), Some(search)) => {
                self.pass_latest_gap(search, site.scan.offset, code.into(), missed.into());
                site.found
            }
            _ => return,
        };
        if let Some(source) = source {
            self.branch(R, Relation::Below, LONG, missed);
            self.leave_hole(source, missed.into());
        }
        if next == site.found {
            self.set_address(A, R.plus(-SKIP_COST));
            self.add_to(BALANCE, A);
        }
        self.jump(next);
        self.place(missed);
    }

    /// Counts in `R` the cells from `offset` to the end of the gap that `search` used last, if they
    /// are in it, they are fewer than `D`, and `code` comes next. Otherwise it goes to `missed`.
    fn pass_latest_gap(&mut self, search: usize, offset: i64, code: i64, missed: Target) {
        let latest = offset_of!(Machine, sparse.index) + Index::offset_of_latest(search);
        let [start, end] =
            [offset_of!(Gap, start), offset_of!(Gap, end)].map(|it| Place::field(latest + it));
        self.set_address(A, self.reading(offset));
        self.branch(A, Relation::Below, start, missed);
        self.set(B, end);
        // This is a very large number if the gap ends before the first cell.
        self.count_cells(R, A, B);
        self.branch(R, Relation::AtLeast, D, missed);
        self.load(A, 1, B.plus(0));
        self.branch(A, Relation::Unequal, code, missed);
    }

    /// Does what `Holes::push` does for `R` cells from `offset` on, or else goes to `missed`.
    fn leave_hole(&mut self, offset: i64, missed: Target) {
        self.set(B, HOLE_COUNT);
        self.branch(B, Relation::Equal, MOST_HOLES as i64, missed);
        self.set_address(A, B.plus(1));
        self.store(HOLE_COUNT, A);
        self.apply(Operation::Multiply, B, size_of::<Hole>() as i64);
        self.add(B, Place::field(offset_of!(Machine, sparse.holes.address)));
        self.store(B.plus(offset_of!(Hole, length) as i64), R);
        self.count_cells(A, CURRENT, Read);
        self.add(A, offset);
        self.store(B.plus(offset_of!(Hole, from) as i64), A);
        self.count_cells(A, Next, Write);
        self.store(B.plus(offset_of!(Hole, to) as i64), A);
        self.add(A, R);
        self.store(HOLES_END, A);
    }

    /// If `runner` passes over fields, runs all the turns that are left without its help, and goes to
    /// `done`. Goes on if it cannot.
    pub(super) fn pass_fields_at_once(&mut self, runner: &Runner, done: Label) {
        let kernel = &runner.kernel;
        let (&Some(Nest::Fields(fields)), Some(counter), Some(function)) =
            (&kernel.nest, kernel.counter, runner.level.fields_function())
        else {
            return;
        };
        let missed = self.label();
        self.store(Place::fixed(runner.wait.as_ptr()), 0);
        self.set(C, self.slot(counter));
        self.branch(C, Relation::Equal, 0, done);
        if fields.copies {
            self.set(A, LONG);
            self.branch(A, Relation::Equal, -1, missed);
        }
        self.set(A, i64::from(fields.separator));
        self.set(B, Read);
        self.count_room(D, Direction::Forward);
        self.push(Instruction::Call(Operand::address(function as *const ())));
        self.branch(R, Relation::Equal, 0, missed);
        if fields.copies {
            self.count_cells(A, Write, LIMIT);
            self.branch(R, Relation::Greater, A, missed);
            self.leave_hole(0, missed.into());
            self.add(Write, R);
        }
        self.add(Read, R);
        self.store(self.slot(counter), 0);
        self.jump(done);
        self.place(missed);
    }

    /// Runs all the turns that are left of a loop with a [`Stride`]. No branch depends on how many
    /// there are, so even a copy of no cells leaves a hole.
    pub(super) fn emit_stride(&mut self, runner: &Runner, Stride { step }: Stride, counter: Slot) {
        let (done, need) = (
            self.label(),
            runner.kernel.needs[Direction::Forward as usize],
        );
        let by_call = self.cold(|emitter| {
            let runner = Operand::address(ptr::from_ref(runner));
            emitter.call_helper(helpers::run_kernel as *const (), &[runner]);
            emitter.jump(done);
        });
        self.count_room(D, Direction::Forward);
        self.branch(D, Relation::Below, need as i64, done);
        self.set(R, self.slot(counter));
        self.branch(R, Relation::Above, MOST_TURNS, by_call);
        self.apply(Operation::Multiply, R, step as i64);
        self.set_address(A, R.plus((need - step) as i64));
        self.branch(A, Relation::Above, D, by_call);
        if runner.prints() {
            self.set(A, LONG);
            self.branch(A, Relation::Equal, -1, by_call);
            self.count_cells(A, Write, LIMIT);
            self.branch(R, Relation::Greater, A, by_call);
            self.leave_hole(0, by_call);
        }
        self.store(self.slot(counter), 0);
        self.count_bytes(R);
        self.add(Read, R);
        if runner.prints() {
            self.add(Write, R);
        }
        self.place(done);
    }
}
