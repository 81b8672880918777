//! A checked program: every name is resolved, and every expression has its type.
//!
//! The checker makes each implicit conversion explicit. A value that is stored, passed, returned,
//! pushed, used as a key or put in an array or a structure has exactly the type of its destination.
//!
//! The program holds every file that was imported, and each span lies in its own file. Constants
//! have become literals. A function over any type is here once for each set of types that it is
//! called with, so several functions and variables may share a name and a span.

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::IBig;

use crate::source::Span;

/// A whole program, free of errors.
#[derive(Default)]
pub(crate) struct Program {
    pub(crate) structures: Vec<Structure>,
    pub(crate) enumerations: Vec<Enumeration>,
    /// The globals, and the parameters and locals of every function.
    pub(crate) variables: Vec<Variable>,
    /// The assignments that initialise globals, in the order that they run.
    pub(crate) initialisers: Vec<Statement>,
    /// Those that nothing calls are here too. One of those may be a function over any type as it is
    /// written, which has no body, and [`Type::Nothing`] for what depends on its types.
    pub(crate) functions: Vec<Function>,
    /// The tests of the first file, in source order.
    pub(crate) tests: Vec<Test>,
    /// `None` if the file has no `main`, which only `check` accepts.
    pub(crate) main: Option<FunctionId>,
}

/// An index into [`Program::structures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StructureId(pub(crate) usize);

/// An index into [`Program::enumerations`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EnumerationId(pub(crate) usize);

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
    Enumeration(EnumerationId),
    /// The key is an integer, a string or an enumeration.
    Map {
        key: Rc<Type>,
        value: Rc<Type>,
    },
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

pub(crate) struct Enumeration {
    pub(crate) name: String,
    /// There is at least one.
    pub(crate) values: Vec<String>,
}

/// `test "name" { … }`.
pub(crate) struct Test {
    pub(crate) name: String,
    /// Its name, where it is written.
    pub(crate) span: Span,
    /// Takes and returns nothing, so it can stand as [`Program::main`].
    pub(crate) function: FunctionId,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) kind: Type,
    /// The function whose parameter or local it is. `None` for a global.
    pub(crate) owner: Option<FunctionId>,
    /// Whether it is a `ref` parameter.
    pub(crate) is_reference: bool,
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
    /// For `if`, `match`, `while` and `for`, the head alone.
    pub(crate) span: Span,
}

