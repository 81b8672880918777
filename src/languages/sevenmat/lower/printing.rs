//! Values as text.

use super::Lowering;
use super::arithmetic::{cells_for_digit, decimal};
use super::values::{self, ONE, ZERO};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{Action, Class, Operand, Pass, Piece, Register, Test};
use crate::languages::sevenmat::layout::parts::radix_of;
use crate::languages::sevenmat::typed::{Expression, Type};

/// Where text goes.
#[derive(Clone, Copy)]
pub(super) enum Sink {
    Output,
    /// Onto the end of this register.
    Register(Register),
}

impl Lowering<'_> {
    fn write(&mut self, sink: Sink, text: impl Into<Operand>) {
        self.code.push(match sink {
            Sink::Output => Action::Print(text.into()),
            Sink::Register(target) => {
                Action::Assign(target, vec![Piece::copy(target), Piece::copy(text)])
            }
        });
    }

    pub(super) fn print(&mut self, expression: &Expression, sink: Sink) {
        if let Type::Text { .. } = expression.result {
            let text = self.loose_string(expression).rest;
            return self.write(sink, text);
        }
        let value = self.evaluate(expression);
        self.write_value(&expression.result, &value.parts, sink);
        self.dispose(&expression.result, &value);
    }

    /// A value as it is printed inside a list.
    pub(super) fn show(&mut self, kind: &Type, parts: &[Operand]) -> Operand {
        let text = self.code.temporary(Class::Text);
        self.set(text, "");
        self.write_value(kind, parts, Sink::Register(text));
        text.into()
    }

    /// The text of an integer or an enumerator.
    pub(super) fn spell(&mut self, kind: &Type, value: &Operand) -> Operand {
        let radix = match *kind {
            Type::Enumeration(id) => {
                return self.name_of(&self.unit.checked.enumerations[id.0].values, value);
            }
            Type::Integer { radix, .. } => radix,
            _ => 10,
        };
        match (value.constant(), radix, cells_for_digit(radix)) {
            (Some(cells), ..) => radix_of(kind)
                .read(cells)
                .in_radix(radix as _)
                .to_string()
                .to_uppercase()
                .into(),
            (_, 10, _) => self.routine("spell", vec![value.clone()]),
            (_, 2, _) => self.routine("spell_binary", vec![value.clone()]),
            (_, _, Some(bits)) => self.routine(
                "spell_in_groups",
                vec![value.clone(), "0".repeat(bits as usize).into()],
            ),
            _ => self.routine("spell_in", vec![value.clone(), decimal(radix)]),
        }
    }

    fn name_of(&mut self, names: &[String], value: &Operand) -> Operand {
        let (result, [end]) = (self.code.temporary(Class::Text), self.code.blocks());
        for (position, name) in names.iter().enumerate() {
            self.set(result, name.as_str());
            if position + 1 < names.len() {
                let ([next], cells) = (self.code.blocks(), Radix::Decimal.spell(&position.into()));
                self.code
                    .branch(Test::StartsWith(cells.into()), value, [end, next]);
                self.code.resume(next);
            }
        }
        self.code.enter(end);
        result.into()
    }

    fn write_value(&mut self, kind: &Type, parts: &[Operand], sink: Sink) {
        match kind {
            _ if self.code.overflow.is_some() => {}
            Type::Text { .. } => {
                let text = self.whole_text(parts);
                let quoted = self.code.join(
                    Class::Text,
                    [
                        Piece::copy("\""),
                        Piece(Pass::Escape, text),
                        Piece::copy("\""),
                    ],
                );
                self.write(sink, quoted);
            }
            Type::Array { element, .. } => {
                self.write(sink, "[");
                self.each_position(&parts[1], &mut |this, position, _| {
                    this.separate(position, sink);
                    let item = this.load(element, [parts[0].clone(), parts[1].clone()], position);
                    this.write_value(element, &values::operands(&item), sink);
                });
                self.write(sink, "]");
            }
            Type::Map { key, value } => self.write_map(key, value, parts, sink),
            Type::Structure(id) => {
                self.write(sink, "{");
                for (position, field) in
                    self.unit.checked.structures[id.0].fields.iter().enumerate()
                {
                    self.write(
                        sink,
                        format!("{}{}: ", if position > 0 { ", " } else { "" }, field.name),
                    );
                    let range = self.unit.parts.field(*id, position);
                    self.write_value(&field.kind, &parts[range], sink);
                }
                self.write(sink, "}");
            }
            Type::Nothing => {}
            Type::Flexible | Type::Integer { .. } | Type::Enumeration(_) => {
                let text = self.spell(kind, &parts[0]);
                self.write(sink, text);
            }
        }
    }

    fn write_map(&mut self, key: &Type, value: &Type, parts: &[Operand], sink: Sink) {
        let has_begun = self.code.temporary(Class::Plain);
        self.set(has_begun, ZERO);
        self.write(sink, "{");
        self.each_key(key, parts, &mut |this, item, position, _| {
            this.separate(&has_begun.into(), sink);
            this.set(has_begun, ONE);
            this.write_value(key, &item, sink);
            this.write(sink, ": ");
            let item = this.map_value(parts, position, value);
            this.write_value(value, &item, sink);
        });
        self.write(sink, "}");
    }

    /// Writes a comma, unless `count` is zero.
    fn separate(&mut self, count: &Operand, sink: Sink) {
        let end = self
            .code
            .only_if(Test::StartsWith(ZERO.into()), count, false);
        self.write(sink, ", ");
        self.code.enter(end);
    }
}
