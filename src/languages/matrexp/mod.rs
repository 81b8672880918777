//! Matrexp: a program is a 4×4 matrix whose cells hold numbers, conditionals and more matrices.
//!
//! [`parse`] reads the drawing into the tree of [`syntax`], and [`run`] evaluates it with the exact
//! numbers of [`decimal`].

mod codes;
mod decimal;
mod editor;
mod format;
mod parse;
mod run;
mod syntax;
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
use run::MatrexpMachine;
use syntax::Program;

/// The Matrexp language.
pub(crate) struct Matrexp;

impl Language for Matrexp {
    fn name(&self) -> &'static str {
        "Matrexp"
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

    fn format(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
        let program = parse::parse(request.file, request.text(), diagnostics);
        let text = program.and_then(|program| {
            format::format(&program)
                .map_err(|error| diagnostics.push(*error))
                .ok()
        });
        text.map_or(Formatted::Refused, Formatted::Text)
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
        support::run(options, input, output, |host| {
            MatrexpMachine::new(self, options, host)
        })
    }
}
