//! What a Lisp would refuse in a control string that parses.

use sixmat_format::syntax::{
    Block, Directive, Node, Parameter, ParameterKind, PointerEffect, Sequence, Symbol,
};

use super::{codes, place, walk, words};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::source::FileId;

pub(super) fn find(tree: &Sequence, file: FileId, diagnostics: &mut Vec<Diagnostic>) {
    let first = diagnostics.len();
    let mut warn = |directive: &Directive, fault: Option<String>, doubt: Option<String>| {
        let fault = fault.or_else(|| parameter_fault(directive));
        let found = match (fault, doubt.or_else(|| doubt_about(directive))) {
            _ if diagnostics.len() >= MOST_DIAGNOSTICS => return,
            (Some(title), _) => (codes::BOUND_TO_FAIL, title, "this fails when it is reached"),
            (None, Some(title)) => (codes::NOT_PORTABLE, title, "other Lisps may differ"),
            (None, None) => return,
        };
        let hint = format!("see `sixmat explain '{}'`", words::name(directive.symbol));
        diagnostics.push(
            Diagnostic::new(found.0, found.1)
                .at(place(file, directive.span), found.2)
                .hint(hint),
        );
    };
    walk(tree, None, &mut |node, scope| match node {
        Node::Text(_) => {}
        Node::Directive(directive) => warn(
            directive,
            unknown_function(directive),
            stray_break(directive, scope),
        ),
        Node::Block(block) => {
            warn(&block.open, block_fault(block), surplus_clauses(block));
            for (index, clause) in block.clauses.iter().enumerate() {
                warn(&clause.end, None, misplaced_end(block, index));
            }
        }
    });
    diagnostics[first..].sort_by_key(|found| found.primary.as_ref().map(|label| label.span.start));
}

fn parameter_fault(directive: &Directive) -> Option<String> {
    let (symbol, given) = (directive.symbol, &directive.parameters);
    if ignores_parameters(symbol) {
        return None;
    }
    let (name, known) = (words::name(symbol), symbol.definition().parameters);
    if given.len() > known.len() {
        return Some(match known.len() {
            0 => format!("`{name}` takes no parameters"),
            most => format!(
                "`{name}` has {} parameters, and takes at most {most}",
                given.len()
            ),
        });
    }
    given
        .iter()
        .zip(known)
        .find_map(|(parameter, &(role, kind))| {
            let wanted = match (kind, *parameter) {
                (ParameterKind::Integer, Parameter::Character(_)) => "an integer",
                (ParameterKind::Character, Parameter::Integer(_) | Parameter::Remaining) => {
                    "a character, such as `'0`"
                }
                (_, Parameter::Integer(_)) if symbol == Symbol::Move && directive.colon => {
                    return None;
                }
                (_, Parameter::Integer(value)) => symbol.range_missed_by(role, value)?,
                _ => return None,
            };
            Some(format!("the {role} of `{name}` must be {wanted}"))
        })
}

/// Whether CLISP lets the directive have any parameters.
fn ignores_parameters(symbol: Symbol) -> bool {
    symbol.opener().is_some()
        || matches!(
            symbol,
            Symbol::Call | Symbol::Log | Symbol::Continuation | Symbol::Separator
        )
}

fn doubt_about(directive: &Directive) -> Option<String> {
    let (symbol, name) = (directive.symbol, words::name(directive.symbol));
    let has_parameters = !directive.parameters.is_empty();
    Some(match symbol {
        Symbol::ElasticNewline => "only CLISP has `~.`".to_owned(),
        Symbol::Log => "`~!` is no standard directive, and fails without `--log`".to_owned(),
        Symbol::Call => return None,
        Symbol::Indent | Symbol::OptionalNewline => {
            format!("`{name}` is for the pretty printer, and does nothing here")
        }
        Symbol::Tabulate | Symbol::EndJustify if directive.colon => {
            format!(
                "`~:{}` is for the pretty printer, and is taken for `{name}` here",
                symbol.character()
            )
        }
        Symbol::Write | Symbol::Continuation if has_parameters => {
            format!("the standard gives `{name}` no parameters")
        }
        _ if has_parameters && symbol.opener().is_some() => {
            format!("the standard gives `{name}` no parameters")
        }
        Symbol::Write => return None,
        _ => format!(
            "`{}` means nothing in this `{name}`",
            words::idle_modifier(directive)?
        ),
    })
}

fn unknown_function(directive: &Directive) -> Option<String> {
    let name = directive
        .suffix()
        .filter(|_| directive.symbol == Symbol::Call)?;
    words::reader(name)
        .is_none()
        .then(|| "only the five functions that read input can be called".to_owned())
}

fn stray_break(directive: &Directive, scope: Option<&Block>) -> Option<String> {
    let is_over_lists =
        scope.is_some_and(|block| block.open.symbol == Symbol::Loop && block.open.colon);
    (directive.symbol == Symbol::Break && directive.colon && !is_over_lists)
        .then(|| "`~:^` belongs directly inside `~:{` or `~:@{`".to_owned())
}

fn block_fault(block: &Block) -> Option<String> {
    let (open, count) = (&block.open, block.clauses.len());
    let title = match (open.symbol, open.colon, open.at) {
        (Symbol::Conditional, true, true) => "`~[` takes `:` or `@`, but not both",
        (Symbol::Conditional, true, false) if count < 2 => {
            "`~:[` needs two clauses, with `~;` between them"
        }
        (Symbol::Conditional, false, true) if count > 1 => "`~@[` takes only one clause",
        (Symbol::Loop, false, _)
            if open.parameters.is_empty() && is_idle(&block.clauses[0].body) =>
        {
            "this loop consumes nothing, so once it begins it can never end"
        }
        _ => return None,
    };
    Some(title.to_owned())
}

/// Whether `body` has something in it, and plainly neither moves nor breaks.
fn is_idle(body: &Sequence) -> bool {
    let stays = |node: &Node| match node {
        Node::Text(_) => true,
        Node::Directive(directive) => {
            directive.pointer_effect() == PointerEffect::Stays
                && directive.parameter_reads() == 0
                && !matches!(directive.symbol, Symbol::Break | Symbol::Crash)
        }
        Node::Block(_) => false,
    };
    !body.is_empty() && body.iter().all(stays)
}

fn surplus_clauses(block: &Block) -> Option<String> {
    let is_test = block.open.symbol == Symbol::Conditional && block.open.colon;
    (is_test && block.clauses.len() > 2)
        .then(|| "`~:[` has two clauses, and never runs a third".to_owned())
}

fn misplaced_end(block: &Block, index: usize) -> Option<String> {
    let (open, end) = (&block.open, &block.clauses[index].end);
    let title = match open.symbol {
        _ if end.symbol != Symbol::Separator => return None,
        Symbol::Justify if end.colon && index > 0 => "in `~<`, `~:;` may end only the first clause",
        Symbol::Justify if end.colon => return None,
        _ if !end.parameters.is_empty() => "only the `~:;` of a `~<` takes parameters",
        _ if end.colon && (open.colon || index + 2 != block.clauses.len()) => {
            "`~:;` may start only the last clause of a plain `~[`"
        }
        _ => return None,
    };
    Some(title.to_owned())
}
