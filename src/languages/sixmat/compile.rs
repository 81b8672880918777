//! Optimises an assembled program, and makes it the text of a `.5mat` file or a tree to run.

use sixmat_runtime::Program;
use sixmat_runtime::syntax::{self as format, Sequence};

use super::source_map::SourceMap;
use super::{Assembly, Files, Goal, Output, assemble, build, codes, expand_files};
use crate::backend::code::{Arena, Code, to_tree};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::{self, Level, SourceLine};
use crate::backend::{FormatProgram, Origins};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::Span;

/// `None` means that an error was reported.
pub(super) fn compile(
    request: Request<'_>,
    style: Style,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Compiled> {
    let arena = Arena::new();
    let Assembly { output, map } = assemble(
        request,
        style.purpose(),
        style.is_traced,
        &arena,
        diagnostics,
    )?;
    let mut code = match output {
        Output::Code(code) => code,
        Output::Unparsed { text, .. } => return Some(Compiled::verbatim(text)),
    };
    let rewrites = optimizer::optimize(&mut code, style.level);
    if style.is_readable() {
        annotate(&mut code, &map, request.text(), style);
    }
    drop(map);
    Some(Compiled::printed(&code.tokens, rewrites))
}

/// `None` means that an error was reported.
pub(super) fn load<'a>(
    request: Request<'a>,
    level: Level,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FormatProgram<'a>> {
    let arena = Arena::new();
    let Assembly { output, map } = assemble(
        request,
        level.purpose_of_loading(),
        false,
        &arena,
        diagnostics,
    )?;
    runnable(output, map, level, diagnostics)
}

/// Like [`load`], unoptimised and with no warnings about the result, for `files` that have been read.
pub(super) fn load_files<'a>(
    request: Request<'a>,
    files: &Files,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FormatProgram<'a>> {
    let goal = Goal::Build(Level::None.purpose_of_loading());
    let expanded = expand_files(request, files, goal, diagnostics)
        .filter(|_| !diagnostics.iter().any(Diagnostic::is_error))?;
    let (map, arena) = (
        SourceMap::new(request, expanded.graph, expanded.root),
        Arena::new(),
    );
    let output = build::build(&map, &[], &arena, diagnostics)?;
    runnable(output, map, Level::None, diagnostics)
}

fn runnable<'a>(
    output: Output<'_>,
    map: SourceMap<'a>,
    level: Level,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FormatProgram<'a>> {
    let tree = match output {
        Output::Code(mut code) => {
            optimizer::optimize(&mut code, level);
            to_tree(&code.tokens, |from| map.span(from))
        }
        Output::Unparsed { text, raw } => parse_anyway(&text, raw, diagnostics)?,
    };
    Some(FormatProgram {
        program: Program::from_tree(tree),
        origins: Box::new(map),
        waits_for_terminal: false,
    })
}

/// What follows broken raw directives may happen to complete them. If not, this reports it.
fn parse_anyway(text: &str, raw: Span, diagnostics: &mut Vec<Diagnostic>) -> Option<Sequence> {
    let tree = format::parse(text).ok();
    if tree.is_none() {
        let diagnostic = Diagnostic::new(
            codes::UNRUNNABLE_RAW,
            "the program cannot run, because it is not a FORMAT string",
        );
        diagnostics.push(
            diagnostic
                .at(raw, "these raw directives do not parse")
                .hint("correct them as the warning says"),
        );
    }
    tree
}

/// Gives `code` the lines of its source `text`, and its comments if `style` keeps them.
fn annotate(code: &mut Code<'_>, map: &SourceMap<'_>, text: &str, style: Style) {
    let lines = source_lines(text, style.keeps_indents);
    let line_of = |from| {
        let offset = map.place(map.span(from))?.range().start;
        lines
            .get(lines.partition_point(|line| line.end < offset))
            .copied()
    };
    let comments = style
        .keeps_comments
        .then(|| super::comments(text).collect());
    optimizer::annotate(
        code,
        &line_of,
        comments.unwrap_or_default(),
        code_start(text),
    );
}

/// The offset of the first line that is neither blank nor a comment.
fn code_start(text: &str) -> usize {
    let is_header = |line: &&str| {
        line.trim_start()
            .chars()
            .next()
            .is_none_or(|first| first == ';')
    };
    text.split_inclusive('\n')
        .take_while(is_header)
        .map(str::len)
        .sum()
}

fn source_lines(text: &str, keeps_indents: bool) -> Vec<SourceLine> {
    let mut start = 0;
    let describe = |line: &str| {
        let blanks = line
            .chars()
            .take_while(|blank| keeps_indents && blank.is_whitespace());
        let indent = blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum();
        start += line.len() + 1;
        SourceLine {
            end: start - 1,
            indent,
        }
    };
    text.split('\n').map(describe).collect()
}
