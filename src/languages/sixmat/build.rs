//! Builds the FORMAT code of an expanded program, and checks its brackets.

use std::collections::BTreeMap;

use sixmat_runtime::syntax::{self as format, Builder, SyntaxError, SyntaxErrorKind};

use super::codes;
use super::emit::{Emitted, Settings, emit};
use super::graph::{ExpansionId, Graph, Origin, Piece};
use super::source_map::SourceMap;
use crate::backend::code::{self, Arena, Code, Pool, bracket_errors, relink};
use crate::backend::syntax_error;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// What a program compiles to.
pub(crate) enum Output<'p> {
    Code(Code<'p>),
    /// The text of a `.5mat` file, for when raw directives keep it from being parsed. 6MAT promises
    /// to pass those through unchecked.
    Unparsed {
        text: String,
        /// The first raw directives at fault.
        raw: Span,
    },
}

/// Builds the program that `map` describes, with logging before each instruction of
/// `traced_files`. `None` means that an error was reported.
pub(super) fn build<'p>(
    map: &SourceMap<'_>,
    traced_files: &[FileId],
    arena: &'p Arena,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Output<'p>> {
    let (pool, settings) = (
        Pool::new(arena),
        Settings {
            traced_files,
            most_tokens: usize::MAX,
        },
    );
    let mut emitted = emit(&map.graph, map.root, &pool, settings);
    let errors = bracket_errors(&emitted.tokens, |from| map.span(from));
    if errors.is_empty() && emitted.verbatim.is_empty() {
        relink(&mut emitted.tokens);
        return Some(Output::Code(Code {
            tokens: emitted.tokens,
            pool,
        }));
    }
    let faults = raw_faults(&map.graph, !errors.is_empty());
    let is_too_deep = errors
        .iter()
        .any(|error| error.kind == SyntaxErrorKind::NestingTooDeep);
    match faults.keys().next() {
        Some(&raw) if !is_too_deep => {
            diagnostics.extend(
                faults
                    .into_iter()
                    .map(|(site, reason)| malformed_raw(site, reason)),
            );
            Some(Output::Unparsed {
                text: print(&emitted),
                raw,
            })
        }
        _ => {
            diagnostics.extend(
                errors
                    .iter()
                    .map(|error| syntax_error::describe(error, map)),
            );
            None
        }
    }
}

/// Each place where raw directives do not parse, and why. Brackets may be closed by other raw
/// directives, so they count only if the whole program's do not match.
fn raw_faults(graph: &Graph, check_brackets: bool) -> BTreeMap<Span, SyntaxError> {
    let pieces = graph
        .expansions()
        .iter()
        .flat_map(|expansion| &expansion.pieces);
    let fault = |piece: &Piece| match *piece {
        Piece::Call { site, callee, .. } if matches!(graph[callee].origin, Origin::Raw) => {
            Some((site, raw_fault(graph, callee, check_brackets)?))
        }
        _ => None,
    };
    pieces.filter_map(fault).collect()
}

fn raw_fault(graph: &Graph, raw: ExpansionId, check_brackets: bool) -> Option<SyntaxError> {
    let mut builder = Builder::default();
    for piece in &graph[raw].pieces {
        match piece {
            Piece::Verbatim(control) => return format::tokenize(control).err(),
            Piece::Token(token) if check_brackets => builder.push(graph[*token].clone()),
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

/// The FORMAT text of `root` as a `.5mat` file spells it, cut short after about `most_tokens`.
pub(crate) fn text(graph: &Graph, root: ExpansionId, most_tokens: usize) -> String {
    let (arena, settings) = (
        Arena::new(),
        Settings {
            traced_files: &[],
            most_tokens,
        },
    );
    print(&emit(graph, root, &Pool::new(&arena), settings))
}

fn print(Emitted { tokens, verbatim }: &Emitted<'_, '_>) -> String {
    let (mut text, mut printed) = (String::new(), 0);
    for &(before, control) in verbatim {
        text += &code::print(&tokens[printed..before]);
        text += &format::encode_escapes(control);
        printed = before;
    }
    text + &code::print(&tokens[printed..])
}
