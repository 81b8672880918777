//! Tries the `;;>` examples in a file's comments.

use std::ops::ControlFlow;

use sixmat_runtime::Options;
use sixmat_runtime::reference::{Lifetime, Outcome, Source};

use super::rules::Example;
use super::value::Value;
use super::{SixMat, codes};
use crate::backend::optimizer::Level;
use crate::backend::{FormatLanguage, FormatProgram, ending};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::language::Request;
use crate::source::{FileId, Span};

/// What an example may use. An editor runs each one at every change.
const MOST_STEPS: usize = 5_000_000;
const MOST_MEMORY: u64 = 16 << 20;

/// Reports each example in `request.file` that does not do what it says. An example is compiled
/// after `prelude`, with the instruction files of `request`.
pub(super) fn check(request: Request<'_>, prelude: &str, diagnostics: &mut Vec<Diagnostic>) {
    let mut offset = 0;
    for line in request.text().split('\n') {
        let end = offset + line.len();
        offset = end + 1;
        let Some(text) = line.trim_start().strip_prefix(";;>") else {
            continue;
        };
        let span = Span::new(request.file, end - text.len()..end);
        match Example::parse(text) {
            _ if diagnostics.len() >= MOST_DIAGNOSTICS => return,
            Some(example) => diagnostics.extend(try_example(&example, span, prelude, request)),
            None => diagnostics.push(
                Diagnostic::new(codes::MALFORMED_EXAMPLE, "this example cannot be read")
                    .at(span, "so it is not tried")
                    .hint("write `;;> \"tape\"  code  \"printed\"`, with two spaces round the code and none doubled inside it; the result may be `crash`"),
            ),
        }
    }
}

/// The errors in `example`, which is written at `span`.
fn try_example(
    example: &Example,
    span: Span,
    prelude: &str,
    request: Request<'_>,
) -> Vec<Diagnostic> {
    let code = span.part(example.code_offset..example.code_offset + example.code.len());
    let compile = |(open, close): (&str, &str)| {
        let name = format!("{} (example)", request.sources.file(request.file).name);
        let source = [prelude, open, &example.code, close].concat();
        let file = request.sources.add(&name, source);
        let mut found = Vec::new();
        let program = SixMat.load_format(Request { file, ..request }, Level::None, &mut found);
        for diagnostic in &mut found {
            relocate(diagnostic, file, prelude.len() + open.len(), code);
        }
        (program, found)
    };
    // Code that has an outer block of its own, even through a macro, is a whole program.
    let (mut program, mut errors) = compile(("DO { ", "\n}"));
    let nested = [codes::MISPLACED_OUTER_BLOCK, codes::NESTED_OWN_OUTER_BLOCK];
    if errors.iter().any(|found| nested.contains(&found.code)) {
        (program, errors) = compile(("", ""));
    }
    errors.retain(Diagnostic::is_error);
    if let Some(program) = program.filter(|_| errors.is_empty()) {
        errors.extend(compare(example, &program, code));
    }
    errors
}

/// Moves each place in `file`, where the example's code starts at `start`, to that `code` itself.
fn relocate(diagnostic: &mut Diagnostic, file: FileId, start: usize, code: Span) {
    let Diagnostic {
        primary,
        related,
        backtrace,
        fix,
        ..
    } = diagnostic;
    let labels = primary.iter_mut().chain(related).chain(backtrace);
    let spans = labels
        .map(|label| &mut label.span)
        .chain(fix.as_mut().map(|fix| &mut fix.span));
    let inside = |offset: u32| {
        (offset as usize)
            .saturating_sub(start)
            .min(code.range().len())
    };
    for span in spans.filter(|span| span.file == file) {
        *span = code.part(inside(span.start)..inside(span.end));
    }
}

fn run(tree: &sixmat_runtime::syntax::Sequence, example: &Example) -> Outcome {
    let mut options = Options::default();
    options.max_memory = MOST_MEMORY;
    let mut input = example.input.as_deref().unwrap_or_default().as_bytes();
    let lifetime = Lifetime {
        tree,
        tape: &Vec::from_iter(example.tape.chars()),
        source: &mut Source::new(&mut input),
        options: &options,
    };
    let mut steps = 0..MOST_STEPS;
    let count_step = |_: sixmat_runtime::reference::Step<'_>| match steps.next() {
        Some(_) => ControlFlow::Continue(()),
        None => ControlFlow::Break(()),
    };
    // Memory never fails to be read.
    lifetime
        .observe(Vec::new(), count_step)
        .unwrap_or(Outcome::Stopped)
}

fn compare(example: &Example, program: &FormatProgram<'_>, code: Span) -> Option<Diagnostic> {
    /// The most characters of a result that a message shows.
    const SHOWN: usize = 200;
    let prints = |text: &str| {
        let start: String = text.chars().take(SHOWN).collect();
        let more = if start.len() < text.len() { "…" } else { "" };
        format!("prints {}{more}", Value::String(start.as_str().into()))
    };
    let found = match run(program.program.tree(), example) {
        Outcome::Finished(tape) => match String::from_iter(tape) {
            tape if example.result.as_ref() == Some(&tape) => return None,
            tape => prints(&tape),
        },
        Outcome::Crashed { .. } if example.result.is_none() => return None,
        Outcome::Crashed {
            cause,
            span,
            pointer,
        } => {
            let (cause, _) = ending::explain(cause, span, pointer, &*program.origins);
            format!("crashes: {cause}")
        }
        _ => "takes too long or prints too much".to_owned(),
    };
    let expected = example
        .result
        .as_deref()
        .map_or("crashes".to_owned(), prints);
    let diagnostic = Diagnostic::new(
        codes::WRONG_EXAMPLE,
        "this example does not do what it says",
    )
    .at(code, format!("this {found}"))
    .note(format!("the example says that it {expected}"));
    Some(diagnostic.hint(
        if example.tape.is_empty() && !example.code.to_uppercase().contains("INIT") {
            "code without an outer block runs in `DO`, so give it a tape that is not empty"
        } else {
            "correct the rule or the example"
        },
    ))
}
