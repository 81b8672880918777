//! Random integers, near the edges of their types.

use dashu_int::IBig;

use super::expression::INTEGER;
use super::{Generator, HIDDEN, TEXT};
use crate::languages::sevenmat::typed::Type;

impl Generator {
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
    pub(super) fn flexible(&mut self, near: &Type, depth: usize) -> String {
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
    pub(super) fn integer(&mut self, kind: &Type, depth: usize) -> String {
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
    pub(super) fn convertible(&mut self, depth: usize) -> String {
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
}
