//! Ends a lifetime: finds or makes the next state, and prints its tape.

use rustc_hash::FxHashMap;

use super::operands::form;
use super::path::{Path, Value, constant};
use super::{
    Arrival, Form, Machine, Outcome, Pair, Piece, Point, Scheduler, Source, StateId, Step, Tail,
};
use crate::languages::sevenmat::ir::{
    Action, Class, Exit, FunctionId, Instruction, Operand, Operator,
};
use crate::languages::sevenmat::ir::{Program, RARE, Reader, Register, Transfer};
use crate::languages::sevenmat::layout::{Content, Field, Layout, Zone};

/// How far past the start of a state to look for an operation whose operands could be made ready.
const LOOKAHEAD: usize = 12;

type Values = FxHashMap<Register, Value>;

/// An operation that needs the two ends of the tape.
struct Demand<'a> {
    point: Point,
    form: Form,
    operands: &'a [Operand],
    can_swap: bool,
}

impl<'a> Scheduler<'a> {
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

    /// Puts the callee's fields in front of the caller's, which stay where they are.
    pub(super) fn call(
        &mut self,
        path: &mut Path,
        callee: FunctionId,
        call: &Instruction,
    ) -> Outcome {
        path.note(call.origin);
        let function = &self.program.functions[callee];
        let start = Point {
            function: callee,
            block: 0,
            index: 0,
        };
        let is_global = |register: &Register| self.program.registers[register.0].is_global;
        let mut values: Values = path.values.clone();
        values.retain(|register, _| is_global(register));
        values.extend(
            function
                .parameters
                .iter()
                .copied()
                .zip(call.operands.iter().map(|operand| path.value(operand))),
        );
        values.retain(|register, _| self.facts(start).live.contains(register));

        let mut kept = Vec::from_iter(path.values.keys().copied());
        let deaths = &self.facts(path.point).deaths[path.point.index];
        kept.retain(|register| {
            is_global(register) || !deaths.contains(register) && !call.results.contains(register)
        });
        kept.sort_unstable();
        let frame = self
            .tags
            .fields(&kept, &[Zone::LocalNumbers, Zone::LocalTexts]);
        let frame = [
            frame,
            Vec::from_iter(has_callers(path.point).then_some(Field::CALLERS)),
        ]
        .concat();
        let results = call.results.iter().map(|&result| Content::Register(result));
        let fields = self.returned_fields(
            &kept,
            callee,
            results,
            &[&[Field::RETURN_ADDRESS], &frame[..]].concat(),
        );
        let continuation = self.state(path.point, Arrival::Returned, Layout { fields }, false);

        let mut suspended = Value::of(Piece::Address(continuation));
        suspended.append(print(&frame, &path.values, callers(path)));
        self.transition(path, start, &values, suspended)
    }

    pub(super) fn return_to_caller(&mut self, path: &mut Path, exit: &Exit) -> Outcome {
        path.note(exit.origin);
        self.prints_on_return |= !path.output.0.is_empty();
        // The results have no registers here, so they borrow numbers past the last.
        let results = (self.program.registers.len()..).map(Register);
        let mut values = path.values.clone();
        values.extend(
            results
                .clone()
                .zip(exit.operands.iter().map(|operand| path.value(operand))),
        );
        let mut live = Vec::from_iter(path.values.keys().copied());
        live.sort_unstable();
        let fields = self.returned_fields(
            &live,
            path.point.function,
            results.map(Content::Register),
            &[Field::CALLERS],
        );
        let mut pieces = Value::of(Piece::ReturnAddress);
        pieces.append(print(&fields, &values, callers(path)));
        step(path, pieces, Tail::Empty)
    }

    /// The fields just after a return, which the function and its caller must agree on.
    fn returned_fields(
        &mut self,
        live: &[Register],
        callee: FunctionId,
        results: impl Iterator<Item = Content>,
        frames: &[Field],
    ) -> Vec<Field> {
        let classes = self.program.functions[callee].results.iter().copied();
        let mut results: Vec<_> = classes.zip(results).enumerate().collect();
        results.sort_by_key(|(_, (class, _))| *class);
        let mut fields = self.tags.fields(live, &[Zone::GlobalNumbers]);
        fields.extend(
            results
                .into_iter()
                .map(|(position, (class, content))| Field::result(position, class, content)),
        );
        fields.extend(frames);
        fields.extend(self.tags.fields(live, &[Zone::GlobalTexts]));
        fields
    }

