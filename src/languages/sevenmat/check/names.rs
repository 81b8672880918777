//! The names that files declare outside their functions, and which of them each file sees.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Checker, Occurrence, Role, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::Name;
use crate::source::Span;

/// The kinds of thing that are named apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Structure,
    Enumeration,
    Function,
    /// Variables, constants and the values of enumerations.
    Value,
}

impl Space {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Space::Structure => "structure",
            Space::Enumeration => "enumeration",
            Space::Function => "function",
            Space::Value => "variable",
        }
    }
}

#[derive(Default)]
pub(super) struct Names<'a> {
    /// What each module declares.
    pub(super) modules: Vec<IndexMap<(Space, &'a str), Symbol, FxBuildHasher>>,
    pub(super) occurrences: Vec<Occurrence>,
    pub(super) declarations: FxHashMap<Symbol, Span>,
    /// How many searches for a near name have been made.
    pub(super) suggestions: usize,
}

pub(super) fn taken(what: &str, name: Name<'_>, first: Span) -> Diagnostic {
    let article = if what.starts_with('e') { "an" } else { "a" };
    let title = format!("there is already {article} {what} `{}`", name.text);
    Diagnostic::new(codes::NAME_TAKEN, title)
        .at(name.span, "declared again here")
        .related(first, "the other is declared here")
}

pub(super) fn is_exported(space: Space, name: &str) -> bool {
    !name.starts_with('_') && (space, name) != (Space::Function, "main")
}

impl<'a> Checker<'a, '_> {
    pub(super) fn note_declaration(&mut self, name: Name<'_>, symbol: Symbol) {
        if !matches!(self.role(), Role::Instance { .. }) {
            self.names.declarations.insert(symbol, name.span);
            self.note_use(name, symbol);
        }
    }

    pub(super) fn note_use(&mut self, name: Name<'_>, symbol: Symbol) {
        // Only an instance knows whose field a name is.
        if matches!(symbol, Symbol::Field(..)) || !matches!(self.role(), Role::Instance { .. }) {
            let span = name.span;
            self.names.occurrences.push(Occurrence { span, symbol });
        }
    }

    /// Gives a name its meaning throughout the file. `false` means that it had one already.
    pub(super) fn export(&mut self, space: Space, name: Name<'a>, symbol: Symbol) -> bool {
        let own = &mut self.names.modules[self.context.module];
        let first = *own.entry((space, name.text)).or_insert(symbol);
        if first != symbol {
            let what = match first {
                Symbol::Constant(_) | Symbol::Enumerator(..) => "constant",
                _ => space.noun(),
            };
            self.report(taken(what, name, self.names.declarations[&first]));
        }
        first == symbol
    }

    /// What the file itself declares by this name.
    pub(super) fn own(&self, space: Space, name: &'a str) -> Option<Symbol> {
        self.names.modules[self.context.module]
            .get(&(space, name))
            .copied()
    }

    /// What a name could mean here: the file's own thing, or else that of each import.
    fn meanings(&self, space: Space, name: &'a str) -> impl Iterator<Item = Symbol> {
        let own = self.own(space, name);
        let imports = match own.is_none() && is_exported(space, name) {
            true => &self.files.modules[self.context.module].imports[..],
            false => &[],
        };
        let imported = imports
            .iter()
            .filter_map(move |&module| self.names.modules[module].get(&(space, name)));
        own.into_iter().chain(imported.copied())
    }

    pub(super) fn is_visible(&self, space: Space, name: &'a str) -> bool {
        self.meanings(space, name).next().is_some()
    }

    /// The one thing that a name means here, apart from any local variable.
    pub(super) fn symbol(&mut self, space: Space, name: Name<'a>) -> Option<Symbol> {
        let meanings: Vec<_> = self.meanings(space, name.text).take(2).collect();
        match meanings[..] {
            [] => self.unknown_name(space, name),
            [symbol] => {
                self.note_use(name, symbol);
                Some(symbol)
            }
            [one, other, ..] => self.refuse(
                Diagnostic::new(
                    codes::AMBIGUOUS_NAME,
                    format!("two imports give `{}`", name.text),
                )
                .at(name.span, "this could mean either")
                .related(self.names.declarations[&one], "one is declared here")
                .related(
                    self.names.declarations[&other],
                    "the other is declared here",
                )
                .hint("rename one of them, or start its name with `_` to keep it to its file"),
            ),
        }
    }

    /// Every name that the file sees outside its functions.
    pub(super) fn visible_names(&self) -> impl Iterator<Item = (Space, &'a str, Symbol)> {
        let module = self.context.module;
        let imports = self.files.modules[module].imports.iter();
        let imported = imports
            .flat_map(|&import| &self.names.modules[import])
            .filter(|&(&(space, name), _)| {
                is_exported(space, name) && self.own(space, name).is_none()
            });
        let all = self.names.modules[module].iter().chain(imported);
        all.map(|(&(space, name), &symbol)| (space, name, symbol))
    }

    pub(super) fn top_level(&mut self) -> Vec<Symbol> {
        self.context.module = self.files.modules.len() - 1;
        self.visible_names().map(|(_, _, symbol)| symbol).collect()
    }
}
