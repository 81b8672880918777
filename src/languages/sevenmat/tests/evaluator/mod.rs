//! The meaning of a typed program, as plainly as it can be put.

mod expression;
mod value;

use std::collections::HashMap;

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use self::value::{Value, arithmetic, reduce};
use crate::languages::sevenmat::typed::{
    FunctionId, Program, Statement, StatementKind, Type, VariableId,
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

/// How a statement hands on control.
enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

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
            _ => unimplemented!(),
        }
        Ok(Flow::Next)
    }
}
