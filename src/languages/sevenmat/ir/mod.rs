//! The intermediate form: functions of basic blocks, over registers that each hold a run of cells.
//!
//! It has no types. An assignment joins the results of [passes](Pass) over single values, a branch
//! makes a [test](Test) of one, and all else is a call of a function or a [primitive](Primitive).

mod cause;
pub(super) mod characters;
pub(super) mod flow;
pub(super) mod liveness;
pub(super) mod number;
pub(super) mod pass;
mod primitive;
#[cfg(test)]
pub(super) mod printer;
mod test;

use std::rc::Rc;

pub(super) use cause::Cause;
pub(super) use pass::Pass;
pub(super) use primitive::{Bitwise, Primitive, Reader};
pub(super) use test::Test;

use crate::source::Span;
use characters::{ELEMENT_END, PLAIN_END, SHARED, TEXT_END};

/// An index into [`Program::functions`].
pub(crate) type FunctionId = usize;
/// An index into [`Function::blocks`]. A function starts at block 0, to which nothing jumps.
pub(crate) type BlockId = usize;

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) functions: Vec<Function>,
    pub(crate) registers: Vec<RegisterInfo>,
    pub(crate) sites: Vec<Site>,
}

impl Program {
    /// The function that sets the globals and calls `main`.
    pub(crate) const ENTRY: FunctionId = 0;

    pub(crate) fn add_register(&mut self, class: Class, storage: Storage) -> Register {
        self.registers.push(RegisterInfo { class, storage });
        Register(self.registers.len() as u32 - 1)
    }

    pub(crate) fn info(&self, register: Register) -> RegisterInfo {
        self.registers[register.index()]
    }

    pub(crate) fn add_site(&mut self, site: Site) -> Origin {
        self.sites.push(site);
        Some(SiteId(self.sites.len() as u32 - 1))
    }

    pub(crate) fn site(&self, id: SiteId) -> Site {
        self.sites[id.0 as usize]
    }
}

/// An index into [`Program::registers`]. One that is not global belongs to a single function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Register(u32);

impl Register {
    pub(crate) const FIRST: Register = Register(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RegisterInfo {
    pub(crate) class: Class,
    pub(crate) storage: Storage,
}

/// Which characters a register may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    /// A number or a handle.
    Plain,
    Text,
    /// A text that arrives as the rest of an element, and so may hold the ends of the other two.
    Element,
}

impl Class {
    /// What follows such a value where it is not in a field.
    pub(crate) fn end(self) -> char {
        match self {
            Class::Plain => PLAIN_END,
            Class::Text => TEXT_END,
            Class::Element => ELEMENT_END,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Local,
    /// A local that always has its value in a field of its own, for the debugger.
    Pinned,
    Global,
}

/// An index into [`Program::sites`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SiteId(u32);

/// The site that some code is for. The run-time library has none, until it is inlined.
pub(crate) type Origin = Option<SiteId>;

/// A place in the user's program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) statement: Span,
    /// The part of the statement that may fail, or that makes a call.
    pub(crate) expression: Span,
    /// The call that this site's function was inlined at.
    pub(crate) caller: Origin,
}

#[derive(Clone, Default)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Register>,
    pub(crate) results: Vec<Class>,
    /// There are none if nothing calls the function.
    pub(crate) blocks: Vec<Block>,
    pub(crate) is_library: bool,
}

impl Function {
    pub(crate) fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// Visits every mention of a register.
    pub(crate) fn each_register(&mut self, mut visit: impl FnMut(&mut Register)) {
        fn register(operand: &mut Operand) -> Option<&mut Register> {
            match operand {
                Operand::Register(register) => Some(register),
                Operand::Constant(_) => None,
            }
        }
        self.parameters.iter_mut().for_each(&mut visit);
        for block in &mut self.blocks {
            for Instruction { action, .. } in &mut block.instructions {
                action
                    .operands_mut()
                    .into_iter()
                    .filter_map(register)
                    .for_each(&mut visit);
                action.targets_mut().iter_mut().for_each(&mut visit);
            }
            block
                .exit
                .operands_mut()
                .iter_mut()
                .filter_map(register)
                .for_each(&mut visit);
        }
    }

    /// The functions that it calls, once for each call.
    pub(crate) fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.instructions()
            .filter_map(|instruction| instruction.action.function())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Block {
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) exit: Exit,
    /// The origin of the exit.
    pub(crate) origin: Origin,
    /// How many of its function's loops it is in.
    pub(crate) depth: u32,
    /// Whether it seldom runs, whatever loops it is in.
    pub(crate) is_rare: bool,
}

#[derive(Clone)]
pub(crate) struct Instruction {
    pub(crate) action: Action,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Register(Register),
    Constant(Rc<str>),
}

impl Operand {
    pub(crate) fn constant(&self) -> Option<&str> {
        match self {
            Operand::Constant(cells) => Some(cells),
            Operand::Register(_) => None,
        }
    }

    pub(crate) fn register(&self) -> Option<Register> {
        match *self {
            Operand::Register(register) => Some(register),
            Operand::Constant(_) => None,
        }
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Operand::Register(register)
    }
}

impl From<&str> for Operand {
    fn from(cells: &str) -> Self {
        Operand::Constant(cells.into())
    }
}

impl From<String> for Operand {
    fn from(cells: String) -> Self {
        Operand::Constant(cells.into())
    }
}

/// What a pass gives for an operand.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Piece(pub(crate) Pass, pub(crate) Operand);

impl Piece {
    pub(crate) fn copy(operand: impl Into<Operand>) -> Piece {
        Piece(Pass::Copy, operand.into())
    }

