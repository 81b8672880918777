//! Tries the `;;>` examples in a file's comments.

use std::ops::ControlFlow;

use sixmat_runtime::Options;
use sixmat_runtime::reference::{Lifetime, Outcome, Source};

use super::include::Files;
use super::rules::Example;
use super::value::Value;
use super::{codes, comments, compile, syntax};
use crate::backend::optimizer::Level;
use crate::backend::{FormatProgram, ending};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS, Severity};
use crate::language::{Request, TestResult};
use crate::source::{FileId, Span};

/// What an example's comment starts with.
const MARK: &str = ";;>";

/// What an example may use. An editor runs each one at every change.
const MOST_STEPS: usize = 5_000_000;
const MOST_MEMORY: u64 = 16 << 20;

/// The examples of one file, and what their code can use.
pub(super) struct Examples<'a> {
    request: Request<'a>,
    /// What follows each mark.
    lines: Vec<Span>,
    /// For 6MAT, the file with all that it includes.
    files: Option<Files>,
}

impl<'a> Examples<'a> {
    /// Those of an instruction file, which must be among the instruction files of `request`.
    pub(super) fn of_rules(request: Request<'a>) -> Examples<'a> {
        let mut end = 0;
        let lines = request.text().split('\n').filter_map(|line| {
            end += line.len() + 1;
            let text = line.trim_start().strip_prefix(MARK)?;
            Some(Span::new(request.file, end - 1 - text.len()..end - 1))
        });
        Examples {
            request,
            lines: lines.collect(),
            files: None,
        }
    }

    /// Those of a 6MAT file that has no errors. They can use its macros, but not its outer blocks.
    pub(super) fn of_macros(request: Request<'a>) -> Examples<'a> {
        let text = request.text();
        let is_example = |&(offset, comment): &(usize, &str)| {
            let before = text[..offset]
                .trim_end_matches(|blank: char| blank != '\n' && blank.is_whitespace());
            comment.starts_with(MARK) && (before.is_empty() || before.ends_with('\n'))
        };
        let span = |(offset, comment): (usize, &str)| {
            Span::new(request.file, offset + MARK.len()..offset + comment.len())
        };
        let lines: Vec<_> = match text.contains(MARK) {
            true => comments(text).filter(is_example).map(span).collect(),
            false => Vec::new(),
        };
        let files = (!lines.is_empty()).then(|| Files::load(request, &mut Vec::new()));
        Examples {
            request,
            lines,
            files,
        }
    }

    /// Reports each example that does not do what it says. In 6MAT that is only a warning, since
    /// the line is only a comment to the published language.
    pub(super) fn check(mut self, diagnostics: &mut Vec<Diagnostic>) {
        for line in std::mem::take(&mut self.lines) {
            if diagnostics.len() >= MOST_DIAGNOSTICS {
                return;
            }
            let faults = self.try_line(line).1.into_iter();
            let is_6mat = self.files.is_some();
            diagnostics.extend(faults.map(|fault| if is_6mat { as_warning(fault) } else { fault }));
        }
    }

    /// Tries each example as a test. One that cannot be read fails.
    pub(super) fn test(mut self) -> Vec<TestResult> {
        let lines = std::mem::take(&mut self.lines).into_iter();
        let test = |line| {
            let (span, faults) = self.try_line(line);
            TestResult {
                name: self.request.sources.text_at(span).trim().to_owned(),
                span,
                output: String::new(),
                failure: faults.into_iter().next(),
            }
        };
        lines.map(test).collect()
    }

    /// The code of the example on a line, and what is wrong with it.
    fn try_line(&mut self, line: Span) -> (Span, Vec<Diagnostic>) {
        let Some(example) = Example::parse(self.request.sources.text_at(line)) else {
            let diagnostic = Diagnostic::new(codes::MALFORMED_EXAMPLE, "this example cannot be read")
                .at(line, "so it is not tried")
                .hint("write `;;> \"tape\"  code  \"printed\"`, with two spaces round the code and none doubled inside it; the result may be `crash`");
            return (line, vec![diagnostic]);
        };
        let code = line.part(example.code_offset..example.code_offset + example.code.len());
        // Code that has an outer block of its own, even through a macro, is a whole program.
        let (mut program, mut errors) = self.compile("DO { ", code, "\n}");
        let nested = [codes::MISPLACED_OUTER_BLOCK, codes::NESTED_OWN_OUTER_BLOCK];
        if errors.iter().any(|found| nested.contains(&found.code)) {
            (program, errors) = self.compile("", code, "");
        }
        errors.retain(Diagnostic::is_error);
        if let Some(program) = program.filter(|_| errors.is_empty()) {
            errors.extend(compare(&example, &program, code));
        }
        (code, errors)
    }

    fn compile(
        &mut self,
        open: &str,
        code: Span,
        close: &str,
    ) -> (Option<FormatProgram<'a>>, Vec<Diagnostic>) {
        let sources = self.request.sources;
        let name = format!("{} (example)", sources.file(code.file).name);
        let file = sources.add(&name, [open, sources.text_at(code), close].concat());
        let (request, mut found) = (
            Request {
                file,
                ..self.request
            },
            Vec::new(),
        );
        let program = match &mut self.files {
            None => compile::load(request, Level::None, &mut found),
            // The example takes the program's place, so the file's macros are as if included.
            Some(files) => {
                let tree =
                    syntax::parse(file, request.text(), &mut { files.allowance }, &mut found);
                files.trees.insert(0, (file, tree));
                let program = compile::load_files(request, files, &mut found);
                files.trees.remove(0);
                program
            }
        };
        for diagnostic in &mut found {
            relocate(diagnostic, file, open.len(), code);
        }
        (program, found)
    }
}

fn as_warning(fault: Diagnostic) -> Diagnostic {
    let title = match fault.code {
        code if code == codes::MALFORMED_EXAMPLE => return fault,
        code if code == codes::WRONG_EXAMPLE => fault.title,
        _ => format!("an example cannot be tried: {}", fault.title),
    };
    Diagnostic {
        severity: Severity::Warning,
        code: codes::WRONG_MACRO_EXAMPLE,
        title,
        ..fault
    }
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
            "correct the example, or what it uses"
        },
    ))
}
