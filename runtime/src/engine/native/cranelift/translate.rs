//! Writes a unit as a Cranelift function. Each register is a variable.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I32, I64};
use cranelift_codegen::ir::{
    Block, ConstantData, InstBuilder, JumpTableData, MemFlagsData, Type, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, Variable};
use rustc_hash::FxHashMap;

use super::{Link, Links, PARAMETERS, parameters, signature};
use crate::engine::interpreter::Position;
use crate::engine::native::REGISTER_FIELDS;
use crate::engine::native::assembly::{
    Access, Bytes, Instruction, Operand, Operation, Place, Register, Relation, Target, Unit,
    VECTORS, VectorInstruction, VectorOperation,
};

const ARGUMENTS: [Register; 5] = [
    Register::A,
    Register::B,
    Register::C,
    Register::D,
    Register::E,
];

struct Translator<'a, 'function> {
    builder: &'a mut FunctionBuilder<'function>,
    links: &'a mut Links,
    /// The unit's number, and the convention of the functions that it calls.
    number: usize,
    host: CallConv,
    registers: [Variable; Register::R as usize + 1],
    vectors: [Variable; VECTORS],
    /// The block for each target so far. Those that are still in `undefined` at the end lie elsewhere.
    blocks: FxHashMap<Target, Block>,
    undefined: FxHashMap<Target, Block>,
    /// Whether the current block has ended, and whether it seldom runs.
    has_jumped: bool,
    is_cold: bool,
}

/// Writes the unit with this `number`. Returns the positions of its entries, in order.
pub(super) fn translate(
    builder: &mut FunctionBuilder<'_>,
    unit: &Unit,
    number: usize,
    links: &mut Links,
    host: CallConv,
) -> Vec<Position> {
    let mut translator = Translator {
        registers: std::array::from_fn(|_| builder.declare_var(I64)),
        vectors: std::array::from_fn(|_| builder.declare_var(I8X16)),
        builder,
        links,
        number,
        host,
        blocks: FxHashMap::default(),
        undefined: FxHashMap::default(),
        has_jumped: false,
        is_cold: false,
    };
    let entries = unit
        .hot
        .iter()
        .filter_map(|instruction| match *instruction {
            Instruction::Entry(position, Access::Open | Access::Replaceable) => Some(position),
            _ => None,
        });
    let entries: Vec<Position> = entries.collect();
    translator.enter(&entries);
    unit.hot.iter().for_each(|it| translator.translate(it));
    translator.is_cold = true;
    unit.cold.iter().for_each(|it| translator.translate(it));
    for (target, block) in std::mem::take(&mut translator.undefined) {
        translator.builder.switch_to_block(block);
        translator.depart(target);
    }
    entries
}

impl Translator<'_, '_> {
    fn enter(&mut self, entries: &[Position]) {
        let [machine, values @ .., entry] = parameters::<PARAMETERS>(self.builder);
        self.set(Register::Machine, machine);
        for ((register, _), value) in REGISTER_FIELDS.into_iter().zip(values) {
            self.set(register, value);
        }
        let targets: Vec<Target> = entries.iter().copied().map(Target::Code).collect();
        self.jump_by_table(entry, &targets);
    }

    /// Goes on to another function.
    fn depart(&mut self, target: Target) {
        let [function, entry] = match target {
            Target::Code(position) => {
                let link = Place::fixed(self.links.get(position).as_ptr());
                let fields = [offset_of!(Link, function), offset_of!(Link, entry)];
                fields.map(|field| self.load(I64, link.plus(field as i64)))
            }
            Target::Leave(position) => {
                [self.links.exit, position.encode()].map(|it| self.value((it as i64).into()))
            }
            Target::Label(_) => unreachable!("every label is placed"),
        };
        let mut arguments = vec![self.value(Register::Machine.into())];
        arguments.extend(REGISTER_FIELDS.map(|(register, _)| self.value(register.into())));
        arguments.push(entry);
        let signature = self
            .builder
            .import_signature(signature(CallConv::Tail, PARAMETERS));
        self.builder
            .ins()
            .return_call_indirect(signature, function, &arguments);
    }

