//! Calls, and what their arguments lend, give or get back.
//!
//! A parameter that the function never changes is borrowed, and any other is owned. A `ref` parameter
//! comes back as a further result.

use super::Lowering;
use super::places::{Location, Opened};
use super::usage::Access;
use super::values::{self, Value};
use super::walk::{self, Node};
use crate::languages::sevenmat::ir::{Action, Operand};
use crate::languages::sevenmat::layout::parts::Part;
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, FunctionId, Type, VariableId};

/// An argument that has been evaluated.
enum Argument {
    Given(Vec<Operand>),
    Lent(Value),
    Place(Location),
}

impl Lowering<'_> {
    pub(super) fn call(
        &mut self,
        call: &Expression,
        callee: FunctionId,
        arguments: &[Expression],
    ) -> Vec<Operand> {
        if let Some(results) = self.intrinsic(callee, arguments) {
            return results;
        }
        let parameters = self.unit.checked.functions[callee.0]
            .parameters
            .iter()
            .enumerate();
        let evaluated =
            Vec::from_iter(parameters.map(|(position, &parameter)| {
                self.argument(callee, parameter, arguments, position)
            }));
        let (mut operands, mut places) = (Vec::new(), Vec::new());
        for argument in &evaluated {
            match argument {
                Argument::Given(parts) | Argument::Lent(Value { parts, .. }) => {
                    operands.extend(parts.iter().cloned())
                }
                Argument::Place(location) => {
                    let opened = self
                        .is_exclusive(callee, location, &evaluated)
                        .then(|| self.open(location));
                    operands.extend(match &opened {
                        Some(opened) => values::operands(&opened.registers),
                        None => self.read_to_change(location),
                    });
                    places.push((location, opened));
                }
            }
        }
        let function = self.unit.function(callee, &mut self.code.program);
        self.code.blame(call.span);
        let mut results = self.code.call_function(function, operands);
        for (argument, expression) in evaluated.iter().zip(arguments) {
            if let Argument::Lent(value) = argument {
                self.dispose(&expression.result, value);
            }
        }
        let returned = results.split_off(self.unit.parts.of(&call.result).len());
        self.store_back(places, returned);
        results
    }

    fn argument(
        &mut self,
        callee: FunctionId,
        parameter: VariableId,
        all: &[Expression],
        position: usize,
    ) -> Argument {
        let expression = &all[position];
        if let ExpressionKind::Reference(place) = &expression.kind {
            return Argument::Place(self.locate(place));
        } else if self.unit.usage.changed.contains(&parameter) {
            return Argument::Given(self.owned(expression));
        }
        let value =
            self.evaluate_before(expression, all[position + 1..].iter().map(Node::Expression));
        let Some(lender) = value.lender else {
            return self.lend(parameter, &expression.result, value);
        };
        let is_reference = |other: &Expression| matches!(&other.kind, ExpressionKind::Reference(place) if walk::root(place) == Some(lender));
        let value = match all.iter().any(is_reference)
            || self.unit.usage.reaches(callee, lender, Access::Change)
        {
            true => self.own(&expression.result, value).into(),
            false => value,
        };
        self.lend(parameter, &expression.result, value)
    }

    /// A borrower may share a handle, and cannot then tell the lender, so it is marked as shared now.
    fn lend(&mut self, parameter: VariableId, kind: &Type, value: Value) -> Argument {
        if !self.unit.usage.is_never_copied(parameter) {
            for (&part, operand) in self.unit.parts.of(kind).iter().zip(&value.parts) {
                if let (Part::Handle, Some(handle)) = (part, operand.register())
                    && self.owners.contains(&handle)
                {
                    self.code.push(Action::mark_shared(handle));
                }
            }
        }
        Argument::Lent(value)
    }

    /// Whether nothing can look at a place during the call, so that it need not be copied.
    fn is_exclusive(&mut self, callee: FunctionId, location: &Location, all: &[Argument]) -> bool {
        let overlaps = |other: &&Argument| matches!(other, Argument::Place(other) if !other.is_apart_from(location));
        all.iter().filter(overlaps).count() == 1
            && !self.unit.usage.reaches(callee, location.root, Access::Any)
    }

    fn store_back(&mut self, places: Vec<(&Location, Option<Opened>)>, mut returned: Vec<Operand>) {
        for (location, opened) in places {
            let later = returned.split_off(self.unit.parts.of(&location.kind).len());
            let parts = std::mem::replace(&mut returned, later);
            match opened {
                Some(opened) => {
                    self.code.copy_all(&opened.registers, parts);
                    self.close(opened);
                }
                None => self.assign(location, parts),
            }
        }
    }
}
