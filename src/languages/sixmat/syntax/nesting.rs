//! Matches brackets, and recovers when they do not match.

use super::{Body, Bracket, Item, ItemKind};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::source::Span;

const MAX_NESTING: usize = 1000;

struct OpenBody {
    bracket: Bracket,
    span: Span,
    /// Where its items start in [`Nesting::items`].
    first_item: usize,
}

/// The items parsed so far, and the bodies that are still open.
#[derive(Default)]
pub(super) struct Nesting {
    /// The items of every open body, outermost first.
    pub(super) items: Vec<Item>,
    open: Vec<OpenBody>,
    /// After a wrong closer or a lost one, later bracket errors are most likely its echo.
    pub(super) has_failed: bool,
    pub(super) has_stray_closer: bool,
    /// The first opener whose closer was indented less than itself.
    suspect: Option<Span>,
}

impl Nesting {
    /// How many bodies are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(super) fn open(&mut self, bracket: Bracket, span: Span) -> Result<(), Box<Diagnostic>> {
        if self.open.len() == MAX_NESTING {
            self.has_failed = true;
            let diagnostic = Diagnostic::new(
                codes::NESTING_TOO_DEEP,
                "blocks nest deeper than the limit of 1,000",
            );
            return Err(Box::new(
                diagnostic
                    .at(span, "one level too many")
                    .hint("put blocks one after another instead of inside each other"),
            ));
        }
        self.open.push(OpenBody {
            bracket,
            span,
            first_item: self.items.len(),
        });
        Ok(())
    }

    /// Closes the innermost body, even with the wrong bracket. `indentation` gives that of the line
    /// on which a span starts; `outdent` is the closer's own, if it is first on its line.
    pub(super) fn close(
        &mut self,
        closer: char,
        span: Span,
        outdent: Option<usize>,
        indentation: impl Fn(Span) -> usize,
    ) -> Option<Diagnostic> {
        let Some(open) = self.open.pop() else {
            self.has_stray_closer = true;
            return (!self.has_failed).then(|| {
                Diagnostic::new(codes::UNBALANCED, format!("this `{closer}` closes nothing"))
                    .at(span, "no block is open")
                    .fix("remove it", span, "")
            });
        };
        if self.suspect.is_none() && outdent.is_some_and(|outdent| outdent < indentation(open.span))
        {
            self.suspect = Some(open.span);
        }
        self.finish_body(&open);
        let (opener, expected) = open.bracket.pair();
        (closer != expected).then(|| {
            self.has_failed = true;
            Diagnostic::new(
                codes::UNBALANCED,
                format!("`{closer}` cannot close `{opener}`"),
            )
            .at(span, "the wrong closer")
            .related(open.span, "opened here")
            .fix(format!("write `{expected}`"), span, expected)
        })
    }

    /// Closes whatever is still open.
    pub(super) fn finish(&mut self) -> Option<Diagnostic> {
        let unclosed = self
            .open
            .last()
            .filter(|_| !self.has_failed && !self.has_stray_closer)
            .map(|open| {
                let (opener, closer) = open.bracket.pair();
                let diagnostic = Diagnostic::new(
                    codes::UNBALANCED,
                    format!("this `{opener}` is never closed"),
                )
                .at(open.span, "opened here")
                .hint(format!("add `{closer}` where it should end"));
                match self
                    .suspect
                    .filter(|suspect| suspect.start > open.span.start)
                {
                    Some(suspect) => diagnostic.related(
                        suspect,
                        "going by the indentation, this is the one that lacks a closer",
                    ),
                    None => diagnostic,
                }
            });
        while let Some(open) = self.open.pop() {
            self.has_failed = true;
            self.finish_body(&open);
        }
        unclosed
    }

    fn finish_body(&mut self, open: &OpenBody) {
        let items = take_from(&mut self.items, open.first_item).into_vec();
        self.items.push(Item {
            kind: ItemKind::Body(Body {
                bracket: open.bracket,
                items,
            }),
            span: open.span,
        });
    }
}

/// Takes the elements of `stack` from `start` on. Whichever side is shorter is the one that is
/// copied, since one body may be nearly all of a large program.
pub(crate) fn take_from<T>(stack: &mut Vec<T>, start: usize) -> Box<[T]> {
    const LONGEST_COPY: usize = 1 << 12;
    if stack.len() - start <= LONGEST_COPY.max(start) {
        return stack.drain(start..).collect();
    }
    let before = stack.drain(..start).collect();
    std::mem::replace(stack, before).into()
}
