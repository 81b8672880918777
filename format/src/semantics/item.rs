//! Arguments as the evaluator sees them, whatever holds them.

use dashu_int::{IBig, UBig};

use super::scalar::Scalar;
use crate::syntax::HUGE;

/// A borrowed list of arguments. The evaluator and the printer are generic over this.
pub trait List<'a>: Copy {
    /// The list with no elements.
    const EMPTY: Self;

    /// Whether an element may be more than a character or a list. If not, `~?` fails before it
    /// reads anything, and the checks that other values need are left out.
    const IS_GENERAL: bool = true;

    /// How many elements there are.
    fn length(self) -> usize;

    /// The element at `index`, which is less than the length.
    fn get(self, index: usize) -> Item<'a, Self>;

    /// What follows the dot, in a dotted list.
    fn tail(self) -> Option<Item<'a, Self>> {
        None
    }
}

/// One argument.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a, L> {
    /// The empty list, which is also false.
    Nil,
    /// An integer that fits a word.
    Integer(i64),
    /// Any other integer.
    Large(&'a IBig),
    /// A fraction that is no integer.
    Ratio(&'a Ratio),
    /// A float.
    Float(f64),
    /// A character.
    Character(char),
    /// A string.
    String(&'a str),
    /// A string of one character, from a notation that has no characters. It serves as either.
    Letter(&'a str),
    /// A symbol other than NIL.
    Symbol(&'a str, Package),
    /// A list with at least one element.
    List(L),
    /// A vector.
    Vector(L),
}

/// A fraction in its lowest terms, whose denominator is at least 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    pub(crate) numerator: IBig,
    pub(crate) denominator: UBig,
}

/// Where a symbol lives, which decides its prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Package {
    /// `name`.
    Current,
    /// `:name`.
    Keyword,
    /// `#:name`.
    Uninterned,
}

impl<L: Copy> Item<'_, L> {
    /// The argument as a parameter.
    #[inline]
    pub fn scalar(self) -> Scalar {
        match self {
            Item::Nil => Scalar::Nil,
            Item::Integer(integer) => Scalar::Integer(integer.clamp(-HUGE, HUGE)),
            Item::Large(integer) if *integer < IBig::ZERO => Scalar::Integer(-HUGE),
            Item::Large(_) => Scalar::Integer(HUGE),
            Item::Character(character) => Scalar::Character(character),
            Item::Letter(text) => text.chars().next().map_or(Scalar::Other, Scalar::Character),
            _ => Scalar::Other,
        }
    }

    pub(crate) fn to_integer(self) -> Option<IBig> {
        match self {
            Item::Integer(integer) => Some(integer.into()),
            Item::Large(integer) => Some(integer.clone()),
            _ => None,
        }
    }

    /// Whether the argument is a negative number, or `None` if it is no finite number.
    #[inline]
    pub(crate) fn is_negative(self) -> Option<bool> {
        match self {
            Item::Integer(integer) => Some(integer < 0),
            Item::Large(integer) => Some(*integer < IBig::ZERO),
            Item::Ratio(ratio) => Some(ratio.numerator < IBig::ZERO),
            Item::Float(float) => float.is_finite().then_some(float < 0.0),
            _ => None,
        }
    }
}
