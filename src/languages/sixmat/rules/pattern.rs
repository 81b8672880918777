//! What a rule matches.

use std::borrow::Cow;

use super::class::Class;
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Rule as Grammar, Token};
use crate::languages::sixmat::syntax::{Bracket, value_of};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// Limits that keep matching quick: each default doubles the ways to bind a call.
const MAX_PATTERNS: usize = 256;
const MAX_DEFAULTS: usize = 8;

/// The pattern for one argument.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub(super) class: Class,
    /// The placeholder as written, such as `+N`; empty for an exact value.
    pub(super) name: String,
    pub(super) default: Option<Value>,
}

/// The pattern for what follows the arguments.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BodyPattern {
    /// With two, a block is made a block before the template gets it.
    pub(crate) brackets: &'static [Bracket],
    /// If the body is a list of clauses, the instruction that expands each of them.
    pub(crate) clause_rule: Option<String>,
}

/// Facts about a call, beyond its arguments, that a guard can require.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    pub(crate) in_init: bool,
    pub(crate) is_first_clause: bool,
    pub(crate) is_last_clause: bool,
}

/// Every pattern of one rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patterns {
    pub(super) guards: Situation,
    pub(super) arguments: Vec<Pattern>,
    pub(crate) body: Option<BodyPattern>,
    /// Built-in instructions take `NIL` only where there is a default for it to stand for.
    pub(super) nil_needs_default: bool,
}

impl Patterns {
    /// Parses the columns between a rule's name and its template.
    pub(super) fn parse<'a>(
        columns: impl Iterator<Item = (&'a str, Span)>,
    ) -> Result<Patterns, Box<Diagnostic>> {
        let mut patterns = Patterns::default();
        for (text, span) in columns {
            let refuse = |(label, hint): (&str, &str)| {
                Diagnostic::new(
                    codes::MALFORMED_PATTERN,
                    format!("`{text}` cannot be a pattern here"),
                )
                .at(span, label)
                .hint(hint)
            };
            patterns.add(text, span).map_err(refuse)?;
        }
        Ok(patterns)
    }

    /// An error is a label and a hint.
    fn add(&mut self, text: &str, span: Span) -> Result<(), (&'static str, &'static str)> {
        const UNKNOWN: (&str, &str) = (
            "not a pattern",
            "write a literal, a word, or one of %N +N -N 'C \"X $n ?n _I {...} [...] |...|; in a template, two spaces in a row are `\\x20\\x20`",
        );
        let tokens: Vec<_> = lexer::matches(Grammar::pattern, text, 0).collect();
        let first = tokens.first().ok_or(UNKNOWN)?;
        if self.body.is_some() {
            return Err((
                "after the body",
                "make the block, group or raw pattern the last one",
            ));
        }
        match first.rule {
            Grammar::guard if text == "@INIT" => self.guards.in_init = true,
            Grammar::guard if text == "@FIRST" => self.guards.is_first_clause = true,
            Grammar::guard => self.guards.is_last_clause = true,
            Grammar::body_pattern => self.body = Some(body_pattern(text, &tokens)),
            _ => self.add_argument(argument_pattern(&tokens, span).ok_or(UNKNOWN)?)?,
        }
        Ok(())
    }

    fn add_argument(&mut self, pattern: Pattern) -> Result<(), (&'static str, &'static str)> {
        if self
            .arguments
            .last()
            .is_some_and(|last| last.class == Class::Rest)
        {
            return Err((
                "no argument is left for it",
                "make the `*` pattern the last argument",
            ));
        }
        if pattern
            .default
            .as_ref()
            .is_some_and(|default| !pattern.class.admits(default))
        {
            return Err((
                "its own default does not fit it",
                "give a default of the pattern's type",
            ));
        }
        self.arguments.push(pattern);
        let defaults = self
            .arguments
            .iter()
            .filter(|pattern| pattern.default.is_some())
            .count();
        if self.arguments.len() > MAX_PATTERNS || defaults > MAX_DEFAULTS {
            return Err((
                "one too many",
                "keep a rule to 256 patterns, of which 8 may have defaults",
            ));
        }
        Ok(())
    }

    pub(crate) fn most_arguments(&self) -> usize {
        if self
            .arguments
            .iter()
            .any(|pattern| pattern.class == Class::Rest)
        {
            usize::MAX
        } else {
            self.arguments.len()
        }
    }

    pub(crate) fn admits_situation(&self, situation: Situation) -> bool {
        let guards = self.guards;
        guards.in_init <= situation.in_init
            && guards.is_first_clause <= situation.is_first_clause
            && guards.is_last_clause <= situation.is_last_clause
    }

    pub(crate) fn admits_body(&self, bracket: Option<Bracket>) -> bool {
        match (&self.body, bracket) {
            (Some(body), Some(bracket)) => body.brackets.contains(&bracket),
            (body, bracket) => body.is_none() && bracket.is_none(),
        }
    }

