//! A program as it is written.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::languages::sevenmat::typed::{Arithmetic, Comparison, Type};
use crate::source::Span;

/// A whole file.
pub(crate) struct Tree<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
    pub(crate) structures: Vec<Structure<'a>>,
    pub(crate) globals: Vec<Declaration<'a>>,
    pub(crate) functions: Vec<Function<'a>>,
    /// The blocks that follow faults outside any function.
    pub(crate) orphans: Vec<Block<'a>>,
    /// The names inside faults. Any of them may have been declared there.
    pub(crate) excused: FxHashSet<&'a str>,
    pub(crate) has_errors: bool,
}

impl<'a> Tree<'a> {
    /// The tree of a file that was not read.
    pub(super) fn refused(text: &'a str, span: Span) -> Self {
        Tree {
            text,
            span,
            structures: Vec::new(),
            globals: Vec::new(),
            functions: Vec::new(),
            orphans: Vec::new(),
            excused: FxHashSet::default(),
            has_errors: true,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

/// A type as it is written.
pub(crate) struct Kind<'a> {
    pub(crate) base: Base<'a>,
    /// The length in each pair of brackets, or `None` for a list. It saturates.
    pub(crate) suffixes: Vec<Option<u32>>,
    pub(crate) span: Span,
}

pub(crate) enum Base<'a> {
    Scalar(Type),
    Structure(Name<'a>),
}

/// A variable, a parameter or a field.
pub(crate) struct Declaration<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) name: Name<'a>,
    pub(crate) value: Option<Expression<'a>>,
    pub(crate) span: Span,
}

pub(crate) struct Structure<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) fields: Vec<Declaration<'a>>,
    pub(crate) span: Span,
}

pub(crate) struct Function<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: Vec<Declaration<'a>>,
    pub(crate) result: Option<Kind<'a>>,
    pub(crate) body: Block<'a>,
    pub(crate) span: Span,
}

pub(crate) struct Block<'a> {
    pub(crate) statements: Vec<Statement<'a>>,
    /// From brace to brace.
    pub(crate) span: Span,
}

pub(crate) struct Statement<'a> {
    pub(crate) kind: StatementKind<'a>,
    /// Without the `;`. For `if`, `while` and `for`, the head alone.
    pub(crate) span: Span,
}

pub(crate) enum StatementKind<'a> {
    Declare(Box<Declaration<'a>>),
    /// With the operator of `+=` and its like.
    Assign(Box<Expression<'a>>, Option<Arithmetic>, Box<Expression<'a>>),
    Call(Expression<'a>),
    If(Vec<(Expression<'a>, Block<'a>)>, Option<Block<'a>>),
    Loop(Box<Loop<'a>>),
    Break,
    Continue,
    Return(Option<Expression<'a>>),
    Print(Vec<Expression<'a>>),
    /// Text that does not parse, and the block after it.
    Fault(Option<Block<'a>>),
}

pub(crate) struct Loop<'a> {
    pub(crate) is_while: bool,
    pub(crate) start: Option<Statement<'a>>,
    pub(crate) test: Option<Expression<'a>>,
    pub(crate) step: Option<Statement<'a>>,
    pub(crate) body: Block<'a>,
}

pub(crate) struct Expression<'a> {
    pub(crate) kind: ExpressionKind<'a>,
    /// With any parentheses around it.
    pub(crate) span: Span,
    /// The number of operations on the longest path down from here.
    pub(super) height: usize,
}

pub(crate) enum ExpressionKind<'a> {
    Integer(IBig),
    Truth(bool),
    Text(String),
    Array(Vec<Expression<'a>>),
    Variable(Name<'a>),
    Index(Box<Expression<'a>>, Box<Expression<'a>>),
    Field(Box<Expression<'a>>, Name<'a>),
    Call(Name<'a>, Vec<Expression<'a>>),
    /// A call of a type.
    Convert(Name<'a>, Type, Vec<Expression<'a>>),
    Not(Box<Expression<'a>>),
    Negate(Box<Expression<'a>>),
    /// Operators that are applied from left to right, each to the result so far.
    Chain(Box<Expression<'a>>, Vec<Link<'a>>),
    /// Something whose error has been reported.
    Fault,
}

/// An operator and its right operand.
pub(crate) struct Link<'a> {
    pub(crate) operator: Operator,
    pub(crate) mark: Name<'a>,
    pub(crate) operand: Expression<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Or,
    And,
    Compare(Comparison),
    ShiftLeft,
    ShiftRight,
    Arithmetic(Arithmetic),
}
