//! The FORMAT brackets that a template leaves for another rule to match.

use sixmat_runtime::syntax::Directive;

use super::Rule;
use crate::source::Span;

impl Rule {
    /// The brackets of the template that have no partner in it: closers first, then openers.
    pub(crate) fn unmatched_brackets(&self) -> Vec<&Directive> {
        let (mut closers, mut openers) = (Vec::new(), Vec::<&Directive>::new());
        for directive in self.directives() {
            if directive.symbol.closer().is_some() {
                openers.push(directive);
            } else if let Some(opener) = directive.symbol.opener() {
                match openers.last() {
                    Some(last) if last.symbol == opener => drop(openers.pop()),
                    _ => closers.push(directive),
                }
            }
        }
        closers.append(&mut openers);
        closers
    }

    /// Where a piece of the template stands in the rule's file.
    pub(crate) fn place(&self, span: sixmat_runtime::syntax::Span) -> Span {
        Span {
            start: span.start,
            end: span.end,
            ..self.span
        }
    }
}
