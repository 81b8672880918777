//! How a value of each type is split over registers.
//!
//! An integer is one number, and a string is its length and its characters. A structure is the
//! parts of its fields. An array has one text for each part of its element, with that part of every
//! element side by side, and a list has its length before those.

use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::characters::SEPARATORS;
use crate::languages::sevenmat::ir::{Class, Stride};
use crate::languages::sevenmat::typed::{Structure, Type};

/// The most registers that one value may take.
pub(crate) const MOST_PARTS: usize = 1000;

/// One register's share of a value.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub(crate) class: Class,
    /// How many cells it takes in an array, if that is always the same.
    size: Option<u64>,
    /// How many kinds of separator it has inside it.
    height: usize,
}

impl Part {
    const NUMBER: Part = Part::of_any_size(Class::Number, 0);

    const fn of_any_size(class: Class, height: usize) -> Part {
        Part {
            class,
            size: None,
            height,
        }
    }

    /// How it lies in an array. The array's own parts must have been worked out first.
    pub(crate) fn stride(self) -> Stride {
        match self.size {
            Some(size) => Stride::Cells(size),
            None => Stride::Separator(SEPARATORS.as_bytes()[self.height].into()),
        }
    }

    /// Its cells in each element of `array`, which holds this part of `count` elements.
    pub(crate) fn elements(self, mut array: &str, count: usize) -> impl Iterator<Item = &str> {
        let next = move || {
            let (element, rest) = match self.stride() {
                Stride::Cells(size) => array.split_at_checked(size as usize)?,
                Stride::Separator(separator) => array.split_once(separator)?,
            };
            array = rest;
            Some(element)
        };
        std::iter::from_fn(next).take(count)
    }

    fn repeated(self, length: Option<u32>) -> Result<Part, TooComplex> {
        let height = self.height + usize::from(self.size.is_none());
        if height > SEPARATORS.len() {
            return Err(TooComplex::Nesting);
        }
        let size = self.size.zip(length);
        Ok(Part {
            size: size.and_then(|(size, length)| size.checked_mul(length.into())),
            ..Part::of_any_size(Class::Text, height)
        })
    }
}

/// Why a type has no layout.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TooComplex {
    Nesting,
    Parts,
}

/// The parts of the types of one program.
pub(crate) struct Parts<'a> {
    structures: &'a [Structure],
    known: FxHashMap<Type, Rc<[Part]>>,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(structures: &'a [Structure]) -> Self {
        Parts {
            structures,
            known: FxHashMap::default(),
        }
    }

    pub(crate) fn of(&mut self, kind: &Type) -> Result<Rc<[Part]>, TooComplex> {
        if let Some(parts) = self.known.get(kind) {
            return Ok(parts.clone());
        }
        let parts: Rc<[Part]> = self.split(kind)?.into();
        self.known.insert(kind.clone(), parts.clone());
        Ok(parts)
    }

    fn split(&mut self, kind: &Type) -> Result<Vec<Part>, TooComplex> {
        let mut parts = Vec::new();
        match kind {
            Type::Nothing | Type::Enumeration(_) | Type::Map { .. } => {}
            Type::Flexible | Type::Integer { .. } => parts.push(Part {
                size: modulus(kind).map(|modulus| (modulus - 1u8).to_string().len() as u64),
                ..Part::NUMBER
            }),
            Type::Text { .. } => parts.extend([Part::NUMBER, Part::of_any_size(Class::Text, 0)]),
            Type::Array { element, length } => {
                parts.extend(length.is_none().then_some(Part::NUMBER));
                for part in self.of(element)?.iter() {
                    parts.push(part.repeated(*length)?);
                }
            }
            Type::Structure(id) => {
                for field in &self.structures[id.0].fields {
                    parts.extend(self.of(&field.kind)?.iter());
                    if parts.len() > MOST_PARTS {
                        return Err(TooComplex::Parts);
                    }
                }
            }
        }
        Ok(parts)
    }
}

/// The number by which results of a fixed-width type are reduced.
pub(crate) fn modulus(kind: &Type) -> Option<IBig> {
    match *kind {
        Type::Integer { radix, digits } => Some(IBig::from(radix).pow(digits? as usize)),
        _ => None,
    }
}
