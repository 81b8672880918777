//! Random expressions. Each `depth` is how many more operations may nest.

use dashu_int::IBig;

use super::{Generator, HIDDEN, TEXT};
use crate::languages::sevenmat::typed::{StructureId, Type};

pub(super) const INTEGER: Type = Type::Integer {
    radix: 10,
    digits: None,
};

const STRINGS: &[&str] = &[
    "",
    "",
    "a",
    "b",
    "ab",
    "abc",
    "abd",
    "Z",
    " ",
    "0",
    "12",
    "-7",
    "~",
    "~a~}",
    "~^~%",
    "`|'",
    ";,#",
    "é",
    "ß",
    "日本",
    "🦀",
    "↡",
    "\u{FFFD}",
    "\u{85}",
    r"\n",
    r"\t",
    r"\r",
    r"\e",
    r"\\f",
    r#"\""#,
    "a longer piece of text",
];
pub(super) const COMPARISONS: &[&str] = &["==", "!=", "<", "<=", ">", ">="];

type Wanted<'a> = &'a dyn Fn(&Type) -> bool;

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
    fn choice(&mut self, first: &str, kind: &Type, depth: usize) -> String {
        format!(
            "({} ? {first} : {})",
            self.test(depth),
            self.value_for(kind, depth)
        )
    }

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

    fn index(&mut self, whole: &str, length: Option<u32>, depth: usize) -> String {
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

    /// A literal near an edge of `kind`.
    fn literal(&mut self, kind: &Type) -> String {
        let Type::Integer { radix, digits } = *kind else {
            unreachable!("only integers have edges")
        };
        let exponent = [1, 1, 2, 3, digits.unwrap_or(7), digits.unwrap_or(22)];
        let power = IBig::from(radix).pow(self.random.pick(&exponent) as usize);
        let magnitude = match self.random.below(12) {
            0..=3 => IBig::from(self.random.below(4)),
            4 | 5 => IBig::from(self.random.below(1000)),
            6..=8 => power + self.random.pick(&[-1, -1, 0, 1]),
            9 | 10 => IBig::from(self.random.next()) % power,
            _ => IBig::from(self.random.next()).pow(1 + self.random.below(2)),
        };
        match self.random.one_in(5) {
            true => format!("(-{magnitude})"),
            false => magnitude.to_string(),
        }
    }

    /// A literal, or in some programs a sum with the same value that the passes cannot fold.
    fn constant(&mut self, kind: &Type) -> String {
        let literal = self.literal(kind);
        match self.hides_constants && self.random.one_in(2) {
            true => format!("({literal} + len({HIDDEN}))"),
            false => literal,
        }
    }

    /// A flexible integer, whose literals suit `near`.
    fn flexible(&mut self, near: &Type, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.constant(near);
        };
        match self.random.below(12) {
            9 => self.random.pick(&["SMALL", "0xF_f", "(~SMALL)"]).to_owned(),
            10 => {
                let (left, mark) = (
                    self.flexible(near, depth),
                    self.random.pick(&["&", "|", "^"]),
                );
                format!("({left} {mark} {})", self.flexible(near, depth))
            }
            11 if self.random.one_in(3) => {
                format!("read_line(ref {})", self.any_place(&TEXT, depth))
            }
            0 => self.truth(depth),
            1 => format!("len({})", self.text(depth)),
            2 => match self.place(
                &|kind| matches!(kind, Type::Array { .. } | Type::Map { .. }),
                false,
                depth,
            ) {
                Some((array, _)) => format!("len({array})"),
                None => self.random.pick(&["TRUE", "FALSE"]).to_owned(),
            },
            3 if self.takes_risks && self.random.one_in(3) => format!("ord({})", self.text(depth)),
            3 => format!("ord({})", self.ascii_character(depth)),
            4 => {
                let (left, right) = (self.flexible(near, depth), self.flexible(near, depth));
                match self.random.pick(&["+", "-", "*", "/", "%"]) {
                    mark @ ("/" | "%") => format!("({left} {mark} ({right} * 2 + 1))"),
                    mark => format!("({left} {mark} {right})"),
                }
            }
            _ => self.constant(near),
        }
    }

    /// A value of exactly this integer type.
    fn integer(&mut self, kind: &Type, depth: usize) -> String {
        let name = self.name_of(kind);
        let choice = if depth == 0 { 0 } else { self.random.below(21) };
        let inner = depth.saturating_sub(1);
        match choice {
            0..=4 => (self.stored(kind, depth))
                .unwrap_or_else(|| format!("{name}({})", self.constant(kind))),
            5..=8 => {
                let mut sides = [self.integer(kind, inner), self.value_for(kind, inner)];
                sides.rotate_left(usize::from(self.random.one_in(4)));
                let mark = self.random.pick(&["+", "-", "*"]);
                format!("({} {mark} {})", sides[0], sides[1])
            }
            9 | 10 => {
                let (left, mark) = (self.integer(kind, inner), self.random.pick(&["/", "%"]));
                format!("({left} {mark} {})", self.divisor(kind, inner))
            }
            11 => format!(
                "({}{})",
                self.random.pick(&["-", "~"]),
                self.integer(kind, inner)
            ),
            16 | 17 => {
                let mut sides = [self.integer(kind, inner), self.value_for(kind, inner)];
                sides.rotate_left(usize::from(self.random.one_in(4)));
                format!(
                    "({} {} {})",
                    sides[0],
                    self.random.pick(&["&", "|", "^"]),
                    sides[1]
                )
            }
            18 => {
                let first = self.integer(kind, inner);
                self.choice(&first, kind, inner)
            }
            19 => {
                let (function, first) =
                    (self.random.pick(&["min", "max"]), self.integer(kind, inner));
                format!("{function}({first}, {})", self.value_for(kind, inner))
            }
            20 => format!("{name}({})", self.convertible(inner)),
            12 => {
                let (value, mark) = (self.integer(kind, inner), self.random.pick(&["<<", ">>"]));
                format!("({value} {mark} {})", self.shift_count(inner))
            }
            13 | 14 => {
                let other = self.integer_kind();
                format!("{name}({})", self.value_for(&other, inner))
            }
            _ => format!("{name}({})", self.numeral(kind, inner)),
        }
    }

    pub(super) fn shift_count(&mut self, depth: usize) -> String {
        let kind = self.integer_kind();
        match self.random.below(3) {
            _ if self.takes_risks && self.random.one_in(4) => {
                format!("(Int({}) % 5 - 2)", self.value_for(&kind, depth))
            }
            0 => format!("({} % 37)", self.value_for(&kind, depth)),
            _ => self.random.pick(&[0, 1, 1, 2, 3, 9, 40]).to_string(),
        }
    }

    /// A value of the program's enumeration, or an integer if it has none.
    fn convertible(&mut self, depth: usize) -> String {
        let mut kinds = self.kinds.iter();
        let kind = kinds
            .find(|kind| matches!(kind, Type::Enumeration(_)))
            .cloned();
        self.value_for(&kind.unwrap_or(INTEGER), depth)
    }

    /// A string that most likely spells a number of this type.
    fn numeral(&mut self, kind: &Type, depth: usize) -> String {
        let (Type::Integer { radix, .. }, false) = (kind, self.risks_failure()) else {
            return self.text(depth);
        };
        let (radix, digits) = (*radix, None);
        let top = char::from_digit(radix - 1, radix).unwrap();
        match self.random.below(4) {
            0 => format!("\"{}0{top}1{top}\"", self.random.pick(&["", "-"])),
            1 => format!("(Str({}) + \"{top}\")", self.integer(kind, depth)),
            _ => format!(
                "Str({})",
                self.integer(&Type::Integer { radix, digits }, depth)
            ),
        }
    }

    pub(super) fn divisor(&mut self, kind: &Type, depth: usize) -> String {
        let value = match self.random.one_in(2) {
            true => self.literal(kind),
            false => self.integer(kind, depth),
        };
        match value.trim_matches(['(', '-', ')']).parse::<IBig>() {
            _ if self.risks_failure() => value,
            Ok(literal) if literal.is_zero() => "7".to_owned(),
            Ok(_) => value,
            Err(_) => {
                self.guards.push(format!("{value} != 0"));
                value
            }
        }
    }

    pub(super) fn test(&mut self, depth: usize) -> String {
        let kind = self.integer_kind();
        match self.random.one_in(5) {
            true => self.value_for(&kind, depth),
            false => self.truth(depth),
        }
    }

    /// A comparison or a logical operation.
    fn truth(&mut self, depth: usize) -> String {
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

    fn ascii_character(&mut self, depth: usize) -> String {
        let kind = self.integer_kind();
        match self.random.below(4) {
            _ if self.takes_risks && self.random.one_in(5) => {
                format!("chr({})", self.value_for(&kind, depth))
            }
            0 => format!("chr({})", self.random.pick(&[9, 10, 13, 27, 32, 92, 126])),
            1 => format!("Str({})[0]", self.value_for(&kind, depth)),
            _ => format!("chr(32 + Int({}) % 95)", self.value_for(&kind, depth)),
        }
    }

    fn text(&mut self, depth: usize) -> String {
        let choice = self.random.below(if depth == 0 { 6 } else { 20 });
        let (kind, inner) = (self.integer_kind(), depth.saturating_sub(1));
        let text = match choice {
            0..=3 => self.stored(&TEXT, depth),
            4 | 5 => None,
            6..=8 => Some(format!("({} + {})", self.text(inner), self.text(inner))),
            9 => Some(format!("Str({})", self.value_for(&kind, inner))),
            10 => {
                let source = self.random.pick(&[kind, TEXT]);
                let target = self.random.pick(&["Str", "Str_1", "Str_2", "Str_5"]);
                Some(format!("{target}({})", self.value_for(&source, inner)))
            }
            11 => self
                .place(&is_text, false, inner)
                .map(|(text, _)| format!("{text}[{}]", self.index(&text, None, inner))),
            12 => {
                let text = format!("({} + \"xé~\")", self.text(inner));
                Some(format!("{text}[{}]", self.index(&text, Some(3), inner)))
            }
            13 => Some(self.ascii_character(inner)),
            16 | 17 => self
                .place(&is_text, false, inner)
                .map(|(text, _)| self.slice(&text, inner)),
            18 => Some(format!("Str({})", self.convertible(inner))),
            19 if self.random.one_in(4) => Some("read_all()".to_owned()),
            19 => Some("NAME".to_owned()),
            14 => Some("read_line()".to_owned()),
            _ => Some("read_char()".to_owned()),
        };
        text.unwrap_or_else(|| {
            let literal = format!("\"{}\"", self.random.pick(STRINGS));
            match self.hides_constants && self.random.one_in(3) {
                true => format!("({literal} + {HIDDEN})"),
                false => literal,
            }
        })
    }
}
