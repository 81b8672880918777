//! Finds printing that a crash discards, and input that is read while output is held back.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Directive, Node, Sequence, Symbol};

use super::Warnings;
use crate::backend::Origins;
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

pub(super) fn check(tree: &Sequence, map: &SourceMap<'_>, warnings: &mut Warnings<'_>) {
    Checker { map, warnings }.sequence(tree, false);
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
    fn sequence(&mut self, sequence: &Sequence, is_buffered: bool) -> Effects {
        let mut all = Effects::default();
        // Whether something was printed that no break could have saved since.
        let mut has_printed = false;
        for node in sequence.iter() {
            let effects = match node {
                Node::Text(_) => Effects {
                    prints: true,
                    breaks: false,
                },
                Node::Directive(directive) => self.directive(directive, has_printed, is_buffered),
                Node::Block(block) => with_stack(|| self.block(block, is_buffered)),
            };
            has_printed = (has_printed || effects.prints) && !effects.breaks;
            all.prints |= effects.prints;
            all.breaks |= effects.breaks;
        }
        all
    }

    fn block(&mut self, block: &Block, is_buffered: bool) -> Effects {
        let symbol = block.open.symbol;
        let is_buffered = is_buffered || matches!(symbol, Symbol::Case | Symbol::Justify);
        let mut all = Effects::default();
        for clause in &block.clauses {
            let effects = self.sequence(&clause.body, is_buffered);
            all.prints |= effects.prints;
            all.breaks |= effects.breaks && matches!(symbol, Symbol::Case | Symbol::Conditional);
        }
        all
    }

    fn directive(
        &mut self,
        directive: &Directive,
        has_printed: bool,
        is_buffered: bool,
    ) -> Effects {
        let warning = match directive.symbol {
            Symbol::Crash if has_printed => Some((codes::PRINTED_BEFORE_CRASH, DISCARDED)),
            Symbol::Call if is_buffered => Some((codes::BUFFERED_READER, BUFFERED_READER)),
            _ => None,
        };
        if let Some((code, texts)) = warning
            && let Some(place) = self.map.place(directive.span)
        {
            self.warnings.add(code, place, texts);
        }
        let prints_literal = matches!(
            directive.symbol,
            Symbol::Newline | Symbol::FreshLine | Symbol::Tilde | Symbol::Page | Symbol::Tabulate
        );
        Effects {
            prints: prints_literal
                || directive.symbol.prints_argument()
                || directive.symbol == Symbol::Call,
            breaks: directive.symbol == Symbol::Break,
        }
    }
}
