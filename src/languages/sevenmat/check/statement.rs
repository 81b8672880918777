//! Statements and blocks.

use sixmat_runtime::stack::with_stack;

use super::aggregate::needs_type;
use super::names::Space;
use super::types::{Destination, TEXT, is_assignable, type_name};
use super::variables::Usage;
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

    /// Checks the names that a fault uses, and the block after it.
    pub(super) fn fault(&mut self, fault: &syntax::Fault<'a>) {
        for &name in &fault.variables {
            self.named_value(name, Usage::Read);
        }
        for &name in &fault.functions {
            if self.builtin(name).is_none() {
                self.symbol(Space::Function, name);
            }
        }
        fault
            .block
            .iter()
            .for_each(|block| self.block_of_fault(block));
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
        let (outer, visible) = (self.context, self.variables.locals.len());
        self.context = Context {
            block_end: block.span.end,
            ..outer
        };
        let result = work(self);
        self.variables.locals.truncate(visible);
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
            Written::ForEach(each) => self.for_each(each),
            Written::Match(selection) => self.selection(selection, span),
            Written::Break => self.jump(StatementKind::Break, span),
            Written::Continue => self.jump(StatementKind::Continue, span),
            Written::Return(value) => self.leave(value.as_ref(), span),
            Written::Print(values) => self.print(values),
            Written::Fault(fault) => {
                self.fault(fault);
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
        let variable = self.add_variable(declaration, Some(kind), scope);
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
            Arithmetic::Remainder => "%=",
            Arithmetic::And => "&=",
            Arithmetic::Or => "|=",
            Arithmetic::Xor => "^=",
            Arithmetic::ShiftLeft => "<<=",
            Arithmetic::ShiftRight => ">>=",
        };
        let place = self.place(place, Usage::Changed);
        let value = self.value_beside(place.as_ref(), value);
        let (place, value) = (place?, value?);
        self.arithmetic(operation, &place, mark, &value)?;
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

    fn for_each(&mut self, written: &syntax::ForEach<'a>) -> Option<StatementKind> {
        let declaration = &written.variable;
        let kind = self.resolve(&declaration.kind);
        let list = kind.clone().map_or(Type::Nothing, |element| Type::Array {
            element: element.into(),
            length: None,
        });
        let value = self.value_near(
            &written.value,
            Destination::declared(&list, declaration.kind.span),
        );
        let value = value.and_then(|value| self.sequence(value, kind.as_ref(), declaration));
        self.scoped(&written.body, |checker| {
            let variable = checker.add_variable(declaration, kind, written.body.span);
            checker.reveal(declaration.name, variable);
            checker.context.is_in_loop = true;
            let body = checker.block(&written.body);
            Some(StatementKind::ForEach {
                variable,
                value: value?,
                body,
            })
        })
    }

    /// Lets `value` through if it has items that the variable of a `for`, a `wanted`, can take.
    fn sequence(
        &mut self,
        value: Expression,
        wanted: Option<&Type>,
        variable: &syntax::Declaration<'a>,
    ) -> Option<Expression> {
        let (item, items) = match &value.result {
            Type::Text { .. } => (&TEXT, "characters"),
            Type::Array { element, .. } => (&**element, "elements"),
            Type::Map { key, .. } => (&**key, "keys"),
            _ => {
                let diagnostic = self.wrong_kind(&value, "`in` takes a string, an array or a map");
                return self.refuse(
                    diagnostic.hint("count with `for (Int i = 0; i < n; i += 1) { ... }`"),
                );
            }
        };
        if is_assignable(item, wanted?) {
            return Some(value);
        }
        let (name, kind) = (type_name(&self.program, item), variable.kind.span);
        let title = format!(
            "expected {items} of type {}, found `{name}`",
            self.describe(wanted?)
        );
        self.refuse(
            Diagnostic::new(codes::MISMATCH, title)
                .at(value.span, self.this_is(&value))
                .related(kind, format!("this asks for {}", self.describe(wanted?)))
                .fix(
                    format!("give `{}` the type `{name}`", variable.name.text),
                    kind,
                    name,
                ),
        )
    }

    fn jump(&mut self, jump: StatementKind, span: Span) -> Option<StatementKind> {
        if self.context.is_in_loop {
            return Some(jump);
        }
        let title = format!("`{}` is outside any loop", self.text(span));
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
        let kind = match needs_type(value) {
            true => None,
            false => self.expression(value).map(|value| value.result),
        };
        let hint = match kind.filter(|kind| *kind != Type::Nothing) {
            Some(kind) if !matches!(function.text, "main" | "test") => {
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
        let values: Vec<_> = values.iter().map(|value| self.value(value)).collect();
        values
            .into_iter()
            .collect::<Option<_>>()
            .map(StatementKind::Print)
    }
}
