//! 4MAT under the driver: one control string, applied once. FORMAT itself is `sixmat-format`.

pub(crate) mod codes;
pub(crate) mod editor;
mod failure;
mod session;
mod stepping;
mod warnings;
pub(crate) mod words;

use std::io::{self, Write};
use std::ops::ControlFlow;

use sixmat_format::stack::with_stack;
use sixmat_format::syntax::{self, Block, Node, Sequence, Symbol};
use sixmat_format::{Format, Value};
use sixmat_runtime::Input;
use sixmat_runtime::application::{Application, Observer};
use sixmat_runtime::reference::Source;

use crate::backend::code::memory::{Allowance, Purpose};
use crate::backend::syntax_error;
use crate::diagnostic::{Code, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::{Executable, Language, Outcome, Request, RunOptions, Session, Stepping};
use crate::source::{FileId, Span};

/// The 4MAT language.
pub(crate) struct FourMat;

impl Language for FourMat {
    fn name(&self) -> &'static str {
        "4MAT"
    }

    fn codes(&self) -> &'static [&'static Code] {
        codes::ALL
    }

    fn load<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        Some(Box::new(Control::parse(request, diagnostics)?))
    }

    /// A run gives no warnings, since what they foresee would be reported twice.
    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        if let Some(control) = Control::parse(request, diagnostics) {
            warnings::find(control.format.tree(), request.file, diagnostics);
        }
    }

    fn analyze<'a>(&self, request: Request<'a>) -> Box<dyn Analysis + 'a> {
        Box::new(editor::analyze(request, words::Dialect::FourMat))
    }
}

/// A control string that is ready to apply.
pub(crate) struct Control {
    format: Format,
    file: FileId,
}

impl Control {
    /// `None` means that an error was reported.
    pub(crate) fn parse(
        request: Request<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Control> {
        if let Some(refusal) = refusal_to_parse(request, Purpose::Tree) {
            diagnostics.push(refusal);
            return None;
        }
        let describe = |error: &_| syntax_error::describe(error, &request.file);
        let format = Format::parse_fully(request.text())
            .map_err(|errors| diagnostics.extend(errors.iter().map(describe)))
            .ok()?;
        Some(Control {
            format,
            file: request.file,
        })
    }

    /// The output for `arguments`, or how the run ends without any. Fails only if the input or the log does.
    pub(crate) fn apply(
        &self,
        arguments: &[Value<'_>],
        options: &RunOptions,
        source: &mut Source<'_>,
    ) -> io::Result<Result<String, Outcome>> {
        self.observe(arguments, options, source, &mut |_| {
            ControlFlow::Continue(())
        })
    }

    fn observe(
        &self,
        arguments: &[Value<'_>],
        options: &RunOptions,
        source: &mut Source<'_>,
        observer: Observer<'_>,
    ) -> io::Result<Result<String, Outcome>> {
        let mut log = options.log.as_ref().map(|log| log.borrow_mut());
        let application = Application {
            format: &self.format,
            arguments,
            options: &options.runtime,
            source,
            log: log.as_mut().map(|log| &mut ***log as &mut dyn Write),
        };
        Ok(application
            .observe(observer)?
            .map_err(|failure| failure::describe(self, &failure, options)))
    }
}

impl Executable for Control {
    fn run(
        &self,
        options: &RunOptions,
        input: &mut dyn Input,
        output: &mut (dyn Write + Send),
    ) -> io::Result<Outcome> {
        match self.apply(&options.arguments, options, &mut Source::new(input))? {
            Ok(text) => output
                .write_all(text.as_bytes())
                .map(|()| Outcome::Finished(0)),
            Err(outcome) => Ok(outcome),
        }
    }

    fn start<'a>(&'a self, options: &'a RunOptions) -> Box<dyn Session + 'a> {
        Box::new(session::Waiting::new(self, options))
    }

    fn stepper<'a>(&'a self, options: &'a RunOptions, input: &'a [u8]) -> Stepping<'a> {
        Ok(Box::new(stepping::Replayer::new(self, options, input)))
    }
}

/// Why the requested control string is too large to parse, if it is.
pub(super) fn refusal_to_parse(request: Request<'_>, purpose: Purpose) -> Option<Diagnostic> {
    let refusal =
        Allowance::of(request.sources).refusal_ahead(memory_to_parse(request.text(), purpose))?;
    Some(refusal.at(Span::new(request.file, 0..0), "this program"))
}

/// About how many bytes the tree of `text` takes, with the code that optimising makes of it.
fn memory_to_parse(text: &str, purpose: Purpose) -> u64 {
    // An escape can spell a tilde too. The extra half is for first parameters and the text between.
    let tildes = text.matches('~').count() + text.matches("\\x7").count();
    let parameters = text.matches(',').count() as u64 * 3 * size_of::<syntax::Parameter>() as u64;
    purpose.memory(tildes as u64 * 3 / 2, text.len() as u64 * 3 / 2) + parameters
}

/// Calls `visit` with each node of `tree`, in order, and the innermost `~{` or `~<` around it.
fn walk<'a>(
    tree: &'a Sequence,
    scope: Option<&'a Block>,
    visit: &mut impl FnMut(&'a Node, Option<&'a Block>),
) {
    for node in tree.iter() {
        visit(node, scope);
        if let Node::Block(block) = node {
            let is_scope = matches!(block.open.symbol, Symbol::Loop | Symbol::Justify);
            for clause in &block.clauses {
                with_stack(|| {
                    walk(
                        &clause.body,
                        if is_scope { Some(block) } else { scope },
                        visit,
                    )
                });
            }
        }
    }
}

fn place(file: FileId, span: syntax::Span) -> Span {
    Span::new(file, span.start as usize..span.end as usize)
}
