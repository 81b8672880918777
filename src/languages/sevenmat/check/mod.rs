//! From a syntax tree to a typed program: names, types and flow.
//!
//! Checking goes on after an error. What is wrong gives `None`, and whatever meets a `None` says
//! nothing more, so that one mistake is one error. A variable or field whose type is wrong has
//! [`Type::Nothing`].

mod builtin;
mod call;
mod expression;
mod flow;
mod items;
mod names;
mod operator;
mod statement;
mod structures;
mod types;

use rustc_hash::FxHashMap;

use super::syntax::{self, Tree};
use super::typed::{FunctionId, Program, StructureId, Type, VariableId};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::source::Span;
pub(super) use builtin::Builtin;
pub(super) use items::missing_main;
pub(super) use types::{signature, type_name};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Variable(VariableId),
    Function(FunctionId),
    Structure(StructureId),
    Field(StructureId, usize),
    Builtin(Builtin),
}

/// A name in the source.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    pub(super) span: Span,
    pub(super) symbol: Symbol,
}

/// All that is known of a file. If it has errors, parts of the program are missing.
pub(super) struct Checked {
    /// Its structures and functions have the same indexes as those of the tree.
    pub(super) program: Program,
    pub(super) occurrences: Vec<Occurrence>,
}

/// Checks a tree, which may have faults.
pub(super) fn check(tree: &Tree<'_>, diagnostics: &mut Vec<Diagnostic>) -> Checked {
    let mut checker = Checker {
        tree,
        program: Program::default(),
        occurrences: Vec::new(),
        names: names::Names::default(),
        fields: FxHashMap::default(),
        sizes: Vec::new(),
        results: Vec::new(),
        context: Context::default(),
        has_errors: tree.has_errors,
        diagnostics,
    };
    checker.structures();
    checker.items();
    checker.unused_variables();
    Checked {
        program: checker.program,
        occurrences: checker.occurrences,
    }
}

struct Checker<'a, 'b> {
    tree: &'b Tree<'a>,
    program: Program,
    occurrences: Vec<Occurrence>,
    names: names::Names<'a>,
    fields: FxHashMap<(StructureId, &'a str), usize>,
    /// The size of each structure, or `None` if it was refused.
    sizes: Vec<Option<structures::Size>>,
    /// The result of each function, or `None` if its type is wrong.
    results: Vec<Option<Type>>,
    context: Context,
    has_errors: bool,
    diagnostics: &'b mut Vec<Diagnostic>,
}

/// Where the statement being checked stands.
#[derive(Clone, Copy, Default)]
struct Context {
    /// `None` among the globals, and in a function whose head is a fault.
    function: Option<FunctionId>,
    is_in_loop: bool,
    /// Where the innermost block ends.
    block_end: u32,
}

impl<'a, 'b> Checker<'a, 'b> {
    fn report(&mut self, diagnostic: Diagnostic) {
        let is_first_error = diagnostic.is_error() && !self.has_errors;
        self.has_errors |= diagnostic.is_error();
        if self.diagnostics.len() < MOST_DIAGNOSTICS || is_first_error {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives the `None` that stands for it.
    fn refuse<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    fn function_syntax(&self, function: FunctionId) -> &'b syntax::Function<'a> {
        &self.tree.functions[function.0]
    }
}