    pub(super) fn fail(&mut self, path: &mut Path, failure: usize, exit: &Exit) -> Outcome {
        let mut pieces = Value::of(Piece::Address(Machine::STOP));
        for number in [&Operand::number(failure)]
            .into_iter()
            .chain(&exit.operands)
        {
            pieces.push(constant(Machine::REPORT_TAG));
            pieces.append(path.value(number));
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

    fn transition(
        &mut self,
        path: &mut Path,
        point: Point,
        values: &Values,
        callers: Value,
    ) -> Outcome {
        let has_output = !path.output.0.is_empty();
        // Output would come between the right operand and the end of the tape.
        let paired = self
            .demand(point)
            .filter(|_| !has_output)
            .and_then(|demand| self.pair(&demand, point, values));
        let (pair, right) = paired.unzip();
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

    /// The first operation from `point` on that needs both ends, if its operands are known there.
    fn demand(&self, mut point: Point) -> Option<Demand<'a>> {
        let mut written = Vec::new();
        for _ in 0..LOOKAHEAD {
            if let Some(demand) = self.demand_at(point) {
                let mut read = demand.operands.iter().filter_map(Operand::register);
                return (!read.any(|register| written.contains(&register))).then_some(demand);
            }
            match self.instruction(point) {
                Some(Instruction {
                    action: Action::Compute(_),
                    results,
                    ..
                }) if self.joins_statements => {
                    written.extend(results);
                    point.index += 1;
                }
                Some(_) => return None,
                None => point = self.likely_successor(point)?,
            }
        }
        None
    }

    fn demand_at(&self, point: Point) -> Option<Demand<'a>> {
        let exit = &self.block(point).exit;
        let (form, operands, can_swap) = match (self.instruction(point), exit.transfer) {
            (
                Some(Instruction {
                    action: Action::Compute(operator),
                    operands,
                    ..
                }),
                _,
            ) => (form(*operator)?, operands, *operator == Operator::Add),
            (None, Transfer::Branch(predicate, ..))
                if predicate.needs_both_ends(&exit.operands) =>
            {
                (Form::Complement, &exit.operands, true)
            }
            _ => return None,
        };
        Some(Demand {
            point,
            form,
            operands,
            can_swap,
        })
    }

    fn likely_successor(&self, point: Point) -> Option<Point> {
        let successors = self.block(point).exit.transfer.successors();
        let mut successors = successors.map(|block| Point {
            block,
            index: 0,
            ..point
        });
        let likely = successors.find(|&next| self.block(next).frequency != RARE)?;
        (self.joins_statements && !self.facts(likely).is_loop_header).then_some(likely)
    }

    /// How to put the operands at the ends, and what to mirror. Only some pieces can be printed backwards.
    fn pair(&self, demand: &Demand<'_>, point: Point, values: &Values) -> Option<(Pair, Piece)> {
        let ordered = |left: &Operand, right: &Operand| {
            let piece = match right {
                Operand::Register(register) => match &values[register].0[..] {
                    [] => constant(""),
                    [piece @ Piece::Copy(_)] => piece.clone(),
                    [piece @ Piece::Computed(operator, _)] => {
                        operator.digit_map().map(|_| piece.clone())?
                    }
                    _ => return None,
                },
                Operand::Constant(text) => constant(text),
            };
            let is_right_spent = point == demand.point && left != right && self.dies(right, point);
            let (left, right, form) = (left.register()?, right.clone(), demand.form);
            Some((
                Pair {
                    left,
                    right,
                    form,
                    is_right_spent,
                },
                piece,
            ))
        };
        let [left, right] = demand.operands else {
            return None;
        };
        ordered(left, right).or_else(|| ordered(right, left).filter(|_| demand.can_swap))
    }

    /// Whether the instruction or the test at `point` is the last to read `operand`.
    fn dies(&self, operand: &Operand, point: Point) -> bool {
        let mut successors = self.block(point).exit.transfer.successors();
        operand
            .register()
            .is_some_and(|register| match self.facts(point).deaths.get(point.index) {
                Some(deaths) => deaths.contains(&register),
                None => !successors.any(|block| {
                    self.facts(Point { block, ..point })
                        .live
                        .contains(&register)
                }),
            })
    }

    fn layout(&mut self, point: Point, values: &Values, pair: Option<&Pair>) -> Layout {
        let mut live = Vec::from_iter(values.keys().copied());
        live.retain(|&register| {
            !pair.is_some_and(|pair| {
                pair.is_right_spent && pair.right == Operand::Register(register)
            })
        });
        live.sort_unstable();
        let mut fields = self.tags.fields(
            &live,
            &[Zone::GlobalNumbers, Zone::LocalNumbers, Zone::LocalTexts],
        );
        fields.extend(has_callers(point).then_some(Field::CALLERS));
        fields.extend(self.tags.fields(&live, &[Zone::GlobalTexts]));
        let mut layout = Layout { fields };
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

    fn state(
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

fn has_callers(point: Point) -> bool {
    point.function != Program::ENTRY
}

/// The callers' frames on the old tape.
fn callers(path: &Path) -> Value {
    let position = path
        .layout
        .as_ref()
        .and_then(|layout| layout.position(Content::Callers));
    Value(Vec::from_iter(
        position.map(|field| Piece::Copy(Source::Field(field))),
    ))
}

fn print(fields: &[Field], values: &Values, mut callers: Value) -> Value {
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

fn step(path: &mut Path, pieces: Value, tail: Tail) -> Outcome {
    Outcome::Step(Step {
        pieces: pieces.0,
        tail,
        output: std::mem::take(&mut path.output).0,
    })
}