    fn translate(&mut self, instruction: &Instruction) {
        match *instruction {
            Instruction::Label(label) => self.define(label.into()),
            Instruction::Entry(position, access) => {
                self.define(Target::Code(position));
                if access == Access::Replaceable {
                    self.depart_if_replaced(position);
                }
            }
            Instruction::Move(to, from) => {
                let value = self.value(from);
                self.set(to, value);
            }
            Instruction::Address(to, place) => {
                let (base, offset) = self.locate(place);
                let address = self.builder.ins().iadd_imm_s(base, i64::from(offset));
                self.set(to, address);
            }
            Instruction::Load(to, size, place) => {
                let mut value = self.load(integer(size), place);
                if size < 8 {
                    value = self.builder.ins().uextend(I64, value);
                }
                self.set(to, value);
            }
            Instruction::Store(place, size, value) => {
                let mut value = self.value(value);
                if size < 8 {
                    value = self.builder.ins().ireduce(integer(size), value);
                }
                self.store(place, value);
            }
            Instruction::Apply(operation, to, value) => self.apply(operation, to, value),
            Instruction::AddTo(place, more) => {
                let (old, more) = (self.load(I64, place), self.value(more));
                let sum = self.builder.ins().iadd(old, more);
                self.store(place, sum);
            }
            Instruction::Reverse(register) => {
                let value = self.value(register.into());
                let value = self.builder.ins().bswap(value);
                self.set(register, value);
            }
            Instruction::Jump(target) => {
                let block = self.block(target);
                self.builder.ins().jump(block, &[]);
                self.has_jumped = true;
            }
            Instruction::Branch(left, relation, right, target) => {
                let block = self.block(target);
                self.branch(left.into(), relation, right, block);
            }
            Instruction::CountDown(place, target) => {
                self.translate(&Instruction::AddTo(place, Operand::Constant(-1)));
                let block = self.block(target);
                self.branch(place.into(), Relation::Less, Operand::Constant(0), block);
            }
            Instruction::Table(index, ref targets) => {
                let index = self.value(index.into());
                self.jump_by_table(index, targets);
            }
            Instruction::Call(function) => self.call(function),
            Instruction::Vector(_, instruction) => self.vector(instruction),
        }
    }

    fn block(&mut self, target: Target) -> Block {
        *self.blocks.entry(target).or_insert_with(|| {
            let block = self.builder.create_block();
            if matches!(target, Target::Leave(_)) {
                self.builder.set_cold_block(block);
            }
            self.undefined.insert(target, block);
            block
        })
    }

    fn define(&mut self, target: Target) {
        let block = self.block(target);
        self.undefined.remove(&target);
        if !std::mem::take(&mut self.has_jumped) {
            self.builder.ins().jump(block, &[]);
        }
        self.begin(block);
    }

    fn begin(&mut self, block: Block) {
        if self.is_cold {
            self.builder.set_cold_block(block);
        }
        self.builder.switch_to_block(block);
    }

    fn depart_if_replaced(&mut self, position: Position) {
        let link = Place::fixed(self.links.get(position).as_ptr());
        let unit = self.load(I64, link.plus(offset_of!(Link, unit) as i64));
        let is_replaced = self
            .builder
            .ins()
            .icmp_imm_s(IntCC::NotEqual, unit, self.number as i64);
        let [replaced, rest] = [(); 2].map(|()| self.builder.create_block());
        self.builder
            .ins()
            .brif(is_replaced, replaced, &[], rest, &[]);
        self.builder.set_cold_block(replaced);
        self.builder.switch_to_block(replaced);
        self.depart(Target::Code(position));
        self.begin(rest);
    }

    fn branch(&mut self, left: Operand, relation: Relation, right: Operand, target: Block) {
        let code = match relation {
            Relation::Equal => IntCC::Equal,
            Relation::Unequal => IntCC::NotEqual,
            Relation::Below => IntCC::UnsignedLessThan,
            Relation::AtLeast => IntCC::UnsignedGreaterThanOrEqual,
            Relation::Above => IntCC::UnsignedGreaterThan,
            Relation::AtMost => IntCC::UnsignedLessThanOrEqual,
            Relation::Less => IntCC::SignedLessThan,
            Relation::NotLess => IntCC::SignedGreaterThanOrEqual,
            Relation::Greater => IntCC::SignedGreaterThan,
            Relation::NotGreater => IntCC::SignedLessThanOrEqual,
        };
        let (left, right, rest) = (
            self.value(left),
            self.value(right),
            self.builder.create_block(),
        );
        let holds = self.builder.ins().icmp(code, left, right);
        self.builder.ins().brif(holds, target, &[], rest, &[]);
        self.builder.seal_block(rest);
        self.begin(rest);
    }

    fn jump_by_table(&mut self, index: Value, targets: &[Target]) {
        let call = |&target: &Target| {
            let block = self.block(target);
            self.builder.func.dfg.block_call(block, &[])
        };
        let (calls, last): (Vec<_>, _) = (targets.iter().map(call).collect(), targets.len() - 1);
        let table = self
            .builder
            .create_jump_table(JumpTableData::new(calls[last], &calls[..last]));
        let index = self.builder.ins().ireduce(I32, index);
        self.builder.ins().br_table(index, table);
        self.has_jumped = true;
    }

