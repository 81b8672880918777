//! The frame of the compiled function, and the small steps that all of it is written in.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    AbiParam, Block as Label, InstBuilder, JumpTableData, MemFlagsData, Signature, Type, Value,
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::{INTERRUPTED, Profile};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::ir::graph::{BlockId, Exit};
use crate::ir::listing::{Direction, Slot};

/// A field of the machine that the code keeps in a variable.
#[derive(Clone, Copy)]
pub(super) enum Register {
    /// The field is brought up to date on leaving, and for helpers.
    Pointer,
    Written,
    /// The field is always up to date.
    Length,
    Current,
    Next,
}

impl Register {
    const ALL: [Register; 5] = [
        Register::Pointer,
        Register::Written,
        Register::Length,
        Register::Current,
        Register::Next,
    ];

    pub fn field(self) -> usize {
        match self {
            Register::Pointer => offset_of!(Machine, pointer),
            Register::Written => offset_of!(Machine, written),
            Register::Length => offset_of!(Machine, length),
            Register::Current => offset_of!(Machine, tapes.current),
            Register::Next => offset_of!(Machine, tapes.next),
        }
    }
}

/// A place in memory: a base and a displacement.
#[derive(Clone, Copy)]
pub(super) struct Place(pub Value, pub i32);

impl Place {
    pub fn plus(self, bytes: i32) -> Place {
        Place(self.0, self.1 + bytes)
    }
}

pub(super) struct Emitter<'a> {
    pub builder: FunctionBuilder<'a>,
    pub machine: &'a Machine,
    pub profile: Profile<'a>,
    /// The function's arguments that point to the machine and to the streams.
    pub machine_address: Value,
    streams_address: Value,
    variables: [Variable; 5],
    /// For each block that something compiled leads to, its label.
    labels: Vec<Option<Label>>,
    /// The blocks that have a label and no code yet.
    unwritten: Vec<BlockId>,
    /// The labels that return to the interpreter, and what each returns.
    departures: Vec<(Label, usize)>,
}

