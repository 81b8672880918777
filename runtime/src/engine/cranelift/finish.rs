//! Code for the end of a lifetime. All the blocks that end one share it.

use std::mem::offset_of;

use cranelift_codegen::ir::Block as Label;
use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8X16;

use super::emitter::{Emitter, MACHINE};
use super::helpers;
use super::values::{Place, Register};
use super::vectors::LANES;
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::engine::machine::output::OUTPUT_SIZE;
use crate::ir::alphabet::{FORM_FEED, Width};
use crate::ir::listing::Direction;

const LIFETIMES_LEFT: usize = offset_of!(Machine, lifetimes_left);
const UNSHOWN: usize = offset_of!(Machine, unshown);
const CURRENT: usize = Machine::CURRENT;
const NEXT: usize = Machine::NEXT;

impl Emitter<'_> {
    /// Ends a lifetime and begins the next, or else has the interpreter do so at `position`.
    pub(super) fn emit_finish(&mut self, position: Position) {
        let interpreted = self.departure(position);
        let Some(first) =
            self.profile.optimizer.graph.regions[0].and_then(|block| self.label(block))
        else {
            return self.jump(interpreted);
        };
        let left = self.load_field(LIFETIMES_LEFT);
        let review_at = self.load_field(offset_of!(Machine, review_at));
        self.jump_if(left, IntCC::Equal, review_at, interpreted);
        let (next, write) = (self.load_field(NEXT), self.get(Register::Write));
        let (written, longest) = (self.cells_between(next, write), self.machine.longest_tape);
        self.jump_if_constant(written, IntCC::UnsignedGreaterThan, longest, interpreted);
        self.show();

        let sparse = self.builder.create_block();
        let long = self.load_field(offset_of!(Machine, sparse.long));
        self.jump_if_constant(long, IntCC::NotEqual, usize::MAX, sparse);
        self.swap_tapes();
        self.jump(first);

        if self.machine.sparse.is_on() {
            self.begin(sparse);
        } else {
            self.begin_cold(sparse);
        }
        self.save();
        let machine = self.argument(MACHINE);
        self.call(helpers::next_lifetime as *const (), &[machine]);
        self.jump(first);
    }

    /// Buffers the current tape's output.
    fn show(&mut self) {
        let shown = self.builder.create_block();
        if self.machine.tapes.width() == Width::Narrow && !self.machine.whole_tape {
            if self.machine.output.is_usually_empty() {
                // If the tape is empty, this reads padding, and either way shows nothing.
                let end = self.get(Register::End);
                let last = self.load_byte(Place(end, -1));
                let form_feed = self.constant(FORM_FEED as usize);
                self.branch((last, IntCC::Equal, form_feed), shown, &[], true);
            }
            self.show_short_output(shown);
        }
        self.call_helper(helpers::show as *const (), &[]);
        self.jump(shown);
        self.is_cold = false;
        self.begin(shown);
    }

    /// Buffers output of less than a vector, and jumps to `shown`. Goes on, in cold code, with any other.
    fn show_short_output(&mut self, shown: Label) {
        let long = self.builder.create_block();
        let buffered = self.load_field(offset_of!(Machine, output.length));
        self.jump_if_constant(
            buffered,
            IntCC::UnsignedGreaterThan,
            OUTPUT_SIZE - LANES,
            long,
        );
        let (end, unshown) = (self.get(Register::End), self.load_field(UNSHOWN));
        let form_feeds = self.flag_equal(Place(end, -(LANES as i32)), FORM_FEED as u8);
        let count = self.lanes_before(form_feeds, Direction::Backward, 1);
        let count = self.builder.ins().umin(count, unshown);
        self.jump_if_constant(count, IntCC::UnsignedGreaterThanOrEqual, LANES, long);

        let from = self.builder.ins().isub(end, count);
        let cells = self.load(I8X16, Place(from, 0));
        let buffer = self.load_field(offset_of!(Machine, output.address));
        let to = self.builder.ins().iadd(buffer, buffered);
        self.store(cells, Place(to, 0));
        let buffered = self.builder.ins().iadd(buffered, count);
        self.store_field(buffered, offset_of!(Machine, output.length));
        self.jump(shown);
        self.begin_cold(long);
    }

    /// Does what [`Machine::next_lifetime`] does in dense mode.
    fn swap_tapes(&mut self) {
        let left = self.load_field(LIFETIMES_LEFT);
        let left = self.add(left, -1);
        self.store_field(left, LIFETIMES_LEFT);
        let (next, current) = (self.load_field(CURRENT), self.load_field(NEXT));
        let end = self.get(Register::Write);
        let length = self.cells_between(current, end);
        let usable = self.load_field(offset_of!(Machine, usable));
        let usable = self.bytes_of(usable);
        let limit = self.builder.ins().iadd(next, usable);
        for (field, value) in [
            (CURRENT, current),
            (NEXT, next),
            (offset_of!(Machine, addresses.start), current),
            (offset_of!(Machine, addresses.limit), limit),
            (offset_of!(Machine, length), length),
            (offset_of!(Machine, addresses.end), end),
            (UNSHOWN, length),
        ] {
            self.store_field(value, field);
        }
        self.set(Register::Read, current);
        self.set(Register::End, end);
        self.set(Register::Write, next);
    }
}
