//! The result of expansion, before it is flattened into FORMAT.
//!
//! Equal calls share one expansion, so the graph stays small even when the program that it stands
//! for is astronomically large, and that size is known without building the program.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use sixmat_runtime::syntax::Token;

use super::rules::{Rule, Situation};
use super::syntax::Bracket;
use super::value::Value;
use crate::source::{Sources, Span};

/// The most characters of an argument that a message shows.
const SHOWN_ARGUMENT: usize = 24;
/// The most arguments that it shows.
const SHOWN_ARGUMENTS: usize = 12;

/// Names one expansion of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExpansionId(u32);

/// An instruction with the values that it was given. It is displayed as 6MAT source.
#[derive(Clone, Debug)]
pub(crate) struct Invocation {
    pub(crate) rule: Arc<Rule>,
    /// With defaults filled in.
    pub(crate) arguments: Arc<[Value]>,
    pub(crate) body: Option<(Bracket, ExpansionId)>,
    pub(crate) situation: Situation,
}

impl Invocation {
    /// Everything that the expansion depends on.
    fn identity(&self) -> impl Eq + std::hash::Hash + '_ {
        (
            Arc::as_ptr(&self.rule),
            &self.arguments,
            self.body,
            self.situation,
        )
    }
}

impl PartialEq for Invocation {
    fn eq(&self, other: &Invocation) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Invocation {}

impl std::hash::Hash for Invocation {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Invocation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&call_text(
            &self.rule.name,
            &self.arguments,
            self.body.map(|body| body.0),
        ))
    }
}

/// A value as 6MAT source, cut short if it is a long string.
pub(crate) fn value_text(value: &Value) -> String {
    match value {
        Value::String(string) if value.length() > Some(SHOWN_ARGUMENT as i64) => {
            let start: String = string
                .as_str()
                .chars()
                .take(SHOWN_ARGUMENT)
                .chain(['…'])
                .collect();
            Value::String(start.as_str().into()).to_string()
        }
        _ => value.to_string(),
    }
}

/// A call as 6MAT source, with long strings and lists cut short.
pub(crate) fn call_text(name: &str, arguments: &[Value], bracket: Option<Bracket>) -> String {
    let more = (arguments.len() > SHOWN_ARGUMENTS).then(|| "…".to_owned());
    let arguments = arguments
        .iter()
        .take(SHOWN_ARGUMENTS)
        .map(value_text)
        .chain(more);
    let arguments = arguments.collect::<Vec<_>>().join(", ");
    let body = bracket
        .map(Bracket::pair)
        .map(|(open, close)| format!("{open}…{close}"))
        .unwrap_or_default();
    [name, &arguments, &body]
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Parameters and their values.
#[derive(Debug)]
pub(crate) struct Bindings {
    /// Where each is declared.
    pub(crate) names: Arc<[Span]>,
    pub(crate) values: Box<[Value]>,
}

impl Bindings {
    /// Each name as it is declared, with its value as 6MAT source.
    pub(crate) fn pairs<'a>(
        &'a self,
        sources: &'a Sources,
    ) -> impl Iterator<Item = (&'a str, String)> {
        let names = self.names.iter().map(|&name| sources.text_at(name));
        names.zip(self.values.iter().map(value_text))
    }

    /// As in `@a = 'x', @n = 3`, with a long list cut short.
    pub(crate) fn describe(&self, sources: &Sources) -> String {
        let pairs = self.pairs(sources).take(SHOWN_ARGUMENTS);
        let more = (self.values.len() > SHOWN_ARGUMENTS).then(|| "…".to_owned());
        let pairs = pairs
            .map(|(name, value)| format!("{name} = {value}"))
            .chain(more);
        pairs.collect::<Vec<_>>().join(", ")
    }
}

/// A `DEFINE`d macro with what it was given.
#[derive(Debug)]
pub(crate) struct MacroUse {
    /// Its number among the program's macros.
    pub(crate) index: usize,
    /// Its name in its `DEFINE`.
    pub(crate) name: Span,
    pub(crate) arguments: Bindings,
    /// The brackets of what its block parameter took.
    pub(crate) body: Option<Bracket>,
    /// Whether it gave clauses or a clause's body, instead of instructions.
    pub(crate) is_spliced: bool,
}

/// What an expansion is the expansion of.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Rule(Invocation),
    /// A `DEFINE`d macro.
    Definition(Arc<MacroUse>),
    /// One turn of an `EACH`.
    Turn(Arc<Bindings>),
    /// Raw directives that stand alone.
    Raw,
    /// A body, or the whole program.
    Contents,
}

impl Origin {
    pub(crate) fn rule(&self) -> Option<&Rule> {
        match self {
            Origin::Rule(invocation) => Some(&invocation.rule),
            _ => None,
        }
    }

    /// Whether this is a call of the built-in instruction `name`.
    pub(crate) fn is(&self, name: &str) -> bool {
        self.rule().is_some_and(|rule| rule.is(name))
    }
}

/// One element of an expansion.
#[derive(Debug)]
pub(crate) enum Piece {
    Token(Box<Token>),
    /// Raw directives that do not parse.
    Verbatim(Box<str>),
    Call {
        site: Span,
        callee: ExpansionId,
        /// Whether its body is just the `...` of the rule that makes the call.
        forwards_body: bool,
    },
    /// A rule's `...`.
    Contents(ExpansionId),
}

/// What one call, macro or body gives.
#[derive(Debug)]
pub(crate) struct Expansion {
    pub(crate) origin: Origin,
    pub(crate) pieces: Box<[Piece]>,
    /// The length of its FORMAT text in bytes.
    pub(crate) size: u64,
    /// How many calls flattening it would visit.
    pub(crate) calls: u64,
}

/// Every expansion of one program. A piece refers only to earlier expansions.
#[derive(Debug, Default)]
pub(crate) struct Graph(Vec<Expansion>);

impl Graph {
    pub(crate) fn add(&mut self, origin: Origin, pieces: Box<[Piece]>) -> ExpansionId {
        let (mut size, mut calls) = (0u64, 0u64);
        for piece in &pieces {
            size = size.saturating_add(self.size_of(piece));
            if let Piece::Call { callee: inner, .. } | Piece::Contents(inner) = *piece
                && self[inner].size > 0
            {
                calls = calls.saturating_add(self[inner].calls).saturating_add(1);
            }
        }
        self.0.push(Expansion {
            origin,
            pieces,
            size,
            calls,
        });
        ExpansionId(self.0.len() as u32 - 1)
    }

    pub(crate) fn expansions(&self) -> &[Expansion] {
        &self.0
    }

    pub(crate) fn size_of(&self, piece: &Piece) -> u64 {
        match piece {
            Piece::Token(token) => match &**token {
                Token::Text(text) => text.text.len() as u64,
                Token::Directive(directive) => displayed_length(directive),
            },
            Piece::Verbatim(control) => control.len() as u64,
            Piece::Call { callee: inner, .. } | Piece::Contents(inner) => self[*inner].size,
        }
    }
}

impl Index<ExpansionId> for Graph {
    type Output = Expansion;

    fn index(&self, id: ExpansionId) -> &Expansion {
        &self.0[id.0 as usize]
    }
}

/// The length that `value` prints as, found without allocating.
fn displayed_length(value: &impl fmt::Display) -> u64 {
    struct Counter(u64);
    impl fmt::Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len() as u64;
            Ok(())
        }
    }
    let mut counter = Counter(0);
    // A counter never fails.
    let _ = fmt::write(&mut counter, format_args!("{value}"));
    counter.0
}
