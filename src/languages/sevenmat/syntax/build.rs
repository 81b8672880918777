//! Turns the grammar's pairs into items and statements.

use pest::Parser;
use sixmat_runtime::stack::with_stack;

use super::fault::Faults;
use super::tokens::Grammar;
use super::{
    Base, Block, Declaration, Function, Kind, Loop, Name, Rule, Statement, StatementKind,
    Structure, Token, Tree, expression, literal, nesting,
};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sevenmat::codes;
use crate::source::Span;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// Parses `text`, whose nesting is within the limit.
pub(super) fn tree<'a>(
    whole: Span,
    text: &'a str,
    tokens: &[Token<'a>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Tree<'a> {
    let is_code = |token: &Token<'_>| token.rule != Rule::comment;
    let tokens: Vec<_> = tokens.iter().copied().filter(is_code).collect();
    let mut builder = Builder {
        text,
        tokens: &tokens,
        faults: Faults::new(text, &tokens),
        tree: Tree::refused(text, whole),
        is_unclosed: false,
        diagnostics,
    };
    match with_stack(|| Grammar::parse(Rule::program, text)) {
        Ok(items) => items.for_each(|item| builder.item(item)),
        Err(_) => builder.report(
            Diagnostic::new(codes::TOO_LARGE, "this file nests too deeply to be read")
                .at(whole.part(0..0), ""),
        ),
    }
    builder.tree
}

pub(super) struct Builder<'a, 'b> {
    text: &'a str,
    /// Without the comments.
    tokens: &'b [Token<'a>],
    faults: Faults<'a, 'b>,
    tree: Tree<'a>,
    /// Whether the current item lacks a closing brace.
    is_unclosed: bool,
    diagnostics: &'b mut Vec<Diagnostic>,
}

/// The child of `pair` that `rule` matched.
pub(super) fn child<'a>(pair: &Pair<'a>, rule: Rule) -> Option<Pair<'a>> {
    children(pair, rule).next()
}

pub(super) fn children<'a>(
    pair: &Pair<'a>,
    rule: Rule,
) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    let inner = pair.clone().into_inner();
    inner.filter(move |child| child.as_rule() == rule)
}

/// A child that the grammar always gives `pair`.
pub(super) fn required<'a>(pair: &Pair<'a>, rule: Rule) -> Pair<'a> {
    child(pair, rule).expect("the grammar requires this child")
}

impl<'a> Builder<'a, '_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() <= MOST_DIAGNOSTICS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The indexes of the tokens of `pair`.
    fn extent(&self, pair: &Pair<'a>) -> std::ops::Range<usize> {
        let index = |offset: usize| {
            self.tokens
                .partition_point(|token| (token.span.start as usize) < offset)
        };
        index(pair.as_span().start())..index(pair.as_span().end())
    }

    /// The span of `pair`, without the space and comments that pest may leave at its end.
    pub(super) fn span(&self, pair: &Pair<'a>) -> Span {
        let span = self.exact_span(pair);
        let last = self.tokens[self.extent(pair)].last();
        last.map_or(span, |last| span.to(last.span))
    }

    /// The span of a pair that ends with a token.
    pub(super) fn exact_span(&self, pair: &Pair<'a>) -> Span {
        let span = pair.as_span();
        self.tree.span.part(span.start()..span.end())
    }

    pub(super) fn name(&self, pair: &Pair<'a>) -> Name<'a> {
        Name {
            text: pair.as_str(),
            span: self.exact_span(pair),
        }
    }

    fn item(&mut self, pair: Pair<'a>) {
        match pair.as_rule() {
            Rule::structure => self.structure(&pair),
            Rule::function => self.function(&pair),
            Rule::declaration => {
                let global = self.declaration(&pair);
                self.tree.globals.push(global);
            }
            Rule::faulty_item => {
                let block = self.fault(&pair, Rule::item);
                self.tree.orphans.extend(block);
            }
            _ => {}
        }
        if std::mem::take(&mut self.is_unclosed) {
            let extent = self.extent(&pair);
            let (next, tokens) = (self.tokens.get(extent.end), &self.tokens[extent]);
            // These take the rest of their line, braces and all.
            let hides_brace = |token: &Token<'_>| {
                matches!(token.rule, Rule::unclosed_string | Rule::foreign_quotes)
                    && token.text.contains('}')
            };
            if !tokens.iter().any(hides_brace)
                && let Some(diagnostic) = nesting::unclosed(self.text, tokens, next)
            {
                self.report(diagnostic);
            }
        }
    }

    fn structure(&mut self, pair: &Pair<'a>) {
        let mut fields = Vec::new();
        for part in pair.clone().into_inner() {
            match part.as_rule() {
                Rule::field => fields.push(self.declaration(&part)),
                Rule::fault => drop(self.fault(&part, Rule::field)),
                Rule::unclosed => self.is_unclosed = true,
                _ => {}
            }
        }
        self.tree.structures.push(Structure {
            name: self.name(&required(pair, Rule::name)),
            fields,
            span: self.span(pair),
        });
    }

    fn function(&mut self, pair: &Pair<'a>) {
        let parameters = children(pair, Rule::parameter);
        let function = Function {
            name: self.name(&required(pair, Rule::name)),
            parameters: parameters.map(|pair| self.declaration(&pair)).collect(),
            result: child(pair, Rule::kind).map(|kind| self.kind(&kind)),
            body: self.block(&required(pair, Rule::block)),
            span: self.span(pair),
        };
        self.tree.functions.push(function);
    }

    fn kind(&self, pair: &Pair<'a>) -> Kind<'a> {
        let length = |suffix| child(&suffix, Rule::integer).map(|n| literal::count(n.as_str()));
        Kind {
            base: match child(pair, Rule::name) {
                Some(name) => Base::Structure(self.name(&name)),
                None => Base::Scalar(literal::scalar(required(pair, Rule::scalar).as_str())),
            },
            suffixes: children(pair, Rule::suffix).map(length).collect(),
            span: self.span(pair),
        }
    }

    fn declaration(&mut self, pair: &Pair<'a>) -> Declaration<'a> {
        Declaration {
            kind: self.kind(&required(pair, Rule::kind)),
            name: self.name(&required(pair, Rule::name)),
            value: self.value(pair),
            span: self.span(pair),
        }
    }

    fn block(&mut self, pair: &Pair<'a>) -> Block<'a> {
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
            Rule::fault => StatementKind::Fault(self.fault(pair, Rule::statement)),
            Rule::unclosed => {
                self.is_unclosed = true;
                StatementKind::Fault(None)
            }
            _ => return None,
        };
        let mut span = self.span(pair);
        if matches!(kind, StatementKind::If(..) | StatementKind::Loop(_)) {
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

    /// Reports text that should have been a `wanted`, and gives the block after it.
    fn fault(&mut self, pair: &Pair<'a>, wanted: Rule) -> Option<Block<'a>> {
        let block = child(pair, Rule::block);
        let mut extent = self.extent(pair);
        if let Some(block) = &block {
            extent.end = self.extent(block).start + 1;
        }
        let names = self.tokens[extent.clone()].iter();
        let names = names.filter(|token| token.rule == Rule::name);
        self.tree.excused.extend(names.map(|token| token.text));
        if self.diagnostics.len() <= MOST_DIAGNOSTICS
            && let Some(diagnostic) = self.faults.describe(extent, wanted)
        {
            self.report(diagnostic);
        }
        let block = block.map(|block| self.block(&block));
        self.faults.note_end(self.extent(pair).end);
        block
    }
}
