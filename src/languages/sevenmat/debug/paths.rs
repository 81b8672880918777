//! Finds the part of a variable that a path such as `rows[i].name` leads to.

use dashu_int::IBig;

use crate::languages::sevenmat::check::type_name;
use crate::languages::sevenmat::ir::number;
use crate::languages::sevenmat::layout::parts::Parts;
use crate::languages::sevenmat::typed::{Program, Type};

/// A value on the tape.
#[derive(Clone)]
pub(super) struct Stored<'a> {
    pub(super) kind: &'a Type,
    /// The cells of each of its parts.
    pub(super) cells: Vec<&'a str>,
}

/// The variables that a statement can see.
pub(super) struct Scope<'a> {
    pub(super) program: &'a Program,
    pub(super) variables: Vec<(&'a str, Stored<'a>)>,
}

impl<'a> Scope<'a> {
    /// What `path` leads to, or why it leads nowhere. An index is a number or a variable.
    pub(super) fn follow(&self, path: &str) -> Result<Stored<'a>, String> {
        let (name, mut rest) = split_name(path);
        let mut value = self.variable(name)?;
        while !rest.is_empty() {
            let index = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
            (value, rest) = if let Some((index, after)) = index {
                (self.element(&value, self.index(index.trim())?)?, after)
            } else if let Some((field, after)) = rest.strip_prefix('.').map(split_name) {
                (self.field(&value, field)?, after)
            } else {
                return Err(format!("expected `[index]` or `.field`, found `{rest}`"));
            };
        }
        Ok(value)
    }

    fn variable(&self, name: &str) -> Result<Stored<'a>, String> {
        let found = self.variables.iter().find(|variable| variable.0 == name);
        let found = found.ok_or_else(|| format!("nothing here is named `{name}`"))?;
        Ok(found.1.clone())
    }

    fn index(&self, text: &str) -> Result<IBig, String> {
        if let Ok(literal) = text.parse() {
            return Ok(literal);
        }
        let variable = self.variable(text).ok();
        let integer = variable.filter(|value| matches!(value.kind, Type::Integer { .. }));
        let index = integer.and_then(|value| Some(number::read(value.cells.first()?)));
        index.ok_or_else(|| format!("an index is a number or an integer variable, not `{text}`"))
    }

    fn element(&self, whole: &Stored<'a>, index: IBig) -> Result<Stored<'a>, String> {
        let (length, columns) = match (whole.kind, &whole.cells[..]) {
            (
                Type::Array {
                    length: Some(length),
                    ..
                },
                columns,
            ) => (IBig::from(*length), columns),
            (Type::Array { .. } | Type::Text { .. }, [length, columns @ ..]) => {
                (number::read(length), columns)
            }
            _ => return Err(self.lacks(whole, "elements")),
        };
        let position = usize::try_from(&index).ok().filter(|_| index < length);
        let element = position.and_then(|position| match whole.kind {
            Type::Array { element, .. } => {
                let parts = Parts::new(&self.program.structures).of(element).ok()?;
                let pairs = parts.iter().zip(columns);
                let cells =
                    pairs.map(|(part, column)| part.elements(column, usize::MAX).nth(position));
                Some(Stored {
                    kind: element,
                    cells: cells.collect::<Option<_>>()?,
                })
            }
            kind => {
                let character = columns.first()?.split_inclusive(|_| true).nth(position)?;
                Some(Stored {
                    kind,
                    cells: vec![whole.cells[0], character],
                })
            }
        });
        element.ok_or_else(|| format!("index {index} is out of range: the length is {length}"))
    }

    fn field(&self, whole: &Stored<'a>, name: &str) -> Result<Stored<'a>, String> {
        let Type::Structure(id) = whole.kind else {
            return Err(self.lacks(whole, "fields"));
        };
        let (mut parts, mut cells) = (Parts::new(&self.program.structures), whole.cells.iter());
        for field in &self.program.structures[id.0].fields {
            let count = parts.of(&field.kind).map_or(0, |parts| parts.len());
            let cells = cells.by_ref().take(count).copied().collect();
            if field.name == name {
                return Ok(Stored {
                    kind: &field.kind,
                    cells,
                });
            }
        }
        Err(self.lacks(whole, &format!("field `{name}`")))
    }

    fn lacks(&self, value: &Stored<'_>, what: &str) -> String {
        format!("`{}` has no {what}", type_name(self.program, value.kind))
    }
}

/// The name that `text` starts with, and what follows it.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(['[', '.']).unwrap_or(text.len()))
}
