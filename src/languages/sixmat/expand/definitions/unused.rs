//! Looks for errors in the program's macros that nothing uses, and warns of them.

use sixmat_runtime::stack::with_stack;

use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::expand::keys::is_key;
use crate::languages::sixmat::expand::{Expander, Scope};
use crate::languages::sixmat::syntax::{Item, ItemKind};

impl Expander<'_> {
    /// A program that `is_library`, having nothing but macros, is not expected to use them.
    pub(in crate::languages::sixmat::expand) fn check_unused_definitions(
        &mut self,
        scope: Scope<'_>,
        is_library: bool,
    ) {
        let is_unused = |expander: &Self, index: usize| {
            let definition = &expander.definitions.by_name[index];
            !definition.is_used && definition.signature.name.span.file == expander.request.file
        };
        let unused: Vec<_> = (0..self.definitions.by_name.len())
            .filter(|&index| is_unused(self, index))
            .collect();
        self.is_checking_unused = true;
        for &index in &unused {
            if self.has_given_up || !is_unused(self, index) {
                continue;
            }
            let (signature, items) = (
                self.definitions.by_name[index].signature,
                self.definitions.by_name[index].items,
            );
            if !signature.parameters.is_empty() || signature.block.is_some() {
                self.check_names(items);
            } else if !self.starts_with_key(items) {
                self.try_definition(index, scope);
            }
        }
        // A use may be hidden in a call that failed.
        if is_library || self.diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        for index in unused {
            let name = self.definitions.by_name[index].signature.name.span;
            let title = format!("the macro `{}` is never used", self.text_at(name));
            let diagnostic = Diagnostic::new(codes::UNUSED_MACRO, title);
            self.diagnostics.push(
                diagnostic
                    .at(name, "defined here")
                    .hint("use it or remove it"),
            );
        }
    }

    /// Whether `items` turn out to be clauses with keys, which mean nothing outside their
    /// instruction.
    pub(in crate::languages::sixmat::expand) fn starts_with_key(&self, items: &[Item]) -> bool {
        let mut items: &[Item] = items;
        let mut macros_left = self.definitions.by_name.len().min(SEARCH_DEPTH);
        while let Some(first) = items.first() {
            items = match (&first.kind, self.macro_call(first)) {
                (ItemKind::Each(_), _) => {
                    items.get(1).and_then(Item::body_items).unwrap_or_default()
                }
                (_, Some((_, index))) if macros_left > 0 => {
                    macros_left -= 1;
                    self.definitions.by_name[index].items
                }
                _ => return is_key(first),
            };
        }
        false
    }

    /// Without arguments a macro cannot be expanded, but a name that means nothing is an error
    /// whatever they are.
    fn check_names(&mut self, items: &[Item]) {
        for item in items {
            match &item.kind {
                ItemKind::Call(call) if !is_key(item) && !self.rules.has_word(&call.name.text) => {
                    let _ = self.resolve(&call.name);
                }
                ItemKind::Body(body) => with_stack(|| self.check_names(&body.items)),
                _ => {}
            }
        }
    }
}

/// Through how many macros a first key is looked for.
const SEARCH_DEPTH: usize = 64;
