//! Turns the grammar's pairs into expressions.

use std::iter::Peekable;

use pest::iterators::Pairs;
use sixmat_runtime::stack::with_stack;

use super::build::{Builder, Pair, child, children, required};
use super::{Expression, ExpressionKind, Link, Operator, Quoted, Rule, literal};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::typed::{Arithmetic, Comparison};
use crate::languages::sevenmat::{codes, limits};
use crate::source::Span;

/// The rules of the infix operators, from loosest to tightest.
pub(crate) const LEVELS: [Rule; 9] = [
    Rule::or,
    Rule::and,
    Rule::compare,
    Rule::bit_or,
    Rule::bit_xor,
    Rule::bit_and,
    Rule::move_digits,
    Rule::add,
    Rule::multiply,
];

/// The operation of `+`, `+=` and their like.
pub(super) fn arithmetic(mark: &str) -> Arithmetic {
    match &mark[..1] {
        "+" => Arithmetic::Add,
        "-" => Arithmetic::Subtract,
        "*" => Arithmetic::Multiply,
        "/" => Arithmetic::Divide,
        "&" => Arithmetic::And,
        "|" => Arithmetic::Or,
        "^" => Arithmetic::Xor,
        "<" => Arithmetic::ShiftLeft,
        ">" => Arithmetic::ShiftRight,
        _ => Arithmetic::Remainder,
    }
}

fn operator(mark: &str) -> Operator {
    match mark {
        "||" => Operator::Or,
        "&&" => Operator::And,
        "==" => Operator::Compare(Comparison::Equal),
        "!=" => Operator::Compare(Comparison::NotEqual),
        "<" => Operator::Compare(Comparison::Less),
        "<=" => Operator::Compare(Comparison::LessOrEqual),
        ">" => Operator::Compare(Comparison::Greater),
        ">=" => Operator::Compare(Comparison::GreaterOrEqual),
        _ => Operator::Arithmetic(arithmetic(mark)),
    }
}

fn level(mark: &Pair<'_>) -> Option<usize> {
    LEVELS.iter().position(|&rule| rule == mark.as_rule())
}

fn height(kind: &ExpressionKind<'_>) -> usize {
    use ExpressionKind::*;
    match kind {
        Integer(_) | Truth(_) | Text(_) | Variable(_) | Fault => 0,
        Field(inner, _) | Not(inner) | Negate(inner) | Complement(inner) | Reference(inner) => {
            inner.height + 1
        }
        Conditional(test, yes, no) => test.height.max(yes.height).max(no.height) + 1,
        Slice(base, from, to) => {
            from.iter()
                .chain(to)
                .fold(base.height, |most, bound| most.max(bound.height))
                + 1
        }
        Record(entries) => {
            entries
                .iter()
                .map(|entry| entry.1.height)
                .max()
                .unwrap_or(0)
                + 1
        }
        Index(base, index) => base.height.max(index.height) + 1,
        Array(values) | Call(_, values) | Convert(_, _, values) => {
            values.iter().map(|value| value.height).max().unwrap_or(0) + 1
        }
        Chain(first, links) => links
            .iter()
            .fold(first.height, |left, link| left.max(link.operand.height) + 1),
    }
}

