//! Binds a macro's parameters, and expands its body.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::expand::blocks::{Block, Visit};
use crate::languages::sixmat::expand::memo::Digest;
use crate::languages::sixmat::expand::{Attempt, Expander, Failed, Following, Place, Scope};
use crate::languages::sixmat::graph::{Bindings, ExpansionId, MacroUse, Origin};
use crate::languages::sixmat::syntax::{Argument, Item, ItemKind, Signature};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// The most members of a cycle that its title names.
const NAMED_IN_CYCLE: usize = 12;

/// What the expansion of a use depends on, besides its macro and its arguments.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Context {
    place: Place,
    /// The serial number of its block.
    block: Option<usize>,
}

/// A use of a macro, whose arguments have been evaluated.
pub(crate) struct Use<'a> {
    pub(crate) index: usize,
    pub(crate) values: Vec<Value>,
    /// The arguments as written.
    pub(crate) arguments: &'a [Argument],
    pub(crate) span: Span,
}

/// What a use gives to the block parameter.
enum Given<'a> {
    Nothing,
    Written(Box<Block<'a>>),
    /// The enclosing macro's own block.
    Forwarded(&'a Block<'a>),
}

impl<'a> Given<'a> {
    fn block(&self) -> Option<&Block<'a>> {
        match self {
            Given::Nothing => None,
            Given::Written(block) => Some(block),
            Given::Forwarded(block) => Some(block),
        }
    }
}

impl<'a> Expander<'a> {
    /// Expands a use of a macro among instructions. Equal uses share one expansion.
    #[inline(never)]
    pub(in crate::languages::sixmat::expand) fn use_definition(
        &mut self,
        used: Use<'_>,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let given = self.bind(&used, following, scope)?;
        let context = Context {
            place: scope.place,
            block: given.block().map(|block| block.serial),
        };
        let digest = Digest::of((used.index, &used.values, &context));
        let is_equal = |id: ExpansionId| {
            matches!(&self.graph[id].origin, Origin::Definition(known)
                if known.index == used.index && *known.arguments.values == *used.values)
        };
        let callee = match self.definitions.expansions.get(digest, &context, is_equal) {
            Some(callee) => callee,
            None => {
                let callee = self
                    .enter(&used, scope.place, &given, false, &mut Self::items)?
                    .ok_or(Failed)?;
                // A block that is written here is never seen twice.
                if !matches!(given, Given::Written(_)) {
                    self.definitions.expansions.insert(digest, context, callee);
                }
                callee
            }
        };
        self.push_call(used.span, callee, matches!(given, Given::Forwarded(_)));
        Ok(())
    }

    /// Calls `visit` on the body of the macro that `item` uses, which means something only among
    /// its neighbours and so cannot be shared.
    pub(in crate::languages::sixmat::expand) fn splice_macro(
        &mut self,
        item: &Item,
        following: Following<'_, '_>,
        scope: Scope<'_>,
        visit: Visit<'_, 'a>,
    ) -> Attempt {
        let (call, index) = self.macro_call(item).ok_or(Failed)?;
        if !call.name.text.ends_with('!') {
            // This gives the warning.
            self.resolve(&call.name)?;
        }
        let (arguments, _) = self.definitions.split_arguments(index, &call.arguments);
        let span = call
            .name
            .span
            .to(arguments.last().map_or(call.name.span, |last| last.span));
        let used = Use {
            index,
            values: self.evaluate(arguments, scope)?,
            arguments,
            span,
        };
        let given = self.bind(&used, following, scope)?;
        self.work_left = self
            .work_left
            .saturating_sub(1 + self.definitions.by_name[index].items.len());
        if let Some(callee) = self.enter(&used, scope.place, &given, true, visit)? {
            self.push_call(span, callee, matches!(given, Given::Forwarded(_)));
        }
        Ok(())
    }

    /// Expands a macro that has no parameters, without using it anywhere.
    pub(super) fn try_definition(&mut self, index: usize, scope: Scope<'_>) {
        let definition = &mut self.definitions.by_name[index];
        definition.is_being_expanded = true;
        let items = definition.items;
        let _ = self.gather(Origin::Contents, |expander| expander.items(items, scope));
        self.definitions.by_name[index].is_being_expanded = false;
    }

