//! `DEFINE`d macros.

mod splice;
mod unused;
mod uses;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use sixmat_runtime::stack::with_stack;

pub(super) use splice::Run;
pub(super) use uses::Use;

use super::memo::Memo;
use super::names::missing_mark;
use super::{Attempt, Expander, Following, Place, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::include::Files;
use crate::languages::sixmat::rules::Rules;
use crate::languages::sixmat::syntax::{Bracket, Item, ItemKind, Name, Signature};
use crate::source::{FileId, Span};

struct Definition<'a> {
    signature: &'a Signature,
    items: &'a [Item],
    is_used: bool,
    is_being_expanded: bool,
}

/// Every macro of a program and of the files that it includes.
#[derive(Default)]
pub(super) struct Definitions<'a> {
    /// By the upper-case name with its `!`.
    by_name: IndexMap<String, Definition<'a>, FxBuildHasher>,
    expansions: Memo<uses::Context>,
    /// Where an argument follows a macro's last one without a comma, and so starts a clause.
    key_starts: FxHashSet<(FileId, u32)>,
}

impl<'a> Definitions<'a> {
    /// Finds the definitions first, since a macro may be used before its own.
    pub(super) fn collect(
        files: &'a Files,
        rules: &Rules,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Definitions<'a> {
        let mut definitions = Definitions::default();
        // The program comes last, so that a clash is reported there.
        for (index, (_, tree)) in files.trees.iter().enumerate().rev() {
            definitions.collect_in(&tree.items, index > 0, rules, diagnostics);
        }
        for gap in files
            .trees
            .iter()
            .flat_map(|(_, tree)| &tree.missing_commas)
        {
            let signature = definitions
                .find(&gap.callee, rules)
                .map(|index| definitions.by_name[index].signature);
            if signature.is_some_and(|signature| signature.parameters.len() == gap.position) {
                definitions
                    .key_starts
                    .insert((gap.argument.file, gap.argument.start));
            }
        }
        diagnostics.retain(|diagnostic| {
            let span = diagnostic.primary.as_ref().map(|primary| primary.span);
            diagnostic.code != codes::MISSING_COMMA
                || !span.is_some_and(|span| definitions.starts_key(span))
        });
        definitions
    }

    /// The program's misplaced definitions count too, so that their uses are no further errors.
    fn collect_in(
        &mut self,
        items: &'a [Item],
        is_included: bool,
        rules: &Rules,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        for (index, item) in items.iter().enumerate() {
            match &item.kind {
                ItemKind::Define(signature) => {
                    let body = items.get(index + 1);
                    if is_included && body.and_then(Item::bracket) != Some(Bracket::Block) {
                        diagnostics.push(lacks_block().at(item.span, LACKS_BLOCK));
                    }
                    let definition = Definition {
                        signature,
                        items: body.and_then(Item::body_items).unwrap_or_default(),
                        is_used: false,
                        is_being_expanded: false,
                    };
                    diagnostics.extend(self.add(definition, rules));
                }
                ItemKind::Body(body) if !is_included || body.bracket == Bracket::Group => {
                    with_stack(|| self.collect_in(&body.items, is_included, rules, diagnostics))
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, definition: Definition<'a>, rules: &Rules) -> Option<Diagnostic> {
        let Name { text, span, .. } = &definition.signature.name;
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
                    .related(first.signature.name.span, "first defined here"),
            );
        }
        self.by_name.insert(marked, definition);
        None
    }

    fn starts_key(&self, argument: Span) -> bool {
        self.key_starts.contains(&(argument.file, argument.start))
    }

    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        self.by_name.get_index_of(name)
    }

    /// The macro that `name` means, even if it lacks its `!`.
    fn find(&self, name: &str, rules: &Rules) -> Option<usize> {
        self.index_of(name).or_else(|| {
            let may_lack_mark = !name.ends_with('!')
                && name != "OVER"
                && rules.find(name, false).is_none()
                && !rules.has_word(name);
            may_lack_mark.then(|| self.index_of(&format!("{name}!")))?
        })
    }

    pub(super) fn parameter_count(&self, index: usize) -> usize {
        self.by_name[index].signature.parameters.len()
    }

    pub(super) fn is_being_expanded(&self, index: usize) -> bool {
        self.by_name[index].is_being_expanded
    }

    pub(super) fn takes_block(&self, index: usize) -> bool {
        self.by_name[index].signature.block.is_some()
    }

    pub(super) fn body(&self, index: usize) -> &'a [Item] {
        self.by_name[index].items
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a Name> {
        self.by_name
            .values()
            .map(|definition| &definition.signature.name)
    }

    /// Says of each macro among `steps` whether a use of it would now be a cycle.
    pub(super) fn set_being_expanded(&mut self, steps: &[Step], is_being_expanded: bool) {
        for step in steps {
            if let Origin::Definition(used) = &step.origin {
                self.by_name[used.index].is_being_expanded = is_being_expanded;
            }
        }
    }
}

const LACKS_BLOCK: &str = "`{ ... }` must follow this";

fn lacks_block() -> Diagnostic {
    Diagnostic::new(codes::MALFORMED_DEFINITION, "a definition needs a block")
        .hint("write `DEFINE name! { ... }`, or with parameters `DEFINE name! @a, @b { ... }`")
}

impl Expander<'_> {
    /// Passes over `DEFINE name! { … }`, whose body is expanded where it is used.
    #[inline(never)]
    pub(super) fn definition(
        &mut self,
        name: &Name,
        span: Span,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let body = following.first().filter(|next| next.body_items().is_some());
        *following = &following[usize::from(body.is_some())..];
        let is_nested =
            scope.place != Place::Outside || !self.stack.is_empty() || self.hidden_depth > 0;
        if is_nested && self.is_balanced {
            return Err(self.report_misplaced("DEFINE", span));
        }
        if body.and_then(Item::bracket) != Some(Bracket::Block) {
            let failed = self.report(lacks_block(), span, LACKS_BLOCK);
            // What stands here instead is most likely meant for a list of parameters.
            let has_list = following
                .first()
                .is_some_and(|next| matches!(next.kind, ItemKind::Key(_)));
            *following = &following[usize::from(has_list)..];
            return self.salvage(following, scope).and(Err(failed));
        }
        if !name.text.ends_with('!') {
            self.report(
                missing_mark(name, self.text_at(name.span)),
                name.span,
                "no `!`",
            );
        }
        Ok(())
    }
}
