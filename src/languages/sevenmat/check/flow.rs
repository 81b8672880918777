//! Where control can go: missing returns and unreachable statements.

use sixmat_runtime::stack::with_stack;

use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{
    Block, ExpressionKind, Function, Loop, Statement, StatementKind,
};
use crate::source::Span;

/// How a statement or a block ends.
#[derive(Clone, Copy, Default)]
struct Flow {
    /// It meets the language's rule for the body of a function with a result.
    returns: bool,
    /// Control never reaches what follows it.
    diverts: bool,
    /// It holds a `break` of the loop around it.
    breaks: bool,
    /// It holds a fault, which may have been a `return` or a `break`.
    has_fault: bool,
}

/// The errors and warnings about the flow of one function.
pub(super) fn check(function: &Function<'_>) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let flow = block(&function.body, &mut diagnostics);
    if let Some(result) = function
        .result
        .as_ref()
        .filter(|_| !flow.returns && !flow.has_fault)
    {
        diagnostics.push(missing_return(function, result.span, flow));
    }
    diagnostics
}

fn missing_return(function: &Function<'_>, result: Span, flow: Flow) -> Diagnostic {
    let body = function.body.span;
    let brace = Span {
        start: body.end - 1,
        ..body
    };
    let last = function.body.statements.last().map(|last| &last.kind);
    let hint = match last {
        _ if flow.diverts => "only a loop written `while (TRUE)` counts as endless",
        Some(StatementKind::If(_, None)) => "add an `else` that returns, or a `return` at the end",
        _ => "add a `return` at the end",
    };
    let title = format!("`{}` can end without a result", function.name.text);
    Diagnostic::new(codes::MISSING_RETURN, title)
        .at(brace, "no `return` before this")
        .related(result, "it must return this")
        .hint(hint)
}

fn block(block: &Block<'_>, diagnostics: &mut Vec<Diagnostic>) -> Flow {
    let mut whole = Flow::default();
    for (index, current) in block.statements.iter().enumerate() {
        let flow = with_stack(|| statement(current, diagnostics));
        if flow.diverts
            && !whole.diverts
            && let Some(next) = block.statements.get(index + 1)
        {
            diagnostics.extend(unreachable(current, flow, next));
        }
        whole.returns |= flow.returns;
        whole.diverts |= flow.diverts;
        whole.breaks |= flow.breaks;
        whole.has_fault |= flow.has_fault;
    }
    whole
}

fn unreachable(cause: &Statement<'_>, flow: Flow, next: &Statement<'_>) -> Option<Diagnostic> {
    let label = match (&cause.kind, &next.kind) {
        (_, StatementKind::Fault(_)) => return None,
        // The rule for results may ask for this one.
        (StatementKind::Loop(_) | StatementKind::If(..), StatementKind::Return(Some(_)))
            if !flow.returns =>
        {
            return None;
        }
        (StatementKind::Loop(_), _) => "this loop has no `break`",
        (StatementKind::If(..), _) => "every branch of this leaves",
        _ => "control leaves here",
    };
    let warning = Diagnostic::new(codes::UNREACHABLE, "this statement can never run");
    Some(
        warning
            .at(next.span, "unreachable")
            .related(cause.span, label),
    )
}

fn statement(statement: &Statement<'_>, diagnostics: &mut Vec<Diagnostic>) -> Flow {
    let flow = |returns, diverts, breaks| Flow {
        returns,
        diverts,
        breaks,
        has_fault: false,
    };
    match &statement.kind {
        StatementKind::Return(_) => flow(true, true, false),
        StatementKind::Break => flow(false, true, true),
        StatementKind::Continue => flow(false, true, false),
        StatementKind::Fault(_) => Flow {
            has_fault: true,
            ..Flow::default()
        },
        StatementKind::If(branches, otherwise) => {
            let blocks = branches.iter().map(|branch| &branch.1).chain(otherwise);
            let start = flow(otherwise.is_some(), otherwise.is_some(), false);
            let flows = blocks.map(|branch| block(branch, diagnostics));
            flows.fold(start, |all, one| Flow {
                returns: all.returns && one.returns,
                diverts: all.diverts && one.diverts,
                breaks: all.breaks || one.breaks,
                has_fault: all.has_fault || one.has_fault,
            })
        }
        StatementKind::Loop(repetition) => repeat(repetition, diagnostics),
        _ => Flow::default(),
    }
}

fn repeat(repetition: &Loop<'_>, diagnostics: &mut Vec<Diagnostic>) -> Flow {
    let body = block(&repetition.body, diagnostics);
    let test = repetition.test.as_ref().map(|test| &test.kind);
    let is_while_true = repetition.is_while && matches!(test, Some(ExpressionKind::Truth(true)));
    let always_repeats = match test {
        None => true,
        Some(ExpressionKind::Truth(truth)) => *truth,
        Some(ExpressionKind::Integer(value)) => !value.is_zero(),
        Some(_) => false,
    };
    Flow {
        returns: is_while_true && !body.breaks,
        diverts: always_repeats && !body.breaks && !body.has_fault,
        breaks: false,
        has_fault: body.has_fault,
    }
}
