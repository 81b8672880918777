//! Strings, whichever way the program lays them out.

use super::Lowering;
use super::arithmetic::decimal;
use super::lists::ItemVisitor;
use super::usage::is_fresh;
use super::values::{self, ONE, ZERO};
use crate::languages::sevenmat::ir::characters::{CHUNK, EMPTY_HANDLE};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{
    Action, Class, Operand, Pass, Piece, Primitive, Reader, Test,
};
use crate::languages::sevenmat::layout::parts::Strings;
use crate::languages::sevenmat::typed::{Expression, ExpressionKind, Type};

pub(super) const TEXT: &Type = &Type::Text { limit: None };

/// A string in its fullest layout. One is *loose* if all its characters are in `rest`, however many.
#[derive(Clone)]
pub(super) struct StringParts {
    pub(super) chunks: Operand,
    pub(super) length: Operand,
    pub(super) rest: Operand,
}

impl StringParts {
    pub(super) fn loose(length: Operand, rest: Operand) -> StringParts {
        StringParts {
            chunks: EMPTY_HANDLE.into(),
            length,
            rest,
        }
    }

    fn all(self) -> Vec<Operand> {
        vec![self.chunks, self.length, self.rest]
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn string(&self, parts: &[Operand]) -> StringParts {
        match parts.to_vec()[..] {
            [ref chunks, ref length, ref rest] => StringParts {
                chunks: chunks.clone(),
                ..StringParts::loose(length.clone(), rest.clone())
            },
            [ref length, ref rest] => StringParts::loose(length.clone(), rest.clone()),
            _ => StringParts::loose(ZERO.into(), parts[0].clone()),
        }
    }

    fn string_parts(&self, string: StringParts) -> Vec<Operand> {
        let unused = match self.unit.parts.strings {
            Strings::Bare => 2,
            Strings::Flat => 1,
            Strings::Chunked => 0,
        };
        string.all().split_off(unused)
    }

    /// All the characters of a string, in one register.
    pub(super) fn whole_text(&mut self, parts: &[Operand]) -> Operand {
        let string = self.string(parts);
        match string.chunks.constant() {
            Some(_) => string.rest,
            None => self.routine("whole", string.all()),
        }
    }

    /// Lays out a loose string.
    pub(super) fn settle(&mut self, string: StringParts) -> Vec<Operand> {
        self.settle_after(string, ZERO.into())
    }

    /// Lays out a string that had `old_length` before its rest grew.
    fn settle_after(&mut self, string: StringParts, old_length: Operand) -> Vec<Operand> {
        let is_short = string
            .length
            .constant()
            .is_some_and(|length| Radix::Decimal.read(length) < CHUNK.into());
        if is_short || self.unit.parts.strings != Strings::Chunked {
            return self.string_parts(string);
        }
        let (chunks, rest) = (
            self.code.temporary(Class::Plain),
            self.code.temporary(Class::Text),
        );
        self.code
            .copy_all(&[chunks, rest], vec![string.chunks, string.rest.clone()]);
        // The length is often on the tape a lifetime before the characters are.
        let end = self
            .code
            .only_if(Test::Fits(CHUNK.ilog10()), &string.length, false);
        let [full] = self.code.blocks();
        self.code
            .branch(Test::Holds(CHUNK as u32), &rest.into(), [full, end]);
        self.code.resume(full);
        let settled = self.library("settle", vec![chunks.into(), old_length, rest.into()]);
        self.code.copy_all(&[chunks, rest], settled);
        self.code.enter(end);
        vec![chunks.into(), string.length, rest.into()]
    }

    fn measured(&mut self, text: Operand) -> StringParts {
        let length = match text.constant() {
            _ if self.unit.is_library() => ZERO.into(),
            Some(text) => decimal(text.chars().count()),
            None => self.routine("measure", vec![text.clone()]),
        };
        StringParts::loose(length, text)
    }

    pub(super) fn spelt_string(&mut self, kind: &Type, parts: &[Operand]) -> StringParts {
        let is_decimal = matches!(kind, Type::Flexible | Type::Integer { radix: 10, .. });
        if !(is_decimal && self.is_fast && self.code.depth > 0) || parts[0].constant().is_some() {
            let text = self.spell(kind, &parts[0]);
            return self.measured(text);
        }
        // A single digit needs no measuring.
        let (string, [end]) = (
            [Class::Plain, Class::Text].map(|class| self.code.temporary(class)),
            self.code.blocks(),
        );
        let longer = self.code.only_if(Test::Fits(1), &parts[0], true);
        let digit = self.code.text(Pass::Written, &parts[0]);
        self.code.copy_all(&string, vec![ONE.into(), digit]);
        self.code.jump(end);
        self.code.resume(longer);
        let text = self.spell(kind, &parts[0]);
        let measured = self.measured(text);
        self.code
            .copy_all(&string, vec![measured.length, measured.rest]);
        self.code.enter(end);
        StringParts::loose(string[0].into(), string[1].into())
    }

    /// Evaluates a string to a loose one, which owns nothing and borrows nothing.
    pub(super) fn loose_string(&mut self, expression: &Expression) -> StringParts {
        match &expression.kind {
            ExpressionKind::Text(text) => self.measured(text.as_str().into()),
            ExpressionKind::Arithmetic(..) => {
                let terms = Vec::from_iter(
                    terms(expression)
                        .into_iter()
                        .map(|term| self.loose_string(term)),
                );
                self.concatenate(terms)
            }
            ExpressionKind::Convert(source)
                if is_fresh(expression) && expression.result == *TEXT =>
            {
                let value = self.evaluate(source);
                self.spelt_string(&source.result, &value.parts)
            }
            ExpressionKind::Chr(code) => {
                let code = self.index(code);
                self.code.blame(expression.span);
                StringParts::loose(ONE.into(), self.routine("decode", vec![code]))
            }
            ExpressionKind::ReadLine => {
                let line =
                    self.code
                        .primitive(Primitive::Read(Reader::Line), Vec::new(), Class::Text);
                self.measured(line)
            }
            ExpressionKind::ReadCharacter => {
                let text = self.code.primitive(
                    Primitive::Read(Reader::Character),
                    Vec::new(),
                    Class::Text,
                );
                let length = self.code.temporary(Class::Plain);
                self.set(length, ONE);
                let end = self.code.only_if(Test::Is("".into()), &text, true);
                self.set(length, ZERO);
                self.code.enter(end);
                StringParts::loose(length.into(), text)
            }
            _ => {
                let value = self.evaluate(expression);
                let (length, text) = (
                    self.string(&value.parts).length,
                    self.whole_text(&value.parts),
                );
                let string = StringParts::loose(
                    self.code.number(Pass::Copy, &length),
                    self.code.text(Pass::Copy, &text),
                );
                self.dispose(TEXT, &value);
                string
            }
        }
    }

    /// The value of a literal, a character or some input.
    pub(super) fn fresh_string(&mut self, expression: &Expression) -> Vec<Operand> {
        let string = self.loose_string(expression);
        match expression.kind {
            ExpressionKind::ReadCharacter => self.string_parts(string),
            _ => self.settle(string),
        }
    }

    fn concatenate(&mut self, strings: Vec<StringParts>) -> StringParts {
        let lengths = strings.iter().map(|string| string.length.clone());
        let length = match self.unit.is_library() {
            true => ZERO.into(),
            false => self.sum(Radix::Decimal, lengths.collect()),
        };
        let rest = self.code.join(
            Class::Text,
            strings.into_iter().map(|string| Piece::copy(string.rest)),
        );
        StringParts::loose(length, rest)
    }

    /// Adds a loose string to an owned one.
    pub(super) fn extend_string(
        &mut self,
        parts: &[Operand],
        addition: StringParts,
    ) -> Vec<Operand> {
        let old = self.string(parts);
        let joined = self.concatenate(vec![old.clone(), addition]);
        self.settle_after(
            StringParts {
                chunks: old.chunks,
                ..joined
            },
            old.length,
        )
    }

    /// A first term that may be long is extended, and not copied.
    pub(super) fn join_strings(&mut self, expression: &Expression) -> Vec<Operand> {
        let terms = terms(expression);
        if is_fresh(terms[0]) {
            let string = self.loose_string(expression);
            return self.settle(string);
        }
        let first = self.owned(terms[0]);
        let rest = terms[1..]
            .iter()
            .map(|term| self.loose_string(term))
            .collect();
        let addition = self.concatenate(rest);
        self.extend_string(&first, addition)
    }

    /// Cuts an owned string to the limit of a `Str_N`.
    pub(super) fn cut_string(&mut self, parts: Vec<Operand>, limit: Option<u32>) -> Vec<Operand> {
        let Some(limit) = limit else { return parts };
        let length = self.string(&parts).length;
        if length
            .constant()
            .is_some_and(|length| Radix::Decimal.read(length) <= limit.into())
        {
            return parts;
        }
        let (result, [long, end]) = (self.temporaries(TEXT), self.code.blocks());
        self.code.copy_all(&result, parts.clone());
        self.order_numbers(Radix::Decimal, &length, &decimal(limit), [end, end, long]);
        self.code.resume(long);
        let text = self.whole_text(&parts);
        let text = self.code.text(Pass::Take(limit), &text);
        self.release(TEXT, &parts);
        let cut = self.settle(StringParts::loose(decimal(limit), text));
        self.code.copy_all(&result, cut);
        self.code.enter(end);
        values::operands(&result)
    }

    pub(super) fn character(&mut self, parts: &[Operand], index: &Operand) -> Vec<Operand> {
        let string = self.string(parts);
        let text = match string.chunks.constant() {
            Some(_) => self.code.primitive(
                Primitive::Character,
                vec![string.rest, string.length, index.clone()],
                Class::Text,
            ),
            None => self.routine("character_of", [string.all(), vec![index.clone()]].concat()),
        };
        self.string_parts(StringParts::loose(ONE.into(), text))
    }

    /// The bounds must be in order and in range.
    pub(super) fn slice_string(
        &mut self,
        parts: &[Operand],
        from: Operand,
        to: Operand,
    ) -> Vec<Operand> {
        let string = self.string(parts);
        let text = if string.chunks.constant().is_some() {
            let prefix = self.code.primitive(
                Primitive::Prefix,
                vec![string.rest, to.clone()],
                Class::Text,
            );
            self.code
                .primitive(Primitive::Suffix, vec![prefix, from.clone()], Class::Text)
        } else {
            self.routine(
                "slice_chunks",
                [string.all(), vec![from.clone(), to.clone()]].concat(),
            )
        };
        let negated = self.code.number(Pass::Negate(Radix::Decimal), &from);
        let length = self.sum(Radix::Decimal, vec![negated, to]);
        self.settle(StringParts::loose(length, text))
    }

    /// Takes the characters off the front of one chunk after another.
    pub(super) fn each_character(&mut self, parts: &[Operand], visit: &mut ItemVisitor<'_, 'a>) {
        let (string, [head, refill, inside, end]) = (self.string(parts), self.code.blocks());
        let (rest, chunk) = (
            self.code.temporary(Class::Text),
            self.code.temporary(Class::Plain),
        );
        let has_chunks = string.chunks.constant().is_none();
        self.set(
            rest,
            if has_chunks {
                "".into()
            } else {
                string.rest.clone()
            },
        );
        self.set(chunk, ZERO);
        self.code.depth += 1;
        self.code.enter(head);
        self.code.branch(
            Test::Is("".into()),
            &rest.into(),
            [if has_chunks { refill } else { end }, inside],
        );
        if has_chunks {
            self.code.resume(refill);
            let next = self.routine("chunk_at", [string.all(), vec![chunk.into()]].concat());
            self.set(rest, next);
            self.code.push(Action::Assign(
                chunk,
                vec![Piece(Pass::Offset(Radix::Decimal, 1), chunk.into())],
            ));
            self.code
                .branch(Test::Is("".into()), &rest.into(), [end, inside]);
        }
        self.code.resume(inside);
        let first = self.code.text(Pass::Take(1), &rest.into());
        self.code.push(Action::Assign(
            rest,
            vec![Piece(Pass::Drop(1), rest.into())],
        ));
        let item = self.string_parts(StringParts::loose(ONE.into(), first));
        visit(self, TEXT, item, [head, end]);
        self.code.jump(head);
        self.code.depth -= 1;
        self.code.resume(end);
    }

    pub(super) fn read_line_into(&mut self, place: &Expression) -> Operand {
        let location = self.locate(place);
        let mut results = self.library("read_line_if_any", Vec::new());
        let line = self.measured(results.remove(1));
        let parts = self.settle(line);
        let parts = self.convert(TEXT, parts.into(), &place.result).parts;
        self.assign(&location, parts);
        results.remove(0)
    }
}

/// The strings that a chain of `+` joins.
fn terms(mut expression: &Expression) -> Vec<&Expression> {
    let mut terms = Vec::new();
    while let ExpressionKind::Arithmetic(_, left, right) = &expression.kind {
        terms.push(&**right);
        expression = left;
    }
    terms.push(expression);
    terms.reverse();
    terms
}
