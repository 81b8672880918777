//! Helpers for the tests of the three languages.

use std::io;

use super::{Host, Stop};
use crate::diagnostic::Diagnostic;
use crate::language::{Formatted, Language, Outcome, Request, RunOptions};
use crate::source::Sources;

const MEMORY: u64 = 64 << 20;

/// Gives `work` a host with no input, whose output is thrown away.
pub(crate) fn with_host<T>(work: impl FnOnce(&mut Host<'_>) -> T) -> T {
    work(&mut Host::new(&mut io::empty(), &mut io::sink(), MEMORY))
}

/// What `work` prints.
pub(crate) fn printed(work: impl FnOnce(&mut Host<'_>) -> Result<(), Stop>) -> String {
    let (mut input, mut output) = (io::empty(), Vec::new());
    let mut host = Host::new(&mut input, &mut output, MEMORY);
    work(&mut host).unwrap();
    host.console.flush().unwrap();
    drop(host);
    String::from_utf8(output).unwrap()
}

/// A program, and how to run it.
pub(crate) struct Case<'a> {
    language: &'a dyn Language,
    source: String,
    input: &'a [u8],
    options: RunOptions,
}

/// What a run printed, and the code of the diagnostic that refused or stopped it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) output: Vec<u8>,
    pub(crate) ending: Result<u8, &'static str>,
}

impl<'a> Case<'a> {
    pub(crate) fn new(language: &'a dyn Language, source: impl Into<String>) -> Case<'a> {
        Case {
            language,
            source: source.into(),
            input: &[],
            options: RunOptions::default(),
        }
        .max_memory(MEMORY)
    }

    pub(crate) fn input(self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> Case<'a> {
        Case {
            input: input.as_ref(),
            ..self
        }
    }

    pub(crate) fn max_steps(mut self, steps: u64) -> Case<'a> {
        self.options.max_steps = Some(steps);
        self
    }

    pub(crate) fn max_memory(mut self, bytes: u64) -> Case<'a> {
        self.options.runtime.max_memory = bytes;
        self
    }

    pub(crate) fn print_result(mut self) -> Case<'a> {
        self.options.print_result = true;
        self
    }

    pub(crate) fn run(&self) -> Run {
        self.with_request(|request, diagnostics| {
            let Some(program) = self.language.load(request, diagnostics) else {
                return Run {
                    output: Vec::new(),
                    ending: Err(diagnostics[0].code.name),
                };
            };
            let mut output = Vec::new();
            let ending = match program
                .run(&self.options, &mut &*self.input, &mut output)
                .unwrap()
            {
                Outcome::Finished(status) => Ok(status),
                Outcome::Noted(why) | Outcome::Failed(why) | Outcome::LimitReached(why) => {
                    Err(why.code.name)
                }
            };
            Run { output, ending }
        })
    }

    /// The output of a run that must end well.
    #[track_caller]
    pub(crate) fn prints(&self) -> String {
        let Run { output, ending } = self.run();
        assert_eq!(ending, Ok(0));
        String::from_utf8(output).unwrap()
    }

    /// What `check` reports: each code, with the source that it points at.
    pub(crate) fn check(&self) -> Vec<(&'static str, &str)> {
        self.with_request(|request, diagnostics| {
            self.language.check(request, diagnostics);
            let place = |diagnostic: &Diagnostic| {
                &self.source[diagnostic.primary.as_ref().unwrap().span.range()]
            };
            diagnostics
                .iter()
                .map(|diagnostic| (diagnostic.code.name, place(diagnostic)))
                .collect()
        })
    }

    pub(crate) fn format(&self) -> Option<String> {
        match self.with_request(|request, diagnostics| self.language.format(request, diagnostics)) {
            Formatted::Text(text) => Some(text),
            Formatted::Refused | Formatted::NoFormatter => None,
        }
    }

    fn with_request<T>(&self, work: impl FnOnce(Request<'_>, &mut Vec<Diagnostic>) -> T) -> T {
        let sources = Sources::default();
        let file = sources.add("case", self.source.clone());
        work(
            Request {
                sources: &sources,
                file,
                macro_files: &[],
            },
            &mut Vec::new(),
        )
    }
}
