//! The state of an application, and the walk over a sequence of nodes.

use std::collections::hash_map::{Entry, HashMap};
use std::mem::replace;
use std::rc::Rc;

use super::{Cursor, Host, Step};
use crate::kind::ErrorKind;
use crate::semantics::item::{Item, List};
use crate::semantics::printed::Printed;
use crate::stack::with_stack;
use crate::syntax::{self, Directive, Node, Sequence, Span, Symbol};

/// Checking the stack costs as much as a directive, so only one level in this many does it.
const LEVELS_PER_STACK_CHECK: usize = 4;

/// How many blocks and control strings may be open around a `~?`. It lets a string recurse through
/// the deepest list that can be read. The stack of WebAssembly cannot grow.
const MAX_DEPTH: usize = if cfg!(target_family = "wasm") {
    500
} else {
    50_000
};

/// How control leaves a node.
#[derive(Clone, Copy)]
pub(super) enum Flow<'t> {
    Next,
    /// This `~^` fired.
    Break(&'t Directive),
    /// This `~:[` lacks the second clause that it chose. CLISP runs on in search of the clause's
    /// end, so only a break can still avoid an error.
    Overrun(&'t Directive),
}

/// An error, and the state in which it happened.
#[derive(Debug)]
pub struct Halt<'a, L> {
    /// What went wrong.
    pub kind: ErrorKind,
    /// The node that failed, in the outermost control string.
    pub span: Span,
    /// The arguments, after what the failing node consumed.
    pub cursor: Cursor<L>,
    /// Where the pointer was before that node.
    pub(crate) first_read: usize,
    /// The argument at fault, if it is not one that the node has just consumed.
    pub(crate) culprit: Option<Item<'a, L>>,
    /// If that node is in a control string among the arguments, the string and the place in it.
    pub(crate) inner: Option<(&'a str, Span)>,
}

pub(super) type Run<'a, L, T> = Result<T, Box<Halt<'a, L>>>;

/// A control string that was an argument.
pub(super) struct Body<'a> {
    control: &'a str,
    tree: Rc<Sequence>,
}

pub(super) struct Machine<'a, 'host, L, H> {
    /// The text of the tree that is running.
    pub(super) control: &'a str,
    pub(super) cursor: Cursor<L>,
    /// Where the pointer was before the latest node.
    pub(super) first_read: usize,
    pub(super) printed: Printed,
    /// Whether the innermost `~:{` has more lists to visit, which is what `~:^` tests.
    pub(super) has_more_lists: bool,
    /// Whether a `~(` or `~<` is open.
    pub(super) is_buffering: bool,
    pub(super) host: &'host mut H,
    depth: usize,
    /// The control strings among the arguments, by address. A recursion then takes no more memory
    /// for trees than its arguments call for.
    parsed: Option<HashMap<*const str, Rc<Sequence>>>,
}

/// Applies `tree` to `arguments`, adding to `printed`. `control` is the text that was parsed; it is
/// needed only if an argument may be an integer of 19 digits or more.
///
/// # Errors
///
/// FORMAT signalled an error, or the host did.
pub fn evaluate<'a, L: List<'a>>(
    (tree, control): (&Sequence, &'a str),
    arguments: L,
    printed: Printed,
    host: &mut impl Host<L>,
) -> Result<Vec<char>, Box<Halt<'a, L>>> {
    let mut machine = Machine {
        control,
        cursor: Cursor::new(arguments),
        first_read: 0,
        printed,
        has_more_lists: false,
        is_buffering: false,
        host,
        depth: 0,
        parsed: None,
    };
    machine.scope(tree)?;
    Ok(machine.printed.finish())
}

