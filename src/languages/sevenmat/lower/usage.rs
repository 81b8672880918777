//! What a program does with its variables and strings, which decides what may be borrowed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::walk::{self, Node};
use crate::languages::sevenmat::layout::parts::{MOST_PARTS, Parts, Strings};
use crate::languages::sevenmat::typed::{
    Arithmetic, Expression, ExpressionKind, FunctionId, Program, StatementKind, StructureId, Type,
    VariableId,
};
use crate::source::Span;

/// A way to use a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Access {
    Any,
    Change,
}

pub(super) struct Usage {
    /// The variables that change after they get their first value.
    pub(super) changed: FxHashSet<VariableId>,
    /// For each variable, how many of its uses may copy a handle from it.
    copies: FxHashMap<VariableId, isize>,
    pub(super) strings: Strings,
    /// Whether any string is indexed or sliced.
    pub(super) indexes_strings: bool,
    /// The first use of a type that cannot be laid out.
    pub(super) too_many_parts: Option<Span>,
    callers: FxHashMap<FunctionId, Vec<FunctionId>>,
    /// The functions that use each global in their own text.
    users: FxHashMap<(VariableId, Access), Vec<FunctionId>>,
    /// The functions that use each global, or call one that does.
    reaching: FxHashMap<(VariableId, Access), FxHashSet<FunctionId>>,
}

/// What decides whether strings need chunks.
#[derive(Default)]
struct StringUse {
    grows: bool,
    reads_lines: bool,
    is_indexed: bool,
}

impl Usage {
    /// Looks at what `main` reaches, or at every function if there is none.
    pub(super) fn of(program: &Program, main: Option<FunctionId>) -> Usage {
        let mut usage = Usage {
            changed: FxHashSet::default(),
            copies: FxHashMap::default(),
            strings: Strings::Flat,
            indexes_strings: false,
            too_many_parts: None,
            callers: FxHashMap::default(),
            users: FxHashMap::default(),
            reaching: FxHashMap::default(),
        };
        let all = (0..program.functions.len())
            .map(FunctionId)
            .filter(|&id| main.is_none_or(|main| main == id));
        let mut pending = Vec::from_iter(all.map(Some).chain([None]));
        let mut seen = FxHashSet::from_iter(pending.iter().flatten().copied());
        let (mut strings, mut layouts) = (StringUse::default(), Layouts::new(program));
        while let Some(function) = pending.pop() {
            let body = function.map_or(&program.initialisers, |id| &program.functions[id.0].body);
            for statement in body {
                Node::Statement(statement).walk(
                    function != main && function.is_some(),
                    &mut |node, repeats| {
                        usage.note(program, node, function);
                        usage.too_many_parts = usage.too_many_parts.or_else(|| layouts.fault(node));
                        strings.note(node, repeats);
                        if let Some(callee) = callee(node) {
                            usage.callers.entry(callee).or_default().extend(function);
                            pending.extend(seen.insert(callee).then_some(Some(callee)));
                        }
                    },
                );
            }
        }
        let mut globals = program
            .variables
            .iter()
            .filter(|variable| variable.owner.is_none());
        let global = globals.find(|variable| layouts.is_too_large(&variable.kind));
        usage.too_many_parts = global
            .map(|variable| variable.span)
            .or(usage.too_many_parts);
        usage.indexes_strings = strings.is_indexed;
        if strings.grows || strings.reads_lines && strings.is_indexed {
            usage.strings = Strings::Chunked;
        }
        usage
    }

    fn note(&mut self, program: &Program, node: Node<'_>, function: Option<FunctionId>) {
        let mut note_user = |variable: VariableId, access| {
            if program.variables[variable.0].owner.is_none() {
                self.users
                    .entry((variable, access))
                    .or_default()
                    .extend(function);
            }
        };
        // An initialiser gives its global the first value.
        let is_initialiser = function.is_none() && matches!(node, Node::Statement(_));
        if let Some(variable) = node.changed_variable().filter(|_| !is_initialiser) {
            note_user(variable, Access::Change);
            self.changed.insert(variable);
        }
        let Node::Expression(expression) = node else {
            return;
        };
        use ExpressionKind::{Has, Index, Length, Slice, Variable};
        match &expression.kind {
            Variable(variable) => {
                note_user(*variable, Access::Any);
                *self.copies.entry(*variable).or_default() += 1;
            }
            Index(whole, _) | Has(whole, _) | Length(whole) | Slice(whole, ..) => {
                let mut whole = &**whole;
                while let ExpressionKind::Field(structure, _) = &whole.kind {
                    whole = structure;
                }
                if let Variable(variable) = whole.kind {
                    *self.copies.entry(variable).or_default() -= 1;
                }
            }
            _ => {}
        }
    }

    /// Whether a handle in this variable is only ever looked through.
    pub(super) fn is_never_copied(&self, variable: VariableId) -> bool {
        self.copies.get(&variable).is_none_or(|&count| count == 0)
    }

