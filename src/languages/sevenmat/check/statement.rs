//! Statements and blocks.

use sixmat_runtime::stack::with_stack;

use super::names::Usage;
use super::types::{Destination, is_scalar, type_name};
use super::{Checker, Context};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Block, StatementKind as Written};
use crate::languages::sevenmat::typed::{Arithmetic, Expression, Statement, StatementKind, Type};
use crate::source::Span;

impl<'a> Checker<'a, '_> {
    pub(super) fn block(&mut self, block: &Block<'a>) -> Vec<Statement> {
        let mut statements = Vec::new();
        self.scoped(block, |checker| {
            for statement in &block.statements {
                let checked = with_stack(|| checker.statement(statement, &mut statements));
                statements.extend(checked);
            }
        });
        statements
    }

    /// Checks the block after a fault, which may have been the head of a loop.
    pub(super) fn block_of_fault(&mut self, block: &Block<'a>) {
        self.scoped(block, |checker| {
            checker.context.is_in_loop = true;
            checker.block(block);
        });
    }

    /// Runs `work`, whose variables live to the end of `block`, and then restores the context.
    fn scoped<T>(&mut self, block: &Block<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, visible) = (self.context, self.names.variables.len());
        self.context = Context {
            block_end: block.span.end,
            ..outer
        };
        let result = work(self);
        self.names.variables.truncate(visible);
        self.context = outer;
        result
    }

    /// Checks a statement. The start of a `for` is added to `earlier`.
    fn statement(
        &mut self,
        statement: &syntax::Statement<'a>,
        earlier: &mut Vec<Statement>,
    ) -> Option<Statement> {
        let span = statement.span;
        let kind = match &statement.kind {
            Written::Declare(declaration) => self.declare(declaration),
            Written::Assign(place, None, value) => self.assign(place, value),
            Written::Assign(place, Some(operation), value) => self.update(place, *operation, value),
            Written::Call(call) => self.call_statement(call),
            Written::If(branches, otherwise) => self.conditional(branches, otherwise.as_ref()),
            Written::Loop(repetition) => Some(self.repetition(repetition, earlier)),
            Written::Break => self.jump(StatementKind::Break, span),
            Written::Continue => self.jump(StatementKind::Continue, span),
            Written::Return(value) => self.leave(value.as_ref(), span),
            Written::Print(values) => self.print(values),
            Written::Fault(block) => {
                block.iter().for_each(|block| self.block_of_fault(block));
                None
            }
        }?;
        Some(Statement { kind, span })
    }

    fn declare(&mut self, declaration: &syntax::Declaration<'a>) -> Option<StatementKind> {
        let kind = self.resolve(&declaration.kind).unwrap_or(Type::Nothing);
        let destination = Destination::declared(&kind, declaration.kind.span);
        let value = declaration.value.as_ref();
        let value = value.and_then(|value| self.value_for(value, destination));
        let scope = Span {
            start: declaration.span.end,
            end: self.context.block_end,
            ..declaration.span
        };
        let variable = self.add_variable(declaration.name, Some(kind), scope);
        self.reveal(declaration.name, variable);
        Some(StatementKind::Declare(variable, value))
    }

    fn assign(
        &mut self,
        place: &syntax::Expression<'a>,
        value: &syntax::Expression<'a>,
    ) -> Option<StatementKind> {
        let place = self.place(place, Usage::Changed);
        let destination = place.as_ref().map_or(Destination::UNKNOWN, |place| {
            Destination::declared(&place.result, place.span)
        });
        let value = self.value_for(value, destination)?;
        Some(StatementKind::Assign(place?, value))
    }

    fn update(
        &mut self,
        place: &syntax::Expression<'a>,
        operation: Arithmetic,
        value: &syntax::Expression<'a>,
    ) -> Option<StatementKind> {
        let mark = match operation {
            Arithmetic::Add => "+=",
            Arithmetic::Subtract => "-=",
            Arithmetic::Multiply => "*=",
            Arithmetic::Divide => "/=",
            _ => "%=",
        };
        let takes_text = operation == Arithmetic::Add;
        let place = self.place(place, Usage::Changed);
        if let Some(place) = place.as_ref().filter(|place| !is_scalar(&place.result)) {
            self.values_in_error(std::slice::from_ref(value));
            return self.wrong_operand(place, mark, takes_text);
        }
        let (value, place) = (self.value(value)?, place?);
        self.common_type(&place, mark, &value, takes_text)?;
        Some(StatementKind::Update(place, operation, value))
    }

    fn conditional(
        &mut self,
        branches: &[(syntax::Expression<'a>, Block<'a>)],
        otherwise: Option<&Block<'a>>,
    ) -> Option<StatementKind> {
        let mut checked = Vec::new();
        for (test, block) in branches {
            let (test, block) = (self.test(test), self.block(block));
            checked.extend(test.map(|test| (test, block)));
        }
        let otherwise = otherwise.map(|block| self.block(block));
        Some(StatementKind::If(checked, otherwise.unwrap_or_default()))
    }

    fn repetition(
        &mut self,
        written: &syntax::Loop<'a>,
        earlier: &mut Vec<Statement>,
    ) -> StatementKind {
        self.scoped(&written.body, |checker| {
            let start = written.start.as_ref();
            let start = start.and_then(|start| checker.statement(start, earlier));
            earlier.extend(start);
            let test = written.test.as_ref().and_then(|test| checker.test(test));
            let step = written.step.as_ref();
            let step = step.and_then(|step| checker.statement(step, earlier));
            checker.context.is_in_loop = true;
            StatementKind::Loop {
                test,
                step: step.map(Box::new),
                body: checker.block(&written.body),
            }
        })
    }

    fn jump(&mut self, jump: StatementKind, span: Span) -> Option<StatementKind> {
        if self.context.is_in_loop {
            return Some(jump);
        }
        let title = format!("`{}` is outside any loop", &self.tree.text[span.range()]);
        self.refuse(
            Diagnostic::new(codes::OUTSIDE_LOOP, title)
                .at(span, "no `while` or `for` is around this")
                .hint("`return` leaves a function"),
        )
    }

    fn leave(
        &mut self,
        value: Option<&syntax::Expression<'a>>,
        span: Span,
    ) -> Option<StatementKind> {
        let Some(function) = self.context.function else {
            self.value_for(value?, Destination::UNKNOWN);
            return None;
        };
        let syntax::Function { name, result, .. } = self.function_syntax(function);
        let kind = self.program.functions[function.0].result.clone();
        match (value, result) {
            (None, None) => Some(StatementKind::Return(None)),
            (Some(value), Some(result)) => {
                let value = self.value_for(value, Destination::declared(&kind, result.span))?;
                Some(StatementKind::Return(Some(value)))
            }
            (None, Some(result)) => self.refuse(
                Diagnostic::new(
                    codes::BAD_RETURN,
                    format!("`{}` must return a value", name.text),
                )
                .at(span, "no value follows")
                .related(result.span, "it must return this"),
            ),
            (Some(value), None) => self.unwanted_result(*name, value),
        }
    }

    fn unwanted_result<T>(
        &mut self,
        function: syntax::Name<'a>,
        value: &syntax::Expression<'a>,
    ) -> Option<T> {
        let kind = match value.kind {
            syntax::ExpressionKind::Array(_) => None,
            _ => self.expression(value).map(|value| value.result),
        };
        let hint = match kind.filter(|kind| *kind != Type::Nothing) {
            Some(kind) if function.text != "main" => {
                format!(
                    "write `-> {}` after its parameters",
                    type_name(&self.program, &kind)
                )
            }
            _ => "write `return;`".to_owned(),
        };
        self.refuse(
            Diagnostic::new(
                codes::BAD_RETURN,
                format!("`{}` returns nothing", function.text),
            )
            .at(value.span, "but this is a value")
            .related(function.span, "this has no `->` and result type")
            .hint(hint),
        )
    }

    fn print(&mut self, values: &[syntax::Expression<'a>]) -> Option<StatementKind> {
        let values: Vec<_> = values.iter().map(|value| self.printed(value)).collect();
        values
            .into_iter()
            .collect::<Option<_>>()
            .map(StatementKind::Print)
    }

    fn printed(&mut self, value: &syntax::Expression<'a>) -> Option<Expression> {
        let value = self.value(value)?;
        let hint = match value.result {
            Type::Array { .. } => "print its elements in a loop",
            Type::Structure(_) => "print its fields one by one",
            _ => return Some(value),
        };
        self.refuse(
            self.wrong_kind(&value, "`print` takes integers and strings")
                .hint(hint),
        )
    }
}
