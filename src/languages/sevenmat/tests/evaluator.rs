//! The meaning of a typed program, as plainly as it can be put.

use std::cmp::Ordering;
use std::collections::HashMap;

use dashu_int::{IBig, UBig};
use sixmat_runtime::stack::with_stack;

use crate::languages::sevenmat::typed::{
    Arithmetic, Comparison, Expression, ExpressionKind, FunctionId, Program, Statement,
    StatementKind, Type, VariableId,
};
use crate::source::Span;

/// What a run printed, and how it ended.
#[derive(Debug, PartialEq)]
pub(crate) struct Run {
    pub(crate) output: String,
    pub(crate) ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    Finished,
    /// With the span of the expression that failed, or of the statement for `/=` and `%=`.
    Failed(Cause, Span),
    /// The run took more work than it was given.
    Unfinished,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    DivisionByZero,
    IndexOutOfRange,
    EmptyList,
    NotANumber,
    BadOrd,
    BadChr,
}

/// Runs a program that has a `main`. Each value that it computes costs its size in `work`.
pub(crate) fn evaluate(program: &Program, input: &str, work: usize) -> Run {
    let mut machine = Machine {
        program,
        globals: HashMap::new(),
        locals: HashMap::new(),
        input,
        output: String::new(),
        work,
    };
    let ending = machine.run().err().unwrap_or(Ending::Finished);
    let output = machine.output;
    Run { output, ending }
}

/// A string is its characters, and a structure its fields.
#[derive(Clone, PartialEq, PartialOrd)]
enum Value {
    Integer(IBig),
    Text(Vec<char>),
    Items(Vec<Value>),
}

impl Value {
    fn size(&self) -> usize {
        match self {
            Value::Integer(value) => 1 + value.as_sign_words().1.len() * 16,
            Value::Text(text) => 1 + text.len(),
            Value::Items(items) => 1 + items.iter().map(Value::size).sum::<usize>(),
        }
    }

    fn items(&mut self) -> &mut Vec<Value> {
        match self {
            Value::Items(items) => items,
            _ => panic!("not an array or a structure"),
        }
    }
}

/// How a statement hands on control.
enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

/// A variable, and the indexes and field positions that lead into it, with the span of each.
type Place = (VariableId, Vec<(IBig, Span)>);

const NOTHING: Value = Value::Items(Vec::new());

struct Machine<'a> {
    program: &'a Program,
    globals: HashMap<VariableId, Value>,
    locals: HashMap<VariableId, Value>,
    input: &'a str,
    output: String,
    work: usize,
}

