//! A checked program: every name is resolved, and every expression has its type.
//!
//! The checker makes each implicit conversion explicit. A value that is stored, passed, returned,
//! pushed or put in an array has exactly the type of its destination.

use std::rc::Rc;

use dashu_int::IBig;

use crate::source::Span;

/// A whole program, free of errors.
pub(crate) struct Program {
    pub(crate) structures: Vec<Structure>,
    /// The globals, and the parameters and locals of every function.
    pub(crate) variables: Vec<Variable>,
    /// The assignments that initialise globals, in source order.
    pub(crate) initialisers: Vec<Statement>,
    pub(crate) functions: Vec<Function>,
    /// `None` if the file has no `main`, which only `check` accepts.
    pub(crate) main: Option<FunctionId>,
}

/// An index into [`Program::structures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StructureId(pub(crate) usize);

/// An index into [`Program::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableId(pub(crate) usize);

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionId(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// An exact integer that prints in decimal and fits wherever an integer is wanted.
    Flexible,
    /// `IntR`, or `IntR_N` if it has a number of digits.
    Integer {
        radix: u32,
        digits: Option<u32>,
    },
    /// `Str`, or `Str_N` if it has a limit.
    Text {
        limit: Option<u32>,
    },
    /// `T[N]`, or `T[]` if it has no length.
    Array {
        element: Rc<Type>,
        length: Option<u32>,
    },
    Structure(StructureId),
    /// What a call of a function without a result gives. Only a statement can have it.
    Nothing,
}

pub(crate) struct Structure {
    pub(crate) name: String,
    pub(crate) fields: Vec<Field>,
}

pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) kind: Type,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) kind: Type,
    /// The function whose parameter or local it is. `None` for a global.
    pub(crate) owner: Option<FunctionId>,
    /// Its name, where it is declared.
    pub(crate) span: Span,
    /// The text in which it is visible.
    pub(crate) scope: Span,
}

pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) parameters: Vec<VariableId>,
    pub(crate) result: Type,
    pub(crate) body: Vec<Statement>,
    pub(crate) name_span: Span,
    /// From `func` to the closing brace.
    pub(crate) span: Span,
}

pub(crate) struct Statement {
    pub(crate) kind: StatementKind,
    /// For `if`, `while` and `for`, the head alone.
    pub(crate) span: Span,
}

pub(crate) enum StatementKind {
    /// Starts a local afresh, at zero if there is no value.
    Declare(VariableId, Option<Expression>),
    Assign(Expression, Expression),
    /// `place += value` and its like. The value is exact, and only the result is converted.
    Update(Expression, Arithmetic, Expression),
    Push(Expression, Expression),
    /// The tests of `if` and of each `else if` with their blocks, and then the block of `else`.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    /// `while` or `for`. The start of a `for` is a statement of its own, just before this one.
    Loop {
        test: Option<Expression>,
        body: Vec<Statement>,
        step: Option<Box<Statement>>,
    },
    Break,
    Continue,
    Return(Option<Expression>),
    Print(Vec<Expression>),
    /// A call whose result, if it has one, is dropped.
    Evaluate(Expression),
}

/// A value. One that is a variable followed by any indexes and fields is also a *place*.
pub(crate) struct Expression {
    pub(crate) kind: ExpressionKind,
    pub(crate) result: Type,
    pub(crate) span: Span,
}

pub(crate) enum ExpressionKind {
    /// A literal, which is flexible.
    Integer(IBig),
    Text(String),
    Array(Vec<Expression>),
    Variable(VariableId),
    /// An element of an array, or a character of a string.
    Index(Box<Expression>, Box<Expression>),
    /// A field, by its position in the structure.
    Field(Box<Expression>, usize),
    Call(FunctionId, Vec<Expression>),
    /// Each operand is flexible or has the result's type; neither is converted. On strings,
    /// [`Arithmetic::Add`] joins, and the result is a `Str`.
    Arithmetic(Arithmetic, Box<Expression>, Box<Expression>),
    /// Compares two strings, or two integers of which each is flexible or has the other's type.
    Compare(Comparison, Box<Expression>, Box<Expression>),
    And(Box<Expression>, Box<Expression>),
    Or(Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    ShiftLeft(Box<Expression>, u32),
    ShiftRight(Box<Expression>, u32),
    /// To the result's type, between any two integer or string types.
    Convert(Box<Expression>),
    Length(Box<Expression>),
    Pop(Box<Expression>),
    Ord(Box<Expression>),
    Chr(Box<Expression>),
    ReadLine,
    ReadCharacter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
