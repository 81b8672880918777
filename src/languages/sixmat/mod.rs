//! The 6MAT assembler: parse, expand by the rules, build the FORMAT code, look for mistakes.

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

pub(crate) use codes::{EMPTY_FOR_EVER, NEEDS_FIRST_TAPE};
pub(crate) use language::SixMat;
pub(crate) use rule_file::{check_rules, test_rules};

use crate::backend::Origins;
use crate::backend::code::memory::{Allowance, Purpose, memory_to_print};
use crate::backend::code::{Arena, Provenance, Token};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use build::Output;
use expand::{Expanded, Goal};
use include::Files;
use rules::Rules;
use source_map::SourceMap;

/// A compiled program, whose code lives in an arena.
struct Assembly<'a, 'p> {
    output: Output<'p>,
    map: SourceMap<'a>,
}

/// Compiles a program, without optimising it. If it `is_traced`, each of its instructions logs.
/// `None` means that an error was reported.
fn assemble<'a, 'p>(
    request: Request<'a>,
    purpose: Purpose,
    is_traced: bool,
    arena: &'p Arena,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Assembly<'a, 'p>> {
    in_source_order(diagnostics, |diagnostics| {
        let expanded = expand_program(request, Goal::Build(purpose), diagnostics)
            .filter(|_| !diagnostics.iter().any(Diagnostic::is_error))?;
        lint::unreachable_code(request, &expanded, diagnostics);
        let map = SourceMap::new(request, expanded.graph, expanded.root);
        let mut output = build::build(&map, &[], arena, diagnostics)?;
        if let Output::Code(code) = &output {
            if matches!(purpose, Purpose::Text | Purpose::ReworkedText) {
                check_room_to_print(request, &code.tokens, &map, diagnostics)?;
            }
            lint::compiled_program(request, purpose, &code.tokens, &map, diagnostics);
        }
        // The warnings are about the program as it was written, so its logging comes after them.
        if is_traced {
            drop(output);
            output = build::build(&map, &expanded.files, arena, &mut Vec::new())?;
        }
        Some(Assembly { output, map })
    })
}

/// `None` means that the memory limit has been reported.
fn check_room_to_print(
    request: Request<'_>,
    tokens: &[Token<'_>],
    map: &SourceMap<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<()> {
    let mut allowance = Allowance::of(request.sources);
    allowance.spend(map.graph.memory() + size_of_val(tokens) as u64);
    let Some(refusal) = allowance.refusal_ahead(memory_to_print(tokens)) else {
        return Some(());
    };
    let widest = tokens.iter().max_by_key(|token| token.width());
    let span = map.span(widest.map_or(Provenance::NONE, |token| token.from));
    diagnostics.push(map.blame(refusal, span, "the longest text comes from here"));
    None
}

/// Reports what is wrong or suspect, just as compiling would. `None` means that it was an error.
fn check(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
    let arena = Arena::new();
    let assembly = assemble(request, Purpose::Text, false, &arena, diagnostics)?;
    // A file of macros alone is meant to be included, and needs no tape.
    let is_empty = matches!(&assembly.output, Output::Code(code) if code.tokens.is_empty());
    let is_define = |token: syntax::lexer::Token<'_>| token.text.eq_ignore_ascii_case("DEFINE");
    if is_empty && syntax::lexer::tokens(request.text()).any(is_define) {
        diagnostics.retain(|found| found.code != EMPTY_FOR_EVER);
    }
    Some(())
}

/// Each comment of a 6MAT text, with its offset.
pub(crate) fn comments(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let comments =
        syntax::lexer::tokens(text).filter(|token| token.rule == syntax::lexer::Rule::comment);
    comments.map(|token| (token.offset, token.text))
}

/// Expands as much of a program as can be. `None` if a file is missing or an instruction file has
/// errors, since every use of a macro or a rule that was left out would be another.
fn expand_program(
    request: Request<'_>,
    goal: Goal,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Expanded> {
    let earlier = diagnostics.len();
    let files = Files::load(request, diagnostics);
    let expanded = expand_files(request, &files, goal, diagnostics);
    for diagnostic in diagnostics.iter_mut().skip(earlier) {
        files.show_includes(diagnostic, request);
    }
    expanded
}

fn expand_files(
    request: Request<'_>,
    files: &Files,
    goal: Goal,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Expanded> {
    let mut rule_faults = Vec::new();
    let rules = Rules::load(request.sources, &files.rule_files, &mut rule_faults);
    let is_sound = files.is_complete && !rule_faults.iter().any(Diagnostic::is_error);
    diagnostics.append(&mut rule_faults);
    is_sound.then(|| expand::expand(request, files, &rules, goal, diagnostics))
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
