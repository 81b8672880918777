//! Finds where a fault goes wrong, and what the grammar wanted there.

use std::cell::OnceCell;
use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::habits::{self, Mistake};
use super::tokens::Grammar;
use super::{Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;

/// What a message calls the rules that are worth naming, in the order that it lists them.
const WANTED: &[(Rule, &str)] = &[
    (Rule::expression, "a value"),
    (Rule::operand, "a value"),
    (Rule::kind, "a type"),
    (Rule::lone_kind, "a type"),
    (Rule::parameter, "a type"),
    (Rule::field, "a type"),
    (Rule::name, "a name"),
    (Rule::entry, "a field"),
    (Rule::enumerator, "a name"),
    (Rule::assignment, "an assignment"),
    (Rule::place, "an assignment"),
    (Rule::in_word, "`in`"),
    (Rule::equals, "`=`"),
    (Rule::open, "`(`"),
    (Rule::comma, "`,`"),
    (Rule::close, "`)`"),
    (Rule::close_bracket, "`]`"),
    (Rule::close_angle, "`>`"),
    (Rule::colon, "`:`"),
    (Rule::close_brace, "`}`"),
    (Rule::semicolon, "`;`"),
    (Rule::arrow, "`->`"),
    (Rule::open_brace, "`{`"),
];

/// Describes the faults of a file, which must be given in order.
pub(super) struct Faults<'a, 'b> {
    text: &'a str,
    tokens: &'b [Token<'a>],
    /// A fault that starts before this token is the remains of one that was described.
    resume: usize,
    /// The token after the last fault and its block.
    last_end: Option<usize>,
    /// The index of each token that no statement before it goes past.
    stops: OnceCell<Vec<usize>>,
}

impl<'a, 'b> Faults<'a, 'b> {
    pub(super) fn new(text: &'a str, tokens: &'b [Token<'a>]) -> Self {
        Faults {
            text,
            tokens,
            resume: 0,
            last_end: None,
            stops: OnceCell::new(),
        }
    }

    pub(super) fn note_end(&mut self, end: usize) {
        self.last_end = Some(end);
    }

    /// The error of the tokens at `extent`, which should have started a `wanted`. `None` if they
    /// are wrong only because of an error that is reported elsewhere.
    pub(super) fn describe(&mut self, extent: Range<usize>, wanted: Rule) -> Option<Diagnostic> {
        let mut start = extent.start;
        let follows_fault = self.last_end == Some(start);
        let is_malformed = |token: &Token<'_>| {
            use Rule::{faulty_number, foreign_quotes, unclosed_string};
            matches!(token.rule, unclosed_string | foreign_quotes | faulty_number)
        };
        if start < self.resume || self.tokens[extent.clone()].iter().any(is_malformed) {
            return None;
        }
        match &self.tokens[extent.clone()] {
            [first, second, ..] if first.text == "else" && second.text == "if" => {
                let follows_block = start > 0 && self.tokens[start - 1].text == "}";
                start += usize::from(follows_block || follows_fault);
            }
            [first, ..] if follows_fault && matches!(first.text, "else" | ";" | "{") => {
                return None;
            }
            _ => {}
        }
        let mut end = self.statement_end(extent.end - 1);
        // Reporting a failure takes pest time for all that it was given, so a little is tried first.
        let near = end.min(extent.end + 2);
        if matches!(self.failure(start..near, wanted), Some((found, _)) if found + 1 < near) {
            end = near;
        }
        let Some((found, expected)) = self.failure(start..end, wanted) else {
            // An `else if` that is sound in itself.
            let lone_else = self.mistake(extent.start..end, extent.start, Vec::new(), wanted);
            return (!follows_fault).then(|| describe(&lone_else));
        };
        let mistake = self.mistake(start..end, found, expected, wanted);
        self.resume = match mistake.lacks_semicolon() || found < extent.end && self.is_whole(extent)
        {
            true => found,
            false => self.statement_end(found),
        };
        Some(describe(&mistake))
    }

    /// Whether the line of a fault leaves nothing open for the next to continue.
    fn is_whole(&self, extent: Range<usize>) -> bool {
        use Rule::{keyword, name, scalar};
        let next = self.tokens.get(extent.end);
        self.tokens[extent].last().is_some_and(Token::ends_value)
            && next.is_some_and(|next| matches!(next.rule, name | keyword | scalar))
    }

    /// The index after the token that ends the statement, or the head, that is open at `from`.
    fn statement_end(&self, from: usize) -> usize {
        let stops = self.stops.get_or_init(|| stops(self.tokens));
        let mut later = stops[stops.partition_point(|&stop| stop < from)..].iter();
        let stop = later.find(|&&stop| stop > from || self.tokens[stop].rule != Rule::keyword);
        stop.map_or(self.tokens.len(), |stop| stop + 1)
    }

