//! Matag: a queue of byte matrices, some of which are subprograms.
//!
//! [`parse`] splits the source into matrices and command text, [`code`] turns command text and
//! subprogram matrices into instructions, and [`machine`] runs them.

mod code;
mod codes;
mod editor;
mod format;
mod machine;
mod matrix;
mod parse;
mod queue;
mod ring;
mod stepping;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use sixmat_runtime::Input;

use crate::diagnostic::{Code, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::vocabulary::Word;
use crate::language::{
    Executable, Formatted, Language, Outcome, Request, RunOptions, Session, Stepping,
};
use crate::languages::support;
use machine::MatagMachine;
use parse::Program;

/// The Matag language.
pub(crate) struct Matag;

impl Language for Matag {
    fn name(&self) -> &'static str {
        "Matag"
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
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        Some(Box::new(parse::parse(
            request.file,
            request.text(),
            diagnostics,
        )?))
    }

    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let program = parse::parse(request.file, request.text(), diagnostics);
        diagnostics.extend(program.and_then(|program| program.stranded_matrix()));
    }

    fn format(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
        let program = parse::parse(request.file, request.text(), diagnostics);
        program.map_or(Formatted::Refused, |program| {
            Formatted::Text(format::format(&program))
        })
    }
}

impl Executable for Program<'_> {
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
        support::run(options, input, output, |host| MatagMachine::new(self, host))
    }
}
