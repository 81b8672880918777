//! Chooses the processor's instructions for each of the assembly language's.

use super::Code;
use super::encode::{Location, Number, Vex};
use super::memory::{JUMP, Reference};
use crate::engine::native::assembly::{
    Bytes, Instruction, LANES, Operand, Operation, Place, Register, Relation, Target, VECTORS,
    VectorInstruction, VectorOperation,
};

/// Registers that the assembly language lacks: for a value, for an address, and for a vector.
const VALUE: Number = 10;
const ADDRESS: Number = 11;
const SPARE_VECTOR: Number = VECTORS as Number;

/// The numbers of the arithmetic instructions.
const ADD: u8 = 0;
const OR: u8 = 1;
const SUBTRACT: u8 = 5;
const XOR: u8 = 6;
const COMPARE: u8 = 7;

/// `vzeroupper`, without which code that has only SSE can run slowly.
pub(super) const CLEAR_UPPER_LANES: [u8; 3] = [0xc5, 0xf8, 0x77];

pub(super) fn number(register: Register) -> Number {
    match register {
        Register::Machine => 3,
        Register::Read => 14,
        Register::End => 12,
        Register::Write => 15,
        Register::Next => 5,
        Register::A => 7,
        Register::B => 6,
        Register::C => 2,
        Register::D => 1,
        Register::E => 8,
        Register::R => 0,
    }
}

fn condition(relation: Relation) -> u8 {
    match relation {
        Relation::Below => 2,
        Relation::AtLeast => 3,
        Relation::Equal => 4,
        Relation::Unequal => 5,
        Relation::AtMost => 6,
        Relation::Above => 7,
        Relation::Less => 12,
        Relation::NotLess => 13,
        Relation::NotGreater => 14,
        Relation::Greater => 15,
    }
}

/// The operand as an immediate, if it can be one.
fn immediate(operand: Operand) -> Option<i32> {
    match operand {
        Operand::Constant(value) => value.try_into().ok(),
        _ => None,
    }
}

const fn vex(prefix: u8, map: u8, opcode: u8) -> Vex {
    Vex {
        prefix,
        map,
        opcode,
    }
}

impl Code {
    /// Returns `None` if there is no more room for data.
    pub(super) fn select(&mut self, instruction: &Instruction) -> Option<()> {
        match *instruction {
            Instruction::Label(label) => self.labels[label.0] = self.code.here(),
            Instruction::Entry(position, access) => self.enter(position, access),
            Instruction::Move(to, Operand::Constant(value))
            | Instruction::Address(to, Place(None, value)) => {
                self.code.move_constant(number(to), value);
            }
            Instruction::Move(to, Operand::Register(from)) if to == from => {}
            Instruction::Move(to, from) => self.with_operand(&[0x8b], number(to), from),
            Instruction::Address(to, Place(Some(from), 0)) => {
                self.select(&Instruction::Move(to, from.into()))?
            }
            Instruction::Address(to, place) => self.with_operand(&[0x8d], number(to), place.into()),
            Instruction::Load(to, size, place) => self.load(to, size, place),
            Instruction::Store(place, size, value) => self.store(place, size, value),
            Instruction::Apply(operation, to, value) => self.apply(operation, number(to), value),
            Instruction::AddTo(place, value) => self.add_to(place, value),
            Instruction::Reverse(register) => self.code.short(8, &[0x0f, 0xc8], number(register)),
            Instruction::Jump(target) => {
                self.code.raw(&[JUMP]);
                self.refer_to(target);
            }
            Instruction::Branch(left, relation, right, target) => {
                match immediate(right) {
                    Some(0) => self.with_operand(&[0x85], number(left), left.into()),
                    _ => self.arithmetic(COMPARE, number(left), right),
                }
                self.code.raw(&[0x0f, 0x80 | condition(relation)]);
                self.refer_to(target);
            }
            Instruction::CountDown(place, target) => {
                self.add_to(place, Operand::Constant(-1));
                self.code.raw(&[0x0f, 0x80 | condition(Relation::Less)]);
                self.refer_to(target);
            }
            Instruction::Table(index, ref targets) => self.jump_by_table(index, targets)?,
            Instruction::Call(function) => {
                let function = self.location(function);
                self.code.raw(&CLEAR_UPPER_LANES);
                self.code.general(4, &[0xff], 2, function);
            }
            Instruction::Vector(lanes, instruction) => self.vector(lanes, instruction)?,
        }
        Some(())
    }

