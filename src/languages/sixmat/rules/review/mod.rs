//! Looks for mistakes in the user's rules without expanding them, so that a rule is checked whether
//! or not anything calls it.

mod calls;
mod hidden;
mod matching;
mod recursion;
mod text;

use std::collections::HashSet;

use indexmap::IndexMap;

use super::class::Class;
use super::{ClauseFamily, Rule, Rules};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sixmat::codes;
use crate::source::{Sources, Span};

/// What a review needs to know.
#[derive(Clone, Copy)]
pub(crate) struct Review<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) sources: &'a Sources,
    /// Whether the program `DEFINE`s a macro of this upper-case name, which a template may call.
    pub(crate) is_macro: &'a dyn Fn(&str) -> bool,
}

impl Review<'_> {
    /// An error for each rule that no call could use, and a warning for each that is suspect.
    pub(crate) fn findings(self) -> Vec<Diagnostic> {
        let mut findings = self.broken_rules();
        findings.extend(hidden::rules(self.rules));
        findings.extend(self.unmatched_brackets());
        findings.extend(self.helpers_without_number());
        for rule in self.rules.own_rules() {
            if findings.len() < MOST_DIAGNOSTICS {
                findings.extend(text::mistakes(rule, self));
            }
        }
        // The five rules of a `z` share their mistakes.
        let mut seen = HashSet::new();
        findings.retain(|finding| {
            seen.insert((
                finding.primary.as_ref().map(|label| label.span),
                finding.code.name,
            ))
        });
        findings.truncate(MOST_DIAGNOSTICS);
        findings
    }

    fn broken_rules(self) -> Vec<Diagnostic> {
        let mut sound = Vec::new();
        let mut by_line = IndexMap::<Span, Option<Diagnostic>>::new();
        for rule in self.rules.own_rules() {
            match calls::of(rule, self) {
                // A line with a `z` need work for only some of its letters.
                Ok(calls) => {
                    sound.push((rule, calls));
                    by_line.insert(rule.span, None);
                }
                Err(error) => drop(by_line.entry(rule.span).or_insert(Some(*error))),
            }
        }
        let errors = by_line.into_values().flatten();
        errors.chain(recursion::endless(&sound)).collect()
    }

    /// A `#CASE` or `#JUST` that no clause can fit, since it has no pattern for the clause's number.
    fn helpers_without_number(self) -> impl Iterator<Item = Diagnostic> {
        let is_in_use = move |family: &ClauseFamily| {
            let mut rules = self.rules.own_rules();
            rules.any(|rule| rule.named_helper().is_none() && rule.clause_family() == Some(*family))
        };
        let takes_number = |rule: &Rule| {
            let first = rule.patterns.arguments.first();
            first.is_some_and(|first| first.class.overlaps(&Class::Count { bound: None }))
        };
        let families = [ClauseFamily::Case, ClauseFamily::Just].into_iter();
        families.filter(is_in_use).filter_map(move |family| {
            let helper = self.rules.own_helper(family)?;
            let rules = &helper.instruction.rules;
            (helper.takes_number && !rules.iter().any(|rule| takes_number(rule))).then(|| {
                let title = format!("no clause can fit `{}`", helper.instruction.name);
                Diagnostic::new(codes::BROKEN_RULE, title)
                    .at(rules[0].span, "no pattern for the clause's number")
                    .hint("a clause's first argument is its number from 0, so put `+N` before the other patterns")
            })
        })
    }

    /// A bracket may be matched in another rule, but only if some rule has its partner to spare.
    fn unmatched_brackets(self) -> Vec<Diagnostic> {
        let unmatched = |rule| {
            Rule::unmatched_brackets(rule)
                .into_iter()
                .map(move |bracket| (rule, bracket))
        };
        let all: Vec<_> = self.rules.own_rules().flat_map(unmatched).collect();
        let spare: HashSet<_> = all.iter().map(|(_, bracket)| bracket.symbol).collect();
        let warn = |&(rule, bracket): &(&Rule, &sixmat_runtime::syntax::Directive)| {
            let symbol = bracket.symbol;
            let partner = symbol.closer().or(symbol.opener())?;
            let title = format!("no rule has a `~{partner}` for this `~{symbol}`");
            (!spare.contains(&partner)).then(|| {
                Diagnostic::new(codes::UNMATCHED_BRACKET, title)
                    .at(rule.place(bracket.span), "not matched in this template")
                    .hint(format!("add `~{partner}` to the template"))
            })
        };
        all.iter().filter_map(warn).collect()
    }
}

/// `finding` for a program that may never call the rule, and so must still be compiled.
pub(crate) fn as_warning(finding: Diagnostic) -> Diagnostic {
    if !finding.is_error() {
        return finding;
    }
    let title = format!("a rule cannot be used: {}", finding.title);
    let warning = Diagnostic::new(codes::BROKEN_RULE, title);
    Diagnostic {
        severity: warning.severity,
        code: warning.code,
        title: warning.title,
        ..finding
    }
}
