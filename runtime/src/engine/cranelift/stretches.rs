//! Code for a long scan in sparse mode, when the stretch that its search used last has the answer.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block as Label, InstBuilder, Value};

use super::emitter::Emitter;
use super::scan::Site;
use super::values::{Place, Register};
use crate::engine::machine::Machine;
use crate::engine::machine::sparse::{Hole, Index, MOST_HOLES, SKIP_COST, Stretch};
use crate::ir::kernel::Stop;

const HOLE_COUNT: usize = offset_of!(Machine, sparse.holes.count);
const BALANCE: usize = offset_of!(Machine, sparse.policy.balance);

impl Emitter<'_> {
    /// Ends the run if the pointer is in that stretch, and a stopping code comes right after it.
    /// The run may take at `most` so many turns.
    pub(super) fn pass_latest_stretch(&mut self, site: &Site<'_>, most: Value) {
        let (Some(shortcut), &Stop::At(code)) = (site.runner.usual_shortcut(), &site.scan.stop)
        else {
            return;
        };
        let missed = self.local_label();
        let latest = offset_of!(Machine, sparse.index) + Index::offset_of_latest(shortcut.search);
        let start = self.load_field(latest + offset_of!(Stretch, start));
        let end = self.load_field(latest + offset_of!(Stretch, end));
        let first = self.beyond(Register::Read, site.scan.offset);
        self.jump_if(first, IntCC::UnsignedLessThan, start, missed);
        // This is a very large number if the stretch ends before the first cell.
        let turns = self.builder.ins().isub(end, first);
        self.jump_if(turns, IntCC::UnsignedGreaterThanOrEqual, most, missed);
        let next = self.load_byte(Place(end, 0));
        self.jump_if_constant(next, IntCC::NotEqual, code as usize, missed);
        if site.runner.prints() {
            self.leave_hole(shortcut.source as i64, turns, missed);
        }
        let (balance, saved) = (self.load_field(BALANCE), self.add(turns, -SKIP_COST));
        let balance = self.builder.ins().iadd(balance, saved);
        self.store_field(balance, BALANCE);
        self.builder.ins().jump(site.found, &[turns.into()]);
        self.begin(missed);
    }

    /// Does what `Holes::push_quickly` does for `length` cells from `offset` on, or else goes to `missed`.
    fn leave_hole(&mut self, offset: i64, length: Value, missed: Label) {
        let long = self.load_field(offset_of!(Machine, sparse.long));
        self.jump_if(length, IntCC::UnsignedLessThan, long, missed);
        let cut_to = self.load_field(offset_of!(Machine, sparse.holes.cut_to));
        self.jump_if_constant(cut_to, IntCC::NotEqual, usize::MAX, missed);
        let count = self.load_field(HOLE_COUNT);
        self.jump_if_constant(count, IntCC::Equal, MOST_HOLES, missed);

        let (read, write) = (
            self.beyond(Register::Read, offset),
            self.get(Register::Write),
        );
        let current = self.load_field(Machine::CURRENT);
        let next = self.load_field(Machine::NEXT);
        let fields = [
            (self.cells_between(current, read), offset_of!(Hole, from)),
            (self.cells_between(next, write), offset_of!(Hole, to)),
            (length, offset_of!(Hole, length)),
        ];
        let holes = self.load_field(offset_of!(Machine, sparse.holes.address));
        let distance = self
            .builder
            .ins()
            .imul_imm_u(count, size_of::<Hole>() as i64);
        let hole = self.builder.ins().iadd(holes, distance);
        for (value, field) in fields {
            self.store(value, Place(hole, field as i32));
        }
        let count = self.add(count, 1);
        self.store_field(count, HOLE_COUNT);
    }
}
