//! The texts and directives that tokens point to.

use std::cell::RefCell;
use std::fmt::Write;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use sixmat_runtime::syntax::{
    self, Directive, Move, Parameter, PointerEffect, Span, Symbol, file_width,
};

/// The memory in which atoms live. It is freed all at once.
pub(crate) type Arena = bumpalo::Bump;

/// The part that a token plays in the structure of the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    /// A directive that stands alone.
    Directive,
    Opener,
    Separator,
    Closer,
    /// See [`Token::GAP`](super::Token::GAP).
    Gap,
}

/// A text or a directive, with the facts that passes ask of it most.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Atom<'p> {
    pub(crate) kind: Kind,
    /// `None` for text.
    pub(crate) symbol: Option<Symbol>,
    pub(crate) colon: bool,
    pub(crate) at: bool,
    pub(crate) parameters: &'p [Parameter],
    /// The characters that a text prints, or a directive as a control string spells it.
    pub(crate) text: &'p str,
    pub(crate) effect: PointerEffect,
    width: u32,
}

impl Atom<'_> {
    pub(super) const GAP: Atom<'static> = Atom {
        kind: Kind::Gap,
        symbol: None,
        colon: false,
        at: false,
        parameters: &[],
        text: "",
        effect: PointerEffect::Stays,
        width: 0,
    };

    pub(crate) fn is(&self, symbol: Symbol) -> bool {
        self.symbol == Some(symbol)
    }

    /// How many characters of a `.5mat` file it takes.
    pub(crate) fn width(&self) -> usize {
        self.width as usize
    }

    /// The move that it is, if it is one.
    pub(crate) fn step(&self) -> Option<Move> {
        match self.effect {
            PointerEffect::Moves(step) => Some(step),
            _ => None,
        }
    }

    /// How many of its parameters are `v`.
    pub(crate) fn parameter_reads(&self) -> usize {
        Parameter::count_reads(self.parameters)
    }

    /// All that tells one directive without a suffix from another.
    fn identity(&self) -> (Option<Symbol>, bool, bool, &[Parameter]) {
        (self.symbol, self.colon, self.at, self.parameters)
    }

    fn hash_code(&self) -> u64 {
        FxBuildHasher.hash_one(self.identity())
    }

    /// The directive as a tree holds it, or `None` for text.
    pub(crate) fn directive(&self) -> Option<Directive> {
        let symbol = self.symbol?;
        if matches!(symbol, Symbol::Call | Symbol::Continuation)
            && let Ok(Some(syntax::Token::Directive(with_suffix))) =
                syntax::tokenize(self.text).map(|mut tokens| tokens.pop())
        {
            return Some(with_suffix);
        }
        Some(Directive {
            parameters: self.parameters.into(),
            colon: self.colon,
            at: self.at,
            ..Directive::new(symbol, Span::default())
        })
    }
}

/// Makes atoms. Equal directives share one, so making a directive again costs no memory.
pub(crate) struct Pool<'p> {
    arena: &'p Arena,
    directives: RefCell<HashTable<&'p Atom<'p>>>,
    /// Room in which to spell a directive.
    spelling: RefCell<String>,
}

impl<'p> Pool<'p> {
    pub(crate) fn new(arena: &'p Arena) -> Pool<'p> {
        Pool {
            arena,
            directives: RefCell::default(),
            spelling: RefCell::default(),
        }
    }

    pub(crate) fn text(&self, text: &str) -> &'p Atom<'p> {
        self.arena.alloc(Atom {
            kind: Kind::Text,
            text: self.arena.alloc_str(text),
            width: narrow(syntax::text_width(text)),
            ..Atom::GAP
        })
    }

    /// A directive without modifiers.
    pub(crate) fn plain(&self, symbol: Symbol, parameters: &[Parameter]) -> &'p Atom<'p> {
        self.modified(symbol, parameters, false, false)
    }

    pub(crate) fn modified(
        &self,
        symbol: Symbol,
        parameters: &[Parameter],
        colon: bool,
        at: bool,
    ) -> &'p Atom<'p> {
        let wanted = Atom {
            symbol: Some(symbol),
            colon,
            at,
            parameters,
            ..Atom::GAP
        };
        self.find(&wanted)
            .unwrap_or_else(|| self.add(&wanted.directive().expect("it has a symbol")))
    }

    /// The shortest directive that makes `step`.
    pub(crate) fn step(&self, step: Move) -> &'p Atom<'p> {
        let (parameter, colon, at) = step.spelling();
        self.modified(Symbol::Move, parameter.as_slice(), colon, at)
    }

    pub(crate) fn directive(&self, directive: &Directive) -> &'p Atom<'p> {
        let Directive {
            symbol,
            colon,
            at,
            ref parameters,
            ..
        } = *directive;
        let wanted = Atom {
            symbol: Some(symbol),
            colon,
            at,
            parameters,
            ..Atom::GAP
        };
        let known = directive.suffix.is_none().then(|| self.find(&wanted));
        known.flatten().unwrap_or_else(|| self.add(directive))
    }

    fn find(&self, wanted: &Atom<'_>) -> Option<&'p Atom<'p>> {
        self.directives
            .borrow()
            .find(wanted.hash_code(), |known| {
                known.identity() == wanted.identity()
            })
            .copied()
    }

    fn add(&self, directive: &Directive) -> &'p Atom<'p> {
        let mut spelling = self.spelling.borrow_mut();
        spelling.clear();
        write!(spelling, "{directive}").expect("a string takes any text");
        let atom = self.arena.alloc(Atom {
            kind: match directive.symbol {
                Symbol::Separator => Kind::Separator,
                symbol if symbol.closer().is_some() => Kind::Opener,
                symbol if symbol.opener().is_some() => Kind::Closer,
                _ => Kind::Directive,
            },
            symbol: Some(directive.symbol),
            colon: directive.colon,
            at: directive.at,
            parameters: self.arena.alloc_slice_copy(&directive.parameters),
            text: self.arena.alloc_str(&spelling),
            effect: directive.pointer_effect(),
            width: narrow(spelling.chars().map(file_width).sum()),
        });
        // A suffix is no part of the key, so a directive that has one is not shared.
        if directive.suffix.is_none() {
            self.directives
                .borrow_mut()
                .insert_unique(atom.hash_code(), atom, |known| known.hash_code());
        }
        atom
    }
}

fn narrow(width: usize) -> u32 {
    u32::try_from(width).unwrap_or(u32::MAX)
}
