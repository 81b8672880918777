//! From types as they are written to what they mean, within the limits on their size.

use std::rc::Rc;

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::names::Space;
use super::types::is_scalar;
use super::{Checker, Literal, Role, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::syntax::{self, Base, Kind, Name};
use crate::languages::sevenmat::typed::Type;
use crate::languages::sevenmat::{codes, limits};
use crate::source::Span;

/// What is measured of a type.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// The integers, strings, lists and maps in its zero value. Anything empty counts as one.
    scalars: u64,
    /// The arrays, maps and structures inside one another.
    depth: usize,
    pub(super) has_map: bool,
}

impl Size {
    const SCALAR: Size = Size {
        scalars: 1,
        depth: 0,
        has_map: false,
    };

    pub(super) fn of_fields(fields: &[Size]) -> Size {
        Size {
            scalars: fields.iter().map(|field| field.scalars).sum::<u64>().max(1),
            depth: 1 + fields.iter().map(|field| field.depth).max().unwrap_or(0),
            has_map: fields.iter().any(|field| field.has_map),
        }
    }

    fn repeated(self, length: Option<u32>) -> Size {
        Size {
            scalars: (self.scalars * u64::from(length.unwrap_or(0))).max(1),
            depth: self.depth + 1,
            ..self
        }
    }
}

impl<'a> Checker<'a, '_> {
    /// The type that is written.
    pub(super) fn resolve(&mut self, kind: &Kind<'a>) -> Option<Type> {
        let base = with_stack(|| self.base(kind));
        let lengths: Vec<_> = kind
            .suffixes
            .iter()
            .map(|suffix| match suffix {
                Some(length) => self.length(length).map(Some),
                None => Some(None),
            })
            .collect();
        let mut resolved = base?;
        let mut size = self.within_limits(self.size(&resolved), kind.span)?;
        for length in lengths {
            let (element, length) = (Rc::new(resolved), length?);
            size = self.within_limits(size.repeated(length), kind.span)?;
            resolved = Type::Array { element, length };
        }
        Some(resolved)
    }

    fn base(&mut self, kind: &Kind<'a>) -> Option<Type> {
        match &kind.base {
            Base::Scalar(scalar) => self.scalar(scalar, kind.span),
            Base::Structure(name) => match self.symbol(Space::Structure, *name)? {
                Symbol::Structure(id) => self.structures.sizes[id.0].map(|_| Type::Structure(id)),
                _ => None,
            },
            Base::Enumeration(name) => match self.symbol(Space::Enumeration, *name)? {
                Symbol::Enumeration(id) => Some(Type::Enumeration(id)),
                _ => None,
            },
            Base::Map(key, value) => {
                let (key, value) = (self.key(key), self.resolve(value));
                Some(Type::Map {
                    key: Rc::new(key?),
                    value: Rc::new(value?),
                })
            }
            Base::Parameter(name, position) => self.chosen_type(*name, *position),
            Base::Fault => None,
        }
    }

    fn chosen_type(&mut self, name: Name<'a>, position: usize) -> Option<Type> {
        self.note_use(
            name,
            Symbol::TypeParameter(self.context.function?, position),
        );
        match self.role() {
            Role::Instance { types, .. } => Some(types[position].clone()),
            _ => None,
        }
    }

    fn key(&mut self, written: &Kind<'a>) -> Option<Type> {
        let key = self.resolve(written)?;
        if is_scalar(&key) {
            return Some(key);
        }
        self.refuse(
            Diagnostic::new(
                codes::WRONG_KIND,
                "a key is an integer, a string or an enumeration",
            )
            .at(written.span, format!("this is {}", self.describe(&key)))
            .hint("make one key of the parts, such as `x * width + y`, or use a map of maps"),
        )
    }

    /// The length of an array. It saturates, far past every limit.
    fn length(&mut self, written: &syntax::Expression<'a>) -> Option<u32> {
        let label = match self.constant(written, "the length of an array")?.0 {
            Literal::Integer(length) if length >= IBig::ZERO => {
                return Some(length.try_into().unwrap_or(u32::MAX));
            }
            Literal::Integer(_) => "this is negative",
            _ => "this is not an integer",
        };
        let diagnostic =
            Diagnostic::new(codes::BAD_CONSTANT, "the length of an array is 0 or more");
        self.refuse(diagnostic.at(written.span, label))
    }

    pub(super) fn scalar(&mut self, scalar: &Type, span: Span) -> Option<Type> {
        match scalar {
            Type::Text { limit: Some(limit) } if *limit > limits::SCALARS => {
                return self.refuse(
                    Diagnostic::new(codes::TOO_LARGE, "this type is too large")
                        .at(span, "more than 1,000,000 characters")
                        .hint("a `Str` has any length"),
                );
            }
            Type::Text { limit: Some(0) } => {
                let word = span.part(
                    0..self
                        .text(span)
                        .find(|next: char| !next.is_ascii_alphanumeric() && next != '_')
                        .unwrap_or(span.range().len()),
                );
                self.report(
                    Diagnostic::new(codes::EMPTY_STRING_TYPE, "a `Str_0` is always empty")
                        .at(word, "this cuts every string to no characters")
                        .fix("for text of any length, write `Str`", word, "Str"),
                );
            }
            _ => {}
        }
        Some(scalar.clone())
    }

    /// The size of a type whose parts are within the limits.
    pub(super) fn size(&self, kind: &Type) -> Size {
        match kind {
            Type::Array { element, length } => self.size(element).repeated(*length),
            Type::Map { value, .. } => Size {
                has_map: true,
                ..self.size(value).repeated(None)
            },
            Type::Structure(id) => self.structures.sizes[id.0].unwrap_or(Size::SCALAR),
            _ => Size::SCALAR,
        }
    }

    pub(super) fn within_limits(&mut self, size: Size, span: Span) -> Option<Size> {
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
