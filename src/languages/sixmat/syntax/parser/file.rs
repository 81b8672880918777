//! Parses a whole file, within the limits on memory and on diagnostics.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Parser, State, price};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Rule, Token};
use crate::languages::sixmat::syntax::{Call, ItemKind, SharedCall, Tree, quotes};
use crate::source::{FileId, Span};

/// Past this many, the calls are forgotten, so that a program which repeats none pays little.
const MOST_CALLS: usize = 1 << 16;
/// A call of more tokens is not looked for among them.
const MOST_HELD: usize = 32;

/// Parses a 6MAT file, reporting every syntax error. The text and the tree are charged to
/// `allowance`.
pub(crate) fn parse(
    file: FileId,
    text: &str,
    allowance: &mut Allowance,
    diagnostics: &mut Vec<Diagnostic>,
) -> Tree {
    allowance.spend(text.len() as u64);
    let (earlier, unspent) = (diagnostics.len(), *allowance);
    let whole = Span::new(file, 0..text.len());
    let tree = lexer::with_tokens(text, |tokens| {
        Reader::new(Parser::new(text, whole, diagnostics), allowance).read(tokens)
    });
    let is_unclosed = |diagnostic: &Diagnostic| diagnostic.code == codes::UNCLOSED_LITERAL;
    if diagnostics[earlier..].iter().any(is_unclosed)
        && let Some(tokens) = quotes::realigned(text)
    {
        drop(tree);
        diagnostics.truncate(earlier);
        *allowance = unspent;
        return Reader::new(Parser::new(text, whole, diagnostics), allowance).read(tokens);
    }
    tree
}

/// Hands a file's tokens to its parser, except those of a call that repeats an earlier one.
struct Reader<'a, 'b> {
    parser: Parser<'a>,
    allowance: &'b mut Allowance,
    /// About how many bytes the tree takes.
    memory: u64,
    /// A name, and the arguments that have followed it so far.
    held: Vec<Token<'a>>,
    /// The first literal call with each text, and its offset.
    calls: FxHashMap<&'a str, (Arc<Call>, usize)>,
}

impl<'a, 'b> Reader<'a, 'b> {
    fn new(parser: Parser<'a>, allowance: &'b mut Allowance) -> Self {
        Reader {
            parser,
            allowance,
            memory: 0,
            held: Vec::new(),
            calls: FxHashMap::default(),
        }
    }

    fn read(mut self, tokens: impl Iterator<Item = Token<'a>>) -> Tree {
        for token in tokens.filter(|token| token.rule != Rule::comment) {
            self.token(token);
            if self.parser.has_given_up {
                break;
            }
        }
        self.release();
        // A parser that has given up keeps no items.
        if !self.parser.has_given_up {
            self.allowance.spend(self.memory);
        }
        self.parser.finish()
    }

    fn token(&mut self, token: Token<'a>) {
        match token.rule {
            Rule::name | Rule::open | Rule::close | Rule::raw => self.end_call(),
            rule if rule.is_in_argument_list() && (1..MOST_HELD).contains(&self.held.len()) => {
                return self.held.push(token);
            }
            _ => self.release(),
        }
        if token.rule == Rule::name {
            self.held.push(token);
        } else {
            self.parse(token);
        }
    }

    /// Takes the held tokens, which no more arguments can follow.
    fn end_call(&mut self) {
        let (Some(&name), Some(last)) = (self.held.first(), self.held.last()) else {
            return;
        };
        let place = name.offset..last.end();
        let (text, span) = (
            &self.parser.text[place.clone()],
            self.parser.whole.part(place),
        );
        if let Some((first, offset)) = self.calls.get(text).filter(|_| self.parser.expects_call()) {
            let call = SharedCall::repeating(Arc::clone(first), (name.offset - offset) as u32);
            self.held.clear();
            if self.afford(price::OF_REPEAT, name) {
                self.parser.item(ItemKind::Call(call), span);
            }
            return;
        }
        let reported = self.parser.diagnostics.len();
        self.release();
        if self.parser.diagnostics.len() == reported {
            self.remember(text, span);
        }
    }

    /// Keeps the call that was just parsed from `text` at `span`, if it means the same anywhere.
    fn remember(&mut self, text: &'a str, span: Span) {
        let last = self
            .parser
            .nesting
            .items
            .last()
            .filter(|last| last.span == span);
        if let Some(ItemKind::Call(call)) = last.map(|last| &last.kind)
            && call.is_literal()
            && self.parser.expects_call()
        {
            if self.calls.len() == MOST_CALLS {
                self.calls.clear();
            }
            self.calls
                .insert(text, (Arc::clone(call.first()), span.range().start));
        }
    }

    /// Parses the held tokens.
    fn release(&mut self) {
        for index in 0..self.held.len() {
            self.parse(self.held[index]);
        }
        self.held.clear();
    }

    fn parse(&mut self, token: Token<'a>) {
        if self.afford(price::of_token(token), token) {
            self.parser.token(token);
            self.parser.bound_diagnostics();
        }
    }

    /// Counts `bytes` more for `token`, and says whether parsing may go on.
    fn afford(&mut self, bytes: u64, token: Token<'_>) -> bool {
        self.memory += bytes;
        if !self.parser.has_given_up
            && let Some(refusal) = self.allowance.refusal(self.memory)
        {
            let span = self.parser.whole.part(token.offset..token.end());
            let label = "the limit was reached here, reading the source";
            self.parser.diagnostics.push(refusal.at(span, label));
            self.parser.has_given_up = true;
        }
        !self.parser.has_given_up
    }
}

impl Parser<'_> {
    /// Whether a name here would simply begin a call.
    fn expects_call(&self) -> bool {
        matches!(
            self.state,
            State::Between | State::AfterName | State::AfterArgument
        ) && !self.follows_word("DEFINE")
    }

    fn bound_diagnostics(&mut self) {
        if self.diagnostics.len() > MOST_DIAGNOSTICS {
            let excess = self.diagnostics.split_off(MOST_DIAGNOSTICS);
            let error = excess.into_iter().find(Diagnostic::is_error);
            self.has_given_up |= error.is_some();
            self.diagnostics.extend(error);
        }
    }
}
