//! Declaring names and looking them up. Variables, functions and structures are named apart.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Builtin, Checker, Occurrence, Symbol};
use crate::diagnostic::{Diagnostic, suggestion};
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{Name, foreign_word};
use crate::languages::sevenmat::typed::{FunctionId, StructureId, Type, Variable, VariableId};
use crate::source::Span;

/// Each search for a near name reads every name, so only this many are made.
const MOST_SUGGESTIONS: usize = 50;

type Table<'a, T> = IndexMap<&'a str, T, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Names<'a> {
    pub(super) structures: Table<'a, StructureId>,
    pub(super) functions: Table<'a, FunctionId>,
    /// The visible variables, outermost first.
    pub(super) variables: Table<'a, VariableId>,
    /// The latest variable of each name, visible or not.
    latest: FxHashMap<&'a str, VariableId>,
    /// The variables whose name was declared again with another type.
    ambiguous: FxHashSet<VariableId>,
    usage: Vec<Usage>,
    suggestions: usize,
}

/// The most that has been done with a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Usage {
    Declared,
    Changed,
    Read,
}

pub(super) fn taken(what: &str, name: Name<'_>, first: Span) -> Diagnostic {
    let title = format!("there is already a {what} `{}`", name.text);
    Diagnostic::new(codes::NAME_TAKEN, title)
        .at(name.span, "declared again here")
        .related(first, "the other is declared here")
}

