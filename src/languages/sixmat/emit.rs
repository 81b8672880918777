//! Flattens the expansion graph into FORMAT tokens.
//!
//! The provenance of a token is its number among all those that the graph stands for. The source
//! map works out the rest from that, when it is asked.

use std::ops::ControlFlow;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self as format, Parameter, Symbol};

use super::graph::{ExpansionId, Graph, Origin, Piece, TokenId};
use crate::backend::code::{Atom, Pool, Provenance, Token};
use crate::source::{FileId, Span};

/// Checking the stack costs as much as a call, so only one level in this many does it.
const LEVELS_PER_STACK_CHECK: usize = 16;

/// FORMAT whose brackets have not been matched.
pub(super) struct Emitted<'g, 'p> {
    pub(super) tokens: Vec<Token<'p>>,
    /// Raw directives that do not parse, each with the number of tokens before it.
    pub(super) verbatim: Vec<(usize, &'g str)>,
}

/// What to emit besides the program itself, and how much.
#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    /// The files whose instructions each get logging directives before them.
    pub(super) traced_files: &'a [FileId],
    /// Emitting stops after about this many tokens.
    pub(super) most_tokens: usize,
}

/// All that `root` expands to.
pub(super) fn emit<'g, 'p>(
    graph: &'g Graph,
    root: ExpansionId,
    pool: &Pool<'p>,
    settings: Settings<'_>,
) -> Emitted<'g, 'p> {
    let expected = settings.most_tokens.min(graph[root].extent.tokens as usize);
    let mut emitter = Emitter {
        graph,
        pool,
        settings,
        // The spare room is for fillers, and costs nothing until it is used.
        out: Emitted {
            tokens: Vec::with_capacity(expected + expected / 16),
            verbatim: Vec::new(),
        },
        next: 0,
        depth: 0,
        iteration: Iteration::NotJustOpened,
        atoms: vec![None; expected.min(graph.token_count())],
    };
    let _ = emitter.expansion(root, None);
    emitter.out
}

/// `~{~}` would take its body from the tape and crash, so an empty body needs a filler.
#[derive(PartialEq)]
enum Iteration {
    NotJustOpened,
    JustOpened,
    /// Something that gave nothing has come since the `~{`.
    Empty,
}

/// What [`ExpansionId::BODY`] stands for, and what it stands for within that.
struct Binding<'b> {
    body: ExpansionId,
    outer: Option<&'b Binding<'b>>,
}

struct Emitter<'a, 'g, 'p> {
    graph: &'g Graph,
    pool: &'a Pool<'p>,
    settings: Settings<'a>,
    out: Emitted<'g, 'p>,
    /// The provenance of the next token.
    next: u32,
    depth: usize,
    iteration: Iteration,
    /// The atom for each token that has been met. A small part of a graph has room for only some.
    atoms: Vec<Option<&'p Atom<'p>>>,
}

impl<'p> Emitter<'_, '_, 'p> {
    fn expansion(&mut self, id: ExpansionId, binding: Option<&Binding<'_>>) -> ControlFlow<()> {
        if self.graph[id].extent.size == 0 {
            self.nothing();
            return ControlFlow::Continue(());
        }
        let (id, binding) = match binding {
            Some(binding) if id == ExpansionId::BODY => (binding.body, binding.outer),
            _ => (id, binding),
        };
        self.depth += 1;
        let flow = if self.depth.is_multiple_of(LEVELS_PER_STACK_CHECK) {
            with_stack(|| self.pieces(id, binding))
        } else {
            self.pieces(id, binding)
        };
        self.depth -= 1;
        flow
    }

    fn nothing(&mut self) {
        if self.iteration == Iteration::JustOpened {
            self.iteration = Iteration::Empty;
        }
    }

    fn pieces(&mut self, id: ExpansionId, binding: Option<&Binding<'_>>) -> ControlFlow<()> {
        let expansion = &self.graph[id];
        for piece in &expansion.pieces {
            if self.next as usize >= self.settings.most_tokens {
                return ControlFlow::Break(());
            }
            match *piece {
                Piece::Token(token) => {
                    let atom = self.atom(token);
                    self.token(atom, &expansion.origin);
                }
                Piece::Verbatim(ref control) => {
                    self.iteration = Iteration::NotJustOpened;
                    self.out.verbatim.push((self.out.tokens.len(), control));
                    self.next += 1;
                }
                Piece::Contents(contents) => self.expansion(contents, binding)?,
                Piece::Call {
                    site, callee, body, ..
                } => {
                    if !self.settings.traced_files.is_empty() {
                        self.trace(site, callee);
                    }
                    let bound = Binding {
                        body,
                        outer: binding,
                    };
                    self.expansion(
                        callee,
                        if body == ExpansionId::BODY {
                            binding
                        } else {
                            Some(&bound)
                        },
                    )?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn atom(&mut self, id: TokenId) -> &'p Atom<'p> {
        let make = || match &self.graph[id] {
            format::Token::Text(text) => self.pool.text(&text.text),
            format::Token::Directive(directive) => self.pool.directive(directive),
        };
        match self.atoms.get_mut(id.0 as usize) {
            Some(atom) => atom.get_or_insert_with(make),
            None => make(),
        }
    }

    fn token(&mut self, atom: &'p Atom<'p>, origin: &Origin) {
        let from = Provenance(self.next);
        self.next += 1;
        let before = std::mem::replace(&mut self.iteration, Iteration::NotJustOpened);
        if atom.is(Symbol::Loop) && !matches!(origin, Origin::Raw) {
            self.iteration = Iteration::JustOpened;
        } else if atom.is(Symbol::EndLoop) && before == Iteration::Empty {
            let filler = self.pool.plain(Symbol::Move, &[Parameter::Integer(0)]);
            self.out.tokens.push(filler.token(from));
        }
        self.out.tokens.push(atom.token(from));
    }

    /// Logs the name, the tape and the text so far, if the user wrote the call at `site`.
    #[inline(never)]
    fn trace(&mut self, site: Span, callee: ExpansionId) {
        let Some(rule) = self.graph[callee].origin.rule() else {
            return;
        };
        if rule.name.starts_with('#') || !self.settings.traced_files.contains(&site.file) {
            return;
        }
        let name: Vec<_> = rule.name.chars().map(Parameter::Character).collect();
        let atoms = [
            self.pool.plain(Symbol::Log, &name),
            self.pool.modified(Symbol::Log, &[], true, false),
            self.pool.modified(Symbol::Log, &[], false, true),
        ];
        self.iteration = Iteration::NotJustOpened;
        self.out
            .tokens
            .extend(atoms.map(|atom| atom.token(Provenance::NONE)));
    }
}