    /// Works out the passes over constants, and joins the constants that are neighbours.
    pub(crate) fn fold(pieces: impl IntoIterator<Item = Piece>) -> Vec<Piece> {
        let (mut folded, mut constant) = (Vec::new(), String::new());
        for piece in pieces {
            match piece.1.constant() {
                Some(cells) => constant += &piece.0.apply(cells),
                None if constant.is_empty() => folded.push(piece),
                None => folded.extend([Piece::copy(std::mem::take(&mut constant)), piece]),
            }
        }
        if folded.is_empty() || !constant.is_empty() {
            folded.push(Piece::copy(constant));
        }
        folded
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Function(FunctionId),
    Primitive(Primitive),
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Assign(Register, Vec<Piece>),
    Print(Operand),
    Call {
        callee: Callee,
        arguments: Vec<Operand>,
        results: Vec<Register>,
    },
    /// Makes `target` another handle to the block of `source`. If `source` is its block's owner and
    /// is not needed again, the handle may be moved instead.
    Share {
        target: Register,
        source: Operand,
        is_owner: bool,
    },
    /// Gives up a handle, and its length.
    Release(Operand, Operand),
    /// Says that something borrowed from this handle was needed up to here.
    Keep(Operand),
    /// Starts a lifetime at which the debugger can stop.
    Pause,
}

impl Action {
    pub(crate) fn copy(target: Register, source: impl Into<Operand>) -> Action {
        Action::Assign(target, vec![Piece::copy(source)])
    }

    /// Its target and its source, if it only copies a register.
    pub(crate) fn as_copy(&self) -> Option<(Register, Register)> {
        match self {
            Action::Assign(target, pieces) => match pieces[..] {
                [Piece(Pass::Copy, Operand::Register(source))] => Some((*target, source)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Makes a handle say that its block may be shared.
    pub(crate) fn mark_shared(handle: Register) -> Action {
        Action::Assign(
            handle,
            vec![Piece::copy(SHARED), Piece(Pass::Drop(2), handle.into())],
        )
    }

    /// The function that it calls.
    pub(crate) fn function(&self) -> Option<FunctionId> {
        match *self {
            Action::Call {
                callee: Callee::Function(function),
                ..
            } => Some(function),
            _ => None,
        }
    }

    pub(crate) fn operands(&self) -> Vec<&Operand> {
        match self {
            Action::Assign(_, pieces) => pieces.iter().map(|piece| &piece.1).collect(),
            Action::Print(source) | Action::Share { source, .. } | Action::Keep(source) => {
                vec![source]
            }
            Action::Call { arguments, .. } => arguments.iter().collect(),
            Action::Release(handle, length) => vec![handle, length],
            Action::Pause => Vec::new(),
        }
    }

    pub(crate) fn operands_mut(&mut self) -> Vec<&mut Operand> {
        match self {
            Action::Assign(_, pieces) => pieces.iter_mut().map(|piece| &mut piece.1).collect(),
            Action::Print(source) | Action::Share { source, .. } | Action::Keep(source) => {
                vec![source]
            }
            Action::Call { arguments, .. } => arguments.iter_mut().collect(),
            Action::Release(handle, length) => vec![handle, length],
            Action::Pause => Vec::new(),
        }
    }

    pub(crate) fn targets(&self) -> &[Register] {
        match self {
            Action::Assign(target, _) | Action::Share { target, .. } => {
                std::slice::from_ref(target)
            }
            Action::Call { results, .. } => results,
            _ => &[],
        }
    }

    pub(crate) fn targets_mut(&mut self) -> &mut [Register] {
        match self {
            Action::Assign(target, _) | Action::Share { target, .. } => {
                std::slice::from_mut(target)
            }
            Action::Call { results, .. } => results,
            _ => &mut [],
        }
    }
}

/// How a block ends.
#[derive(Clone, Debug, Default)]
pub(crate) enum Exit {
    Jump(BlockId),
    /// Goes to the first block if the test holds, and else to the second.
    Branch(Test, Operand, [BlockId; 2]),
    Return(Vec<Operand>),
    /// Stops the program, and reports these values.
    Fail(Cause, Vec<Operand>),
    #[default]
    Halt,
}

impl Exit {
    pub(crate) fn successors(&self) -> &[BlockId] {
        match self {
            Exit::Jump(target) => std::slice::from_ref(target),
            Exit::Branch(_, _, targets) => targets,
            _ => &[],
        }
    }

    pub(crate) fn successors_mut(&mut self) -> &mut [BlockId] {
        match self {
            Exit::Jump(target) => std::slice::from_mut(target),
            Exit::Branch(_, _, targets) => targets,
            _ => &mut [],
        }
    }

    pub(crate) fn operands(&self) -> &[Operand] {
        match self {
            Exit::Branch(_, subject, _) => std::slice::from_ref(subject),
            Exit::Return(operands) | Exit::Fail(_, operands) => operands,
            Exit::Jump(_) | Exit::Halt => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Exit::Branch(_, subject, _) => std::slice::from_mut(subject),
            Exit::Return(operands) | Exit::Fail(_, operands) => operands,
            Exit::Jump(_) | Exit::Halt => &mut [],
        }
    }
}
