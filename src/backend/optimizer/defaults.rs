//! Drops parameters, modifiers and directives that make no difference wherever they stand.

use sixmat_runtime::syntax::Parameter::{self, Character, Integer, Omitted};
use sixmat_runtime::syntax::{Block, Directive, Node, Sequence, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::{shape, size};

/// The longest run of a repeated character that is no longer as text.
const LONGEST_RUN: i64 = 3;

/// Omits defaults throughout `tree`, and turns short runs of `~%`, `~|` and `~~` into text.
pub(super) fn omit(tree: &mut Sequence, ledger: &mut Ledger) {
    shape::for_each_body(tree, false, &mut |body, is_loop| {
        let Some(span) = body.first().map(Node::span) else {
            return;
        };
        body.retain_mut(|node| keep(node, ledger));
        if is_loop && body.is_empty() {
            body.push(shape::filler(span));
            ledger.record(Rewrite::DropNoOp, 0, size::of_nodes(body));
        }
    });
}

/// Shortens `node`, and says whether it is needed.
fn keep(node: &mut Node, ledger: &mut Ledger) -> bool {
    match node {
        Node::Text(_) => {}
        Node::Block(block) if shape::is_opaque(block) => {}
        Node::Block(block) => omit_in_brackets(block, ledger),
        Node::Directive(directive) => {
            omit_in(directive, ledger);
            match fixed_text(directive) {
                Some(text) if text.is_empty() => {
                    ledger.record(Rewrite::DropNoOp, size::of_directive(directive), 0);
                    return false;
                }
                Some(text) => {
                    ledger.record(
                        Rewrite::SpellText,
                        size::of_directive(directive),
                        size::of_text(&text),
                    );
                    *node = shape::text(text, directive.span);
                }
                None => {}
            }
        }
    }
    true
}

/// What the directive prints, if that is short and is all that it does.
fn fixed_text(directive: &Directive) -> Option<String> {
    let count = match directive.parameters[..] {
        _ if directive.symbol == Symbol::Continuation => {
            return Some("\n".repeat(directive.at.into()));
        }
        [] => 1,
        [Integer(count @ ..=LONGEST_RUN)] => count.max(0) as usize,
        _ => return None,
    };
    match directive.symbol {
        Symbol::Newline => Some("\n".repeat(count)),
        Symbol::Page => Some("\x0c".repeat(count)),
        Symbol::Tilde if count <= 1 => Some("~".repeat(count)),
        Symbol::Tabulate if directive.at && count > 0 => Some(" ".repeat(count)),
        Symbol::FreshLine if count == 0 => Some(String::new()),
        Symbol::OptionalNewline | Symbol::Indent if directive.parameters.is_empty() => {
            Some(String::new())
        }
        _ => None,
    }
}

fn omit_in_brackets(block: &mut Block, ledger: &mut Ledger) {
    omit_in(&mut block.open, ledger);
    let is_justification = block.open.symbol == Symbol::Justify;
    for (index, clause) in block.clauses.iter_mut().enumerate() {
        let end = &mut clause.end;
        if is_justification && index == 0 && end.symbol == Symbol::Separator && end.colon {
            omit_in(end, ledger);
        } else if !end.parameters.is_empty() {
            ledger.record(
                Rewrite::OmitDefaults,
                size::of_parameters(&end.parameters),
                0,
            );
            end.parameters = Default::default();
        }
    }
}

fn defaults(directive: &Directive) -> &'static [Parameter] {
    match directive.symbol {
        Symbol::Aesthetic | Symbol::Standard | Symbol::Write | Symbol::Justify => {
            &[Integer(0), Integer(1), Integer(0), Character(' ')]
        }
        Symbol::Decimal | Symbol::Binary | Symbol::Octal | Symbol::Hexadecimal => {
            &[Integer(0), Character(' '), Character(','), Integer(3)]
        }
        Symbol::Tabulate => &[Integer(1), Integer(1)],
        Symbol::Separator => &[Integer(0), Integer(72)],
        Symbol::Move if directive.at => &[Integer(0)],
        Symbol::Move | Symbol::Newline | Symbol::FreshLine | Symbol::Page | Symbol::Tilde => {
            &[Integer(1)]
        }
        _ => &[],
    }
}

fn omit_in(directive: &mut Directive, ledger: &mut Ledger) {
    let defaults = defaults(directive);
    if defaults.is_empty() || directive.parameters.len() > defaults.len() {
        return;
    }
    let before = size::of_directive(directive);
    let pairs = directive.parameters.iter().zip(defaults);
    let mut parameters: Vec<_> = pairs
        .map(|(written, default)| {
            if written == default {
                Omitted
            } else {
                *written
            }
        })
        .collect();
    while parameters.pop_if(|last| *last == Omitted).is_some() {}
    if *parameters != *directive.parameters {
        directive.parameters = parameters.into();
    }
    if directive.symbol == Symbol::Aesthetic && directive.parameters.is_empty() {
        directive.at = false;
    }
    let after = size::of_directive(directive);
    if after < before {
        ledger.record(Rewrite::OmitDefaults, before, after);
    }
}
