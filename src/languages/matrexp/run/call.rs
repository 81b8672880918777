//! From the operands of a plan to numbers and calls.

use std::rc::Rc;

use super::plan::{Operand, Plan};
use super::total::Total;
use super::value::{Closure, Deferred, Scope, Value};
use crate::languages::matrexp::decimal::Decimal;
use crate::languages::matrexp::syntax::MatrixId;
use crate::languages::support::{Host, Stop};

/// A matrix to evaluate.
pub(super) struct Call {
    pub(super) closure: Closure,
    pub(super) argument: Value,
    /// The argument that this matrix was passed as, if its result could be remembered there.
    pub(super) deferred: Option<Rc<Deferred>>,
}

impl Call {
    /// Evaluates the matrix without a frame, if it only does arithmetic on numbers that are known.
    /// The language has no other way to write `n - 1`, so such calls are very common.
    #[inline(always)]
    pub(super) fn evaluate_directly(
        &self,
        plans: &[Plan],
        host: &mut Host<'_>,
    ) -> Result<Option<Decimal>, Stop> {
        let plan = &plans[self.closure.matrix];
        if !plan.actions.is_empty() || plan.argument_use.is_some() {
            return Ok(None);
        }
        let mut total = Total::EMPTY;
        while let Some(term) = plan.terms.get(total.terms) {
            let found = Found::new(&term.operand, self.closure.scope.as_ref(), &[]);
            let Some(number) = found.known() else {
                return Ok(None);
            };
            total.add(&plan.terms, number, found.number().is_none(), host)?;
        }
        let result = total.take_product();
        if let Some(deferred) = &self.deferred {
            deferred.remember(&result);
        }
        Ok(Some(result))
    }
}

/// What an operand stands for, borrowed from wherever that is kept.
#[derive(Clone, Copy)]
pub(super) enum Found<'a> {
    Number(&'a Decimal),
    Matrix(MatrixId, Option<&'a Rc<Scope>>),
    Deferred(&'a Rc<Deferred>),
}

impl<'a> Found<'a> {
    #[inline(always)]
    pub(super) fn new(
        mut operand: &'a Operand,
        scope: Option<&'a Rc<Scope>>,
        slots: &'a [Decimal],
    ) -> Found<'a> {
        let follow = |links: usize| (0..links).try_fold(scope?, |scope, _| scope.outer.as_ref());
        loop {
            return match operand {
                Operand::Constant(number) => Found::Number(number),
                Operand::Slot(slot) => Found::Number(&slots[*slot]),
                Operand::Matrix { matrix, links } => Found::Matrix(*matrix, links.and_then(follow)),
                Operand::Argument { links } => match &follow(*links)
                    .expect("a scope holds each argument that its plan names")
                    .argument
                {
                    Value::Number(number) => Found::Number(number),
                    Value::Function(closure) => {
                        Found::Matrix(closure.matrix, closure.scope.as_ref())
                    }
                    Value::Deferred(deferred) => Found::Deferred(deferred),
                },
                Operand::Choice(slot, arms) => {
                    operand = &arms[usize::from(!slots[*slot].is_positive())];
                    continue;
                }
            };
        }
    }

    #[inline(always)]
    pub(super) fn number(self) -> Option<&'a Decimal> {
        if let Found::Number(number) = self {
            Some(number)
        } else {
            None
        }
    }

    /// The number that this evaluates to, if that takes no call.
    #[inline(always)]
    fn known(self) -> Option<&'a Decimal> {
        match self {
            Found::Number(number) => Some(number),
            Found::Matrix(..) => None,
            Found::Deferred(deferred) => deferred.result(),
        }
    }

    /// The number that this evaluates to, or else the call that will tell.
    #[inline(always)]
    pub(super) fn evaluate(self) -> Result<&'a Decimal, Call> {
        let (closure, deferred) = match self {
            Found::Number(number) => return Ok(number),
            Found::Matrix(matrix, scope) => (
                Closure {
                    matrix,
                    scope: scope.cloned(),
                },
                None,
            ),
            Found::Deferred(deferred) => match deferred.result() {
                Some(number) => return Ok(number),
                None => (deferred.closure(), Some(Rc::clone(deferred))),
            },
        };
        Err(Call {
            closure,
            argument: Value::Number(Decimal::ZERO),
            deferred,
        })
    }

    #[inline(always)]
    pub(super) fn into_argument(self, plans: &[Plan], host: &Host<'_>) -> Result<Value, Stop> {
        Ok(match self {
            Found::Number(number) => Value::Number(number.clone()),
            Found::Deferred(deferred) => Value::Deferred(Rc::clone(deferred)),
            Found::Matrix(matrix, scope) => {
                let closure = Closure {
                    matrix,
                    scope: scope.cloned(),
                };
                match plans[matrix].argument_use {
                    Some(_) => Value::Function(closure),
                    None => Value::Deferred(Deferred::new(closure, &host.memory)?),
                }
            }
        })
    }
}
