//! The bracketed constructs.

use std::mem::replace;
use std::ops::ControlFlow;

use super::Step;
use super::arguments::Arguments;
use super::landing::landing;
use super::machine::{Flow, Machine, Run};
use crate::ending::Cause;
use crate::semantics::printed::Pieces;
use crate::semantics::value::Value;
use crate::syntax::{Block, Clause, Directive, Symbol};

/// The clause that `~[` runs for `index`: that one, or else the first after a `~:;`.
fn numbered_clause(block: &Block, index: i64) -> Option<&Clause> {
    let mut is_default = false;
    let mut clauses = (0..).zip(&block.clauses);
    clauses
        .find(|(number, clause)| replace(&mut is_default, clause.end.colon) || *number == index)
        .map(|found| found.1)
}

impl<'a, Observer: FnMut(Step<'_>) -> ControlFlow<()>> Machine<'a, '_, Observer> {
    pub(super) fn block(&mut self, block: &'a Block) -> Run<Flow<'a>> {
        match block.open.symbol {
            Symbol::Conditional => self.conditional(block),
            Symbol::Case => self.case_conversion(block),
            Symbol::Loop => self.iteration(block).map(|()| Flow::Next),
            _ => self.justification(block).map(|()| Flow::Next),
        }
    }

    fn conditional(&mut self, block: &'a Block) -> Run<Flow<'a>> {
        let open = &block.open;
        let [selector] = self.at(open, |machine| machine.arguments.parameters(open))?;
        if open.colon && open.at {
            return Err(self.halt(Cause::MalformedConditional, open.span));
        }
        if let (Value::Integer(index), false) = (selector, open.colon || open.at) {
            return numbered_clause(block, index)
                .map_or(Ok(Flow::Next), |clause| self.sequence(&clause.body));
        }
        if !open.colon && !open.at {
            let cause = if selector == Value::Nil {
                Cause::ArgumentNotAnInteger
            } else {
                Cause::ParameterNotAnInteger
            };
            return Err(self.halt(cause, open.span));
        }
        let is_true = self.at(open, |machine| machine.arguments.next())? != Value::Nil;
        match block.clauses.get(usize::from(is_true)) {
            _ if open.at && is_true => self.optional_clause(block),
            _ if open.at => Ok(Flow::Next),
            Some(clause) => self.sequence(&clause.body),
            None => Ok(Flow::Overrun(open)),
        }
    }

    /// Runs a `~@[` whose argument is not NIL.
    fn optional_clause(&mut self, block: &'a Block) -> Run<Flow<'a>> {
        self.at(&block.open, |machine| machine.arguments.back(1))?;
        let flow = self.sequence(&block.clauses[0].body)?;
        let cause = match flow {
            Flow::Break(from) => landing(block, from)
                .filter(|next| next.symbol == Symbol::Separator || next.symbol.closer().is_some())
                .map(|_| Cause::MisplacedBreak),
            Flow::Next => (block.clauses.len() > 1).then_some(Cause::MalformedConditional),
            Flow::Overrun(_) => None,
        };
        cause.map_or(Ok(flow), |cause| Err(self.halt(cause, block.open.span)))
    }

    fn case_conversion(&mut self, block: &'a Block) -> Run<Flow<'a>> {
        let open = &block.open;
        let [] = self.at(open, |machine| machine.arguments.parameters(open))?;
        let section = self.printed.begin_section();
        let was_buffering = replace(&mut self.is_buffering, true);
        let left_by = self.scope(&block.clauses[0].body)?;
        self.is_buffering = was_buffering;
        let (start, end) = (section.start, self.printed.end_clause());
        self.printed.end_section(section, end);
        self.printed.convert_case(start, open.colon, open.at);
        Ok(left_by.map_or(Flow::Next, Flow::Break))
    }

    fn iteration(&mut self, block: &'a Block) -> Run<()> {
        let open = &block.open;
        let (limit, list) = self.at(open, |machine| machine.begin_iteration(block))?;
        let outer = list.map(|list| replace(&mut self.arguments, list));
        let clause = &block.clauses[0];
        // Only the pointer steers control, so with more turns than it has places the loop is in a cycle.
        let most_turns = self.arguments.length() as u64 + 1;
        for turn in 0..limit.unwrap_or(u64::MAX) {
            if self.arguments.is_exhausted() && !(turn == 0 && clause.end.colon) {
                break;
            }
            if clause.body.is_empty() {
                return Err(self.halt(Cause::EmptyLoop, open.span));
            }
            if limit.is_none() && turn == most_turns {
                return Err(self.halt(Cause::EndlessLoop, open.span));
            }
            if self.turn(open, clause)?.is_break() {
                break;
            }
        }
        self.arguments = outer.unwrap_or(self.arguments);
        Ok(())
    }

    /// Gives a loop's limit on turns, and the list that it enters unless it is a `~@{`.
    #[inline]
    fn begin_iteration(
        &mut self,
        block: &Block,
    ) -> Result<(Option<u64>, Option<Arguments<'a>>), Cause> {
        let [limit] = self.arguments.parameters(&block.open)?;
        let limit = if limit == Value::Nil {
            None
        } else {
            Some(limit.count_or(0)?)
        };
        if block.clauses[0].body.is_empty() {
            // This argument should be the body, which is found wanting only if a turn begins.
            self.arguments.next()?;
        }
        if block.open.at {
            return Ok((limit, None));
        }
        let value = self.arguments.next()?;
        let list = self.arguments.elements_of(value);
        list.require_list()?;
        Ok((limit, Some(list)))
    }

    #[inline]
    fn turn(&mut self, open: &Directive, clause: &'a Clause) -> Run<ControlFlow<()>> {
        let ends_loop = if open.colon {
            self.turn_over_sublist(open, clause)?
                .is_some_and(|left_by| left_by.colon)
        } else {
            if !open.at {
                self.arguments.forget_consumed();
            }
            self.scope(&clause.body)?.is_some()
        };
        Ok(if ends_loop {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    }

    /// Runs a turn of `~:{`, whose arguments are the elements of the next argument.
    fn turn_over_sublist(
        &mut self,
        open: &Directive,
        clause: &'a Clause,
    ) -> Run<Option<&'a Directive>> {
        let value = if !open.at && self.arguments.is_exhausted() {
            Value::Nil
        } else {
            self.at(open, |machine| machine.arguments.next())?
        };
        let lists = self.arguments;
        self.arguments = lists.elements_of(value);
        let had_more_lists = replace(&mut self.has_more_lists, !lists.is_exhausted());
        let left_by = self.scope(&clause.body)?;
        (self.arguments, self.has_more_lists) = (lists, had_more_lists);
        Ok(left_by)
    }

    /// Runs `~<…~>`, and also `~<…~:>`, which CLISP treats alike but allows no parameters.
    fn justification(&mut self, block: &'a Block) -> Run<()> {
        let open = &block.open;
        if !open.parameters.is_empty() && block.clauses.last().is_some_and(|last| last.end.colon) {
            return Err(self.halt(Cause::TooManyParameters, open.span));
        }
        let field = self
            .at(open, |machine| machine.arguments.parameters::<4>(open))?
            .into();
        let overflow_separator =
            Some(&block.clauses[0].end).filter(|end| end.symbol == Symbol::Separator && end.colon);
        let needs_layout = !open.parameters.is_empty() || overflow_separator.is_some();
        let section = self.printed.begin_section();
        let was_buffering = replace(&mut self.is_buffering, true);
        let (start, mut end) = (section.start, section.start);
        let (mut ends, mut overflow) = (Vec::new(), None);
        for clause in &block.clauses {
            let left_by = self.scope(&clause.body)?;
            if let Some(separator) = overflow_separator.filter(|_| ends.is_empty())
                && left_by.is_none_or(|from| {
                    landing(block, from).is_some_and(|next| std::ptr::eq(next, separator))
                })
            {
                overflow = Some(self.at(separator, |machine| {
                    machine.arguments.first_parameters(separator)
                })?);
            }
            if left_by.is_some() {
                break;
            }
            end = self.printed.end_clause();
            ends.extend(needs_layout.then_some(end));
        }
        self.is_buffering = was_buffering;
        self.printed.end_section(section, end);
        if needs_layout {
            let pieces = Pieces {
                field,
                colon: open.colon,
                at: open.at,
                ends: &ends,
                overflow,
            };
            self.at(open, |machine| machine.printed.justify(start, &pieces))?;
        }
        Ok(())
    }
}
