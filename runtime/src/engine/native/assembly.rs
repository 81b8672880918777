//! A portable assembly language, which each back end turns into machine code.
//!
//! It has a few fixed registers, so translating it takes no register allocation, and code that is
//! made at different times can jump to and fro with nothing to convert.

use crate::engine::interpreter::Position;

/// A machine word. The first five keep their meaning in all code, and a call preserves them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Register {
    /// The address of the machine.
    Machine,
    /// The addresses of the cell at the pointer, and of the end of the current tape.
    Read,
    End,
    /// The addresses of the next cell to print, and of the start of the next tape.
    Write,
    Next,
    /// Temporaries, which are also a call's arguments in this order.
    A,
    B,
    C,
    D,
    E,
    /// A temporary, which is also a call's result.
    R,
}

/// A temporary vector of bytes, numbered below [`VECTORS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Vector(pub u8);

pub(super) const VECTORS: usize = 8;

/// The bytes in a vector that every back end has.
pub(super) const LANES: usize = 16;

/// An address: a register, if there is one, plus a number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place(pub Option<Register>, pub i64);

impl Place {
    /// The place of something that does not move while the code lives.
    pub fn fixed<T>(address: *const T) -> Place {
        Place(None, address.expose_provenance() as i64)
    }

    /// The place of a field of the machine.
    pub const fn field(offset: usize) -> Place {
        Register::Machine.plus(offset as i64)
    }

    pub const fn plus(self, bytes: i64) -> Place {
        Place(self.0, self.1 + bytes)
    }
}

impl Register {
    pub const fn plus(self, bytes: i64) -> Place {
        Place(Some(self), bytes)
    }
}

/// A word that an instruction reads.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Register(Register),
    Constant(i64),
    Memory(Place),
}

impl Operand {
    /// The address of something that does not move while the code lives.
    pub fn address<T>(address: *const T) -> Operand {
        Operand::Constant(address.expose_provenance() as i64)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Operand {
        Operand::Register(register)
    }
}

impl From<i64> for Operand {
    fn from(constant: i64) -> Operand {
        Operand::Constant(constant)
    }
}

impl From<Place> for Operand {
    fn from(place: Place) -> Operand {
        Operand::Memory(place)
    }
}

/// What [`Instruction::Apply`] does.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Or,
    Xor,
    /// Shifts are by constants, and the one to the right keeps the sign.
    ShiftLeft,
    ShiftRight,
    LeastUnsigned,
    Greatest,
    /// These two count the operand's zero bits, and ignore the register's old value.
    TrailingZeros,
    LeadingZeros,
}

/// How two words may compare. The last four relations take them as signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Below,
    AtLeast,
    Above,
    AtMost,
    Less,
    NotLess,
    Greater,
    NotGreater,
}

impl Relation {
    /// The relation that holds just when this one does not.
    pub fn opposite(self) -> Relation {
        use Relation::*;

        match self {
            Equal => Unequal,
            Unequal => Equal,
            Below => AtLeast,
            AtLeast => Below,
            Above => AtMost,
            AtMost => Above,
            Less => NotLess,
            NotLess => Less,
            Greater => NotGreater,
            NotGreater => Greater,
        }
    }
}

/// A place within one unit. No temporary is live across a jump to anything else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(pub usize);

/// Where a jump goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Label(usize),
    /// The latest code for a position, in any unit. Until there is some, this leaves.
    Code(Position),
    /// Returns to the interpreter, which goes on from a position.
    Leave(Position),
}

impl From<Label> for Target {
    fn from(label: Label) -> Target {
        Target::Label(label.0)
    }
}

/// How the code for a position can be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    /// From its own unit. A back end may offer more, if that costs nothing.
    Inner,
    /// From anywhere.
    Open,
    /// From anywhere, and it may be suspended or replaced later.
    Replaceable,
}

#[derive(Clone, Debug)]
pub(super) enum Instruction {
    Label(Label),
    /// Starts the code for a position.
    Entry(Position, Access),
    Move(Register, Operand),
    /// Sets a register to a place's address.
    Address(Register, Place),
    /// Loads 1, 2, 4 or 8 bytes, without a sign.
    Load(Register, usize, Place),
    /// Stores the lowest 1, 2, 4 or 8 bytes of a register or a constant.
    Store(Place, usize, Operand),
    Apply(Operation, Register, Operand),
    /// Adds a register or a constant to a word in memory.
    AddTo(Place, Operand),
    /// Reverses the eight bytes of a register.
    Reverse(Register),
    Jump(Target),
    Branch(Register, Relation, Operand, Target),
    /// Takes one from a word in memory, and jumps if that is then negative.
    CountDown(Place, Target),
    /// Jumps to the target that a register numbers, which must be one of them.
    Table(Register, Box<[Target]>),
    /// Calls a C function of the registers from `A` on, of which it may ignore any.
    Call(Operand),
    /// Works on so many lanes: [`LANES`], or as many as the back end offers.
    Vector(usize, VectorInstruction),
}

/// Bytes that an instruction reads. A constant repeats to fill a longer vector.
#[derive(Clone, Copy, Debug)]
pub(super) enum Bytes {
    Vector(Vector),
    Constant([u8; LANES]),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum VectorInstruction {
    Load(Vector, Place),
    Store(Place, Vector),
    Constant(Vector, [u8; LANES]),
    /// Sets the first vector from the other two, lane by lane.
    Apply(VectorOperation, Vector, Vector, Bytes),
    /// Sets a register to the top bit of each lane.
    Flags(Register, Vector),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum VectorOperation {
    /// All ones where the lanes are equal, and zero elsewhere.
    Equal,
    Subtract,
    LeastUnsigned,
    And,
    Or,
    /// The lane of the first operand that the second numbers, within each group of [`LANES`], or
    /// zero if the number is too great.
    Shuffle,
}

/// Code that is translated at once. Control never runs off the end of either part.
#[derive(Default)]
pub(super) struct Unit {
    pub hot: Vec<Instruction>,
    /// What seldom runs, and is kept out of the way.
    pub cold: Vec<Instruction>,
    pub label_count: usize,
}
