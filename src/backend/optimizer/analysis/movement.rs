//! The moves of the pointer.

use sixmat_runtime::syntax::{Directive, Node, Parameter, Span};

use super::interval::small;
use crate::backend::optimizer::{shape, size};

/// A `~*` that cannot crash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Forward(u32),
    Back(u32),
    To(u32),
    /// `~#*`.
    ToEnd,
    /// `~#@*`: swaps the distances from the two ends.
    Mirror,
}

impl Move {
    pub(crate) const STAY: Move = Move::Forward(0);

    pub(crate) fn of(directive: &Directive) -> Option<Move> {
        let count = match directive.parameters[..] {
            _ if directive.symbol != '*' => return None,
            [] => u32::from(!directive.at),
            [Parameter::Integer(count)] => small(count)?,
            [Parameter::Remaining] if directive.at => return Some(Move::Mirror),
            [Parameter::Remaining] if !directive.colon => return Some(Move::ToEnd),
            _ => return None,
        };
        Some(match (directive.at, directive.colon) {
            (true, _) => Move::To(count),
            (false, true) if count > 0 => Move::Back(count),
            (false, _) => Move::Forward(count),
        })
    }

    pub(crate) fn of_node(node: &Node) -> Option<Move> {
        if let Node::Directive(directive) = node {
            Move::of(directive)
        } else {
            None
        }
    }

    /// The move by a signed distance.
    pub(crate) fn by(distance: i64) -> Option<Move> {
        let count = small(distance.abs())?;
        Some(if distance < 0 {
            Move::Back(count)
        } else {
            Move::Forward(count)
        })
    }

    /// The signed distance of a relative move that meets no end.
    pub(crate) fn distance(self) -> Option<i64> {
        match self {
            Move::Forward(count) => Some(count.into()),
            Move::Back(count) => Some(-i64::from(count)),
            _ => None,
        }
    }

    /// Whether it goes to the same place from anywhere.
    pub(crate) fn is_absolute(self) -> bool {
        matches!(self, Move::To(_) | Move::ToEnd)
    }

    fn parameter(self) -> Option<Parameter> {
        match self {
            Move::Forward(1) | Move::Back(1) | Move::To(0) => None,
            Move::Forward(count) | Move::Back(count) | Move::To(count) => {
                Some(Parameter::Integer(count.into()))
            }
            Move::ToEnd | Move::Mirror => Some(Parameter::Remaining),
        }
    }

    /// The size of its shortest spelling, which for staying is nothing.
    pub(crate) fn size(self) -> usize {
        let modifiers = usize::from(!matches!(self, Move::Forward(_) | Move::ToEnd));
        if self == Move::STAY {
            0
        } else {
            2 + modifiers + size::of_parameters(self.parameter().as_slice())
        }
    }

    pub(crate) fn node(self, span: Span) -> Node {
        Node::Directive(Directive {
            colon: matches!(self, Move::Back(_)),
            at: matches!(self, Move::To(_) | Move::Mirror),
            ..shape::directive('*', self.parameter().as_slice().to_vec(), span)
        })
    }
}
