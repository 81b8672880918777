//! 7MAT under the driver.

use std::rc::Rc;

use sixmat_runtime::Program;
use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Node, Sequence};

use super::compilation::{Compilation, Mode};
use super::debug::Debugged;
use super::origins::StatementOrigins;
use super::{analyse, codes, editor, formatter, input, syntax, testing};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::Level;
use crate::backend::targets::returns;
use crate::backend::{FormatLanguage, FormatProgram};
use crate::diagnostic::{Code, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::{Executable, Formatted, Language, Request, RunOptions, TestResult};
use crate::languages::sixmat::SixMat;
use crate::source::Span;

/// The sign that 6MAT and 5MAT read as a form feed.
const ARROW: char = '↡';

/// The 7MAT language.
pub(crate) struct SevenMat;

impl Language for SevenMat {
    fn name(&self) -> &'static str {
        "7MAT"
    }

    fn codes(&self) -> &'static [&'static Code] {
        codes::ALL
    }

    fn load<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        Some(Box::new(self.load_format(
            request,
            Level::Default,
            diagnostics,
        )?))
    }

    fn load_as_written<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        let compilation = Rc::new(Compilation::new(request, Mode::Debugged, diagnostics)?);
        let program = runnable(compilation.clone(), request, Level::Default, diagnostics)?;
        Some(Box::new(Debugged {
            program,
            compilation,
            request,
        }))
    }

    /// A file without `main` is a library in the making, and is only checked.
    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let checked = analyse(request, diagnostics).filter(|program| program.main.is_some());
        let compile = |checked| Compilation::of_checked(checked, request, Mode::Fast, diagnostics);
        if let Some(compilation) = checked.and_then(compile) {
            assemble(
                &compilation,
                request,
                char::REPLACEMENT_CHARACTER,
                diagnostics,
                |generated, found| {
                    SixMat.check(generated, found);
                    (!found.iter().any(Diagnostic::is_error)).then_some(())
                },
            );
        }
    }

    fn test(
        &self,
        request: Request<'_>,
        options: &RunOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<TestResult>> {
        testing::run(request, options, diagnostics, |checked, found| {
            let compilation = Compilation::of_checked(checked, request, Mode::Fast, found)?;
            runnable(Rc::new(compilation), request, Level::Default, found)
        })
    }

    fn format(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
        formatter::format(request, diagnostics)
    }

    fn analyze<'a>(&self, request: Request<'a>) -> Box<dyn Analysis + 'a> {
        Box::new(editor::SourceAnalysis::new(request))
    }
}

impl FormatLanguage for SevenMat {
    fn compile(
        &self,
        request: Request<'_>,
        style: Style,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Compiled> {
        to_file(request, style.level, diagnostics, |generated, found| {
            SixMat.compile(generated, style, found)
        })
        .map(returns::with_spare_newlines)
    }

    fn emit_6mat(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        to_file(request, Level::Default, diagnostics, |generated, found| {
            SixMat.emit_6mat(generated, found)
        })
    }

    fn load_format<'a>(
        &self,
        request: Request<'a>,
        level: Level,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FormatProgram<'a>> {
        let compilation = Compilation::new(request, mode(level), diagnostics)?;
        runnable(Rc::new(compilation), request, level, diagnostics)
    }
}

fn mode(level: Level) -> Mode {
    match level {
        Level::None => Mode::Plain,
        Level::Default => Mode::Fast,
        Level::Golf => Mode::Small,
    }
}

/// Hands the generated 6MAT to `work`, with `arrow` for each `↡`. Nobody wrote that text, so its
/// warnings are dropped, and its only errors are limits.
fn assemble<'a, T>(
    compilation: &Compilation,
    request: Request<'a>,
    arrow: char,
    diagnostics: &mut Vec<Diagnostic>,
    work: impl FnOnce(Request<'a>, &mut Vec<Diagnostic>) -> Option<T>,
) -> Option<T> {
    let name = format!("{} (as 6MAT)", request.sources.file(request.file).name);
    let text = compilation
        .listing
        .text
        .replace(ARROW, arrow.encode_utf8(&mut [0; 4]));
    let (file, mut found) = (request.sources.add(&name, text), Vec::new());
    let result = work(
        Request {
            file,
            macro_files: &[],
            ..request
        },
        &mut found,
    );
    if result.is_none() {
        let (span, label) = compilation
            .largest_part()
            .unwrap_or((Span::new(request.file, 0..0), ""));
        let mut refusal = Diagnostic::new(codes::NO_LAYOUT, "this program is too large to compile")
            .at(span, label);
        if let Some(limit) = found.into_iter().find(Diagnostic::is_error) {
            refusal.notes.push(format!("as 6MAT, {}", limit.title));
            refusal.hint = limit.hint;
        }
        diagnostics.push(refusal);
    }
    result
}

