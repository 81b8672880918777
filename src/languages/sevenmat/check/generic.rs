//! Functions over any type: choosing the types of a call, and making an instance for them.
//!
//! Such a function is first checked as it is written, to find what its names stand for. What that
//! finds wrong is held back, since the language checks only the instances.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::{TEXT, is_text, type_name};
use super::{Checker, Role};
use crate::diagnostic::{Diagnostic, Label, MOST_DIAGNOSTICS};
use crate::languages::sevenmat::syntax::{self, Base, Kind};
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, FunctionId, Type};
use crate::languages::sevenmat::{codes, limits};
use crate::source::Span;

/// The most calls that one message shows.
const SHOWN_CALLS: usize = 8;

/// The bytes that an instance takes for each byte of its text.
const PRICE: usize = 64;

#[derive(Default)]
pub(super) struct Generics {
    instances: FxHashMap<(FunctionId, Rc<[Type]>), FunctionId>,
    /// The instances whose bodies are yet to be checked.
    waiting: VecDeque<FunctionId>,
    /// What is wrong with each function as it is written.
    held: Vec<(FunctionId, Diagnostic)>,
}

impl Generics {
    pub(super) fn hold(&mut self, generic: FunctionId, diagnostic: Diagnostic) {
        if self.held.len() < MOST_DIAGNOSTICS {
            self.held.push((generic, diagnostic));
        }
    }
}

/// Adds to `shown` what a value of type `found` shows of the types in `written`.
fn show(written: &Kind<'_>, mut found: &Type, shown: &mut [Option<Type>]) {
    for _ in &written.suffixes {
        let Type::Array { element, .. } = found else {
            return;
        };
        found = element;
    }
    match (&written.base, found) {
        (_, Type::Flexible) => {}
        (Base::Parameter(_, position), _) => {
            shown[*position].get_or_insert_with(|| found.clone());
        }
        (Base::Map(written_key, written_value), Type::Map { key, value }) => {
            show(written_key, key, shown);
            show(written_value, value, shown);
        }
        _ => {}
    }
}

/// Whether the type at `position` is part of `written`.
fn mentions(written: &Kind<'_>, position: usize) -> bool {
    match &written.base {
        Base::Parameter(_, found) => *found == position,
        Base::Map(key, value) => mentions(key, position) || mentions(value, position),
        _ => false,
    }
}

impl Checker<'_, '_> {
    /// The instance that a call means. An argument is `None` if it has no type of its own.
    pub(super) fn instance(
        &mut self,
        generic: FunctionId,
        arguments: &[Option<Expression>],
        call: Span,
    ) -> Option<FunctionId> {
        if matches!(self.role(), Role::Generic) {
            return None;
        }
        let types = self.choose_types(self.function_syntax(generic), arguments, call)?;
        if let Some(&known) = self.generics.instances.get(&(generic, types.clone())) {
            return Some(known);
        }
        let (written, module) = (
            self.function_syntax(generic),
            self.definitions[generic.0].module,
        );
        self.pay(
            PRICE * written.span.range().len(),
            call,
            "this needs another copy of the function",
        )?;
        if self.generics.instances.len() == limits::INSTANCES {
            self.allowance = None;
            return self.refuse(
                Diagnostic::new(
                    codes::TOO_LARGE,
                    "functions are called with too many sets of types",
                )
                .at(call, "more than 10,000 with this one")
                .hint("a function that calls itself with a larger type needs copies without end"),
            );
        }
        let role = Role::Instance {
            types: types.clone(),
            call,
            caller: self.context.function,
        };
        let instance = self.add_function(written, module, role);
        self.generics.instances.insert((generic, types), instance);
        self.generics.waiting.push_back(instance);
        Some(instance)
    }