    /// Checks a use against the macro's signature, and takes its block from `following`.
    fn bind<'b, 'f: 'b>(
        &mut self,
        used: &Use<'_>,
        following: Following<'f, '_>,
        scope: Scope<'b>,
    ) -> Attempt<Given<'b>> {
        let definition = &mut self.definitions.by_name[used.index];
        definition.is_used = true;
        let signature = definition.signature;
        let fault = if definition.is_being_expanded {
            Some(self.report_cycle(used))
        } else {
            (used.values.len() != signature.parameters.len())
                .then(|| self.report_count(used, signature, following.first()))
        };
        match (fault, signature.block) {
            (Some(failed), None) => return Err(failed),
            (Some(failed), Some(_)) => return self.skip_block(following, scope).and(Err(failed)),
            (None, None) => return Ok(Given::Nothing),
            (None, Some(_)) => {}
        }
        let given = match following.first().map(|next| &next.kind) {
            Some(ItemKind::Body(body)) => {
                Given::Written(Box::new(self.block(following, body.bracket, scope, true)))
            }
            Some(ItemKind::BlockParameter) => Given::Forwarded(scope.block.ok_or(Failed)?),
            Some(ItemKind::Fault) => return Err(Failed),
            _ => {
                let title = format!(
                    "`{}` needs a block or a group",
                    self.text_at(signature.name.span)
                );
                let diagnostic = self
                    .misuse(title, signature)
                    .hint("add `{ ... }` or `[ ... ]`");
                return Err(self.report(diagnostic, used.span, "nothing in brackets follows this"));
            }
        };
        *following = &following[1..];
        Ok(given)
    }

    fn skip_block(&mut self, following: Following<'_, '_>, scope: Scope<'_>) -> Attempt {
        if !self.is_surveying {
            return self.salvage(following, scope);
        }
        let has_block = following
            .first()
            .is_some_and(|next| scope.body(next).is_some());
        *following = &following[usize::from(has_block)..];
        Ok(())
    }

    fn enter(
        &mut self,
        used: &Use<'_>,
        place: Place,
        given: &Given<'_>,
        is_spliced: bool,
        visit: Visit<'_, 'a>,
    ) -> Attempt<Option<ExpansionId>> {
        let site = used.span;
        self.check_progress(site)?;
        let definition = &mut self.definitions.by_name[used.index];
        definition.is_being_expanded = true;
        let (signature, items) = (definition.signature, definition.items);
        let origin = Origin::Definition(Arc::new(MacroUse {
            index: used.index,
            name: signature.name.span,
            arguments: Bindings {
                names: Arc::clone(&signature.parameters),
                values: used.values[..].into(),
            },
            body: given.block().and_then(|block| block.stand_in().bracket()),
            is_spliced,
        }));
        let scope = Scope {
            parameters: &used.values,
            block: given.block(),
            ..Scope::new(place)
        };
        let callee = self.frame(Step { site, origin }, |expander| {
            visit(expander, items, scope)
        });
        self.definitions.by_name[used.index].is_being_expanded = false;
        callee
    }

    /// The start of the error for a use that does not fit `signature`.
    fn misuse(&self, title: String, signature: &Signature) -> Diagnostic {
        Diagnostic::new(codes::NO_RULE_FITS, title).related(signature.name.span, "defined here")
    }

    fn report_count(
        &mut self,
        used: &Use<'_>,
        signature: &Signature,
        next: Option<&Item>,
    ) -> Failed {
        let name = self.text_at(signature.name.span);
        let (wanted, given) = (signature.parameters.len(), used.values.len());
        let title = match wanted {
            0 => format!("`{name}` takes no arguments"),
            1 => format!("`{name}` takes 1 argument, but is given {given}"),
            _ => format!("`{name}` takes {wanted} arguments, but is given {given}"),
        };
        let hint = if wanted == 0 && signature.block.is_none() {
            format!("remove them, or give it parameters, as in `DEFINE {name} @a {{ ... }}`")
        } else {
            let names: Vec<_> = signature
                .parameters
                .iter()
                .map(|&span| self.text_at(span))
                .collect();

            let block = signature.block.map(|_| "{ ... }".to_owned());
            let parts = [name.to_owned(), names.join(", "), block.unwrap_or_default()];
            let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
            format!("its form is `{}`", parts.join(" "))
        };
        let (span, label) = match (signature.parameters.get(given), used.arguments.get(wanted)) {
            (Some(&missing), _) => (
                used.span,
                format!("nothing is given for `{}`", self.text_at(missing)),
            ),
            (None, Some(surplus)) => (surplus.span.to(used.span), "unexpected".to_owned()),
            (None, None) => (used.span, "too many arguments".to_owned()),
        };
        let mut diagnostic = self.misuse(title, signature).hint(hint);
        if let [.., last] = signature.parameters[..]
            && given + 1 == wanted
            && signature.block.is_none()
            && next.is_some_and(|next| next.body_items().is_some())
        {
            let last = self.text_at(last);
            diagnostic = diagnostic.note(format!("a parameter that takes a block is written in braces, with no comma before it: `{{{last}}}`"));
        }
        self.report(diagnostic, span, label)
    }

    fn report_cycle(&mut self, used: &Use<'_>) -> Failed {
        // A definition that was never closed has swallowed its own uses.
        if !self.is_balanced {
            return Failed;
        }
        let is_start = |step: &Step| matches!(&step.origin, Origin::Definition(other) if other.index == used.index);
        let start = self.stack.iter().rposition(is_start);
        let members = self.stack[start.map_or(0, |start| start + 1)..].iter();
        let mut members = members.filter(|step| !matches!(step.origin, Origin::Turn(_)));
        let first = self.text_at(self.definitions.by_name[used.index].signature.name.span);
        let named = members.by_ref().take(NAMED_IN_CYCLE);
        let mut between: String = named
            .map(|step| step.describe(self.request.sources) + " → ")
            .collect();
        between.extend(members.next().map(|_| "… → "));
        let hint = if used.values.is_empty() {
            "repeat with `LOOP`, or leave the work for the next lifetime"
        } else {
            "repeat with `EACH` while compiling, or with `LOOP` while running"
        };
        let diagnostic = Diagnostic::new(
            codes::DEFINITION_CYCLE,
            format!("macros use each other in a cycle: {first} → {between}{first}"),
        )
        .note("a macro is copied in place of each use, so this would never end")
        .hint(hint);
        self.report(
            diagnostic,
            used.span,
            format!("`{first}` is used here inside itself"),
        )
    }
}
