//! Choices, case conversion and justification.

use std::mem::replace;

use super::Host;
use super::landing::landing;
use super::machine::{Flow, Machine, Run};
use crate::kind::ErrorKind;
use crate::semantics::item::{Item, List};
use crate::semantics::printed::Pieces;
use crate::semantics::scalar::Scalar;
use crate::syntax::{Block, Clause, Symbol};

/// The clause that `~[` runs for `index`: that one, or else the first after a `~:;`.
fn numbered_clause(block: &Block, index: i64) -> Option<&Clause> {
    let mut is_default = false;
    let mut clauses = (0..).zip(&block.clauses);
    clauses
        .find(|(number, clause)| replace(&mut is_default, clause.end.colon) || *number == index)
        .map(|found| found.1)
}

impl<'a, L: List<'a>, H: Host<L>> Machine<'a, '_, L, H> {
    pub(super) fn block<'t>(&mut self, block: &'t Block) -> Run<'a, L, Flow<'t>> {
        match block.open.symbol {
            Symbol::Conditional => self.conditional(block),
            Symbol::Case => self.case_conversion(block),
            Symbol::Loop => self.iteration(block).map(|()| Flow::Next),
            _ => self.justification(block).map(|()| Flow::Next),
        }
    }

    fn conditional<'t>(&mut self, block: &'t Block) -> Run<'a, L, Flow<'t>> {
        let open = &block.open;
        let [selector] = self.at(open, |machine| machine.cursor.parameters(open))?;
        if open.colon && open.at {
            return Err(self.halt(ErrorKind::MalformedConditional, open.span));
        }
        if !open.colon && !open.at {
            let index = self.at(open, |machine| match selector.integer()? {
                Some(index) => Ok(index),
                None => match machine.cursor.next()?.scalar() {
                    Scalar::Integer(index) => Ok(index),
                    _ => Err(ErrorKind::NotAnInteger),
                },
            })?;
            return numbered_clause(block, index)
                .map_or(Ok(Flow::Next), |clause| self.sequence(&clause.body));
        }
        let is_true = !matches!(self.at(open, |machine| machine.cursor.next())?, Item::Nil);
        match block.clauses.get(usize::from(is_true)) {
            _ if open.at && is_true => self.optional_clause(block),
            _ if open.at => Ok(Flow::Next),
            Some(clause) => self.sequence(&clause.body),
            None => Ok(Flow::Overrun(open)),
        }
    }

    /// Runs a `~@[` whose argument is not NIL.
    fn optional_clause<'t>(&mut self, block: &'t Block) -> Run<'a, L, Flow<'t>> {
        self.at(&block.open, |machine| machine.cursor.back(1))?;
        let flow = self.sequence(&block.clauses[0].body)?;
        let cause = match flow {
            Flow::Break(from) => landing(block, from)
                .filter(|next| next.symbol == Symbol::Separator || next.symbol.closer().is_some())
                .map(|_| ErrorKind::MisplacedBreak),
            Flow::Next => (block.clauses.len() > 1).then_some(ErrorKind::MalformedConditional),
            Flow::Overrun(_) => None,
        };
        cause.map_or(Ok(flow), |cause| Err(self.halt(cause, block.open.span)))
    }

    fn case_conversion<'t>(&mut self, block: &'t Block) -> Run<'a, L, Flow<'t>> {
        let open = &block.open;
        let [] = self.at(open, |machine| machine.cursor.parameters(open))?;
        let section = self.printed.begin_section();
        let was_buffering = replace(&mut self.is_buffering, true);
        let left_by = self.scope(&block.clauses[0].body)?;
        self.is_buffering = was_buffering;
        let (start, end) = (section.start, self.printed.end_clause());
        self.printed.end_section(section, end);
        self.printed.convert_case(start, open.colon, open.at);
        Ok(left_by.map_or(Flow::Next, Flow::Break))
    }

    /// Runs `~<…~>`, and also `~<…~:>`, which CLISP treats alike but allows no parameters.
    #[inline(never)]
    fn justification(&mut self, block: &Block) -> Run<'a, L, ()> {
        let open = &block.open;
        if !open.parameters.is_empty() && block.clauses.last().is_some_and(|last| last.end.colon) {
            return Err(self.halt(ErrorKind::TooManyParameters, open.span));
        }
        let field = self
            .at(open, |machine| machine.cursor.parameters::<4>(open))?
            .into();
        let overflow_separator =
            Some(&block.clauses[0].end).filter(|end| end.symbol == Symbol::Separator && end.colon);
        let needs_layout = !open.parameters.is_empty() || overflow_separator.is_some();
        let first_read = self.first_read;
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
                self.first_read = self.cursor.pointer();
                overflow = Some(self.at(separator, |machine| {
                    machine.cursor.first_parameters(separator)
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
            self.first_read = first_read;
            self.at(open, |machine| machine.printed.justify(start, &pieces))?;
        }
        Ok(())
    }
}
