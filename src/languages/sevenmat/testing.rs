//! Runs each `test` of a program as a program of its own.

use std::io::{self, Write};

use super::analyse;
use super::typed::Program;
use crate::backend::FormatProgram;
use crate::diagnostic::Diagnostic;
use crate::language::{Executable, Outcome, OutputTail, Request, RunOptions, TestResult};

/// Runs the tests, each compiled by `ready`. `None` means that an error was reported.
pub(super) fn run<'a>(
    request: Request<'a>,
    options: &RunOptions,
    diagnostics: &mut Vec<Diagnostic>,
    ready: impl Fn(Program, &mut Vec<Diagnostic>) -> Option<FormatProgram<'a>>,
) -> Option<Vec<TestResult>> {
    let tests = analyse(request, diagnostics)?.tests;
    let mut results = Vec::new();
    for test in tests {
        // Compiling takes the program, and checking it again costs far less than that does.
        let mut program = analyse(request, &mut Vec::new())?;
        program.main = Some(test.function);
        let mut output = Printed::default();
        let outcome = ready(program, diagnostics)?.run(options, &mut io::empty(), &mut output);
        let failure = match outcome.expect("neither the input nor the output can fail") {
            Outcome::Finished(_) => None,
            Outcome::Noted(stop) | Outcome::Failed(stop) | Outcome::LimitReached(stop) => {
                Some(*stop)
            }
        };
        results.push(TestResult {
            name: test.name,
            span: test.span,
            output: output.text(),
            failure,
        });
    }
    Some(results)
}

/// What a test has printed. Only the end is kept, since it may print without end.
#[derive(Default)]
struct Printed(OutputTail);

impl Printed {
    fn text(&self) -> String {
        match self.0.text() {
            (text, 0) => text,
            (text, dropped) => format!("({dropped} bytes are left out)\n{text}"),
        }
    }
}

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