impl<'a> Emitter<'a> {
    pub fn emit_function(
        mut builder: FunctionBuilder<'a>,
        machine: &'a Machine,
        profile: Profile<'a>,
        entries: &[BlockId],
    ) -> FunctionBuilder<'a> {
        let first = builder.create_block();
        builder.append_block_params_for_function_params(first);
        builder.switch_to_block(first);
        let [machine_address, streams_address, entry] =
            [0, 1, 2].map(|index| builder.block_params(first)[index]);
        let variables = Register::ALL.map(|_| builder.declare_var(I64));
        let labels = vec![None; profile.weights.len()];
        let mut emitter = Emitter {
            builder,
            machine,
            profile,
            machine_address,
            streams_address,
            variables,
            labels,
            unwritten: Vec::new(),
            departures: Vec::new(),
        };
        emitter.reload(&Register::ALL);
        let labels: Vec<Label> = entries
            .iter()
            .filter_map(|&block| emitter.label(block))
            .collect();
        let (entry, no_entry) = (
            emitter.builder.ins().ireduce(I32, entry),
            emitter.interruption(),
        );
        emitter.jump_by_table(entry, &labels, no_entry);
        while let Some(block) = emitter.unwritten.pop() {
            emitter.emit_block(block);
        }
        emitter.emit_departures();
        emitter.builder.seal_all_blocks();
        emitter.builder
    }

    fn emit_block(&mut self, id: BlockId) {
        let block = &self.profile.optimizer.graph.blocks[id];
        self.builder
            .switch_to_block(self.labels[id].expect("only blocks with labels are queued"));
        block.ops.iter().for_each(|op| self.emit_op(op, id));
        match block.exit {
            Exit::Switch(subject, ref arms) => self.emit_switch(subject, arms, id),
            Exit::Resume(address) => self.resume(address, Position::Exit(id)),
            Exit::Finish => self.emit_finish(id),
            Exit::Crash(_) | Exit::Replay => {
                let label = self.departure(Position::Exit(id));
                self.jump(label);
            }
        }
    }

    fn emit_departures(&mut self) {
        let last = self.builder.create_block();
        let result = self.builder.append_block_param(last, I64);
        for (label, result) in std::mem::take(&mut self.departures) {
            self.builder.switch_to_block(label);
            let result = self.constant(result);
            self.builder.ins().jump(last, &[result.into()]);
        }
        self.builder.set_cold_block(last);
        self.builder.switch_to_block(last);
        self.save();
        self.builder.ins().return_(&[result]);
    }

    /// The label of `block`, if it is to be compiled.
    pub fn label(&mut self, block: BlockId) -> Option<Label> {
        if self.profile.weights[block] > 0 && self.labels[block].is_none() {
            self.labels[block] = Some(self.builder.create_block());
            self.unwritten.push(block);
        }
        self.labels[block]
    }

    /// A label that hands control to the interpreter.
    pub fn departure(&mut self, position: Position) -> Label {
        self.departure_with(position.encode())
    }

    fn interruption(&mut self) -> Label {
        self.departure_with(INTERRUPTED)
    }

    fn departure_with(&mut self, result: usize) -> Label {
        let label = self.builder.create_block();
        self.builder.set_cold_block(label);
        self.departures.push((label, result));
        label
    }

    /// Jumps to the region for `address` or, if that is not compiled, departs at `otherwise`.
    pub fn resume(&mut self, address: usize, otherwise: Position) {
        let label =
            self.profile.optimizer.graph.regions[address].and_then(|block| self.label(block));
        let label = label.unwrap_or_else(|| self.departure(otherwise));
        self.jump(label);
    }

    pub fn jump(&mut self, label: Label) {
        self.builder.ins().jump(label, &[]);
    }

    /// Jumps to `label` if `left` is so related to `right`, and else goes on.
    pub fn jump_if(&mut self, left: Value, relation: IntCC, right: Value, label: Label) {
        let condition = self.builder.ins().icmp(relation, left, right);
        let rest = self.builder.create_block();
        self.builder.ins().brif(condition, label, &[], rest, &[]);
        self.builder.seal_block(rest);
        self.builder.switch_to_block(rest);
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

    /// Calls a C function whose parameters and result are all machine words.
    pub fn call(&mut self, function: *const (), arguments: &[Value]) -> Value {
        let mut signature = Signature::new(self.builder.func.signature.call_conv);
        signature.params = vec![AbiParam::new(I64); arguments.len()];
        signature.returns = vec![AbiParam::new(I64)];
        let (signature, function) = (
            self.builder.import_signature(signature),
            self.fixed(function).0,
        );
        let call = self
            .builder
            .ins()
            .call_indirect(signature, function, arguments);
        self.builder.inst_results(call)[0]
    }

    /// Calls a function of the machine, the streams and some constants, and leaves if it reports a halt.
    pub fn call_helper(&mut self, helper: *const (), constants: &[usize]) {
        self.save();
        let mut arguments = vec![self.machine_address, self.streams_address];
        arguments.extend(constants.iter().map(|&constant| self.constant(constant)));
        let interrupted = self.call(helper, &arguments);
        self.reload(&Register::ALL);
        let label = self.interruption();
        self.jump_if_constant(interrupted, IntCC::NotEqual, 0, label);
    }

    fn save(&mut self) {
        for register in [Register::Pointer, Register::Written] {
            let value = self.get(register);
            self.store(value, self.field(register.field()));
        }
    }

    pub fn reload(&mut self, registers: &[Register]) {
        for &register in registers {
            let value = self.load(I64, self.field(register.field()));
            self.set(register, value);
        }
    }

    pub fn get(&mut self, register: Register) -> Value {
        self.builder.use_var(self.variables[register as usize])
    }

    pub fn set(&mut self, register: Register, value: Value) {
        self.builder
            .def_var(self.variables[register as usize], value);
    }

    pub fn increase(&mut self, register: Register, amount: i64) {
        let value = self.get(register);
        let value = self.builder.ins().iadd_imm_s(value, amount);
        self.set(register, value);
    }

    pub fn constant(&mut self, value: usize) -> Value {
        self.builder.ins().iconst(I64, value as i64)
    }

    pub fn load(&mut self, kind: Type, Place(base, displacement): Place) -> Value {
        self.builder
            .ins()
            .load(kind, MemFlagsData::new().with_notrap(), base, displacement)
    }

    pub fn store(&mut self, value: Value, Place(base, displacement): Place) {
        self.builder
            .ins()
            .store(MemFlagsData::new().with_notrap(), value, base, displacement);
    }

    pub fn field(&self, offset: usize) -> Place {
        Place(self.machine_address, offset as i32)
    }

    /// The place of something that stays where it is for as long as the machine lives.
    pub fn fixed<T>(&mut self, address: *const T) -> Place {
        Place(self.constant(address.expose_provenance()), 0)
    }

    pub fn slot(&mut self, slot: Slot) -> Place {
        self.fixed(self.machine.slots[slot].as_ptr())
    }

    pub fn start(&mut self) -> Value {
        self.load(I64, self.field(offset_of!(Machine, start)))
    }

    pub fn room(&mut self, side: Direction) -> Value {
        let (low, high) = match side {
            Direction::Forward => (self.get(Register::Pointer), self.get(Register::Length)),
            Direction::Backward => (self.start(), self.get(Register::Pointer)),
        };
        self.builder.ins().isub(high, low)
    }

    /// The place of the cell `offset` from the pointer.
    pub fn reading(&mut self, offset: i64) -> Place {
        let base = self.address(Register::Current, Register::Pointer);
        let bytes = offset * self.machine.tapes.width.bytes() as i64;
        match i16::try_from(bytes) {
            Ok(near) => Place(base, near.into()),
            Err(_) => Place(self.builder.ins().iadd_imm_s(base, bytes), 0),
        }
    }

    /// The place of the next cell to print.
    pub fn writing(&mut self) -> Place {
        Place(self.address(Register::Next, Register::Written), 0)
    }

    fn address(&mut self, tape: Register, cell: Register) -> Value {
        let (tape, mut cell) = (self.get(tape), self.get(cell));
        if let shift @ 1.. = self.machine.tapes.width.bytes().ilog2() {
            cell = self.builder.ins().ishl_imm_u(cell, i64::from(shift));
        }
        self.builder.ins().iadd(tape, cell)
    }
}
