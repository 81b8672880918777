//! Calls and returns. Each ends a lifetime.
//!
//! A callee's fields go in front of its caller's, which stay where they are as a *frame*. Globals
//! lie outside all frames, except while the run-time library runs: it cannot see them, so they wait
//! in the frame of the function that called it.

use super::path::{Path, Value};
use super::transitions::{Values, callers, has_callers, print, step};
use super::{Arrival, Outcome, Piece, Point, Scheduler, Tail};
use crate::languages::sevenmat::ir::{Exit, FunctionId, Instruction, Register};
use crate::languages::sevenmat::layout::{Content, Field, Layout, Zone};

impl Scheduler<'_> {
    pub(super) fn call(
        &mut self,
        path: &mut Path,
        callee: FunctionId,
        call: &Instruction,
    ) -> Outcome {
        path.note(call.origin);
        let start = Point {
            function: callee,
            block: 0,
            index: 0,
        };
        let (shared, private) = self.outliving(path, callee, call);
        let frame = self.frame(path.point, &private);

        let results = call.results.iter().map(|&result| Content::Register(result));
        let frames = [&[Field::RETURN_ADDRESS], &frame[..]].concat();
        let fields = self.returned_fields(&shared, callee, results, &frames);
        let continuation = self.state(path.point, Arrival::Returned, Layout { fields }, false);
        let mut suspended = Value::of(Piece::Address(continuation));
        suspended.append(print(&frame, &path.values, callers(path)));

        let parameters = self.program.functions[callee].parameters.iter().copied();
        let arguments = call.operands.iter().map(|operand| path.value(operand));
        let globals = shared
            .iter()
            .map(|global| (*global, path.values[global].clone()));
        let mut values: Values = parameters.zip(arguments).chain(globals).collect();
        values.retain(|register, _| self.facts(start).live.contains(register));
        self.transition(path, start, &values, suspended)
    }

    /// The registers that outlive a call: those that the callee shares, and the rest.
    fn outliving(
        &self,
        path: &Path,
        callee: FunctionId,
        call: &Instruction,
    ) -> (Vec<Register>, Vec<Register>) {
        let sees_globals = !self.program.functions[callee].is_routine;
        let mut live = Vec::from_iter(path.values.keys().copied());
        live.sort_unstable();
        let (shared, mut private): (_, Vec<_>) = live
            .into_iter()
            .partition(|register| sees_globals && self.program.registers[register.0].is_global);
        let deaths = &self.facts(path.point).deaths[path.point.index];
        private.retain(|register| !deaths.contains(register) && !call.results.contains(register));
        (shared, private)
    }

    /// The fields for `registers` at `point`, with those of the callers in their place.
    pub(super) fn frame(&mut self, point: Point, registers: &[Register]) -> Vec<Field> {
        let front = [Zone::GlobalNumbers, Zone::LocalNumbers, Zone::LocalTexts];
        let mut fields = self.tags.fields(registers, &front);
        fields.extend(has_callers(point).then_some(Field::CALLERS));
        fields.extend(self.tags.fields(registers, &[Zone::GlobalTexts]));
        fields
    }

    pub(super) fn return_to_caller(&mut self, path: &mut Path, exit: &Exit) -> Outcome {
        path.note(exit.origin);
        self.prints_on_return |= !path.output.0.is_empty();
        let mut live = Vec::from_iter(path.values.keys().copied());
        live.sort_unstable();
        // The results have no registers here, so they borrow numbers past the last.
        let results = (self.program.registers.len()..).map(Register);
        let contents = results.clone().map(Content::Register);
        let fields = self.returned_fields(&live, path.point.function, contents, &[Field::CALLERS]);
        let mut values = path.values.clone();
        values.extend(results.zip(exit.operands.iter().map(|operand| path.value(operand))));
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
        let result = |(position, (class, content))| Field::result(position, class, content);
        let mut fields = self.tags.fields(live, &[Zone::GlobalNumbers]);
        fields.extend(results.into_iter().map(result));
        fields.extend(frames);
        fields.extend(self.tags.fields(live, &[Zone::GlobalTexts]));
        fields
    }
}
