//! The result of expansion, before it is flattened into FORMAT.
//!
//! Equal calls share one expansion, so the graph stays small even when the program that it stands
//! for is astronomically large, and that size is known without building the program. Calls that
//! differ only in their bodies can share one too: see [`ExpansionId::BODY`].

mod extent;
mod origin;

use std::fmt;
use std::ops::Index;

use sixmat_runtime::syntax::Token;

use crate::source::Span;
pub(crate) use extent::Extent;
pub(crate) use origin::{Bindings, Invocation, MacroUse, Origin, call_text, value_text};

/// The bytes that a token takes besides its text, with the atom that is made of it.
const TOKEN_MEMORY: usize = 256;

/// Names one expansion of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExpansionId(u32);

impl ExpansionId {
    /// Stands for a body that is not empty, in an expansion that calls with any such body share.
    /// The nearest [`Piece::Call`] that has another `body` says which.
    pub(crate) const BODY: ExpansionId = ExpansionId(0);
}

/// Names one token of a [`Graph`]. Tokens are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TokenId(pub(crate) u32);

/// One element of an expansion.
#[derive(Debug)]
pub(crate) enum Piece {
    Token(TokenId),
    /// Raw directives that do not parse.
    Verbatim(Box<str>),
    Call {
        site: Span,
        callee: ExpansionId,
        /// What [`ExpansionId::BODY`] stands for in the callee. If this is that, it keeps its meaning.
        body: ExpansionId,
        /// Whether its body is just the `...` of the rule that makes the call.
        forwards_body: bool,
    },
    /// A rule's `...`.
    Contents(ExpansionId),
}

/// What one call, macro or body gives.
#[derive(Debug)]
pub(crate) struct Expansion {
    pub(crate) origin: Origin,
    pub(crate) pieces: Box<[Piece]>,
    pub(crate) extent: Extent,
}

/// Every expansion of one program. A piece refers only to earlier expansions.
#[derive(Debug)]
pub(crate) struct Graph {
    expansions: Vec<Expansion>,
    /// Each token, and the length of its text.
    tokens: Vec<(Token, u64)>,
    memory: u64,
}

impl Default for Graph {
    fn default() -> Graph {
        let body = Expansion {
            origin: Origin::Contents,
            pieces: Box::default(),
            extent: Extent {
                size: 1,
                bodies: 1,
                ..Extent::default()
            },
        };
        Graph {
            expansions: vec![body],
            tokens: Vec::new(),
            memory: 0,
        }
    }
}

impl Graph {
    pub(crate) fn add(&mut self, origin: Origin, pieces: Box<[Piece]>) -> ExpansionId {
        let mut extent = Extent::default();
        let mut memory = size_of::<Expansion>() + origin.memory();
        for piece in &pieces {
            let own = self.extent_of(piece);
            extent = extent.plus(1, own);
            memory += size_of::<Piece>();
            if let Piece::Verbatim(control) = piece {
                memory += control.len();
            }
        }
        self.memory += memory as u64;
        self.expansions.push(Expansion {
            origin,
            pieces,
            extent,
        });
        ExpansionId(self.expansions.len() as u32 - 1)
    }

    pub(crate) fn add_token(&mut self, token: Token) -> TokenId {
        let size = match &token {
            Token::Text(text) => text.text.len() as u64,
            Token::Directive(directive) => displayed_length(directive),
        };
        self.memory += TOKEN_MEMORY as u64 + 2 * size;
        self.tokens.push((token, size));
        TokenId(self.tokens.len() as u32 - 1)
    }

    /// How many tokens it has.
    pub(crate) fn token_count(&self) -> usize {
        self.tokens.len()
    }

    pub(crate) fn expansions(&self) -> &[Expansion] {
        &self.expansions
    }

    /// About how many bytes the graph takes, with what is kept to share its expansions.
    pub(crate) fn memory(&self) -> u64 {
        self.memory
    }

    #[inline]
    pub(crate) fn extent_of(&self, piece: &Piece) -> Extent {
        match *piece {
            Piece::Token(token) => Extent::of_token(self.tokens[token.0 as usize].1),
            Piece::Verbatim(ref control) => Extent::of_token(control.len() as u64),
            Piece::Contents(contents) => self[contents].extent.visited(0),
            Piece::Call {
                callee,
                body: ExpansionId::BODY,
                ..
            } => self[callee].extent.visited(1),
            Piece::Call { callee, body, .. } => {
                self[callee].extent.with_body(self[body].extent).visited(1)
            }
        }
    }
}

impl Index<ExpansionId> for Graph {
    type Output = Expansion;

    fn index(&self, id: ExpansionId) -> &Expansion {
        &self.expansions[id.0 as usize]
    }
}

impl Index<TokenId> for Graph {
    type Output = Token;

    fn index(&self, id: TokenId) -> &Token {
        &self.tokens[id.0 as usize].0
    }
}

/// The length that `value` prints as, found without allocating.
fn displayed_length(value: &impl fmt::Display) -> u64 {
    struct Counter(u64);
    impl fmt::Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len() as u64;
            Ok(())
        }
    }
    let mut counter = Counter(0);
    // A counter never fails.
    let _ = fmt::write(&mut counter, format_args!("{value}"));
    counter.0
}
