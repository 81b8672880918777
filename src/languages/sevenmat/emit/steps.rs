//! Prints the next tape.
//!
//! A tape is an address, what that state or routine is given, the frames from the innermost out, the
//! globals, the heap and a form feed. A frame is its fields, a mark, and the address to return to.

use std::collections::BTreeMap;

use super::reading::Spot;
use super::writer::character;
use super::{Emitter, Named, Routine, code};
use crate::languages::sevenmat::ir::characters::{
    BULK_END, CHUNK, GLOBALS, LIBRARY_FRAME, RESERVED_UNITS, TEXT_END, UNIT,
};
use crate::languages::sevenmat::ir::{Pass, Primitive, Program, Reader, Register};
use crate::languages::sevenmat::layout::Fields;
use crate::languages::sevenmat::schedule::{Next, Segment, Step, Value, values};

/// New values, by field.
type Changes<'v> = BTreeMap<usize, &'v [Segment]>;

/// How much of the current frame the next tape has.
#[derive(Clone, Copy, PartialEq)]
enum Kept {
    Frame,
    ReturnAddress,
    Nothing,
}

impl Emitter<'_> {
    pub(super) fn step(&mut self, step: &Step) {
        let has_output = !step.output.is_empty();
        if let Next::Halt = step.next {
            return self.halt(&step.output);
        } else if has_output && matches!(step.next, Next::Primitive { .. } | Next::Return(_)) {
            let flush = self.routine(Routine::Flush);
            self.literal(&flush);
        }
        let kept = self.head(&step.next);
        match self.state {
            Some(_) => self.rest(kept, &step.writes),
            None => self.first_tape(&step.writes),
        }
        self.value(&step.output);
        match step.next {
            Next::Primitive {
                primitive: Primitive::Read(reader),
                ..
            } => self.read_input(reader),
            _ if has_output && self.state.is_some() => code!(self, "done!"),
            _ => {}
        }
    }

    fn halt(&mut self, output: &Value) {
        if output.is_empty() {
            return code!(self, "CRASH");
        }
        // A program that has no states crashes on whatever tape it finds.
        if self.state.is_some() {
            let stop = self.routine(Routine::Stop);
            self.literal(&stop);
        }
        code!(self, "PRFF");
        self.value(output);
        if self.state.is_some() {
            code!(self, "done!");
        }
    }

    pub(super) fn address(&mut self, named: Named) {
        self.literal(&self.addresses.spell(named));
    }

    /// Prints all that comes before the current frame.
    fn head(&mut self, next: &Next) -> Kept {
        match next {
            Next::State(state, incoming) => {
                self.address(Named::State(*state));
                self.values_with_ends(
                    incoming,
                    self.machine.states[*state]
                        .incoming
                        .iter()
                        .map(|class| class.end()),
                );
            }
            Next::Call {
                entry,
                parameters,
                back,
            } => {
                self.address(Named::State(*entry));
                let frame = self.machine.frames[self.machine.states[*entry].function];
                self.whole_fields(frame, &self.changes(parameters, false).0);
                self.address(Named::State(*back));
            }
            Next::Primitive {
                primitive,
                arguments,
                back,
            } => {
                self.stage(*primitive, arguments, *back);
                return if back.is_some() {
                    Kept::Frame
                } else {
                    Kept::ReturnAddress
                };
            }
            Next::Return(results) => {
                self.go_to(Spot::Frame(self.frame().count()));
                code!(self, "COPY {}", self.addresses.width);
                self.spot = None;
                let classes = &self.program.functions[self.current().function].results;
                self.values_with_ends(results, classes.iter().map(|class| class.end()));
                return Kept::Nothing;
            }
            Next::Fail(cause, values, site) => {
                let fail = self.routine(Routine::Fail);
                self.literal(&format!("{fail}{}", cause.cell()));
                self.values_with_ends(values, std::iter::repeat(TEXT_END));
                self.cell(BULK_END);
                if let Some(site) = site {
                    self.cell(LIBRARY_FRAME);
                    self.address(Named::Failure(*site));
                }
            }
            Next::Halt => {}
        }
        Kept::Frame
    }

    pub(super) fn values_with_ends(&mut self, values: &[Value], ends: impl Iterator<Item = char>) {
        for (value, end) in values.iter().zip(ends) {
            self.value(value);
            self.cell(end);
        }
    }

    /// The changes to the frame and to the globals. If they are `in_place`, a field's own value is none.
    fn changes<'v>(
        &self,
        writes: &'v [(Register, Value)],
        in_place: bool,
    ) -> (Changes<'v>, Changes<'v>) {
        let (mut locals, mut globals) = (Changes::new(), Changes::new());
        for (register, value) in writes {
            let spot = self.spot_of(*register);
            let source = values::place(value, false)
                .filter(|read| in_place && read.views.is_empty() && read.pass == Pass::Copy);
            match spot
                .filter(|&spot| source.is_none_or(|read| self.source_spot(read.source) != spot))
            {
                Some(Spot::Frame(field)) => drop(locals.insert(field, value)),
                Some(Spot::Global(field)) => drop(globals.insert(field, value)),
                _ => {}
            }
        }
        (locals, globals)
    }

    /// Prints fields that are not on the tape yet, and their end.
    fn whole_fields(&mut self, fields: Fields, values: &Changes<'_>) {
        let mut tags = String::new();
        for field in 0..=fields.count() {
            tags.push(fields.tag(field));
            if let Some(value) = values.get(&field) {
                self.literal(&std::mem::take(&mut tags));
                self.value(value);
            }
        }
        self.literal(&tags);
    }

    fn first_tape(&mut self, writes: &[(Register, Value)]) {
        let (locals, globals) = self.changes(writes, false);
        self.whole_fields(self.machine.frames[Program::ENTRY], &locals);
        let has_primitives = !self.machine.primitives.is_empty();
        if has_primitives || self.machine.globals.count() > 0 {
            self.whole_fields(self.machine.globals, &globals);
        }
        if has_primitives {
            self.literal(&".".repeat(RESERVED_UNITS * UNIT));
        }
        code!(self, "PRFF");
    }

    /// Copies the tape from the current frame on, with changes.
    fn rest(&mut self, kept: Kept, writes: &[(Register, Value)]) {
        let ((locals, globals), frame) = (self.changes(writes, true), self.frame());
        let mut from = Spot::Frame(frame.count());
        if kept == Kept::Frame {
            self.cell(frame.tag(0));
            from = Spot::Frame(self.edit(frame, Spot::Frame, &locals));
        }
        self.go_to(from);
        if kept == Kept::Nothing {
            code!(self, "SKIP {}", self.addresses.width);
        }
        if !globals.is_empty() {
            code!(self, "COPYC! {}", character(GLOBALS));
            self.cell(GLOBALS);
            self.spot = Some(Spot::Global(0));
            let next = self.edit(self.machine.globals, Spot::Global, &globals);
            self.go_to(Spot::Global(next));
        }
        self.spot = None;
        match self.state.is_some_and(|state| self.follows_output[state]) {
            true => code!(self, "COPYF! PRFF done!"),
            false => code!(self, "COPY $R"),
        }
    }

    /// Prints from the first field's value to the tag after the last change, and gives that tag's field.
    fn edit(&mut self, fields: Fields, spot: fn(usize) -> Spot, changes: &Changes<'_>) -> usize {
        let mut next = 0;
        for (&field, value) in changes {
            if next < field {
                self.go_to(spot(next));
                code!(
                    self,
                    "COPYC! {}, {}",
                    character(fields.tag(field)),
                    fields.occurrences(next + 1, field)
                );
                self.cell(fields.tag(field));
                self.spot = Some(spot(field));
            }
            self.value(value);
            next = field + 1;
            self.cell(fields.tag(next));
        }
        next
    }

    /// Input goes after the tape's form feed, and a second one keeps it from being output.
    fn read_input(&mut self, reader: Reader) {
        match reader {
            Reader::Character => code!(self, "GOTO 0 READH"),
            Reader::Block => code!(self, "GOTO 0 LOOP {CHUNK} {{ READH BACK }}"),
            Reader::Line => code!(self, "GOTO 0 READL"),
        }
        code!(self, "PRFF done!");
    }
}
