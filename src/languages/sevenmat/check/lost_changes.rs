//! Finds the changes to a parameter that nobody can see, because the parameter is a copy.
//!
//! A change is lost if nothing reads the parameter afterwards, or if the function has no way to
//! tell anyone what it read: no result, and no effect but on its own variables.

use rustc_hash::{FxHashMap, FxHashSet};
use sixmat_runtime::stack::with_stack;

use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::typed::{
    Expression, ExpressionKind, FunctionId, Program, Statement, StatementKind, Type, VariableId,
};
use crate::languages::sevenmat::{codes, syntax};
use crate::source::Span;

pub(super) fn check(
    program: &Program,
    function: FunctionId,
    written: &syntax::Function<'_>,
) -> Vec<Diagnostic> {
    let function = &program.functions[function.0];
    let mut walk = Walk {
        program,
        first: FxHashMap::default(),
        unread: FxHashMap::default(),
        read_in_loop: None,
        has_effect: function.result != Type::Nothing,
    };
    function
        .body
        .iter()
        .for_each(|statement| walk.statement(statement));
    let lost = if walk.has_effect {
        walk.unread
    } else {
        walk.first
    };
    let parameters = function.parameters.iter().zip(&written.parameters);
    let copies = parameters
        .filter(|(_, written)| !written.is_reference && !written.name.text.starts_with('_'));
    copies
        .filter_map(|(variable, written)| Some(warning(*lost.get(variable)?, written)))
        .collect()
}

fn warning(change: Span, parameter: &syntax::Declaration<'_>) -> Diagnostic {
    let name = parameter.name.text;
    Diagnostic::new(
        codes::LOST_CHANGE,
        format!("nobody can see this change to `{name}`"),
    )
    .at(change, "this changes a copy")
    .related(parameter.span, "this is not `ref`")
    .fix(
        "to change the caller's variable, write `ref` before the parameter and its arguments",
        parameter.span.part(0..0),
        "ref ",
    )
}

struct Walk<'a> {
    program: &'a Program,
    /// The first change to each variable.
    first: FxHashMap<VariableId, Span>,
    /// The first change to each variable since it was last read.
    unread: FxHashMap<VariableId, Span>,
    /// Inside a loop, what the outermost one reads. Its next turn may see any change.
    read_in_loop: Option<FxHashSet<VariableId>>,
    has_effect: bool,
}

impl Walk<'_> {
    fn statement(&mut self, statement: &Statement) {
        use StatementKind::*;
        let is_outermost_loop =
            matches!(statement.kind, Loop { .. } | ForEach { .. }) && self.read_in_loop.is_none();
        if is_outermost_loop {
            self.read_in_loop = Some(FxHashSet::default());
        }
        self.has_effect |= matches!(statement.kind, Print(_) | Fail(_) | Assert(_));
        match &statement.kind {
            Assign(place, value)
            | Update(place, _, value)
            | Push(place, value)
            | Remove(place, value) => {
                self.read(value);
                self.change(place, statement.span);
            }
            Evaluate(call) => {
                self.read(call);
                for argument in call.operands() {
                    if let ExpressionKind::Reference(place) = &argument.kind {
                        self.change(place, argument.span);
                    }
                }
            }
            _ => statement
                .expressions()
                .into_iter()
                .for_each(|value| self.read(value)),
        }
        with_stack(|| {
            statement
                .statements()
                .into_iter()
                .for_each(|inner| self.statement(inner))
        });
        if is_outermost_loop {
            for variable in self.read_in_loop.take().unwrap_or_default() {
                self.unread.remove(&variable);
            }
        }
    }

    fn read(&mut self, value: &Expression) {
        use ExpressionKind::*;
        with_stack(|| {
            value
                .operands()
                .into_iter()
                .for_each(|operand| self.read(operand))
        });
        match &value.kind {
            Variable(variable) => {
                self.unread.remove(variable);
                if let Some(read) = &mut self.read_in_loop {
                    read.insert(*variable);
                }
            }
            Pop(list) => self.change(list, value.span),
            Call(..) | ReadLine | ReadCharacter | ReadAll | ReadLineInto(_) => {
                self.has_effect = true
            }
            _ => {}
        }
    }

    fn change(&mut self, mut place: &Expression, change: Span) {
        loop {
            place = match &place.kind {
                ExpressionKind::Index(base, index) => {
                    self.read(index);
                    base
                }
                ExpressionKind::Field(base, _) => base,
                ExpressionKind::Variable(id) => {
                    let variable = &self.program.variables[id.0];
                    self.has_effect |= variable.is_reference || variable.owner.is_none();
                    self.first.entry(*id).or_insert(change);
                    self.unread.entry(*id).or_insert(change);
                    return;
                }
                _ => return,
            };
        }
    }
}
