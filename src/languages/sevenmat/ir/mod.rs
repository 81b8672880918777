//! The intermediate form: functions of basic blocks, over registers that hold cells of tape.
//!
//! A register holds a number or a text. Strings, arrays and structures are split over several
//! registers before they get here. A constant is the cells that spell it, so the number 120 is the
//! text `021+`: see [`number`].

mod builder;
pub(super) mod flow;
pub(super) mod fold;
pub(super) mod liveness;
pub(super) mod number;
mod operator;

use std::rc::Rc;

use dashu_int::IBig;

use crate::source::Span;
pub(super) use builder::Builder;
pub(super) use operator::{Operator, Predicate, Section, Stride};

/// An index into [`Program::registers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Register(pub(super) usize);

/// An index into [`Program::functions`].
pub(super) type FunctionId = usize;

/// An index into [`Function::blocks`]. A function starts at block 0.
pub(super) type BlockId = usize;

/// What a register holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    /// Digits and a sign.
    Number,
    /// The characters of a string, or the elements of an array.
    Text,
}

#[derive(Clone, Copy)]
pub(super) struct Storage {
    pub(super) class: Class,
    pub(super) is_global: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Register(Register),
    Constant(Rc<str>),
}

impl Operand {
    pub(super) fn number(value: impl Into<IBig>) -> Operand {
        Operand::Constant(number::spell(&value.into()).into())
    }

    pub(super) fn text(text: &str) -> Operand {
        Operand::Constant(text.into())
    }

    pub(super) fn register(&self) -> Option<Register> {
        match *self {
            Operand::Register(register) => Some(register),
            Operand::Constant(_) => None,
        }
    }

    pub(super) fn constant(&self) -> Option<&str> {
        match self {
            Operand::Register(_) => None,
            Operand::Constant(text) => Some(text),
        }
    }

    /// The value of a constant number.
    pub(super) fn value(&self) -> Option<IBig> {
        self.constant().map(number::read)
    }
}

/// What `read_line` and `read_char` wait for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Reader {
    Line,
    Character,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Gives one result, and has no effect.
    Compute(Operator),
    Print,
    Read(Reader),
    Call(FunctionId),
    /// The debugger stops here, at an index into [`Program::pauses`]. The operands are the
    /// variables that it can show.
    Pause(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Instruction {
    pub(super) action: Action,
    pub(super) operands: Vec<Operand>,
    pub(super) results: Vec<Register>,
    /// The statement that it comes from.
    pub(super) origin: Span,
}

/// Where control goes at the end of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transfer {
    Jump(BlockId),
    /// To the first block if the predicate holds for the operands, and else to the second.
    Branch(Predicate, BlockId, BlockId),
    Return,
    /// Stops with an index into [`Program::failures`]. The operands are the values to report.
    Fail(usize),
    Halt,
}

impl Transfer {
    pub(super) fn successors(self) -> impl DoubleEndedIterator<Item = BlockId> {
        let successors = match self {
            Transfer::Jump(target) => [Some(target), None],
            Transfer::Branch(_, yes, no) => [Some(yes), Some(no)],
            Transfer::Return | Transfer::Fail(_) | Transfer::Halt => [None, None],
        };
        successors.into_iter().flatten()
    }

    pub(super) fn redirected(self, mut new: impl FnMut(BlockId) -> BlockId) -> Transfer {
        match self {
            Transfer::Jump(target) => Transfer::Jump(new(target)),
            Transfer::Branch(predicate, yes, no) => Transfer::Branch(predicate, new(yes), new(no)),
            other => other,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Exit {
    pub(super) transfer: Transfer,
    pub(super) operands: Vec<Operand>,
    pub(super) origin: Span,
}

/// A guess at how often code runs: [`RARE`], [`ONCE`], and one more for each loop round it.
pub(super) type Frequency = u32;
pub(super) const RARE: Frequency = 0;
pub(super) const ONCE: Frequency = 1;

/// The frequency of code in a function that is called at the frequency `call`.
pub(super) fn within(call: Frequency, own: Frequency) -> Frequency {
    if call == RARE || own == RARE {
        RARE
    } else {
        call + own - ONCE
    }
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) instructions: Vec<Instruction>,
    pub(super) exit: Exit,
    pub(super) frequency: Frequency,
}

impl Block {
    /// The operands of the instructions and of the exit.
    pub(super) fn operands(&self) -> impl Iterator<Item = &Operand> {
        let instructions = self.instructions.iter();
        instructions
            .flat_map(|instruction| &instruction.operands)
            .chain(&self.exit.operands)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Function {
    pub(super) name: String,
    pub(super) parameters: Vec<Register>,
    pub(super) results: Vec<Class>,
    pub(super) blocks: Vec<Block>,
    /// Whether it belongs to the run-time library, which touches no global.
    pub(super) is_routine: bool,
}

impl Function {
    pub(super) fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// Each call's function and frequency.
    pub(super) fn calls(&self) -> impl Iterator<Item = (FunctionId, Frequency)> {
        self.blocks.iter().flat_map(|block| {
            let instructions = block.instructions.iter();
            instructions.filter_map(|instruction| match instruction.action {
                Action::Call(callee) => Some((callee, block.frequency)),
                _ => None,
            })
        })
    }
}

/// Why a program can stop early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    DivisionByZero,
    IndexOutOfRange,
    EmptyList,
    NotANumber { radix: u32 },
    NoCode,
    NoCharacter,
}

#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub(super) cause: Cause,
    pub(super) span: Span,
}

/// A statement at which the debugger stops.
pub(super) struct Pause {
    pub(super) span: Span,
    /// The visible variables, by their index in the checked program, each with its registers.
    pub(super) variables: Vec<(usize, Vec<Register>)>,
}

#[derive(Default)]
pub(super) struct Program {
    pub(super) registers: Vec<Storage>,
    pub(super) functions: Vec<Function>,
    pub(super) failures: Vec<Failure>,
    pub(super) pauses: Vec<Pause>,
}

impl Program {
    /// The function that starts the globals and calls `main`.
    pub(super) const ENTRY: FunctionId = 0;

    pub(super) fn add_register(&mut self, class: Class, is_global: bool) -> Register {
        self.registers.push(Storage { class, is_global });
        Register(self.registers.len() - 1)
    }

    /// The function of the run-time library with this name.
    pub(super) fn routine(&self, name: &str) -> FunctionId {
        let mut functions = self.functions.iter();
        functions
            .position(|function| function.is_routine && function.name == name)
            .expect("the run-time library has every routine that the compiler calls")
    }
}
