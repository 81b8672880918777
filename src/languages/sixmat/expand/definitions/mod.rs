//! `DEFINE`d macros.

mod splice;

use std::collections::HashMap;

use indexmap::IndexMap;
use sixmat_runtime::stack::with_stack;

use super::clauses::is_key;
use super::names::missing_mark;
use super::{Attempt, Expander, Failed, Following, Place, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::{ExpansionId, Origin};
use crate::languages::sixmat::rules::Rules;
use crate::languages::sixmat::syntax::{Argument, Body, Bracket, Item, ItemKind, Name};
use crate::source::Span;

/// The most members of a cycle that its title names.
const NAMED_IN_CYCLE: usize = 12;

struct Definition<'a> {
    name: &'a Name,
    items: &'a [Item],
    is_used: bool,
    is_being_expanded: bool,
}

/// Every macro of a program, by its upper-case name with the `!`.
#[derive(Default)]
pub(super) struct Definitions<'a> {
    by_name: IndexMap<String, Definition<'a>>,
    expansions: HashMap<(usize, Place), ExpansionId>,
}

impl<'a> Definitions<'a> {
    /// Finds the definitions first, since a macro may be used before its own.
    pub(super) fn collect(
        items: &'a [Item],
        rules: &Rules,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Definitions<'a> {
        let mut definitions = Definitions::default();
        definitions.collect_in(items, rules, diagnostics);
        definitions
    }

