//! Code for the ops of a block.

use std::ptr;

use super::Emitter;
use super::values::{CURRENT, HOLES_END, LIMIT, START};
use crate::engine::interpreter::Position;
use crate::engine::machine::runner::Runner;
use crate::engine::native::assembly::Register::{A, B, End, Next, Read, Write};
use crate::engine::native::assembly::{
    Instruction, LANES, Operand, Operation, Place, Relation, Target, Vector, VectorInstruction,
};
use crate::engine::native::helpers;
use crate::ir::alphabet::{Code, Width};
use crate::ir::graph::{BlockId, Op};
use crate::ir::kernel::Nest;
use crate::ir::listing::{Direction, Slot, Turns};

impl Emitter<'_> {
    /// Ops that print may store too much, since what lies beyond the output is never read.
    pub(super) fn emit_ops(&mut self, ops: &[Op], block: BlockId) {
        // The bytes that have been printed since `Write` last moved.
        let mut printed = 0;
        for op in ops {
            let to = Write.plus(printed);
            let cells = match *op {
                Op::Write(ref text) => self.emit_write(text, to),
                Op::Copy {
                    offset,
                    length,
                    direction,
                } => self.emit_copy(offset, length, direction, to),
                Op::Translate {
                    offset,
                    length,
                    ref texts,
                } => self.emit_translation(offset, length, texts, to),
                _ => {
                    self.add(Write, std::mem::take(&mut printed));
                    self.emit_other(op, block);
                    0
                }
            };
            printed += self.bytes(cells as i64);
        }
        self.add(Write, printed);
    }

    fn emit_other(&mut self, op: &Op, block: BlockId) {
        // Polling and reserving come first in their block, so the interpreter can run it afresh.
        let afresh = Target::Leave(Position::Ops(block));
        match *op {
            Op::Write(_) | Op::Copy { .. } | Op::Translate { .. } => {}
            Op::Poll => {
                self.load(A, 1, Place::fixed(self.machine.is_output_due.as_ptr()));
                self.branch(A, Relation::Unequal, 0, afresh);
            }
            Op::Reserve => self.branch(Write, Relation::AtLeast, LIMIT, afresh),
            Op::Effect { index, offset } => {
                let effect = Operand::address(&self.interpreter.optimizer.listing.effects[index]);
                self.call_helper(helpers::run_effect as *const (), &[effect, offset.into()]);
                self.leave_if_halted();
            }
            Op::Kernel(index) => self.emit_kernel(&self.interpreter.runners[index]),
            Op::Advance(distance) => self.add(Read, self.bytes(distance)),
            Op::Seek(side) => self.set(Read, self.end(side)),
            Op::Mirror => {
                self.mirror_image(A);
                self.set(Read, A);
            }
            Op::BackByRoom => {
                self.add(Read, Read);
                self.subtract(Read, End);
                self.apply(Operation::Greatest, Read, START);
            }
            Op::Anchor(offset) => {
                self.set_address(A, self.reading(offset));
                self.store(START, A);
            }
            Op::Unanchor => {
                self.set(A, CURRENT);
                self.store(START, A);
            }
            Op::Mark(slot) => {
                self.count_cells(A, Next, Write);
                self.store(self.slot(slot), A);
            }
            Op::Discard(slot) => self.emit_discard(slot),
            Op::Count(slot, turns) => self.emit_count(slot, turns),
            Op::Decrement(slot) => self.add_to(self.slot(slot), -1),
        }
    }

    /// Runs a kernel that is not a scan, unless it is waiting.
    fn emit_kernel(&mut self, runner: &Runner) {
        if let (&Some(Nest::Stride(stride)), Some(counter)) =
            (&runner.kernel.nest, runner.kernel.counter)
        {
            return self.emit_stride(runner, stride, counter);
        }
        let (done, wait) = (self.label(), Place::fixed(runner.wait.as_ptr()));
        let call = self.cold(|emitter| {
            emitter.pass_fields_at_once(runner, done);
            let runner = Operand::address(ptr::from_ref(runner));
            emitter.call_helper(helpers::run_kernel as *const (), &[runner]);
            emitter.jump(done);
        });
        self.count_down(wait, call);
        self.place(done);
    }

    fn emit_discard(&mut self, slot: Slot) {
        self.set(A, self.slot(slot));
        self.set(Write, A);
        self.count_bytes(Write);
        self.add(Write, Next);
        let done = self.label();
        let cut = self.cold(|emitter| {
            emitter.call_helper(helpers::cut_holes as *const (), &[]);
            emitter.jump(done);
        });
        self.branch(A, Relation::Below, HOLES_END, cut);
        self.place(done);
    }

    fn emit_count(&mut self, slot: Slot, turns: Turns) {
        let (from, more) = match turns {
            Turns::Exactly(turns) => return self.store(self.slot(slot), turns as i64),
            Turns::Remaining(offset) => (Operand::from(Read), -offset),
            Turns::Unbounded => (START.into(), 1),
        };
        self.count_cells(A, from, End);
        self.add(A, more);
        self.store(self.slot(slot), A);
    }

    fn emit_write(&mut self, text: &[Code], to: Place) -> usize {
        let bytes = self.machine.tapes.width().pack(text);
        for (done, chunk) in (0..).step_by(LANES).zip(bytes.chunks(LANES)) {
            let mut padded = [0; LANES];
            padded[..chunk.len()].copy_from_slice(chunk);
            match chunk.len().next_power_of_two() {
                LANES => {
                    self.vector(LANES, VectorInstruction::Constant(Vector(0), padded));
                    self.vector(LANES, VectorInstruction::Store(to.plus(done), Vector(0)));
                }
                size => {
                    let word = u128::from_le_bytes(padded) as i64;
                    self.push(Instruction::Store(to.plus(done), size, word.into()));
                }
            }
        }
        text.len()
    }

    fn emit_translation(&mut self, offset: i64, length: usize, texts: &[u8], to: Place) -> usize {
        self.load_cell(A, offset);
        if length > 1 {
            self.apply(Operation::Multiply, A, length as i64);
        }
        self.add(A, Operand::address(texts.as_ptr()));
        self.copy_bytes(A.plus(0), to, length);
        length
    }

    fn emit_copy(&mut self, offset: i64, length: usize, direction: Direction, to: Place) -> usize {
        let (from, total) = (self.reading(offset), self.bytes(length as i64));
        match (direction, self.machine.tapes.width()) {
            (Direction::Forward, _) => self.copy_bytes(from, to, total as usize),
            (Direction::Backward, Width::Narrow) if length > 3 => {
                for done in (0..total).step_by(8) {
                    self.set(A, from.plus(-done - 7));
                    self.push(Instruction::Reverse(A));
                    self.store(to.plus(done), A);
                }
            }
            (Direction::Backward, width) => {
                for done in (0..total).step_by(width.bytes()) {
                    self.copy_bytes(from.plus(-done), to.plus(done), width.bytes());
                }
            }
        }
        length
    }

    /// Copies at least `count` bytes. It uses `B`.
    pub(super) fn copy_bytes(&mut self, from: Place, to: Place, count: usize) {
        let mut done = 0;
        while done < count {
            let size = (count - done).next_power_of_two().min(self.backend.lanes());
            let (from, to) = (from.plus(done as i64), to.plus(done as i64));
            if size >= LANES {
                self.vector(size, VectorInstruction::Load(Vector(0), from));
                self.vector(size, VectorInstruction::Store(to, Vector(0)));
            } else {
                self.load(B, size, from);
                self.push(Instruction::Store(to, size, B.into()));
            }
            done += size;
        }
    }
}
