//! Mistakes round the first tape.

use sixmat_runtime::syntax::Symbol;

use super::Warnings;
use crate::backend::Origins;
use crate::backend::code::memory::Purpose;
use crate::backend::code::{Kind, Token, nodes};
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
const NEEDS_FIRST_TAPE: [&str; 3] = [
    "this program has no `INIT`, so it needs a first tape",
    "runs only once the tape is not empty",
    "run it with `--tape`, or add `INIT { ... }` with something to print",
];

pub(super) fn check(
    request: Request<'_>,
    purpose: Purpose,
    code: &[Token<'_>],
    map: &SourceMap<'_>,
    warnings: &mut Warnings<'_>,
) {
    let rule_of = |token: &Token<'_>| map.origin(map.span(token.from))?.rule();
    let place_of = |token: &Token<'_>| map.place(map.span(token.from));
    let mut can_leave_empty_tape = false;
    for node in nodes(code) {
        let outer_block = rule_of(&node[0]).map(|rule| &*rule.name);
        if outer_block == Some("DO") {
            continue;
        }
        for token in node
            .iter()
            .filter(|token| !matches!(token.kind, Kind::Separator | Kind::Closer))
        {
            can_leave_empty_tape |= reads_tape(token) || may_print(token);
            let is_loop =
                || token.is(Symbol::Loop) && rule_of(token).is_some_and(|rule| rule.is("LOOP"));
            let texts = match outer_block {
                Some("INIT") if reads_tape(token) => TAPE_READ,
                Some("INIT") if is_loop() => LOOP,
                _ => continue,
            };
            if let Some(place) = place_of(token) {
                warnings.add(codes::TAPE_READ_IN_INIT, place, texts);
            }
        }
    }
    if can_leave_empty_tape {
        return;
    }
    // Only a run knows whether there is a `--tape`.
    let is_init = |node: &[Token<'_>]| rule_of(&node[0]).is_some_and(|rule| &*rule.name == "INIT");
    let may_be_given_tape = !matches!(purpose, Purpose::Run)
        && code.iter().any(reads_tape)
        && !nodes(code).any(is_init);
    let (kind, texts) = match may_be_given_tape {
        true => (codes::NEEDS_FIRST_TAPE, NEEDS_FIRST_TAPE),
        false => (codes::EMPTY_FOR_EVER, EMPTY_FOR_EVER),
    };
    let first_block = code.first().and_then(place_of);
    warnings.add(
        kind,
        first_block.unwrap_or(Span::new(request.file, 0..0)),
        texts,
    );
}

fn may_print(token: &Token<'_>) -> bool {
    use Symbol::{Break, Case, Conditional, Continuation, Loop, Move};

    !matches!(
        token.symbol,
        Some(Move | Break | Conditional | Loop | Case | Continuation)
    )
}

fn reads_tape(token: &Token<'_>) -> bool {
    token.is(Symbol::Aesthetic) || token.is(Symbol::Character) || token.parameter_reads() > 0
}
