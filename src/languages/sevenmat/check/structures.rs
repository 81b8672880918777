//! Structures and written types: their fields, their cycles and their sizes.

use std::rc::Rc;

use super::{Checker, Symbol, names};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::syntax::{Base, Kind};
use crate::languages::sevenmat::typed::{Field, Structure, StructureId, Type};
use crate::languages::sevenmat::{codes, limits};
use crate::source::Span;

/// What the limits measure of a type.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// The integers, strings and lists in its zero value. Anything empty counts as one.
    scalars: u64,
    /// The arrays and structures inside one another.
    depth: usize,
}

const SCALAR: Size = Size {
    scalars: 1,
    depth: 0,
};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn structures(&mut self) {
        let definitions = &self.tree.structures;
        for (index, definition) in definitions.iter().enumerate() {
            let (name, structure) = (definition.name, StructureId(index));
            self.note_declaration(name, Symbol::Structure(structure));
            let first = *self.names.structures.entry(name.text).or_insert(structure);
            if first != structure {
                self.report(names::taken(
                    "structure",
                    name,
                    definitions[first.0].name.span,
                ));
            }
            self.program.structures.push(Structure {
                name: name.text.to_owned(),
                fields: Vec::new(),
            });
        }
        self.sizes = vec![None; definitions.len()];
        let mut visits = vec![Visit::NotYet; definitions.len()];
        for index in 0..definitions.len() {
            if visits[index] == Visit::NotYet {
                self.define_from(StructureId(index), &mut visits);
            }
        }
    }

    /// Defines `root` after the structures that it contains. A chain of them may be of any length.
    fn define_from(&mut self, root: StructureId, visits: &mut [Visit]) {
        let definitions = &self.tree.structures;
        let mut path = vec![(root, definitions[root.0].fields.iter())];
        visits[root.0] = Visit::Open;
        while let Some((structure, fields)) = path.last_mut() {
            let structure = *structure;
            let Some(field) = fields.next() else {
                self.define(structure);
                visits[structure.0] = Visit::Done;
                path.pop();
                continue;
            };
            let Base::Structure(name) = field.kind.base else {
                continue;
            };
            match self.names.structures.get(name.text) {
                Some(&inner) if visits[inner.0] == Visit::NotYet => {
                    visits[inner.0] = Visit::Open;
                    path.push((inner, definitions[inner.0].fields.iter()));
                }
                Some(&inner) if visits[inner.0] == Visit::Open => {
                    self.report_cycle(inner, structure, field.kind.span);
                }
                _ => {}
            }
        }
    }

    fn report_cycle(&mut self, outer: StructureId, holder: StructureId, field: Span) {
        let name = self.tree.structures[outer.0].name;
        let title = format!("`struct {}` contains itself", name.text);
        let mut diagnostic = Diagnostic::new(codes::RECURSIVE_STRUCTURE, title)
            .at(field, "through this field")
            .hint("keep the values in one list, and store an index into it here");
        if outer != holder {
            let holder = self.tree.structures[holder.0].name.text;
            diagnostic = diagnostic.related(name.span, format!("this contains `struct {holder}`"));
        }
        self.report(diagnostic);
    }

    fn define(&mut self, structure: StructureId) {
        let definition = &self.tree.structures[structure.0];
        let (mut scalars, mut depth) = (0, 0);
        for (position, field) in definition.fields.iter().enumerate() {
            let name = field.name;
            self.note_declaration(name, Symbol::Field(structure, position));
            let first = *self
                .fields
                .entry((structure, name.text))
                .or_insert(position);
            if first != position {
                self.report(names::taken(
                    "field",
                    name,
                    definition.fields[first].name.span,
                ));
            }
            let (kind, size) = self.measure(&field.kind).unwrap_or((Type::Nothing, SCALAR));
            scalars += size.scalars;
            depth = size.depth.max(depth);
            self.program.structures[structure.0].fields.push(Field {
                name: name.text.to_owned(),
                kind,
            });
        }
        let size = Size {
            scalars: scalars.max(1),
            depth: depth + 1,
        };
        self.sizes[structure.0] = self.within_limits(size, definition.name.span);
    }

    /// The type that is written.
    pub(super) fn resolve(&mut self, kind: &Kind<'a>) -> Option<Type> {
        self.measure(kind).map(|(resolved, _)| resolved)
    }

    fn measure(&mut self, kind: &Kind<'a>) -> Option<(Type, Size)> {
        let (mut resolved, mut size) = match &kind.base {
            Base::Scalar(scalar) => (self.scalar(scalar, kind.span)?, SCALAR),
            Base::Structure(name) => {
                let structure = self.structure(*name)?;
                (Type::Structure(structure), self.sizes[structure.0]?)
            }
        };
        for &length in &kind.suffixes {
            let grown = Size {
                scalars: (size.scalars * u64::from(length.unwrap_or(0))).max(1),
                depth: size.depth + 1,
            };
            size = self.within_limits(grown, kind.span)?;
            let element = Rc::new(resolved);
            resolved = Type::Array { element, length };
        }
        Some((resolved, size))
    }

    pub(super) fn scalar(&mut self, scalar: &Type, span: Span) -> Option<Type> {
        match scalar {
            Type::Text { limit: Some(limit) } if *limit > limits::SCALARS => self.refuse(
                Diagnostic::new(codes::TOO_LARGE, "this type is too large")
                    .at(span, "more than 1,000,000 characters")
                    .hint("a `Str` has any length"),
            ),
            _ => Some(scalar.clone()),
        }
    }

    fn within_limits(&mut self, size: Size, span: Span) -> Option<Size> {
        if size.depth > limits::NESTING {
            let label = format!("more than {} arrays and structures deep", limits::NESTING);
            self.refuse(
                Diagnostic::new(codes::TOO_LARGE, "this type nests too deeply").at(span, label),
            )
        } else if size.scalars > u64::from(limits::SCALARS) {
            self.refuse(
                Diagnostic::new(codes::TOO_LARGE, "this type is too large")
                    .at(span, "starts with more than 1,000,000 values")
                    .hint("a list, such as `Int[]`, starts empty and grows as far as it must"),
            )
        } else {
            Some(size)
        }
    }
}
