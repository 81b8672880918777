//! Code for the end of a lifetime. All the blocks that end one share it.

use std::mem::offset_of;

use super::Emitter;
use super::values::{CURRENT, LIFETIMES_LEFT, LIMIT, LONG, START};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::machine::output::OUTPUT_SIZE;
use crate::engine::native::assembly::Register::{A, B, End, Next, R, Read, Write};
use crate::engine::native::assembly::{
    Access, Instruction, Operation, Place, Relation, Target, Vector, VectorInstruction,
};
use crate::engine::native::helpers;
use crate::ir::alphabet::{FORM_FEED, Width};
use crate::ir::listing::Direction;

const LENGTH: Place = Place::field(offset_of!(Machine, length));
const UNSHOWN: Place = Place::field(offset_of!(Machine, unshown));
const BUFFERED: Place = Place::field(offset_of!(Machine, output.length));

impl Emitter<'_> {
    /// Ends a lifetime and begins the next. Returns where control goes after the last instruction.
    pub(super) fn emit_finish(&mut self) -> Option<Target> {
        self.push(Instruction::Entry(Position::Finish, Access::Open));
        let interpreted = Target::Leave(Position::Finish);
        self.set(A, LIFETIMES_LEFT);
        self.branch(
            A,
            Relation::Equal,
            Place::field(offset_of!(Machine, review_at)),
            interpreted,
        );
        self.count_cells(A, Next, Write);
        self.branch(
            A,
            Relation::Above,
            self.machine.longest_tape as i64,
            interpreted,
        );
        self.show();

        let first = self.region(0);
        let sparse = self.cold(|emitter| {
            emitter.call_helper(helpers::next_lifetime as *const (), &[]);
            emitter.jump(first);
        });
        self.set(A, LONG);
        self.branch(A, Relation::Unequal, -1, sparse);
        self.swap_tapes();
        Some(first)
    }

    /// Buffers the current tape's output.
    fn show(&mut self) {
        let shown = self.label();
        let by_call = self.cold(|emitter| {
            emitter.call_helper(helpers::show as *const (), &[]);
            emitter.leave_if_halted();
            emitter.jump(shown);
        });
        if self.machine.tapes.width() == Width::Wide || self.machine.whole_tape {
            self.jump(by_call);
        } else if self.machine.output.is_usually_empty() {
            let some = self.cold(|emitter| {
                emitter.show_short_output(by_call);
                emitter.jump(shown);
            });
            self.branch_on_form_feed(Relation::Unequal, some);
        } else {
            self.branch_on_form_feed(Relation::Equal, shown.into());
            self.show_short_output(by_call);
        }
        self.place(shown);
    }

    /// Tests the tape's last cell. If there is none, this reads padding, and either way shows nothing.
    fn branch_on_form_feed(&mut self, relation: Relation, target: Target) {
        self.load(A, 1, End.plus(-1));
        self.branch(A, relation, i64::from(FORM_FEED), target);
    }

    /// Buffers output of less than a vector, and goes to `long` with any other.
    fn show_short_output(&mut self, long: Target) {
        let lanes = self.backend.lanes();
        self.set(B, BUFFERED);
        self.branch(B, Relation::Above, (OUTPUT_SIZE - lanes) as i64, long);
        self.flag_equal(lanes, End.plus(-(lanes as i64)), FORM_FEED.into());
        self.count_lanes_before(Direction::Backward, lanes);
        self.apply(Operation::LeastUnsigned, R, UNSHOWN);
        self.branch(R, Relation::AtLeast, lanes as i64, long);

        self.set(A, End);
        self.subtract(A, R);
        self.vector(lanes, VectorInstruction::Load(Vector(0), A.plus(0)));
        self.add(R, B);
        self.store(BUFFERED, R);
        self.add(B, Place::field(offset_of!(Machine, output.address)));
        self.vector(lanes, VectorInstruction::Store(B.plus(0), Vector(0)));
    }

    /// Does what [`Machine::next_lifetime`] does in dense mode.
    fn swap_tapes(&mut self) {
        self.add_to(LIFETIMES_LEFT, -1);
        self.count_cells(A, Next, Write);
        self.store(LENGTH, A);
        self.store(UNSHOWN, A);
        self.set(Read, Next);
        self.set(End, Write);
        self.set(Next, CURRENT);
        self.set(Write, Next);
        self.store(CURRENT, Read);
        self.store(START, Read);
        self.store(Place::field(Machine::NEXT), Next);
        self.set(A, Place::field(offset_of!(Machine, usable)));
        self.count_bytes(A);
        self.add(A, Next);
        self.store(LIMIT, A);
    }
}