impl<'a> Checker<'a, '_> {
    pub(super) fn note_declaration(&mut self, name: Name<'_>, symbol: Symbol) {
        self.occurrences.push(Occurrence {
            span: name.span,
            symbol,
        });
    }

    pub(super) fn note_use(&mut self, name: Name<'_>, symbol: Symbol) {
        self.occurrences.push(Occurrence {
            span: name.span,
            symbol,
        });
    }

    /// Adds a variable to the program, without making it visible.
    pub(super) fn add_variable(
        &mut self,
        name: Name<'a>,
        kind: Option<Type>,
        scope: Span,
    ) -> VariableId {
        let variable = VariableId(self.program.variables.len());
        self.program.variables.push(Variable {
            name: name.text.to_owned(),
            kind: kind.unwrap_or(Type::Nothing),
            owner: self.context.function,
            is_reference: false,
            span: name.span,
            scope,
        });
        self.names.usage.push(Usage::Declared);
        self.note_declaration(name, Symbol::Variable(variable));
        variable
    }

    /// Makes a variable visible, until the table of variables is cut back.
    pub(super) fn reveal(&mut self, name: Name<'a>, variable: VariableId) {
        self.names.latest.insert(name.text, variable);
        let first = *self.names.variables.entry(name.text).or_insert(variable);
        if first == variable {
            return;
        }
        let other = &self.program.variables[first.0];
        let diagnostic = taken("variable", name, other.span)
            .hint("choose another name, or leave out the type to assign to the other");
        // A later use may mean either, so its type proves nothing.
        if other.kind != self.program.variables[variable.0].kind {
            self.names.ambiguous.insert(first);
        }
        self.report(diagnostic);
    }

    /// The variable of this name, and its type.
    pub(super) fn variable(&mut self, name: Name<'a>, usage: Usage) -> Option<(VariableId, Type)> {
        let Some(&variable) = self.names.variables.get(name.text) else {
            return self.unknown_variable(name);
        };
        self.note_use(name, Symbol::Variable(variable));
        let most = &mut self.names.usage[variable.0];
        *most = usage.max(*most);
        let kind = &self.program.variables[variable.0].kind;
        let is_known = *kind != Type::Nothing && !self.names.ambiguous.contains(&variable);
        is_known.then(|| (variable, kind.clone()))
    }

    fn unknown_variable<T>(&mut self, name: Name<'a>) -> Option<T> {
        let text = name.text;
        let diagnostic = self.unknown("variable", name)?;
        let owner = self.context.function;
        let ended = self.names.latest.get(text);
        let ended = ended.map(|ended| &self.program.variables[ended.0]);
        let diagnostic = if let Some(ended) = ended.filter(|ended| ended.owner == owner) {
            diagnostic
                .related(ended.span, "this one ends with its block")
                .hint("declare it before that block")
        } else if self.names.functions.contains_key(text) || Builtin::named(text).is_some() {
            diagnostic.hint(format!(
                "`{text}` is a function; call it with `{text}(...)`"
            ))
        } else if let Some(truth @ ("TRUE" | "FALSE")) = foreign_word(text) {
            diagnostic.fix(format!("write `{truth}`"), name.span, truth)
        } else {
            let hint = format!("declare it before its first use, as in `Int {text};`");
            self.suggest(diagnostic.hint(hint), name, |checker| {
                checker.names.variables.keys().copied().collect()
            })
        };
        self.refuse(diagnostic)
    }

    pub(super) fn unknown_function<T>(&mut self, name: Name<'a>) -> Option<T> {
        let diagnostic = self.unknown("function", name)?;
        let diagnostic = match (name.text, foreign_word(name.text)) {
            ("printf" | "println" | "puts" | "putchar" | "write", _) => {
                diagnostic.hint(r#"write `print "text", value, "\n";`"#)
            }
            (_, Some(word)) => diagnostic.fix(format!("write `{word}`"), name.span, word),
            (text, _) if self.names.variables.contains_key(text) => diagnostic.hint(format!(
                "`{text}` is a variable; an element is `{text}[index]`"
            )),
            (text, _) if self.names.structures.contains_key(text) => diagnostic.hint(format!(
                "declare a variable, as in `struct {text} value;`, and then set its fields"
            )),
            _ => self.suggest(diagnostic, name, |checker| {
                let functions = checker.names.functions.keys().copied();
                let builtins = Builtin::ALL.map(Builtin::name);
                functions.chain(builtins).chain(["Int", "Str"]).collect()
            }),
        };
        self.refuse(diagnostic)
    }

    pub(super) fn structure(&mut self, name: Name<'a>) -> Option<StructureId> {
        if let Some(&structure) = self.names.structures.get(name.text) {
            self.note_use(name, Symbol::Structure(structure));
            return Some(structure);
        }
        let diagnostic = self.unknown("structure", name)?;
        let diagnostic = self.suggest(diagnostic, name, |checker| {
            checker.names.structures.keys().copied().collect()
        });
        self.refuse(diagnostic)
    }

    /// The position of a field.
    pub(super) fn field(&mut self, structure: StructureId, name: Name<'a>) -> Option<usize> {
        if let Some(&position) = self.fields.get(&(structure, name.text)) {
            self.note_use(name, Symbol::Field(structure, position));
            return Some(position);
        }
        let definition = &self.tree.structures[structure.0];
        let fields = || definition.fields.iter().map(|field| field.name.text);
        let mut diagnostic = self.unknown("field", name)?;
        diagnostic.title = format!(
            "`struct {}` has no field `{}`",
            definition.name.text, name.text
        );
        if (1..=12).contains(&definition.fields.len()) {
            let list = fields().collect::<Vec<_>>().join("`, `");
            diagnostic = diagnostic.note(format!("it has `{list}`"));
        }
        let diagnostic = self.suggest(diagnostic, name, |_| fields().collect());
        self.refuse(diagnostic)
    }

    /// `None` if a fault may have declared the name.
    fn unknown(&self, what: &str, name: Name<'a>) -> Option<Diagnostic> {
        let title = format!("there is no {what} `{}`", name.text);
        let diagnostic = Diagnostic::new(codes::UNKNOWN_NAME, title);
        (!self.tree.excused.contains(name.text))
            .then(|| diagnostic.at(name.span, format!("unknown {what}")))
    }

    fn suggest(
        &mut self,
        diagnostic: Diagnostic,
        name: Name<'a>,
        candidates: impl FnOnce(&Self) -> Vec<&'a str>,
    ) -> Diagnostic {
        self.names.suggestions += 1;
        if self.names.suggestions > MOST_SUGGESTIONS {
            return diagnostic;
        }
        // Any name of one letter is one edit from any other.
        let is_likely = |near: &&str| name.text.len() > 1 || near.eq_ignore_ascii_case(name.text);
        match suggestion::nearest(name.text, candidates(self).into_iter()).filter(is_likely) {
            Some(near) => diagnostic.fix(format!("did you mean `{near}`?"), name.span, near),
            None => diagnostic,
        }
    }

    /// Warns of the variables that are never read. An error may hide a use, so it silences this.
    pub(super) fn unused_variables(&mut self) {
        if self.has_errors {
            return;
        }
        for (index, usage) in std::mem::take(&mut self.names.usage)
            .into_iter()
            .enumerate()
        {
            let Variable {
                name, owner, span, ..
            } = &self.program.variables[index];
            let is_unfinished = owner.is_none() && self.program.main.is_none();
            if usage == Usage::Read || name.starts_with('_') || is_unfinished {
                continue;
            }
            let warning = |title, label| {
                Diagnostic::new(codes::UNUSED_VARIABLE, format!("`{name}` is {title}"))
                    .at(*span, label)
            };
            let hint = format!("remove it, or call it `_{name}` if this is meant");
            self.report(match usage {
                Usage::Declared => {
                    warning("never used", "declared here").fix(hint, *span, format!("_{name}"))
                }
                _ => warning("changed, but never read", "declared here").hint(hint),
            });
        }
    }
}
