//! Finds loops that cannot move the pointer, and `CASEV!` clauses that do move it.
//!
//! Movement is worked out for a pointer that is far from both ends of the tape. That is the case
//! which the programmer had in mind, and there the wrap-round steps of a peek are plain steps.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{
    Block, Directive, Move, Node, Parameter, PointerEffect, Sequence, Symbol,
};

use super::Warnings;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::source_map::SourceMap;

const STALLED: [&str; 3] = [
    "this `LOOP` cannot move the pointer",
    "each turn ends where it began, so it crashes unless the first turn breaks",
    "read or `SKIP` in every turn, or give the loop a count",
];
const FALLS_THROUGH: [&str; 3] = [
    "this `CASEV!` clause moves the pointer",
    "later clauses will test another character, and may run too",
    "move back before the clause ends, put the clause last, or use `IFEQ!`",
];

/// Where some code leaves the pointer.
#[derive(Clone, Copy, PartialEq)]
enum Movement {
    /// The code never ends this way.
    Never,
    /// A move by `steps`, and then a mirroring if `mirrors`.
    By {
        steps: i64,
        mirrors: bool,
    },
    Unknown,
}

const STILL: Movement = Movement::steps(0);

impl Movement {
    const fn steps(steps: i64) -> Movement {
        Movement::By {
            steps,
            mirrors: false,
        }
    }

    fn then(self, next: Movement) -> Movement {
        match (self, next) {
            (Movement::Never, _) | (_, Movement::Never) => Movement::Never,
            (
                Movement::By { steps, mirrors },
                Movement::By {
                    steps: more,
                    mirrors: again,
                },
            ) => {
                let total = if mirrors {
                    steps.checked_sub(more)
                } else {
                    steps.checked_add(more)
                };
                total.map_or(Movement::Unknown, |steps| Movement::By {
                    steps,
                    mirrors: mirrors != again,
                })
            }
            _ => Movement::Unknown,
        }
    }

    fn or(self, other: Movement) -> Movement {
        match (self, other) {
            (Movement::Never, only) | (only, Movement::Never) => only,
            _ if self == other => self,
            _ => Movement::Unknown,
        }
    }
}

/// The movement up to each of the two ways out.
#[derive(Clone, Copy)]
struct Exits {
    end: Movement,
    broken: Movement,
}

impl Exits {
    fn ending(end: Movement) -> Exits {
        Exits {
            end,
            broken: Movement::Never,
        }
    }

    fn then(self, next: Exits) -> Exits {
        Exits {
            end: self.end.then(next.end),
            broken: self.broken.or(self.end.then(next.broken)),
        }
    }

    fn either(self) -> Movement {
        self.end.or(self.broken)
    }
}

pub(super) fn check(tree: &Sequence, map: &SourceMap<'_>, warnings: &mut Warnings<'_>) {
    Checker { map, warnings }.sequence(tree);
}

struct Checker<'a, 'b> {
    map: &'a SourceMap<'a>,
    warnings: &'a mut Warnings<'b>,
}

impl Checker<'_, '_> {
    fn sequence(&mut self, sequence: &Sequence) -> Exits {
        sequence
            .iter()
            .fold(Exits::ending(STILL), |exits, node| match node {
                Node::Text(_) => exits,
                Node::Directive(directive) => exits
                    .then(parameter_reads(directive))
                    .then(directive_exits(directive)),
                Node::Block(block) => exits
                    .then(parameter_reads(&block.open))
                    .then(with_stack(|| self.block(block))),
            })
    }

    fn block(&mut self, block: &Block) -> Exits {
        let clauses: Vec<_> = block
            .clauses
            .iter()
            .map(|clause| self.sequence(&clause.body))
            .collect();
        let in_order = clauses
            .iter()
            .fold(Exits::ending(STILL), |exits, clause| exits.then(*clause));
        self.warn(block, in_order);
        match (block.open.symbol, &block.open.parameters[..]) {
            (Symbol::Case, _) => in_order,
            (Symbol::Justify, _) => Exits::ending(in_order.either()),
            (Symbol::Loop, [Parameter::Integer(0)]) => Exits::ending(STILL),
            (Symbol::Loop, [Parameter::Integer(1)]) if block.open.at => {
                Exits::ending(in_order.either())
            }
            (Symbol::Loop, _)
                if block.open.at && [STILL, Movement::Never].contains(&in_order.end) =>
            {
                Exits::ending(in_order.either())
            }
            (Symbol::Loop, [Parameter::Integer(turns)]) if block.open.at => {
                Exits::ending(repeated(in_order, *turns))
            }
            (Symbol::Conditional, [Parameter::Remaining]) => {
                let has_default = block
                    .clauses
                    .iter()
                    .any(|clause| clause.end.symbol == Symbol::Separator && clause.end.colon);
                clauses
                    .last()
                    .copied()
                    .filter(|_| has_default)
                    .unwrap_or(Exits::ending(STILL))
            }
            _ => Exits {
                end: Movement::Unknown,
                broken: Movement::Unknown,
            },
        }
    }

    fn warn(&mut self, block: &Block, body: Exits) {
        let span = block.open.span;
        let (Some(Origin::Rule(call)), Some(site)) =
            (self.map.origin(span), self.map.direct_call(span))
        else {
            return;
        };
        if call.rule.is("LOOP")
            && call.arguments.is_empty()
            && !call.situation.in_init
            && body.end == STILL
        {
            self.warnings.add(codes::STALLED_LOOP, site, STALLED);
        } else if call.rule.is("#CASEV")
            && !call.situation.is_last_clause
            && body.either() != Movement::steps(1)
        {
            self.warnings.add(codes::FALLTHROUGH, site, FALLS_THROUGH);
        }
    }
}

fn repeated(turn: Exits, turns: i64) -> Movement {
    match (turn.end, turn.broken) {
        (
            Movement::By {
                steps,
                mirrors: false,
            },
            Movement::Never,
        ) => steps
            .checked_mul(turns)
            .map_or(Movement::Unknown, Movement::steps),
        _ => Movement::Unknown,
    }
}

fn parameter_reads(directive: &Directive) -> Exits {
    Exits::ending(Movement::steps(directive.parameter_reads() as i64))
}

fn directive_exits(directive: &Directive) -> Exits {
    Exits::ending(match (directive.symbol, &directive.parameters[..]) {
        (Symbol::Break, [Parameter::Integer(0)]) => {
            return Exits {
                end: Movement::Never,
                broken: STILL,
            };
        }
        (Symbol::Break, [] | [_]) => STILL,
        (Symbol::Break, _) => {
            return Exits {
                end: STILL,
                broken: STILL,
            };
        }
        (Symbol::Crash, _) => Movement::Never,
        _ => match directive.pointer_effect() {
            PointerEffect::Stays => STILL,
            PointerEffect::Reads => Movement::steps(1),
            PointerEffect::Moves(Move::Mirror) => Movement::By {
                steps: 0,
                mirrors: true,
            },
            PointerEffect::Moves(step) => {
                step.distance().map_or(Movement::Unknown, Movement::steps)
            }
            PointerEffect::Unknown => Movement::Unknown,
        },
    })
}
