//! A value as the debugger sees it, and its text as a literal.

use std::fmt::{self, Display, Formatter};

use dashu_int::IBig;

use crate::languages::sevenmat::literal::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Integer {
        value: IBig,
        radix: u32,
        digits: Option<u32>,
    },
    Text(String),
    Enumerator {
        position: usize,
        name: String,
    },
    List(Vec<Value>),
    Structure(Vec<(String, Value)>),
    Map(Vec<(Value, Value)>),
}

fn list<T>(
    formatter: &mut Formatter<'_>,
    [open, close]: [char; 2],
    items: &[T],
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    write!(formatter, "{open}")?;
    for (position, item) in items.iter().enumerate() {
        formatter.write_str(if position > 0 { ", " } else { "" })?;
        write(formatter, item)?;
    }
    write!(formatter, "{close}")
}

impl Display for Value {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer {
                value, radix: 10, ..
            } => write!(formatter, "{value}"),
            Value::Integer { value, radix, .. } => {
                write!(
                    formatter,
                    "{} ({value})",
                    value.in_radix(*radix as _).to_string().to_uppercase()
                )
            }
            Value::Text(text) => formatter.write_str(&quoted(text)),
            Value::Enumerator { name, .. } => formatter.write_str(name),
            Value::List(items) => list(formatter, ['[', ']'], items, |formatter, item| {
                item.fmt(formatter)
            }),
            Value::Structure(fields) => {
                list(formatter, ['{', '}'], fields, |formatter, (name, value)| {
                    write!(formatter, "{name}: {value}")
                })
            }
            Value::Map(entries) => {
                list(formatter, ['{', '}'], entries, |formatter, (key, value)| {
                    write!(formatter, "{key}: {value}")
                })
            }
        }
    }
}
