//! Lists, by way of the run-time library.

use super::Lowering;
use super::arithmetic::decimal;
use super::values::{self, Value, ZERO};
use crate::languages::sevenmat::ir::characters::{ELEMENT_END, EMPTY_HANDLE, SHARED};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{
    Action, BlockId, Callee, Cause, Class, Exit, Operand, Pass, Piece, Primitive, Register, Test,
};
use crate::languages::sevenmat::layout::parts::Part;
use crate::languages::sevenmat::typed::{Expression, Type};
use crate::source::Span;

/// Is given an item's type and borrowed parts, and where `continue` and `break` go.
pub(super) type ItemVisitor<'v, 'a> =
    dyn FnMut(&mut Lowering<'a>, &Type, Vec<Operand>, [BlockId; 2]) + 'v;

fn element_of(list: &Type) -> &Type {
    match list {
        Type::Array { element, .. } => element,
        _ => &Type::Nothing,
    }
}

impl<'a> Lowering<'a> {
    /// The cells of an element. A handle on the heap never claims to be its block's only one, so
    /// that it can be shared without being written back.
    fn element_pieces(&mut self, kind: &Type, parts: Vec<Operand>) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (&part, source) in self.unit.parts.of(kind).iter().zip(parts) {
            match part {
                Part::Handle => pieces.extend([Piece::copy(SHARED), Piece(Pass::Drop(2), source)]),
                _ => pieces.push(Piece::copy(source)),
            }
            self.has_nested_lists |= part == Part::Handle;
            pieces.push(Piece::copy(part.class().end().to_string()));
        }
        pieces
    }

    pub(super) fn pack(&mut self, kind: &Type, parts: Vec<Operand>) -> Operand {
        let pieces = self.element_pieces(kind, parts);
        self.code.join(Class::Text, pieces)
    }

    /// An owned copy of parts that are on loan from the heap, or that a temporary `is_owner` of.
    pub(super) fn copy_of(
        &mut self,
        kind: &Type,
        parts: Vec<Operand>,
        is_owner: bool,
    ) -> Vec<Operand> {
        let classes = self.unit.parts.of(kind);
        let copy = |(&part, source): (&Part, Operand)| self.copy_part(part, source, is_owner);
        classes.iter().zip(parts).map(copy).collect()
    }

    pub(super) fn load_classes(
        &mut self,
        mut classes: Vec<Class>,
        [handle, length]: [Operand; 2],
        index: &Operand,
    ) -> Vec<Register> {
        classes.push(Class::Element);
        let mut results = self.code.call(
            Callee::Primitive(Primitive::Load),
            vec![handle, length, index.clone()],
            &classes,
        );
        results.pop();
        results
    }

    /// The borrowed parts of an element.
    pub(super) fn load(
        &mut self,
        kind: &Type,
        list: [Operand; 2],
        index: &Operand,
    ) -> Vec<Register> {
        let classes = self
            .unit
            .parts
            .of(kind)
            .iter()
            .map(|part| part.class())
            .collect();
        self.load_classes(classes, list, index)
    }

    /// Loads an element whose handles then belong to the caller.
    pub(super) fn take_element(
        &mut self,
        kind: &Type,
        list: [Register; 2],
        index: &Operand,
    ) -> Vec<Register> {
        if self.unit.parts.has_handles(kind) {
            let handle = self.routine("own", values::operands(&list));
            self.set(list[0], handle);
        }
        self.load(kind, list.map(Operand::from), index)
    }

    pub(super) fn store(
        &mut self,
        [handle, length]: [Register; 2],
        index: &Operand,
        cells: Operand,
    ) {
        let new = self.routine(
            "store",
            vec![handle.into(), length.into(), index.clone(), cells],
        );
        self.set(handle, new);
    }

    pub(super) fn count(&mut self, counter: Register, amount: i8) {
        let piece = Piece(Pass::Offset(Radix::Decimal, amount), counter.into());
        self.code.push(Action::Assign(counter, vec![piece]));
    }

    pub(super) fn list_literal(&mut self, kind: &Type, elements: &[Expression]) -> Vec<Operand> {
        if elements.is_empty() {
            return vec![EMPTY_HANDLE.into(), ZERO.into()];
        }
        let mut pieces = Vec::new();
        for element in elements {
            let parts = self.owned(element);
            pieces.extend(self.element_pieces(element_of(kind), parts));
            pieces.push(Piece::copy(ELEMENT_END.to_string()));
        }
        let cells = self.code.join(Class::Text, pieces);
        vec![
            self.routine("list_of", vec![cells]),
            decimal(elements.len()),
        ]
    }

    pub(super) fn push_element(&mut self, place: &Expression, value: &Expression) {
        let location = self.locate(place);
        let parts = self.owned(value);
        let opened = self.open(&location);
        let (handle, length) = (opened.registers[0], opened.registers[1]);
        let cells = self.pack(&value.result, parts);
        let new = self.routine("append", vec![handle.into(), length.into(), cells]);
        self.set(handle, new);
        self.count(length, 1);
        self.close(opened);
    }

    pub(super) fn pop(&mut self, place: &Expression, span: Span) -> Vec<Operand> {
        let location = self.locate(place);
        let opened = self.open(&location);
        let list = [opened.registers[0], opened.registers[1]];
        self.code.blame(span);
        let has_some = self
            .code
            .only_if(Test::StartsWith(ZERO.into()), &list[1].into(), true);
        self.code.exit(Exit::Fail(Cause::EmptyList, Vec::new()));
        self.code.resume(has_some);
        let last = self
            .code
            .number(Pass::Offset(Radix::Decimal, -1), &list[1].into());
        let element = self.take_element(element_of(&place.result), list, &last);
        self.set(list[1], last);
        self.close(opened);
        values::operands(&element)
    }

    /// Adds the elements of `other` to an owned list.
    pub(super) fn extend_list(
        &mut self,
        kind: &Type,
        mut list: Vec<Operand>,
        other: Value,
    ) -> Vec<Operand> {
        list.extend([other.parts[0].clone(), ZERO.into(), other.parts[1].clone()]);
        let joined = self.library("append_range", list);
        self.dispose(kind, &other);
        joined
    }

    pub(super) fn slice(
        &mut self,
        slice: &Expression,
        whole: &Expression,
        bounds: [Option<&Expression>; 2],
    ) -> Vec<Operand> {
        let subject = self.subject(whole);
        let [from, to] = bounds.map(|bound| bound.map(|bound| self.index(bound)));
        let value = self.look_at(subject);
        let is_text = matches!(whole.result, Type::Text { .. });
        let length = if is_text {
            self.string(&value.parts).length
        } else {
            value.parts[1].clone()
        };
        let (from, to) = (from.unwrap_or(ZERO.into()), to.unwrap_or(length.clone()));
        self.code.blame(slice.span);
        self.library("check_slice", vec![from.clone(), to.clone(), length]);
        let part = match is_text {
            true => self.slice_string(&value.parts, from, to),
            false => self.library(
                "append_range",
                vec![
                    EMPTY_HANDLE.into(),
                    ZERO.into(),
                    value.parts[0].clone(),
                    from,
                    to,
                ],
            ),
        };
        self.dispose(&whole.result, &value);
        part
    }

    /// Loops over the positions below `length`.
    pub(super) fn each_position(
        &mut self,
        length: &Operand,
        visit: &mut dyn FnMut(&mut Self, &Operand, [BlockId; 2]),
    ) {
        let (position, [head, inside, next, end]) =
            (self.code.temporary(Class::Plain), self.code.blocks());
        self.set(position, ZERO);
        self.code.depth += 1;
        self.code.enter(head);
        self.order_numbers(Radix::Decimal, &position.into(), length, [inside, end, end]);
        self.code.resume(inside);
        visit(self, &position.into(), [next, end]);
        self.code.enter(next);
        self.count(position, 1);
        self.code.jump(head);
        self.code.depth -= 1;
        self.code.resume(end);
    }

    /// Loops over the characters of a string, the elements of a list or the keys of a map.
    pub(super) fn each_item(
        &mut self,
        kind: &Type,
        parts: &[Operand],
        visit: &mut ItemVisitor<'_, 'a>,
    ) {
        match kind {
            Type::Array { element, .. } => {
                self.each_position(&parts[1], &mut |this, position, exits| {
                    let item = this.load(element, [parts[0].clone(), parts[1].clone()], position);
                    visit(this, element, values::operands(&item), exits);
                })
            }
            Type::Map { key, .. } => self.each_key(key, parts, &mut |this, item, _, exits| {
                visit(this, key, item, exits)
            }),
            _ => self.each_character(parts, visit),
        }
    }
}
