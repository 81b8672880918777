//! Code for the ops of a block.

use std::mem::offset_of;
use std::ptr;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};

use super::emitter::Emitter;
use super::helpers;
use super::values::{Place, Register};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::machine::runner::Runner;
use crate::ir::alphabet::{Code, Width};
use crate::ir::graph::{BlockId, Op};
use crate::ir::listing::{Direction, Slot, Turns};

impl Emitter<'_> {
    pub(super) fn emit_op(&mut self, op: &Op, block: BlockId) {
        match *op {
            Op::Poll => self.emit_poll(block),
            Op::Reserve => self.emit_reserve(block),
            Op::Write(ref text) => self.emit_write(text),
            Op::Copy {
                offset,
                length,
                direction,
            } => self.emit_copy(offset, length, direction),
            Op::Translate {
                offset,
                length,
                ref texts,
            } => self.emit_translation(offset, length, texts),
            Op::Effect { index, offset } => {
                let effect = ptr::from_ref(&self.profile.optimizer.listing.effects[index]);
                self.call_helper(
                    helpers::run_effect as *const (),
                    &[effect.expose_provenance(), offset as usize],
                );
            }
            Op::Kernel(index) => self.emit_kernel(&self.profile.runners[index]),
            Op::Advance(distance) => self.advance(Register::Read, distance),
            Op::Seek(_) | Op::Mirror | Op::BackByRoom => {
                let read = self.destination(op);
                self.set(Register::Read, read);
            }
            Op::Anchor(offset) => {
                let start = self.beyond(Register::Read, offset);
                self.store_field(start, offset_of!(Machine, addresses.start));
            }
            Op::Unanchor => {
                let start = self.load_field(Machine::CURRENT);
                self.store_field(start, offset_of!(Machine, addresses.start));
            }
            Op::Mark(slot) => {
                let next = self.load_field(Machine::NEXT);
                let write = self.get(Register::Write);
                let (written, slot) = (self.cells_between(next, write), self.slot(slot));
                self.store(written, slot);
            }
            Op::Discard(slot) => self.emit_discard(slot),
            Op::Count(slot, turns) => {
                let (turns, slot) = (self.turns(turns), self.slot(slot));
                self.store(turns, slot);
            }
            Op::Decrement(slot) => {
                let slot = self.slot(slot);
                let turns = self.load(I64, slot);
                let turns = self.builder.ins().iadd_imm_s(turns, -1);
                self.store(turns, slot);
            }
        }
    }

    /// Polling and reserving come first in their block, so the interpreter can run it afresh.
    fn emit_poll(&mut self, block: BlockId) {
        let flag = self.fixed(self.machine.is_output_due.as_ptr()).0;
        let is_due = self
            .builder
            .ins()
            .atomic_load(I8, MemFlagsData::trusted(), flag);
        let (no, label) = (
            self.builder.ins().iconst(I8, 0),
            self.departure(Position::Start(block)),
        );
        self.jump_if(is_due, IntCC::NotEqual, no, label);
    }

    fn emit_reserve(&mut self, block: BlockId) {
        let limit = self.load_field(offset_of!(Machine, addresses.limit));
        let (write, label) = (
            self.get(Register::Write),
            self.departure(Position::Start(block)),
        );
        self.jump_if(write, IntCC::UnsignedGreaterThanOrEqual, limit, label);
    }

    /// Runs a kernel that is not a scan, unless it is waiting.
    fn emit_kernel(&mut self, runner: &Runner) {
        let (done, wait) = (self.local_label(), self.fixed(runner.wait.as_ptr()));
        let turns = self.load(I64, wait);
        let fewer = self.add(turns, -1);
        self.store(fewer, wait);
        self.jump_if_constant(turns, IntCC::NotEqual, 0, done);
        let runner = ptr::from_ref(runner).expose_provenance();
        self.call_helper(helpers::run_kernel as *const (), &[runner]);
        self.jump(done);
        self.begin(done);
    }

    fn emit_discard(&mut self, slot: Slot) {
        let slot = self.slot(slot);
        let mark = self.load(I64, slot);
        let (next, bytes) = (self.load_field(Machine::NEXT), self.bytes_of(mark));
        let write = self.builder.ins().iadd(next, bytes);
        self.set(Register::Write, write);
        let cut_to = self.field(offset_of!(Machine, sparse.holes.cut_to));
        let least = self.load(I64, cut_to);
        let least = self.builder.ins().umin(least, mark);
        self.store(least, cut_to);
    }

    fn destination(&mut self, op: &Op) -> Value {
        if let Op::Seek(side) = *op {
            return self.end(side);
        }
        let (start, read) = (self.end(Direction::Backward), self.get(Register::Read));
        let end = self.get(Register::End);
        let ahead = self.builder.ins().isub(end, read);
        if *op == Op::Mirror {
            return self.builder.ins().iadd(start, ahead);
        }
        let back = self.builder.ins().isub(read, ahead);
        self.builder.ins().smax(back, start)
    }

    fn turns(&mut self, turns: Turns) -> Value {
        let (from, more) = match turns {
            Turns::Exactly(turns) => return self.constant(turns as usize),
            Turns::Remaining(offset) => (self.get(Register::Read), -offset),
            Turns::Unbounded => (self.end(Direction::Backward), 1),
        };
        let end = self.get(Register::End);
        let cells = self.cells_between(from, end);
        self.add(cells, more)
    }

    fn emit_write(&mut self, text: &[Code]) {
        let bytes = self.machine.tapes.width().pack(text);
        let to = self.writing();
        for (place, chunk) in (0..).step_by(8).zip(bytes.chunks(8)) {
            let bits = chunk
                .iter()
                .rev()
                .fold(0, |bits, &byte| bits << 8 | i64::from(byte));
            let value = self.builder.ins().iconst(holding(chunk.len()), bits);
            self.store(value, to.plus(place));
        }
        self.advance(Register::Write, text.len() as i64);
    }

    fn emit_translation(&mut self, offset: i64, length: usize, texts: &[u8]) {
        let mut index = self.cell(offset);
        if length > 1 {
            index = self.builder.ins().imul_imm_u(index, length as i64);
        }
        let texts = self.fixed(texts.as_ptr()).0;
        let from = self.builder.ins().iadd(texts, index);
        let (text, to) = (self.load(holding(length), Place(from, 0)), self.writing());
        self.store(text, to);
        self.advance(Register::Write, length as i64);
    }

    fn emit_copy(&mut self, offset: i64, length: usize, direction: Direction) {
        let width = self.machine.tapes.width();
        let (from, to) = (self.reading(offset), self.writing());
        let (size, total) = (width.bytes(), length * width.bytes());
        let kind = match (direction, width) {
            (Direction::Forward, _) => holding(total),
            (Direction::Backward, Width::Narrow) => holding(total.min(8)),
            (Direction::Backward, Width::Wide) => I32,
        };
        for place in (0..total as i32).step_by(kind.bytes() as usize) {
            let value = match direction {
                Direction::Forward => self.load(kind, from.plus(place)),
                Direction::Backward => {
                    let value =
                        self.load(kind, from.plus(size as i32 - place - kind.bytes() as i32));
                    if kind.bytes() as usize > size {
                        self.builder.ins().bswap(value)
                    } else {
                        value
                    }
                }
            };
            self.store(value, to.plus(place));
        }
        self.advance(Register::Write, length as i64);
    }
}

/// The smallest type that holds so many bytes, or the largest there is. Storing too much is
/// harmless, since what lies beyond the output is never read.
fn holding(bytes: usize) -> Type {
    match bytes {
        1 => I8,
        2 => I16,
        3..=4 => I32,
        5..=8 => I64,
        _ => I8X16,
    }
}