/// Compiles to the text of a file, which cannot hold `↡`.
fn to_file<T>(
    request: Request<'_>,
    level: Level,
    diagnostics: &mut Vec<Diagnostic>,
    work: impl FnOnce(Request<'_>, &mut Vec<Diagnostic>) -> Option<T>,
) -> Option<T> {
    let compilation = Compilation::new(request, mode(level), diagnostics)?;
    if compilation.listing.text.contains(ARROW) {
        diagnostics.extend(first_arrow(request).map(|span| {
            Diagnostic::new(codes::ARROW_IN_FILE, "a compiled file cannot hold `↡`")
                .at(span, "this becomes U+FFFD")
                .note("there the sign means a form feed; `sixmat run` on this source keeps it")
        }));
    }
    assemble(
        &compilation,
        request,
        char::REPLACEMENT_CHARACTER,
        diagnostics,
        work,
    )
}

fn first_arrow(request: Request<'_>) -> Option<Span> {
    let comments = syntax::comments(request.file, request.text());
    let is_in_comment = |offset: usize| {
        let next = comments.partition_point(|comment| comment.span.range().end <= offset);
        comments
            .get(next)
            .is_some_and(|comment| comment.span.range().contains(&offset))
    };
    let mut arrows = request.text().match_indices(ARROW);
    let (offset, arrow) = arrows.find(|&(offset, _)| !is_in_comment(offset))?;
    Some(Span::new(request.file, offset..offset + arrow.len()))
}

fn runnable<'a>(
    compilation: Rc<Compilation>,
    request: Request<'a>,
    level: Level,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<FormatProgram<'a>> {
    // A character of private use takes `↡` through 6MAT. It is as long, so no offset changes.
    let text = &compilation.listing.text;
    let stand_in = text
        .contains(ARROW)
        .then(|| ('\u{E000}'..='\u{F8FF}').find(|&spare| !text.contains(spare)))
        .flatten();
    let arrow = stand_in.unwrap_or(char::REPLACEMENT_CHARACTER);
    let level = if stand_in.is_some() && level == Level::Golf {
        Level::Default
    } else {
        level
    };
    let load = |generated: Request<'a>, found: &mut _| {
        Some((SixMat.load_format(generated, level, found)?, generated.file))
    };
    let (
        FormatProgram {
            mut program,
            origins: inner,
            ..
        },
        generated,
    ) = assemble(&compilation, request, arrow, diagnostics, load)?;
    if stand_in.is_some() || returns::has_return(program.tree()) {
        let mut tree = program.tree().clone();
        if let Some(stand_in) = stand_in {
            restore_arrows(&mut tree, stand_in);
        }
        returns::add_spare_newlines(&mut tree);
        program = Program::from_tree(tree);
    }
    let waits_for_terminal = input::waits_for_terminal(&compilation.checked);
    let origins = Box::new(StatementOrigins {
        compilation,
        sources: request.sources,
        source: request.file,
        generated,
        inner,
    });
    Some(FormatProgram {
        program,
        origins,
        waits_for_terminal,
    })
}

fn restore_arrows(sequence: &mut Sequence, stand_in: char) {
    for node in sequence.iter_mut() {
        match node {
            Node::Text(text) => {
                text.text = text.text.replace(stand_in, ARROW.encode_utf8(&mut [0; 4]));
            }
            Node::Block(block) => {
                for clause in &mut block.clauses {
                    with_stack(|| restore_arrows(&mut clause.body, stand_in));
                }
            }
            Node::Directive(_) => {}
        }
    }
}
