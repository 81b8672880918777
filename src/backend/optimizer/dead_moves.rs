//! Removes moves whose result nothing looks at, by walking backwards.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Parameter, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::shape::{self, Scope};
use crate::backend::code::{Block, Code, Kind, Pool, Token, bodies_mut, relink, split_last_node};

/// Whether the pointer matters after some nodes.
#[derive(Clone, Copy)]
struct Needs {
    at_end: bool,
    after_break: bool,
}

impl Needs {
    fn both(is_needed: bool) -> Needs {
        Needs {
            at_end: is_needed,
            after_break: is_needed,
        }
    }
}

/// What is known of a body once its dead moves are gone.
struct Swept {
    /// Whether the pointer matters before it.
    needs_pointer: bool,
    is_empty: bool,
}

pub(super) fn remove(Code { tokens, pool }: &mut Code<'_>, ledger: &mut Ledger) {
    let uses = ledger.total_uses();
    Pass { pool, ledger }.sweep(tokens, Needs::both(false));
    if ledger.total_uses() > uses {
        relink(tokens);
    }
}

struct Pass<'a, 'p> {
    pool: &'a Pool<'p>,
    ledger: &'a mut Ledger,
}

impl<'p> Pass<'_, 'p> {
    fn sweep(&mut self, mut body: &mut [Token<'p>], mut needs: Needs) -> Swept {
        let mut is_empty = true;
        while let Some(node) = split_last_node(&mut body) {
            let need = match node {
                [token] => need_before(token, needs),
                _ => with_stack(|| self.need_before_block(node, needs)),
            };
            match need {
                Some(is_needed) => (needs.at_end, is_empty) = (is_needed, false),
                None => self.erase(node),
            }
        }
        Swept {
            needs_pointer: needs.at_end,
            is_empty,
        }
    }

    /// Erases a move, or the brackets of a block whose bodies are empty.
    fn erase(&mut self, node: &mut [Token<'p>]) {
        let indexes = Block::at_start(node).map_or(vec![0], |block| block.brackets().collect());
        let width = indexes.iter().map(|&index| node[index].width()).sum();
        self.ledger.record(Rewrite::DropDeadMove, width, 0);
        indexes.into_iter().for_each(|index| node[index].erase());
    }

    /// Like [`need_before`], for a block.
    fn need_before_block(&mut self, node: &mut [Token<'p>], needs: Needs) -> Option<bool> {
        let Some(block) = Block::at_start(node).filter(|block| !shape::is_opaque(*block)) else {
            return Some(true);
        };
        let (open, is_scope) = (block.open(), Scope::of(block).is_some());
        let inner = match open.symbol {
            Some(Symbol::Conditional | Symbol::Case) => needs,
            Some(Symbol::Loop) => {
                let runs_once = open.parameters == [Parameter::Integer(1)];
                let after_loop = open.at && needs.at_end;
                Needs {
                    at_end: after_loop || !runs_once,
                    after_break: after_loop,
                }
            }
            _ => Needs::both(!is_scope || needs.at_end),
        };
        let (mut is_needed_inside, mut is_empty) = (false, true);
        for body in bodies_mut(node) {
            let swept = self.sweep(body, inner);
            is_needed_inside |= swept.needs_pointer;
            is_empty &= swept.is_empty;
        }
        match open.symbol {
            _ if !is_empty => {}
            Some(Symbol::Loop) if !open.at || open.parameters.is_empty() => {
                node[1] = shape::filler(self.pool).token(open.from);
                self.ledger
                    .record(Rewrite::DropDeadMove, 0, node[1].width());
            }
            Some(Symbol::Conditional) if open.colon => {}
            Some(Symbol::Justify) if !is_scope => {}
            _ => return None,
        }
        Some(is_needed_inside || !(is_scope || open.is(Symbol::Case)))
    }
}

/// Whether the pointer matters before `token`, or `None` if the token can go.
fn need_before(token: &Token<'_>, needs: Needs) -> Option<bool> {
    Some(match token.step() {
        Some(step) => return needs.at_end.then_some(!step.is_absolute()),
        None if token.kind == Kind::Text || shape::ignores_pointer(token) => needs.at_end,
        None if shape::always_breaks(token) => needs.after_break,
        None => !shape::is_plain(token, Symbol::Crash),
    })
}