impl<'a> Builder<'a, '_> {
    /// The expression directly inside `pair`, if there is one.
    pub(super) fn value(&mut self, pair: &Pair<'a>) -> Option<Expression<'a>> {
        child(pair, Rule::expression).map(|value| self.expression(&value))
    }

    /// The expressions directly inside `pair`.
    pub(super) fn values(&mut self, pair: &Pair<'a>) -> Vec<Expression<'a>> {
        let values = children(pair, Rule::expression);
        values.map(|value| self.expression(&value)).collect()
    }

    pub(super) fn expression(&mut self, pair: &Pair<'a>) -> Expression<'a> {
        with_stack(|| self.choices(pair.clone().into_inner().peekable()))
    }

    /// Takes any number of `test ? value :`, and the last value.
    fn choices(&mut self, mut parts: Peekable<Pairs<'a, Rule>>) -> Expression<'a> {
        let (mut choices, mut last) = (Vec::new(), self.chain(&mut parts, 0));
        while let (Some(_question), Some(yes), Some(_colon)) =
            (parts.next(), parts.next(), parts.next())
        {
            choices.push((last, self.expression(&yes)));
            last = self.chain(&mut parts, 0);
        }
        if choices.len() > limits::EXPRESSION_HEIGHT {
            return self.too_long(choices[0].0.span.to(last.span), limits::EXPRESSION_HEIGHT);
        }
        choices.into_iter().rfold(last, |no, (test, yes)| {
            let span = test.span.to(no.span);
            self.node(
                ExpressionKind::Conditional(test.into(), yes.into(), no.into()),
                span,
            )
        })
    }

    /// Takes an operand, and the operators after it that are of `loosest` level or tighter.
    fn chain(&mut self, parts: &mut Peekable<Pairs<'a, Rule>>, loosest: usize) -> Expression<'a> {
        let first = self.operand(&parts.next().expect("an operand follows every operator"));
        let (mut links, mut span) = (Vec::new(), first.span);
        while let Some(mark) = parts.next_if(|mark| level(mark) >= Some(loosest)) {
            let operand = self.chain(parts, level(&mark).map_or(0, |level| level + 1));
            span = span.to(operand.span);
            links.push(Link {
                operator: operator(mark.as_str()),
                mark: self.name(&mark),
                operand,
            });
        }
        if links.is_empty() {
            return first;
        }
        self.node(ExpressionKind::Chain(Box::new(first), links), span)
    }

    /// An `operand` or a `place` of the grammar.
    pub(super) fn operand(&mut self, pair: &Pair<'a>) -> Expression<'a> {
        let mut parts = pair.clone().into_inner();
        if parts.len() > limits::NESTING + 1 {
            return self.too_long(self.span(pair), limits::NESTING);
        }
        let primary = parts.find(|part| part.as_rule() != Rule::prefix);
        let mut operand = self.primary(&primary.expect("every operand has a primary"));
        for suffix in parts {
            let span = operand.span.to(self.exact_span(&suffix));
            let kind = self.suffixed(Box::new(operand), &suffix);
            operand = self.node(kind, span);
        }
        let parts = pair.clone().into_inner().rev();
        for prefix in parts.filter(|part| part.as_rule() == Rule::prefix) {
            let span = self.exact_span(&prefix).to(operand.span);
            let kind = match prefix.as_str() {
                "-" => ExpressionKind::Negate(Box::new(operand)),
                "~" => ExpressionKind::Complement(Box::new(operand)),
                _ => ExpressionKind::Not(Box::new(operand)),
            };
            operand = self.node(kind, span);
        }
        operand
    }

    fn suffixed(&mut self, base: Box<Expression<'a>>, suffix: &Pair<'a>) -> ExpressionKind<'a> {
        match (self.value(suffix).map(Box::new), child(suffix, Rule::bound)) {
            (from, Some(bound)) => {
                ExpressionKind::Slice(base, from, self.value(&bound).map(Box::new))
            }
            (Some(index), None) => ExpressionKind::Index(base, index),
            (None, None) => ExpressionKind::Field(base, self.name(&required(suffix, Rule::name))),
        }
    }

    pub(super) fn primary(&mut self, pair: &Pair<'a>) -> Expression<'a> {
        let (text, span) = (pair.as_str(), self.exact_span(pair));
        let kind = match pair.as_rule() {
            Rule::integer => {
                literal::integer(text).map_or(ExpressionKind::Fault, ExpressionKind::Integer)
            }
            Rule::truth => ExpressionKind::Truth(text == "TRUE"),
            Rule::string => self.string(pair).map_or(ExpressionKind::Fault, |string| {
                ExpressionKind::Text(string.text)
            }),
            Rule::record => self.record(pair),
            Rule::name => ExpressionKind::Variable(self.name(pair)),
            Rule::array => ExpressionKind::Array(self.values(pair)),
            Rule::group => self.expression(&required(pair, Rule::expression)).kind,
            Rule::call => self.call(pair),
            _ => ExpressionKind::Fault,
        };
        self.node(kind, span)
    }

    /// `None` means that an error was reported.
    pub(super) fn string(&mut self, pair: &Pair<'a>) -> Option<Quoted> {
        let span = self.exact_span(pair);
        let text = literal::string(pair.as_str(), span).map_err(|mistake| self.report(*mistake));
        Some(Quoted {
            text: text.ok()?,
            span,
        })
    }

    fn record(&mut self, pair: &Pair<'a>) -> ExpressionKind<'a> {
        let entries = children(pair, Rule::entry).map(|entry| {
            let field = self.name(&required(&entry, Rule::name));
            (field, self.expression(&required(&entry, Rule::expression)))
        });
        ExpressionKind::Record(entries.collect())
    }

    /// `None` for any other part of a call.
    fn argument(&mut self, pair: &Pair<'a>) -> Option<Expression<'a>> {
        match pair.as_rule() {
            Rule::expression => Some(self.expression(pair)),
            Rule::reference => {
                let place = self.value(pair)?;
                let span = self.exact_span(pair).to(place.span);
                Some(self.node(ExpressionKind::Reference(Box::new(place)), span))
            }
            _ => None,
        }
    }

    fn call(&mut self, pair: &Pair<'a>) -> ExpressionKind<'a> {
        let arguments = pair
            .clone()
            .into_inner()
            .filter_map(|part| self.argument(&part))
            .collect();
        match child(pair, Rule::scalar) {
            Some(word) => {
                let target = literal::scalar(word.as_str());
                ExpressionKind::Convert(self.name(&word), target, arguments)
            }
            None => ExpressionKind::Call(self.name(&required(pair, Rule::name)), arguments),
        }
    }

    fn node(&mut self, kind: ExpressionKind<'a>, span: Span) -> Expression<'a> {
        match height(&kind) {
            height if height <= limits::EXPRESSION_HEIGHT => Expression { kind, span, height },
            _ => self.too_long(span, limits::EXPRESSION_HEIGHT),
        }
    }

    fn too_long(&mut self, span: Span, limit: usize) -> Expression<'a> {
        self.report(
            Diagnostic::new(codes::TOO_LARGE, "this expression is too long")
                .at(span, format!("more than {limit} operations in a row"))
                .hint("keep part of it in a variable"),
        );
        Expression {
            kind: ExpressionKind::Fault,
            span,
            height: 0,
        }
    }
}
