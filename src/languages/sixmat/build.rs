//! Builds the FORMAT tree of an expanded program.

use std::ops::ControlFlow;

use sixmat_runtime::syntax::{
    self as format, Builder, Sequence, SyntaxError, SyntaxErrorKind, Token,
};

use super::codes;
use super::emit::{Emitted, emit};
use super::expand::Expanded;
use super::graph::{ExpansionId, Graph, Origin, Piece};
use super::source_map::{Frames, SourceMap};
use crate::backend::syntax_error;
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::Span;

/// What a program compiles to.
pub(crate) enum Output {
    Tree(Sequence),
    /// The text of a `.5mat` file, for when raw directives keep it from being a tree. 6MAT promises
    /// to pass those through unchecked.
    Unparsed {
        text: String,
        /// The first raw directives at fault.
        raw: Span,
    },
}

/// `None` means that an error was reported.
pub(super) fn build<'a>(
    request: Request<'a>,
    expanded: Expanded,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Output, SourceMap<'a>)> {
    let Expanded { graph, root, calls } = expanded;
    let (mut builder, mut frames, mut is_tokens) =
        (Builder::default(), Frames::new(request.file), true);
    emit(&graph, root, &mut frames, |emitted| {
        match emitted {
            Emitted::Token(token) => builder.push(token),
            Emitted::Verbatim(_) => is_tokens = false,
        }
        ControlFlow::Continue(())
    });
    let map = SourceMap {
        sources: request.sources,
        graph,
        frames,
    };
    let errors = match builder.finish() {
        Ok(tree) if is_tokens => return Some((Output::Tree(tree), map)),
        result => result.err().unwrap_or_default(),
    };
    let faults: Vec<_> = calls
        .iter()
        .filter_map(|&(site, call)| Some((site, raw_fault(&map.graph, call, !errors.is_empty())?)))
        .collect();
    match faults.first() {
        Some(&(raw, _))
            if !errors
                .iter()
                .any(|error| error.kind == SyntaxErrorKind::NestingTooDeep) =>
        {
            diagnostics.extend(
                faults
                    .into_iter()
                    .map(|(site, reason)| malformed_raw(site, reason)),
            );
            Some((
                Output::Unparsed {
                    text: text(&map.graph, root, request, usize::MAX),
                    raw,
                },
                map,
            ))
        }
        _ => {
            diagnostics.extend(
                errors
                    .iter()
                    .map(|error| syntax_error::describe(error, &map)),
            );
            None
        }
    }
}

/// Why the raw directives `call` do not parse. Brackets may be closed by other raw directives, so
/// they count only if the whole program's do not match.
fn raw_fault(graph: &Graph, call: ExpansionId, check_brackets: bool) -> Option<SyntaxError> {
    if !matches!(graph[call].origin, Origin::Raw) {
        return None;
    }
    let mut builder = Builder::default();
    for piece in &graph[call].pieces {
        match piece {
            Piece::Verbatim(control) => return format::tokenize(control).err(),
            Piece::Token(token) if check_brackets => builder.push(Token::clone(token)),
            _ => {}
        }
    }
    builder.finish().err()?.into_iter().next()
}

fn malformed_raw(site: Span, error: SyntaxError) -> Diagnostic {
    Diagnostic::new(codes::MALFORMED_RAW, "these raw directives do not parse")
        .at(site, error.to_string())
        .note("they are written out as they stand, so the program is not optimised and may not run")
        .hint("correct the directives; a tilde to print is `~~`")
}

/// The FORMAT text of `root` as a `.5mat` file spells it, cut short after about `limit` tokens.
pub(crate) fn text(graph: &Graph, root: ExpansionId, request: Request<'_>, limit: usize) -> String {
    let (mut text, mut tokens, mut count) = (String::new(), Vec::new(), 0);
    emit(graph, root, &mut Frames::new(request.file), |emitted| {
        match emitted {
            Emitted::Token(token) => tokens.push(token),
            Emitted::Verbatim(control) => text.extend([
                format::print_tokens(&std::mem::take(&mut tokens)),
                format::encode_escapes(control),
            ]),
        }
        count += 1;
        if count < limit {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    text + &format::print_tokens(&tokens)
}
