//! The calls that an instruction accepts, as people read them.

use super::class::Class;
use super::pattern::Pattern;
use super::{ClauseHelper, Instruction, Patterns, Rules};
use crate::languages::sixmat::syntax::Bracket;
use crate::languages::sixmat::value::Value;

/// What the placeholders in a signature mean.
const LEGEND: [(&str, &str); 10] = [
    ("%", "an integer or $R"),
    ("+", "a count from 0, or $R"),
    ("-", "a negative integer"),
    ("'", "a character literal"),
    ("\"", "a string literal"),
    ("$n", "a read such as $3"),
    ("?n", "a peek such as ?3"),
    ("$", "a character literal or $V"),
    ("_", "any argument"),
    ("*", "any further arguments"),
];

/// The signatures of `instruction`, each starting with its name.
pub(crate) fn signatures(instruction: &Instruction, rules: &Rules) -> Vec<String> {
    let with_name = |patterns| {
        format!("{} {}", instruction.name, describe(patterns))
            .trim_end()
            .to_owned()
    };
    general_patterns(instruction, rules)
        .into_iter()
        .map(with_name)
        .collect()
}

/// The forms of clause that `helper` expands.
pub(crate) fn clause_signatures(helper: ClauseHelper<'_>, rules: &Rules) -> Vec<String> {
    let as_written = |patterns: &Patterns| {
        let mut patterns = patterns.clone();
        if helper.takes_number && !patterns.arguments.is_empty() {
            patterns.arguments.remove(0);
        }
        // `OVER` reads as a name, though it is matched as an argument.
        describe(&patterns).replacen("OVER,", "OVER", 1)
    };
    let forms = general_patterns(helper.instruction, rules).into_iter();
    indexmap::IndexSet::<_>::from_iter(forms.map(as_written))
        .into_iter()
        .collect()
}

/// One line for each kind of placeholder that the signatures of `instruction` use.
pub(crate) fn legend(instruction: &Instruction, rules: &Rules) -> Vec<String> {
    let patterns = general_patterns(instruction, rules)
        .into_iter()
        .flat_map(|patterns| &patterns.arguments);
    let mut meanings = indexmap::IndexMap::<_, indexmap::IndexSet<&str>>::new();
    for pattern in patterns {
        if let Some((_, meaning)) = LEGEND
            .iter()
            .find(|(start, _)| pattern.name.starts_with(start))
        {
            meanings.entry(meaning).or_default().insert(&pattern.name);
        }
    }
    meanings
        .into_iter()
        .map(|(meaning, names)| format!("{} is {meaning}", Vec::from_iter(names).join(" or ")))
        .collect()
}

/// The patterns of the rules that accept calls, without those that are special cases of others.
fn general_patterns<'a>(instruction: &'a Instruction, rules: &Rules) -> Vec<&'a Patterns> {
    let mut general: Vec<&Patterns> = Vec::new();
    for rule in instruction.rules.iter().filter(|rule| !rule.refuses(rules)) {
        if !general.iter().any(|kept| covers(kept, &rule.patterns)) {
            general.retain(|kept| !covers(&rule.patterns, kept));
            general.push(&rule.patterns);
        }
    }
    general
}

fn covers(wide: &Patterns, narrow: &Patterns) -> bool {
    let covers_argument = |(wide, narrow): (&Pattern, &Pattern)| {
        let keeps_default = wide.default.is_some() || narrow.default.is_none();
        keeps_default && wide.class.includes(&narrow.class)
    };
    wide.body == narrow.body
        && wide.arguments.len() == narrow.arguments.len()
        && wide
            .arguments
            .iter()
            .zip(&narrow.arguments)
            .all(covers_argument)
}

fn describe(patterns: &Patterns) -> String {
    let argument = |pattern: &Pattern| match (&pattern.class, &pattern.default) {
        (Class::Exact(value), _) => Value::to_string(value),
        (_, Some(default)) => format!("{} = {default}", pattern.name),
        _ => pattern.name.clone(),
    };
    let arguments = patterns
        .arguments
        .iter()
        .map(argument)
        .collect::<Vec<_>>()
        .join(", ");
    let Some(body) = &patterns.body else {
        return arguments;
    };
    let inside = if body.clause_rule.is_some() {
        "clauses"
    } else {
        "..."
    };
    let body = match body.brackets {
        [Bracket::Raw] => "|...|".to_owned(),
        [bracket] => format!("{} {inside} {}", bracket.pair().0, bracket.pair().1),
        _ => format!("[{{ {inside} }}]"),
    };
    format!("{arguments} {body}").trim_start().to_owned()
}

/// A heading over indented lines.
pub(crate) fn list(heading: &str, lines: Vec<String>) -> String {
    lines
        .into_iter()
        .fold(format!("{heading}:"), |text, line| text + "\n    " + &line)
}
