//! Random values of any type, and tests. Each `depth` is how many more operations may nest.

use super::Generator;
use crate::languages::sevenmat::typed::{StructureId, Type};

pub(super) const INTEGER: Type = Type::Integer {
    radix: 10,
    digits: None,
};

pub(super) const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">="];

pub(super) fn is_text(kind: &Type) -> bool {
    matches!(kind, Type::Text { .. })
}

impl Generator {
    pub(super) fn fields(&self, structure: StructureId) -> Vec<(String, Type)> {
        let fields = self.types.structures[structure.0].fields.iter();
        let pairs = fields.map(|field| (field.name.clone(), field.kind.clone()));
        pairs.collect()
    }

    pub(super) fn integer_kind(&mut self) -> Type {
        match self.any_kind() {
            kind @ Type::Integer { .. } => kind,
            _ => self.random.pick(&[INTEGER, self.kinds[0].clone()]),
        }
    }

    /// A value that may be stored in a `kind`.
    pub(super) fn value_for(&mut self, kind: &Type, depth: usize) -> String {
        match kind {
            _ if depth > 0 && self.random.one_in(14) => {
                let first = self.value_for(kind, depth - 1);
                self.choice(&first, kind, depth - 1)
            }
            Type::Integer { .. } if self.random.one_in(4) => self.flexible(kind, depth),
            Type::Integer { .. } => self.integer(kind, depth),
            Type::Text { .. } => self.text(depth),
            Type::Array { element, length } => {
                let stored = match self.random.below(6) {
                    0..=2 => Some(self.stored(kind, depth)),
                    3 if length.is_none() => Some(self.list(kind, depth)),
                    _ => None,
                };
                stored.flatten().unwrap_or_else(|| {
                    let length = length.map_or(self.random.below(4), |length| length as usize);
                    let depth = depth.saturating_sub(1 + length / 4);
                    let values: Vec<_> = (0..length)
                        .map(|_| self.value_for(element, depth))
                        .collect();
                    format!("[{}]", values.join(", "))
                })
            }
            _ => {
                let stored = (!self.random.one_in(3)).then(|| self.stored(kind, depth));
                stored
                    .flatten()
                    .unwrap_or_else(|| self.written_out(kind, depth.saturating_sub(1)))
            }
        }
    }

    /// A value of an enumeration, a structure with some of its fields in any order, or an empty map.
    pub(super) fn written_out(&mut self, kind: &Type, depth: usize) -> String {
        let mut fields = match kind {
            Type::Enumeration(id) => {
                return self.random.pick(&self.types.enumerations[id.0].values);
            }
            Type::Structure(structure) => self.fields(*structure),
            _ => Vec::new(),
        };
        let mut entries = Vec::new();
        while !fields.is_empty() && !self.random.one_in(4) {
            let (name, kind) = fields.swap_remove(self.random.below(fields.len()));
            entries.push(format!("{name}: {}", self.value_for(&kind, depth)));
        }
        format!("{{{}}}", entries.join(", "))
    }

    /// A choice between `first` and another value for a `kind`.
    pub(super) fn choice(&mut self, first: &str, kind: &Type, depth: usize) -> String {
        format!(
            "({} ? {first} : {})",
            self.test(depth),
            self.value_for(kind, depth)
        )
    }

    pub(super) fn test(&mut self, depth: usize) -> String {
        let kind = self.integer_kind();
        match self.random.one_in(5) {
            true => self.value_for(&kind, depth),
            false => self.truth(depth),
        }
    }

    /// A comparison or a logical operation.
    pub(super) fn truth(&mut self, depth: usize) -> String {
        let (kind, mark) = (self.integer_kind(), self.random.pick(COMPARISONS));
        let inner = depth.saturating_sub(1);
        match self.random.below(if depth == 0 { 5 } else { 11 }) {
            8..=10 => self.question(inner).unwrap_or_else(|| self.truth(inner)),
            0 => format!("({} {mark} {})", self.text(inner), self.text(inner)),
            1..=4 => {
                let left = self.value_for(&kind, depth);
                format!("({left} {mark} {})", self.value_for(&kind, inner))
            }
            5 => format!("({} && {})", self.test(inner), self.test(inner)),
            6 => format!("({} || {})", self.test(inner), self.test(inner)),
            _ => format!("(!{})", self.test(inner)),
        }
    }
}
