//! Lays compiled 5MAT out like its source, with directives that do nothing.

use std::collections::BTreeMap;
use std::mem::take;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Directive, Parameter, Span, Symbol};

use super::shape;
use crate::backend::code::{Atom, Code, End, Kind, Pool, Provenance, Rewriter, Token};

/// Indentation stops here, so that a line of many instructions cannot blow up the output.
const WIDEST_INDENT: usize = 200;

/// Where a node was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SourceLine {
    /// The offset at which the line ends.
    pub(crate) end: usize,
    /// The number of spaces to indent it by.
    pub(crate) indent: usize,
}

/// Starts a new line wherever the source did. Each comment, keyed by its offset, goes above the
/// first code that was written beside or after it, as a `~1[…~]` whose clause is never chosen.
/// Those before `code_start` describe the whole program, and stay at the top.
pub(crate) fn annotate(
    Code { tokens, pool }: &mut Code<'_>,
    line_of: &dyn Fn(Provenance) -> Option<SourceLine>,
    comments: BTreeMap<usize, &str>,
    code_start: usize,
) {
    let line_ends = if comments.is_empty() {
        Vec::new()
    } else {
        line_ends(tokens, line_of)
    };
    let mut annotator = Annotator {
        code: Rewriter::new(take(tokens)),
        pool,
        line_of,
        comments: BTreeMap::new(),
        line: None,
        line_breaks: [None; WIDEST_INDENT + 1],
        breaks: 0,
    };
    for (offset, comment) in comments {
        if offset < code_start {
            annotator.comment(comment);
            annotator.line_break(0);
        } else {
            let end = line_ends.get(line_ends.partition_point(|end| *end < offset));
            annotator
                .comments
                .entry(end.copied().unwrap_or(usize::MAX))
                .or_default()
                .push(comment);
        }
    }
    annotator.body(End::OF_INPUT);
    for comment in take(&mut annotator.comments).into_values().flatten() {
        annotator.line_break(0);
        annotator.comment(comment);
    }
    *tokens = annotator.code.finish_unlinked();
}

/// The ends of the lines that a comment can go above, in ascending order.
fn line_ends(
    mut tokens: &[Token<'_>],
    line_of: &dyn Fn(Provenance) -> Option<SourceLine>,
) -> Vec<usize> {
    let mut ends = Vec::new();
    while let Some(token) = tokens.first() {
        if !matches!(token.kind, Kind::Separator | Kind::Closer) {
            ends.extend(
                line_of(token.from)
                    .map(|line| line.end)
                    .filter(|end| ends.last() != Some(end)),
            );
        }
        tokens = &tokens[shape::opaque_length(tokens).unwrap_or(1)..];
    }
    ends.sort_unstable();
    ends
}

struct Annotator<'a, 'p> {
    code: Rewriter<'p>,
    pool: &'a Pool<'p>,
    line_of: &'a dyn Fn(Provenance) -> Option<SourceLine>,
    /// The comments that are yet to be placed, by the end of the line that they belong to.
    comments: BTreeMap<usize, Vec<&'a str>>,
    line: Option<SourceLine>,
    /// The directive that starts a line, for each indentation that has been needed.
    line_breaks: [Option<&'p Atom<'p>>; WIDEST_INDENT + 1],
    /// How many lines have been started.
    breaks: usize,
}

impl Annotator<'_, '_> {
    fn body(&mut self, end: End) {
        while let Some(&first) = self.code.until(end).first() {
            if let Some(line) = (self.line_of)(first.from).filter(|line| self.line != Some(*line)) {
                self.start_line(line);
            }
            match shape::opaque_length(self.code.input()) {
                None if first.kind == Kind::Opener => with_stack(|| self.block()),
                length => self.code.keep(length.unwrap_or(1)),
            }
        }
    }

    /// A clause that takes several lines ends on a line that is indented like its opener.
    fn block(&mut self) {
        let (line, mut bracket) = (self.line, self.code.take());
        self.code.push(bracket);
        while bracket.kind != Kind::Closer {
            let breaks = self.breaks;
            self.body(self.code.end_of_clause(bracket));
            if let Some(line) = line.filter(|_| self.breaks > breaks) {
                self.start_line(line);
            }
            bracket = self.code.take();
            self.code.push(bracket);
        }
    }

    fn start_line(&mut self, line: SourceLine) {
        if self.line.replace(line).is_some() {
            self.breaks += 1;
            self.line_break(line.indent);
        }
        for comment in self.comments.remove(&line.end).unwrap_or_default() {
            self.comment(comment);
            self.line_break(line.indent);
        }
    }

    fn line_break(&mut self, indent: usize) {
        let indent = indent.min(WIDEST_INDENT);
        let atom = self.line_breaks[indent].get_or_insert_with(|| {
            self.pool.directive(&Directive {
                suffix: Some(" ".repeat(indent).into()),
                ..Directive::new(Symbol::Continuation, Span::default())
            })
        });
        self.code.push(atom.token(Provenance::NONE));
    }

    fn comment(&mut self, comment: &str) {
        let atoms = [
            self.pool
                .plain(Symbol::Conditional, &[Parameter::Integer(1)]),
            self.pool.text(comment),
            self.pool.plain(Symbol::EndConditional, &[]),
        ];
        self.code
            .extend(&atoms.map(|atom| atom.token(Provenance::NONE)));
    }
}
