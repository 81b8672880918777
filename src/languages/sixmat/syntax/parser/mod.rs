//! Assembles tokens into items.

mod extensions;
mod file;
mod price;

use sixmat_runtime::syntax::{self as format, decode_escapes, tokenize};

use super::lexer::{Rule, Token};
use super::nesting::Nesting;
use super::parameters::{Declarations, Scopes};
use super::{
    Argument, Bracket, Call, Item, ItemKind, MissingComma, Name, Operand, Part, SharedCall, Side,
    Tree, fault, value_of,
};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::source::Span;
pub(crate) use file::parse;

/// What the last token allows to follow.
#[derive(Clone, Copy, PartialEq)]
enum State {
    /// No argument list is open.
    Between,
    AfterName,
    AfterArgument,
    AfterComma(Span),
    AfterDots(Span),
    /// The tokens before the offset `end` declare parameters, and have been read already.
    InHeader {
        end: usize,
        is_each: bool,
    },
    /// Arguments are skipped, because their instruction has an error.
    Recovering,
}

/// Takes the tokens of a file, or those between a template's backticks.
pub(crate) struct Parser<'a> {
    text: &'a str,
    /// Where `text` stands in its file.
    whole: Span,
    diagnostics: &'a mut Vec<Diagnostic>,
    nesting: Nesting,
    state: State,
    scopes: Scopes,
    /// The parameters of a body that is yet to open.
    declarations: Option<Declarations>,
    missing_commas: Vec<MissingComma>,
    unclosed_literals: usize,
    has_given_up: bool,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(
        text: &'a str,
        whole: Span,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Parser<'a> {
        Parser {
            text,
            whole,
            diagnostics,
            nesting: Nesting::default(),
            state: State::Between,
            scopes: Scopes::default(),
            declarations: None,
            missing_commas: Vec::new(),
            unclosed_literals: 0,
            has_given_up: false,
        }
    }

    pub(crate) fn token(&mut self, token: Token<'_>) {
        let span = self.whole.part(token.offset..token.end());
        match self.state {
            State::InHeader { end, .. } if token.offset < end => return,
            State::InHeader { is_each: true, .. } => self.state = State::AfterName,
            State::InHeader { .. } => self.state = State::Between,
            State::AfterDots(_) if ends_range(token.rule) => self.end_range(),
            _ => {}
        }
        match token.rule {
            Rule::comment => {}
            Rule::parameter => self.parameter(token, span),
            Rule::dots => self.dots(span),
            Rule::name => self.name(Name {
                text: token.text.to_uppercase().into(),
                span,
                comma: matches!(self.state, State::AfterComma(_)).then_some(Side::Before),
            }),
            Rule::comma => self.comma(span),
            Rule::separator => self.end_arguments(),
            Rule::open => self.open(
                if token.text == "{" {
                    Bracket::Block
                } else {
                    Bracket::Group
                },
                span,
            ),
            Rule::close => self.close(token, span),
            Rule::raw => self.item(ItemKind::Raw(raw_parts(token.text, span)), span),
            Rule::character
            | Rule::string
            | Rule::integer
            | Rule::fraction
            | Rule::variable
            | Rule::keyword => match value_of(token, span, self.diagnostics) {
                Some(value) => self.argument(Operand::Value(value), span),
                None => self.recover(span),
            },
            _ => self.fault(token, span),
        }
    }

    /// Adds raw directives or `...`. A comma may come before either.
    pub(crate) fn item(&mut self, kind: ItemKind, span: Span) {
        self.end_range();
        self.state = State::Between;
        self.nesting.items.push(Item { kind, span });
    }

    pub(crate) fn argument(&mut self, operand: Operand, span: Span) {
        match self.state {
            State::Recovering => return,
            State::AfterDots(_) => return self.finish_range(Argument { operand, span }),
            State::Between | State::InHeader { is_each: false, .. } => {
                self.item(ItemKind::Key(Vec::new()), span)
            }
            _ => {}
        }
        let Some(item) = self.nesting.items.last_mut() else {
            return;
        };
        if self.state == State::AfterArgument {
            self.diagnostics.push(missing_comma(item.span, span));
            if let ItemKind::Call(call) = &item.kind {
                self.missing_commas.push(MissingComma {
                    callee: call.name.text.clone(),
                    position: call.arguments.len(),
                    argument: span,
                });
            }
        }
        if let Some(arguments) = item.arguments_mut() {
            // Most instructions have one argument or two, and there may be millions of them.
            if arguments.len() < 2 {
                arguments.reserve_exact(1);
            }
            arguments.push(Argument { operand, span });
        }
        item.span.end = span.end;
        self.state = State::AfterArgument;
    }

    pub(crate) fn finish(mut self) -> Tree {
        if !self.has_given_up {
            self.end_range();
            self.end_arguments();
            self.end_declarations(None);
        }
        // An unclosed literal takes the rest of its line, closers and all.
        self.nesting.has_failed |= self.unclosed_literals > 0 || self.has_given_up;
        self.diagnostics.extend(self.nesting.finish());
        let items = if self.has_given_up {
            Vec::new()
        } else {
            self.nesting.items
        };
        Tree {
            items,
            is_balanced: !self.nesting.has_failed && !self.nesting.has_stray_closer,
            missing_commas: self.missing_commas,
        }
    }

    /// Whether the last token was the name `word`.
    fn follows_word(&self, word: &str) -> bool {
        let last = self.nesting.items.last().map(|item| &item.kind);
        self.state == State::AfterName
            && matches!(last, Some(ItemKind::Call(call)) if call.word() == word)
    }

    fn name(&mut self, name: Name) {
        let span = name.span;
        if self.follows_word("DEFINE") {
            self.end_declarations(None);
            let signature = self.signature(name);
            if let Some(item) = self.nesting.items.last_mut() {
                *item = Item {
                    kind: ItemKind::Define(Box::new(signature)),
                    span: item.span.to(span),
                };
            }
        } else {
            self.item(
                ItemKind::Call(SharedCall::new(Call {
                    name,
                    arguments: Vec::new(),
                })),
                span,
            );
            self.state = State::AfterName;
        }
    }

    fn comma(&mut self, span: Span) {
        match self.state {
            State::AfterArgument => self.state = State::AfterComma(span),
            State::AfterName => {
                if let Some(ItemKind::Call(call)) =
                    self.nesting.items.last_mut().map(|item| &mut item.kind)
                    && let Some(call) = call.unshared()
                {
                    call.name.comma.get_or_insert(Side::After);
                }
                self.state = State::AfterComma(span);
            }
            State::Recovering => {}
            _ => {
                let diagnostic = Diagnostic::new(
                    codes::MISPLACED_COMMA,
                    "no argument comes before this comma",
                )
                .at(span, "unexpected comma");
                self.diagnostics.push(diagnostic.fix(
                    "remove it, or write `NIL` before it for the default",
                    span,
                    "",
                ));
                self.recover(span);
            }
        }
    }

    fn end_arguments(&mut self) {
        if let State::AfterComma(span) = std::mem::replace(&mut self.state, State::Between) {
            let diagnostic =
                Diagnostic::new(codes::MISPLACED_COMMA, "an argument must follow a comma")
                    .at(span, "nothing follows");
            self.diagnostics
                .push(diagnostic.fix("remove the comma", span, ""));
        }
    }

    fn open(&mut self, bracket: Bracket, span: Span) {
        self.state = State::Between;
        self.end_declarations(Some(bracket));
        if !self.has_given_up
            && let Err(too_deep) = self.nesting.open(bracket, span)
        {
            self.diagnostics.push(*too_deep);
            self.has_given_up = true;
        }
    }

    fn close(&mut self, token: Token<'_>, span: Span) {
        self.end_arguments();
        self.end_declarations(None);
        let (text, base) = (self.text, self.whole.start);
        let before = text[..token.offset].trim_end_matches([' ', '\t']);
        let outdent = before
            .ends_with('\n')
            .then_some(token.offset - before.len());
        let indentation = |opener: Span| {
            let line = text[..(opener.start - base) as usize]
                .rsplit('\n')
                .next()
                .unwrap_or_default();
            line.len() - line.trim_start_matches([' ', '\t']).len()
        };
        let closer = if token.text == "}" { '}' } else { ']' };
        self.diagnostics
            .extend(self.nesting.close(closer, span, outdent, indentation));
        self.scopes.close(self.nesting.depth());
    }

    fn fault(&mut self, token: Token<'_>, span: Span) {
        // A run of stray characters is one mistake.
        let continues_fault = self.state == State::Recovering
            && self
                .nesting
                .items
                .last()
                .is_some_and(|item| item.span.end == span.start);
        if !continues_fault {
            self.diagnostics.push(fault::describe(token, span));
        }
        if matches!(token.rule, Rule::unclosed_string | Rule::unclosed_raw) {
            // Each of these has searched the whole rest of the file.
            self.unclosed_literals += 1;
            self.has_given_up |= self.unclosed_literals > 2;
        }
        self.recover(span);
    }

    /// Replaces the instruction in progress, so that its damaged arguments cause no second error.
    fn recover(&mut self, span: Span) {
        if self.state != State::Between {
            self.nesting.items.pop();
        }
        self.nesting.items.push(Item {
            kind: ItemKind::Fault,
            span,
        });
        self.state = State::Recovering;
    }
}

/// Whether a token shows that a range has no last value.
fn ends_range(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::name | Rule::comma | Rule::separator | Rule::open | Rule::close | Rule::raw
    )
}

fn missing_comma(before: Span, argument: Span) -> Diagnostic {
    Diagnostic::new(
        codes::MISSING_COMMA,
        "a comma is missing between these arguments",
    )
    .at(argument, "no comma before this")
    .fix(
        "add the comma",
        Span {
            start: before.end,
            ..before
        },
        ",",
    )
}

/// The directives between two bars. Each gets the span of the whole, since escapes shift offsets.
fn raw_parts(text: &str, span: Span) -> Vec<Part> {
    let control = decode_escapes(&text[1..text.len() - 1]);
    let place = format::Span {
        start: span.start,
        end: span.end,
        context: 0,
    };
    match tokenize(&control) {
        Ok(tokens) => tokens
            .into_iter()
            .map(|token| Part::token(token, place))
            .collect(),
        Err(_) => vec![Part::Verbatim(control.into())],
    }
}
