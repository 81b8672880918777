//! MCL: one-character commands over a stack, a queue, a tape, a register and variables.
//!
//! [`lex`] finds the commands, [`program`] resolves their jumps, [`fuse`] joins common runs of
//! them, and [`machine`] runs the result.

mod codes;
mod editor;
mod fuse;
mod lex;
mod machine;
mod program;
mod stack;
mod stepping;
#[cfg(test)]
mod tests;
mod variables;
mod warnings;

use std::io::{self, Write};

use sixmat_runtime::Input;

use crate::diagnostic::{Code, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::vocabulary::Word;
use crate::language::{Executable, Language, Outcome, Request, RunOptions, Session, Stepping};
use crate::languages::support;
use machine::MclMachine;
use program::Program;
use warnings::Warnings;

/// The MCL language.
pub(crate) struct Mcl;

impl Language for Mcl {
    fn name(&self) -> &'static str {
        "MCL"
    }

    fn codes(&self) -> &'static [&'static Code] {
        codes::ALL
    }

    fn words(&self) -> &'static [Word] {
        editor::WORDS
    }

    fn analyze<'a>(&self, request: Request<'a>) -> Box<dyn Analysis + 'a> {
        Box::new(editor::analyze(request))
    }

    fn load<'a>(
        &self,
        request: Request<'a>,
        _: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        Some(Box::new(Program::parse(
            request.file,
            request.text(),
            &mut Warnings::default(),
        )))
    }

    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let mut warnings = Warnings::default();
        Program::parse(request.file, request.text(), &mut warnings);
        diagnostics.extend(warnings.finish());
    }
}

impl Executable for Program {
    fn start<'a>(&'a self, options: &'a RunOptions) -> Box<dyn Session + 'a> {
        support::session::start(self, options)
    }

    fn stepper<'a>(&'a self, options: &'a RunOptions, input: &'a [u8]) -> Stepping<'a> {
        support::stepping::stepper(self, options, input)
    }

    fn run(
        &self,
        options: &RunOptions,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<Outcome> {
        support::run(options, input, output, |_| Ok(MclMachine::new(self)))
    }
}
