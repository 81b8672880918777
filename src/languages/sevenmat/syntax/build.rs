//! Turns the grammar's pairs into items and types.

use pest::Parser;
use sixmat_runtime::stack::with_stack;

use super::fault::Faults;
use super::tokens::Grammar;
use super::{
    Base, Constant, Declaration, Enumeration, Fault, Function, Import, Kind, Name, Rule, Structure,
    Test, Token, Tree, foreign_words, literal, nesting, salvage,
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
        type_parameters: Vec::new(),
        is_unclosed: false,
        diagnostics,
    };
    match with_stack(|| Grammar::parse(Rule::program, text)) {
        Ok(items) => {
            builder.tree.is_refused = false;
            items.for_each(|item| builder.item(item));
        }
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
    /// The types that the current function is over.
    type_parameters: Vec<Name<'a>>,
    /// Whether the current item lacks a closing brace.
    pub(super) is_unclosed: bool,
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
        // A type may end in the middle of `>>`.
        let end = last.map_or(span.end, |last| last.span.end.min(span.end));
        Span { end, ..span }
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
            Rule::enumeration => self.enumeration(&pair),
            Rule::import => self.import(&pair),
            Rule::constant => self.constant(&pair),
            Rule::test => self.test(&pair),
            Rule::function => self.function(&pair),
            Rule::declaration => {
                let global = self.declaration(&pair);
                self.tree.globals.push(global);
            }
            Rule::faulty_item => {
                let fault = self.fault(&pair, Rule::item);
                self.tree.orphans.extend(fault.block);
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

    fn enumeration(&mut self, pair: &Pair<'a>) {
        let (name, mut values) = (self.name(&required(pair, Rule::name)), Vec::new());
        for part in pair.clone().into_inner() {
            match part.as_rule() {
                Rule::enumerator => values.push(self.name(&required(&part, Rule::name))),
                Rule::fault => drop(self.fault(&part, Rule::enumerator)),
                Rule::unclosed => self.is_unclosed = true,
                _ => {}
            }
        }
        if values.is_empty() && !self.is_unclosed && child(pair, Rule::fault).is_none() {
            self.report(
                Diagnostic::new(codes::SYNTAX, "an enumeration needs a value")
                    .at(name.span, "this has none")
                    .hint("its variables start as the first: `enum light { RED, GREEN }`"),
            );
        }
        let span = self.span(pair);
        self.tree
            .enumerations
            .push(Enumeration { name, values, span });
    }

    fn import(&mut self, pair: &Pair<'a>) {
        if let Some(path) = self.string(&required(pair, Rule::string)) {
            let span = self.span(pair);
            self.tree.imports.push(Import { path, span });
        }
    }

    fn constant(&mut self, pair: &Pair<'a>) {
        let constant = Constant {
            name: self.name(&required(pair, Rule::name)),
            value: self.expression(&required(pair, Rule::expression)),
            span: self.span(pair),
        };
        self.tree.constants.push(constant);
    }

    fn test(&mut self, pair: &Pair<'a>) {
        let name = self.string(&required(pair, Rule::string));
        let function = Function {
            name: self.name(&required(pair, Rule::test_word)),
            type_parameters: Vec::new(),
            parameters: Vec::new(),
            result: None,
            body: self.block(&required(pair, Rule::block)),
            span: self.span(pair),
        };
        match name {
            Some(name) => self.tree.tests.push(Test { name, function }),
            None => self.tree.orphans.push(function.body),
        }
    }

    fn function(&mut self, pair: &Pair<'a>) {
        let names =
            children(pair, Rule::type_parameters).flat_map(|list| children(&list, Rule::name));
        self.type_parameters = names.map(|name| self.name(&name)).collect();
        let parameters = children(pair, Rule::parameter);
        let function = Function {
            name: self.name(&required(pair, Rule::name)),
            parameters: parameters.map(|pair| self.declaration(&pair)).collect(),
            result: child(pair, Rule::lone_kind).map(|kind| self.kind(&kind)),
            body: self.block(&required(pair, Rule::block)),
            span: self.span(pair),
            type_parameters: std::mem::take(&mut self.type_parameters),
        };
        self.tree.functions.push(function);
    }

    fn kind(&mut self, pair: &Pair<'a>) -> Kind<'a> {
        let suffixes = children(pair, Rule::suffix);
        Kind {
            base: with_stack(|| self.base(pair)),
            suffixes: suffixes.map(|suffix| self.value(&suffix)).collect(),
            span: self.span(pair),
        }
    }

    fn base(&mut self, kind: &Pair<'a>) -> Base<'a> {
        let first = kind.clone().into_inner().next().expect("a type has a base");
        match first.as_rule() {
            Rule::scalar => Base::Scalar(literal::scalar(first.as_str())),
            Rule::struct_word => Base::Structure(self.name(&required(kind, Rule::name))),
            Rule::enum_word => Base::Enumeration(self.name(&required(kind, Rule::name))),
            Rule::map => {
                let mut parts = children(&first, Rule::lone_kind);
                let mut next = || {
                    self.kind(&parts.next().expect("a map has two types"))
                        .into()
                };
                Base::Map(next(), next())
            }
            _ => {
                let name = self.name(&first);
                match self
                    .type_parameters
                    .iter()
                    .position(|known| known.text == name.text)
                {
                    Some(position) => Base::Parameter(name, position),
                    None => self.unknown_type(name),
                }
            }
        }
    }

    fn unknown_type(&mut self, name: Name<'a>) -> Base<'a> {
        // The head that was to declare it may be a fault.
        if !self.tree.excused.contains(name.text) || name.text.len() > 1 {
            self.report(foreign_words::not_a_type(name, &self.tree));
        }
        Base::Fault
    }

    /// The type and the name in `pair`, without any value.
    pub(super) fn declared(&mut self, pair: &Pair<'a>) -> Declaration<'a> {
        Declaration {
            is_reference: child(pair, Rule::ref_word).is_some(),
            kind: self.kind(&required(pair, Rule::kind)),
            name: self.name(&required(pair, Rule::name)),
            value: None,
            span: self.span(pair),
        }
    }

    pub(super) fn declaration(&mut self, pair: &Pair<'a>) -> Declaration<'a> {
        let declared = self.declared(pair);
        Declaration {
            value: self.value(pair),
            ..declared
        }
    }

    /// Reports text that should have been a `wanted`, and gives what can still be checked of it.
    pub(super) fn fault(&mut self, pair: &Pair<'a>, wanted: Rule) -> Fault<'a> {
        let block = child(pair, Rule::block);
        let mut extent = self.extent(pair);
        if let Some(block) = &block {
            extent.end = self.extent(block).start + 1;
        }
        let mut fault =
            salvage::names(&self.tokens[extent.clone()], wanted, &mut self.tree.excused);
        // The arms that follow a wrong head would each be a wrong statement.
        let has_arms = matches!(self.tokens[extent.start].text, "match" | "switch");
        if self.diagnostics.len() <= MOST_DIAGNOSTICS
            && let Some(diagnostic) = self.faults.describe(extent, wanted)
        {
            self.report(diagnostic);
        }
        fault.block = block.filter(|_| !has_arms).map(|block| self.block(&block));
        self.faults.note_end(self.extent(pair).end);
        fault
    }
}
