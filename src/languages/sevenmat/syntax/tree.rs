//! A program as it is written.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::languages::sevenmat::typed::{Arithmetic, Comparison, Type};
use crate::source::Span;

/// A whole file.
pub(crate) struct Tree<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
    pub(crate) imports: Vec<Import>,
    pub(crate) constants: Vec<Constant<'a>>,
    pub(crate) enumerations: Vec<Enumeration<'a>>,
    pub(crate) structures: Vec<Structure<'a>>,
    pub(crate) globals: Vec<Declaration<'a>>,
    pub(crate) functions: Vec<Function<'a>>,
    pub(crate) tests: Vec<Test<'a>>,
    /// The blocks that follow faults outside any function.
    pub(crate) orphans: Vec<Block<'a>>,
    /// The names that faults may have declared.
    pub(crate) excused: FxHashSet<&'a str>,
    pub(crate) has_errors: bool,
    /// Whether it is past a limit, so that nothing is known of it.
    pub(crate) is_refused: bool,
}

impl<'a> Tree<'a> {
    /// The tree of a file that was not read.
    pub(super) fn refused(text: &'a str, span: Span) -> Self {
        Tree {
            text,
            span,
            imports: Vec::new(),
            constants: Vec::new(),
            enumerations: Vec::new(),
            structures: Vec::new(),
            globals: Vec::new(),
            functions: Vec::new(),
            tests: Vec::new(),
            orphans: Vec::new(),
            excused: FxHashSet::default(),
            has_errors: true,
            is_refused: true,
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
    /// The length in each pair of brackets, or `None` for a list.
    pub(crate) suffixes: Vec<Option<Expression<'a>>>,
    pub(crate) span: Span,
}

pub(crate) enum Base<'a> {
    Scalar(Type),
    Structure(Name<'a>),
    Enumeration(Name<'a>),
    /// The types of the keys and of the values.
    Map(Box<Kind<'a>>, Box<Kind<'a>>),
    /// One of the types that the function is over, with its position among them.
    Parameter(Name<'a>, usize),
    /// Something whose error has been reported.
    Fault,
}

/// A string that stands for a path or a title.
pub(crate) struct Quoted {
    pub(crate) text: String,
    /// With its quotes.
    pub(crate) span: Span,
}

pub(crate) struct Import {
    pub(crate) path: Quoted,
    /// Without the `;`.
    pub(crate) span: Span,
}

pub(crate) struct Constant<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) value: Expression<'a>,
    /// Without the `;`.
    pub(crate) span: Span,
}

pub(crate) struct Enumeration<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) values: Vec<Name<'a>>,
    pub(crate) span: Span,
}

pub(crate) struct Test<'a> {
    pub(crate) name: Quoted,
    /// The whole test as a function, whose name is the word `test`.
    pub(crate) function: Function<'a>,
}

/// A variable, a parameter or a field.
pub(crate) struct Declaration<'a> {
    /// Whether it is a parameter that starts with `ref`.
    pub(crate) is_reference: bool,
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
    /// The types that it is over.
    pub(crate) type_parameters: Vec<Name<'a>>,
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
    /// Without the `;`. For `if`, `match`, `while` and `for`, the head alone.
    pub(crate) span: Span,
}

pub(crate) enum StatementKind<'a> {
    Declare(Box<Declaration<'a>>),
    /// With the operator of `+=` and its like.
    Assign(Box<Expression<'a>>, Option<Arithmetic>, Box<Expression<'a>>),
    Call(Expression<'a>),
    If(Vec<(Expression<'a>, Block<'a>)>, Option<Block<'a>>),
    Loop(Box<Loop<'a>>),
    ForEach(Box<ForEach<'a>>),
    Match(Box<Match<'a>>),
    Break,
    Continue,
    Return(Option<Expression<'a>>),
    Print(Vec<Expression<'a>>),
    Fault(Fault<'a>),
}

/// Text that does not parse.
#[derive(Default)]
pub(crate) struct Fault<'a> {
    /// The variables that it plainly uses.
    pub(crate) variables: Vec<Name<'a>>,
    /// The functions that it plainly calls.
    pub(crate) functions: Vec<Name<'a>>,
    /// The block after it.
    pub(crate) block: Option<Block<'a>>,
}

pub(crate) struct ForEach<'a> {
    pub(crate) variable: Declaration<'a>,
    pub(crate) value: Expression<'a>,
    pub(crate) body: Block<'a>,
}

pub(crate) struct Match<'a> {
    pub(crate) value: Expression<'a>,
    pub(crate) arms: Vec<(Vec<Expression<'a>>, Block<'a>)>,
    pub(crate) otherwise: Option<Block<'a>>,
    /// What stands among the arms and is not one.
    pub(crate) faults: Vec<Fault<'a>>,
    /// From brace to brace.
    pub(crate) span: Span,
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
    /// `{ field: value }`, or `{}`.
    Record(Vec<(Name<'a>, Expression<'a>)>),
    /// A variable, a constant or a value of an enumeration.
    Variable(Name<'a>),
    Slice(
        Box<Expression<'a>>,
        Option<Box<Expression<'a>>>,
        Option<Box<Expression<'a>>>,
    ),
    /// `ref place`, which is always a whole argument.
    Reference(Box<Expression<'a>>),
    /// `test ? a : b`.
    Conditional(
        Box<Expression<'a>>,
        Box<Expression<'a>>,
        Box<Expression<'a>>,
    ),
    Complement(Box<Expression<'a>>),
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
    Arithmetic(Arithmetic),
}