    fn choose_types(
        &mut self,
        written: &syntax::Function<'_>,
        arguments: &[Option<Expression>],
        call: Span,
    ) -> Option<Rc<[Type]>> {
        let mut shown = vec![None; written.type_parameters.len()];
        let typed = || {
            written
                .parameters
                .iter()
                .zip(arguments)
                .filter_map(|(parameter, argument)| Some((&parameter.kind, argument.as_ref()?)))
        };
        for (kind, argument) in typed() {
            let is_copied_text =
                is_text(&argument.result) && !matches!(argument.kind, ExpressionKind::Reference(_));
            show(
                kind,
                if is_copied_text {
                    &TEXT
                } else {
                    &argument.result
                },
                &mut shown,
            );
        }
        for (kind, _) in typed().filter(|(_, argument)| argument.result == Type::Flexible) {
            show(
                kind,
                &Type::Integer {
                    radix: 10,
                    digits: None,
                },
                &mut shown,
            );
        }
        match shown.iter().position(Option::is_none) {
            Some(position) => self.refuse(self.not_shown(written, position, arguments, call)),
            None => shown.into_iter().collect(),
        }
    }

    fn not_shown(
        &self,
        written: &syntax::Function<'_>,
        position: usize,
        arguments: &[Option<Expression>],
        call: Span,
    ) -> Diagnostic {
        let name = written.type_parameters[position];
        let pairs = written.parameters.iter().zip(arguments);
        let candidates: Vec<_> = pairs
            .filter(|pair| mentions(&pair.0.kind, position))
            .collect();
        if let Some((parameter, Some(argument))) = candidates.iter().find(|pair| pair.1.is_some()) {
            let wanted = self.text(parameter.kind.span);
            let title = format!(
                "expected `{wanted}`, found {}",
                self.describe(&argument.result)
            );
            return Diagnostic::new(codes::MISMATCH, title)
                .at(argument.span, self.this_is(argument))
                .related(parameter.span, format!("this asks for `{wanted}`"));
        }
        let hint = match candidates.is_empty() {
            true => format!(
                "a type is chosen by the arguments, so give `{}` a parameter of type `{}`",
                written.name.text, name.text
            ),
            false => "a `[...]` or `{...}` shows no type, so put it in a variable first".to_owned(),
        };
        Diagnostic::new(
            codes::TYPE_NOT_SHOWN,
            format!("no argument shows what `{}` is", name.text),
        )
        .at(call, "in this call")
        .related(name.span, "declared here")
        .hint(hint)
    }

    pub(super) fn instance_bodies(&mut self) {
        while let Some(instance) = self.generics.waiting.pop_front() {
            self.function_body(instance);
        }
    }

    /// The calls that chose the types of an instance, innermost first. Of many, the outermost is kept.
    pub(super) fn choosing_calls(&self, instance: FunctionId) -> Vec<Label> {
        let (mut calls, mut next) = (Vec::new(), Some(instance));
        while let Some(definition) = next.map(|function| &self.definitions[function.0])
            && let Role::Instance {
                types,
                call,
                caller,
            } = &definition.role
        {
            calls.truncate(SHOWN_CALLS - 1);
            calls.push((definition.written, types, *call));
            next = *caller;
        }
        let label = |(written, types, span): (&syntax::Function<'_>, &Rc<[Type]>, Span)| {
            let choices = written.type_parameters.iter().zip(types.iter());
            let choices: Vec<_> = choices
                .map(|(name, kind)| {
                    format!("`{}` as `{}`", name.text, type_name(&self.program, kind))
                })
                .collect();
            let message = format!(
                "`{}` is called here with {}",
                written.name.text,
                choices.join(" and ")
            );
            Label { span, message }
        };
        calls.into_iter().map(label).collect()
    }

    /// Warns of what is wrong, whatever the types, in the functions that have no instance.
    pub(super) fn uncalled_generics(&mut self) {
        let called: FxHashSet<_> = self.generics.instances.keys().map(|key| key.0).collect();
        for (generic, mut diagnostic) in std::mem::take(&mut self.generics.held) {
            if self.has_errors || called.contains(&generic) {
                continue;
            }
            if diagnostic.is_error() {
                let name = &self.program.functions[generic.0].name;
                let warning = Diagnostic::new(codes::ERROR_IF_CALLED, "");
                (diagnostic.code, diagnostic.severity) = (warning.code, warning.severity);
                diagnostic =
                    diagnostic.note(format!("this will be an error once `{name}` is called"));
            }
            self.report(diagnostic);
        }
    }
}
