//! The states as text, for the scheduler's tests.

use std::fmt::Write;

use super::{Content, Decision, Machine, Next, Outcome, Read, Source, Step, Value};
use crate::languages::sevenmat::ir::Program;
use crate::languages::sevenmat::ir::printer::{Printer, applied};

/// The first lifetime, and the states of the user's functions.
pub(crate) fn print(machine: &Machine, program: &Program) -> String {
    let mut printer = StatePrinter {
        names: Printer::new(program),
        machine,
        text: "start:\n".to_owned(),
    };
    printer.decision(&machine.start, 1);
    for (id, state) in machine.states.iter().enumerate() {
        if !program.functions[state.function].is_library {
            let _ = writeln!(
                printer.text,
                "s{id} of {}:",
                printer.names.name(state.function)
            );
            printer.decision(&state.decision, 1);
        }
    }
    printer.text
}

struct StatePrinter<'a> {
    names: Printer<'a>,
    machine: &'a Machine,
    text: String,
}

impl StatePrinter<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        let _ = writeln!(self.text, "{}{line}", "  ".repeat(depth));
    }

    fn read(&mut self, read: &Read) -> String {
        let source = match read.source {
            Source::Incoming(position) => format!("in{position}"),
            Source::Register(register) => self.names.register(register),
        };
        read.views
            .iter()
            .chain([&read.pass])
            .fold(source, |source, &pass| applied(pass, source))
    }

    fn value(&mut self, value: &Value) -> String {
        let segments = value.iter().map(|segment| match &segment.content {
            Content::Literal(cells) => format!("{cells:?}"),
            Content::Read(read) => self.read(read),
        });
        Vec::from_iter(segments).join(" ++ ")
    }

    fn values<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> String {
        Vec::from_iter(values.into_iter().map(|value| self.value(value))).join(", ")
    }

    fn decision(&mut self, decision: &Decision, depth: usize) {
        match &decision.outcome {
            Outcome::Test(test, subject, sides) => {
                let head = format!("if {} {test:?}:", self.read(subject));
                for (head, side) in [&head[..], "else:"].into_iter().zip(sides.iter()) {
                    self.line(depth, head);
                    self.decision(side, depth + 1);
                }
            }
            Outcome::Step(step) => self.step(step, depth),
        }
    }

    fn step(&mut self, step: &Step, depth: usize) {
        for (register, value) in step
            .writes
            .iter()
            .filter(|write| self.machine.fields.contains_key(&write.0))
        {
            let line = format!("{} = {}", self.names.register(*register), self.value(value));
            self.line(depth, &line);
        }
        if !step.output.is_empty() {
            let line = format!("print {}", self.value(&step.output));
            self.line(depth, &line);
        }
        let line = match &step.next {
            Next::State(state, incoming) => format!("go to s{state}({})", self.values(incoming)),
            Next::Call {
                entry,
                parameters,
                back,
            } => {
                let name = self.names.name(self.machine.states[*entry].function);
                format!(
                    "{name}({}), then s{back}",
                    self.values(parameters.iter().map(|parameter| &parameter.1))
                )
            }
            Next::Primitive {
                primitive,
                arguments,
                back,
            } => {
                let back = back.map_or("return".to_owned(), |state| format!("s{state}"));
                format!("{primitive:?}({}), then {back}", self.values(arguments))
            }
            Next::Return(results) => format!("return ({})", self.values(results)),
            Next::Fail(cause, values, _) => format!("fail {cause:?}({})", self.values(values)),
            Next::Halt => "halt".to_owned(),
        };
        self.line(depth, &line);
    }
}
