//! From the syntax trees of a program's files to one typed program: names, types and flow.
//!
//! Checking goes on after an error. What is wrong gives `None`, and whatever meets a `None` says
//! nothing more, so that one mistake is one error. A variable or field whose type is wrong has
//! [`Type::Nothing`].

mod aggregate;
mod builtin;
mod call;
mod constant;
mod expression;
mod flow;
mod generic;
mod items;
mod lost_changes;
mod names;
mod operator;
mod selection;
mod statement;
mod structures;
mod types;
mod unknown;
mod variables;
mod written_type;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::Files;
use super::syntax::{self, Tree};
use super::typed::{EnumerationId, FunctionId, Program, StructureId, Type, VariableId};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::source::Span;
pub(super) use builtin::Builtin;
pub(super) use constant::{Literal, exact};
pub(super) use items::missing_main;
pub(super) use types::type_name;
pub(super) use unknown::import_edit;

/// What a name stands for. In a function over any type, that is the function as it is written, in
/// which whatever depends on its types has [`Type::Nothing`], and never one of its instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Variable(VariableId),
    /// An index into [`Checked::constants`].
    Constant(usize),
    Function(FunctionId),
    TypeParameter(FunctionId, usize),
    Structure(StructureId),
    Field(StructureId, usize),
    Enumeration(EnumerationId),
    Enumerator(EnumerationId, usize),
    Builtin(Builtin),
}

/// A name in the source.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    pub(super) span: Span,
    pub(super) symbol: Symbol,
}

/// All that is known of a program. If it has errors, parts of it are missing.
pub(super) struct Checked {
    pub(super) program: Program,
    /// The names of every file. A field inside a function over any type is here once for each
    /// instance.
    pub(super) occurrences: Vec<Occurrence>,
    /// The name in the declaration of each symbol. The variables and functions of instances are no
    /// symbols, and nor are tests.
    pub(super) declarations: FxHashMap<Symbol, Span>,
    /// The value of each constant, unless it has an error.
    pub(super) constants: Vec<Option<Literal>>,
    /// What the program's own file declares outside its functions, and then what it imports.
    pub(super) top_level: Vec<Symbol>,
}

/// Checks the files of a program, which may have faults.
pub(super) fn check(files: &Files<'_>, diagnostics: &mut Vec<Diagnostic>) -> Checked {
    let mut checker = Checker {
        files,
        program: Program::default(),
        names: names::Names::default(),
        variables: variables::Variables::default(),
        structures: structures::Structures::default(),
        constants: constant::Constants::default(),
        generics: generic::Generics::default(),
        definitions: Vec::new(),
        facts: flow::Facts::default(),
        context: Context::default(),
        allowance: Some(files.allowance),
        has_errors: files
            .modules
            .iter()
            .any(|module| module.tree.has_errors || !module.is_complete),
        reported: FxHashSet::default(),
        diagnostics,
    };
    (0..files.modules.len()).for_each(|module| checker.module(module));
    checker.instance_bodies();
    checker.unused_variables();
    checker.uncalled_generics();
    Checked {
        top_level: checker.top_level(),
        constants: checker.constants.into_values(),
        program: checker.program,
        occurrences: checker.names.occurrences,
        declarations: checker.names.declarations,
    }
}

struct Checker<'a, 'b> {
    files: &'b Files<'a>,
    program: Program,
    names: names::Names<'a>,
    variables: variables::Variables<'a>,
    structures: structures::Structures<'a, 'b>,
    constants: constant::Constants<'a, 'b>,
    generics: generic::Generics,
    /// One for each of the program's functions.
    definitions: Vec<Definition<'a, 'b>>,
    /// About the function being checked.
    facts: flow::Facts,
    context: Context,
    /// `None` once the program has been refused for its size.
    allowance: Option<Allowance>,
    has_errors: bool,
    /// The place and title of what has been said of instances, which would otherwise be repeated.
    reported: FxHashSet<(Option<Span>, String)>,
    diagnostics: &'b mut Vec<Diagnostic>,
}

/// Where a function of the program comes from.
struct Definition<'a, 'b> {
    written: &'b syntax::Function<'a>,
    module: usize,
    role: Role,
    /// `None` if its type is wrong.
    result: Option<Type>,
}

#[derive(Clone)]
enum Role {
    Plain,
    /// A function over any type, as it is written. Nothing calls it, and it has no body.
    Generic,
    /// Such a function with its types chosen.
    Instance {
        types: Rc<[Type]>,
        /// The first call that chose them, and the function that it is in.
        call: Span,
        caller: Option<FunctionId>,
    },
}

/// Where the statement being checked stands.
#[derive(Clone, Copy, Default)]
struct Context {
    module: usize,
    /// `None` among the globals, and in a function whose head is a fault.
    function: Option<FunctionId>,
    is_in_loop: bool,
    /// Where the innermost block ends.
    block_end: u32,
    /// What messages call the expression being checked, if it must be constant.
    constant: Option<&'static str>,
}

impl<'a, 'b> Checker<'a, 'b> {
    fn report(&mut self, mut diagnostic: Diagnostic) {
        let place = diagnostic.primary.as_ref().map(|label| label.span);
        match (self.context.function, self.role()) {
            (Some(generic), Role::Generic) => return self.generics.hold(generic, diagnostic),
            (Some(instance), Role::Instance { .. }) => {
                if !self.reported.insert((place, diagnostic.title.clone())) {
                    return;
                }
                if diagnostic.is_error() {
                    diagnostic.backtrace = self.choosing_calls(instance);
                }
            }
            _ => {}
        }
        // An imported file gets its warnings when it is checked itself.
        let is_imported = place.is_some_and(|place| place.file != self.files.root().tree.span.file);
        let is_first_error = diagnostic.is_error() && !self.has_errors;
        self.has_errors |= diagnostic.is_error();
        if (diagnostic.is_error() || !is_imported)
            && (self.diagnostics.len() < MOST_DIAGNOSTICS || is_first_error)
        {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error, and gives the `None` that stands for it.
    fn refuse<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// Pays for `bytes` that the text at `cause` adds to the program, beyond the price of that text.
    fn pay(&mut self, bytes: usize, cause: Span, label: &str) -> Option<()> {
        if matches!(self.role(), Role::Generic) {
            return self.allowance.as_ref().map(|_| ());
        }
        let Err(refusal) = self.allowance.as_mut()?.grow(bytes) else {
            return Some(());
        };
        self.allowance = None;
        self.refuse(refusal.at(cause, label))
    }

    /// That of the function being checked.
    fn role(&self) -> &Role {
        self.context
            .function
            .map_or(&Role::Plain, |function| &self.definitions[function.0].role)
    }

    /// That of the file being checked.
    fn tree(&self) -> &'b Tree<'a> {
        &self.files.modules[self.context.module].tree
    }

    fn text(&self, span: Span) -> &'a str {
        self.files.sources.text_at(span)
    }

    fn function_syntax(&self, function: FunctionId) -> &'b syntax::Function<'a> {
        self.definitions[function.0].written
    }
}
