//! FORMAT as the compiler holds it: one flat array of small tokens.
//!
//! A token points to an [`Atom`], which holds what all its copies share. Brackets are tokens too,
//! and each knows how far off its partner is. So a *node*, which is a text, a directive or a whole
//! block, is a slice of the array, and stays valid wherever it is copied. A pass rewrites the
//! array in place, and a tree is made of it only for a program that is to run.

mod block;
mod brackets;
pub(crate) mod memory;
mod pool;
mod rewriter;
mod tree;

use std::ops::Deref;

pub(crate) use block::{Block, bodies_mut, enclose, last_node, nodes, relink, split_last_node};
pub(crate) use brackets::bracket_errors;
pub(crate) use pool::{Arena, Atom, Kind, Pool};
pub(crate) use rewriter::{End, Opened, Rewriter};
use sixmat_runtime::syntax::Printer;
pub(crate) use tree::to_tree;

/// A whole control string, whose brackets match.
pub(crate) struct Code<'p> {
    pub(crate) tokens: Vec<Token<'p>>,
    pub(crate) pool: Pool<'p>,
}

/// A number by which a front end can tell where a token came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Provenance(pub(crate) u32);

impl Provenance {
    /// For a token that stands for nothing in the source.
    pub(crate) const NONE: Provenance = Provenance(u32::MAX);
}

/// One use of a text or a directive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'p> {
    pub(crate) atom: &'p Atom<'p>,
    pub(crate) from: Provenance,
    /// For an opener or a separator, the distance to the token that ends the clause after it. For
    /// a closer, the distance back to its opener.
    link: u32,
}

impl Token<'_> {
    /// Stands in the place of a removed token until the next [`relink`], so that links stay right.
    pub(crate) const GAP: Token<'static> = Atom::GAP.token(Provenance::NONE);

    /// Makes the token a gap.
    pub(crate) fn erase(&mut self) {
        self.atom = &Atom::GAP;
    }
}

impl<'p> Atom<'p> {
    pub(crate) const fn token(&'p self, from: Provenance) -> Token<'p> {
        Token {
            atom: self,
            from,
            link: 0,
        }
    }
}

impl<'p> Deref for Token<'p> {
    type Target = Atom<'p>;

    fn deref(&self) -> &Atom<'p> {
        self.atom
    }
}

/// How many characters of a `.5mat` file `tokens` take.
pub(crate) fn width(tokens: &[Token<'_>]) -> usize {
    tokens.iter().map(|token| token.width()).sum()
}

/// The text of a `.5mat` file, without its line ending. Brackets need not match.
pub(crate) fn print(tokens: &[Token<'_>]) -> String {
    let mut printer = Printer::default();
    for token in tokens {
        match token.symbol {
            Some(symbol) => printer.spelled_directive(symbol, token.colon, token.text),
            None => printer.text(token.text),
        }
    }
    printer.finish()
}
