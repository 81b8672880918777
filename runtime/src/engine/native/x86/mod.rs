//! The back end for x86-64 with AVX2, in the System V convention.
//!
//! Each assembly instruction becomes one or two of the processor's, in a single pass. That is so
//! quick that a block is worth compiling after a few dozen runs.

mod encode;
mod memory;
mod select;

use rustc_hash::FxHashMap;

use self::encode::{Encoder, Location, RAX};
use self::memory::{JUMP, JUMP_SIZE, Memory, PART, Reference};
use self::select::{CLEAR_UPPER_LANES, number};
use super::assembly::{Access, Instruction, LANES, Register, Target, Unit};
use super::{Backend, REGISTER_FIELDS, SAVED_FIELDS};
use crate::engine::interpreter::Position;
use crate::engine::machine::Machine;

const WIDE_LANES: usize = 32;
/// The registers that a C function must preserve, of those that the code uses.
const PRESERVED: [Register; 5] = [
    Register::Machine,
    Register::Read,
    Register::End,
    Register::Write,
    Register::Next,
];

/// Takes the machine and the address to start at. Returns an encoded position.
type Entrance = unsafe extern "C" fn(*mut Machine, *const u8) -> usize;

/// All the code of a run.
pub(super) struct Code {
    memory: Memory,
    /// The part of the code that is being written, and the other.
    code: Encoder,
    other: Encoder,
    /// The offset of the first unused byte of data, and those of the vectors there.
    data: usize,
    constants: FxHashMap<[u8; LANES], usize>,
    /// The offset of the code that returns to Rust.
    exit: usize,
    /// The current unit's labels, entries and jumps, which are linked when it is whole.
    labels: Vec<usize>,
    entries: Vec<(Position, Access, usize)>,
    jumps: Vec<(Reference, Target)>,
}

impl Code {
    /// Returns `None` if the processor is too old, or the system refuses the memory.
    pub fn new() -> Option<Code> {
        let is_modern = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("lzcnt");
        let mut code = Code {
            memory: is_modern.then(Memory::new)??,
            code: Encoder::default(),
            other: Encoder {
                start: PART,
                bytes: Vec::new(),
            },
            data: 2 * PART,
            constants: FxHashMap::default(),
            exit: 0,
            labels: Vec::new(),
            entries: Vec::new(),
            jumps: Vec::new(),
        };
        code.write_entrance();
        code.write_exit();
        code.flush()?;
        Some(code)
    }

    /// Writes an [`Entrance`], at the start of the memory. An odd number of pushes aligns the stack.
    fn write_entrance(&mut self) {
        const _: () = assert!(PRESERVED.len() % 2 == 1);
        let (code, machine) = (&mut self.code, number(Register::Machine));
        for register in PRESERVED {
            code.short(4, &[0x50], number(register));
        }
        code.general(8, &[0x8b], machine, Location::Register(number(Register::A)));
        for (register, field) in REGISTER_FIELDS {
            code.general(
                8,
                &[0x8b],
                number(register),
                Location::Based(machine, field as i32),
            );
        }
        code.general(4, &[0xff], 4, Location::Register(number(Register::B)));
    }

    fn write_exit(&mut self) {
        self.exit = self.code.here();
        let (code, machine) = (&mut self.code, number(Register::Machine));
        for &(register, field) in SAVED_FIELDS {
            code.general(
                8,
                &[0x89],
                number(register),
                Location::Based(machine, field as i32),
            );
        }
        for register in PRESERVED.into_iter().rev() {
            code.short(4, &[0x58], number(register));
        }
        code.raw(&CLEAR_UPPER_LANES);
        code.raw(&[0xc3]);
    }

    /// Moves what has been encoded into the memory, unless its part of that is full.
    fn flush(&mut self) -> Option<()> {
        for encoder in [&mut self.code, &mut self.other] {
            if encoder.here() / PART != encoder.start / PART {
                return None;
            }
            self.memory.write(encoder.start, &encoder.bytes);
            encoder.start = encoder.here();
            encoder.bytes.clear();
        }
        Some(())
    }

