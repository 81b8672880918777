//! Matrexp under the debugger.

use super::machine::{MatrexpMachine, Pending};
use super::value::Value;
use crate::language::RunOptions;
use crate::language::{Row, Viewport, clip};
use crate::languages::matrexp::syntax::{self, Cell, MatrixId, Notation, Program};
use crate::languages::support::stepping::{Inspect, numeral};
use crate::languages::support::{Host, Stop};
use crate::source::{Position, Span};

impl<'a> Inspect<'a> for Program<'_> {
    type Machine = MatrexpMachine;

    fn start(&'a self, options: &RunOptions, host: &mut Host<'_>) -> Result<MatrexpMachine, Stop> {
        MatrexpMachine::new(self, options, host)
    }

    fn places(&self) -> Vec<Span> {
        self.matrices.iter().map(|matrix| matrix.span).collect()
    }

    fn state(&self, machine: &MatrexpMachine, viewport: Viewport<'_>) -> Vec<Row> {
        let writer = Writer {
            program: self,
            viewport,
        };
        let mut rows = vec![Row::new("matrix", writer.matrix(machine.in_hand))];
        let Some(call) = &machine.next else {
            return rows;
        };
        // An argument that no `V` names is never worked out.
        let matrix = &self.matrices[machine.in_hand];
        let argument = matrix.argument_use.map(|_| writer.argument(&call.argument));
        let argument = argument.unwrap_or_else(|| "(not used)".to_owned());
        rows.push(Row::new("argument", argument));
        let (mut owner, mut scope) = (matrix.captures, call.closure.scope.as_ref());
        while let (Some(outer), Some(held)) = (owner, scope) {
            let (value, name) = (writer.argument(&held.argument), writer.name(outer));
            rows.push(Row::new(
                "outer",
                format!("{value}, the argument of {name}"),
            ));
            (owner, scope) = (self.matrices[outer].captures, held.outer.as_ref());
        }
        rows
    }

    fn depth(machine: &MatrexpMachine) -> usize {
        machine.pending.len()
    }

    /// A matrix that ended in a call has been let go, and is left out.
    fn callers(&self, machine: &MatrexpMachine) -> impl Iterator<Item = Span> {
        let waiting = machine.pending.iter().rev();
        waiting.filter_map(|pending| match pending {
            Pending::Frame(frame) => Some(self.matrices[frame.matrix].span),
            Pending::Linear(_) | Pending::Remember(..) => None,
        })
    }
}

/// Writes matrices compactly, with each inner one as its position.
struct Writer<'a> {
    program: &'a Program<'a>,
    viewport: Viewport<'a>,
}

impl Writer<'_> {
    fn name(&self, matrix: MatrixId) -> String {
        let span = self.program.matrices[matrix].span;
        let file = self.viewport.sources.file(span.file);
        let Position { line, column } = file.position(span.start as usize);
        format!("({line}:{column})")
    }

    fn argument(&self, value: &Value) -> String {
        let text = match value {
            Value::Number(number) => numeral(|host| number.print(host)),
            Value::Function(closure) => self.name(closure.matrix),
            Value::Deferred(deferred) => match deferred.result() {
                Some(number) => numeral(|host| number.print(host)),
                None => self.name(deferred.closure().matrix),
            },
        };
        clip::head(text.chars(), self.viewport.lines)
    }

    fn matrix(&self, matrix: MatrixId) -> String {
        let rows = self.program.matrices[matrix].rows.each_ref().map(|row| {
            let cells = row.each_ref().map(|cell| self.cell(cell)).join(" | ");
            clip::head(format!("[{cells}]").chars(), self.viewport.lines)
        });
        rows.join("\n")
    }

    fn cell(&self, cell: &Cell) -> String {
        match cell {
            Cell::Empty => "0".to_owned(),
            Cell::Extension(_) => "$…".to_owned(),
            Cell::Value(value) => self.value(value),
            Cell::Conditional(values) => {
                let [test, positive, otherwise] = values.each_ref().map(|value| self.value(value));
                format!("{test} ? {positive} : {otherwise}")
            }
        }
    }

    fn value(&self, value: &syntax::Value) -> String {
        let prints = value.prints.iter().map(|notation| match notation {
            Notation::Character => "O ",
            Notation::Decimal => "o ",
        });
        let atom = match value.matrix() {
            Some(matrix) => self.name(matrix),
            None => self.program.text[value.span.range()].to_owned(),
        };
        prints.collect::<String>() + &atom
    }
}
