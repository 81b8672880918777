//! Finds rules that an earlier rule always beats.

use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::{Patterns, Rules};

/// With how many of its first rules each rule of an instruction is compared. It keeps a generated
/// table of thousands from taking quadratic time.
const MOST_COMPARED: usize = 256;

pub(super) fn rules(rules: &Rules) -> impl Iterator<Item = Diagnostic> {
    let instructions = rules
        .user
        .values()
        .filter(|instruction| !instruction.is_standard());
    instructions.flat_map(|instruction| {
        instruction
            .rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| {
                let mut earlier = instruction.rules[..index.min(MOST_COMPARED)].iter();
                let winner = earlier.find(|earlier| hides(&earlier.patterns, &rule.patterns))?;
                let title = format!("this rule of `{}` is never used", rule.name);
                let hint = if hides(&rule.patterns, &winner.patterns) {
                    "remove one of the two, or give them different patterns"
                } else {
                    "move it above the other rule, since the first that fits wins"
                };
                let diagnostic = Diagnostic::new(codes::HIDDEN_RULE, title)
                    .at(rule.span, "never reached")
                    .related(
                        winner.span,
                        "this earlier rule fits every call that it does",
                    );
                Some(diagnostic.hint(hint))
            })
    })
}

/// Whether every call that fits `later` also fits `earlier`.
fn hides(earlier: &Patterns, later: &Patterns) -> bool {
    let takes_each_body = match &later.body {
        Some(body) => body
            .brackets
            .iter()
            .all(|&bracket| earlier.admits_body(Some(bracket))),
        None => earlier.admits_body(None),
    };
    let keeps_each_default = later.arguments.iter().enumerate().all(|(index, pattern)| {
        pattern.default.is_none()
            || earlier.arguments.len() == later.arguments.len()
                && earlier.arguments[index].default.is_some()
    });
    let classes = || later.arguments.iter().map(|pattern| pattern.class.clone());
    takes_each_body
        && keeps_each_default
        && earlier.admits_situation(later.guards)
        && earlier.must_fit(&Vec::from_iter(classes()))
}
