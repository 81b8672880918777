//! How each directive moves the pointer along a tape, as far as that shows without running it.
//!
//! The optimiser, the lowering and the warnings all reason from this one model.

use super::symbol::{closing_symbols, opening_symbols, printing_symbols, spacing_symbols};
use super::{Directive, Parameter, Symbol};

/// What a directive does with the pointer, once its `v` parameters have each read an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointerEffect {
    /// It leaves the pointer where it is.
    Stays,
    /// It reads one argument, and so crashes at the end of the list.
    Reads,
    /// It makes this move.
    Moves(Move),
    /// It may leave the pointer anywhere.
    Unknown,
}

impl Parameter {
    /// How many of `parameters` are `v`.
    #[inline]
    pub fn count_reads(parameters: &[Parameter]) -> usize {
        let reads = |parameter: &&Parameter| **parameter == Parameter::NextArgument;
        parameters.iter().filter(reads).count()
    }
}

impl Directive {
    /// How many of the directive's parameters are `v`.
    pub fn parameter_reads(&self) -> usize {
        Parameter::count_reads(&self.parameters)
    }

    /// What the directive does with the pointer. For a bracket, that depends on its whole block.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn pointer_effect(&self) -> PointerEffect {
        match self.symbol {
            Symbol::Move => Move::of(self).map_or(PointerEffect::Unknown, PointerEffect::Moves),
            // `~:p` steps back first, but not from the start of the list.
            Symbol::Plural if self.colon => PointerEffect::Unknown,
            Symbol::Call => PointerEffect::Reads,
            printing_symbols!() => PointerEffect::Reads,
            opening_symbols!() => PointerEffect::Unknown,
            // `~?` never returns on a tape, which holds no control string.
            Symbol::Break
            | Symbol::Crash
            | Symbol::Log
            | spacing_symbols!()
            | closing_symbols!() => PointerEffect::Stays,
        }
    }
}

/// A `~*` that cannot crash. Every move stops at the ends of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// `~n*`.
    Forward(u32),
    /// `~n:*`, where n is not 0.
    Back(u32),
    /// `~n@*`: to an index.
    To(u32),
    /// `~#*`.
    ToEnd,
    /// `~#@*`: swaps the distances from the two ends.
    Mirror,
}

impl Move {
    /// The move that goes nowhere.
    pub const STAY: Move = Move::Forward(0);

    /// Every count of a move is below this, so that a sum of a few cannot overflow.
    pub const COUNT_LIMIT: u32 = 1 << 30;

    /// `value` as the count of a move, if it is in range.
    #[inline]
    pub fn count(value: i64) -> Option<u32> {
        u32::try_from(value)
            .ok()
            .filter(|count| *count < Move::COUNT_LIMIT)
    }

    /// The move that `directive` makes, if it is one.
    pub fn of(directive: &Directive) -> Option<Move> {
        let count = match directive.parameters[..] {
            _ if directive.symbol != Symbol::Move => return None,
            [] => u32::from(!directive.at),
            [Parameter::Integer(count)] => Move::count(count)?,
            [Parameter::Remaining] if directive.at => return Some(Move::Mirror),
            [Parameter::Remaining] if !directive.colon => return Some(Move::ToEnd),
            _ => return None,
        };
        Some(match (directive.at, directive.colon) {
            (true, _) => Move::To(count),
            (false, true) if count > 0 => Move::Back(count),
            (false, _) => Move::Forward(count),
        })
    }

    /// The move by a signed distance.
    #[inline]
    pub fn by(distance: i64) -> Option<Move> {
        let count = Move::count(distance.saturating_abs())?;
        Some(if distance < 0 {
            Move::Back(count)
        } else {
            Move::Forward(count)
        })
    }

    /// The signed distance of a relative move that meets no end.
    #[inline]
    pub fn distance(self) -> Option<i64> {
        match self {
            Move::Forward(count) => Some(count.into()),
            Move::Back(count) => Some(-i64::from(count)),
            _ => None,
        }
    }

    /// Whether it goes to the same place from anywhere.
    #[inline]
    pub fn is_absolute(self) -> bool {
        matches!(self, Move::To(_) | Move::ToEnd)
    }

    /// The parameter, the `:` and the `@` of the shortest `~*` that makes this move.
    #[inline]
    pub fn spelling(self) -> (Option<Parameter>, bool, bool) {
        let parameter = match self {
            Move::Forward(1) | Move::Back(1) | Move::To(0) => None,
            Move::Forward(count) | Move::Back(count) | Move::To(count) => {
                Some(Parameter::Integer(count.into()))
            }
            Move::ToEnd | Move::Mirror => Some(Parameter::Remaining),
        };
        (
            parameter,
            matches!(self, Move::Back(_)),
            matches!(self, Move::To(_) | Move::Mirror),
        )
    }

    /// How many characters that directive takes. Staying needs none.
    #[inline]
    pub fn width(self) -> usize {
        let (parameter, colon, at) = self.spelling();
        let parameter = match parameter {
            Some(Parameter::Integer(0)) => return 0,
            Some(Parameter::Integer(count)) => count.ilog10() as usize + 1,
            other => other.iter().count(),
        };
        "~*".len() + parameter + usize::from(colon) + usize::from(at)
    }
}
