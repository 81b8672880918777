//! Finds printing that a crash discards, and input that is read while output is held back.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::Symbol;

use super::Warnings;
use crate::backend::Origins;
use crate::backend::code::{Block, Token, nodes};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::source_map::SourceMap;

const DISCARDED: [&str; 3] = [
    "what is printed before this `CRASH` is never output",
    "a crash discards all that its lifetime has printed",
    "let this lifetime finish, and crash in the next: after `INIT`, that is `DO { CRASH }`",
];
const BUFFERED_READER: [&str; 3] = [
    "input cannot be read inside `BUFFER`, justification or case conversion",
    "this crashes",
    "read onto the tape in one lifetime, and work on the text in the next",
];

pub(super) fn check(code: &[Token<'_>], map: &SourceMap<'_>, warnings: &mut Warnings<'_>) {
    if code
        .iter()
        .any(|token| token.is(Symbol::Crash) || token.is(Symbol::Call))
    {
        Checker { map, warnings }.sequence(code, false, false);
    }
}

/// What some code may do, as its enclosing block sees it.
#[derive(Clone, Copy, Default)]
struct Effects {
    prints: bool,
    breaks: bool,
}

struct Checker<'a, 'b> {
    map: &'a SourceMap<'a>,
    warnings: &'a mut Warnings<'b>,
}

impl Checker<'_, '_> {
    /// `has_printed` is whether something was printed that no test could have saved since.
    fn sequence(
        &mut self,
        body: &[Token<'_>],
        mut has_printed: bool,
        is_buffered: bool,
    ) -> Effects {
        let mut all = Effects::default();
        for node in nodes(body) {
            let effects = match (Block::at_start(node), node[0].symbol) {
                (Some(block), _) => with_stack(|| self.block(block, has_printed, is_buffered)),
                (None, Some(symbol)) => self.directive(node[0], symbol, has_printed, is_buffered),
                (None, None) => Effects {
                    prints: true,
                    breaks: false,
                },
            };
            has_printed = (has_printed || effects.prints) && !effects.breaks;
            all.prints |= effects.prints;
            all.breaks |= effects.breaks;
        }
        all
    }

    fn block(&mut self, block: Block<'_, '_>, has_printed: bool, is_buffered: bool) -> Effects {
        let symbol = block.open().symbol;
        let is_buffered = is_buffered || matches!(symbol, Some(Symbol::Case | Symbol::Justify));
        let always_runs = symbol == Some(Symbol::Case)
            || super::idle_break::runs_once(&block.open()) && block.close().colon;
        let mut all = Effects::default();
        for clause in block.clauses() {
            let effects = self.sequence(clause.body, has_printed && always_runs, is_buffered);
            all.prints |= effects.prints;
            all.breaks |=
                effects.breaks && matches!(symbol, Some(Symbol::Case | Symbol::Conditional));
        }
        all
    }

    fn directive(
        &mut self,
        directive: Token<'_>,
        symbol: Symbol,
        has_printed: bool,
        is_buffered: bool,
    ) -> Effects {
        let warning = match symbol {
            Symbol::Crash if has_printed => Some((codes::PRINTED_BEFORE_CRASH, DISCARDED)),
            Symbol::Call if is_buffered => Some((codes::BUFFERED_READER, BUFFERED_READER)),
            _ => None,
        };
        if let Some((code, texts)) = warning
            && let Some(place) = self.map.place(self.map.span(directive.from))
        {
            self.warnings.add(code, place, texts);
        }
        let prints_literal = matches!(
            symbol,
            Symbol::Newline | Symbol::FreshLine | Symbol::Tilde | Symbol::Page | Symbol::Tabulate
        );
        Effects {
            prints: prints_literal || symbol.prints_argument() || symbol == Symbol::Call,
            breaks: symbol == Symbol::Break,
        }
    }
}
