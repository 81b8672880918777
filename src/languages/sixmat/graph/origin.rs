//! What an expansion is the expansion of, and how a message shows that.

use std::fmt;
use std::sync::Arc;

use super::ExpansionId;
use crate::languages::sixmat::rules::{Rule, Situation};
use crate::languages::sixmat::syntax::Bracket;
use crate::languages::sixmat::value::Value;
use crate::source::{Sources, Span};

/// The most characters of an argument that a message shows.
const SHOWN_ARGUMENT: usize = 24;
/// The most arguments that it shows.
const SHOWN_ARGUMENTS: usize = 12;

/// The bytes that a call or a turn takes besides its values, and the same for a use of a macro.
const CALL_MEMORY: usize = 80;
const USE_MEMORY: usize = 192;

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
    /// About how many bytes it takes, with what is kept to find it again.
    pub(super) fn memory(&self) -> usize {
        let (fixed, values) = match self {
            Origin::Rule(invocation) => (CALL_MEMORY, invocation.arguments.len()),
            Origin::Definition(used) => (USE_MEMORY, used.arguments.values.len()),
            Origin::Turn(variables) => (CALL_MEMORY, variables.values.len()),
            Origin::Raw | Origin::Contents => (0, 0),
        };
        fixed + values * size_of::<Value>()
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
