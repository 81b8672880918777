//! Parses parameters, the headers that declare them, and ranges.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Parser, State, missing_comma};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Rule, Token};
use crate::languages::sixmat::syntax::literal::integer;
use crate::languages::sixmat::syntax::parameters::{Declarations, Meaning, split_amount};
use crate::languages::sixmat::syntax::{
    Argument, Bracket, Each, Item, ItemKind, Name, Operand, Signature,
};
use crate::source::Span;

const EACH_FORM: &str = "write `EACH @c IN \"abc\" { ... }`, or `EACH @n IN 1..9 { ... }`";
/// The most parameters among which a misspelt one is looked for.
const MOST_CANDIDATES: usize = 200;

impl<'a> Parser<'a> {
    /// The signature of the macro whose `name` has just been read. The tokens of its parameters
    /// are then passed over.
    pub(super) fn signature(&mut self, name: Name) -> Signature {
        let offset = (name.span.end - self.whole.start) as usize;
        let header: Vec<_> = lexer::header(Rule::macro_header, self.text, offset).collect();
        let declarations = self.declare(&header);
        let spans = |wants_block: bool| {
            let names = declarations.names.iter();
            names
                .filter(move |name| name.2 == wants_block)
                .map(|name| name.1)
        };
        let signature = Signature {
            name,
            parameters: spans(false).collect(),
            block: spans(true).next(),
        };
        self.state = State::InHeader {
            end: header.iter().map(Token::end).max().unwrap_or(0),
            is_each: false,
        };
        self.declarations = Some(declarations);
        signature
    }

    /// Takes a token `@name`.
    #[inline(never)]
    pub(super) fn parameter(&mut self, token: Token<'_>, span: Span) {
        let follows_each = self.follows_word("EACH");
        if follows_each && self.each_header(token) {
            return;
        }
        let (name, amount) = split_amount(token.text);
        let name_span = span.part(0..name.len());
        let Some(parameter) = self.scopes.find(&name.to_uppercase()) else {
            let diagnostic = if follows_each {
                Diagnostic::new(
                    codes::MALFORMED_EACH,
                    "`IN` must follow the variables of `EACH`",
                )
                .at(span, "the variables start here")
                .hint(EACH_FORM)
            } else {
                self.unknown_parameter(name, name_span)
            };
            return self.refuse(diagnostic, span);
        };
        match (parameter.meaning, amount) {
            (Meaning::Argument(slot), "") => {
                self.argument(Operand::Parameter { slot, amount: None }, span)
            }
            (Meaning::Argument(slot), _) => match integer(amount, span, self.diagnostics) {
                None => self.recover(span),
                amount => self.argument(Operand::Parameter { slot, amount }, span),
            },
            (Meaning::Block, "") => self.item(ItemKind::BlockParameter, span),
            (Meaning::Block, _) => {
                let diagnostic =
                    Diagnostic::new(codes::NO_NEIGHBOUR, "nothing can be added to a block")
                        .at(span, format!("`{name}` is a block parameter"))
                        .fix("remove the amount", span, name);
                self.refuse(diagnostic, span);
            }
        }
    }

    /// Makes the last item a repetition, if `first` starts a list of variables and `IN` follows it.
    fn each_header(&mut self, first: Token<'_>) -> bool {
        let header: Vec<_> = lexer::header(Rule::each_header, self.text, first.offset).collect();
        let Some(end) = header.last().map(Token::end) else {
            return false;
        };
        self.end_declarations(None);
        let mut declarations = self.declare(&header);
        let variables: Arc<[Span]> = declarations.names.iter().map(|name| name.1).collect();
        if let Some(item) = self.nesting.items.last_mut() {
            item.kind = ItemKind::Each(Box::new(Each {
                variables,
                lists: Vec::new(),
            }));
            item.span.end = self.whole.start + end as u32;
            declarations.each = Some(item.span);
        }
        self.declarations = Some(declarations);
        self.state = State::InHeader { end, is_each: true };
        true
    }

