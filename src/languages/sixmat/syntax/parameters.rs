//! The parameters that are in scope. Names are resolved while parsing, because a block parameter
//! ends an argument list and any other continues it.

use rustc_hash::FxHashMap;

use crate::source::Span;

/// What a parameter stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// The argument in this slot.
    Argument(usize),
    Block,
}

/// One declaration.
#[derive(Clone, Copy)]
pub(super) struct Parameter {
    pub(super) meaning: Meaning,
    pub(super) span: Span,
    /// The index of its scope.
    scope: usize,
}

/// The parameters that a `DEFINE` or an `EACH` declares for its body.
#[derive(Default)]
pub(super) struct Declarations {
    /// Each name in upper case, its place, and whether it is the block parameter.
    pub(super) names: Vec<(String, Span, bool)>,
    /// Where the `EACH` stands, if they are its variables.
    pub(super) each: Option<Span>,
}

struct Scope {
    names: Vec<String>,
    /// How many bodies are open round its own.
    depth: usize,
    /// The first scope that can be seen from here. A macro sees none outside itself.
    first_visible: usize,
    next_slot: usize,
}

#[derive(Default)]
pub(super) struct Scopes {
    scopes: Vec<Scope>,
    /// The declarations of each name, innermost last.
    by_name: FxHashMap<String, Vec<Parameter>>,
}

impl Scopes {
    /// Brings `declarations` into scope for a body that opens inside `depth` others.
    pub(super) fn open(&mut self, declarations: Declarations, depth: usize) {
        let scope = self.scopes.len();
        let (first_visible, mut next_slot) = match (declarations.each, self.scopes.last()) {
            (Some(_), Some(outer)) => (outer.first_visible, outer.next_slot),
            _ => (scope, 0),
        };
        let mut names = Vec::new();
        for (name, span, is_block) in declarations.names {
            let meaning = if is_block {
                Meaning::Block
            } else {
                next_slot += 1;
                Meaning::Argument(next_slot - 1)
            };
            self.by_name
                .entry(name.clone())
                .or_default()
                .push(Parameter {
                    meaning,
                    span,
                    scope,
                });
            names.push(name);
        }
        self.scopes.push(Scope {
            names,
            depth,
            first_visible,
            next_slot,
        });
    }

    /// Ends the scope, if there is one, of a body that has closed and left `depth` others open.
    pub(super) fn close(&mut self, depth: usize) {
        let Some(scope) = self.scopes.pop_if(|scope| scope.depth == depth) else {
            return;
        };
        for name in scope.names {
            self.by_name.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// The parameter with this upper-case name.
    pub(super) fn find(&self, name: &str) -> Option<Parameter> {
        let first_visible = self.scopes.last()?.first_visible;
        let parameter = *self.by_name.get(name)?.last()?;
        (parameter.scope >= first_visible).then_some(parameter)
    }

    /// Every parameter that can be used here, innermost first.
    pub(super) fn visible(&self) -> impl Iterator<Item = Parameter> {
        let names = self.scopes.iter().rev().flat_map(|scope| &scope.names);
        names.filter_map(|name| self.find(name))
    }
}

/// The name in the token `@name+1`, with its `@`, and the amount with its sign, which may be empty.
pub(crate) fn split_amount(token: &str) -> (&str, &str) {
    let before_digits = token.trim_end_matches(|digit: char| digit.is_ascii_digit());
    match before_digits.strip_suffix(['+', '-']) {
        Some(name) if before_digits.len() < token.len() => token.split_at(name.len()),
        _ => (token, ""),
    }
}
