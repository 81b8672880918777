//! Rust's values as arguments.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use super::{Kind, Value};

/// Something that can be one argument.
///
/// | Rust | Lisp |
/// | --- | --- |
/// | Integers, floats, `char`, strings | The same. An `f32` keeps its shortest digits. |
/// | `true`; `false`, `None`, `()` | T; NIL |
/// | `Some(x)`, references and boxes | What they hold |
/// | Slices, arrays, `Vec`, sets and tuples | A list |
/// | Maps | A list of `(key value)` lists |
/// | `serde_json::Value`, with the feature `json` | As [`read::json`](crate::read::json) reads it, but an object is in its `Map`'s order |
///
/// ```
/// use sixmat_format::{ToValue, Value, formatted};
///
/// struct Planet { name: String, moons: u32 }
///
/// impl ToValue for Planet {
///     fn to_value(&self) -> Value<'_> {
///         Value::list([self.name.to_value(), self.moons.to_value()])
///     }
/// }
///
/// let planets = [Planet { name: "Mars".into(), moons: 2 }];
/// assert_eq!(formatted!("~:{~a has ~r moon~:p~}", planets)?, "Mars has two moons");
/// # Ok::<(), sixmat_format::Error>(())
/// ```
pub trait ToValue {
    /// The Lisp value, which may borrow from `self`.
    fn to_value(&self) -> Value<'_>;
}

/// All the arguments of one application: a tuple, an array, a slice or a `Vec`, each of whose
/// elements is one argument. So a lone list is passed as `(list,)`.
pub trait Arguments {
    /// Calls `work` with the arguments.
    fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R;
}

/// Implements [`ToValue`] and `From` for types that are copied.
macro_rules! scalars {
    ($($($type:ty),+ => |$name:ident| $value:expr;)*) => {$($(
        impl From<$type> for Value<'_> {
            #[inline]
            fn from($name: $type) -> Self {
                $value
            }
        }

        impl ToValue for $type {
            #[inline]
            fn to_value(&self) -> Value<'_> {
                Value::from(*self)
            }
        }
    )+)*};
}

scalars! {
    i64 => |integer| Value(Kind::Integer(integer));
    i8, i16, i32, u8, u16, u32 => |integer| Value(Kind::Integer(integer.into()));
    u64, i128, u128, isize, usize => |integer| match i64::try_from(integer) {
        Ok(small) => Value(Kind::Integer(small)),
        Err(_) => Value::integer(integer.into()),
    };
    f64 => |float| Value(Kind::Float(float));
    // Widening the bits would print 0.1 as 0.10000000149011612.
    f32 => |float| Value(Kind::Float(format!("{float:e}").parse().unwrap_or(float.into())));
    char => |character| Value(Kind::Character(character));
    bool => |is_true| if is_true { Value::T } else { Value::NIL };
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Value::string(text)
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Value::string(text)
    }
}

impl ToValue for Value<'_> {
    #[inline]
    fn to_value(&self) -> Value<'_> {
        Value(Kind::Borrowed(self.resolved()))
    }
}

/// Implements [`ToValue`] from rows of: generic parameters, types, and the value.
macro_rules! conversions {
    ($($generics:tt $($type:ty),+ => |$name:ident| $value:expr;)*) => {
        $($(conversions!(@one $generics $type, $name, $value);)+)*
    };
    (@one [$($generics:tt)*] $type:ty, $name:ident, $value:expr) => {
        impl<$($generics)*> ToValue for $type {
            #[inline]
            fn to_value(&self) -> Value<'_> {
                let $name = self;
                $value
            }
        }
    };
}

fn list<'a, T: ToValue + 'a>(elements: impl IntoIterator<Item = &'a T>) -> Value<'a> {
    Value::list(elements.into_iter().map(T::to_value))
}

fn pairs<'a, K: ToValue + 'a, V: ToValue + 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> Value<'a> {
    let pair = |(key, value): (&'a K, &'a V)| Value::list([key.to_value(), value.to_value()]);
    Value::list(map.into_iter().map(pair))
}

conversions! {
    [] str, String => |text| Value::string(AsRef::<str>::as_ref(text));
    [T: ToValue] Option<T> => |option| option.as_ref().map_or(Value::NIL, T::to_value);
    [T: ToValue + ?Sized] &T, &mut T, Box<T>, Rc<T>, Arc<T> => |pointer| T::to_value(pointer);
    [T: ToValue + ToOwned + ?Sized] Cow<'_, T> => |pointer| T::to_value(pointer);
    [T: ToValue] [T], Vec<T>, VecDeque<T>, BTreeSet<T> => |elements| list(elements);
    [T: ToValue, const N: usize] [T; N] => |elements| list(elements);
    [T: ToValue, S] HashSet<T, S> => |elements| list(elements);
    [K: ToValue, V: ToValue] BTreeMap<K, V> => |map| pairs(map);
    [K: ToValue, V: ToValue, S] HashMap<K, V, S> => |map| pairs(map);
}

#[cfg(feature = "json")]
impl ToValue for serde_json::Value {
    fn to_value(&self) -> Value<'_> {
        use serde_json::Value as Json;

        match self {
            Json::Null => Value::NIL,
            Json::Bool(is_true) => is_true.to_value(),
            Json::Number(number) => number
                .as_i128()
                .map_or_else(|| number.as_f64().unwrap_or(f64::NAN).into(), Value::from),
            Json::String(text) => Value::string_or_letter(text.into()),
            Json::Array(elements) => crate::stack::with_stack(|| list(elements)),
            Json::Object(members) => crate::stack::with_stack(|| list(members.values())),
        }
    }
}

/// An array is the list of arguments, an object gives its values, and anything else is one argument.
#[cfg(feature = "json")]
impl Arguments for serde_json::Value {
    fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R {
        let value = self.to_value();
        let spread = value
            .as_list()
            .filter(|_| self.is_array() || self.is_object());
        work(spread.unwrap_or(std::slice::from_ref(&value)))
    }
}

impl<T: Arguments + ?Sized> Arguments for &T {
    fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R {
        T::with_values(self, work)
    }
}

impl<T: ToValue> Arguments for [T] {
    fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R {
        work(&Vec::from_iter(self.iter().map(T::to_value)))
    }
}

impl<T: ToValue> Arguments for Vec<T> {
    fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R {
        self[..].with_values(work)
    }
}

impl<T: ToValue, const N: usize> Arguments for [T; N] {
    fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R {
        work(&self.each_ref().map(T::to_value))
    }
}

/// Implements both traits for the tuple of these types, and for every shorter one.
macro_rules! tuples {
    (@one $($type:ident $name:ident)*) => {
        impl<$($type: ToValue),*> ToValue for ($($type,)*) {
            fn to_value(&self) -> Value<'_> {
                let ($($name,)*) = self;
                Value::list([$($name.to_value()),*])
            }
        }

        impl<$($type: ToValue),*> Arguments for ($($type,)*) {
            fn with_values<R>(&self, work: impl FnOnce(&[Value<'_>]) -> R) -> R {
                let ($($name,)*) = self;
                work(&[$($name.to_value()),*])
            }
        }
    };
    () => { tuples!(@one); };
    ($type:ident $name:ident $($rest:ident)*) => {
        tuples!(@one $type $name $($rest)*);
        tuples!($($rest)*);
    };
}

tuples!(A a B b C c D d E e F f G g H h I i J j K k L l);