    fn call(&mut self, function: Operand) {
        let function = self.value(function);
        let arguments = ARGUMENTS.map(|register| self.value(register.into()));
        let signature = self
            .builder
            .import_signature(signature(self.host, arguments.len()));
        let call = self
            .builder
            .ins()
            .call_indirect(signature, function, &arguments);
        self.set(Register::R, self.builder.inst_results(call)[0]);
    }

    fn apply(&mut self, operation: Operation, to: Register, value: Operand) {
        let (left, right) = (self.value(to.into()), self.value(value));
        let insert = self.builder.ins();
        let result = match operation {
            Operation::Add => insert.iadd(left, right),
            Operation::Subtract => insert.isub(left, right),
            Operation::Multiply => insert.imul(left, right),
            Operation::Or => insert.bor(left, right),
            Operation::Xor => insert.bxor(left, right),
            Operation::ShiftLeft => insert.ishl(left, right),
            Operation::ShiftRight => insert.sshr(left, right),

            Operation::LeastUnsigned => insert.umin(left, right),
            Operation::Greatest => insert.smax(left, right),
            Operation::TrailingZeros => insert.ctz(right),
            Operation::LeadingZeros => insert.clz(right),
        };
        self.set(to, result);
    }

    fn vector(&mut self, instruction: VectorInstruction) {
        let (to, value) = match instruction {
            VectorInstruction::Load(to, place) => (to, self.load(I8X16, place)),
            VectorInstruction::Constant(to, bytes) => (to, self.bytes(Bytes::Constant(bytes))),
            VectorInstruction::Store(place, from) => {
                let value = self.bytes(Bytes::Vector(from));
                return self.store(place, value);
            }
            VectorInstruction::Flags(to, from) => {
                let value = self.bytes(Bytes::Vector(from));
                let flags = self.builder.ins().vhigh_bits(I64, value);
                return self.set(to, flags);
            }
            VectorInstruction::Apply(operation, to, left, right) => {
                let (left, right) = (self.bytes(Bytes::Vector(left)), self.bytes(right));
                let insert = self.builder.ins();
                let value = match operation {
                    VectorOperation::Equal => insert.icmp(IntCC::Equal, left, right),
                    VectorOperation::Subtract => insert.isub(left, right),
                    VectorOperation::LeastUnsigned => insert.umin(left, right),
                    VectorOperation::And => insert.band(left, right),
                    VectorOperation::Or => insert.bor(left, right),
                    VectorOperation::Shuffle => insert.swizzle(left, right),
                };
                (to, value)
            }
        };
        self.builder.def_var(self.vectors[usize::from(to.0)], value);
    }

    fn bytes(&mut self, bytes: Bytes) -> Value {
        match bytes {
            Bytes::Vector(vector) => self.builder.use_var(self.vectors[usize::from(vector.0)]),
            Bytes::Constant(bytes) => {
                let constant = self
                    .builder
                    .func
                    .dfg
                    .constants
                    .insert(ConstantData::from(&bytes[..]));
                self.builder.ins().vconst(I8X16, constant)
            }
        }
    }

    fn value(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.builder.use_var(self.registers[register as usize]),
            Operand::Constant(value) => self.builder.ins().iconst(I64, value),
            Operand::Memory(place) => self.load(I64, place),
        }
    }

    fn set(&mut self, register: Register, value: Value) {
        self.builder
            .def_var(self.registers[register as usize], value);
    }

    fn locate(&mut self, Place(base, offset): Place) -> (Value, i32) {
        let Some(base) = base.map(|base| self.value(base.into())) else {
            return (self.value(offset.into()), 0);
        };
        match i32::try_from(offset) {
            Ok(offset) => (base, offset),
            Err(_) => (self.builder.ins().iadd_imm_s(base, offset), 0),
        }
    }

    /// Cranelift does not optimise, so this also serves for the flag that another thread sets.
    fn load(&mut self, kind: Type, place: Place) -> Value {
        let (base, offset) = self.locate(place);
        self.builder
            .ins()
            .load(kind, MemFlagsData::new().with_notrap(), base, offset)
    }

    fn store(&mut self, place: Place, value: Value) {
        let (base, offset) = self.locate(place);
        self.builder
            .ins()
            .store(MemFlagsData::new().with_notrap(), value, base, offset);
    }
}

fn integer(bytes: usize) -> Type {
    Type::int_with_byte_size(bytes as u16).unwrap_or(I64)
}
