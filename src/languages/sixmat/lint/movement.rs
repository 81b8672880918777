//! Finds loops that cannot move the pointer, and `CASEV!` clauses that do move it.
//!
//! Movement is worked out for a pointer that is far from both ends of the tape. That is the case
//! which the programmer had in mind, and there the wrap-round steps of a peek are plain steps.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Move, Parameter, PointerEffect, Symbol};

use super::Warnings;
use crate::backend::code::{Atom, Block, Kind, Token, nodes};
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

pub(super) fn check(code: &[Token<'_>], map: &SourceMap<'_>, warnings: &mut Warnings<'_>) {
    Checker { map, warnings }.sequence(code);
}

struct Checker<'a, 'b> {
    map: &'a SourceMap<'a>,
    warnings: &'a mut Warnings<'b>,
}

impl Checker<'_, '_> {
    fn sequence(&mut self, body: &[Token<'_>]) -> Exits {
        let code = nodes(body).filter(|node| node[0].kind != Kind::Text);
        code.fold(Exits::ending(STILL), |exits, node| {
            let own = match Block::at_start(node) {
                Some(block) => with_stack(|| self.block(block)),
                None => directive_exits(&node[0]),
            };
            match node[0].parameter_reads() {
                0 => exits.then(own),
                reads => exits
                    .then(Exits::ending(Movement::steps(reads as i64)))
                    .then(own),
            }
        })
    }

    fn block(&mut self, block: Block<'_, '_>) -> Exits {
        let (mut in_order, mut last, mut has_default) =
            (Exits::ending(STILL), Exits::ending(STILL), false);
        for clause in block.clauses() {
            last = self.sequence(clause.body);
            in_order = in_order.then(last);
            has_default |= clause.end.kind == Kind::Separator && clause.end.colon;
        }
        let open = block.open();
        self.warn(open, in_order);
        match (open.symbol, open.parameters) {
            (Some(Symbol::Case), _) => in_order,
            (Some(Symbol::Justify), _) => Exits::ending(in_order.either()),
            (Some(Symbol::Loop), [Parameter::Integer(0)]) => Exits::ending(STILL),
            (Some(Symbol::Loop), [Parameter::Integer(1)]) if open.at => {
                Exits::ending(in_order.either())
            }
            (Some(Symbol::Loop), _)
                if open.at && [STILL, Movement::Never].contains(&in_order.end) =>
            {
                Exits::ending(in_order.either())
            }
            (Some(Symbol::Loop), [Parameter::Integer(turns)]) if open.at => {
                Exits::ending(repeated(in_order, *turns))
            }
            (Some(Symbol::Conditional), [Parameter::Remaining]) if has_default => last,
            (Some(Symbol::Conditional), [Parameter::Remaining]) => Exits::ending(STILL),
            _ => Exits {
                end: Movement::Unknown,
                broken: Movement::Unknown,
            },
        }
    }

    fn warn(&mut self, open: Token<'_>, body: Exits) {
        // Asking the source map takes time, so blocks that cannot be at fault are ruled out first.
        let is_suspect = match open.parameters {
            [] => body.end == STILL,
            _ => body.either() != Movement::steps(1),
        };
        if !open.is(Symbol::Loop) || !is_suspect {
            return;
        }
        let span = self.map.span(open.from);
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

fn directive_exits(directive: &Atom<'_>) -> Exits {
    Exits::ending(match (directive.symbol, directive.parameters) {
        (Some(Symbol::Break), [Parameter::Integer(0)]) => {
            return Exits {
                end: Movement::Never,
                broken: STILL,
            };
        }
        (Some(Symbol::Break), [] | [_]) => STILL,
        (Some(Symbol::Break), _) => {
            return Exits {
                end: STILL,
                broken: STILL,
            };
        }
        (Some(Symbol::Crash), _) => Movement::Never,
        _ => match directive.effect {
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