    /// The furthest token that reading `extent` as a `wanted` reaches, and what could stand there.
    fn failure(&self, extent: Range<usize>, wanted: Rule) -> Option<(usize, Vec<Rule>)> {
        let tokens = &self.tokens[extent.clone()];
        let span = tokens.first()?.span.to(tokens.last()?.span);
        let error = Grammar::parse(wanted, &self.text[span.range()]).err()?;
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
        let offset = span.start + offset as u32;
        let expected = match error.variant {
            ErrorVariant::ParsingError { positives, .. } => positives,
            ErrorVariant::CustomError { .. } => Vec::new(),
        };
        let index = tokens.partition_point(|token| token.span.end <= offset);
        Some((extent.start + index, expected))
    }

    fn mistake(
        &self,
        extent: Range<usize>,
        found: usize,
        expected: Vec<Rule>,
        wanted: Rule,
    ) -> Mistake<'a, 'b> {
        let end = self.tokens.len().min(extent.end.max(found + 1));
        Mistake {
            before: &self.tokens[extent.start..found],
            rest: &self.tokens[found..end],
            expected,
            wanted,
        }
    }
}

/// The index of each token that no statement before it goes past.
fn stops(tokens: &[Token<'_>]) -> Vec<usize> {
    let mut open_literals = 0_usize;
    let is_stop = |&index: &usize| {
        let token = &tokens[index];
        let is_stop = match token.rule {
            Rule::open_brace if starts_literal(tokens, index) => {
                open_literals += 1;
                false
            }
            Rule::close_brace if open_literals > 0 => {
                open_literals -= 1;
                false
            }
            Rule::semicolon | Rule::open_brace | Rule::close_brace => true,
            rule => rule == Rule::keyword && token.starts_line && token.text != "struct",
        };
        if is_stop {
            open_literals = 0;
        }
        is_stop
    };
    (0..tokens.len()).filter(is_stop).collect()
}

/// Whether the `{` at `index` follows something that wants a value.
fn starts_literal(tokens: &[Token<'_>], index: usize) -> bool {
    let has_field = tokens
        .get(index + 2)
        .is_some_and(|token| token.rule == Rule::colon);
    tokens[..index]
        .last()
        .is_some_and(|previous| match previous.text {
            "(" | "[" | "," | "return" | "print" => true,
            ">" | ">>" | ":" => has_field,
            _ => previous.is_operator(),
        })
}

fn describe(mistake: &Mistake<'_, '_>) -> Diagnostic {
    habits::recognise(mistake).unwrap_or_else(|| habits::advise(mistake, unexpected(mistake)))
}

/// The plain account of a mistake: what was wanted, and what was found.
fn unexpected(mistake: &Mistake<'_, '_>) -> Diagnostic {
    let expected = expectation(mistake);
    let Some(previous) = mistake.before.last() else {
        let found = &mistake.rest[0];
        let title = format!("expected {expected}, found {}", habits::quote(found));
        return Diagnostic::new(codes::SYNTAX, title).at(found.span, "unexpected");
    };
    match mistake.rest.first() {
        _ if mistake.lacks_semicolon() => Diagnostic::new(codes::SYNTAX, "a `;` is missing")
            .at(previous.span, "expected `;` after this")
            .fix("add it", previous.after(), ";"),
        Some(found) if !found.starts_line => {
            let title = format!("expected {expected}, found {}", habits::quote(found));
            let diagnostic = Diagnostic::new(codes::SYNTAX, title).at(found.span, "unexpected");
            with_opener(mistake, diagnostic)
        }
        _ => {
            let title = format!("expected {expected} after {}", habits::quote(previous));
            let diagnostic = Diagnostic::new(codes::SYNTAX, title);
            with_opener(
                mistake,
                diagnostic.at(previous.span, "nothing that fits follows"),
            )
        }
    }
}

fn expectation(mistake: &Mistake<'_, '_>) -> String {
    let mut names: Vec<_> = WANTED
        .iter()
        .filter(|(rule, _)| mistake.expects(*rule))
        // After a name, a call is seldom what was meant.
        .filter(|(rule, _)| *rule != Rule::open || !mistake.expects(Rule::multiply))
        // Nor is a slice.
        .filter(|(rule, _)| *rule != Rule::colon || !mistake.expects(Rule::close_bracket))
        .map(|(_, name)| *name)
        .collect();
    names.dedup();
    match (mistake.before, mistake.wanted, names.split_last()) {
        ([], Rule::item, _) => "a function, a structure or a variable".to_owned(),
        ([], Rule::field, _) => "the type of a field".to_owned(),
        ([], Rule::enumerator, _) => "the name of a value".to_owned(),
        ([], Rule::arm, _) => "a label or `else`".to_owned(),
        ([], ..) | (.., None) => "a statement".to_owned(),
        (.., Some((last, []))) => (*last).to_owned(),
        (.., Some((last, others))) => format!("{} or {last}", others.join(", ")),
    }
}

/// Points at the bracket that is still open, if its closer was wanted.
fn with_opener(mistake: &Mistake<'_, '_>, diagnostic: Diagnostic) -> Diagnostic {
    let wants_closer = mistake.expects(Rule::close) || mistake.expects(Rule::close_bracket);
    match mistake.opener() {
        Some(index) if wants_closer && mistake.expects(Rule::multiply) => {
            diagnostic.related(mistake.before[index].span, "this is still open")
        }
        _ => diagnostic,
    }
}