impl Machine<'_> {
    fn run(&mut self) -> Result<Value, Ending> {
        for (index, variable) in self.program.variables.iter().enumerate() {
            if variable.owner.is_none() {
                let zero = self.zero(&variable.kind);
                self.globals.insert(VariableId(index), zero);
            }
        }
        self.block(&self.program.initialisers)?;
        self.call(self.program.main.expect("a main function"), Vec::new())
    }

    fn spend(&mut self, work: usize) -> Result<(), Ending> {
        self.work = self.work.checked_sub(work).ok_or(Ending::Unfinished)?;
        Ok(())
    }

    fn zero(&self, kind: &Type) -> Value {
        match kind {
            Type::Text { .. } => Value::Text(Vec::new()),
            Type::Array { element, length } => {
                Value::Items(vec![self.zero(element); length.unwrap_or(0) as usize])
            }
            Type::Structure(structure) => {
                let fields = self.program.structures[structure.0].fields.iter();
                Value::Items(fields.map(|field| self.zero(&field.kind)).collect())
            }
            _ => Value::Integer(IBig::ZERO),
        }
    }

    fn call(&mut self, function: FunctionId, arguments: Vec<Value>) -> Result<Value, Ending> {
        let function = &self.program.functions[function.0];
        let frame = function.parameters.iter().copied().zip(arguments).collect();
        let caller = std::mem::replace(&mut self.locals, frame);
        let flow = self.block(&function.body)?;
        self.locals = caller;
        Ok(match flow {
            Flow::Return(value) => value,
            _ => NOTHING,
        })
    }

    fn block(&mut self, statements: &[Statement]) -> Result<Flow, Ending> {
        self.spend(1)?;
        for statement in statements {
            match with_stack(|| self.statement(statement))? {
                Flow::Next => {}
                jump => return Ok(jump),
            }
        }
        Ok(Flow::Next)
    }

    fn statement(&mut self, statement: &Statement) -> Result<Flow, Ending> {
        match &statement.kind {
            StatementKind::Declare(variable, value) => {
                let value = match value {
                    Some(value) => self.value(value)?,
                    None => self.zero(&self.program.variables[variable.0].kind),
                };
                self.locals.insert(*variable, value);
            }
            StatementKind::Assign(target, value) => {
                let (place, value) = (self.place(target)?, self.value(value)?);
                *self.slot(&place)? = value;
            }
            StatementKind::Update(target, operation, value) => {
                let place = self.place(target)?;
                let (old, value) = (self.slot(&place)?.clone(), self.value(value)?);
                let exact = arithmetic(*operation, old, value, statement.span)?;
                self.spend(exact.size())?;
                *self.slot(&place)? = reduce(exact, &target.result);
            }
            StatementKind::Push(list, value) => {
                let (place, value) = (self.place(list)?, self.value(value)?);
                self.slot(&place)?.items().push(value);
            }
            StatementKind::If(branches, otherwise) => {
                for (test, block) in branches {
                    if self.test(test)? {
                        return self.block(block);
                    }
                }
                return self.block(otherwise);
            }
            StatementKind::Loop { test, body, step } => {
                while test.as_ref().map_or(Ok(true), |test| self.test(test))? {
                    match self.block(body)? {
                        Flow::Break => break,
                        Flow::Return(value) => return Ok(Flow::Return(value)),
                        Flow::Next | Flow::Continue => {}
                    }
                    if let Some(step) = step {
                        self.statement(step)?;
                    }
                }
            }
            StatementKind::Break => return Ok(Flow::Break),
            StatementKind::Continue => return Ok(Flow::Continue),
            StatementKind::Return(None) => return Ok(Flow::Return(NOTHING)),
            StatementKind::Return(Some(value)) => return Ok(Flow::Return(self.value(value)?)),
            StatementKind::Print(values) => {
                for value in values {
                    let text = self.text(value)?;
                    self.output.extend(text);
                }
            }
            StatementKind::Evaluate(call) => drop(self.value(call)?),
        }
        Ok(Flow::Next)
    }

    /// Evaluates the indexes of a place, without looking at its variable.
    fn place(&mut self, place: &Expression) -> Result<Place, Ending> {
        let ((variable, mut path), step) = match &place.kind {
            ExpressionKind::Variable(variable) => return Ok((*variable, Vec::new())),
            ExpressionKind::Index(base, index) => (self.place(base)?, self.integer(index)?),
            ExpressionKind::Field(base, position) => (self.place(base)?, IBig::from(*position)),
            _ => panic!("not a place"),
        };
        path.push((step, place.span));
        Ok((variable, path))
    }

    fn variable(&mut self, variable: VariableId) -> &mut Value {
        let global = self.globals.get_mut(&variable);
        global.or(self.locals.get_mut(&variable)).unwrap()
    }

    fn slot(&mut self, (variable, path): &Place) -> Result<&mut Value, Ending> {
        let mut slot = self.variable(*variable);
        for (index, span) in path {
            let items = slot.items();
            let position = position(index, items.len(), *span)?;
            slot = &mut items[position];
        }
        Ok(slot)
    }

    fn integer(&mut self, expression: &Expression) -> Result<IBig, Ending> {
        match self.value(expression)? {
            Value::Integer(value) => Ok(value),
            _ => panic!("not an integer"),
        }
    }

    fn test(&mut self, expression: &Expression) -> Result<bool, Ending> {
        Ok(!self.integer(expression)?.is_zero())
    }

    /// What `print` would print.
    fn text(&mut self, expression: &Expression) -> Result<Vec<char>, Ending> {
        Ok(match self.value(expression)? {
            Value::Integer(value) => {
                let digits = value.in_radix(radix(&expression.result) as _).to_string();
                digits.to_uppercase().chars().collect()
            }
            Value::Text(text) => text,
            Value::Items(_) => panic!("not an integer or a string"),
        })
    }

    fn values(&mut self, expressions: &[Expression]) -> Result<Vec<Value>, Ending> {
        expressions.iter().map(|value| self.value(value)).collect()
    }

    fn value(&mut self, expression: &Expression) -> Result<Value, Ending> {
        let exact = with_stack(|| self.exact(expression))?;
        self.spend(exact.size())?;
        Ok(reduce(exact, &expression.result))
    }

    /// The value before it is reduced to its type.
    fn exact(&mut self, expression: &Expression) -> Result<Value, Ending> {
        use ExpressionKind::*;
        let span = expression.span;
        let truth = |truth: bool| Value::Integer(IBig::from(u8::from(truth)));
        let power = |exponent: &u32| IBig::from(radix(&expression.result)).pow(*exponent as usize);
        Ok(match &expression.kind {
            Integer(value) => Value::Integer(value.clone()),
            Text(text) => Value::Text(text.chars().collect()),
            Array(values) => Value::Items(self.values(values)?),
            Variable(variable) => self.variable(*variable).clone(),
            Index(base, _) | Field(base, _) if is_place(base) => {
                let (variable, mut path) = self.place(expression)?;
                let (index, _) = path.pop().unwrap();
                element(self.slot(&(variable, path))?, &index, span)?
            }
            Index(base, index) => element(&self.value(base)?, &self.integer(index)?, span)?,
            Field(base, position) => element(&self.value(base)?, &IBig::from(*position), span)?,
            Call(function, arguments) => {
                let arguments = self.values(arguments)?;
                self.call(*function, arguments)?
            }
            Arithmetic(operation, left, right) => {
                arithmetic(*operation, self.value(left)?, self.value(right)?, span)?
            }
            Compare(comparison, left, right) => {
                let order = self.value(left)?.partial_cmp(&self.value(right)?);
                truth(holds(*comparison, order.unwrap()))
            }
            And(left, right) => truth(self.test(left)? && self.test(right)?),
            Or(left, right) => truth(self.test(left)? || self.test(right)?),
            Not(operand) => truth(!self.test(operand)?),
            Negate(operand) => Value::Integer(-self.integer(operand)?),
            ShiftLeft(value, by) => Value::Integer(self.integer(value)? * power(by)),
            ShiftRight(value, by) => Value::Integer(floor(&self.integer(value)?, &power(by))),
            Convert(value) => match (&value.result, &expression.result) {
                (_, Type::Text { .. }) => Value::Text(self.text(value)?),
                (Type::Text { .. }, target) => number(&self.text(value)?, radix(target))
                    .ok_or(Ending::Failed(Cause::NotANumber, span))?,
                _ => self.value(value)?,
            },
            Length(value) => Value::Integer(IBig::from(match self.value(value)? {
                Value::Text(text) => text.len(),
                mut array => array.items().len(),
            })),
            Pop(list) => {
                let place = self.place(list)?;
                let last = self.slot(&place)?.items().pop();
                last.ok_or(Ending::Failed(Cause::EmptyList, span))?
            }
            Ord(text) => match self.text(text)?[..] {
                [only] if is_plain_ascii(only) => Value::Integer(IBig::from(only as u32)),
                _ => return Err(Ending::Failed(Cause::BadOrd, span)),
            },
            Chr(code) => match u8::try_from(self.integer(code)?).map(char::from) {
                Ok(character) if is_plain_ascii(character) => Value::Text(vec![character]),
                _ => return Err(Ending::Failed(Cause::BadChr, span)),
            },
            ReadLine => {
                let line = self.input.lines().next().ok_or(Ending::Finished)?;
                self.input = self.input.split_once('\n').map_or("", |parts| parts.1);
                read(line)
            }
            ReadCharacter => {
                let length = self.input.chars().next().map_or(0, char::len_utf8);
                let character;
                (character, self.input) = self.input.split_at(length);
                read(character)
            }
        })
    }
}

