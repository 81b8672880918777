//! Reads a variable back from its fields, and writes it as a literal.

use crate::languages::sevenmat::ir::number;
use crate::languages::sevenmat::layout::parts::Parts;
use crate::languages::sevenmat::literal::quoted;
use crate::languages::sevenmat::typed::{Program, Type};

pub(super) struct Printer<'a> {
    program: &'a Program,
    parts: Parts<'a>,
    /// How many bytes are worth writing. What would come after them is left out.
    room: usize,
    text: String,
}

impl<'a> Printer<'a> {
    pub(super) fn new(program: &'a Program, room: usize) -> Self {
        Printer {
            program,
            parts: Parts::new(&program.structures),
            room,
            text: String::new(),
        }
    }

    /// The value of this type whose parts have these `cells`.
    pub(super) fn show(&mut self, kind: &Type, cells: &[&str]) -> String {
        self.value(kind, cells);
        std::mem::take(&mut self.text)
    }

    /// `None` means that it stopped short: the room is full, or the cells are not of this type.
    fn value(&mut self, kind: &Type, cells: &[&str]) -> Option<()> {
        match kind {
            Type::Integer { radix, .. } if *radix != 10 => {
                let value = number::read(cells.first()?);
                self.write(&format!(
                    "{} ({value})",
                    value.in_radix(*radix as _).to_string().to_uppercase()
                ))
            }
            Type::Integer { .. } | Type::Flexible => {
                self.write(&number::read(cells.first()?).to_string())
            }
            Type::Text { .. } => {
                let text: String = cells.get(1)?.chars().take(self.room).collect();
                self.write(&quoted(&text))
            }
            Type::Array {
                element,
                length: Some(length),
            } => self.array(element, cells, *length as usize),
            Type::Array {
                element,
                length: None,
            } => {
                let (length, columns) = cells.split_first()?;
                self.array(element, columns, number::read(length).try_into().ok()?)
            }
            Type::Structure(id) => self.structure(id.0, cells),
            _ => Some(()),
        }
    }

    fn array(&mut self, element: &Type, columns: &[&str], length: usize) -> Option<()> {
        let parts = self.parts.of(element).ok()?;
        let mut columns: Vec<_> = parts
            .iter()
            .zip(columns)
            .map(|(part, column)| part.elements(column, length))
            .collect();
        self.write("[")?;
        for index in 0..length {
            self.write(if index > 0 { ", " } else { "" })?;
            let cells: Option<Vec<_>> = columns.iter_mut().map(Iterator::next).collect();
            self.value(element, &cells?)?;
        }
        self.write("]")
    }

    fn structure(&mut self, structure: usize, mut cells: &[&str]) -> Option<()> {
        self.write("{")?;
        for (position, field) in self.program.structures[structure].fields.iter().enumerate() {
            self.write(&format!(
                "{}{}: ",
                if position > 0 { ", " } else { "" },
                field.name
            ))?;
            let (own, rest) = cells.split_at_checked(self.parts.of(&field.kind).ok()?.len())?;
            self.value(&field.kind, own)?;
            cells = rest;
        }
        self.write("}")
    }

    fn write(&mut self, text: &str) -> Option<()> {
        self.text.push_str(text);
        (self.text.len() <= self.room).then_some(())
    }
}
