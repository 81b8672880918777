//! From 6MAT text to a syntax tree.
//!
//! The tree is flat where meaning is needed to nest it: whether a block belongs to the instruction
//! before it depends on that instruction's rules, so here the two are neighbours.

mod fault;
pub(crate) mod lexer;
mod literal;
mod nesting;
mod parameters;
mod parser;
mod part;
pub(crate) mod placeholder;
mod quotes;
mod roles;
mod shared_call;

pub(crate) use literal::value_of;
pub(crate) use nesting::take_from;
pub(crate) use parameters::split_amount;
pub(crate) use parser::{Parser, parse};
pub(crate) use part::Part;
pub(crate) use placeholder::Placeholder;
pub(crate) use roles::{Role, roles};
pub(crate) use shared_call::{CallIdentity, SharedCall};

use std::sync::Arc;

use super::value::Value;
use crate::source::Span;

/// A parsed file. It holds whatever could be parsed, even after errors.
#[derive(Debug)]
pub(crate) struct Tree {
    pub(crate) items: Vec<Item>,
    /// Whether every bracket matched. If not, an item may be at the wrong depth.
    pub(crate) is_balanced: bool,
    pub(crate) missing_commas: Vec<MissingComma>,
}

/// An argument of a call that has no comma before it. After a macro's last argument, it is the key
/// of the next clause instead, which only the macro's definition can tell.
#[derive(Debug)]
pub(crate) struct MissingComma {
    /// In upper case.
    pub(crate) callee: Box<str>,
    /// How many arguments come before it.
    pub(crate) position: usize,
    pub(crate) argument: Span,
}

/// One element of a program, of a body, or of the code between a template's backticks.
#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) kind: ItemKind,
    /// For a body, only its opening bracket.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ItemKind {
    Call(SharedCall),
    /// Arguments with no name before them, which start a clause.
    Key(Vec<Argument>),
    /// `DEFINE name!` and its parameters.
    Define(Box<Signature>),
    /// `EACH @a, @b IN lists`. Unless an error was reported, a block follows.
    Each(Box<Each>),
    /// A call that has been found to be an `INCLUDE`, and dealt with.
    Include,
    Body(Body),
    /// A use of the enclosing macro's block parameter.
    BlockParameter,
    /// Never parsed: it takes the place of a body that is written elsewhere, while that is expanded.
    Elsewhere(Bracket),
    /// `|…|`.
    Raw(Vec<Part>),
    /// `...` in a template.
    Contents,
    /// Something that has been reported as malformed.
    Fault,
}

/// An instruction or macro, and its arguments.
#[derive(Debug)]
pub(crate) struct Call {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<Argument>,
}

/// The name and the parameters of a macro.
#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) name: Name,
    pub(crate) parameters: Arc<[Span]>,
    pub(crate) block: Option<Span>,
}

/// The head of a repetition, which has as many lists as variables.
#[derive(Debug)]
pub(crate) struct Each {
    pub(crate) variables: Arc<[Span]>,
    pub(crate) lists: Vec<Argument>,
}

#[derive(Debug)]
pub(crate) struct Name {
    /// In upper case.
    pub(crate) text: Box<str>,
    pub(crate) span: Span,
    /// A comma beside a name is an error unless the name is a word argument, which only the rules
    /// can tell.
    pub(crate) comma: Option<Side>,
}

/// Where a comma stands, seen from a name. With one on each side, it is the first that counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Before,
    After,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub(crate) operand: Operand,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Value(Value),
    /// Only in a template.
    Placeholder(Placeholder),
    /// `@name`, `@name+1` or `@name-1`.
    Parameter {
        /// Its place among the enclosing macro's parameters and then the variables of each `EACH`.
        slot: usize,
        amount: Option<i64>,
    },
    /// `first..last`.
    Range(Box<[Argument; 2]>),
}

/// `{…}` or `[…]`.
#[derive(Debug)]
pub(crate) struct Body {
    pub(crate) bracket: Bracket,
    pub(crate) items: Vec<Item>,
}

impl Drop for Body {
    fn drop(&mut self) {
        sixmat_runtime::stack::with_stack(|| self.items.clear());
    }
}

/// The three kinds of text that may follow an instruction's arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bracket {
    Block,
    Group,
    Raw,
}

impl Bracket {
    /// The opening and the closing character.
    pub(crate) fn pair(self) -> (char, char) {
        match self {
            Bracket::Block => ('{', '}'),
            Bracket::Group => ('[', ']'),
            Bracket::Raw => ('|', '|'),
        }
    }
}

impl Item {
    fn arguments_mut(&mut self) -> Option<&mut Vec<Argument>> {
        match &mut self.kind {
            ItemKind::Call(call) => Some(&mut call.unshared()?.arguments),
            ItemKind::Key(arguments) => Some(arguments),
            ItemKind::Each(each) => Some(&mut each.lists),
            _ => None,
        }
    }

    /// The items of the block or group that this item is, if it is one.
    pub(crate) fn body_items(&self) -> Option<&[Item]> {
        match &self.kind {
            ItemKind::Body(body) => Some(&body.items),
            _ => None,
        }
    }

    /// The kind of body that this item is, if it is one.
    pub(crate) fn bracket(&self) -> Option<Bracket> {
        match &self.kind {
            ItemKind::Body(body) => Some(body.bracket),
            ItemKind::Elsewhere(bracket) => Some(*bracket),
            ItemKind::Raw(_) => Some(Bracket::Raw),
            _ => None,
        }
    }
}
