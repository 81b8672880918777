//! What every editor shares: one way to ask about a program or an instruction file.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::language::editor::Analysis;
use crate::language::{Formatted, Language, Request, RunOptions, TestResult};
use crate::languages;
use crate::languages::sixmat::editor::RuleFile;
use crate::languages::sixmat::{check_rules, test_rules};

/// The extension of an instruction file.
const INSTRUCTIONS: &str = "g";

/// What a file holds.
#[derive(Clone, Copy)]
pub(crate) enum FileKind {
    Program(&'static dyn Language),
    Instructions,
}

impl FileKind {
    /// The kind that the extension of `path` names.
    pub(crate) fn of(path: &Path) -> Option<FileKind> {
        if path.extension()?.eq_ignore_ascii_case(INSTRUCTIONS) {
            return Some(FileKind::Instructions);
        }
        languages::for_file(path).map(FileKind::Program)
    }

    /// Reports everything that is wrong or suspect in the file of `request`.
    pub(crate) fn check(self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        match self {
            FileKind::Program(language) => language.check(request, diagnostics),
            FileKind::Instructions => check_rules(request, diagnostics),
        }
    }

    /// Runs the file's tests, or tries its examples. `None` means that an error was reported.
    pub(crate) fn test(
        self,
        request: Request<'_>,
        options: &RunOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<TestResult>> {
        match self {
            FileKind::Program(language) => language.test(request, options, diagnostics),
            FileKind::Instructions => test_rules(request, diagnostics),
        }
    }

    /// Lays the file out in the standard way.
    pub(crate) fn format(
        self,
        request: Request<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Formatted {
        match self {
            FileKind::Program(language) => language.format(request, diagnostics),
            FileKind::Instructions => Formatted::NoFormatter,
        }
    }

    /// What an editor can know about the file.
    pub(crate) fn analyze(self, request: Request<'_>) -> Box<dyn Analysis + '_> {
        match self {
            FileKind::Program(language) => language.analyze(request),
            FileKind::Instructions => Box::new(RuleFile::new(request)),
        }
    }
}
