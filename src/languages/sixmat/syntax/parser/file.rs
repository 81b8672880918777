//! Parses a whole file, within the limits on memory and on diagnostics.

use super::Parser;
use crate::backend::code::memory::Allowance;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Token};
use crate::languages::sixmat::syntax::{Tree, quotes};
use crate::source::{FileId, Span};

/// Parses a 6MAT file, reporting every syntax error. The text and the tree are charged to
/// `allowance`.
pub(crate) fn parse(
    file: FileId,
    text: &str,
    allowance: &mut Allowance,
    diagnostics: &mut Vec<Diagnostic>,
) -> Tree {
    allowance.spend(text.len() as u64);
    let (earlier, unspent) = (diagnostics.len(), *allowance);
    let whole = Span::new(file, 0..text.len());
    let tree = lexer::with_tokens(text, |tokens| {
        Parser::new(text, whole, diagnostics).take_all(tokens, allowance)
    });
    let is_unclosed = |diagnostic: &Diagnostic| diagnostic.code == codes::UNCLOSED_LITERAL;
    if diagnostics[earlier..].iter().any(is_unclosed)
        && let Some(mut tokens) = quotes::realigned(text)
    {
        drop(tree);
        diagnostics.truncate(earlier);
        *allowance = unspent;
        return Parser::new(text, whole, diagnostics).take_all(&mut tokens, allowance);
    }
    tree
}

impl<'a> Parser<'a> {
    fn take_all(
        mut self,
        tokens: &mut dyn Iterator<Item = Token<'a>>,
        allowance: &mut Allowance,
    ) -> Tree {
        for token in tokens {
            if let Some(refusal) = allowance.refusal(self.storage.memory_with(token)) {
                let span = self.whole.part(token.offset..token.end());
                self.diagnostics
                    .push(refusal.at(span, "the limit was reached here, reading the source"));
                self.has_given_up = true;
                break;
            }
            self.token(token);
            self.bound_diagnostics();
            if self.has_given_up {
                break;
            }
        }
        // A parser that has given up keeps no items.
        if !self.has_given_up {
            allowance.spend(self.storage.memory());
        }
        self.finish()
    }

    fn bound_diagnostics(&mut self) {
        if self.diagnostics.len() > MOST_DIAGNOSTICS {
            let excess = self.diagnostics.split_off(MOST_DIAGNOSTICS);
            let error = excess.into_iter().find(Diagnostic::is_error);
            self.has_given_up |= error.is_some();
            self.diagnostics.extend(error);
        }
    }
}