    fn declare(&mut self, header: &[Token<'_>]) -> Declarations {
        let (mut declarations, mut seen) = (Declarations::default(), HashMap::new());
        let (mut is_block, mut lacks_comma) = (false, None);
        for token in header {
            let span = self.whole.part(token.offset..token.end());
            match token.rule {
                Rule::block_parameter => {
                    (is_block, lacks_comma) = (true, None);
                    let is_last = !header
                        .iter()
                        .rev()
                        .take_while(|later| later.offset >= token.end())
                        .any(|later| later.rule == Rule::parameter);
                    self.diagnostics
                        .extend(bad_block(token.text, span, is_last));
                }
                Rule::comma => lacks_comma = None,
                Rule::parameter => {
                    self.diagnostics.extend(
                        lacks_comma
                            .replace(span)
                            .map(|before| missing_comma(before, span)),
                    );
                    let name = token.text.to_uppercase();
                    let earlier = seen.insert(name.clone(), span);
                    self.diagnostics
                        .extend(bad_declaration(token.text, span, earlier));
                    declarations
                        .names
                        .push((name, span, std::mem::take(&mut is_block)));
                }
                _ => {}
            }
        }
        declarations
    }

    /// Gives the parameters that were last declared to the body that opens with `bracket`, and
    /// checks that an `EACH` has its lists and its block.
    pub(super) fn end_declarations(&mut self, bracket: Option<Bracket>) {
        let Some(declarations) = self.declarations.take() else {
            return;
        };
        if let Some(each) = declarations.each {
            self.check_each(each, bracket);
        }
        if bracket.is_some() {
            self.scopes.open(declarations, self.nesting.depth());
        }
    }

    fn check_each(&mut self, start: Span, bracket: Option<Bracket>) {
        let items = &mut self.nesting.items;
        let index = items.partition_point(|item| item.span.start < start.start);
        let is_last = index + 1 == items.len();
        // It is no longer there if its lists had an error.
        let Some(Item { kind, span }) = items.get_mut(index) else {
            return;
        };
        let ItemKind::Each(each) = kind else { return };
        let (title, label) = match (each.variables.len(), each.lists.len()) {
            (variables, lists) if variables != lists => (
                "`EACH` needs one list for each variable",
                format!("variables: {variables}; lists: {lists}"),
            ),
            _ if is_last && bracket == Some(Bracket::Block) => return,
            _ => (
                "`EACH` needs braces round what it repeats",
                "`{ ... }` must follow this".to_owned(),
            ),
        };
        *kind = ItemKind::Fault;
        self.diagnostics.push(
            Diagnostic::new(codes::MALFORMED_EACH, title)
                .at(*span, label)
                .hint(EACH_FORM),
        );
    }

    fn unknown_parameter(&self, name: &str, span: Span) -> Diagnostic {
        let diagnostic = Diagnostic::new(
            codes::UNKNOWN_PARAMETER,
            format!("there is no parameter `{name}` here"),
        )
        .at(span, "unknown parameter");
        let (text, base) = (self.text, self.whole.start as usize);
        let visible = self
            .scopes
            .visible()
            .take(MOST_CANDIDATES)
            .map(|parameter| parameter.span);
        let visible: Vec<_> = visible
            .map(|span| &text[span.range().start - base..span.range().end - base])
            .collect();
        match nearest(name, visible.iter().copied()) {
            _ if name.contains('+') || name.ends_with('-') || !split_amount(name).1.is_empty() => {
                diagnostic.hint("a parameter takes one literal amount, as in `@n+2`")
            }
            // Any two names of one letter are alike.
            Some(meant) if name.len() > 2 || visible.len() == 1 => {
                diagnostic.fix(format!("did you mean `{meant}`?"), span, meant)
            }
            _ if visible.is_empty() => diagnostic.hint(format!(
                "declare it, as in `DEFINE name! {name} {{ ... }}` or `EACH {name} IN 1..9 {{ ... }}`"
            )),
            _ => diagnostic.hint(format!("the parameters here are `{}`", visible.join("`, `"))),
        }
    }

    /// Takes a token `..`.
    #[inline(never)]
    pub(super) fn dots(&mut self, span: Span) {
        let first = self
            .nesting
            .items
            .last_mut()
            .and_then(Item::arguments_mut)
            .and_then(|list| list.last());
        let is_range = first.is_some_and(|first| matches!(first.operand, Operand::Range(_)));
        match self.state {
            State::AfterArgument if !is_range => self.state = State::AfterDots(span),
            State::Recovering => {}
            _ => self.refuse(
                unbounded_range(span, "no first value comes before this"),
                span,
            ),
        }
    }

    /// Joins the last argument and `last` into a range.
    #[inline(never)]
    pub(super) fn finish_range(&mut self, last: Argument) {
        if let Some(item) = self.nesting.items.last_mut() {
            item.span.end = last.span.end;
            if let Some(arguments) = item.arguments_mut()
                && let Some(first) = arguments.pop()
            {
                arguments.push(Argument {
                    span: first.span.to(last.span),
                    operand: Operand::Range(Box::new([first, last])),
                });
            }
        }
        self.state = State::AfterArgument;
    }

    /// Refuses a range that still lacks its last value.
    pub(super) fn end_range(&mut self) {
        if let State::AfterDots(span) = self.state {
            self.refuse(unbounded_range(span, "no last value follows this"), span);
        }
    }

    fn refuse(&mut self, diagnostic: Diagnostic, span: Span) {
        self.diagnostics.push(diagnostic);
        self.recover(span);
    }
}

fn bad_declaration(name: &str, span: Span, earlier: Option<Span>) -> Option<Diagnostic> {
    let refusal =
        |title: String| Diagnostic::new(codes::BAD_PARAMETER, title).at(span, "declared here");
    if name.contains('+') || !split_amount(name).1.is_empty() {
        let diagnostic = refusal(format!("`{name}` cannot be the name of a parameter"))
            .note("a sign and digits after a name are an amount to add")
            .hint("leave out the sign, or write `_` for it");
        return Some(diagnostic);
    }
    let diagnostic =
        refusal(format!("`{name}` is declared twice")).related(earlier?, "first declared here");
    Some(diagnostic.hint("give it another name; names ignore case"))
}

fn bad_block(text: &str, span: Span, is_last: bool) -> Option<Diagnostic> {
    let refusal =
        |title: &str| Diagnostic::new(codes::BAD_PARAMETER, title).at(span, "declared here");
    if !is_last {
        let diagnostic = refusal("a block parameter must be the last one");
        return Some(
            diagnostic.hint("a use has one body, after all its arguments; move this to the end"),
        );
    }
    let braced = format!("{{{}}}", &text[1..text.len() - 1]);
    let diagnostic =
        (braced != text).then(|| refusal("a block parameter is declared in braces"))?;
    Some(diagnostic.fix(
        "write braces; it takes a group as well as a block",
        span,
        braced,
    ))
}

fn unbounded_range(span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(codes::BAD_RANGE, "a range needs a value on each side")
        .at(span, label)
        .hint("write a range as `1..9` or `'a'..'z'`")
}
