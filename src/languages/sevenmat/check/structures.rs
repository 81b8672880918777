//! Structures: their fields and their cycles.

use rustc_hash::FxHashMap;

use super::names::{self, Space};
use super::written_type::Size;
use super::{Checker, Symbol, unknown};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Base, Kind, Name};
use crate::languages::sevenmat::typed::{Field, Structure, StructureId, Type};
use crate::source::Span;

/// A message lists the fields of a structure that has no more than this many.
const MOST_LISTED: usize = 12;

#[derive(Default)]
pub(super) struct Structures<'a, 'b> {
    written: Vec<&'b syntax::Structure<'a>>,
    visits: Vec<Visit>,
    /// The size of each, or `None` if it was refused.
    pub(super) sizes: Vec<Option<Size>>,
    fields: FxHashMap<(StructureId, &'a str), usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

/// The structure that a type holds, if any.
fn innermost<'a>(mut kind: &Kind<'a>) -> Option<Name<'a>> {
    loop {
        match &kind.base {
            Base::Map(_, value) => kind = value,
            Base::Structure(name) => return Some(*name),
            _ => return None,
        }
    }
}

impl<'a> Checker<'a, '_> {
    /// Declares and defines the structures of the file.
    pub(super) fn structures(&mut self) {
        let first = self.program.structures.len();
        for written in &self.tree().structures {
            let symbol = Symbol::Structure(StructureId(self.program.structures.len()));
            self.note_declaration(written.name, symbol);
            self.export(Space::Structure, written.name, symbol);
            self.program.structures.push(Structure {
                name: written.name.text.to_owned(),
                fields: Vec::new(),
            });
            self.structures.written.push(written);
            self.structures.visits.push(Visit::NotYet);
            self.structures.sizes.push(None);
        }
        for index in first..self.program.structures.len() {
            if self.structures.visits[index] == Visit::NotYet {
                self.define_from(StructureId(index));
            }
        }
    }

    /// Defines `root` after the structures that it contains. A chain of them may be of any length.
    fn define_from(&mut self, root: StructureId) {
        let mut path = vec![(root, self.structures.written[root.0].fields.iter())];
        self.structures.visits[root.0] = Visit::Open;
        while let Some((structure, fields)) = path.last_mut() {
            let structure = *structure;
            let Some(field) = fields.next() else {
                self.define(structure);
                self.structures.visits[structure.0] = Visit::Done;
                path.pop();
                continue;
            };
            let inner =
                innermost(&field.kind).and_then(|name| self.own(Space::Structure, name.text));
            let Some(Symbol::Structure(inner)) = inner else {
                continue;
            };
            match self.structures.visits[inner.0] {
                Visit::NotYet => {
                    self.structures.visits[inner.0] = Visit::Open;
                    path.push((inner, self.structures.written[inner.0].fields.iter()));
                }
                Visit::Open => self.report_cycle(inner, structure, field.kind.span),
                Visit::Done => {}
            }
        }
    }

    fn report_cycle(&mut self, outer: StructureId, holder: StructureId, field: Span) {
        let name = self.structures.written[outer.0].name;
        let title = format!("`struct {}` contains itself", name.text);
        let mut diagnostic = Diagnostic::new(codes::RECURSIVE_STRUCTURE, title)
            .at(field, "through this field")
            .hint("keep the values in one list, and store an index into it here");
        if outer != holder {
            let holder = self.structures.written[holder.0].name.text;
            diagnostic = diagnostic.related(name.span, format!("this contains `struct {holder}`"));
        }
        self.report(diagnostic);
    }

    fn define(&mut self, structure: StructureId) {
        let written = self.structures.written[structure.0];
        let mut sizes = Vec::new();
        for (position, field) in written.fields.iter().enumerate() {
            let name = field.name;
            self.note_declaration(name, Symbol::Field(structure, position));
            let first = *self
                .structures
                .fields
                .entry((structure, name.text))
                .or_insert(position);
            if first != position {
                self.report(names::taken("field", name, written.fields[first].name.span));
            }
            let kind = self.resolve(&field.kind).unwrap_or(Type::Nothing);
            sizes.push(self.size(&kind));
            let name = name.text.to_owned();
            self.program.structures[structure.0]
                .fields
                .push(Field { name, kind });
        }
        self.structures.sizes[structure.0] =
            self.within_limits(Size::of_fields(&sizes), written.name.span);
    }

    /// The position and the type of a field. The type is [`Type::Nothing`] if it is wrong.
    pub(super) fn field(
        &mut self,
        structure: StructureId,
        name: Name<'a>,
    ) -> Option<(usize, Type)> {
        if let Some(&position) = self.structures.fields.get(&(structure, name.text)) {
            self.note_use(name, Symbol::Field(structure, position));
            return Some((
                position,
                self.program.structures[structure.0].fields[position]
                    .kind
                    .clone(),
            ));
        }
        let written = self.structures.written[structure.0];
        let fields = || written.fields.iter().map(|field| field.name.text);
        let mut diagnostic = self.unknown("field", name)?;
        diagnostic.title = format!(
            "`struct {}` has no field `{}`",
            written.name.text, name.text
        );
        if (1..=MOST_LISTED).contains(&written.fields.len()) {
            let list = fields().collect::<Vec<_>>().join("`, `");
            diagnostic = diagnostic.note(format!("it has `{list}`"));
        }
        if self.may_suggest() {
            diagnostic = unknown::suggest(diagnostic, name, fields());
        }
        self.refuse(diagnostic)
    }
}