    fn enter(&mut self, position: Position, access: Access) {
        // Replacing code overwrites its start with a jump, which must not reach into the next entry.
        if let Some(&(_, Access::Replaceable, last)) = self.entries.last() {
            (self.code.here()..last + JUMP_SIZE).for_each(|_| self.code.raw(&[0x90]));
        }
        self.entries.push((position, access, self.code.here()));
    }

    /// Ends a jump whose opcode has been written.
    fn refer_to(&mut self, target: Target) {
        self.jumps.push((Reference::Jump(self.code.here()), target));
        self.code.raw(&[0; 4]);
    }

    /// The offset of room for so many `bytes` of data, aligned for any vector.
    fn allocate(&mut self, bytes: usize) -> Option<usize> {
        let offset = self.data;
        self.data += bytes.next_multiple_of(WIDE_LANES);
        (self.data <= 3 * PART).then_some(offset)
    }

    fn constant(&mut self, bytes: [u8; LANES]) -> Option<Location> {
        if let Some(&offset) = self.constants.get(&bytes) {
            return Some(Location::Near(offset));
        }
        let offset = self.allocate(WIDE_LANES)?;
        self.memory
            .write(offset, [bytes; WIDE_LANES / LANES].as_flattened());
        self.constants.insert(bytes, offset);
        Some(Location::Near(offset))
    }

    /// The offset of cold code that leaves for the interpreter at `position`.
    fn departure(&mut self, position: Position) -> usize {
        let (cold, exit) = (&mut self.other, self.exit);
        *self.memory.link(position).departure.get_or_insert_with(|| {
            let start = cold.here();
            cold.move_constant(RAX, position.encode() as i64);
            cold.raw(&[JUMP]);
            cold.raw(&encode::distance(cold.here(), exit));
            start
        })
    }

    fn translate(&mut self, instructions: &[Instruction]) -> Option<()> {
        instructions.iter().try_for_each(|it| self.select(it))?;
        std::mem::swap(&mut self.code, &mut self.other);
        Some(())
    }
}

impl Backend for Code {
    fn lanes(&self) -> usize {
        WIDE_LANES
    }

    fn break_even(&self) -> u64 {
        32
    }

    fn most_blocks(&self) -> usize {
        4_096
    }

    fn add(&mut self, unit: &Unit) -> Option<()> {
        self.labels.resize(unit.label_count, 0);
        self.translate(&unit.hot)?;
        self.translate(&unit.cold)?;
        self.flush()?;
        for (position, access, offset) in std::mem::take(&mut self.entries) {
            self.memory
                .define(position, offset, access == Access::Replaceable);
            if access == Access::Replaceable {
                self.departure(position);
            }
        }
        for (reference, target) in std::mem::take(&mut self.jumps) {
            let offset = match target {
                Target::Label(label) => self.labels[label],
                Target::Leave(position) => self.departure(position),
                Target::Code(position) => {
                    let link = self.memory.link(position);
                    link.references.push(reference);
                    link.code.unwrap_or_else(|| self.departure(position))
                }
            };
            self.memory.point(reference, offset);
        }
        self.flush()
    }

    fn has_code(&self, position: Position) -> bool {
        self.memory
            .links
            .get(&position)
            .is_some_and(|link| link.code.is_some())
    }

    fn set_suspended(&mut self, position: Position, is_suspended: bool) {
        let link = self.memory.link(position);
        match (link.code, link.departure, link.displaced.take()) {
            (Some(code), Some(departure), None) if is_suspended => {
                let displaced = self.memory.bytes()[code..].first_chunk().copied();
                self.memory.link(position).displaced = displaced;
                self.memory.divert(code, departure);
            }
            (Some(code), _, Some(displaced)) => self.memory.write(code, &displaced),
            _ => {}
        }
    }

    unsafe fn run(&self, machine: &mut Machine, position: Position) -> Option<Position> {
        let start = self.memory.address(self.memory.links.get(&position)?.code?);
        // SAFETY: The memory starts with an entrance, and the caller vouches for the code.
        let result = unsafe {
            std::mem::transmute::<*const u8, Entrance>(self.memory.address(0))(machine, start)
        };
        Some(Position::decode(result))
    }
}
