//! The 6MAT assembler: parse, expand by the rules, build the FORMAT tree, look for mistakes.

mod backtrace;
mod build;
mod codes;
mod compile;
pub(crate) mod editor;
mod emit;
mod examples;
mod expand;
mod formatter;
mod graph;
mod include;
mod language;
pub(crate) mod library;
mod lint;
pub(crate) mod outline;
pub(crate) mod plain;
mod range;
pub(crate) mod reference;
mod rule_file;
pub(crate) mod rules;
mod source_map;
mod stepping;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use build::Output;
pub(crate) use codes::EMPTY_FOR_EVER;
pub(crate) use language::SixMat;
pub(crate) use rule_file::check_rules;

use crate::diagnostic::Diagnostic;
use crate::language::Request;
use expand::Expanded;
use include::Files;
use rules::Rules;
use source_map::SourceMap;

/// The most bytes of FORMAT that [`check`] builds for a short source.
const LARGEST_CHECKED: u64 = 8 << 20;

/// A compiled program.
pub(crate) struct Assembly<'a> {
    pub(crate) output: Output,
    pub(crate) map: SourceMap<'a>,
}

/// Compiles a program, without optimising it. `None` means that an error was reported.
pub(crate) fn assemble<'a>(
    request: Request<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Assembly<'a>> {
    assemble_up_to(u64::MAX, request, diagnostics)
}

/// Reports what is wrong or suspect. A few lines of macros can stand for gigabytes of tree, which
/// an editor must not build as they are typed.
fn check(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let largest = LARGEST_CHECKED.max(request.text().len() as u64 * 8);
    assemble_up_to(largest, request, diagnostics);
}

/// Stops after expanding a program that gives more than `largest` bytes of FORMAT.
fn assemble_up_to<'a>(
    largest: u64,
    request: Request<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Assembly<'a>> {
    in_source_order(diagnostics, |diagnostics| {
        let expanded = expand_program(request, diagnostics)
            .filter(|_| !diagnostics.iter().any(Diagnostic::is_error))?;
        lint::unreachable_code(request, &expanded, diagnostics);
        if expanded.graph[expanded.root].size > largest {
            return None;
        }
        let (output, map) = build::build(request, expanded, diagnostics)?;
        if let Output::Tree(tree) = &output {
            lint::compiled_program(request, tree, &map, diagnostics);
        }
        Some(Assembly { output, map })
    })
}

/// Each comment of a 6MAT text, with its offset.
pub(crate) fn comments(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let comments =
        syntax::lexer::tokens(text).filter(|token| token.rule == syntax::lexer::Rule::comment);
    comments.map(|token| (token.offset, token.text))
}

/// Expands as much of a program as can be. `None` if a file is missing or an instruction file has
/// errors, since every use of a macro or a rule that was left out would be another.
fn expand_program(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Expanded> {
    let earlier = diagnostics.len();
    let files = Files::load(request, diagnostics);
    let mut rule_faults = Vec::new();
    let rules = Rules::load(request.sources, &files.rule_files, &mut rule_faults);
    let is_sound = files.is_complete && !rule_faults.iter().any(Diagnostic::is_error);
    diagnostics.append(&mut rule_faults);
    let expanded = is_sound.then(|| expand::expand(request, &files, &rules, diagnostics));
    for diagnostic in diagnostics.iter_mut().skip(earlier) {
        files.show_includes(diagnostic, request);
    }
    expanded
}

/// Adds what `work` reports to `diagnostics`, by position instead of by phase.
fn in_source_order<T>(
    diagnostics: &mut Vec<Diagnostic>,
    work: impl FnOnce(&mut Vec<Diagnostic>) -> T,
) -> T {
    let mut found = Vec::new();
    let result = work(&mut found);
    found.sort_by_key(|diagnostic| diagnostic.primary.as_ref().map(|primary| primary.span));
    diagnostics.append(&mut found);
    result
}
