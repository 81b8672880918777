//! Mistakes round the first tape.

use sixmat_runtime::syntax::{Directive, Node, Parameter, Sequence, Symbol};

use super::{Warnings, visit};
use crate::backend::Origins;
use crate::language::Request;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::source_map::SourceMap;
use crate::source::Span;

const TAPE_READ: [&str; 3] = [
    "`INIT` reads the tape",
    "the tape is always empty here, so this crashes",
    "print literals or input here, and read the tape in `DO`",
];
const LOOP: [&str; 3] = [
    "a `LOOP` in `INIT` never runs",
    "a loop stops at the end of the tape, which is empty here",
    "write the text out, or give the instruction a count",
];
const EMPTY_FOR_EVER: [&str; 3] = [
    "the tape can never become non-empty",
    "nothing prints a first tape, so the program idles for ever",
    "add `INIT { ... }` with something to print, or run with `--tape`",
];

pub(super) fn check(
    request: Request<'_>,
    tree: &Sequence,
    map: &SourceMap<'_>,
    warnings: &mut Warnings<'_>,
) {
    let is = |node: &Node, name| {
        map.origin(node.span())
            .is_some_and(|origin| origin.is(name))
    };
    let is_outer = |node: &Node, name| {
        let rule = map.origin(node.span()).and_then(|origin| origin.rule());
        rule.is_some_and(|rule| &*rule.name == name)
    };
    let mut can_leave_empty_tape = false;
    for node in tree.iter().filter(|node| !is_outer(node, "DO")) {
        let in_init = is_outer(node, "INIT");
        visit(node, &mut |node| {
            let Some(directive) = directive_of(node) else {
                return can_leave_empty_tape = true;
            };
            can_leave_empty_tape |= reads_tape(directive) || may_print(directive);
            match map.place(directive.span).filter(|_| in_init) {
                Some(place) if reads_tape(directive) => {
                    warnings.add(codes::TAPE_READ_IN_INIT, place, TAPE_READ)
                }
                Some(place) if is(node, "LOOP") => {
                    warnings.add(codes::TAPE_READ_IN_INIT, place, LOOP)
                }
                _ => {}
            }
        });
    }
    if !can_leave_empty_tape {
        let first_block = tree.first().and_then(|node| map.place(node.span()));
        warnings.add(
            codes::EMPTY_FOR_EVER,
            first_block.unwrap_or(Span::new(request.file, 0..0)),
            EMPTY_FOR_EVER,
        );
    }
}

fn directive_of(node: &Node) -> Option<&Directive> {
    match node {
        Node::Text(_) => None,
        Node::Directive(directive) => Some(directive),
        Node::Block(block) => Some(&block.open),
    }
}

fn may_print(directive: &Directive) -> bool {
    !matches!(
        directive.symbol,
        Symbol::Move
            | Symbol::Break
            | Symbol::Conditional
            | Symbol::Loop
            | Symbol::Case
            | Symbol::Continuation
    )
}

fn reads_tape(directive: &Directive) -> bool {
    matches!(directive.symbol, Symbol::Aesthetic | Symbol::Character)
        || directive.parameters.contains(&Parameter::NextArgument)
}