pub(crate) enum StatementKind {
    /// Starts a local afresh, at zero if there is no value.
    Declare(VariableId, Option<Expression>),
    Assign(Expression, Expression),
    /// `place += value` and its like. The value is exact, and only the result is converted.
    /// The operands are those of [`ExpressionKind::Arithmetic`], so `+=` also extends a list.
    Update(Expression, Arithmetic, Expression),
    Push(Expression, Expression),
    /// Takes a key out of the map at a place.
    Remove(Expression, Expression),
    /// The tests of `if` and of each `else if` with their blocks, and then the block of `else`.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    /// `while` or `for`. The start of a `for` is a statement of its own, just before this one.
    Loop {
        test: Option<Expression>,
        body: Vec<Statement>,
        step: Option<Box<Statement>>,
    },
    /// Gives `variable` each character, element or key of `value`, converted to its own type.
    ForEach {
        variable: VariableId,
        value: Expression,
        body: Vec<Statement>,
    },
    /// Each label is an [`ExpressionKind::Integer`], a `Text` or an `Enumerator`, and no two are
    /// equal. It is compared with the value as it is: an integer may be one that the value's type
    /// cannot hold.
    Match {
        value: Expression,
        arms: Vec<(Vec<Expression>, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    Break,
    Continue,
    Return(Option<Expression>),
    /// The values have any type.
    Print(Vec<Expression>),
    /// A failure, with a string as its message.
    Fail(Expression),
    /// A failure if the test is 0. If it is a [`ExpressionKind::Compare`], both sides are shown.
    Assert(Expression),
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
    /// A literal or a constant, which is flexible and may be negative.
    Integer(IBig),
    Text(String),
    /// A value of an enumeration, by its position.
    Enumerator(usize),
    Array(Vec<Expression>),
    /// The position and value of each field that is given, in the order written. Others are zero.
    Structure(Vec<(usize, Expression)>),
    EmptyMap,
    Variable(VariableId),
    /// An element of an array, a character of a string, or the value of a key in a map.
    Index(Box<Expression>, Box<Expression>),
    /// Part of a string, an array or a list, from one bound up to another. It is a `Str` or a list.
    Slice(
        Box<Expression>,
        Option<Box<Expression>>,
        Option<Box<Expression>>,
    ),
    /// A field, by its position in the structure.
    Field(Box<Expression>, usize),
    Call(FunctionId, Vec<Expression>),
    /// A place, as the argument of a `ref` parameter of exactly its type.
    Reference(Box<Expression>),
    /// Each operand is flexible or has the result's type; neither is converted. The count of a
    /// shift is any integer, and what it shifts is never flexible. [`Arithmetic::Add`] also joins
    /// two strings into a `Str`, and two lists of the result's type.
    Arithmetic(Arithmetic, Box<Expression>, Box<Expression>),
    /// Compares two strings, two integers of which each is flexible or has the other's type, or two
    /// values of one other type that holds no map.
    Compare(Comparison, Box<Expression>, Box<Expression>),
    And(Box<Expression>, Box<Expression>),
    Or(Box<Expression>, Box<Expression>),
    /// `test ? a : b`. Both branches have exactly the result's type.
    Conditional(Box<Expression>, Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    /// `~x`, which is `-x - 1`, reduced.
    Complement(Box<Expression>),
    /// To the result's integer or string type, from any integer, string or enumeration.
    Convert(Box<Expression>),
    /// Of a string, an array, a list or a map.
    Length(Box<Expression>),
    /// Whether a map has a key. The key is evaluated as an index is.
    Has(Box<Expression>, Box<Expression>),
    Pop(Box<Expression>),
    Ord(Box<Expression>),
    Chr(Box<Expression>),
    ReadLine,
    ReadCharacter,
    ReadAll,
    /// `read_line(ref place)`, where the place is a `Str`. It gives a flexible 1 or 0.
    ReadLineInto(Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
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

impl Statement {
    /// The statements directly inside it.
    pub(crate) fn statements(&self) -> Vec<&Statement> {
        match &self.kind {
            StatementKind::If(arms, otherwise) => arms
                .iter()
                .flat_map(|arm| &arm.1)
                .chain(otherwise)
                .collect(),
            StatementKind::Match {
                arms, otherwise, ..
            } => arms
                .iter()
                .flat_map(|arm| &arm.1)
                .chain(otherwise)
                .collect(),
            StatementKind::Loop { body, step, .. } => body.iter().chain(step.as_deref()).collect(),
            StatementKind::ForEach { body, .. } => body.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The expressions directly inside it.
    pub(crate) fn expressions(&self) -> Vec<&Expression> {
        use StatementKind::*;
        match &self.kind {
            Declare(_, value) | Return(value) | Loop { test: value, .. } => value.iter().collect(),
            Assign(place, value)
            | Update(place, _, value)
            | Push(place, value)
            | Remove(place, value) => vec![place, value],
            If(arms, _) => arms.iter().map(|arm| &arm.0).collect(),
            Match { value, arms, .. } => {
                let labels = arms.iter().flat_map(|arm| &arm.0);
                [value].into_iter().chain(labels).collect()
            }
            Print(values) => values.iter().collect(),
            ForEach { value, .. } | Fail(value) | Assert(value) | Evaluate(value) => vec![value],
            Break | Continue => Vec::new(),
        }
    }
}

impl Expression {
    /// The expressions directly inside it.
    pub(crate) fn operands(&self) -> Vec<&Expression> {
        use ExpressionKind::*;
        match &self.kind {
            Integer(_) | Text(_) | Enumerator(_) | EmptyMap | Variable(_) => Vec::new(),
            ReadLine | ReadCharacter | ReadAll => Vec::new(),
            Array(values) | Call(_, values) => values.iter().collect(),
            Structure(fields) => fields.iter().map(|field| &field.1).collect(),
            Index(left, right) | Has(left, right) | And(left, right) | Or(left, right) => {
                vec![left, right]
            }
            Arithmetic(_, left, right) | Compare(_, left, right) => vec![left, right],
            Slice(value, from, to) => [value]
                .into_iter()
                .chain(from)
                .chain(to)
                .map(Box::as_ref)
                .collect(),
            Conditional(test, yes, no) => vec![test, yes, no],
            Field(only, _) | Reference(only) | ReadLineInto(only) => vec![only],
            Not(only) | Negate(only) | Complement(only) | Convert(only) => vec![only],
            Length(only) | Pop(only) | Ord(only) | Chr(only) => vec![only],
        }
    }
}

impl Comparison {
    /// Whether it holds of two values that are in this order.
    pub(crate) fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}
