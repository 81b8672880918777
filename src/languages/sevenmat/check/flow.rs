//! Where control can go: missing returns and unreachable statements.

use rustc_hash::FxHashSet;
use sixmat_runtime::stack::with_stack;

use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{
    Block, ExpressionKind, Function, Loop, Statement, StatementKind,
};
use crate::source::Span;

/// What the flow of a function depends on, beyond its syntax.
#[derive(Default)]
pub(super) struct Facts {
    /// The calls of the built-in `fail`.
    pub(super) failures: FxHashSet<Span>,
    /// The head of each `match` on an integer or a string, which can miss unless it has an `else`.
    pub(super) open_matches: FxHashSet<Span>,
    /// The calls of `read_line()`.
    pub(super) line_reads: Vec<Span>,
}

/// How a statement or a block ends.
#[derive(Clone, Copy)]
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

impl Flow {
    const FAULT: Flow = Flow {
        has_fault: true,
        ..Flow::NEXT
    };
    const NEXT: Flow = Flow {
        returns: false,
        diverts: false,
        breaks: false,
        has_fault: false,
    };
    const RETURN: Flow = Flow {
        returns: true,
        diverts: true,
        ..Flow::NEXT
    };
}

/// The errors and warnings about the flow of one function.
pub(super) fn check(function: &Function<'_>, facts: &Facts) -> Vec<Diagnostic> {
    let mut walk = Walk {
        facts,
        diagnostics: Vec::new(),
    };
    let flow = walk.block(&function.body);
    if let Some(result) = function
        .result
        .as_ref()
        .filter(|_| !flow.returns && !flow.has_fault)
    {
        walk.diagnostics
            .push(missing_return(function, result.span, flow));
    }
    walk.diagnostics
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
        Some(StatementKind::Match(selection)) if selection.otherwise.is_none() => {
            "every block must return, and a `match` that can miss needs an `else`"
        }
        _ => "add a `return` at the end",
    };
    let title = format!("`{}` can end without a result", function.name.text);
    Diagnostic::new(codes::MISSING_RETURN, title)
        .at(brace, "no `return` before this")
        .related(result, "it must return this")
        .hint(hint)
}

struct Walk<'a> {
    facts: &'a Facts,
    diagnostics: Vec<Diagnostic>,
}

impl Walk<'_> {
    fn block(&mut self, block: &Block<'_>) -> Flow {
        let mut whole = Flow::NEXT;
        for (index, current) in block.statements.iter().enumerate() {
            let flow = with_stack(|| self.statement(current));
            if flow.diverts
                && !whole.diverts
                && let Some(next) = block.statements.get(index + 1)
            {
                self.diagnostics
                    .extend(self.unreachable(current, flow, next));
            }
            whole.returns |= flow.returns;
            whole.diverts |= flow.diverts;
            whole.breaks |= flow.breaks;
            whole.has_fault |= flow.has_fault;
        }
        whole
    }

    fn unreachable(
        &self,
        cause: &Statement<'_>,
        flow: Flow,
        next: &Statement<'_>,
    ) -> Option<Diagnostic> {
        use StatementKind::{Fault, If, Loop, Match, Return};
        let warning = Diagnostic::new(codes::UNREACHABLE, "this statement can never run")
            .at(next.span, "unreachable");
        if let Loop(repetition) = &cause.kind
            && let Some(read) = self.line_read_in(cause.span.to(repetition.body.span))
            && !matches!(next.kind, Fault(_))
        {
            return Some(
                warning
                    .related(read, "at the end of input, this ends the whole program")
                    .hint("to go on after the last line, write `Str line; while (read_line(ref line)) { ... }`"),
            );
        }
        let label = match (&cause.kind, &next.kind) {
            (_, Fault(_)) => return None,
            // The rule for results may ask for this one.
            (Loop(_) | If(..) | Match(_), Return(Some(_))) if !flow.returns => return None,
            (Loop(_), _) => "this loop has no `break`",
            (If(..) | Match(_), _) => "every branch of this leaves",
            _ => "control leaves here",
        };
        Some(warning.related(cause.span, label))
    }

    fn line_read_in(&self, span: Span) -> Option<Span> {
        let mut reads = self.facts.line_reads.iter().copied();
        reads.find(|read| span.range().contains(&read.range().start))
    }

    fn statement(&mut self, statement: &Statement<'_>) -> Flow {
        match &statement.kind {
            StatementKind::Return(_) => Flow::RETURN,
            StatementKind::Call(call) if self.facts.failures.contains(&call.span) => Flow::RETURN,
            StatementKind::Break => Flow {
                diverts: true,
                breaks: true,
                ..Flow::NEXT
            },
            StatementKind::Continue => Flow {
                diverts: true,
                ..Flow::NEXT
            },
            StatementKind::Fault(_) => Flow::FAULT,
            StatementKind::If(branches, otherwise) => {
                let blocks = branches.iter().map(|branch| &branch.1).chain(otherwise);
                self.branches(
                    blocks,
                    if otherwise.is_some() {
                        Flow::RETURN
                    } else {
                        Flow::NEXT
                    },
                )
            }
            StatementKind::Match(selection) => {
                let can_miss = selection.otherwise.is_none()
                    && self.facts.open_matches.contains(&statement.span);
                let start = match (selection.faults.is_empty(), can_miss) {
                    (false, _) => Flow::FAULT,
                    (true, true) => Flow::NEXT,
                    (true, false) => Flow::RETURN,
                };
                self.branches(
                    selection
                        .arms
                        .iter()
                        .map(|arm| &arm.1)
                        .chain(&selection.otherwise),
                    start,
                )
            }
            StatementKind::Loop(repetition) => self.repeat(repetition),
            StatementKind::ForEach(each) => Flow {
                has_fault: self.block(&each.body).has_fault,
                ..Flow::NEXT
            },
            _ => Flow::NEXT,
        }
    }

    /// The flow of a choice between `blocks` and something whose flow is `other`.
    fn branches<'b>(&mut self, blocks: impl Iterator<Item = &'b Block<'b>>, other: Flow) -> Flow {
        blocks
            .map(|block| self.block(block))
            .fold(other, |all, one| Flow {
                returns: all.returns && one.returns,
                diverts: all.diverts && one.diverts,
                breaks: all.breaks || one.breaks,
                has_fault: all.has_fault || one.has_fault,
            })
    }

    fn repeat(&mut self, repetition: &Loop<'_>) -> Flow {
        let body = self.block(&repetition.body);
        let test = repetition.test.as_ref().map(|test| &test.kind);
        let is_while_true =
            repetition.is_while && matches!(test, Some(ExpressionKind::Truth(true)));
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
}