impl<'a, L: List<'a>, H: Host<L>> Machine<'a, '_, L, H> {
    /// Runs a body that an overrun cannot leave, and gives the `~^` that left it, if any did.
    #[inline]
    pub(super) fn scope<'t>(&mut self, body: &'t Sequence) -> Run<'a, L, Option<&'t Directive>> {
        match self.sequence(body)? {
            Flow::Next => Ok(None),
            Flow::Break(directive) => Ok(Some(directive)),
            Flow::Overrun(open) => Err(self.halt(ErrorKind::MalformedConditional, open.span)),
        }
    }

    pub(super) fn sequence<'t>(&mut self, body: &'t Sequence) -> Run<'a, L, Flow<'t>> {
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

    #[inline(always)]
    fn node<'t>(&mut self, node: &'t Node) -> Run<'a, L, Flow<'t>> {
        self.first_read = self.cursor.pointer();
        let step = Step {
            node,
            control: self.control,
            depth: self.depth,
            cursor: &self.cursor,
            printed: self.printed.text(),
        };
        let result = match (self.host.observe(step), node) {
            (Err(kind), _) => Err(kind),
            (_, Node::Text(text)) => self.printed.push_str(&text.text).map(|()| Flow::Next),
            (_, Node::Directive(directive))
                if L::IS_GENERAL && directive.symbol == Symbol::Crash =>
            {
                return self.indirection(directive).map(|()| Flow::Next);
            }
            (_, Node::Directive(directive)) => self.directive(directive),
            // The parser's limit on nesting is too generous for a stack that cannot grow.
            (_, Node::Block(_)) if L::IS_GENERAL && self.depth >= MAX_DEPTH => {
                Err(ErrorKind::TooDeep)
            }
            (_, Node::Block(block)) => return self.descend(|machine| machine.block(block)),
        };
        result.map_err(|kind| self.halt(kind, node.span()))
    }

    #[inline]
    fn descend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = if self.depth.is_multiple_of(LEVELS_PER_STACK_CHECK) {
            with_stack(|| work(self))
        } else {
            work(self)
        };
        self.depth -= 1;
        result
    }

    /// Parses a control string that `caller` took from the arguments.
    pub(super) fn parse(&mut self, caller: &Directive, control: &'a str) -> Run<'a, L, Body<'a>> {
        let parsed = self.parsed.get_or_insert_default();
        let tree = match parsed.entry(control) {
            Entry::Occupied(known) => Rc::clone(known.get()),
            Entry::Vacant(new) => match syntax::parse(control) {
                Ok(tree) => Rc::clone(new.insert(Rc::new(tree))),
                Err(errors) => {
                    let mut halt = self.halt(ErrorKind::Malformed, caller.span);
                    halt.inner = Some((control, errors[0].span));
                    return Err(halt);
                }
            },
        };
        Ok(Body { control, tree })
    }

    /// Like [`scope`](Self::scope), for a body that `caller` took from the arguments.
    pub(super) fn scope_within<'t>(
        &mut self,
        caller: &Directive,
        body: &'t Body<'a>,
    ) -> Run<'a, L, Option<&'t Directive>> {
        if self.depth >= MAX_DEPTH {
            return Err(self.halt(ErrorKind::TooDeep, caller.span));
        }
        let outer = replace(&mut self.control, body.control);
        let result = self.descend(|machine| machine.scope(&body.tree));
        self.control = outer;
        result.map_err(|mut halt| {
            let span = replace(&mut halt.span, caller.span);
            halt.inner.get_or_insert((body.control, span));
            halt
        })
    }

    /// Runs `work`, blaming `directive` if it fails.
    #[inline]
    pub(super) fn at<T>(
        &mut self,
        directive: &Directive,
        work: impl FnOnce(&mut Self) -> Result<T, ErrorKind>,
    ) -> Run<'a, L, T> {
        work(self).map_err(|kind| self.halt(kind, directive.span))
    }

    #[cold]
    pub(super) fn halt(&self, kind: ErrorKind, span: Span) -> Box<Halt<'a, L>> {
        Box::new(Halt {
            kind,
            span,
            cursor: self.cursor,
            first_read: self.first_read,
            culprit: None,
            inner: None,
        })
    }
}
