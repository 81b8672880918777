//! Reads an instruction file, line by line.

use std::sync::Arc;

use super::{Documentation, Instruction, Patterns, Rule, Table, template};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Rule as Grammar, Token};
use crate::source::{FileId, Span};

/// What a `z` in a rule's name stands for.
const FAMILY_LETTERS: [&str; 5] = ["A", "C", "L", "N", "R"];

/// A line that is neither blank nor a comment.
#[derive(Clone)]
pub(super) struct RuleLine<'a> {
    pub(super) text: &'a str,
    span: Span,
    /// What the comments just above it say.
    documentation: Arc<Documentation>,
}

pub(super) fn rule_lines(file: FileId, text: &str) -> impl Iterator<Item = RuleLine<'_>> {
    let mut documentation = Documentation::default();
    let mut offset = 0;
    text.split('\n').filter_map(move |line| {
        let span = Span::new(file, offset..offset + line.len());
        offset += line.len() + 1;
        let trimmed = line.trim_start();
        if trimmed.starts_with(';') {
            documentation.add(trimmed);
            return None;
        }
        let documentation = documentation.take();
        (!trimmed.is_empty()).then(|| RuleLine {
            text: line,
            span,
            documentation: Arc::new(documentation),
        })
    })
}

/// The instructions that `lines` define. A line with an error is reported and left out.
pub(super) fn table<'a>(
    lines: impl Iterator<Item = RuleLine<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Table {
    let mut table = Table::new();
    for line in lines {
        if diagnostics.len() >= MOST_DIAGNOSTICS
            && diagnostics.last().is_some_and(Diagnostic::is_error)
        {
            break;
        }
        match rules_of_line(line.text, line.span, diagnostics) {
            Ok(rules) => rules
                .into_iter()
                .for_each(|rule| insert(&mut table, rule, &line.documentation)),
            Err(error) => diagnostics.push(*error),
        }
    }
    table
}

/// The five names that `name` stands for if it has a `z`, or else itself.
pub(super) fn family(name: &str) -> impl Iterator<Item = String> {
    let members = if name.contains('z') {
        FAMILY_LETTERS.len()
    } else {
        1
    };
    FAMILY_LETTERS
        .into_iter()
        .take(members)
        .map(|letter| name.replace('z', letter))
}

fn insert(table: &mut Table, rule: Rule, documentation: &Arc<Documentation>) {
    let instruction = || Instruction {
        name: Arc::clone(&rule.name),
        rules: Vec::new(),
        documentation: Arc::clone(documentation),
    };
    table
        .entry(Arc::clone(&rule.name))
        .or_insert_with(instruction)
        .rules
        .push(Arc::new(rule));
}

/// The columns of one line.
pub(super) fn columns(line: &str) -> Vec<Token<'_>> {
    lexer::matches(Grammar::rule_line, line, 0)
        .filter(|token| token.rule == Grammar::column)
        .collect()
}

fn rules_of_line(
    line: &str,
    span: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Rule>, Box<Diagnostic>> {
    let place = |column: &Token<'_>| span.part(column.offset..column.end());
    let [name, patterns @ .., template] = &columns(line)[..] else {
        let diagnostic = Diagnostic::new(codes::MALFORMED_RULE, "this rule has no template")
            .at(span, "only one column");
        return Err(Box::new(diagnostic.hint("put two spaces or a tab between columns; a template that gives nothing is two backticks")));
    };
    if lexer::matches(Grammar::rule_name, name.text, 0)
        .next()
        .is_none()
    {
        let diagnostic = Diagnostic::new(codes::MALFORMED_RULE, "a rule starts with a name")
            .at(place(name), "not a name");
        return Err(Box::new(diagnostic.hint(
            "a name holds letters, digits, `-`, `_` and `?`, and two spaces or a tab follow it",
        )));
    }
    let patterns = Patterns::parse(patterns.iter().map(|column| (column.text, place(column))))?;
    let mut warnings = Vec::new();
    let mut rule = |name: &str, text: &str| {
        warnings.clear();
        let template = template::parse(text, place(template), &patterns, &mut warnings);
        Rule {
            name: name.to_uppercase().into(),
            patterns: patterns.clone(),
            template,
            span,
        }
    };
    let rules: Vec<_> = if name.text.contains('z') {
        // One letter replaces another, so every offset stays right.
        let member = |(name, letter): (String, _)| rule(&name, &template.text.replace('z', letter));
        family(name.text).zip(FAMILY_LETTERS).map(member).collect()
    } else {
        vec![rule(name.text, template.text)]
    };
    diagnostics.append(&mut warnings);
    match &rules[0].template {
        Err(error) if rules.iter().all(|rule| rule.template.is_err()) => Err(error.clone()),
        _ => Ok(rules),
    }
}
