//! The result of expansion, before it is flattened into FORMAT.
//!
//! Equal calls share one expansion, so the graph stays small even when the program that it stands
//! for is astronomically large, and that size is known without building the program. Calls that
//! differ only in their bodies can share one too: see [`ExpansionId::BODY`].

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

/// The bytes that a token takes besides its text: its box, and the atom that is made of it.
const TOKEN_MEMORY: usize = 160;
/// The bytes that a call takes besides its arguments, mostly in the table of calls that were seen.
const CALL_MEMORY: usize = 160;

/// Names one expansion of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExpansionId(u32);

impl ExpansionId {
    /// Stands for a body that is not empty, in an expansion that calls with any such body share.
    /// The nearest [`Piece::Call`] that has another `body` says which.
    pub(crate) const BODY: ExpansionId = ExpansionId(0);
}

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
    fn memory(&self) -> usize {
        let values = match self {
            Origin::Rule(invocation) => invocation.arguments.len(),
            Origin::Definition(used) => 2 * used.arguments.values.len(),
            Origin::Turn(variables) => variables.values.len(),
            Origin::Raw | Origin::Contents => return 0,
        };
        CALL_MEMORY + values * size_of::<Value>()
    }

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
        /// What [`ExpansionId::BODY`] stands for in the callee. If this is that, it keeps its meaning.
        body: ExpansionId,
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
    pub(crate) extent: Extent,
}

/// How much some FORMAT comes to when it is flattened. Each count stops at its greatest value.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    /// The length of its text in bytes, with 1 for each of its `bodies`.
    pub(crate) size: u64,
    pub(crate) tokens: u32,
    /// How many calls in it give something, and how many calls and bodies together.
    pub(crate) frames: u32,
    pub(crate) visits: u32,
    /// How often it holds [`ExpansionId::BODY`].
    pub(crate) bodies: u32,
}

impl Extent {
    fn of_token(size: u64) -> Extent {
        Extent {
            size,
            tokens: 1,
            ..Extent::default()
        }
    }

    /// The extent of this followed by `times` copies of `other`.
    #[inline]
    fn plus(self, times: u32, other: Extent) -> Extent {
        let add = |own: u32, other: u32| own.saturating_add(other.saturating_mul(times));
        Extent {
            size: self
                .size
                .saturating_add(other.size.saturating_mul(times.into())),
            tokens: add(self.tokens, other.tokens),
            frames: add(self.frames, other.frames),
            visits: add(self.visits, other.visits),
            bodies: add(self.bodies, other.bodies),
        }
    }

    /// The extent of this with `body` in the place of each of its bodies.
    fn with_body(self, body: Extent) -> Extent {
        let size = self.size.saturating_sub(self.bodies.into());
        Extent {
            size,
            bodies: 0,
            ..self
        }
        .plus(self.bodies, body)
    }

    /// The extent of a piece that refers to this, and begins so many `frames` itself.
    fn visited(self, frames: u32) -> Extent {
        self.plus(
            (self.size > 0).into(),
            Extent {
                frames,
                visits: 1,
                ..Extent::default()
            },
        )
    }
}

/// Every expansion of one program. A piece refers only to earlier expansions.
#[derive(Debug)]
pub(crate) struct Graph {
    expansions: Vec<Expansion>,
    memory: u64,
}

impl Default for Graph {
    fn default() -> Graph {
        let body = Expansion {
            origin: Origin::Contents,
            pieces: Box::default(),
            extent: Extent {
                size: 1,
                bodies: 1,
                ..Extent::default()
            },
        };
        Graph {
            expansions: vec![body],
            memory: 0,
        }
    }
}

impl Graph {
    pub(crate) fn add(&mut self, origin: Origin, pieces: Box<[Piece]>) -> ExpansionId {
        let mut extent = Extent::default();
        let mut memory = size_of::<Expansion>() + origin.memory();
        for piece in &pieces {
            let own = self.extent_of(piece);
            extent = extent.plus(1, own);
            memory += size_of::<Piece>();
            if let Piece::Token(_) | Piece::Verbatim(_) = piece {
                memory += TOKEN_MEMORY + 2 * own.size as usize;
            }
        }
        self.memory += memory as u64;
        self.expansions.push(Expansion {
            origin,
            pieces,
            extent,
        });
        ExpansionId(self.expansions.len() as u32 - 1)
    }

    pub(crate) fn expansions(&self) -> &[Expansion] {
        &self.expansions
    }

    /// About how many bytes the graph takes, with what is kept to share its expansions.
    pub(crate) fn memory(&self) -> u64 {
        self.memory
    }

    #[inline]
    pub(crate) fn extent_of(&self, piece: &Piece) -> Extent {
        match *piece {
            Piece::Token(ref token) => Extent::of_token(match &**token {
                Token::Text(text) => text.text.len() as u64,
                Token::Directive(directive) => displayed_length(directive),
            }),
            Piece::Verbatim(ref control) => Extent::of_token(control.len() as u64),
            Piece::Contents(contents) => self[contents].extent.visited(0),
            Piece::Call {
                callee,
                body: ExpansionId::BODY,
                ..
            } => self[callee].extent.visited(1),
            Piece::Call { callee, body, .. } => {
                self[callee].extent.with_body(self[body].extent).visited(1)
            }
        }
    }
}

impl Index<ExpansionId> for Graph {
    type Output = Expansion;

    fn index(&self, id: ExpansionId) -> &Expansion {
        &self.expansions[id.0 as usize]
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