fn is_place(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Variable(_) => true,
        // A character of a string is a new string.
        ExpressionKind::Index(base, _) if matches!(base.result, Type::Text { .. }) => false,
        ExpressionKind::Index(base, _) | ExpressionKind::Field(base, _) => is_place(base),
        _ => false,
    }
}

fn position(index: &IBig, length: usize, span: Span) -> Result<usize, Ending> {
    let position = usize::try_from(index).ok().filter(|&index| index < length);
    position.ok_or(Ending::Failed(Cause::IndexOutOfRange, span))
}

fn element(whole: &Value, index: &IBig, span: Span) -> Result<Value, Ending> {
    Ok(match whole {
        Value::Text(text) => Value::Text(vec![text[position(index, text.len(), span)?]]),
        Value::Items(items) => items[position(index, items.len(), span)?].clone(),
        Value::Integer(_) => panic!("an integer has no elements"),
    })
}

fn radix(kind: &Type) -> u32 {
    match kind {
        Type::Integer { radix, .. } => *radix,
        _ => 10,
    }
}

fn reduce(value: Value, kind: &Type) -> Value {
    match (value, kind) {
        (Value::Integer(value), Type::Integer { radix, digits }) if digits.is_some() => {
            let modulus = IBig::from(*radix).pow(digits.unwrap() as usize);
            Value::Integer(&value - floor(&value, &modulus) * modulus)
        }
        (Value::Text(mut text), Type::Text { limit: Some(limit) }) => {
            text.truncate(*limit as usize);
            Value::Text(text)
        }
        (value, _) => value,
    }
}

