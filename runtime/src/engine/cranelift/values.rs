//! The small steps that all the code is written in: registers, memory and branches.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block as Label, BlockArg, InstBuilder, JumpTableData, MemFlagsData, Type, Value,
};

use super::emitter::Emitter;
use crate::engine::machine::Machine;
use crate::ir::alphabet::Width;
use crate::ir::listing::{Direction, Slot};

/// An address that the code keeps in a variable.
#[derive(Clone, Copy)]
pub(super) enum Register {
    Machine,
    Read,
    Write,
    End,
}

impl Register {
    /// The registers that stand for fields of the machine, and the offsets of those.
    pub const FIELDS: [(Register, usize); 3] = [
        (Register::Read, offset_of!(Machine, addresses.read)),
        (Register::Write, offset_of!(Machine, addresses.write)),
        (Register::End, offset_of!(Machine, addresses.end)),
    ];
}

/// A place in memory: a base and a displacement.
#[derive(Clone, Copy)]
pub(super) struct Place(pub Value, pub i32);

impl Place {
    pub fn plus(self, bytes: i32) -> Place {
        Place(self.0, self.1 + bytes)
    }
}

/// That the first value is so related to the second.
pub(super) type Condition = (Value, IntCC, Value);

impl Emitter<'_> {
    pub fn jump(&mut self, label: Label) {
        self.builder.ins().jump(label, &[]);
    }

    /// Jumps to `label` with `arguments` if `condition` holds, and else goes on. The likelier way
    /// is laid out next.
    pub fn branch(
        &mut self,
        condition: Condition,
        label: Label,
        arguments: &[BlockArg],
        is_likely: bool,
    ) {
        let (left, relation, right) = condition;
        let rest = self.local_label();
        if is_likely {
            let fails = self.builder.ins().icmp(relation.complement(), left, right);
            self.builder.ins().brif(fails, rest, &[], label, arguments);
        } else {
            let holds = self.builder.ins().icmp(relation, left, right);
            self.builder.ins().brif(holds, label, arguments, rest, &[]);
        }
        self.begin(rest);
    }

    pub fn jump_if(&mut self, left: Value, relation: IntCC, right: Value, label: Label) {
        self.branch((left, relation, right), label, &[], false);
    }

    pub fn jump_if_constant(&mut self, left: Value, relation: IntCC, right: usize, label: Label) {
        let right = self.constant(right);
        self.jump_if(left, relation, right, label);
    }

    pub fn jump_by_table(&mut self, index: Value, labels: &[Label], otherwise: Label) {
        let graph = &mut self.builder.func.dfg;
        let calls: Vec<_> = labels
            .iter()
            .map(|&label| graph.block_call(label, &[]))
            .collect();
        let table = JumpTableData::new(graph.block_call(otherwise, &[]), &calls);
        let table = self.builder.create_jump_table(table);
        self.builder.ins().br_table(index, table);
    }

    /// Starts the code for a label, all jumps to which have been made.
    pub fn begin(&mut self, label: Label) {
        self.builder.seal_block(label);
        self.builder.switch_to_block(label);
    }

    /// Like [`begin`](Self::begin), for code that seldom runs.
    pub fn begin_cold(&mut self, label: Label) {
        self.builder.set_cold_block(label);
        self.is_cold = true;
        self.begin(label);
    }

    pub fn get(&mut self, register: Register) -> Value {
        self.builder.use_var(self.variables[register as usize])
    }

    pub fn set(&mut self, register: Register, value: Value) {
        self.builder
            .def_var(self.variables[register as usize], value);
    }

    /// The address `cells` further on than a register's.
    pub fn beyond(&mut self, register: Register, cells: i64) -> Value {
        let address = self.get(register);
        self.add(address, cells * self.machine.tapes.width().bytes() as i64)
    }

    pub fn advance(&mut self, register: Register, cells: i64) {
        let address = self.beyond(register, cells);
        self.set(register, address);
    }

    pub fn add(&mut self, value: Value, amount: i64) -> Value {
        match amount {
            0 => value,
            _ => self.builder.ins().iadd_imm_s(value, amount),
        }
    }

    /// How many cells lie from one address up to another, which may be a negative number.
    pub fn cells_between(&mut self, low: Value, high: Value) -> Value {
        let bytes = self.builder.ins().isub(high, low);
        match self.machine.tapes.width() {
            Width::Narrow => bytes,
            wide => self.builder.ins().sshr_imm_u(bytes, wide as i64),
        }
    }

    pub fn bytes_of(&mut self, cells: Value) -> Value {
        match self.machine.tapes.width() {
            Width::Narrow => cells,
            wide => self.builder.ins().ishl_imm_u(cells, wide as i64),
        }
    }

    pub fn constant(&mut self, value: usize) -> Value {
        self.builder.ins().iconst(I64, value as i64)
    }

    pub fn load(&mut self, kind: Type, Place(base, displacement): Place) -> Value {
        self.builder
            .ins()
            .load(kind, MemFlagsData::new().with_notrap(), base, displacement)
    }

    pub fn load_byte(&mut self, Place(base, displacement): Place) -> Value {
        self.builder
            .ins()
            .uload8(I64, MemFlagsData::new().with_notrap(), base, displacement)
    }

    pub fn store(&mut self, value: Value, Place(base, displacement): Place) {
        self.builder
            .ins()
            .store(MemFlagsData::new().with_notrap(), value, base, displacement);
    }

    /// The place of a field of the machine.
    pub fn field(&mut self, offset: usize) -> Place {
        Place(self.get(Register::Machine), offset as i32)
    }

    pub fn load_field(&mut self, offset: usize) -> Value {
        let place = self.field(offset);
        self.load(I64, place)
    }

    pub fn store_field(&mut self, value: Value, offset: usize) {
        let place = self.field(offset);
        self.store(value, place);
    }

    /// The place of something that stays where it is for as long as the machine lives.
    pub fn fixed<T>(&mut self, address: *const T) -> Place {
        Place(self.constant(address.expose_provenance()), 0)
    }

    pub fn slot(&mut self, slot: Slot) -> Place {
        if slot < self.machine.outer_slots.len() {
            self.field(offset_of!(Machine, outer_slots) + slot * size_of::<usize>())
        } else {
            self.fixed(self.machine.slot(slot).as_ptr())
        }
    }

    /// The address of an end of the list.
    pub fn end(&mut self, side: Direction) -> Value {
        match side {
            Direction::Forward => self.get(Register::End),
            Direction::Backward => self.load_field(offset_of!(Machine, addresses.start)),
        }
    }

    pub fn room(&mut self, side: Direction) -> Value {
        let (read, end) = (self.get(Register::Read), self.end(side));
        match side {
            Direction::Forward => self.cells_between(read, end),
            Direction::Backward => self.cells_between(end, read),
        }
    }

    /// The condition that the room on `side` is less than `cells`, which is not 0.
    pub fn lacks_room(&mut self, side: Direction, cells: usize) -> Condition {
        let last = self.beyond(Register::Read, side.sign() * (cells as i64 - 1));
        let relation = match side {
            Direction::Forward => IntCC::SignedGreaterThanOrEqual,
            Direction::Backward => IntCC::SignedLessThanOrEqual,
        };
        (last, relation, self.end(side))
    }

    /// The place of the cell `offset` from the pointer.
    pub fn reading(&mut self, offset: i64) -> Place {
        match i16::try_from(offset * self.machine.tapes.width().bytes() as i64) {
            Ok(near) => Place(self.get(Register::Read), near.into()),
            Err(_) => Place(self.beyond(Register::Read, offset), 0),
        }
    }

    /// The code in the cell `offset` from the pointer.
    pub fn cell(&mut self, offset: i64) -> Value {
        let place = self.reading(offset);
        match self.machine.tapes.width() {
            Width::Narrow => self.load_byte(place),
            Width::Wide => {
                let flags = MemFlagsData::new().with_notrap();
                self.builder.ins().uload32(flags, place.0, place.1)
            }
        }
    }

    /// The place of the next cell to print.
    pub fn writing(&mut self) -> Place {
        Place(self.get(Register::Write), 0)
    }
}