    fn locate(&mut self, Place(base, displacement): Place) -> Location {
        if let (Some(base), Ok(displacement)) = (base, displacement.try_into()) {
            return Location::Based(number(base), displacement);
        }
        self.code.move_constant(ADDRESS, displacement);
        if let Some(base) = base {
            self.arithmetic(ADD, ADDRESS, base.into());
        }
        Location::Based(ADDRESS, 0)
    }

    fn location(&mut self, operand: Operand) -> Location {
        match operand {
            Operand::Memory(place) => self.locate(place),
            _ => Location::Register(self.register(operand)),
        }
    }

    /// A register that holds `operand`.
    fn register(&mut self, operand: Operand) -> Number {
        match operand {
            Operand::Register(register) => return number(register),
            Operand::Constant(value) => self.code.move_constant(VALUE, value),
            Operand::Memory(_) => self.with_operand(&[0x8b], VALUE, operand),
        }
        VALUE
    }

    fn with_operand(&mut self, opcode: &[u8], register: Number, operand: Operand) {
        let location = self.location(operand);
        self.code.general(8, opcode, register, location);
    }

    fn load(&mut self, to: Register, size: usize, place: Place) {
        let opcode: &[u8] = match size {
            1 => &[0x0f, 0xb6],
            2 => &[0x0f, 0xb7],
            _ => &[0x8b],
        };
        let location = self.locate(place);
        self.code.general(size.max(4), opcode, number(to), location);
    }

    fn store(&mut self, place: Place, size: usize, value: Operand) {
        let (location, is_wide) = (self.locate(place), u8::from(size > 1));
        let constant = match value {
            // An immediate of two bytes would stall some processors' decoders.
            _ if size == 2 => None,
            Operand::Constant(value) if size < 8 => Some(value as i32),
            _ => immediate(value),
        };
        if let Some(constant) = constant {
            self.code.general(size, &[0xc6 | is_wide], 0, location);
            self.code.raw(&constant.to_le_bytes()[..size.min(4)]);
        } else {
            let register = self.register(value);
            self.code
                .general(size, &[0x88 | is_wide], register, location);
        }
    }

    fn add_to(&mut self, place: Place, value: Operand) {
        let location = self.locate(place);
        if let Some(value) = immediate(value) {
            self.code.arithmetic(ADD, location, value);
        } else {
            let register = self.register(value);
            self.code.general(8, &[0x01], register, location);
        }
    }

    fn arithmetic(&mut self, kind: u8, register: Number, value: Operand) {
        match immediate(value) {
            Some(value) => self
                .code
                .arithmetic(kind, Location::Register(register), value),
            None => self.with_operand(&[kind << 3 | 3], register, value),
        }
    }

    fn apply(&mut self, operation: Operation, to: Number, value: Operand) {
        match operation {
            Operation::Add => self.arithmetic(ADD, to, value),
            Operation::Subtract => self.arithmetic(SUBTRACT, to, value),
            Operation::Or => self.arithmetic(OR, to, value),
            Operation::Xor => self.arithmetic(XOR, to, value),
            Operation::Multiply => self.multiply(to, value),
            Operation::ShiftLeft => self.shift(4, to, value),
            Operation::ShiftRight => self.shift(7, to, value),

            Operation::LeastUnsigned => self.replace_if(to, Relation::Above, value),
            Operation::Greatest => self.replace_if(to, Relation::Less, value),
            Operation::TrailingZeros => self.count_zeros(0xbc, to, value),
            Operation::LeadingZeros => self.count_zeros(0xbd, to, value),
        }
    }

