//! The state of a lifetime, and the walk over a sequence of nodes.

use std::ops::ControlFlow;

use super::arguments::Arguments;
use super::{Lifetime, Step};
use crate::ending::{Cause, Fault};
use crate::semantics::printed::Printed;
use crate::stack::with_stack;
use crate::syntax::{Block, Directive, Node, Sequence, Span};

/// Checking the stack costs as much as a directive, so only one level in this many does it.
const LEVELS_PER_STACK_CHECK: usize = 4;

/// How control leaves a node.
#[derive(Clone, Copy)]
pub(super) enum Flow<'a> {
    Next,
    /// This `~^` fired.
    Break(&'a Directive),
    /// This `~:[` lacks the second clause that it chose. CLISP runs on in search of the clause's
    /// end, so only a break can still avoid a crash.
    Overrun(&'a Directive),
}

/// A fault, and where it happened.
pub(super) struct Halt {
    pub(super) fault: Fault,
    pub(super) span: Span,
    pub(super) pointer: Option<usize>,
}

pub(super) type Run<T> = Result<T, Box<Halt>>;

pub(super) struct Machine<'a, 'input, Observer> {
    pub(super) lifetime: Lifetime<'a, 'input>,
    pub(super) arguments: Arguments<'a>,
    pub(super) printed: Printed,
    /// Whether the innermost `~:{` has more lists to visit, which is what `~:^` tests.
    pub(super) has_more_lists: bool,
    /// Whether a `~(` or `~<` is open.
    pub(super) is_buffering: bool,
    depth: usize,
    observer: Observer,
}

impl<'a, 'input, Observer: FnMut(Step<'_>) -> ControlFlow<()>> Machine<'a, 'input, Observer> {
    pub(super) fn new(
        lifetime: Lifetime<'a, 'input>,
        printed: Printed,
        observer: Observer,
    ) -> Self {
        let arguments = Arguments::top_level(lifetime.tape);
        Machine {
            lifetime,
            arguments,
            printed,
            has_more_lists: false,
            is_buffering: false,
            depth: 0,
            observer,
        }
    }

    /// Runs the whole program once, giving the next tape.
    pub(super) fn run(mut self) -> Run<Vec<char>> {
        self.scope(self.lifetime.tree)?;
        Ok(self.printed.finish())
    }

    /// Runs a body that an overrun cannot leave, and gives the `~^` that left it, if any did.
    #[inline]
    pub(super) fn scope(&mut self, body: &'a Sequence) -> Run<Option<&'a Directive>> {
        match self.sequence(body)? {
            Flow::Next => Ok(None),
            Flow::Break(directive) => Ok(Some(directive)),
            Flow::Overrun(open) => Err(self.halt(Cause::MalformedConditional, open.span)),
        }
    }

    pub(super) fn sequence(&mut self, body: &'a Sequence) -> Run<Flow<'a>> {
        let mut ending = Flow::Next;
        for node in body.iter() {
            match self.node(node)? {
                Flow::Next => {}
                flow @ Flow::Break(_) => return Ok(flow),
                flow @ Flow::Overrun(_) => ending = flow,
            }
        }
        Ok(ending)
    }

    #[inline]
    fn node(&mut self, node: &'a Node) -> Run<Flow<'a>> {
        let span = node.span();
        let pointer = self.arguments.tape_pointer();
        let step = Step {
            node,
            span,
            depth: self.depth,
            pointer,
            remaining: self.arguments.remaining(),
            tape: self.lifetime.tape,
            printed: self.printed.text(),
        };
        let result = match node {
            _ if (self.observer)(step).is_break() => Err(Fault::Stopped),
            Node::Text(text) => self.printed.push_str(&text.text).map(|()| Flow::Next),
            Node::Directive(directive) => self.directive(directive),
            Node::Block(block) => return self.descend(block),
        };
        result.map_err(|fault| self.halt(fault, node.span()))
    }

    fn descend(&mut self, block: &'a Block) -> Run<Flow<'a>> {
        self.depth += 1;
        let flow = if self.depth.is_multiple_of(LEVELS_PER_STACK_CHECK) {
            with_stack(|| self.block(block))
        } else {
            self.block(block)
        };
        self.depth -= 1;
        flow
    }

    /// Runs `work`, blaming `directive` if it fails.
    #[inline]
    pub(super) fn at<T, E: Into<Fault>>(
        &mut self,
        directive: &Directive,
        work: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Run<T> {
        work(self).map_err(|fault| self.halt(fault, directive.span))
    }

    #[cold]
    pub(super) fn halt(&self, fault: impl Into<Fault>, span: Span) -> Box<Halt> {
        Box::new(Halt {
            fault: fault.into(),
            span,
            pointer: self.arguments.tape_pointer(),
        })
    }
}
