//! Statements.

use sixmat_runtime::stack::with_stack;

use super::{Loop, Lowered, Lowerer};
use crate::languages::sevenmat::ir::{Action, Transfer};
use crate::languages::sevenmat::typed::{Expression, Statement, StatementKind, Type};

impl Lowerer<'_, '_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Lowered<()> {
        let outer = self.visible.len();
        for statement in statements {
            with_stack(|| self.statement(statement))?;
        }
        self.visible.truncate(outer);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Lowered<()> {
        self.builder.origin = statement.span;
        if !matches!(statement.kind, StatementKind::Loop { .. }) {
            self.pause();
        }
        match &statement.kind {
            StatementKind::Declare(variable, value) => {
                let value = match value {
                    Some(value) => self.value(value)?,
                    None => self.zero(&self.unit.program.variables[variable.0].kind)?,
                };
                self.set_variable(*variable, value);
                self.visible.push(*variable);
            }
            StatementKind::Assign(place, value) => self.assign(place, value)?,
            StatementKind::Update(place, operator, value) => {
                self.update(place, *operator, value)?
            }
            StatementKind::Push(list, value) => self.push(list, value)?,
            StatementKind::If(arms, otherwise) => self.conditional(arms, otherwise)?,
            StatementKind::Loop { test, body, step } => {
                self.repetition(test.as_ref(), body, step.as_deref())?;
            }
            StatementKind::Break => self.leave_loop(|innermost| innermost.end),
            StatementKind::Continue => self.leave_loop(|innermost| innermost.step),
            StatementKind::Return(value) => {
                let value = value.as_ref().map(|value| self.value(value)).transpose()?;
                self.builder
                    .end(Transfer::Return, value.unwrap_or_default());
                self.builder.block = self.builder.new_block();
            }
            StatementKind::Print(values) => {
                values.iter().try_for_each(|value| self.print(value))?
            }
            StatementKind::Evaluate(call) => drop(self.value(call)?),
            _ => unimplemented!("this statement"),
        }
        Ok(())
    }

    fn print(&mut self, expression: &Expression) -> Lowered<()> {
        let value = self.value(expression)?;
        let text = self.convert(
            value,
            &expression.result,
            &Type::Text { limit: None },
            expression.span,
        );
        self.builder
            .emit(Action::Print, text[1..].to_vec(), Vec::new());
        Ok(())
    }

    fn conditional(
        &mut self,
        arms: &[(Expression, Vec<Statement>)],
        otherwise: &[Statement],
    ) -> Lowered<()> {
        let end = self.builder.new_block();
        for (position, (test, body)) in arms.iter().enumerate() {
            if position > 0 {
                self.builder.origin = test.span;
                self.pause();
            }
            let (yes, no) = (self.builder.new_block(), self.builder.new_block());
            self.test(test, yes, no)?;
            self.builder.block = yes;
            self.block(body)?;
            self.builder.jump(end);
            self.builder.block = no;
        }
        self.block(otherwise)?;
        self.builder.jump(end);
        self.builder.block = end;
        Ok(())
    }

    fn repetition(
        &mut self,
        test: Option<&Expression>,
        body: &[Statement],
        step: Option<&Statement>,
    ) -> Lowered<()> {
        let (end, frequency) = (
            self.builder.new_block(),
            self.builder.current().frequency + 1,
        );
        let [header, start, next] = [(); 3].map(|()| self.builder.block_of(frequency));
        self.builder.jump(header);
        self.builder.block = header;
        self.pause();
        match test {
            Some(test) => self.test(test, start, end)?,
            None => self.builder.jump(start),
        }
        self.builder.block = start;
        self.loops.push(Loop { step: next, end });
        self.block(body)?;
        self.loops.pop();
        self.builder.jump(next);
        self.builder.block = next;
        step.map_or(Ok(()), |step| self.statement(step))?;
        self.builder.jump(header);
        self.builder.block = end;
        Ok(())
    }

    fn leave_loop(&mut self, target: impl Fn(&Loop) -> usize) {
        if let Some(innermost) = self.loops.last() {
            self.builder.jump(target(innermost));
            self.builder.block = self.builder.new_block();
        }
    }
}
