//! Conversions between integers, strings and character codes.

use super::{Lowerer, Value};
use crate::languages::sevenmat::ir::{Cause, Class, Operand, Operator, Predicate, Section, Stride};
use crate::languages::sevenmat::layout::parts::modulus;
use crate::languages::sevenmat::typed::Type;
use crate::source::Span;

/// The control characters that a string can hold.
const HELD_CONTROLS: [u8; 4] = [b'\t', b'\n', b'\r', 0x1B];
const DELETE: u8 = 0x7F;

/// The radix in which an integer type prints.
pub(super) fn radix(kind: &Type) -> u32 {
    match kind {
        Type::Integer { radix, .. } => *radix,
        _ => 10,
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn convert(
        &mut self,
        mut value: Value,
        from: &Type,
        to: &Type,
        span: Span,
    ) -> Value {
        match (from, to) {
            (Type::Text { limit: old }, Type::Text { limit: new }) => match *new {
                Some(limit) if old.is_none_or(|old| old > limit) => self.cut(&value, limit),
                _ => value,
            },
            (Type::Text { .. }, _) => {
                let number = self.parse(&value, radix(to), span);
                vec![self.reduce(number, to)]
            }
            (_, Type::Text { .. }) => {
                let string = self.spell(&value[0], radix(from));
                self.convert(string, &Type::Text { limit: None }, to, span)
            }
            _ => match (modulus(from), modulus(to)) {
                (Some(old), Some(new)) if old <= new => value,
                _ => vec![self.reduce(value.swap_remove(0), to)],
            },
        }
    }

    /// Brings an exact result within the range of its type.
    pub(super) fn reduce(&mut self, exact: Operand, kind: &Type) -> Operand {
        match modulus(kind).map(Operand::number) {
            Some(modulus) => self
                .builder
                .compute(Operator::Remainder, &[&exact, &modulus]),
            None => exact,
        }
    }

    fn cut(&mut self, string: &[Operand], limit: u32) -> Value {
        let builder = &mut self.builder;
        let (length, most) = (builder.temporary(Class::Number), Operand::number(limit));
        let end = builder.new_block();
        builder.assign(length, string[0].clone());
        builder.leave_if(true, Predicate::Less, &[&string[0], &most], end);
        builder.assign(length, most);
        builder.jump(end);
        builder.block = end;
        vec![
            Operand::Register(length),
            builder.compute(Operator::Take(limit), &[&string[1]]),
        ]
    }

    fn spell(&mut self, number: &Operand, radix: u32) -> Value {
        if radix != 10 {
            return self
                .builder
                .call_routine("spell", &[number, &Operand::number(radix)]);
        }
        let text = self.builder.with_fallback(
            Class::Text,
            |builder, negative| {
                builder.leave_if_negative(number, negative);
                builder.compute(Operator::Digits, &[number])
            },
            |builder| {
                let magnitude = builder.compute(Operator::Subtract, &[&Operand::number(0), number]);
                let digits = builder.compute(Operator::Digits, &[&magnitude]);
                builder.compute(Operator::Join, &[&Operand::text("-"), &digits])
            },
        );
        vec![self.builder.compute(Operator::Length, &[&text]), text]
    }

    fn parse(&mut self, string: &[Operand], radix: u32, span: Span) -> Operand {
        let failure = self.failure(Cause::NotANumber { radix }, span, &[&string[1]]);
        let (builder, zero) = (&mut self.builder, Operand::number(0));
        if radix != 10 {
            let mut parsed =
                builder.call_routine("parse", &[&string[0], &string[1], &Operand::number(radix)]);
            builder.leave_if(true, Predicate::Equal, &[&parsed[1], &zero], failure);
            return parsed.swap_remove(0);
        }
        let text = &string[1];
        builder.with_fallback(
            Class::Number,
            |builder, other| {
                builder.leave_if(false, Predicate::AllDigits, &[text], other);
                builder.compute(Operator::FromDigits, &[text])
            },
            |builder| {
                let sign = builder.compute(Operator::Take(1), &[text]);
                builder.leave_if(
                    false,
                    Predicate::TextEqual,
                    &[&sign, &Operand::text("-")],
                    failure,
                );
                let digits = builder.compute(Operator::Drop(1), &[text]);
                builder.leave_if(false, Predicate::AllDigits, &[&digits], failure);
                let magnitude = builder.compute(Operator::FromDigits, &[&digits]);
                builder.compute(Operator::Subtract, &[&zero, &magnitude])
            },
        )
    }

    /// What `ord` gives.
    pub(super) fn code(&mut self, string: &[Operand], span: Span) -> Operand {
        let failure = self.failure(Cause::NoCode, span, &[&string[1]]);
        let past_ascii = Operand::text("\u{80}");
        self.builder.leave_if(
            false,
            Predicate::Equal,
            &[&string[0], &Operand::number(1)],
            failure,
        );
        self.builder.leave_if(
            false,
            Predicate::TextLess,
            &[&string[1], &past_ascii],
            failure,
        );
        self.builder.compute(Operator::Code, &[&string[1]])
    }

    /// What `chr` gives.
    pub(super) fn character(&mut self, code: &Operand, span: Span) -> Value {
        let failure = self.failure(Cause::NoCharacter, span, &[code]);
        let builder = &mut self.builder;
        let held = builder.new_block();
        builder.leave_if(
            false,
            Predicate::Less,
            &[code, &Operand::number(DELETE)],
            failure,
        );
        builder.leave_if(
            false,
            Predicate::Less,
            &[code, &Operand::number(b' ')],
            held,
        );
        for control in HELD_CONTROLS {
            builder.leave_if(
                true,
                Predicate::Equal,
                &[code, &Operand::number(control)],
                held,
            );
        }
        builder.jump(failure);
        builder.block = held;
        let is_held = |code: u8| code >= b' ' || HELD_CONTROLS.contains(&code);
        let table: String = (0..DELETE)
            .map(|code| if is_held(code) { code.into() } else { '?' })
            .collect();
        let lookup = Operator::Slice(Section::At, Stride::Cells(1), 3);
        vec![
            Operand::number(1),
            builder.compute(lookup, &[&Operand::text(&table), code]),
        ]
    }
}
