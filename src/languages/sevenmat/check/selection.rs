//! `match`.

use rustc_hash::FxHashMap;

use super::types::is_scalar;
use super::{Checker, Literal};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Match};
use crate::languages::sevenmat::typed::{EnumerationId, Expression, StatementKind, Type};
use crate::source::Span;

/// A message names at most this many of the values that a `match` leaves out.
const MOST_NAMED: usize = 6;

/// Each label so far, and where it is.
type Labels = FxHashMap<Literal, Span>;

impl<'a> Checker<'a, '_> {
    /// Checks a `match`, whose head is at `head`.
    pub(super) fn selection(&mut self, written: &Match<'a>, head: Span) -> Option<StatementKind> {
        let rule = "`match` takes an integer, a string or an enumeration";
        let value = self
            .value(&written.value)
            .and_then(|value| self.require(value, is_scalar, rule));
        let (mut seen, mut arms, mut is_sound) =
            (Labels::default(), Vec::new(), written.faults.is_empty());
        for (labels, block) in &written.arms {
            let labels: Vec<_> = labels
                .iter()
                .map(|label| self.label(label, value.as_ref(), &mut seen))
                .collect();
            is_sound &= labels.iter().all(Option::is_some);
            arms.push((labels.into_iter().flatten().collect(), self.block(block)));
        }
        let otherwise = written.otherwise.as_ref().map(|block| self.block(block));
        written.faults.iter().for_each(|fault| self.fault(fault));
        match value.as_ref().map(|value| &value.result) {
            Some(Type::Enumeration(id)) if otherwise.is_none() && is_sound => {
                self.require_every_value(*id, &seen, head, written.span)
            }
            Some(Type::Enumeration(_)) | None => {}
            Some(_) => drop(self.facts.open_matches.insert(head)),
        }
        Some(StatementKind::Match {
            value: value?,
            arms,
            otherwise: otherwise.unwrap_or_default(),
        })
    }

    fn label(
        &mut self,
        written: &syntax::Expression<'a>,
        value: Option<&Expression>,
        seen: &mut Labels,
    ) -> Option<Expression> {
        let ((literal, result), span) = (self.constant(written, "a label")?, written.span);
        let label = Expression {
            kind: literal.clone().into_expression(),
            result,
            span,
        };
        let outer = self.context.constant.replace("a label");
        let fits = value.and_then(|value| self.comparable(value, "match", &label));
        self.context.constant = outer;
        fits?;
        match *seen.entry(literal).or_insert(span) {
            first if first == span => Some(label),
            first => self.refuse(
                Diagnostic::new(codes::BAD_MATCH, "two labels of this `match` are equal")
                    .at(span, "this can never be chosen")
                    .related(first, "this has the same value"),
            ),
        }
    }

    fn require_every_value(&mut self, id: EnumerationId, seen: &Labels, head: Span, arms: Span) {
        let values = self.program.enumerations[id.0].values.iter().enumerate();
        let missing =
            values.filter(|(position, _)| !seen.contains_key(&Literal::Enumerator(*position)));
        let missing: Vec<_> = missing.map(|(_, name)| name.as_str()).collect();
        if missing.is_empty() {
            return;
        }
        let mut named = format!(
            "`{}`",
            missing[..missing.len().min(MOST_NAMED)].join("`, `")
        );
        if missing.len() > MOST_NAMED {
            named += &format!(" and {} more", missing.len() - MOST_NAMED);
        }
        let brace = Span {
            start: arms.end - 1,
            end: arms.end - 1,
            ..arms
        };
        let block = format!("{} {{}} ", missing.join(", "));
        self.report(
            Diagnostic::new(codes::BAD_MATCH, format!("this `match` leaves out {named}"))
                .at(
                    head,
                    format!(
                        "not every value of {} has a block",
                        self.describe(&Type::Enumeration(id))
                    ),
                )
                .fix(
                    "add a block for what is left out, or end with `else { ... }`",
                    brace,
                    block,
                ),
        );
    }
}