    fn multiply(&mut self, register: Number, value: Operand) {
        let Some(factor) = immediate(value) else {
            return self.with_operand(&[0x0f, 0xaf], register, value);
        };
        self.code
            .general(8, &[0x69], register, Location::Register(register));
        self.code.raw(&factor.to_le_bytes());
    }

    fn shift(&mut self, kind: u8, register: Number, bits: Operand) {
        self.code
            .general(8, &[0xc1], kind, Location::Register(register));
        self.code.raw(&[immediate(bits).unwrap_or_default() as u8]);
    }

    fn replace_if(&mut self, register: Number, relation: Relation, value: Operand) {
        let value = Location::Register(self.register(value));
        self.code.general(8, &[COMPARE << 3 | 3], register, value);
        self.code
            .general(8, &[0x0f, 0x40 | condition(relation)], register, value);
    }

    fn count_zeros(&mut self, opcode: u8, to: Number, value: Operand) {
        let value = self.location(value);
        self.code.raw(&[0xf3]);
        self.code.general(8, &[0x0f, opcode], to, value);
    }

    fn jump_by_table(&mut self, index: Register, targets: &[Target]) -> Option<()> {
        let table = self.allocate(size_of::<usize>() * targets.len())?;
        let entries = (table..).step_by(size_of::<usize>()).map(Reference::Entry);
        self.jumps.extend(entries.zip(targets.iter().copied()));
        self.code
            .general(8, &[0x8d], ADDRESS, Location::Near(table));
        self.code
            .general(4, &[0xff], 4, Location::Indexed(ADDRESS, number(index)));
        Some(())
    }

    fn vector(&mut self, lanes: usize, instruction: VectorInstruction) -> Option<()> {
        let (opcode, registers, location) = match instruction {
            VectorInstruction::Load(to, place) => (vex(2, 1, 0x6f), [to.0, 0], self.locate(place)),
            VectorInstruction::Store(place, from) => {
                (vex(2, 1, 0x7f), [from.0, 0], self.locate(place))
            }
            VectorInstruction::Constant(to, bytes) => {
                (vex(2, 1, 0x6f), [to.0, 0], self.constant(bytes)?)
            }
            VectorInstruction::Flags(to, from) => {
                (vex(1, 1, 0xd7), [number(to), 0], Location::Register(from.0))
            }
            VectorInstruction::Apply(operation, to, left, right) => {
                let opcode = match operation {
                    VectorOperation::Equal => vex(1, 1, 0x74),
                    VectorOperation::Subtract => vex(1, 1, 0xf8),
                    VectorOperation::LeastUnsigned => vex(1, 1, 0xda),
                    VectorOperation::And => vex(1, 1, 0xdb),
                    VectorOperation::Or => vex(1, 1, 0xeb),
                    VectorOperation::Shuffle => vex(1, 2, 0x00),
                };
                (
                    opcode,
                    [to.0, left.0],
                    self.right_operand(lanes, operation, right)?,
                )
            }
        };
        self.code.vector(lanes, opcode, registers, location);
        Some(())
    }

    fn right_operand(
        &mut self,
        lanes: usize,
        operation: VectorOperation,
        bytes: Bytes,
    ) -> Option<Location> {
        // The processor's shuffle gives zero only if a place's top bit is set. Adding this with
        // saturation sets it for all that are too great, and leaves the low bits of the others.
        const BIAS: u8 = 0x80 - LANES as u8;
        match (bytes, operation) {
            (Bytes::Constant(places), VectorOperation::Shuffle) => {
                self.constant(places.map(|it| it.saturating_add(BIAS)))
            }
            (Bytes::Vector(places), VectorOperation::Shuffle) => {
                let bias = self.constant([BIAS; LANES])?;
                self.code
                    .vector(lanes, vex(1, 1, 0xdc), [SPARE_VECTOR, places.0], bias);
                Some(Location::Register(SPARE_VECTOR))
            }
            (Bytes::Constant(bytes), _) => self.constant(bytes),
            (Bytes::Vector(vector), _) => Some(Location::Register(vector.0)),
        }
    }
}
