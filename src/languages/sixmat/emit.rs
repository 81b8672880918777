//! Flattens the expansion graph into FORMAT tokens.

use std::ops::ControlFlow;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Directive, Parameter, Symbol, Token};

use super::graph::{ExpansionId, Graph, Origin, Piece};
use super::source_map::{FrameId, Frames};

/// What the emitter hands on.
pub(crate) enum Emitted<'a> {
    /// A token whose span has its frame as context.
    Token(Token),
    /// Raw directives that do not parse.
    Verbatim(&'a str),
}

/// Gives `sink` everything that `root` expands to, until it breaks. Records each call in `frames`.
pub(crate) fn emit(
    graph: &Graph,
    root: ExpansionId,
    frames: &mut Frames,
    sink: impl FnMut(Emitted<'_>) -> ControlFlow<()>,
) {
    let mut emitter = Emitter {
        graph,
        frames,
        sink,
        iteration: Iteration::NotJustOpened,
    };
    let _ = emitter.expansion(root, FrameId::ROOT);
}

/// `~{~}` would take its body from the tape and crash, so an empty body needs a filler.
#[derive(PartialEq)]
enum Iteration {
    NotJustOpened,
    JustOpened,
    /// Something that gave nothing has come since the `~{`.
    Empty,
}

struct Emitter<'a, Sink> {
    graph: &'a Graph,
    frames: &'a mut Frames,
    sink: Sink,
    iteration: Iteration,
}

impl<Sink: FnMut(Emitted<'_>) -> ControlFlow<()>> Emitter<'_, Sink> {
    fn expansion(&mut self, id: ExpansionId, frame: FrameId) -> ControlFlow<()> {
        let graph = self.graph;
        with_stack(|| {
            graph[id]
                .pieces
                .iter()
                .try_for_each(|piece| self.piece(piece, frame, &graph[id].origin))
        })
    }

    fn piece(&mut self, piece: &Piece, frame: FrameId, origin: &Origin) -> ControlFlow<()> {
        match *piece {
            Piece::Token(ref token) => self.token(Token::clone(token), frame, origin),
            Piece::Verbatim(ref control) => {
                self.iteration = Iteration::NotJustOpened;
                (self.sink)(Emitted::Verbatim(control))
            }
            Piece::Call { callee: inner, .. } | Piece::Contents(inner)
                if self.graph[inner].size == 0 =>
            {
                if self.iteration == Iteration::JustOpened {
                    self.iteration = Iteration::Empty;
                }
                ControlFlow::Continue(())
            }
            Piece::Call {
                site,
                callee,
                forwards_body,
            } => {
                let inner = self.frames.enter(frame, site, callee, forwards_body);
                self.expansion(callee, inner)
            }
            Piece::Contents(contents) => {
                self.expansion(contents, self.frames.where_body_was_written(frame))
            }
        }
    }

    fn token(&mut self, mut token: Token, frame: FrameId, origin: &Origin) -> ControlFlow<()> {
        let before = std::mem::replace(&mut self.iteration, Iteration::NotJustOpened);
        match &mut token {
            Token::Text(text) => text.span.context = frame.into(),
            Token::Directive(directive) => {
                directive.span.context = frame.into();
                if directive.symbol == Symbol::Loop && !matches!(origin, Origin::Raw) {
                    self.iteration = Iteration::JustOpened;
                } else if directive.symbol == Symbol::EndLoop && before == Iteration::Empty {
                    let filler = Directive {
                        parameters: [Parameter::Integer(0)].into(),
                        ..Directive::new(Symbol::Move, directive.span)
                    };
                    (self.sink)(Emitted::Token(Token::Directive(filler)))?;
                }
            }
        }
        (self.sink)(Emitted::Token(token))
    }
}
