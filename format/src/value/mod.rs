//! Lisp's values, and Rust's as Lisp's.

mod convert;

use std::borrow::Cow;
use std::fmt;

pub use convert::{Arguments, ToValue};
use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::printing::{Style, print_object};
use crate::semantics::item::{Item, List, Package, Ratio};
use crate::semantics::printed::Printed;
use crate::stack::with_stack;

/// A Lisp value, which may borrow its strings.
///
/// Rust's own values need no conversion by hand: see [`ToValue`]. This type is for what Rust lacks,
/// such as ratios and symbols, and for lists whose elements differ in type. It displays as `~s`
/// prints it.
///
/// ```
/// use sixmat_format::Value;
///
/// let row = Value::list([Value::keyword("SHARE"), Value::ratio(4, 6).unwrap(), Value::string("ok")]);
/// assert_eq!(row.to_string(), r#"(:SHARE 2/3 "ok")"#);
/// ```
#[derive(Clone)]
pub struct Value<'a>(Kind<'a>);

#[derive(Clone)]
enum Kind<'a> {
    Nil,
    Integer(i64),
    Large(Box<IBig>),
    Ratio(Box<Ratio>),
    Float(f64),
    Character(char),
    String(Cow<'a, str>),
    Letter(Cow<'a, str>),
    Symbol(Cow<'a, str>, Package),
    List(Owned<'a>),
    /// The last of these follows the dot.
    Dotted(Owned<'a>),
    Vector(Owned<'a>),
    /// Another value, which is not itself borrowed.
    Borrowed(&'a Value<'a>),
}

impl<'a> Value<'a> {
    /// False, and the empty list.
    pub const NIL: Value<'static> = Value(Kind::Nil);

    /// True.
    pub const T: Value<'static> = Value(Kind::Symbol(Cow::Borrowed("T"), Package::Current));

    /// A string.
    pub fn string(text: impl Into<Cow<'a, str>>) -> Self {
        Value(Kind::String(text.into()))
    }

    /// The symbol with exactly this name. Those that Lisp reads are in upper case.
    pub fn symbol(name: impl Into<Cow<'a, str>>) -> Self {
        Value::symbol_in(name.into(), Package::Current)
    }

    /// The keyword with exactly this name, which has no colon.
    pub fn keyword(name: impl Into<Cow<'a, str>>) -> Self {
        Value::symbol_in(name.into(), Package::Keyword)
    }

    /// A fraction in its lowest terms, or `None` if the denominator is 0.
    pub fn ratio(numerator: i128, denominator: i128) -> Option<Self> {
        let numerator = IBig::from(numerator) * denominator.signum();
        Value::fraction(numerator, denominator.unsigned_abs().into())
    }

    /// A list.
    pub fn list(elements: impl IntoIterator<Item = Value<'a>>) -> Self {
        let elements = Vec::from_iter(elements);
        Value(if elements.is_empty() {
            Kind::Nil
        } else {
            Kind::List(Owned(elements))
        })
    }

    /// The list `(elements… . tail)`.
    pub fn dotted(elements: impl IntoIterator<Item = Value<'a>>, tail: Value<'a>) -> Self {
        let mut elements = Vec::from_iter(elements);
        match tail.0 {
            _ if elements.is_empty() => tail,
            Kind::Borrowed(tail) => Value::dotted(elements, tail.clone()),
            Kind::Nil => Value::list(elements),
            Kind::List(mut rest) => {
                elements.append(&mut rest.0);
                Value::list(elements)
            }
            Kind::Dotted(mut rest) => {
                elements.append(&mut rest.0);
                Value(Kind::Dotted(Owned(elements)))
            }
            _ => {
                elements.push(tail);
                Value(Kind::Dotted(Owned(elements)))
            }
        }
    }

    /// A vector. It prints as `#(…)`, and no directive can enter it.
    pub fn vector(elements: impl IntoIterator<Item = Value<'a>>) -> Self {
        Value(Kind::Vector(Owned(Vec::from_iter(elements))))
    }

    /// The elements, if this is a list that is not dotted.
    pub fn as_list(&self) -> Option<&[Value<'a>]> {
        match &self.0 {
            Kind::Nil => Some(&[]),
            Kind::List(elements) => Some(&elements.0),
            Kind::Borrowed(value) => value.as_list(),
            _ => None,
        }
    }

    /// The elements of a list that was read.
    pub(crate) fn into_elements(self) -> Vec<Value<'a>> {
        match self.0 {
            Kind::List(mut elements) => std::mem::take(&mut elements.0),
            _ => Vec::new(),
        }
    }

    pub(crate) fn symbol_in(name: Cow<'a, str>, package: Package) -> Self {
        let is_nil = name == "NIL" && package == Package::Current;
        Value(if is_nil {
            Kind::Nil
        } else {
            Kind::Symbol(name, package)
        })
    }

    /// A string from a notation that has no characters.
    pub(crate) fn string_or_letter(text: Cow<'a, str>) -> Self {
        let is_letter = text.chars().take(2).count() == 1;
        Value(if is_letter {
            Kind::Letter(text)
        } else {
            Kind::String(text)
        })
    }

    pub(crate) fn integer(integer: IBig) -> Self {
        Value(match i64::try_from(&integer) {
            Ok(small) => Kind::Integer(small),
            Err(_) => Kind::Large(Box::new(integer)),
        })
    }

    pub(crate) fn fraction(numerator: IBig, denominator: UBig) -> Option<Self> {
        let divisor =
            (!denominator.is_zero()).then(|| (&numerator).unsigned_abs().gcd(&denominator))?;
        let (numerator, denominator) = (numerator / divisor.as_ibig(), denominator / &divisor);
        Some(if denominator.is_one() {
            Value::integer(numerator)
        } else {
            Value(Kind::Ratio(Box::new(Ratio {
                numerator,
                denominator,
            })))
        })
    }

    #[inline]
    fn resolved(&self) -> &Value<'a> {
        match self.0 {
            Kind::Borrowed(value) => value,
            _ => self,
        }
    }

    #[inline]
    fn item(&self) -> Item<'_, Values<'_>> {
        match &self.resolved().0 {
            Kind::Nil | Kind::Borrowed(_) => Item::Nil,
            Kind::Integer(integer) => Item::Integer(*integer),
            Kind::Large(integer) => Item::Large(integer),
            Kind::Ratio(ratio) => Item::Ratio(ratio),
            Kind::Float(float) => Item::Float(*float),
            Kind::Character(character) => Item::Character(*character),
            Kind::String(text) => Item::String(text),
            Kind::Letter(text) => Item::Letter(text),
            Kind::Symbol(name, package) => Item::Symbol(name, *package),
            Kind::List(elements) => Item::List(Values::new(&elements.0)),
            Kind::Vector(elements) => Item::Vector(Values::new(&elements.0)),
            Kind::Dotted(all) => all.0.split_last().map_or(Item::Nil, |(tail, elements)| {
                Item::List(Values {
                    elements,
                    tail: Some(tail),
                })
            }),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&written(self.item(), usize::MAX))
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// `item` as `~s` prints it, with `…` in place of what passes `limit` characters.
pub fn written<'a, L: List<'a>>(item: Item<'a, L>, limit: usize) -> String {
    let mut printed = Printed::new(Vec::new(), limit);
    let is_cut = print_object(&mut printed, item, Style::ESCAPED).is_err();
    printed
        .finish()
        .into_iter()
        .chain(is_cut.then_some('…'))
        .collect()
}

/// The elements of a list or a vector. Cloning and dropping are safe at any depth of nesting.
struct Owned<'a>(Vec<Value<'a>>);

impl Clone for Owned<'_> {
    fn clone(&self) -> Self {
        with_stack(|| Owned(self.0.clone()))
    }
}

impl Drop for Owned<'_> {
    fn drop(&mut self) {
        while let Some(Value(kind)) = self.0.pop() {
            if let Kind::List(mut inner) | Kind::Dotted(mut inner) | Kind::Vector(mut inner) = kind
            {
                self.0.append(&mut inner.0);
            }
        }
    }
}

/// A list of [`Value`]s, as the evaluator takes it.
#[derive(Clone, Copy, Debug)]
pub struct Values<'a> {
    elements: &'a [Value<'a>],
    tail: Option<&'a Value<'a>>,
}

impl<'a> Values<'a> {
    pub(crate) const fn new(elements: &'a [Value<'a>]) -> Self {
        Values {
            elements,
            tail: None,
        }
    }
}

impl<'a> List<'a> for Values<'a> {
    const EMPTY: Self = Values::new(&[]);

    #[inline]
    fn length(self) -> usize {
        self.elements.len()
    }

    #[inline]
    fn get(self, index: usize) -> Item<'a, Self> {
        self.elements[index].item()
    }

    #[inline]
    fn tail(self) -> Option<Item<'a, Self>> {
        self.tail.map(Value::item)
    }
}