    /// The words that may come after `values`, if those start a call that fits.
    pub(crate) fn words_after<'a>(
        &'a self,
        values: &'a [Value],
    ) -> impl Iterator<Item = &'a Value> {
        let words = self.arguments.iter().enumerate();
        words.filter_map(move |(index, pattern)| {
            let Class::Exact(word @ Value::Word(_)) = &pattern.class else {
                return None;
            };
            let before = Patterns {
                arguments: self.arguments[..index].to_vec(),
                ..Patterns::default()
            };
            before.bind(values).is_ok().then_some(word)
        })
    }

    /// The arguments with defaults filled in, from left to right. If they do not fit, the error is
    /// how many of them could be matched.
    pub(crate) fn bind<'a>(&self, values: &'a [Value]) -> Result<Cow<'a, [Value]>, usize> {
        let (mut defaulted, mut furthest) = (Vec::new(), 0);
        if !self.search(0, values, 0, &mut defaulted, &mut furthest) {
            return Err(furthest);
        }
        let mut bound = Cow::Borrowed(values);
        for (index, replaces_nil) in defaulted.into_iter().rev() {
            let default = self.arguments[index].default.clone();
            bound
                .to_mut()
                .splice(index..index + usize::from(replaces_nil), default);
        }
        Ok(bound)
    }

    /// Matches patterns from `index` with values from `taken`. On success `defaulted` holds, last
    /// first, each pattern that took its default, and whether a `NIL` asked for that.
    fn search(
        &self,
        index: usize,
        values: &[Value],
        taken: usize,
        defaulted: &mut Vec<(usize, bool)>,
        furthest: &mut usize,
    ) -> bool {
        *furthest = taken.max(*furthest);
        let Some(pattern) = self.arguments.get(index) else {
            return taken == values.len();
        };
        if pattern.class == Class::Rest {
            return true;
        }
        let has_default = pattern.default.is_some();
        if let Some(value) = values.get(taken) {
            let asks_for_default = *value == Value::Nil && has_default;
            let is_bare_nil =
                *value == Value::Nil && self.nil_needs_default && !pattern.name.is_empty();
            let fits = asks_for_default || !is_bare_nil && pattern.class.admits(value);
            if fits && self.search(index + 1, values, taken + 1, defaulted, furthest) {
                defaulted.extend(asks_for_default.then_some((index, true)));
                return true;
            }
        }
        let is_left_out = has_default && self.search(index + 1, values, taken, defaulted, furthest);
        defaulted.extend(is_left_out.then_some((index, false)));
        is_left_out
    }
}

fn body_pattern(text: &str, tokens: &[Token<'_>]) -> BodyPattern {
    let brackets: &[Bracket] = match text.as_bytes() {
        [b'[', b'{', ..] => &[Bracket::Block, Bracket::Group],
        [b'[', ..] => &[Bracket::Group],
        [b'{', ..] => &[Bracket::Block],
        _ => &[Bracket::Raw],
    };
    let name = tokens.iter().find(|token| token.rule == Grammar::name);
    BodyPattern {
        brackets,
        clause_rule: name.map(|name| name.text.to_uppercase()),
    }
}

fn argument_pattern(tokens: &[Token<'_>], span: Span) -> Option<Pattern> {
    let value = |token: &Token<'_>| {
        value_of(
            *token,
            span.part(token.offset..token.end()),
            &mut Vec::new(),
        )
    };
    let (first, mut rest) = tokens.split_first()?;
    if first.rule != Grammar::placeholder {
        let exact = match first.rule {
            Grammar::word => Value::Word(first.text.to_uppercase().into()),
            _ => value(first)?,
        };
        return Some(Pattern {
            class: Class::Exact(exact),
            name: String::new(),
            default: None,
        });
    }
    let mut class = match first.text.as_bytes() {
        [b'%', _] => Class::Number,
        [b'+', _] => Class::Count { bound: None },
        [b'-', _] => Class::Negative,
        [b'\'', _] => Class::Character,
        [b'"', _] => Class::String { bound: None },
        [b'$', b'A'..=b'Z'] => Class::CharacterOrRead,
        [b'$', _] => Class::Read,
        [b'?', _] => Class::Peek,
        [b'*', _] => Class::Rest,
        _ => Class::Any,
    };
    if let [
        Token {
            rule: Grammar::bound,
            ..
        },
        integer,
        after @ ..,
    ] = rest
    {
        let (Class::Count { bound } | Class::String { bound }) = &mut class else {
            return None;
        };
        (*bound, rest) = (Some(integer.text.parse().ok()?), after);
    }
    let default = match rest {
        [default, _end] => Some(value(default)?),
        _ => None,
    };
    Some(Pattern {
        class,
        name: first.text.to_owned(),
        default,
    })
}
