//! Code for the end of a lifetime.

use std::mem::offset_of;

use cranelift_codegen::ir::Block as Label;
use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I64};

use super::emitter::{Emitter, Place, Register};
use super::scan::LANES;
use crate::engine::interpreter::Position;
use crate::engine::machine::output::OUTPUT_SIZE;
use crate::engine::machine::{Halt, Machine, Streams};
use crate::ir::alphabet::{FORM_FEED, Width};
use crate::ir::graph::BlockId;
use crate::ir::listing::Direction;

extern "C" fn show(machine: &mut Machine, streams: &mut Streams) -> usize {
    let result = machine.show(streams).map_err(Halt::Io);
    machine.report(result)
}

impl Emitter<'_> {
    pub(super) fn emit_finish(&mut self, block: BlockId) {
        let interpreted = self.departure(Position::Exit(block));
        let Some(first) =
            self.profile.optimizer.graph.regions[0].and_then(|block| self.label(block))
        else {
            return self.jump(interpreted);
        };
        let lifetimes = self.field(offset_of!(Machine, lifetimes_left));
        let left = self.load(I64, lifetimes);
        self.jump_if_constant(left, IntCC::Equal, 1, interpreted);

        let shown = self.builder.create_block();
        if self.machine.tapes.width == Width::Narrow && !self.machine.whole_tape {
            self.show_short_output(shown);
        }
        self.call_helper(show as *const (), &[]);
        self.jump(shown);
        self.builder.seal_block(shown);
        self.builder.switch_to_block(shown);

        let left = self.load(I64, lifetimes);
        let left = self.builder.ins().iadd_imm_s(left, -1);
        self.store(left, lifetimes);
        self.swap_tapes();
        self.jump(first);
    }

    /// Buffers output of less than a vector, and jumps to `shown`. Goes on, in cold code, with any other.
    fn show_short_output(&mut self, shown: Label) {
        let long = self.builder.create_block();
        self.builder.set_cold_block(long);
        let buffered_field = self.field(offset_of!(Machine, output.length));
        let buffered = self.load(I64, buffered_field);
        self.jump_if_constant(
            buffered,
            IntCC::UnsignedGreaterThan,
            OUTPUT_SIZE - LANES,
            long,
        );
        let unshown = self.load(I64, self.field(offset_of!(Machine, unshown)));
        let tape = self.get(Register::Current);
        let end = Place(self.builder.ins().iadd(tape, unshown), 0);
        let form_feeds = self.flag_equal(end.plus(-(LANES as i32)), FORM_FEED);
        let count = self.lanes_before(form_feeds, Direction::Backward);
        self.jump_if_constant(count, IntCC::UnsignedGreaterThanOrEqual, LANES, long);

        let from = self.builder.ins().isub(end.0, count);
        let cells = self.load(I8X16, Place(from, 0));
        let buffer = self.load(I64, self.field(offset_of!(Machine, output.address)));
        let to = self.builder.ins().iadd(buffer, buffered);
        self.store(cells, Place(to, 0));
        let buffered = self.builder.ins().iadd(buffered, count);
        self.store(buffered, buffered_field);
        self.jump(shown);
        self.builder.seal_block(long);
        self.builder.switch_to_block(long);
    }

    fn swap_tapes(&mut self) {
        let changes = [
            (Register::Current, Register::Next),
            (Register::Next, Register::Current),
            (Register::Length, Register::Written),
        ];
        for (register, value) in changes.map(|(register, source)| (register, self.get(source))) {
            self.set(register, value);
            self.store(value, self.field(register.field()));
        }
        let length = self.get(Register::Length);
        self.store(length, self.field(offset_of!(Machine, unshown)));
        for register in [Register::Pointer, Register::Written] {
            let zero = self.constant(0);
            self.set(register, zero);
        }
    }
}
