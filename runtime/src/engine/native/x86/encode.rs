//! The encodings of x86-64 instructions.

/// The number of a general or a vector register.
pub(super) type Number = u8;

pub(super) const RAX: Number = 0;
pub(super) const RSP: Number = 4;

/// An operand that is a register or is in memory.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Register(Number),
    /// At a register's value plus a displacement.
    Based(Number, i32),
    /// At the first register's value plus eight times the second's.
    Indexed(Number, Number),
    /// At an offset in the same memory as the code. No immediate may follow it.
    Near(usize),
}

impl Location {
    /// The fourth bits of its index and its base, as a REX prefix has them.
    fn extensions(self) -> u8 {
        match self {
            Location::Register(base) | Location::Based(base, _) => base >> 3,
            Location::Indexed(base, index) => (index >> 3) << 1 | base >> 3,
            Location::Near(_) => 0,
        }
    }
}

/// The opcode of a vector instruction.
#[derive(Clone, Copy)]
pub(super) struct Vex {
    /// The prefix that it implies: 1 for `66`, 2 for `F3`.
    pub prefix: u8,
    /// Its table: 1 for `0F`, 2 for `0F 38`.
    pub map: u8,
    pub opcode: u8,
}

/// Code that is to lie at some offset in memory.
#[derive(Default)]
pub(super) struct Encoder {
    pub start: usize,
    pub bytes: Vec<u8>,
}

impl Encoder {
    /// The offset of the next instruction.
    pub fn here(&self) -> usize {
        self.start + self.bytes.len()
    }

    pub fn raw(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// An instruction on operands of `size` bytes. `register` may instead extend the opcode.
    pub fn general(&mut self, size: usize, opcode: &[u8], register: Number, other: Location) {
        if size == 2 {
            self.raw(&[0x66]);
        }
        let rex = u8::from(size == 8) << 3 | (register >> 3) << 2 | other.extensions();
        // Without a prefix, some numbers name the second byte of a register.
        if rex != 0 || (size == 1 && register >= RSP) {
            self.raw(&[0x40 | rex]);
        }
        self.raw(opcode);
        self.operands(register, other);
    }

    /// An instruction whose opcode's low bits name a register.
    pub fn short(&mut self, size: usize, opcode: &[u8], register: Number) {
        if let rex @ 1.. = u8::from(size == 8) << 3 | register >> 3 {
            self.raw(&[0x40 | rex]);
        }
        self.raw(opcode);
        if let Some(last) = self.bytes.last_mut() {
            *last |= register & 7;
        }
    }

    /// A vector instruction on 16 or 32 `lanes`. One that has no `source` takes 0 for it.
    pub fn vector(
        &mut self,
        lanes: usize,
        vex: Vex,
        [register, source]: [Number; 2],
        other: Location,
    ) {
        let extensions = (register >> 3) << 2 | other.extensions();
        let last = (!source & 15) << 3 | u8::from(lanes == 32) << 2 | vex.prefix;
        if vex.map == 1 && other.extensions() == 0 {
            self.raw(&[0xc5, (!extensions << 5 & 0x80) | last, vex.opcode]);
        } else {
            self.raw(&[0xc4, !extensions << 5 | vex.map, last, vex.opcode]);
        }
        self.operands(register, other);
    }

    fn operands(&mut self, register: Number, other: Location) {
        let modrm = |mode: u8, low: Number| mode << 6 | (register & 7) << 3 | low & 7;
        match other {
            Location::Register(other) => self.raw(&[modrm(3, other)]),
            Location::Based(base, displacement) => {
                let (mode, size) = match i8::try_from(displacement) {
                    // With no displacement, a base of 5 would mean the instruction's own address.
                    Ok(0) if base & 7 != 5 => (0, 0),
                    Ok(_) => (1, 1),
                    Err(_) => (2, 4),
                };
                self.raw(&[modrm(mode, base)]);
                if base & 7 == RSP {
                    self.raw(&[0x24]);
                }
                self.raw(&displacement.to_le_bytes()[..size]);
            }
            Location::Indexed(base, index) => {
                self.raw(&[modrm(1, RSP), 3 << 6 | (index & 7) << 3 | base & 7, 0]);
            }
            Location::Near(offset) => {
                self.raw(&[modrm(0, 5)]);
                self.raw(&distance(self.here(), offset));
            }
        }
    }

    pub fn move_constant(&mut self, register: Number, value: i64) {
        if let Ok(value) = u32::try_from(value) {
            self.short(4, &[0xb8], register);
            self.raw(&value.to_le_bytes());
        } else if let Ok(value) = i32::try_from(value) {
            self.general(8, &[0xc7], 0, Location::Register(register));
            self.raw(&value.to_le_bytes());
        } else {
            self.short(8, &[0xb8], register);
            self.raw(&value.to_le_bytes());
        }
    }

    /// One of the eight arithmetic instructions, by its `number`, with an immediate.
    pub fn arithmetic(&mut self, number: u8, location: Location, value: i32) {
        let (opcode, size) = match i8::try_from(value) {
            Ok(_) => (0x83, 1),
            Err(_) => (0x81, 4),
        };
        self.general(8, &[opcode], number, location);
        self.raw(&value.to_le_bytes()[..size]);
    }
}

/// The four bytes at the offset `field` that end an instruction, and refer to the offset `target`.
pub(super) fn distance(field: usize, target: usize) -> [u8; 4] {
    (target.wrapping_sub(field + 4) as u32).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::{Encoder, Location, Vex};

    fn encoded(write: impl FnOnce(&mut Encoder)) -> Vec<u8> {
        let mut encoder = Encoder::default();
        write(&mut encoder);
        encoder.bytes
    }

    #[test]
    fn bases_with_special_numbers_get_their_extra_bytes() {
        let load = |base| encoded(|code| code.general(8, &[0x8b], 0, Location::Based(base, 0)));
        assert_eq!(load(3), [0x48, 0x8b, 0x03]);
        assert_eq!(load(12), [0x49, 0x8b, 0x04, 0x24]);
        assert_eq!(load(13), [0x49, 0x8b, 0x45, 0x00]);
    }

    #[test]
    fn a_vector_instruction_takes_the_short_prefix_when_it_can() {
        let vex = Vex {
            prefix: 2,
            map: 1,
            opcode: 0x6f,
        };
        let load = |base| encoded(|code| code.vector(32, vex, [1, 0], Location::Based(base, 0)));
        assert_eq!(load(3), [0xc5, 0xfe, 0x6f, 0x0b]);
        assert_eq!(load(14), [0xc4, 0xc1, 0x7e, 0x6f, 0x0e]);
    }
}
