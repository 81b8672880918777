//! Statements and loops.

use sixmat_runtime::stack::with_stack;

use super::places::Location;
use super::printing::Sink;
use super::usage::Access;
use super::values::{self};
use super::walk::Node;
use super::{Loop, Lowering};
use crate::languages::sevenmat::ir::{Action, Cause, Exit, Operand};
use crate::languages::sevenmat::typed::{
    Arithmetic, Expression, ExpressionKind, Statement, StatementKind, Type, VariableId,
};
use crate::source::Span;

impl Lowering<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        if self.code.overflow.is_some() {
            return;
        }
        self.begin_statement(
            statement.span,
            !matches!(statement.kind, StatementKind::Loop { .. }),
        );
        with_stack(|| self.statement_kind(statement));
    }

    fn statement_kind(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Declare(variable, value) => {
                let parts = match value {
                    Some(value) => self.owned(value),
                    None => self.zero(&self.unit.checked.variables[variable.0].kind),
                };
                self.declare(*variable, parts);
            }
            StatementKind::Assign(place, value) => self.assignment(place, value, statement.span),
            StatementKind::Update(place, operator, value) => {
                self.update(place, *operator, value, statement.span)
            }
            StatementKind::Push(place, value) => self.push_element(place, value),
            StatementKind::Remove(place, key) => self.remove_key(place, key),
            StatementKind::If(arms, otherwise) => self.choice(arms, otherwise),
            StatementKind::Loop { test, body, step } => {
                self.repetition(statement.span, test.as_ref(), body, step.as_deref())
            }
            StatementKind::ForEach {
                variable,
                value,
                body,
            } => self.for_each(statement.span, *variable, value, body),
            StatementKind::Match {
                value,
                arms,
                otherwise,
            } => self.matching(value, arms, otherwise),
            StatementKind::Break | StatementKind::Continue => {
                if let Some(&Loop {
                    next,
                    end,
                    cleanups,
                }) = self.loops.last()
                {
                    self.clean_up_to(cleanups);
                    self.code
                        .jump(if matches!(statement.kind, StatementKind::Break) {
                            end
                        } else {
                            next
                        });
                }
            }
            StatementKind::Return(value) => {
                let parts = value.as_ref().map_or(Vec::new(), |value| self.owned(value));
                self.leave_function(parts);
            }
            StatementKind::Print(values) => values
                .iter()
                .for_each(|value| self.print(value, Sink::Output)),
            StatementKind::Fail(message) => {
                let text = self.loose_string(message).rest;
                self.code.blame(statement.span);
                self.code.exit(Exit::Fail(Cause::Message, vec![text]));
            }
            StatementKind::Assert(test) => self.assertion(test),
            StatementKind::Evaluate(call) => {
                let value = self.evaluate(call);
                self.dispose(&call.result, &value);
            }
        }
    }

    pub(super) fn leave_function(&mut self, mut results: Vec<Operand>) {
        self.clean_up_to(0);
        results.extend(self.references.iter().cloned());
        self.code.exit(Exit::Return(results));
    }

    fn clean_up_to(&mut self, kept: usize) {
        for index in (kept..self.cleanups.len()).rev() {
            self.code.push(self.cleanups[index].clone());
        }
    }

    /// Runs `inside`, and then the cleanups that it adds.
    fn scope(&mut self, inside: impl FnOnce(&mut Self)) {
        let (outer, was_rare) = (self.cleanups.len(), self.code.is_rare);
        inside(self);
        self.clean_up_to(outer);
        self.cleanups.truncate(outer);
        self.code.is_rare = was_rare;
    }

    fn block(&mut self, statements: &[Statement]) {
        self.scope(|this| {
            statements
                .iter()
                .for_each(|statement| this.statement(statement))
        });
    }

    fn assignment(&mut self, place: &Expression, value: &Expression, span: Span) {
        // A global is always live, so only an update can extend it where it is.
        if let ExpressionKind::Arithmetic(Arithmetic::Add, left, right) = &value.kind
            && let (ExpressionKind::Variable(target), ExpressionKind::Variable(source)) =
                (&place.kind, &left.kind)
            && target == source
        {
            return self.update(place, Arithmetic::Add, right, span);
        }
        let location = self.locate(place);
        let parts = self.owned(value);
        self.assign(&location, parts);
    }

    /// Changes the place where it is, unless `value` could tell.
    fn update(&mut self, place: &Expression, operator: Arithmetic, value: &Expression, span: Span) {
        let location = self.locate(place);
        let (kind, code) = (&place.result, Node::Expression(value));
        let access = if location.is_direct() {
            Access::Change
        } else {
            Access::Any
        };
        if self.unit.usage.uses(code, location.root, access) {
            let old = self.read_to_change(&location);
            let new = self.combine(kind, old, operator, value, (span, None));
            return self.assign(&location, new);
        }
        let opened = self.open(&location);
        let old = values::operands(&opened.registers);
        let new = self.combine(kind, old, operator, value, (span, Some(&location)));
        self.code.copy_all(&opened.registers, new);
        self.close(opened);
    }

    /// The owned result of an update of the owned `old`, which may still be in its place.
    fn combine(
        &mut self,
        kind: &Type,
        old: Vec<Operand>,
        operator: Arithmetic,
        value: &Expression,
        (span, place): (Span, Option<&Location>),
    ) -> Vec<Operand> {
        match kind {
            Type::Text { limit } => {
                let addition = self.loose_string(value);
                let joined = self.extend_string(&old, addition);
                self.cut_string(joined, *limit)
            }
            Type::Array { .. } => {
                let mut other = self.evaluate(value);
                if place.is_some_and(|place| other.lender == Some(place.root)) {
                    other = self.own(kind, other).into();
                }
                self.extend_list(kind, old, other)
            }
            _ => {
                let right = self.evaluate(value).parts.remove(0);
                self.code.blame(span);
                vec![self.arithmetic(kind, operator, (kind, &old[0]), (&value.result, &right))]
            }
        }
    }

    fn choice(&mut self, arms: &[(Expression, Vec<Statement>)], otherwise: &[Statement]) {
        let [end] = self.code.blocks();
        for (position, (test, body)) in arms.iter().enumerate() {
            if position > 0 {
                self.begin_statement(test.span, true);
            }
            let [yes, no] = self.code.blocks();
            self.branch(test, [yes, no]);
            self.code.resume(yes);
            self.block(body);
            self.code.jump(end);
            self.code.resume(no);
        }
        self.block(otherwise);
        self.code.enter(end);
    }

    fn matching(
        &mut self,
        subject: &Expression,
        arms: &[(Vec<Expression>, Vec<Statement>)],
        otherwise: &[Statement],
    ) {
        let (value, origin) = (self.evaluate(subject), self.code.origin);
        let [end] = self.code.blocks();
        for (labels, body) in arms {
            let [found] = self.code.blocks();
            let mut next = found;
            for label in labels {
                [next] = self.code.blocks();
                self.code.origin = origin;
                let constant = self.evaluate(label);
                self.order(
                    (&subject.result, &value.parts),
                    (&label.result, &constant.parts),
                    [next, found, next],
                );
                self.code.resume(next);
            }
            self.code.resume(found);
            self.dispose(&subject.result, &value);
            self.block(body);
            self.code.jump(end);
            self.code.resume(next);
        }
        self.dispose(&subject.result, &value);
        self.block(otherwise);
        self.code.enter(end);
    }

    fn repetition(
        &mut self,
        span: Span,
        test: Option<&Expression>,
        body: &[Statement],
        step: Option<&Statement>,
    ) {
        let [head, inside, next, end] = self.code.blocks();
        self.code.depth += 1;
        self.code.enter(head);
        self.begin_statement(span, true);
        match test {
            Some(test) => self.branch(test, [inside, end]),
            None => self.code.jump(inside),
        }
        self.code.resume(inside);
        self.loops.push(Loop {
            next,
            end,
            cleanups: self.cleanups.len(),
        });
        self.block(body);
        self.loops.pop();
        self.code.enter(next);
        step.into_iter().for_each(|step| self.statement(step));
        self.code.jump(head);
        self.code.depth -= 1;
        self.code.resume(end);
    }

    fn for_each(
        &mut self,
        span: Span,
        variable: VariableId,
        whole: &Expression,
        body: &[Statement],
    ) {
        self.scope(|this| {
            let value = this.evaluate_before(whole, body.iter().map(Node::Statement));
            let disposal = this.disposal(&whole.result, &value);
            this.cleanups.extend(disposal);
            this.each_item(
                &whole.result,
                &value.parts,
                &mut |this, kind, item, [next, end]| {
                    this.loops.push(Loop {
                        next,
                        end,
                        cleanups: this.cleanups.len(),
                    });
                    this.scope(|this| {
                        this.bind_item(variable, kind, item);
                        body.iter().for_each(|statement| this.statement(statement));
                    });
                    this.loops.pop();
                    this.begin_statement(span, true);
                },
            );
        });
    }

    /// Gives a loop's variable an item, which is borrowed from what the loop holds.
    fn bind_item(&mut self, variable: VariableId, kind: &Type, item: Vec<Operand>) {
        let wanted = &self.unit.checked.variables[variable.0].kind;
        if wanted == kind && !self.is_debugged && !self.unit.usage.changed.contains(&variable) {
            self.unit.variables.insert(variable, item);
            return;
        }
        let owned = self.copy_of(kind, item, false);
        let converted = self.convert(kind, owned.into(), wanted);
        self.declare(variable, converted.parts);
    }

    fn assertion(&mut self, test: &Expression) {
        let [holds, fails] = self.code.blocks();
        let ExpressionKind::Compare(comparison, left, right) = &test.kind else {
            self.branch(test, [holds, fails]);
            self.code.resume(fails);
            self.code.blame(test.span);
            self.code.exit(Exit::Fail(Cause::Assertion, Vec::new()));
            return self.code.resume(holds);
        };
        let values = self.evaluate_pair(left, right);
        let sides = [
            (&left.result, &values[0].parts[..]),
            (&right.result, &values[1].parts[..]),
        ];
        self.order(
            sides[0],
            sides[1],
            super::conditions::targets(*comparison, [holds, fails]),
        );
        self.scope(|this| {
            this.code.resume(fails);
            this.code.mark_rare();
            let shown = sides.map(|(kind, parts)| this.show(kind, parts));
            this.code.blame(test.span);
            this.code.exit(Exit::Fail(Cause::Assertion, shown.into()));
        });
        self.code.resume(holds);
        self.dispose(&left.result, &values[0]);
        self.dispose(&right.result, &values[1]);
    }

    pub(super) fn set(
        &mut self,
        target: crate::languages::sevenmat::ir::Register,
        source: impl Into<Operand>,
    ) {
        self.code.push(Action::copy(target, source));
    }
}
