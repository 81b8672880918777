//! The frame of the compiled function: its entries, its blocks and its ways out.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{
    AbiParam, Block as Label, InstBuilder, Signature, StackSlot, StackSlotData, StackSlotKind,
    Value,
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::guesses::Guesses;
use super::values::{Place, Register};
use super::vectors::LANES;
use super::{INTERRUPTED, Profile};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;
use crate::ir::graph::{BlockId, Exit};

/// A block is laid out of line if the one that leads to it runs this many times as often.
const COLD_RATIO: u64 = 16;

/// Where the arguments lie in their stack slot.
pub(super) const MACHINE: i32 = 0;
const STREAMS: i32 = 8;

pub(super) struct Emitter<'a> {
    pub builder: FunctionBuilder<'a>,
    pub machine: &'a Machine,
    pub profile: Profile<'a>,
    pub guesses: Guesses,
    /// Where the function's arguments that point to the machine and to the streams are kept.
    arguments: StackSlot,
    pub variables: [Variable; 4],
    /// The vector constants so far, each with the label of its code.
    pub vectors: Vec<(Option<Label>, [u8; LANES], Value)>,
    /// Whether the code being made seldom runs, and how often its block has.
    pub is_cold: bool,
    weight: u64,
    /// For each block that something compiled leads to, its label.
    labels: Vec<Option<Label>>,
    /// The blocks that have a label and no code yet.
    unwritten: Vec<BlockId>,
    /// The labels that return to the interpreter, and what each returns.
    departures: Vec<(Label, usize)>,
    /// The label of the code that ends a lifetime, and a place where the interpreter would do that.
    finish: Option<(Label, Position)>,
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
        let words = StackSlotData::new(StackSlotKind::ExplicitSlot, 16, 3);
        let mut emitter = Emitter {
            machine,
            profile,
            guesses: Guesses::new(profile.runners),
            arguments: builder.create_sized_stack_slot(words),
            variables: [(); 4].map(|()| builder.declare_var(I64)),
            vectors: Vec::new(),
            is_cold: false,
            weight: 0,
            labels: vec![None; profile.weights.len()],
            unwritten: Vec::new(),
            departures: Vec::new(),
            finish: None,
            builder,
        };
        for (offset, address) in [(MACHINE, machine_address), (STREAMS, streams_address)] {
            let place = emitter.argument_place(offset);
            emitter.store(address, place);
        }
        emitter.emit_entries(entry, entries);
        while let Some(block) = emitter.unwritten.pop() {
            emitter.emit_block(block);
        }
        if let Some((label, position)) = emitter.finish {
            emitter.builder.switch_to_block(label);
            emitter.is_cold = false;
            emitter.emit_finish(position);
        }
        emitter.emit_departures();
        emitter.builder.seal_all_blocks();
        emitter.builder
    }

    fn emit_entries(&mut self, entry: Value, entries: &[BlockId]) {
        self.reload();
        let labels = entries.iter().filter_map(|&block| self.label(block));
        let labels: Vec<Label> = labels.collect();
        let entry = self.builder.ins().ireduce(I32, entry);
        let no_entry = self.departure_with(INTERRUPTED);
        self.jump_by_table(entry, &labels, no_entry);
    }

    fn emit_block(&mut self, id: BlockId) {
        let block = &self.profile.optimizer.graph.blocks[id];
        let label = self.labels[id].expect("only blocks with labels are queued");
        self.builder.switch_to_block(label);
        self.is_cold = self.builder.func.layout.is_cold(label);
        self.weight = self.profile.weights[id].into();
        block.ops.iter().for_each(|op| self.emit_op(op, id));
        let next = match block.exit {
            Exit::Switch(subject, ref arms) => return self.emit_switch(subject, arms, id),
            Exit::Scan {
                kernel,
                stopped,
                otherwise,
            } => return self.emit_scan(&self.profile.runners[kernel], id, [stopped, otherwise]),
            Exit::Resume(address) => {
                self.profile.optimizer.graph.regions[address].and_then(|block| self.label(block))
            }
            Exit::Finish => {
                let new = || (self.builder.create_block(), Position::Exit(id));
                Some(self.finish.get_or_insert_with(new).0)
            }
            Exit::Crash(_) | Exit::Replay => None,
        };
        let next = next.unwrap_or_else(|| self.departure(Position::Exit(id)));
        self.jump(next);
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
        let weight = u64::from(self.profile.weights[block]);
        if weight > 0 && self.labels[block].is_none() {
            let label = self.builder.create_block();
            if weight * COLD_RATIO < self.weight || self.is_cold && weight <= self.weight {
                self.builder.set_cold_block(label);
            }
            self.labels[block] = Some(label);
            self.unwritten.push(block);
        }
        self.labels[block]
    }

    /// A label within the current block's code.
    pub fn local_label(&mut self) -> Label {
        let label = self.builder.create_block();
        if self.is_cold {
            self.builder.set_cold_block(label);
        }
        label
    }

    /// A label that hands control to the interpreter.
    pub fn departure(&mut self, position: Position) -> Label {
        self.departure_with(position.encode())
    }

    fn departure_with(&mut self, result: usize) -> Label {
        let label = self.builder.create_block();
        self.builder.set_cold_block(label);
        self.departures.push((label, result));
        label
    }

    /// Calls a C function whose parameters and result are all machine words, once the places on
    /// the tapes have been saved. No value may be used both before and after the call, or be both a
    /// variable and an argument: Cranelift would then shuffle that value all over the function.
    pub fn call(&mut self, function: *const (), arguments: &[Value]) -> Value {
        let function = self.fixed(function).0;
        self.call_at(function, arguments)
    }

    /// Like [`call`](Self::call), for a function whose address is worked out as the code runs.
    pub fn call_at(&mut self, function: Value, arguments: &[Value]) -> Value {
        let mut signature = Signature::new(self.builder.func.signature.call_conv);
        signature.params = vec![AbiParam::new(I64); arguments.len()];
        signature.returns = vec![AbiParam::new(I64)];
        let signature = self.builder.import_signature(signature);
        let call = self
            .builder
            .ins()
            .call_indirect(signature, function, arguments);
        let result = self.builder.inst_results(call)[0];
        self.reload();
        result
    }

    /// Calls a function of the machine, the streams and some constants. Leaves if it reports a halt.
    pub fn call_helper(&mut self, helper: *const (), constants: &[usize]) {
        self.save();
        let mut arguments = vec![self.argument(MACHINE), self.argument(STREAMS)];
        arguments.extend(constants.iter().map(|&constant| self.constant(constant)));
        let interrupted = self.call(helper, &arguments);
        let label = self.departure_with(INTERRUPTED);
        self.jump_if_constant(interrupted, IntCC::NotEqual, 0, label);
    }

    /// Stores the registers that the machine may be behind on.
    pub fn save(&mut self) {
        for (register, field) in &Register::FIELDS[..2] {
            let value = self.get(*register);
            self.store_field(value, *field);
        }
    }

    fn reload(&mut self) {
        let machine = self.argument(MACHINE);
        self.set(Register::Machine, machine);
        for (register, field) in Register::FIELDS {
            let value = self.load_field(field);
            self.set(register, value);
        }
    }

    /// A fresh copy of one of the function's arguments.
    pub fn argument(&mut self, offset: i32) -> Value {
        let place = self.argument_place(offset);
        self.load(I64, place)
    }

    fn argument_place(&mut self, offset: i32) -> Place {
        Place(
            self.builder.ins().stack_addr(I64, self.arguments, 0),
            offset,
        )
    }
}