/// The quotient, rounded down.
fn floor(dividend: &IBig, divisor: &IBig) -> IBig {
    let remainder = dividend % divisor;
    let was_rounded_up = !remainder.is_zero() && remainder.sign() != divisor.sign();
    dividend / divisor - u8::from(was_rounded_up)
}

fn arithmetic(
    operation: Arithmetic,
    left: Value,
    right: Value,
    span: Span,
) -> Result<Value, Ending> {
    let (left, right) = match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => (left, right),
        (Value::Text(left), Value::Text(right)) => return Ok(Value::Text([left, right].concat())),
        _ => panic!("operands of different kinds"),
    };
    Ok(Value::Integer(match operation {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        _ if right.is_zero() => return Err(Ending::Failed(Cause::DivisionByZero, span)),
        Arithmetic::Divide => floor(&left, &right),
        Arithmetic::Remainder => &left - floor(&left, &right) * right,
    }))
}

fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}

fn number(text: &[char], radix: u32) -> Option<Value> {
    let digits = text.strip_prefix(&['-']).unwrap_or(text);
    let mut magnitude = UBig::ZERO;
    for digit in digits {
        magnitude = magnitude * radix + digit.to_digit(radix)?;
    }
    let sign = if digits.len() < text.len() { -1 } else { 1 };
    (!digits.is_empty()).then(|| Value::Integer(IBig::from(magnitude) * sign))
}

fn can_be_held(character: char) -> bool {
    !character.is_ascii_control() || "\t\n\r\x1B".contains(character)
}

fn is_plain_ascii(character: char) -> bool {
    character.is_ascii() && can_be_held(character)
}

fn read(text: &str) -> Value {
    let held = |character| match can_be_held(character) {
        true => character,
        false => char::REPLACEMENT_CHARACTER,
    };
    Value::Text(text.chars().map(held).collect())
}
