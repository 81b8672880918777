//! Random places and calls, and the indexes and fields that lead into them.

use super::Generator;
use super::expression::is_text;
use crate::languages::sevenmat::typed::Type;

type Wanted<'a> = &'a dyn Fn(&Type) -> bool;

impl Generator {
    /// A place of exactly this type that may be changed. It is a new global if there is no other.
    pub(super) fn any_place(&mut self, kind: &Type, depth: usize) -> String {
        if let Some((place, _)) = self.place(&|found| found == kind, true, depth) {
            return place;
        }
        let name = self.fresh('g');
        let global = format!("{} {name};\n", self.name_of(kind));
        self.source.insert_str(0, &global);
        name
    }

    /// A place, a call or a `pop` of exactly this type.
    pub(super) fn stored(&mut self, kind: &Type, depth: usize) -> Option<String> {
        let is_wanted = |found: &Type| found == kind || is_text(found) && is_text(kind);
        let is_list = |found: &Type| matches!(found, Type::Array { element, length: None } if is_wanted(element));
        let computed = match self.random.below(8) {
            0..=2 if depth > 0 => self.part_of_call(&is_wanted, depth - 1),
            4 if depth > 0 && self.random.one_in(3) => {
                let place = self.any_place(kind, depth - 1);
                Some(format!(
                    "put(ref {place}, {})",
                    self.value_for(kind, depth - 1)
                ))
            }
            3 if depth > 0 => self.place(&is_list, true, depth - 1).map(|(list, _)| {
                self.guard_length(&list, 1);
                format!("pop({list})")
            }),
            _ => None,
        };
        computed.or_else(|| Some(self.place(&is_wanted, false, depth)?.0))
    }

    /// Whether a `kind` is wanted or has a part that is. Lists and maps count only if `through_lists`.
    pub(super) fn holds(&self, kind: &Type, is_wanted: Wanted<'_>, through_lists: bool) -> bool {
        let holds = |part: &Type| self.holds(part, is_wanted, through_lists);
        is_wanted(kind)
            || match kind {
                Type::Array { element, length } => {
                    (through_lists || length.is_some()) && holds(element)
                }
                Type::Structure(structure) => {
                    self.fields(*structure).iter().any(|field| holds(&field.1))
                }
                Type::Map { value, .. } => through_lists && holds(value),
                _ => false,
            }
    }

    pub(super) fn place(
        &mut self,
        is_wanted: Wanted<'_>,
        is_changed: bool,
        depth: usize,
    ) -> Option<(String, Type)> {
        let mut variables = self.variables.clone();
        variables.retain(|variable| {
            !(is_changed && variable.is_counter) && self.holds(&variable.kind, is_wanted, true)
        });
        let variable = (!variables.is_empty()).then(|| self.random.pick(&variables))?;
        Some(self.part((variable.name, variable.kind), is_wanted, true, depth))
    }

    fn part_of_call(&mut self, is_wanted: Wanted<'_>, depth: usize) -> Option<String> {
        let mut results = self.kinds.clone();
        results.retain(|kind| self.holds(kind, is_wanted, false));
        let (call, result) = self.call_with_result(&|result| results.contains(result), depth)?;
        Some(self.part((call, result), is_wanted, false, depth).0)
    }

    /// Adds indexes and fields to a value until it has a wanted type.
    fn part(
        &mut self,
        (whole, kind): (String, Type),
        is_wanted: Wanted<'_>,
        through_lists: bool,
        depth: usize,
    ) -> (String, Type) {
        let part = match &kind {
            _ if is_wanted(&kind) => return (whole, kind),
            Type::Array { element, length } => {
                let index = self.index(&whole, *length, depth.saturating_sub(1));
                (format!("{whole}[{index}]"), Type::clone(element))
            }
            Type::Structure(structure) => {
                let mut fields = self.fields(*structure);
                fields.retain(|field| self.holds(&field.1, is_wanted, through_lists));
                let (name, kind) = self.random.pick(&fields);
                (format!("{whole}.{name}"), kind)
            }
            Type::Map { key, value } => {
                let key = self.key(key, depth.saturating_sub(1));
                if !self.risks_failure() {
                    self.guards.push(format!("has({whole}, {key})"));
                }
                (format!("{whole}[{key}]"), Type::clone(value))
            }
            _ => unreachable!("the value holds a wanted type"),
        };
        self.part(part, is_wanted, through_lists, depth)
    }

    pub(super) fn guard_length(&mut self, whole: &str, exceeded: usize) {
        if !self.risks_failure() {
            self.guards.push(format!("len({whole}) > {exceeded}"));
        }
    }

    pub(super) fn index(&mut self, whole: &str, length: Option<u32>, depth: usize) -> String {
        let kind = self.integer_kind();
        if self.risks_failure() {
            return self.value_for(&kind, depth);
        }
        let size = length.map_or(format!("len({whole})"), |length| length.to_string());
        let mut counters = self.variables.clone();
        counters.retain(|variable| variable.is_counter);
        if !counters.is_empty() && self.random.one_in(3) {
            let counter = self.random.pick(&counters).name;
            self.guards.push(format!("{counter} < {size}"));
            return counter;
        }
        let literal = self.random.below(length.unwrap_or(2) as usize);
        let is_literal = depth == 0 && !self.random.one_in(4);
        if length.is_none() {
            self.guard_length(whole, if is_literal { literal } else { 0 });
        }
        match self.random.below(5) {
            _ if is_literal => literal.to_string(),
            0 => format!("{size} - 1"),
            _ => format!("{} % {size}", self.integer(&kind, depth)),
        }
    }

    pub(super) fn call(&mut self, is_wanted: Wanted<'_>, depth: usize) -> Option<String> {
        Some(self.call_with_result(is_wanted, depth)?.0)
    }

    fn call_with_result(&mut self, is_wanted: Wanted<'_>, depth: usize) -> Option<(String, Type)> {
        let itself = self.current.clone().filter(|current| current.is_recursive);
        let later = self.planned.iter();
        let later = later.filter(|later| later.is_recursive && itself.is_some());
        let callable = self.functions.iter().chain(&itself).chain(later);
        let mut functions: Vec<_> = callable.cloned().collect();
        functions.retain(|function| is_wanted(&function.result) && self.calls_left > 0);
        let function = (!functions.is_empty()).then(|| self.random.pick(&functions))?;
        self.calls_left -= 1;
        let mut arguments = Vec::new();
        if itself.is_some() && function.is_recursive {
            arguments.push("depth - 1".to_owned());
        } else if function.is_recursive {
            arguments.push(self.random.pick(&[0, 1, 2, 2, 3, 3, 12]).to_string());
        }
        for (kind, is_reference) in &function.parameters {
            arguments.push(match is_reference {
                true => format!("ref {}", self.any_place(kind, depth)),
                false => self.value_for(kind, depth),
            });
        }
        let call = format!("{}({})", function.name, arguments.join(", "));
        Some((call, function.result))
    }
}
