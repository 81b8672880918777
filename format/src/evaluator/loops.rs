//! `~{`, and `~?`: the directives that enter a list, or take a control string from the arguments.

use std::mem::replace;
use std::ops::ControlFlow;

use super::machine::{Body, Machine, Run};
use super::{Cursor, Host};
use crate::kind::ErrorKind;
use crate::semantics::item::{Item, List};
use crate::syntax::{Block, Directive};

/// A loop that has begun.
struct Loop<'a, 't> {
    block: &'t Block,
    /// The body, if the block is empty and was given a string for one.
    given: Option<Body<'a>>,
}

impl<'a, L: List<'a>, H: Host<L>> Machine<'a, '_, L, H> {
    #[inline(never)]
    pub(super) fn indirection(&mut self, directive: &Directive) -> Run<'a, L, ()> {
        let control = self.at(directive, |machine| {
            let [] = machine.cursor.parameters(directive)?;
            machine.next_string()?.ok_or(ErrorKind::NotAControlString)
        })?;
        let body = self.parse(directive, control)?;
        if directive.at {
            return self.scope_within(directive, &body).map(drop);
        }
        let list = self.at(directive, |machine| machine.cursor.next_list())?;
        let outer = (
            replace(&mut self.cursor, list),
            replace(&mut self.has_more_lists, false),
        );
        self.scope_within(directive, &body)?;
        (self.cursor, self.has_more_lists) = outer;
        Ok(())
    }

    fn next_string(&mut self) -> Result<Option<&'a str>, ErrorKind> {
        Ok(match self.cursor.next()? {
            Item::String(text) | Item::Letter(text) => Some(text),
            _ => None,
        })
    }

    #[inline(never)]
    pub(super) fn iteration(&mut self, block: &Block) -> Run<'a, L, ()> {
        let (open, clause) = (&block.open, &block.clauses[0]);
        let limit = self.at(open, |machine| {
            let [limit] = machine.cursor.parameters(open)?;
            limit.integer()
        })?;
        let body_index = self.cursor.pointer();
        let running = self.begin_iteration(block)?;
        let list = self.at(open, |machine| {
            (!open.at).then(|| machine.cursor.next_list()).transpose()
        })?;
        let outer = list.map(|list| replace(&mut self.cursor, list));
        // Only the pointer steers control, so with more turns than it has places the loop is in a cycle.
        let most_turns = self.cursor.length() as i64 + 1;
        for turn in 0..limit.unwrap_or(i64::MAX) {
            if self.cursor.is_exhausted() && !(turn == 0 && clause.end.colon) {
                break;
            }
            if clause.body.is_empty() && running.given.is_none() {
                let mut halt = self.halt(ErrorKind::NoLoopBody, open.span);
                halt.culprit = Some(outer.unwrap_or(self.cursor).list().get(body_index));
                return Err(halt);
            }
            if limit.is_none() && turn == most_turns {
                return Err(self.halt(ErrorKind::EndlessLoop, open.span));
            }
            if self.turn(&running)?.is_break() {
                break;
            }
        }
        self.cursor = outer.unwrap_or(self.cursor);
        Ok(())
    }

    /// Finds a loop's body. An argument that should be one is found wanting only if a turn begins.
    #[inline]
    fn begin_iteration<'t>(&mut self, block: &'t Block) -> Run<'a, L, Loop<'a, 't>> {
        let mut given = None;
        if block.clauses[0].body.is_empty()
            && let Some(control) = self.at(&block.open, Self::next_string)?
        {
            given = Some(self.parse(&block.open, control)?);
        }
        Ok(Loop { block, given })
    }

    #[inline]
    fn turn(&mut self, running: &Loop<'a, '_>) -> Run<'a, L, ControlFlow<()>> {
        let open = &running.block.open;
        let ends_loop = if open.colon {
            self.turn_over_sublist(running)?
                .is_some_and(|left_by| left_by.colon)
        } else {
            if !open.at {
                self.cursor.forget_consumed();
            }
            self.body(running)?.is_some()
        };
        Ok(if ends_loop {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    }

    /// Runs a turn of `~:{`, whose arguments are the elements of the next argument.
    fn turn_over_sublist<'t>(
        &mut self,
        running: &'t Loop<'a, '_>,
    ) -> Run<'a, L, Option<&'t Directive>> {
        let open = &running.block.open;
        let item = if !open.at && self.cursor.is_exhausted() {
            Item::Nil
        } else {
            self.at(open, |machine| machine.cursor.next())?
        };
        let lists = replace(&mut self.cursor, Cursor::inside(item));
        let had_more_lists = replace(&mut self.has_more_lists, !lists.is_exhausted());
        let left_by = self.body(running).map_err(|mut halt| {
            if halt.kind == ErrorKind::DottedList && halt.cursor.list().length() == 0 {
                halt.culprit.get_or_insert(item);
            }
            halt
        })?;
        (self.cursor, self.has_more_lists) = (lists, had_more_lists);
        Ok(left_by)
    }

    #[inline]
    fn body<'t>(&mut self, running: &'t Loop<'a, '_>) -> Run<'a, L, Option<&'t Directive>> {
        match &running.given {
            Some(given) => self.scope_within(&running.block.open, given),
            None => self.scope(&running.block.clauses[0].body),
        }
    }
}
