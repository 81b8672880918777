//! The meaning of a typed program, as plainly as it can be put.

mod expression;
mod place;
mod value;

use rustc_hash::FxHashMap;
use sixmat_runtime::stack::with_stack;

use self::value::{Value, arithmetic, radix, reduce, zero};
use crate::languages::sevenmat::typed::{
    FunctionId, Program, Statement, StatementKind, VariableId,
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
    /// With the span of the expression that failed, or of the statement for `/=` and its like, and for `fail`.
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
    MissingKey,
    BadSlice,
    NegativeShift,
    Fail,
    Assertion,
}

/// Runs a program that has a `main`. Each value that it computes costs its size in `work`.
pub(crate) fn evaluate(program: &Program, input: &str, work: usize) -> Run {
    let mut machine = Machine {
        program,
        globals: Frame::default(),
        locals: Frame::default(),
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

type Frame = FxHashMap<VariableId, Value>;

struct Machine<'a> {
    program: &'a Program,
    globals: Frame,
    locals: Frame,
    input: &'a str,
    output: String,
    work: usize,
}

impl Machine<'_> {
    fn run(&mut self) -> Result<Value, Ending> {
        for (index, variable) in self.program.variables.iter().enumerate() {
            if variable.owner.is_none() {
                let zero = zero(self.program, &variable.kind);
                self.globals.insert(VariableId(index), zero);
            }
        }
        self.block(&self.program.initialisers)?;
        self.call(
            self.program.main.expect("a main function"),
            &mut Frame::default(),
        )
    }

    fn spend(&mut self, work: usize) -> Result<(), Ending> {
        self.work = self.work.checked_sub(work).ok_or(Ending::Unfinished)?;
        Ok(())
    }

    /// Runs a function on the variables of `frame`, which then holds them as they ended.
    fn call(&mut self, function: FunctionId, frame: &mut Frame) -> Result<Value, Ending> {
        std::mem::swap(&mut self.locals, frame);
        let flow = self.block(&self.program.functions[function.0].body)?;
        std::mem::swap(&mut self.locals, frame);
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
                    None => zero(self.program, &self.program.variables[variable.0].kind),
                };
                self.locals.insert(*variable, value);
            }
            StatementKind::Assign(target, value) => {
                let (place, value) = (self.place(target)?, self.value(value)?);
                *self.slot(&place)? = value;
            }
            StatementKind::Update(target, operation, value) => {
                let place = self.place(target)?;
                let (old, value) = (self.old_value(&place)?, self.value(value)?);
                let exact = arithmetic(
                    *operation,
                    [old, value],
                    radix(&target.result),
                    statement.span,
                )?;
                self.spend(exact.size())?;
                *self.slot(&place)? = reduce(exact, &target.result);
            }
            StatementKind::Push(list, value) => {
                let (place, value) = (self.place(list)?, self.value(value)?);
                self.slot(&place)?.items().push(value);
            }
            StatementKind::Remove(map, key) => {
                let (place, key) = (self.place(map)?, self.value(key)?);
                self.slot(&place)?.entries().retain(|entry| entry.0 != key);
            }
            StatementKind::Match {
                value,
                arms,
                otherwise,
            } => {
                let value = self.value(value)?;
                for (labels, block) in arms {
                    for label in labels {
                        if self.value(label)? == value {
                            return self.block(block);
                        }
                    }
                }
                return self.block(otherwise);
            }
            StatementKind::ForEach {
                variable,
                value,
                body,
            } => {
                let kind = &self.program.variables[variable.0].kind;
                for item in self.value(value)?.into_sequence() {
                    self.locals.insert(*variable, reduce(item, kind));
                    match self.block(body)? {
                        Flow::Break => break,
                        Flow::Return(value) => return Ok(Flow::Return(value)),
                        Flow::Next | Flow::Continue => {}
                    }
                }
            }
            StatementKind::Fail(text) => {
                self.value(text)?;
                return Err(Ending::Failed(Cause::Fail, statement.span));
            }
            StatementKind::Assert(test) if self.test(test)? => {}
            StatementKind::Assert(test) => {
                return Err(Ending::Failed(Cause::Assertion, test.span));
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
}
