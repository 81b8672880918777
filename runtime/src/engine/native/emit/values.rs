//! The small steps that all the code is written in: registers, memory, branches and calls.

use std::mem::offset_of;

use super::Emitter;
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::native::assembly::Register::{A, B, C, End, Next, R, Read, Write};
use crate::engine::native::assembly::{
    Instruction, Operand, Operation, Place, Register, Relation, Target,
};
use crate::engine::native::{REGISTER_FIELDS, SAVED_FIELDS};
use crate::ir::listing::{Direction, Slot};

/// The addresses of the start of the list, of the current tape, and of the end of the next tape's usable part.
pub(super) const START: Place = Place::field(offset_of!(Machine, addresses.start));
pub(super) const CURRENT: Place = Place::field(Machine::CURRENT);
pub(super) const LIMIT: Place = Place::field(offset_of!(Machine, addresses.limit));
pub(super) const LIFETIMES_LEFT: Place = Place::field(offset_of!(Machine, lifetimes_left));
/// The least length of a long run, or all ones in dense mode.
pub(super) const LONG: Place = Place::field(offset_of!(Machine, sparse.long));

/// Where the last hole ends.
pub(super) const HOLES_END: Place = Place::field(offset_of!(Machine, sparse.holes.end));

const _: () = assert!(matches!(
    REGISTER_FIELDS,
    [(Read, _), (Write, _), (End, _), (Next, _)]
));

impl Emitter<'_> {
    pub(super) fn set(&mut self, register: Register, value: impl Into<Operand>) {
        self.push(Instruction::Move(register, value.into()));
    }

    pub(super) fn set_address(&mut self, register: Register, place: Place) {
        self.push(Instruction::Address(register, place));
    }

    pub(super) fn load(&mut self, register: Register, bytes: usize, place: Place) {
        self.push(Instruction::Load(register, bytes, place));
    }

    /// Stores a whole word.
    pub(super) fn store(&mut self, place: Place, value: impl Into<Operand>) {
        self.push(Instruction::Store(place, 8, value.into()));
    }

    pub(super) fn apply(&mut self, operation: Operation, to: Register, value: impl Into<Operand>) {
        self.push(Instruction::Apply(operation, to, value.into()));
    }

    pub(super) fn add(&mut self, register: Register, value: impl Into<Operand>) {
        match value.into() {
            Operand::Constant(0) => {}
            value => self.apply(Operation::Add, register, value),
        }
    }

    pub(super) fn subtract(&mut self, register: Register, value: impl Into<Operand>) {
        self.apply(Operation::Subtract, register, value);
    }

    pub(super) fn add_to(&mut self, place: Place, value: impl Into<Operand>) {
        self.push(Instruction::AddTo(place, value.into()));
    }

    pub(super) fn jump(&mut self, target: impl Into<Target>) {
        self.push(Instruction::Jump(target.into()));
    }

    pub(super) fn branch(
        &mut self,
        left: Register,
        relation: Relation,
        right: impl Into<Operand>,
        target: impl Into<Target>,
    ) {
        self.push(Instruction::Branch(
            left,
            relation,
            right.into(),
            target.into(),
        ));
    }

    pub(super) fn count_down(&mut self, place: Place, exhausted: Target) {
        self.push(Instruction::CountDown(place, exhausted));
    }

    /// The bytes in so many cells.
    pub(super) fn bytes(&self, cells: i64) -> i64 {
        cells * self.machine.tapes.width().bytes() as i64
    }

    /// Turns a number of cells into a number of bytes.
    pub(super) fn count_bytes(&mut self, register: Register) {
        if let shift @ 1.. = self.machine.tapes.width() as i64 {
            self.apply(Operation::ShiftLeft, register, shift);
        }
    }

    /// Counts the cells from one address up to another, which may give a negative number.
    pub(super) fn count_cells(
        &mut self,
        register: Register,
        low: impl Into<Operand>,
        high: impl Into<Operand>,
    ) {
        self.set(register, high);
        self.subtract(register, low);
        if let shift @ 1.. = self.machine.tapes.width() as i64 {
            self.apply(Operation::ShiftRight, register, shift);
        }
    }

    /// The place of the cell `offset` from the pointer.
    pub(super) fn reading(&self, offset: i64) -> Place {
        Read.plus(self.bytes(offset))
    }

    pub(super) fn load_cell(&mut self, register: Register, offset: i64) {
        self.load(register, self.bytes(1) as usize, self.reading(offset));
    }

    pub(super) fn slot(&self, slot: Slot) -> Place {
        if slot < self.machine.outer_slots.len() {
            Place::field(offset_of!(Machine, outer_slots) + slot * size_of::<usize>())
        } else {
            Place::fixed(self.machine.slot(slot).as_ptr())
        }
    }

    /// The address of an end of the list.
    pub(super) fn end(&self, side: Direction) -> Operand {
        match side {
            Direction::Forward => End.into(),
            Direction::Backward => START.into(),
        }
    }

    pub(super) fn count_room(&mut self, register: Register, side: Direction) {
        match side {
            Direction::Forward => self.count_cells(register, Read, End),
            Direction::Backward => self.count_cells(register, START, Read),
        }
    }

    /// The condition that the room on `side` is less than `cells`, which is not 0. It uses `A`.
    pub(super) fn lacks_room(
        &mut self,
        side: Direction,
        cells: usize,
    ) -> (Register, Relation, Operand) {
        let last = if cells == 1 { Read } else { A };
        if cells > 1 {
            self.set_address(A, self.reading(side.sign() * (cells as i64 - 1)));
        }
        let relation = match side {
            Direction::Forward => Relation::NotLess,
            Direction::Backward => Relation::NotGreater,
        };
        (last, relation, self.end(side))
    }

    /// Calls a [helper](crate::engine::native::helpers) of the machine and up to two constants.
    pub(super) fn call_helper(&mut self, helper: *const (), constants: &[Operand]) {
        for &(register, field) in SAVED_FIELDS {
            self.store(Place::field(field), register);
        }
        self.set(A, Register::Machine);
        for (register, &constant) in [B, C].into_iter().zip(constants) {
            self.set(register, constant);
        }
        self.push(Instruction::Call(Operand::address(helper)));
        for (register, field) in REGISTER_FIELDS {
            self.set(register, Place::field(field));
        }
    }

    /// Leaves if the helper that has just returned has ended the lifetime.
    pub(super) fn leave_if_halted(&mut self) {
        self.branch(R, Relation::Unequal, 0, Target::Leave(Position::Halted));
    }
}
