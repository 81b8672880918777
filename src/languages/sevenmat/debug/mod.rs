//! A 7MAT program under the debugger.
//!
//! It is compiled so that each statement starts a lifetime, with every variable that the statement
//! can see on the tape. A step runs lifetimes up to the next such tape, and values are read from it.

mod expressions;
mod names;
mod operations;
mod stepper;
mod tape;
mod values;

use std::io::{self, Write};
use std::rc::Rc;

use sixmat_runtime::Input;

use super::compilation::Compilation;
use crate::backend::FormatProgram;
use crate::language::{Executable, Outcome, Request, RunOptions, Session, Stepping};
use stepper::StatementStepper;

pub(super) struct Debugged<'a> {
    pub(super) program: FormatProgram<'a>,
    pub(super) compilation: Rc<Compilation>,
    pub(super) request: Request<'a>,
}

impl Executable for Debugged<'_> {
    fn run(
        &self,
        options: &RunOptions,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<Outcome> {
        self.program.run(options, input, output)
    }

    fn start<'a>(&'a self, options: &'a RunOptions) -> Box<dyn Session + 'a> {
        self.program.start(options)
    }

    fn stepper<'a>(&'a self, options: &'a RunOptions, input: &'a [u8]) -> Stepping<'a> {
        Ok(Box::new(StatementStepper::new(
            self,
            &options.runtime,
            input,
        )))
    }
}
