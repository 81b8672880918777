//! Prints a call of a primitive, in the form that its first routine expects.

use super::adder::{GUARDS, WINDOW};
use super::heap::{BOUND_WINDOW, INDEX_WINDOW};
use super::{Emitter, Named, Routine, code};
use crate::languages::sevenmat::ir::characters::{BULK_END, ELEMENT_END, PLAIN_END, TEXT_END};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{Primitive, Reader};
use crate::languages::sevenmat::schedule::{Segment, StateId, Value, values};

impl Emitter<'_> {
    pub(super) fn call(&mut self, routines: &[Routine]) {
        let addresses: String = routines
            .iter()
            .map(|&routine| self.routine(routine))
            .collect();
        self.literal(&addresses);
    }

    fn ended(&mut self, value: &[Segment], end: char) {
        self.value(value);
        self.cell(end);
    }

    /// Prints exactly `width` cells, that start with a number.
    fn window(&mut self, value: &[Segment], width: usize) {
        match values::place(value, true) {
            Some(read) => {
                self.go_to_read(read);
                code!(self, "LOOP {width} {{ COPY }}");
            }
            None => self.literal(&format!(
                "{:.<width$.width$}",
                values::constant(value).unwrap_or_default()
            )),
        }
    }

    /// Without a state to come `back` to, the address that follows on the tape serves.
    pub(super) fn stage(
        &mut self,
        primitive: Primitive,
        arguments: &[Value],
        back: Option<StateId>,
    ) {
        let back = back
            .map(|state| self.addresses.spell(Named::State(state)))
            .unwrap_or_default();
        match primitive {
            Primitive::Sum(radix) => self.stage_sum(radix, false, arguments),
            Primitive::LooseSum => self.stage_sum(Radix::Decimal, true, arguments),
            Primitive::Compare
                if self.choices.compares_quickly && values::is_window(&arguments[1]) =>
            {
                self.call(&[Routine::CompareShort]);
                self.window(&arguments[1], INDEX_WINDOW);
                self.values_with_ends(arguments, std::iter::repeat(PLAIN_END));
            }
            Primitive::Compare => self.stage_pair(
                [Routine::Mirror, Routine::Compare, Routine::Compare],
                arguments,
                PLAIN_END,
            ),
            Primitive::CompareText => self.stage_pair(
                [Routine::MirrorText, Routine::ZipText, Routine::Difference],
                arguments,
                TEXT_END,
            ),
            Primitive::Bits(operator) => self.stage_pair(
                [Routine::Mirror, Routine::Zip, Routine::Bits(operator)],
                arguments,
                PLAIN_END,
            ),
            Primitive::Load | Primitive::Store | Primitive::Peek | Primitive::Poke => {
                return self.stage_access(primitive, arguments, &back);
            }
            Primitive::Extend => {
                return self.stage_text(Routine::Extend, &back, &[], (&arguments[0], BULK_END));
            }
            Primitive::Character => {
                return self.stage_text(
                    Routine::Character,
                    &back,
                    &[&arguments[2], &arguments[1]],
                    (&arguments[0], TEXT_END),
                );
            }
            Primitive::Prefix => {
                return self.stage_text(
                    Routine::Prefix,
                    &back,
                    &[&arguments[1]],
                    (&arguments[0], TEXT_END),
                );
            }
            Primitive::Suffix => {
                return self.stage_text(
                    Routine::Suffix,
                    &back,
                    &[&arguments[1]],
                    (&arguments[0], TEXT_END),
                );
            }
            Primitive::Read(Reader::Line) => self.call(&[Routine::TakeLine]),
            Primitive::Read(_) => self.call(&[Routine::TakeText]),
        }
        self.literal(&back);
    }

    fn stage_pair(&mut self, routines: [Routine; 3], arguments: &[Value], end: char) {
        self.call(&routines);
        self.values_with_ends(arguments, std::iter::repeat(end));
    }

    fn stage_text(
        &mut self,
        routine: Routine,
        back: &str,
        numbers: &[&Value],
        (text, end): (&Value, char),
    ) {
        self.call(&[routine]);
        self.literal(back);
        numbers
            .iter()
            .for_each(|number| self.ended(number, PLAIN_END));
        self.ended(text, end);
    }

    /// Each term after the second is put where the address to return to would be, behind that of the
    /// routine that adds it.
    fn stage_sum(&mut self, radix: Radix, is_loose: bool, terms: &[Value]) {
        let mut terms = Vec::from_iter(terms);
        let is_quick = self.choices.adds_quickly && radix == Radix::Decimal;
        let window = terms
            .iter()
            .rposition(|term| values::is_window(term))
            .filter(|_| is_quick);
        if let Some(position) = window {
            let term = terms.remove(position);
            terms.insert(1, term);
        }
        let is_exact = |term: usize| !is_quick || !is_loose && term + 1 == terms.len();
        let sum = |term: usize| {
            if is_exact(term) {
                Routine::Sum(radix)
            } else {
                Routine::SumLoosely
            }
        };
        match window {
            Some(_) => {
                self.call(&[if is_exact(1) {
                    Routine::Add
                } else {
                    Routine::AddLoosely
                }]);
                self.literal(GUARDS);
                self.window(terms[1], WINDOW);
            }
            None if is_quick => self.call(&[sum(1)]),
            None => self.call(&Routine::long_sum(radix)),
        }
        for (position, term) in terms.iter().enumerate() {
            if position > 1 {
                self.call(&[sum(position)]);
            }
            self.ended(term, PLAIN_END);
        }
    }

    fn stage_access(&mut self, primitive: Primitive, arguments: &[Value], back: &str) {
        let (routine, element) = match primitive {
            Primitive::Load => (Routine::LocateLoad, None),
            Primitive::Store => (Routine::LocateStore, arguments.last()),
            Primitive::Peek => (Routine::Load, None),
            _ => (Routine::Store, arguments.last()),
        };
        self.call(&[routine]);
        if let [handle, bound, index, ..] = arguments {
            self.literal(self.guards());
            self.window(index, INDEX_WINDOW);
            self.window(bound, BOUND_WINDOW);
            self.value(handle);
            // These stand for the second term and the address that the adder expects to drop.
            self.literal(&format!(";;{back}"));
        } else {
            self.ended(&arguments[0], PLAIN_END);
        }
        self.literal(back);
        element
            .into_iter()
            .for_each(|element| self.ended(element, ELEMENT_END));
    }
}
