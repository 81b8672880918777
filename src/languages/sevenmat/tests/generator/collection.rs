//! Random uses of maps, slices, and functions over any type.

use super::expression::{COMPARISONS, is_text};
use super::{Generator, HIDDEN};
use crate::languages::sevenmat::typed::Type;

fn is_map(kind: &Type) -> bool {
    matches!(kind, Type::Map { .. })
}

fn is_list(kind: &Type) -> bool {
    matches!(kind, Type::Array { length: None, .. })
}

impl Generator {
    fn is_comparable(&self, kind: &Type) -> bool {
        !self.holds(kind, &is_map, true)
    }

    /// A key, which is mostly one of a few, so that it is often in the map.
    pub(super) fn key(&mut self, kind: &Type, depth: usize) -> String {
        match kind {
            _ if self.random.one_in(4) => self.value_for(kind, depth),
            Type::Integer { .. } => {
                format!("({} + len({HIDDEN}))", self.random.pick(&[0, 1, 1, -1, 16]))
            }
            Type::Text { .. } => format!("\"{}\"", self.random.pick(&["", "a", "a", "abcd", "é"])),
            _ => self.written_out(kind, depth),
        }
    }

    pub(super) fn map_statement(&mut self) {
        let Some((map, Type::Map { key, value })) = self.place(&is_map, true, 1) else {
            return self.update();
        };
        if self.loop_depth == 0 && !matches!(*key, Type::Enumeration(_)) && self.random.one_in(6) {
            return self.fill_map(&map, &key, &value);
        }
        let key = self.key(&key, 1);
        let place = format!("{map}[{key}]");
        let statement = match (self.random.below(6), &*value) {
            (0, _) => format!("remove({map}, {key});"),
            (1, _) => format!("{place} = {};", self.value_for(&value, 2)),
            (2, _) => format!("put(ref {place}, {});", self.value_for(&value, 1)),
            (3, _) if self.takes_risks => format!("print {place};"),
            (
                4,
                Type::Array {
                    element,
                    length: None,
                },
            ) => format!("push({place}, {});", self.value_for(element, 1)),
            (4, Type::Map { key, value }) => return self.inner_entry(&place, key, value),
            _ => return self.update_of(&place, &value),
        };
        self.guarded(&statement);
    }

    /// Changes a map that may be missing from another.
    fn inner_entry(&mut self, map: &str, key: &Type, value: &Type) {
        let key = self.key(key, 1);
        match self.random.one_in(3) {
            true => self.guarded(&format!("remove({map}, {key});")),
            false => self.update_of(&format!("{map}[{key}]"), value),
        }
    }

    /// Writes a loop that adds enough keys for a map to grow, and takes some of them out again.
    fn fill_map(&mut self, map: &str, key: &Type, value: &Type) {
        let (counter, turns) = (self.fresh('i'), self.random.pick(&[9, 23, 70]));
        self.line(&format!(
            "for (Int {counter} = 0; {counter} < {turns}; {counter} += 1) {{"
        ));
        let (kind, value) = (self.name_of(key), self.value_for(value, 0));
        self.guarded(&format!(
            "{map}[{kind}({counter} * 7)] = {value}; remove({map}, {kind}({counter} * 3));"
        ));
        self.line("}");
    }

    /// Part of a string or an array, which is evaluated more than once.
    pub(super) fn slice(&mut self, whole: &str, depth: usize) -> String {
        let kind = self.integer_kind();
        let bound = match self.takes_risks && self.random.one_in(3) {
            true => self.value_for(&kind, depth),
            false => format!("Int({}) % (len({whole}) + 1)", self.value_for(&kind, depth)),
        };
        match self.random.below(5) {
            0 => format!("{whole}[:]"),
            1 => format!("{whole}[len({whole}) / 3:len({whole}) / 2]"),
            2 => format!("{whole}[{bound}:]"),
            _ => format!("{whole}[:{bound}]"),
        }
    }

    /// A slice or a sum of this list type.
    pub(super) fn list(&mut self, kind: &Type, depth: usize) -> Option<String> {
        let (Type::Array { element, .. }, Some(depth)) = (kind, depth.checked_sub(1)) else {
            return None;
        };
        let has_elements =
            |found: &Type| matches!(found, Type::Array { element: other, .. } if other == element);
        let (whole, _) = self.place(&has_elements, false, depth)?;
        let slice = self.slice(&whole, depth);
        Some(match self.random.one_in(2) {
            true => format!("({slice} + {})", self.value_for(kind, depth)),
            false => slice,
        })
    }

    /// Whether a map has a key, or how two values of any other type compare.
    pub(super) fn question(&mut self, depth: usize) -> Option<String> {
        let kind = self.any_kind();
        if let Type::Map { key, .. } = &kind {
            let map = self.stored(&kind, depth)?;
            return Some(format!("has({map}, {})", self.key(key, depth)));
        }
        let left = self
            .is_comparable(&kind)
            .then(|| self.stored(&kind, depth))??;
        let mark = self.random.pick(COMPARISONS);
        Some(format!("({left} {mark} {})", self.value_for(&kind, depth)))
    }

    /// Writes a call of a function over any type, or prints a value of any type.
    pub(super) fn generic_statement(&mut self) {
        let kind = self.any_kind();
        let place = self.any_place(&kind, 1);
        let statement = match (self.random.below(6), &kind) {
            (0, _) => format!("print {place}, \" \";"),
            (1, Type::Array { .. }) if is_list(&kind) => format!("reverse(ref {place});"),
            (2, Type::Array { .. }) if is_list(&kind) && self.is_comparable(&kind) => {
                format!("sort(ref {place});")
            }
            (3, Type::Array { element, .. }) if is_list(&kind) && self.is_comparable(&kind) => {
                format!("heap_push(ref {place}, {});", self.value_for(element, 1))
            }
            _ => format!("swap(ref {place}, ref {});", self.any_place(&kind, 1)),
        };
        self.guarded(&statement);
    }

    pub(super) fn for_each(&mut self, depth: usize) {
        let has_items =
            |kind: &Type| is_text(kind) || is_map(kind) || matches!(kind, Type::Array { .. });
        let Some((whole, kind)) = self.place(&has_items, false, 1) else {
            return self.update();
        };
        let mut item = match &kind {
            Type::Array { element: item, .. } | Type::Map { key: item, .. } => Type::clone(item),
            _ => kind.clone(),
        };
        if is_text(&item) {
            item = Type::Text {
                limit: self.random.pick(&[None, None, Some(1)]),
            };
        }
        let value = match self.random.below(4) {
            0 if !is_map(&kind) => self.slice(&whole, 1),
            1 => format!(
                "[{}, {}]",
                self.value_for(&item, 1),
                self.value_for(&item, 1)
            ),
            _ => whole,
        };
        let (name, visible) = (self.fresh('x'), self.variables.len());
        let closers = self.open_guarded(&format!(
            "for ({} {name} in {value}) {{",
            self.name_of(&item)
        ));
        self.line(&format!("print {name};"));
        self.declare(name, item, false);
        self.loop_depth += 1;
        self.block(depth);
        self.loop_depth -= 1;
        self.variables.truncate(visible);
        (0..closers).for_each(|_| self.line("}"));
    }
}