    /// Misplaced definitions count too, so that their uses are no further errors.
    fn collect_in(&mut self, items: &'a [Item], rules: &Rules, diagnostics: &mut Vec<Diagnostic>) {
        for (index, item) in items.iter().enumerate() {
            match &item.kind {
                ItemKind::Define(name) => {
                    let items = body_of(&items[index + 1..]).map_or(&[][..], |body| &body.items);
                    diagnostics.extend(self.add(
                        Definition {
                            name,
                            items,
                            is_used: false,
                            is_being_expanded: false,
                        },
                        rules,
                    ));
                }
                ItemKind::Body(body) => {
                    with_stack(|| self.collect_in(&body.items, rules, diagnostics))
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, definition: Definition<'a>, rules: &Rules) -> Option<Diagnostic> {
        let Name { text, span, .. } = definition.name;
        let marked = format!("{}!", text.trim_end_matches('!'));
        let clash = |title: String| {
            Diagnostic::new(codes::CLASHING_DEFINITION, title)
                .at(*span, "defined here")
                .hint("give this macro another name; names ignore case")
        };
        if text.starts_with('#') {
            return Some(clash(
                "a name that starts with `#` is internal to instruction files".to_owned(),
            ));
        }
        if let Some(instruction) = rules
            .find(&marked, false)
            .or_else(|| rules.find(text, false))
        {
            let rule = instruction.rules[0].span;
            return Some(
                clash(format!("`{}` is an instruction already", instruction.name))
                    .related(rule, "by this rule"),
            );
        }
        if let Some(first) = self.by_name.get(&marked) {
            return Some(
                clash("this macro is defined twice".to_owned())
                    .related(first.name.span, "first defined here"),
            );
        }
        self.by_name.insert(marked, definition);
        None
    }

    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        self.by_name.get_index_of(name)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a Name> {
        self.by_name.values().map(|definition| definition.name)
    }
}

fn body_of(following: &[Item]) -> Option<&Body> {
    match &following.first()?.kind {
        ItemKind::Body(body) => Some(body),
        _ => None,
    }
}

impl Expander<'_> {
    /// Passes over `DEFINE name! { … }`, whose body is expanded where it is used.
    #[inline(never)]
    pub(super) fn definition(
        &mut self,
        item: &Item,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let body = body_of(following);
        *following = &following[usize::from(body.is_some())..];
        if (scope.place != Place::Outside || !self.stack.is_empty()) && self.is_balanced {
            return Err(self.report_misplaced("DEFINE", item.span));
        }
        if body.is_none_or(|body| body.bracket != Bracket::Block) {
            let diagnostic = Diagnostic::new(codes::MALFORMED_DEFINITION, "a definition needs a block")
                .hint("write `DEFINE name! { ... }`; a macro that takes arguments is a rule in a `--macros` file");
            let failed = self.report(diagnostic, item.span, "`{ ... }` must follow this");
            // What stands here instead is most likely a list of parameters.
            *following = &following[usize::from(matches!(
                following.first(),
                Some(Item {
                    kind: ItemKind::Key(_),
                    ..
                })
            ))..];
            return self.salvage(following, scope).and(Err(failed));
        }
        if let ItemKind::Define(name) = &item.kind
            && !name.text.ends_with('!')
        {
            self.report(
                missing_mark(name, &self.request.text()[name.span.range()]),
                name.span,
                "no `!`",
            );
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn use_definition(
        &mut self,
        index: usize,
        arguments: &[Argument],
        site: Span,
        scope: Scope<'_>,
    ) -> Attempt {
        let definition = &mut self.definitions.by_name[index];
        definition.is_used = true;
        let name = definition.name.span;
        if definition.is_being_expanded {
            return Err(self.report_cycle(name, site));
        }
        if let Some(first) = arguments.first() {
            let diagnostic =
                Diagnostic::new(codes::NO_RULE_FITS, "a `DEFINE`d macro takes no arguments")
                    .related(name, "defined here")
                    .hint("remove them, or make the macro a rule in a `--macros` file");
            return Err(self.report(diagnostic, first.span.to(site), "unexpected"));
        }
        let callee = match self.definitions.expansions.get(&(index, scope.place)) {
            Some(&callee) => callee,
            None => {
                self.check_progress(site)?;
                self.stack.push(Step {
                    site,
                    origin: Origin::Definition(name),
                });
                let callee = self.expand_definition(index, scope.place);
                self.stack.pop();
                callee?
            }
        };
        self.push_call(site, callee, false);
        Ok(())
    }

    fn expand_definition(&mut self, index: usize, place: Place) -> Attempt<ExpansionId> {
        let definition = &mut self.definitions.by_name[index];
        definition.is_being_expanded = true;
        let (name, items) = (definition.name.span, definition.items);
        let callee = self.gather(Origin::Definition(name), |expander| {
            expander.items(
                items,
                Scope {
                    arguments: &[],
                    contents: None,
                    place,
                },
            )
        });
        self.definitions.by_name[index].is_being_expanded = false;
        self.definitions
            .expansions
            .insert((index, place), *callee.as_ref().map_err(|_| Failed)?);
        callee
    }

    fn report_cycle(&mut self, name: Span, site: Span) -> Failed {
        // A definition that was never closed has swallowed its own uses.
        if !self.is_balanced {
            return Failed;
        }
        let start = self
            .stack
            .iter()
            .rposition(|step| matches!(step.origin, Origin::Definition(other) if other == name));
        let members = &self.stack[start.map_or(0, |start| start + 1)..];
        let first = &self.request.text()[name.range()];
        let named = members
            .iter()
            .take(NAMED_IN_CYCLE)
            .map(|step| step.describe(self.request.sources) + " → ");
        let between: String = named
            .chain((members.len() > NAMED_IN_CYCLE).then(|| "… → ".to_owned()))
            .collect();
        let cycle = format!("{first} → {between}{first}");
        let diagnostic = Diagnostic::new(
            codes::DEFINITION_CYCLE,
            format!("macros use each other in a cycle: {cycle}"),
        )
        .note("a macro is copied in place of each use, so this would never end")
        .hint("repeat with `LOOP`, or leave the work for the next lifetime");
        self.report(
            diagnostic,
            site,
            format!("`{first}` is used here inside itself"),
        )
    }

    /// Expands the macros that nothing uses, for their errors, and warns of them.
    pub(super) fn check_unused_definitions(&mut self, scope: Scope<'_>) {
        let is_used = |expander: &Self, index: usize| expander.definitions.by_name[index].is_used;
        let unused: Vec<_> = (0..self.definitions.by_name.len())
            .filter(|&index| !is_used(self, index))
            .collect();
        for &index in &unused {
            // Clauses mean nothing outside their instruction.
            let has_keys = self.definitions.by_name[index]
                .items
                .first()
                .is_some_and(is_key);
            if !self.has_given_up && !is_used(self, index) && !has_keys {
                self.is_checking_unused = true;
                let _ = self.expand_definition(index, scope.place);
            }
        }
        // A use may be hidden in a call that failed.
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        for name in unused
            .into_iter()
            .map(|index| self.definitions.by_name[index].name.span)
        {
            let diagnostic = Diagnostic::new(
                codes::UNUSED_MACRO,
                format!(
                    "the macro `{}` is never used",
                    &self.request.text()[name.range()]
                ),
            );
            self.diagnostics.push(
                diagnostic
                    .at(name, "defined here")
                    .hint("use it or remove it"),
            );
        }
    }
}
