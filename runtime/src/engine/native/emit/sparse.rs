//! Code for the commonest work of sparse mode.

use std::mem::offset_of;

use super::Emitter;
use super::ops::CUT_TO;
use super::scan::Site;
use super::values::{CURRENT, LONG};
use crate::engine::machine::Machine;
use crate::engine::machine::sparse::{Hole, Index, MOST_HOLES, SKIP_COST, Stretch};
use crate::engine::native::assembly::Register::{A, B, Next, R, Write};
use crate::engine::native::assembly::{Label, Operation, Place, Relation, Target};
use crate::engine::native::helpers;
use crate::ir::kernel::{Column, Stop};

const HOLE_COUNT: Place = Place::field(offset_of!(Machine, sparse.holes.count));
const BALANCE: Place = Place::field(offset_of!(Machine, sparse.policy.balance));

impl Emitter<'_> {
    pub(super) fn commit(&mut self, first: Target) {
        self.call_helper(helpers::next_lifetime as *const (), &[]);
        self.jump(first);
    }

    pub(super) fn skip_without_a_call(&mut self, site: &Site<'_>) {
        let (Some(search), &Stop::At(code)) = (site.plan.search, &site.scan.stop) else {
            return;
        };
        let missed = self.label();
        let latest = offset_of!(Machine, sparse.index) + Index::offset_of_latest(search);
        self.set_address(A, self.reading(site.scan.offset));
        self.branch(
            A,
            Relation::Below,
            Place::field(latest + offset_of!(Stretch, start)),
            missed,
        );
        self.set(B, Place::field(latest + offset_of!(Stretch, end)));
        self.count_cells(R, A, B);
        self.branch(
            R,
            Relation::AtLeast,
            super::super::assembly::Register::D,
            missed,
        );
        self.load(A, 1, B.plus(0));
        self.branch(A, Relation::Unequal, i64::from(code), missed);
        if let [Column::Cell(source)] = site.scan.output[..] {
            self.leave_hole(source, missed);
        }
        self.set_address(A, R.plus(-SKIP_COST));
        self.add_to(BALANCE, A);
        self.jump(site.found);
        self.place(missed);
    }

    fn leave_hole(&mut self, offset: i64, missed: Label) {
        self.branch(R, Relation::Below, LONG, missed);
        self.set(A, CUT_TO);
        self.branch(A, Relation::Unequal, -1, missed);
        self.set(B, HOLE_COUNT);
        self.branch(B, Relation::Equal, MOST_HOLES as i64, missed);
        self.add_to(HOLE_COUNT, 1);
        self.apply(Operation::Multiply, B, size_of::<Hole>() as i64);
        self.add(B, Place::field(offset_of!(Machine, sparse.holes.address)));
        self.set_address(A, self.reading(offset));
        self.count_cells(A, CURRENT, A);
        self.store(B.plus(offset_of!(Hole, from) as i64), A);
        self.count_cells(A, Next, Write);
        self.store(B.plus(offset_of!(Hole, to) as i64), A);
        self.store(B.plus(offset_of!(Hole, length) as i64), R);
    }
}
