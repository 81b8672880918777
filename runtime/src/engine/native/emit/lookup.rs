//! Code that looks up the outcome of a switch in its [`Table`].

use std::mem::offset_of;

use super::Emitter;
use super::values::{LIMIT, START};
use crate::engine::native::assembly::Register::{A, B, C, D, E, End, Next, R, Read, Write};
use crate::engine::native::assembly::{Operand, Operation, Register, Relation, Target};
use crate::engine::native::choices::{Entry, Sequel, Spot, Table};
use crate::ir::listing::Direction;

impl Emitter<'_> {
    /// Runs the outcome, or goes to `missed` if the table lacks it. Returns where control goes
    /// after the last instruction, unless that is a jump.
    pub(super) fn emit_lookup(&mut self, table: &Table, missed: Target) -> Option<Target> {
        for side in [Direction::Forward, Direction::Backward] {
            if let need @ 1.. = table.needs[side as usize] {
                let (left, relation, right) = self.lacks_room(side, need as usize);
                self.branch(left, relation, right, missed);
            }
        }
        if table.reserves {
            self.branch(Write, Relation::AtLeast, LIMIT, missed);
        }
        self.find_entry(table, missed);
        self.load(R, 1, C.plus(offset_of!(Entry, sequel) as i64));
        self.load(D, 4, C.plus(offset_of!(Entry, advance) as i64));
        let mut others = missed;
        for (index, sequel) in table.sequels.iter().enumerate().skip(1).rev() {
            others = self.cold_ending(|emitter| emitter.emit_sequel(table, index, sequel, others));
        }
        self.emit_sequel(table, 0, table.sequels.first()?, others)
    }

    /// Gives `C` the entry's address.
    fn find_entry(&mut self, table: &Table, missed: Target) {
        for ((spot, codes), register) in table.cells.iter().zip([C, B]) {
            let base = if spot.is_mirrored {
                self.mirror_image(register)
            } else {
                Read
            };
            self.load(register, 1, base.plus(spot.offset));
            self.add(register, -i64::from(*codes.start()));
            self.branch(register, Relation::AtLeast, codes.len() as i64, missed);
            if register == B {
                self.apply(Operation::Multiply, C, codes.len() as i64);
                self.add(C, B);
            }
        }
        self.apply(
            Operation::ShiftLeft,
            C,
            i64::from(size_of::<Entry>().ilog2()),
        );
        self.add(C, Operand::address(table.entries.as_ptr()));
    }

    /// Gives `register` the address of the pointer's mirror image, and returns it.
    pub(super) fn mirror_image(&mut self, register: Register) -> Register {
        self.set(register, START);
        self.add(register, End);
        self.subtract(register, Read);
        register
    }

    /// Runs an outcome with the sequel at `index`, and goes to `other` with any other.
    fn emit_sequel(
        &mut self,
        table: &Table,
        index: usize,
        sequel: &Sequel,
        other: Target,
    ) -> Option<Target> {
        let entries = table
            .entries
            .iter()
            .filter(|entry| usize::from(entry.sequel) == index + 1);
        self.branch(R, Relation::Unequal, index as i64 + 1, other);
        for (slot, place) in (0..).zip(sequel.marks) {
            let Some(place) = place else { continue };
            self.count_cells(A, Next, Write);
            self.add(A, i64::from(place));
            self.store(self.slot(slot), A);
        }
        // What follows need not wait for the entry to learn something that all entries agree on.
        let lengths = entries.clone().map(|entry| i64::from(entry.length));
        let length = lengths
            .clone()
            .max()
            .filter(|&most| lengths.clone().all(|it| it == most));
        if length != Some(0) {
            self.copy_bytes(
                C.plus(offset_of!(Entry, text) as i64),
                Write.plus(0),
                lengths.max().unwrap_or(0) as usize,
            );
        }
        if length.is_none() {
            self.load(E, 1, C.plus(offset_of!(Entry, length) as i64));
        }
        self.add(Write, length.map_or(E.into(), Operand::Constant));
        let Spot {
            is_mirrored,
            offset,
        } = sequel.pointer;
        let base = if is_mirrored {
            self.mirror_image(A)
        } else {
            Read
        };
        self.set_address(Read, base.plus(offset));
        if entries.clone().any(|entry| entry.advance > 0) {
            self.add(Read, D);
        }
        if sequel.ops_done == 0 {
            return Some(self.block(sequel.block));
        }
        let block = &self.interpreter.optimizer.graph.blocks[sequel.block];
        self.emit_ops(&block.ops[sequel.ops_done..], sequel.block);
        self.emit_exit(sequel.block, None)
    }
}
