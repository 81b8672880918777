//! From 6MAT text to a syntax tree.
//!
//! The tree is flat where meaning is needed to nest it: whether a block belongs to the instruction
//! before it depends on that instruction's rules, so here the two are neighbours.

mod fault;
pub(crate) mod lexer;
mod literal;
mod nesting;
mod parser;
mod part;
pub(crate) mod placeholder;
mod quotes;

pub(crate) use literal::value_of;
pub(crate) use parser::{Parser, parse};
pub(crate) use part::Part;
pub(crate) use placeholder::Placeholder;

use super::value::Value;
use crate::source::Span;

/// A parsed file. It holds whatever could be parsed, even after errors.
#[derive(Debug)]
pub(crate) struct Tree {
    pub(crate) items: Vec<Item>,
    /// Whether every bracket matched. If not, an item may be at the wrong depth.
    pub(crate) is_balanced: bool,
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
    Call(Call),
    /// Arguments with no name before them, which start a clause.
    Key(Vec<Argument>),
    /// `DEFINE name!`.
    Define(Name),
    Body(Body),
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

#[derive(Debug)]
pub(crate) struct Argument {
    pub(crate) operand: Operand,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Operand {
    Value(Value),
    /// Only in a template.
    Placeholder(Placeholder),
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
    /// The kind of body that this item is, if it is one.
    pub(crate) fn bracket(&self) -> Option<Bracket> {
        match &self.kind {
            ItemKind::Body(body) => Some(body.bracket),
            ItemKind::Raw(_) => Some(Bracket::Raw),
            _ => None,
        }
    }
}
