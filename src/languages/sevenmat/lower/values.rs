//! Who owns a value's handles.

use super::Lowering;
use super::usage::Access;
use super::walk::Node;
use crate::languages::sevenmat::ir::characters::EMPTY_HANDLE;
use crate::languages::sevenmat::ir::{self, Action, Operand, Pass, Register};
use crate::languages::sevenmat::layout::parts::Part;
use crate::languages::sevenmat::typed::{Expression, Type, VariableId};

pub(super) const ZERO: &str = "+";
pub(super) const ONE: &str = "1+";

/// The parts of an expression's value.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) parts: Vec<Operand>,
    /// The variable that it is borrowed from. It is good only until that changes.
    pub(super) lender: Option<VariableId>,
}

impl From<Vec<Operand>> for Value {
    fn from(parts: Vec<Operand>) -> Value {
        Value {
            parts,
            lender: None,
        }
    }
}

impl From<Operand> for Value {
    fn from(part: Operand) -> Value {
        vec![part].into()
    }
}

pub(super) fn operands(registers: &[Register]) -> Vec<Operand> {
    registers.iter().map(|&register| register.into()).collect()
}

impl Lowering<'_> {
    pub(super) fn library_function(&mut self, name: &str) -> ir::FunctionId {
        let library = if self.unit.is_library() {
            &mut self.unit
        } else {
            &mut self.other
        };
        library.function(self.library_names[name], &mut self.code.program)
    }

    /// Calls a function of the run-time library.
    pub(super) fn library(&mut self, name: &str, arguments: Vec<Operand>) -> Vec<Operand> {
        let function = self.library_function(name);
        self.code.call_function(function, arguments)
    }

    /// Calls one that has a single result.
    pub(super) fn routine(&mut self, name: &str, arguments: Vec<Operand>) -> Operand {
        self.library(name, arguments).remove(0)
    }

    pub(super) fn temporaries(&mut self, kind: &Type) -> Vec<Register> {
        let parts = self.unit.parts.of(kind);
        parts
            .iter()
            .map(|part| self.code.temporary(part.class()))
            .collect()
    }

    /// Makes a value that no later change of a variable affects.
    pub(super) fn own(&mut self, kind: &Type, value: Value) -> Vec<Operand> {
        if value.lender.is_none() {
            return value.parts;
        }
        let parts = self.unit.parts.of(kind);
        let copy = |(&part, source): (&Part, Operand)| {
            let is_owner = source
                .register()
                .is_some_and(|handle| self.owners.contains(&handle));
            self.copy_part(part, source, is_owner)
        };
        parts.iter().zip(value.parts).map(copy).collect()
    }

    /// `is_owner` says that `source` is a register whose handle is its own to give away.
    pub(super) fn copy_part(&mut self, part: Part, source: Operand, is_owner: bool) -> Operand {
        if part != Part::Handle || source.constant().is_some() {
            return self
                .code
                .join(part.class(), [ir::Piece(Pass::Copy, source)]);
        }
        self.counting.share = Some(self.library_function("share"));
        let target = self.code.temporary(part.class());
        self.code.push(Action::Share {
            target,
            source,
            is_owner,
        });
        target.into()
    }

    pub(super) fn owned(&mut self, expression: &Expression) -> Vec<Operand> {
        let value = self.evaluate(expression);
        self.own(&expression.result, value)
    }

    /// Evaluates an expression whose value must outlast running the `later` code.
    pub(super) fn evaluate_before<'e>(
        &mut self,
        expression: &Expression,
        mut later: impl Iterator<Item = Node<'e>>,
    ) -> Value {
        let value = self.evaluate(expression);
        let usage = &mut self.unit.usage;
        match value.lender {
            Some(lender) if later.any(|code| usage.uses(code, lender, Access::Change)) => {
                self.own(&expression.result, value).into()
            }
            _ => value,
        }
    }

    pub(super) fn evaluate_pair(&mut self, left: &Expression, right: &Expression) -> [Value; 2] {
        [
            self.evaluate_before(left, [Node::Expression(right)].into_iter()),
            self.evaluate(right),
        ]
    }

    /// What gives up an owned value's handles.
    pub(super) fn releases(&mut self, kind: &Type, parts: &[Operand]) -> Vec<Action> {
        let mut releases = Vec::new();
        for (&part, pair) in self.unit.parts.of(kind).iter().zip(parts.windows(2)) {
            if part == Part::Handle && pair[0].constant().is_none() {
                self.counting.release = Some(self.library_function("release"));
                releases.push(Action::Release(pair[0].clone(), pair[1].clone()));
            }
        }
        releases
    }

    pub(super) fn release(&mut self, kind: &Type, parts: &[Operand]) {
        for release in self.releases(kind, parts) {
            self.code.push(release);
        }
    }

    /// What is to be done once a value is no longer needed.
    pub(super) fn disposal(&mut self, kind: &Type, value: &Value) -> Vec<Action> {
        match value.lender {
            None => self.releases(kind, &value.parts),
            Some(_) if !self.unit.parts.has_handles(kind) => Vec::new(),
            Some(lender) => {
                let parts = self
                    .unit
                    .parts
                    .of(&self.unit.checked.variables[lender.0].kind);
                let pairs = parts.iter().zip(&self.unit.variables[&lender]);
                let handles = pairs.filter(|(part, _)| **part == Part::Handle);
                handles
                    .map(|(_, handle)| Action::Keep(handle.clone()))
                    .collect()
            }
        }
    }

    pub(super) fn dispose(&mut self, kind: &Type, value: &Value) {
        for action in self.disposal(kind, value) {
            self.code.push(action);
        }
    }

    /// The owned value that a variable of this type starts with.
    pub(super) fn zero(&mut self, kind: &Type) -> Vec<Operand> {
        match kind {
            Type::Array {
                element,
                length: Some(length @ 1..),
            } if self.code.overflow.is_none() => {
                let (zero, length) = (self.zero(element), super::arithmetic::decimal(*length));
                let cells = self.pack(element, zero.clone());
                let handle = self.routine("filled", vec![length.clone(), cells]);
                self.release(element, &zero);
                vec![handle, length]
            }
            Type::Structure(id) if !self.unit.parts.of(kind).is_empty() => {
                let fields = &self.unit.checked.structures[id.0].fields;
                fields
                    .iter()
                    .flat_map(|field| self.zero(&field.kind))
                    .collect()
            }
            _ => {
                let empty = |part: &Part| match part {
                    Part::Number => ZERO.into(),
                    Part::Handle => EMPTY_HANDLE.into(),
                    Part::Text => "".into(),
                };
                self.unit.parts.of(kind).iter().map(empty).collect()
            }
        }
    }
}
