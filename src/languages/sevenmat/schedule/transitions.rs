//! Ends a lifetime: finds or makes the next state, and prints its tape.

use rustc_hash::FxHashMap;

use super::path::{Path, Value, constant};
use super::{
    Arrival, Machine, Outcome, Pair, Piece, Point, Scheduler, Source, StateId, Step, Tail,
};
use crate::languages::sevenmat::ir::{
    Class, Exit, Instruction, Operand, Program, Reader, Register,
};
use crate::languages::sevenmat::layout::{Content, Field, Layout};

pub(super) type Values = FxHashMap<Register, Value>;

impl Scheduler<'_> {
    /// Goes on in the next lifetime from where the path is.
    pub(super) fn end_lifetime(&mut self, path: &mut Path) -> Outcome {
        let (callers, values) = (callers(path), std::mem::take(&mut path.values));
        self.transition(path, path.point, &values, callers)
    }

    pub(super) fn read(&mut self, path: &mut Path, reader: Reader, read: &Instruction) -> Outcome {
        path.note(read.origin);
        let layout = self.layout(path.point, &path.values, None);
        let state = self.state(path.point, Arrival::Input, layout, false);
        let pieces = self.tape(state, &path.values, callers(path));
        step(path, pieces, Tail::Input(reader))
    }

    pub(super) fn fail(&mut self, path: &mut Path, failure: usize, exit: &Exit) -> Outcome {
        let mut pieces = Value::of(Piece::Address(Machine::STOP));
        for value in [&Operand::number(failure)]
            .into_iter()
            .chain(&exit.operands)
        {
            pieces.push(constant(Machine::REPORT_TAG));
            pieces.append(path.value(value));
        }
        step(path, pieces, Tail::Empty)
    }

    /// A crash discards its lifetime's output, so that takes a lifetime of its own.
    pub(super) fn halt(&mut self, path: &mut Path) -> Outcome {
        if path.output.0.is_empty() && path.layout.is_some() {
            return Outcome::Halt;
        }
        step(path, Value::of(Piece::Address(Machine::STOP)), Tail::Empty)
    }

    pub(super) fn transition(
        &mut self,
        path: &mut Path,
        point: Point,
        values: &Values,
        callers: Value,
    ) -> Outcome {
        let has_output = !path.output.0.is_empty();
        // Output would come between the right operand and the end of the tape.
        let (pair, right) = self
            .next_pair(point, values)
            .filter(|_| !has_output)
            .unzip();
        let tail = match (&pair, right) {
            (Some(pair), Some(Piece::Copy(source)))
                if path.mirrored == Some((pair.form, source.clone())) =>
            {
                Tail::Kept
            }
            (Some(pair), Some(right)) => Tail::Operand(pair.form, right),
            _ => Tail::Empty,
        };
        let layout = self.layout(point, values, pair.as_ref());
        let state = self.state(
            point,
            pair.map_or(Arrival::Plain, Arrival::Paired),
            layout,
            has_output,
        );
        let pieces = self.tape(state, values, callers);
        step(path, pieces, tail)
    }

    fn layout(&mut self, point: Point, values: &Values, pair: Option<&Pair>) -> Layout {
        let mut live = Vec::from_iter(values.keys().copied());
        live.retain(|&register| {
            !pair.is_some_and(|pair| {
                pair.is_right_spent && pair.right == Operand::Register(register)
            })
        });
        live.sort_unstable();
        let mut layout = Layout {
            fields: self.frame(point, &live),
        };
        if let Some(&Pair { left, .. }) = pair
            && let Some(position) = layout.position(Content::Register(left))
        {
            layout.fields[..=position].rotate_right(1);
            if self.program.registers[left.0].class == Class::Text {
                layout.fields.insert(1, Field::TERMINATOR);
            }
        }
        layout
    }

    pub(super) fn state(
        &mut self,
        point: Point,
        arrival: Arrival,
        layout: Layout,
        follows_output: bool,
    ) -> StateId {
        let entry = self.states.entry((point, arrival));
        let state = Machine::STOP + 1 + entry.index();
        entry.or_insert((layout, false)).1 |= follows_output;
        state
    }

    fn tape(&self, state: StateId, values: &Values, callers: Value) -> Value {
        let (layout, _) = &self.states[state - Machine::STOP - 1];
        let mut pieces = Value::of(Piece::Address(state));
        pieces.append(print(&layout.fields, values, callers));
        pieces
    }
}

pub(super) fn has_callers(point: Point) -> bool {
    point.function != Program::ENTRY
}

/// The callers' frames on the old tape.
pub(super) fn callers(path: &Path) -> Value {
    let position = path
        .layout
        .as_ref()
        .and_then(|layout| layout.position(Content::Callers));
    Value(Vec::from_iter(
        position.map(|field| Piece::Copy(Source::Field(field))),
    ))
}

pub(super) fn print(fields: &[Field], values: &Values, mut callers: Value) -> Value {
    let mut pieces = Value::default();
    for field in fields {
        pieces.push(constant(field.tag.encode_utf8(&mut [0; 4])));
        match field.content {
            Content::Register(register) => pieces.append(values[&register].clone()),
            Content::Callers => pieces.append(std::mem::take(&mut callers)),
            Content::Spent => {}
        }
    }
    pieces
}

pub(super) fn step(path: &mut Path, pieces: Value, tail: Tail) -> Outcome {
    Outcome::Step(Step {
        pieces: pieces.0,
        tail,
        output: std::mem::take(&mut path.output).0,
    })
}
