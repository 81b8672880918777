//! Code that starts kernels.

use std::mem::offset_of;
use std::ptr;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I32, I64};
use cranelift_codegen::ir::{Block as Label, ConstantData, InstBuilder, Value};

use super::emitter::{Emitter, Place, Register};
use crate::engine::machine::history::History;
use crate::engine::machine::runner::Runner;
use crate::engine::machine::{Machine, Streams};
use crate::ir::alphabet::{Code, Width};
use crate::ir::evaluate::Piece;
use crate::ir::kernel::{Kernel, Plan, Scan, Stop};
use crate::ir::listing::Direction;

/// The cells in one of Cranelift's vectors.
pub(super) const LANES: usize = 16;

extern "C" fn run_kernel(machine: &mut Machine, _: &mut Streams, runner: &Runner) -> usize {
    runner.run(machine);
    0
}

impl Emitter<'_> {
    pub(super) fn emit_kernel(&mut self, runner: &Runner) {
        let done = self.builder.create_block();
        match &runner.kernel.plan {
            Plan::Scan(scan) => self.emit_scan(runner, scan, done),
            Plan::Table(_) => {
                let wait = self.fixed(runner.wait.as_ptr());
                let turns = self.load(I64, wait);
                let fewer = self.builder.ins().iadd_imm_s(turns, -1);
                self.store(fewer, wait);
                self.jump_if_constant(turns, IntCC::NotEqual, 0, done);
                self.call_helper(
                    run_kernel as *const (),
                    &[ptr::from_ref(runner).expose_provenance()],
                );
            }
        }
        self.jump(done);
        self.builder.seal_block(done);
        self.builder.switch_to_block(done);
    }

    fn emit_scan(&mut self, runner: &Runner, scan: &Scan, done: Label) {
        let (kernel, history) = (&runner.kernel, runner.history.borrow());
        let most = self.most_turns(kernel, done);
        if history.usual_length() == Some(0) {
            self.skip_if_stopped(scan, done);
        }
        let counted = self.builder.create_block();
        let turns = self.builder.append_block_param(counted, I64);
        let can_inline =
            self.machine.tapes.width == Width::Narrow && !matches!(scan.stop, Stop::Among(..));
        if can_inline && history.is_often_below(LANES) {
            let found = self.scan_one_vector(scan, kernel.direction);
            let short = self.builder.ins().umin(found, most);
            let long = self.builder.create_block();
            self.jump_if_constant(short, IntCC::UnsignedGreaterThanOrEqual, LANES, long);
            self.guess(short, &history, counted);
            self.builder.seal_block(long);
            self.builder.switch_to_block(long);
        }
        let long = self.call_scan(runner, scan, most, done);
        self.guess(long, &history, counted);
        self.builder.seal_block(counted);
        self.builder.switch_to_block(counted);
        self.store(turns, self.field(offset_of!(Machine, last_scan)));
        self.account_for(kernel, scan, turns);
    }

    /// Passes `turns` to `label`, as a value that was known sooner if it is the usual one. The
    /// processor predicts the comparison, so what follows need not wait for the scan.
    fn guess(&mut self, turns: Value, history: &History, label: Label) {
        let expected = match (history.usual_length(), history.usual_echo()) {
            (Some(usual @ 1..), _) => self.constant(usual),
            (None, Some(difference)) => {
                let last = self.load(I64, self.field(offset_of!(Machine, last_scan)));
                self.builder.ins().iadd_imm_s(last, difference)
            }
            _ => {
                self.builder.ins().jump(label, &[turns.into()]);
                return;
            }
        };
        let is_usual = self.builder.ins().icmp(IntCC::Equal, turns, expected);
        self.builder
            .ins()
            .brif(is_usual, label, &[expected.into()], label, &[turns.into()]);
    }

    fn skip_if_stopped(&mut self, scan: &Scan, done: Label) {
        let (relation, code) = match scan.stop {
            Stop::At(code) => (IntCC::Equal, code),
            Stop::Unless(code) => (IntCC::NotEqual, code),
            Stop::Never | Stop::Among(..) => return,
        };
        let cell = self.cell(scan.offset);
        self.jump_if_constant(cell, relation, code as usize, done);
    }

    /// The most turns that the tape and the counter allow. Jumps to `none` if that is none.
    fn most_turns(&mut self, kernel: &Kernel, none: Label) -> Value {
        let (ahead, behind) = (kernel.direction, kernel.direction.opposite());
        if let need @ 1.. = kernel.needs[behind as usize] {
            let room = self.room(behind);
            self.jump_if_constant(room, IntCC::UnsignedLessThan, need, none);
        }
        let room = self.room(ahead);
        let places = self
            .builder
            .ins()
            .iadd_imm_s(room, 1 - kernel.needs[ahead as usize] as i64);
        let most = kernel.counter.map_or(places, |counter| {
            let counter = self.slot(counter);
            let turns = self.load(I64, counter);
            self.builder.ins().smin(places, turns)
        });
        self.jump_if_constant(most, IntCC::SignedLessThanOrEqual, 0, none);
        most
    }

    /// Prints the output of a vector of turns, and counts those before the first that stops.
    /// The output needs no room of its own: the region's poll allows for it.
    fn scan_one_vector(&mut self, scan: &Scan, direction: Direction) -> Value {
        let first = if direction == Direction::Forward {
            0
        } else {
            1 - LANES as i64
        };
        if let Some(piece) = scan.output {
            let cells = match piece {
                Piece::Literal(code) => self.splat(code),
                Piece::Cell(offset) => {
                    let from = self.reading(offset + first);
                    let cells = self.load(I8X16, from);
                    if direction == Direction::Forward {
                        cells
                    } else {
                        self.reverse(cells)
                    }
                }
            };
            let to = self.writing();
            self.store(cells, to);
        }
        let (code, inverted) = match scan.stop {
            Stop::At(code) => (code, 0),
            Stop::Unless(code) => (code, (1 << LANES) - 1),
            Stop::Never | Stop::Among(..) => return self.constant(LANES),
        };
        let from = self.reading(scan.offset + first);
        let mut stops = self.flag_equal(from, code);
        if inverted != 0 {
            stops = self.builder.ins().bxor_imm_u(stops, inverted);
        }
        self.lanes_before(stops, direction)
    }

    fn call_scan(
        &mut self,
        runner: &Runner,
        scan: &Scan,
        mut most: Value,
        no_room: Label,
    ) -> Value {
        if scan.output.is_some() {
            let capacity = self.load(I64, self.field(offset_of!(Machine, usable)));
            let written = self.get(Register::Written);
            self.jump_if(
                written,
                IntCC::UnsignedGreaterThanOrEqual,
                capacity,
                no_room,
            );
            let room = self.builder.ins().isub(capacity, written);
            most = self.builder.ins().umin(most, room);
        }
        let function = runner.scan_function(scan, self.machine.tapes.width);
        let arguments = [
            self.fixed(ptr::from_ref(scan)).0,
            self.reading(0).0,
            self.writing().0,
            most,
        ];
        let turns = self.call(function as *const (), &arguments);
        // Loading these again is cheaper than keeping them over the call.
        self.reload(&[Register::Length, Register::Current, Register::Next]);
        turns
    }

    fn account_for(&mut self, kernel: &Kernel, scan: &Scan, turns: Value) {
        let pointer = self.get(Register::Pointer);
        let pointer = match kernel.direction {
            Direction::Forward => self.builder.ins().iadd(pointer, turns),
            Direction::Backward => self.builder.ins().isub(pointer, turns),
        };
        self.set(Register::Pointer, pointer);
        if scan.output.is_some() {
            let written = self.get(Register::Written);
            let written = self.builder.ins().iadd(written, turns);
            self.set(Register::Written, written);
        }
        if let Some(counter) = kernel.counter {
            let counter = self.slot(counter);
            let left = self.load(I64, counter);
            let left = self.builder.ins().isub(left, turns);
            self.store(left, counter);
        }
    }

    /// A bit for each cell of the vector at `place`, set if it holds `code`.
    pub(super) fn flag_equal(&mut self, place: Place, code: Code) -> Value {
        let (cells, sought) = (self.load(I8X16, place), self.splat(code));
        let equal = self.builder.ins().icmp(IntCC::Equal, cells, sought);
        self.builder.ins().vhigh_bits(I32, equal)
    }

    /// How many lanes, going in `direction`, come before the first that is flagged; 32 if none is.
    pub(super) fn lanes_before(&mut self, flags: Value, direction: Direction) -> Value {
        let count = match direction {
            Direction::Forward => self.builder.ins().ctz(flags),
            Direction::Backward => {
                let flags = self.builder.ins().ishl_imm_u(flags, 32 - LANES as i64);
                self.builder.ins().clz(flags)
            }
        };
        self.builder.ins().uextend(I64, count)
    }

    fn splat(&mut self, code: Code) -> Value {
        let constant = self
            .builder
            .func
            .dfg
            .constants
            .insert(ConstantData::from(&[code as u8; LANES][..]));
        self.builder.ins().vconst(I8X16, constant)
    }

    fn reverse(&mut self, cells: Value) -> Value {
        let lanes = self
            .builder
            .func
            .dfg
            .immediates
            .push((0..LANES as u8).rev().collect());
        self.builder.ins().shuffle(cells, cells, lanes)
    }
}
