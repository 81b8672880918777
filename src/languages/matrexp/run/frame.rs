//! One evaluation of one matrix, which runs until it needs the result of another.

use std::rc::Rc;

use super::call::{Call, Found};
use super::effects::Effects;
use super::plan::{Action, Plan};
use super::total::{Linear, Total};
use super::value::{Closure, Scope, Value};
use crate::diagnostic::Diagnostic;
use crate::languages::matrexp::codes;
use crate::languages::matrexp::decimal::Decimal;
use crate::languages::matrexp::syntax::MatrixId;
use crate::languages::support::{Host, Stop};
use crate::source::Span;

/// What all evaluations share.
pub(super) struct Context {
    pub(super) plans: Box<[Plan]>,
    /// The slots of every unfinished evaluation, the innermost last.
    pub(super) slots: Vec<Decimal>,
    pub(super) effects: Effects,
}

/// An evaluation that has started.
pub(super) struct Frame {
    pub(super) matrix: MatrixId,
    scope: Option<Rc<Scope>>,
    /// The index of its first slot.
    pub(super) base: usize,
    /// How many of its plan's actions are done. One that waits for a call is not.
    actions: usize,
    total: Total,
}

/// Why an evaluation stopped running.
pub(super) enum Yield {
    Result(Decimal),
    /// It must be [given](Frame::receive) the result of this call.
    Call(Call),
    /// Its result is a linear function of the result of this call.
    TailCall(Call, Linear),
}

impl Frame {
    #[inline(always)]
    pub(super) fn new(
        closure: Closure,
        argument: Value,
        context: &Context,
        host: &Host<'_>,
    ) -> Result<Frame, Stop> {
        let Closure { matrix, mut scope } = closure;
        if context.plans[matrix].argument_use.is_some() {
            scope = Some(Scope::new(argument, scope, &host.memory)?);
        }
        Ok(Frame {
            matrix,
            scope,
            base: context.slots.len(),
            actions: 0,
            total: Total::EMPTY,
        })
    }

    #[inline(always)]
    pub(super) fn run(
        &mut self,
        context: &mut Context,
        host: &mut Host<'_>,
    ) -> Result<Yield, Stop> {
        match self.run_actions(context, host)? {
            Some(call) => Ok(Yield::Call(call)),
            None => self.run_terms(context, host),
        }
    }

    /// Takes the result of the call that the evaluation waits for.
    #[inline(always)]
    pub(super) fn receive(
        &mut self,
        result: Decimal,
        context: &mut Context,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        let plan = &context.plans[self.matrix];
        if self.actions < plan.actions.len() {
            self.actions += 1;
            return host.memory.push(&mut context.slots, result);
        }
        self.total.add(&plan.terms, &result, true, host)
    }

    #[inline(always)]
    fn run_actions(
        &mut self,
        context: &mut Context,
        host: &mut Host<'_>,
    ) -> Result<Option<Call>, Stop> {
        let Context {
            plans,
            slots,
            effects,
        } = context;
        while let Some(action) = plans[self.matrix].actions.get(self.actions) {
            let filling = match action {
                Action::Extension(span) => return Err(extension(*span)),
                Action::Read(notation, span) => Some(effects.read(*notation, *span, host)?),
                Action::Test(operand, _) | Action::Evaluate(operand) => {
                    match Found::new(operand, self.scope.as_ref(), &slots[self.base..]).evaluate() {
                        Ok(number) => Some(number.clone()),
                        Err(call) => match (action, plans[call.closure.matrix].argument_use) {
                            (Action::Test(_, span), Some(used)) => {
                                return Err(no_argument(*span, used));
                            }
                            _ => return Ok(Some(call)),
                        },
                    }
                }
                Action::Print(notation) => effects
                    .print(*notation, &slots[slots.len() - 1], host)
                    .map(|()| None)?,
                Action::Arm {
                    slot, if_positive, ..
                } if slots[self.base + slot].is_positive() == *if_positive => None,
                Action::Arm { actions, .. } => {
                    self.actions += actions;
                    Some(Decimal::ZERO)
                }
            };
            if let Some(number) = filling {
                host.memory.push(slots, number)?;
            }
            self.actions += 1;
        }
        Ok(None)
    }

    #[inline(always)]
    fn run_terms(&mut self, context: &Context, host: &mut Host<'_>) -> Result<Yield, Stop> {
        let (terms, slots) = (
            &context.plans[self.matrix].terms[..],
            &context.slots[self.base..],
        );
        let find = |operand| Found::new(operand, self.scope.as_ref(), slots);
        while let [term, later @ ..] = &terms[self.total.terms..] {
            let found = find(&term.operand);
            let mut call = match found.evaluate() {
                Ok(number) => {
                    self.total
                        .add(terms, number, found.number().is_none(), host)?;
                    continue;
                }
                Err(call) => call,
            };
            if term.has_neighbour && context.plans[call.closure.matrix].argument_use.is_some() {
                call.argument = find(&later[0].operand).into_argument(&context.plans, host)?;
            }
            let later = later[usize::from(term.has_neighbour)..]
                .iter()
                .map(|term| find(&term.operand).number());
            if later.clone().any(|number| number.is_none()) {
                return Ok(Yield::Call(call));
            }
            return Ok(Yield::TailCall(
                call,
                self.total.around_last_call(terms, later.flatten(), host)?,
            ));
        }
        Ok(Yield::Result(self.total.take_product()))
    }
}

#[cold]
fn extension(span: Span) -> Stop {
    Diagnostic::new(
        codes::EXTENSION,
        "a matrix that holds an extension was evaluated",
    )
    .at(span, "sixmat defines no extension")
    .into()
}

#[cold]
fn no_argument(condition: Span, used: Span) -> Stop {
    Diagnostic::new(
        codes::NO_ARGUMENT,
        "the matrix in this condition needs an argument",
    )
    .at(condition, "a matrix to the left of `?` gets none")
    .related(used, "this names its argument")
    .hint("apply the matrix to an argument inside another matrix, and test that one")
    .into()
}
