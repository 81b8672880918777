//! What one way through a lifetime has worked out so far.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Arrival, Form, Piece, Point, Scheduler, Source};
use crate::languages::sevenmat::ir::{Operand, Operator, Program, Register};
use crate::languages::sevenmat::layout::{Content, Layout};
use crate::source::Span;

/// The pieces that print something. Constants that meet are joined, and none is empty.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Value(pub(super) Vec<Piece>);

impl Value {
    pub(super) fn of(piece: Piece) -> Value {
        let mut value = Value::default();
        value.push(piece);
        value
    }

    pub(super) fn push(&mut self, piece: Piece) {
        match (self.0.last_mut(), piece) {
            (_, Piece::Copy(Source::Constant(text))) if text.is_empty() => {}
            (Some(Piece::Copy(Source::Constant(old))), Piece::Copy(Source::Constant(new))) => {
                *old = [&**old, &*new].concat().into();
            }
            (_, piece) => self.0.push(piece),
        }
    }

    pub(super) fn append(&mut self, other: Value) {
        other.0.into_iter().for_each(|piece| self.push(piece));
    }

    /// The value, if a pass can read it in this lifetime.
    pub(super) fn source(&self) -> Option<Source> {
        match &self.0[..] {
            [] => Some(Source::Constant("".into())),
            [Piece::Copy(source)] => Some(source.clone()),
            _ => None,
        }
    }

    /// Roughly the code that it takes to print, in short passes.
    pub(super) fn weight(&self) -> usize {
        self.0.iter().map(weight).sum()
    }
}

/// The weight of a table or of a walk, which is worth a lifetime not to write out twice.
pub(super) const HEAVY: usize = 16;

pub(super) fn weight(piece: &Piece) -> usize {
    match piece {
        Piece::Copy(Source::Constant(text)) => 1 + text.len() / 64,
        Piece::Computed(Operator::Slice(..), sources)
            if matches!(sources[1], Source::Constant(_)) =>
        {
            1
        }
        Piece::Computed(
            Operator::Add
            | Operator::Subtract
            | Operator::Slice(..)
            | Operator::Code
            | Operator::DivisionTable(_)
            | Operator::TableQuotient(_)
            | Operator::TableRemainder(_),
            _,
        )
        | Piece::Input(_) => HEAVY,
        _ => 1,
    }
}

pub(super) fn constant(text: &str) -> Piece {
    Piece::Copy(Source::Constant(text.into()))
}

#[derive(Clone)]
pub(super) struct Path {
    pub(super) point: Point,
    /// The old tape's fields. The first lifetime has no tape, so it can only print constants.
    pub(super) layout: Option<Rc<Layout>>,
    /// The operand at the end of the old tape. The other is the first field.
    pub(super) mirrored: Option<(Form, Source)>,
    /// The value of each live register.
    pub(super) values: FxHashMap<Register, Value>,
    pub(super) output: Value,
    /// The statements run since the last test.
    pub(super) origins: Vec<Span>,
    /// The statement that the state starts in, once any of it has run.
    pub(super) first_origin: Option<Span>,
    /// The instructions and exits that it has run.
    pub(super) length: usize,
    /// Its tests, apart from checks for failure.
    pub(super) forks: usize,
    /// The length at which it came to code that another way through this state may also reach.
    pub(super) joined_at: Option<usize>,
}

impl Path {
    pub(super) fn before_first_lifetime() -> Path {
        Path {
            point: Point {
                function: Program::ENTRY,
                block: 0,
                index: 0,
            },
            layout: None,
            mirrored: None,
            values: FxHashMap::default(),
            output: Value::default(),
            origins: Vec::new(),
            first_origin: None,
            length: 0,
            forks: 0,
            joined_at: None,
        }
    }

    pub(super) fn value(&self, operand: &Operand) -> Value {
        match operand {
            Operand::Register(register) => self.values[register].clone(),
            Operand::Constant(text) => Value::of(Piece::Copy(Source::Constant(text.clone()))),
        }
    }

    pub(super) fn source(&self, operand: &Operand) -> Option<Source> {
        self.value(operand).source()
    }

    /// Counts an instruction or an exit as run.
    pub(super) fn note(&mut self, origin: Span) {
        self.length += 1;
        self.first_origin.get_or_insert(origin);
        if !self.origins.contains(&origin) {
            self.origins.push(origin);
        }
    }

    /// Whether a test here would have something long written out on both its sides.
    pub(super) fn has_heavy_values(&self) -> bool {
        let mut values = self.values.values().chain([&self.output]);
        values.any(|value| value.weight() >= HEAVY)
    }
}

/// Stands for a right operand that has no field. Only the operation that it is there for reads it.
const SPENT_FIELD: usize = usize::MAX;

impl Scheduler<'_> {
    /// The path at the start of a state.
    pub(super) fn enter(&self, point: Point, arrival: &Arrival, layout: &Layout) -> Path {
        let mut path = Path {
            point,
            layout: Some(Rc::new(layout.clone())),
            ..Path::before_first_lifetime()
        };
        let copy = |field| Value::of(Piece::Copy(Source::Field(field)));
        for (position, field) in layout.fields.iter().enumerate() {
            if let Content::Register(register) = field.content {
                path.values.insert(register, copy(position));
            }
        }
        match (arrival, self.instruction(point)) {
            (Arrival::Paired(pair), _) => {
                if let Some(right) = pair.right.register().filter(|_| pair.is_right_spent) {
                    path.values.insert(right, copy(SPENT_FIELD));
                }
                path.mirrored = path.source(&pair.right).map(|right| (pair.form, right));
            }
            (Arrival::Input | Arrival::Returned, Some(done)) => {
                if let super::Action::Read(reader) = done.action {
                    path.values
                        .insert(done.results[0], Value::of(Piece::Input(reader)));
                }
                self.pass(&mut path, done.origin);
            }
            _ => {}
        }
        path
    }

    /// Moves past the instruction at the path's point, whose results are in place.
    pub(super) fn pass(&self, path: &mut Path, origin: Span) {
        for dead in &self.facts(path.point).deaths[path.point.index] {
            path.values.remove(dead);
        }
        path.point.index += 1;
        path.note(origin);
    }
}
