//! Finds a token or a frame in the expansion graph, by its number.
//!
//! Each expansion knows how many of both it stands for, so the path to either can be found from the
//! root. The path of the last search is kept, since the next is nearly always close by.

use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::graph::{ExpansionId, Graph, Piece};
use crate::source::{FileId, Span};

/// What is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Token,
    Frame,
}

/// How many tokens and how many frames, indexed by [`Unit`].
type Counts = [u32; 2];

fn sum(one: Counts, other: Counts) -> Counts {
    [one[0] + other[0], one[1] + other[1]]
}

/// One use of one call's expansion. Other frames are named by their places in the cursor's path,
/// where 0 is the program itself.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// Frames are numbered from 1, in the order in which they begin.
    pub(super) number: u32,
    pub(super) site: Span,
    pub(super) callee: ExpansionId,
    /// The frame in whose text the call was written.
    pub(super) parent: usize,
    /// The frame in whose text this call's body was written.
    body_author: usize,
    /// The nearest frame, this one included, whose call is written in the program itself.
    pub(super) own_call: usize,
    /// How many of this frame and its parents are uses of macros.
    pub(super) macros: usize,
}

/// What [`ExpansionId::BODY`] stands for.
#[derive(Clone, Copy)]
struct Binding {
    body: ExpansionId,
    /// What one use of it gives.
    counts: Counts,
    /// The level whose binding holds within it.
    outer: usize,
}

/// One expansion on the path.
#[derive(Clone, Copy)]
struct Level {
    expansion: ExpansionId,
    /// What comes before its first piece, and what has come after its last.
    start: Counts,
    end: Counts,
    /// The piece that the path goes through, and what comes before that.
    piece: usize,
    before_piece: Counts,
    binding: Binding,
    /// The frame that begins here, if a call led here.
    call: Option<Frame>,
    /// The level of the frame in whose text the pieces were written.
    author: usize,
}

/// A path from the root of a graph.
pub(super) struct Cursor {
    program: FileId,
    path: Vec<Level>,
}

impl Cursor {
    pub(super) fn new(graph: &Graph, root: ExpansionId, program: FileId) -> Cursor {
        let extent = graph[root].extent;
        let root = Level {
            expansion: root,
            start: [0, 0],
            end: [extent.tokens, extent.frames],
            piece: 0,
            before_piece: [0, 0],
            binding: Binding {
                body: ExpansionId::BODY,
                counts: [0, 0],
                outer: 0,
            },
            call: None,
            author: 0,
        };
        Cursor {
            program,
            path: vec![root],
        }
    }

    /// The frame at a place in the path.
    pub(super) fn at(&self, place: usize) -> Option<&Frame> {
        self.path[place].call.as_ref()
    }

    /// The token with this `number`, counted from 0, and the frame in whose text it was written.
    pub(super) fn token<'g>(
        &mut self,
        graph: &'g Graph,
        number: u32,
    ) -> Option<(&'g Piece, Option<&Frame>)> {
        loop {
            let piece = self.seek(graph, Unit::Token, number)?;
            if !self.enter(graph, piece) {
                return Some((piece, self.at(self.path.last()?.author)));
            }
        }
    }

    /// The frame with this `number`. The path then leads to it.
    pub(super) fn frame(&mut self, graph: &Graph, number: u32) -> Option<Frame> {
        let index = number.checked_sub(1)?;
        let is_before = |level: &Level| level.start[Unit::Frame as usize] > number;
        let is_after = |level: &Level| level.end[Unit::Frame as usize] < number;
        let nearest = self
            .path
            .iter()
            .rev()
            .find(|level| !is_before(level) && !is_after(level))?;
        let mut found = self.at(nearest.author).copied();
        while found.is_none_or(|frame| frame.number != number) {
            let piece = self.seek(graph, Unit::Frame, index)?;
            self.enter(graph, piece).then_some(())?;
            found = self.path.last()?.call;
        }
        found
    }

    /// Ends the path at the innermost level that holds `target`, and gives the piece that does.
    fn seek<'g>(&mut self, graph: &'g Graph, unit: Unit, target: u32) -> Option<&'g Piece> {
        let unit = unit as usize;
        let holds = |level: &Level| (level.start[unit]..level.end[unit]).contains(&target);
        let depth = self.path.iter().rposition(holds)?;
        self.path.truncate(depth + 1);
        let level = &mut self.path[depth];
        let pieces = &graph[level.expansion].pieces;
        while level.before_piece[unit] > target {
            level.piece -= 1;
            let counts = counts_of(graph, &pieces[level.piece], level.binding);
            level.before_piece = [0, 1].map(|unit| level.before_piece[unit] - counts[unit]);
        }
        loop {
            let piece = &pieces[level.piece];
            let after = sum(level.before_piece, counts_of(graph, piece, level.binding));
            if after[unit] > target {
                return Some(piece);
            }
            (level.piece, level.before_piece) = (level.piece + 1, after);
        }
    }

    /// Extends the path into `piece`, which it has reached, unless that is a token.
    fn enter(&mut self, graph: &Graph, piece: &Piece) -> bool {
        let depth = self.path.len() - 1;
        let outer = self.path[depth];
        let mut inner = Level {
            start: outer.before_piece,
            end: sum(outer.before_piece, counts_of(graph, piece, outer.binding)),
            piece: 0,
            call: None,
            ..outer
        };
        let author = self.at(outer.author);
        let body_author = author.map_or(0, |frame| frame.body_author);
        match *piece {
            Piece::Token(_) | Piece::Verbatim(_) => return false,
            Piece::Contents(ExpansionId::BODY) => {
                inner.expansion = outer.binding.body;
                inner.binding = self.path[outer.binding.outer].binding;
                inner.author = body_author;
            }
            Piece::Contents(contents) => (inner.expansion, inner.author) = (contents, body_author),
            Piece::Call {
                site,
                callee,
                body,
                forwards_body,
            } => {
                inner.start[Unit::Frame as usize] += 1;
                (inner.expansion, inner.author) = (callee, depth + 1);
                if body != ExpansionId::BODY {
                    let counts = counts_of(graph, &Piece::Contents(body), outer.binding);
                    inner.binding = Binding {
                        body,
                        counts,
                        outer: depth,
                    };
                }
                let is_macro = matches!(graph[callee].origin, Origin::Definition(_));
                inner.call = Some(Frame {
                    number: inner.start[Unit::Frame as usize],
                    site,
                    callee,
                    parent: outer.author,
                    body_author: if forwards_body {
                        body_author
                    } else {
                        outer.author
                    },
                    own_call: if site.file == self.program {
                        depth + 1
                    } else {
                        author.map_or(0, |frame| frame.own_call)
                    },
                    macros: author.map_or(0, |frame| frame.macros) + usize::from(is_macro),
                });
            }
        }
        inner.before_piece = inner.start;
        self.path.push(inner);
        true
    }
}

#[inline]
fn counts_of(graph: &Graph, piece: &Piece, binding: Binding) -> Counts {
    if let Piece::Token(_) | Piece::Verbatim(_) = piece {
        return [1, 0];
    }
    let extent = graph.extent_of(piece);
    let bodies = binding.counts.map(|count| count * extent.bodies);
    sum([extent.tokens, extent.frames], bodies)
}
