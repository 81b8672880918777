//! Matag under the debugger.

use super::code::{Code, Command};
use super::machine::MatagMachine;
use super::matrix::Matrix;
use super::parse::{Literal, Program};
use crate::language::RunOptions;
use crate::language::{Row, Viewport, clip};
use crate::languages::support::stepping::Inspect;
use crate::languages::support::{Host, Stop};
use crate::source::Span;

impl<'a> Inspect<'a> for Program<'_> {
    type Machine = MatagMachine<'a>;

    fn start(&'a self, _: &RunOptions, host: &mut Host<'_>) -> Result<MatagMachine<'a>, Stop> {
        MatagMachine::new(self, host)
    }

    /// The commands, and the elements that would be commands if their matrix were called.
    fn places(&self) -> Vec<Span> {
        let commands = Code::from_text(self.text, self.commands_start).instructions;
        let commands = commands
            .iter()
            .filter(|instruction| instruction.command != Command::Return)
            .map(|instruction| self.command_span(instruction.position));
        let elements = self.matrices.iter();
        let elements = elements.flat_map(|literal| command_cells(self, literal));
        commands.chain(elements).collect()
    }

    fn state(&self, machine: &MatagMachine<'a>, viewport: Viewport<'_>) -> Vec<Row> {
        let queue = machine
            .queue
            .matrices()
            .map(|matrix| text(matrix, viewport));
        let mut rows = vec![
            Row::new("queue", clip::first_items(queue, viewport.lines)),
            Row::new("state", machine.state.to_string()),
        ];
        if let Some(subprograms) = &machine.definition {
            let subprograms = subprograms.iter().map(|matrix| text(matrix, viewport));
            rows.push(Row::new(
                "defined",
                clip::first_items(subprograms, viewport.lines),
            ));
        }
        if !machine.callers.is_empty() {
            let (character, number) = machine.running.instruction().command.spelling();
            rows.push(Row::new("command", format!("{number} is `{character}`")));
        }
        rows
    }

    fn depth(machine: &MatagMachine<'a>) -> usize {
        machine.callers.len()
    }

    /// Calls in matrices that were computed have no source, and are left out.
    fn callers(&self, machine: &MatagMachine<'a>) -> impl Iterator<Item = Span> {
        let frames = machine.callers.iter().enumerate().rev();
        frames.filter_map(|(depth, frame)| {
            let position = frame.code.instructions[frame.next - 1].position;
            match frame.code.origin {
                Some(literal) => Some(self.cell_span(literal, position as usize)),
                None => (depth == 0).then(|| self.command_span(position)),
            }
        })
    }
}

/// A row's first two elements are states, and not commands.
fn command_cells(program: &Program<'_>, literal: &Literal) -> impl Iterator<Item = Span> {
    let cells = program.cell_spans(literal.span).zip(&literal.cells);
    cells.enumerate().filter_map(|(index, (span, &number))| {
        (index % literal.columns >= 2 && Command::from_number(number).is_some()).then_some(span)
    })
}

/// A matrix as it would be written. It is cut short only beyond what `viewport` can show.
fn text(matrix: &Matrix, viewport: Viewport<'_>) -> String {
    let shown = &matrix.cells[..matrix.cells.len().min(viewport.room())];
    let rows = shown.chunks(matrix.columns).map(|row| {
        let cells: Vec<_> = row.iter().map(u8::to_string).collect();
        format!("[{}]", cells.join(","))
    });
    format!("[{}]", rows.collect::<String>())
}
