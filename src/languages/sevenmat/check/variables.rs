//! Variables: which are visible, and what is done with them.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::expression::Typed;
use super::names::{self, Space};
use super::{Checker, Context, Role, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{Declaration, Name};
use crate::languages::sevenmat::typed::{ExpressionKind, Type, Variable, VariableId};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Variables<'a> {
    /// The visible parameters and locals, outermost first.
    pub(super) locals: IndexMap<&'a str, VariableId, FxBuildHasher>,
    /// The latest local of each name, visible or not.
    latest: FxHashMap<&'a str, VariableId>,
    /// The variables whose name was declared again with another type.
    ambiguous: FxHashSet<VariableId>,
    usage: Vec<Usage>,
}

impl<'a> Variables<'a> {
    pub(super) fn is_local(&self, name: &str) -> bool {
        self.locals.contains_key(name)
    }

    pub(super) fn local_names(&self) -> impl Iterator<Item = &'a str> {
        self.locals.keys().copied()
    }
}

/// The most that has been done with a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Usage {
    Declared,
    Changed,
    Read,
}

impl<'a> Checker<'a, '_> {
    /// Adds a variable to the program, without making it visible.
    pub(super) fn add_variable(
        &mut self,
        declaration: &Declaration<'a>,
        kind: Option<Type>,
        scope: Span,
    ) -> VariableId {
        let (variable, name) = (VariableId(self.program.variables.len()), declaration.name);
        self.program.variables.push(Variable {
            name: name.text.to_owned(),
            kind: kind.unwrap_or(Type::Nothing),
            owner: self.context.function,
            is_reference: declaration.is_reference,
            span: name.span,
            scope,
        });
        self.variables.usage.push(Usage::Declared);
        self.note_declaration(name, Symbol::Variable(variable));
        variable
    }

    /// Makes a local visible, until the table of locals is cut back.
    pub(super) fn reveal(&mut self, name: Name<'a>, variable: VariableId) {
        self.variables.latest.insert(name.text, variable);
        let first = *self.variables.locals.entry(name.text).or_insert(variable);
        if first == variable {
            return;
        }
        let other = &self.program.variables[first.0];
        let diagnostic = names::taken("variable", name, other.span)
            .hint("choose another name, or leave out the type to assign to the other");
        // A later use may mean either, so its type proves nothing.
        if other.kind != self.program.variables[variable.0].kind {
            self.variables.ambiguous.insert(first);
        }
        self.report(diagnostic);
    }

    /// The variable, the constant or the value of an enumeration that a name stands for.
    pub(super) fn named_value(&mut self, name: Name<'a>, usage: Usage) -> Option<Typed> {
        let symbol = match self.variables.locals.get(name.text) {
            Some(&local) => {
                self.note_use(name, Symbol::Variable(local));
                Symbol::Variable(local)
            }
            None => self.symbol(Space::Value, name)?,
        };
        match symbol {
            Symbol::Variable(variable) => self.variable(variable, name.span, usage),
            Symbol::Constant(constant) => self.use_constant(constant, name),
            Symbol::Enumerator(owner, position) => Some((
                ExpressionKind::Enumerator(position),
                Type::Enumeration(owner),
            )),
            _ => None,
        }
    }

    fn variable(&mut self, variable: VariableId, name: Span, usage: Usage) -> Option<Typed> {
        self.require_run_time(name, "this is a variable")?;
        let most = &mut self.variables.usage[variable.0];
        *most = usage.max(*most);
        let kind = &self.program.variables[variable.0].kind;
        let is_known = *kind != Type::Nothing && !self.variables.ambiguous.contains(&variable);
        is_known.then(|| (ExpressionKind::Variable(variable), kind.clone()))
    }

    /// Where the function declared a variable of this name in a block that has ended.
    pub(super) fn ended_variable(&self, name: &str) -> Option<Span> {
        let ended = &self.program.variables[self.variables.latest.get(name)?.0];
        (ended.owner == self.context.function).then_some(ended.span)
    }

    /// Warns of the variables that are never read. An error may hide a use, so it silences this.
    pub(super) fn unused_variables(&mut self) {
        if self.has_errors {
            return;
        }
        for (index, usage) in std::mem::take(&mut self.variables.usage)
            .into_iter()
            .enumerate()
        {
            let variable = &self.program.variables[index];
            self.context.function = variable.owner;
            let is_excused = match variable.owner {
                // Another file may import it.
                None => self.program.main.is_none(),
                Some(_) if matches!(self.role(), Role::Generic) => true,
                // A change that is lost has a warning of its own.
                Some(owner) => {
                    usage == Usage::Changed
                        && self.program.functions[owner.0]
                            .parameters
                            .contains(&VariableId(index))
                }
            };
            if usage != Usage::Read && !variable.name.starts_with('_') && !is_excused {
                self.report(unused(variable, usage));
            }
        }
        self.context = Context::default();
    }
}

fn unused(Variable { name, span, .. }: &Variable, usage: Usage) -> Diagnostic {
    let warning = |title| {
        Diagnostic::new(codes::UNUSED_VARIABLE, format!("`{name}` is {title}"))
            .at(*span, "declared here")
    };
    let hint = format!("remove it, or call it `_{name}` if this is meant");
    match usage {
        Usage::Declared => warning("never used").fix(hint, *span, format!("_{name}")),
        _ => warning("changed, but never read").hint(hint),
    }
}
