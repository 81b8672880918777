//! Turns the grammar's pairs into statements.

use sixmat_runtime::stack::with_stack;

use super::build::{Builder, Pair, child, children, required};
use super::{Block, Fault, ForEach, Loop, Match, Rule, Statement, StatementKind, expression};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;

impl<'a> Builder<'a, '_> {
    pub(super) fn block(&mut self, pair: &Pair<'a>) -> Block<'a> {
        let parts = pair.clone().into_inner();
        let statements = with_stack(|| parts.filter_map(|part| self.statement(&part)).collect());
        Block {
            statements,
            span: self.exact_span(pair),
        }
    }

    /// `None` for punctuation.
    fn statement(&mut self, pair: &Pair<'a>) -> Option<Statement<'a>> {
        let kind = match pair.as_rule() {
            Rule::declaration => StatementKind::Declare(Box::new(self.declaration(pair))),
            Rule::assignment => self.assignment(pair),
            Rule::call => StatementKind::Call(self.primary(pair)),
            Rule::print => StatementKind::Print(self.values(pair)),
            Rule::return_statement => StatementKind::Return(self.value(pair)),
            Rule::break_word => StatementKind::Break,
            Rule::continue_word => StatementKind::Continue,
            Rule::conditional => self.conditional(pair),
            Rule::while_loop | Rule::for_loop => self.repetition(pair),
            Rule::for_each => self.for_each(pair),
            Rule::selection => self.selection(pair),
            Rule::fault => StatementKind::Fault(self.fault(pair, Rule::statement)),
            Rule::unclosed => {
                self.is_unclosed = true;
                StatementKind::Fault(Fault::default())
            }
            _ => return None,
        };
        let mut span = self.span(pair);
        if matches!(
            kind,
            StatementKind::If(..)
                | StatementKind::Loop(_)
                | StatementKind::ForEach(_)
                | StatementKind::Match(_)
        ) {
            span = span.to(self.exact_span(&required(pair, Rule::close)));
        }
        Some(Statement { kind, span })
    }

    fn assignment(&mut self, pair: &Pair<'a>) -> StatementKind<'a> {
        StatementKind::Assign(
            Box::new(self.operand(&required(pair, Rule::place))),
            child(pair, Rule::update).map(|mark| expression::arithmetic(mark.as_str())),
            Box::new(self.expression(&required(pair, Rule::expression))),
        )
    }

    fn conditional(&mut self, pair: &Pair<'a>) -> StatementKind<'a> {
        let mut blocks = children(pair, Rule::block);
        let branches = children(pair, Rule::expression)
            .zip(&mut blocks)
            .map(|(test, block)| (self.expression(&test), self.block(&block)))
            .collect();
        StatementKind::If(branches, blocks.next().map(|block| self.block(&block)))
    }

    fn repetition(&mut self, pair: &Pair<'a>) -> StatementKind<'a> {
        let (mut start, mut step, mut is_past_start) = (None, None, false);
        for part in pair.clone().into_inner() {
            match part.as_rule() {
                Rule::semicolon => is_past_start = true,
                Rule::assignment if is_past_start => step = self.statement(&part),
                Rule::assignment | Rule::declaration => start = self.statement(&part),
                _ => {}
            }
        }
        StatementKind::Loop(Box::new(Loop {
            is_while: pair.as_rule() == Rule::while_loop,
            start,
            test: self.value(pair),
            step,
            body: self.block(&required(pair, Rule::block)),
        }))
    }

    fn for_each(&mut self, pair: &Pair<'a>) -> StatementKind<'a> {
        let mut variable = self.declared(pair);
        variable.span = variable.kind.span.to(variable.name.span);
        StatementKind::ForEach(Box::new(ForEach {
            variable,
            value: self.expression(&required(pair, Rule::expression)),
            body: self.block(&required(pair, Rule::block)),
        }))
    }

    fn selection(&mut self, pair: &Pair<'a>) -> StatementKind<'a> {
        let mut selection = Match {
            value: self.expression(&required(pair, Rule::expression)),
            arms: Vec::new(),
            otherwise: None,
            faults: Vec::new(),
            span: self
                .exact_span(&required(pair, Rule::open_brace))
                .to(self.span(pair)),
        };
        for part in pair.clone().into_inner() {
            match part.as_rule() {
                Rule::arm => self.arm(&part, &mut selection),
                Rule::fault => selection.faults.push(self.fault(&part, Rule::arm)),
                Rule::unclosed => {
                    self.is_unclosed = true;
                    selection.faults.push(Fault::default());
                }
                _ => {}
            }
        }
        StatementKind::Match(Box::new(selection))
    }

    fn arm(&mut self, pair: &Pair<'a>, selection: &mut Match<'a>) {
        let (labels, block) = (self.values(pair), self.block(&required(pair, Rule::block)));
        if let Some(otherwise) = &selection.otherwise {
            self.report(
                Diagnostic::new(codes::SYNTAX, "`else` must be the last block of a `match`")
                    .at(self.span(pair), "this can never run")
                    .related(otherwise.span, "this takes every value that is left"),
            );
        }
        match labels.is_empty() {
            true => selection.otherwise = Some(block),
            false => selection.arms.push((labels, block)),
        }
    }
}
