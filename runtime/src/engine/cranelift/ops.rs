//! Code for the ops of a block.

use std::mem::offset_of;
use std::ptr;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};

use super::emitter::{Emitter, Place, Register};
use crate::engine::interpreter::Position;
use crate::engine::machine::{Machine, Streams};
use crate::ir::alphabet::{Code, Width};
use crate::ir::effect::Effect;
use crate::ir::graph::{BlockId, Op};
use crate::ir::listing::{Direction, Site, Turns};

extern "C" fn run_effect(
    machine: &mut Machine,
    streams: &mut Streams,
    effect: &(Effect, Site),
    offset: i64,
) -> usize {
    let result = machine.run_effect(effect, offset, streams);
    machine.report(result)
}

impl Emitter<'_> {
    pub(super) fn emit_op(&mut self, op: &Op, block: BlockId) {
        match *op {
            Op::Poll => self.emit_poll(block),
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
                    run_effect as *const (),
                    &[effect.expose_provenance(), offset as usize],
                );
            }
            Op::Kernel(index) => self.emit_kernel(&self.profile.runners[index]),
            Op::Advance(distance) => self.increase(Register::Pointer, distance),
            Op::Seek(_) | Op::Mirror | Op::BackByRoom => {
                let pointer = self.destination(op);
                self.set(Register::Pointer, pointer);
            }
            Op::Anchor(offset) => {
                let pointer = self.get(Register::Pointer);
                let start = self.builder.ins().iadd_imm_s(pointer, offset);
                self.store(start, self.field(offset_of!(Machine, start)));
            }
            Op::Unanchor => {
                let start = self.constant(0);
                self.store(start, self.field(offset_of!(Machine, start)));
            }
            Op::Mark(slot) => {
                let (written, slot) = (self.get(Register::Written), self.slot(slot));
                self.store(written, slot);
            }
            Op::Discard(slot) => {
                let slot = self.slot(slot);
                let mark = self.load(I64, slot);
                self.set(Register::Written, mark);
            }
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

    /// A poll is its block's first op, so the interpreter can run the block afresh.
    fn emit_poll(&mut self, block: BlockId) {
        let limit = self.fixed(self.machine.limit.as_ptr()).0;
        let limit = self
            .builder
            .ins()
            .atomic_load(I64, MemFlagsData::trusted(), limit);
        let (written, label) = (
            self.get(Register::Written),
            self.departure(Position::Start(block)),
        );
        self.jump_if(written, IntCC::UnsignedGreaterThanOrEqual, limit, label);
    }

    fn destination(&mut self, op: &Op) -> Value {
        match op {
            Op::Seek(Direction::Forward) => self.get(Register::Length),
            Op::Seek(Direction::Backward) => self.start(),
            Op::Mirror => {
                let (start, ahead) = (self.start(), self.room(Direction::Forward));
                self.builder.ins().iadd(start, ahead)
            }
            _ => {
                let (ahead, behind) = (
                    self.room(Direction::Forward),
                    self.room(Direction::Backward),
                );
                let (distance, pointer) = (
                    self.builder.ins().umin(ahead, behind),
                    self.get(Register::Pointer),
                );
                self.builder.ins().isub(pointer, distance)
            }
        }
    }

    fn turns(&mut self, turns: Turns) -> Value {
        let (from, more) = match turns {
            Turns::Exactly(turns) => return self.constant(turns as usize),
            Turns::Remaining(offset) => (self.get(Register::Pointer), -offset),
            Turns::Unbounded => (self.start(), 1),
        };
        let length = self.get(Register::Length);
        let cells = self.builder.ins().isub(length, from);
        self.builder.ins().iadd_imm_s(cells, more)
    }

    fn emit_write(&mut self, text: &[Code]) {
        let bytes = self.machine.tapes.width.pack(text);
        let to = self.writing();
        for (place, chunk) in (0..).step_by(8).zip(bytes.chunks(8)) {
            let bits = chunk
                .iter()
                .rev()
                .fold(0, |bits, &byte| bits << 8 | i64::from(byte));
            let value = self.builder.ins().iconst(holding(chunk.len()), bits);
            self.store(value, to.plus(place));
        }
        self.increase(Register::Written, text.len() as i64);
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
        self.increase(Register::Written, length as i64);
    }

    fn emit_copy(&mut self, offset: i64, length: usize, direction: Direction) {
        let width = self.machine.tapes.width;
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
        self.increase(Register::Written, length as i64);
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