    /// Whether a call of `function` may use `variable` in this way, other than as an argument.
    pub(super) fn reaches(
        &mut self,
        function: FunctionId,
        variable: VariableId,
        access: Access,
    ) -> bool {
        let Some(users) = self.users.get(&(variable, access)) else {
            return false;
        };
        let reaching = self.reaching.entry((variable, access)).or_insert_with(|| {
            let (mut pending, mut found) = (users.clone(), FxHashSet::default());
            while let Some(next) = pending.pop() {
                if found.insert(next) {
                    pending.extend(self.callers.get(&next).into_iter().flatten());
                }
            }
            found
        });
        reaching.contains(&function)
    }

    /// Whether running `code` may use `variable` in this way.
    pub(super) fn uses(&mut self, code: Node<'_>, variable: VariableId, access: Access) -> bool {
        if access == Access::Change && !self.changed.contains(&variable) {
            return false;
        }
        code.any(|node| match (callee(node), node, access) {
            (Some(function), ..) => self.reaches(function, variable, access),
            (_, _, Access::Change) => node.changed_variable() == Some(variable),
            (_, Node::Expression(value), Access::Any) => walk::root(value) == Some(variable),
            (_, Node::Statement(_), Access::Any) => false,
        })
    }

    /// Whether a value makes no call, changes nothing, and reads only variables that are `is_known`.
    pub(super) fn is_literal(
        &self,
        value: &Expression,
        is_known: impl Fn(VariableId) -> bool,
    ) -> bool {
        use ExpressionKind::*;
        !Node::Expression(value).any(|node| match node {
            Node::Expression(part) => match part.kind {
                Variable(variable) => !is_known(variable),
                Call(..) | Pop(_) | ReadLineInto(_) => true,
                _ => false,
            },
            Node::Statement(_) => true,
        })
    }
}

fn callee(node: Node<'_>) -> Option<FunctionId> {
    match node {
        Node::Expression(Expression {
            kind: ExpressionKind::Call(function, _),
            ..
        }) => Some(*function),
        _ => None,
    }
}

fn is_text(value: &Expression) -> bool {
    matches!(value.result, Type::Text { .. })
}

/// Whether a string is made anew from a few characters, so that it cannot be an earlier result.
pub(super) fn is_fresh(value: &Expression) -> bool {
    use ExpressionKind::*;
    match &value.kind {
        Text(_) | Chr(_) | ReadCharacter | Arithmetic(..) => true,
        Convert(source) => !is_text(source),
        Index(whole, _) => is_text(whole),
        _ => false,
    }
}

impl StringUse {
    /// `repeats` says that the node may run many times.
    fn note(&mut self, node: Node<'_>, repeats: bool) {
        use ExpressionKind::{Index, ReadAll, ReadLine, ReadLineInto, Slice};
        match node {
            Node::Statement(statement) => {
                self.grows |= repeats
                    && matches!(&statement.kind, StatementKind::Update(place, ..) if is_text(place));
            }
            Node::Expression(value) => match &value.kind {
                ExpressionKind::Arithmetic(Arithmetic::Add, left, right) if is_text(value) => {
                    self.grows |= repeats && !(is_fresh(left) && is_fresh(right));
                }
                ReadAll => self.grows = true,
                ReadLine | ReadLineInto(_) => self.reads_lines = true,
                Index(whole, _) | Slice(whole, ..) => self.is_indexed |= is_text(whole),
                _ => {}
            },
        }
    }
}

/// Finds the types that hold a structure with too many parts.
struct Layouts<'a> {
    program: &'a Program,
    parts: Parts<'a>,
    known: FxHashMap<StructureId, bool>,
}

impl<'a> Layouts<'a> {
    fn new(program: &'a Program) -> Self {
        Layouts {
            program,
            parts: Parts::new(&program.structures, Strings::Chunked),
            known: FxHashMap::default(),
        }
    }

    fn fault(&mut self, node: Node<'_>) -> Option<Span> {
        let (kind, span) = match node {
            Node::Expression(value) => (&value.result, value.span),
            Node::Statement(statement) => match statement.kind {
                StatementKind::Declare(variable, _) => {
                    (&self.program.variables[variable.0].kind, statement.span)
                }
                _ => return None,
            },
        };
        self.is_too_large(kind).then_some(span)
    }

    fn is_too_large(&mut self, kind: &Type) -> bool {
        match kind {
            Type::Array { element: inner, .. } | Type::Map { value: inner, .. } => {
                self.is_too_large(inner)
            }
            Type::Structure(id) => self.known.get(id).copied().unwrap_or_else(|| {
                let mut fields = self.program.structures[id.0].fields.iter();
                let is_too_large = self.parts.of(kind).len() > MOST_PARTS
                    || fields.any(|field| self.is_too_large(&field.kind));
                self.known.insert(*id, is_too_large);
                is_too_large
            }),
            _ => false,
        }
    }
}
