//! How a value of each type is split over registers.
//!
//! An integer or an enumerator is one number. A list or an array is a handle and a length. A string
//! is its length and its characters, after a handle if it may have chunks. A structure is the parts
//! of its fields, and `routines/maps.7mat` describes a map. A number follows every handle.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::languages::sevenmat::ir::Class;
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::typed::{Structure, StructureId, Type};

/// The most registers that one value may take.
pub(crate) const MOST_PARTS: usize = 2000;

/// The positions of a map's parts.
pub(crate) mod map {
    pub(crate) const KEYS: usize = 0;
    pub(crate) const COUNT: usize = 1;
    pub(crate) const VALUES: usize = 4;
    pub(crate) const USED: usize = 5;
    /// What a removed key has for the position of the next.
    pub(crate) const REMOVED: &str = "8-";
}

/// One register's share of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Number,
    Handle,
    Text,
}

impl Part {
    pub(crate) fn class(self) -> Class {
        match self {
            Part::Number | Part::Handle => Class::Plain,
            Part::Text => Class::Text,
        }
    }
}

/// Where a program's strings keep their characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strings {
    /// The string is only its characters, as in the run-time library.
    Bare,
    /// In one register.
    Flat,
    /// In whole chunks on the heap, and the rest in a register.
    Chunked,
}

/// The parts of the types of one program.
pub(crate) struct Parts<'a> {
    structures: &'a [Structure],
    pub(crate) strings: Strings,
    known: FxHashMap<StructureId, StructureParts>,
}

struct StructureParts {
    parts: Rc<[Part]>,
    /// Where each field starts, and then the end.
    starts: Vec<usize>,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(structures: &'a [Structure], strings: Strings) -> Self {
        Parts {
            structures,
            strings,
            known: FxHashMap::default(),
        }
    }

    /// A structure that has too many gets only one more than [`MOST_PARTS`].
    pub(crate) fn of(&mut self, kind: &Type) -> Rc<[Part]> {
        use Part::{Handle, Number, Text};
        let parts: &[Part] = match kind {
            Type::Nothing => &[],
            Type::Flexible | Type::Integer { .. } | Type::Enumeration(_) => &[Number],
            Type::Text { .. } => match self.strings {
                Strings::Bare => &[Text],
                Strings::Flat => &[Number, Text],
                Strings::Chunked => &[Handle, Number, Text],
            },
            Type::Array { .. } => &[Handle, Number],
            Type::Map { .. } => &[Handle, Number, Handle, Number, Handle, Number],
            Type::Structure(id) => return self.of_structure(*id).parts.clone(),
        };
        parts.into()
    }

    fn of_structure(&mut self, id: StructureId) -> &StructureParts {
        if !self.known.contains_key(&id) {
            let (mut parts, mut starts) = (Vec::new(), vec![0]);
            for field in &self.structures[id.0].fields {
                parts.extend(self.of(&field.kind).iter());
                parts.truncate(MOST_PARTS + 1);
                starts.push(parts.len());
            }
            self.known.insert(
                id,
                StructureParts {
                    parts: parts.into(),
                    starts,
                },
            );
        }
        &self.known[&id]
    }

    /// Where the parts of a field lie among those of its structure.
    pub(crate) fn field(&mut self, id: StructureId, position: usize) -> Range<usize> {
        let starts = &self.of_structure(id).starts;
        starts[position]..starts[position + 1]
    }

    /// Whether a value of this type can have a block on the heap.
    pub(crate) fn has_handles(&mut self, kind: &Type) -> bool {
        self.of(kind).contains(&Part::Handle)
    }
}

/// The radix in which the tape holds an integer of this type.
pub(crate) fn radix_of(kind: &Type) -> Radix {
    match kind {
        Type::Integer { radix, .. } if radix.is_power_of_two() => Radix::Binary,
        _ => Radix::Decimal,
    }
}
