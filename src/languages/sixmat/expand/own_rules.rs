//! What is said about the user's rules once a program has been expanded.

use std::collections::{BTreeSet, HashMap};

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Directive, Symbol, Token};

use super::Expander;
use crate::backend::codes::UNBALANCED_BRACKETS;
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::{ExpansionId, Graph, Origin, Piece};
use crate::languages::sixmat::rules::Rules;
use crate::languages::sixmat::rules::review::{self, Review};
use crate::source::Span;

const OPENERS: [Symbol; 4] = [
    Symbol::Loop,
    Symbol::Conditional,
    Symbol::Justify,
    Symbol::Case,
];

/// Whether the template of one of the user's rules has a bracket that it does not match itself.
pub(super) fn may_leave_brackets(rules: &Rules) -> bool {
    rules
        .own_rules()
        .any(|rule| !rule.unmatched_brackets().is_empty())
}

impl Expander<'_> {
    /// Reports a bracket that a rule left unmatched in the program `root`, and then warns of the
    /// rules' other mistakes.
    pub(super) fn check_own_rules(&mut self, root: ExpansionId) {
        let rules = self.rules;
        let is_sound = !self.diagnostics.iter().any(Diagnostic::is_error);
        if is_sound && may_leave_brackets(rules) {
            for opener in OPENERS {
                self.check_brackets(root, opener);
            }
        }
        let review = Review {
            rules,
            sources: self.request.sources,
            is_macro: &|name| self.definitions.index_of(name).is_some(),
        };
        let findings = review.findings();
        // A broken rule that was called has had its error.
        let errors = self.diagnostics.iter().filter(|earlier| earlier.is_error());
        let blamed: BTreeSet<_> = errors
            .flat_map(|error| error.backtrace.iter().chain(&error.related))
            .map(|label| (label.span.file, label.span.start))
            .collect();
        let is_new = |finding: &Diagnostic| {
            let place = finding.primary.as_ref().map(|label| label.span);
            let is_about_text = finding.code == codes::MISREAD_PLACEHOLDER;
            // The error for a call may point at one of its arguments.
            let is_blamed = |place: Span| {
                let end = if finding.is_error() {
                    place.end
                } else {
                    place.start
                };
                let mut inside = blamed.range((place.file, place.start)..=(place.file, end));
                inside.next().is_some()
            };
            is_about_text || !place.is_some_and(is_blamed)
        };
        self.diagnostics
            .extend(findings.into_iter().filter(is_new).map(review::as_warning));
    }

    /// Blames the rule if one kind of bracket is opened more or less often than it is closed. The
    /// FORMAT parser would blame the outermost block, whose closer the rule has taken.
    fn check_brackets(&mut self, root: ExpansionId, opener: Symbol) {
        let mut counter = BracketCounter {
            graph: &self.graph,
            opener,
            surplus: HashMap::new(),
            has_raw_surplus: false,
        };
        let surplus = counter.of_expansion(root).signum();
        // Raw directives are written out unchecked, and have a warning of their own.
        if surplus == 0 || counter.has_raw_surplus {
            return;
        }
        let (mut current, mut steps) = (root, Vec::new());
        let bracket = loop {
            match counter.unmatched_piece(current, surplus) {
                Some(&Piece::Call { site, callee, .. }) => {
                    let origin = self.graph[callee].origin.clone();
                    steps.push(Step { site, origin });
                    current = callee;
                }
                Some(&Piece::Contents(contents)) => {
                    // A body was written by whoever made the call, not by the rule.
                    steps.pop();
                    current = contents;
                }
                Some(&Piece::Token(token)) => match &self.graph[token] {
                    Token::Directive(directive) => break directive.clone(),
                    Token::Text(_) => return,
                },
                _ => return,
            }
        };
        let Some(rule) = self.graph[current].origin.rule() else {
            return;
        };
        let (diagnostic, span) = (unmatched(&rule.name, &bracket), rule.place(bracket.span));
        self.stack = steps;
        self.report(diagnostic, span, "nothing matches this");
        self.stack.clear();
    }
}

fn unmatched(rule: &str, bracket: &Directive) -> Diagnostic {
    let symbol = bracket.symbol;
    let (title, partner) = match symbol.closer() {
        Some(closer) => (format!("`{rule}` leaves `~{symbol}` open"), Some(closer)),
        None => (
            format!("`{rule}` has a `~{symbol}` that closes nothing"),
            symbol.opener(),
        ),
    };
    let partner = partner.unwrap_or(symbol);
    Diagnostic::new(UNBALANCED_BRACKETS, title).hint(format!(
        "add `~{partner}` to the template, or call a rule that has it in the same block"
    ))
}

/// Counts one kind of bracket: 1 for each opener, and -1 for each closer.
struct BracketCounter<'a> {
    graph: &'a Graph,
    opener: Symbol,
    surplus: HashMap<ExpansionId, i64>,
    has_raw_surplus: bool,
}

impl<'a> BracketCounter<'a> {
    fn of_expansion(&mut self, id: ExpansionId) -> i64 {
        if let Some(&surplus) = self.surplus.get(&id) {
            return surplus;
        }
        let expansion = &self.graph[id];
        let pieces = expansion.pieces.iter();
        let surplus = with_stack(|| {
            pieces.fold(0, |sum: i64, piece| {
                sum.saturating_add(self.of_piece(piece))
            })
        });
        self.has_raw_surplus |= surplus != 0 && matches!(expansion.origin, Origin::Raw);
        self.surplus.insert(id, surplus);
        surplus
    }

    fn of_piece(&mut self, piece: &Piece) -> i64 {
        match piece {
            Piece::Call { callee: inner, .. } | Piece::Contents(inner) => self.of_expansion(*inner),
            Piece::Token(token) => match &self.graph[*token] {
                Token::Directive(directive) if directive.symbol == self.opener => 1,
                Token::Directive(directive) if directive.symbol.opener() == Some(self.opener) => -1,
                _ => 0,
            },
            Piece::Verbatim(_) => {
                self.has_raw_surplus = true;
                0
            }
        }
    }

    /// The piece of `id` that has a surplus of this `sign`, with nothing beside it to match that.
    /// A template's own brackets are taken to match each other.
    fn unmatched_piece(&mut self, id: ExpansionId, sign: i64) -> Option<&'a Piece> {
        let pieces = &self.graph[id].pieces;
        let is_token = |piece: &&Piece| matches!(piece, Piece::Token(_));
        let own: i64 = pieces
            .iter()
            .filter(is_token)
            .map(|piece| self.of_piece(piece))
            .sum();
        let mut suspects: Vec<_> = (pieces.iter())
            .filter(|piece| is_token(piece) == (own.signum() == sign))
            .collect();
        // An opener is unmatched by what follows it, and a closer by what comes before.
        if sign > 0 {
            suspects.reverse();
        }
        let mut sum = 0_i64;
        suspects.into_iter().find(|piece| {
            sum = sum.saturating_add(self.of_piece(piece));
            sum.signum() == sign
        })
    }
}
