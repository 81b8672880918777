//! Checks an instruction file on its own, with no program.

use super::examples::Examples;
use super::rules::Rules;
use super::rules::review::{self, Review};
use super::{codes, in_source_order};
use crate::diagnostic::Diagnostic;
use crate::language::{Request, TestResult};
use crate::source::FileId;

/// Reports what is wrong or suspect in each rule of `request.file`, and tries its examples. The
/// instruction files of `request` are loaded before it, for the rules that it builds on.
pub(crate) fn check_rules(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let files = with_own_file(request);
    in_source_order(diagnostics, |diagnostics| {
        let rules = Rules::load(request.sources, &files, diagnostics);
        // Each call of a rule that was left out would be another error.
        if diagnostics.iter().any(Diagnostic::is_error) {
            return;
        }
        let review = Review {
            rules: &rules,
            sources: request.sources,
            is_macro: &|_| false,
        };
        for finding in review.findings() {
            let place = finding.primary.as_ref().map(|label| label.span);
            if let Some(place) = place.filter(|place| place.file == request.file) {
                let is_macro = finding.code == codes::UNKNOWN_NAME
                    && may_be_macro(&request.text()[place.range()]);
                diagnostics.push(if is_macro {
                    review::as_warning(finding)
                } else {
                    finding
                });
            }
        }
        let request = Request {
            macro_files: &files,
            ..request
        };
        Examples::of_rules(request).check(diagnostics);
    });
}

/// Tries the examples of the instruction file `request.file`. `None` means that an error was reported.
pub(crate) fn test_rules(
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<TestResult>> {
    let macro_files = &with_own_file(request);
    Rules::load(request.sources, macro_files, diagnostics);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    is_sound.then(|| {
        Examples::of_rules(Request {
            macro_files,
            ..request
        })
        .test()
    })
}

/// The instruction files of `request`, with its own file last.
fn with_own_file(request: Request<'_>) -> Vec<FileId> {
    let others = request
        .macro_files
        .iter()
        .filter(|&&file| file != request.file);
    others.copied().chain([request.file]).collect()
}

/// Whether `name` is written as programs write their macros, which a template may call.
fn may_be_macro(name: &str) -> bool {
    name.ends_with('!') && !name.contains(char::is_uppercase)
}
