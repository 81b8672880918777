//! Reads an instruction file, line by line.

use std::sync::Arc;

use indexmap::IndexMap;

use super::class::Class;
use super::{Documentation, Instruction, Patterns, Rule, Table, built_in, misspelling, template};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::lexer::{self, Rule as Grammar, Token};
use crate::languages::sixmat::value::Value;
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

/// About how many bytes the rules in `text` take, at most.
pub(super) fn memory_to_load(text: &str) -> u64 {
    const FOR_EACH_RULE: u64 = 1024;
    const FOR_EACH_BYTE: u64 = 64;
    let price = |line: &str| match line.split_whitespace().next() {
        Some(name) if !name.starts_with(';') => {
            family(name).count() as u64 * (FOR_EACH_RULE + FOR_EACH_BYTE * line.len() as u64)
        }
        _ => 4 * line.len() as u64,
    };
    text.lines().map(price).sum()
}

/// The instructions that `lines` define. A line with an error is reported and left out.
pub(super) fn table<'a>(
    lines: impl Iterator<Item = RuleLine<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Table {
    let mut drafts = IndexMap::<Arc<str>, Draft<'_>>::new();
    for line in lines {
        if diagnostics.len() >= MOST_DIAGNOSTICS
            && diagnostics.last().is_some_and(Diagnostic::is_error)
        {
            break;
        }
        let rules = rules_of_line(line.text, line.span, diagnostics);
        for rule in rules
            .map_err(|error| diagnostics.push(*error))
            .unwrap_or_default()
        {
            let draft = drafts.entry(Arc::clone(&rule.name)).or_default();
            draft
                .documentation
                .get_or_insert(Arc::clone(&line.documentation));
            draft.lines.push(line.text);
            draft.rules.push(rule);
        }
    }
    let finish = |(name, draft): (Arc<str>, Draft<'_>)| (Arc::clone(&name), draft.finish(name));
    drafts.into_iter().map(finish).collect()
}

/// The rules of one instruction, while its file is being read.
#[derive(Default)]
struct Draft<'a> {
    rules: Vec<Rule>,
    lines: Vec<&'a str>,
    documentation: Option<Arc<Documentation>>,
}

impl Draft<'_> {
    fn finish(mut self, name: Arc<str>) -> Instruction {
        let is_standard = self.rules[0].is_built_in() || built_in::has_rules(&name, &self.lines);
        for rule in &mut self.rules {
            rule.is_standard = is_standard;
            rule.patterns.nil_needs_default = is_standard;
            rule.rewind_after_outer_block();
        }
        let mut patterns = self.rules.iter().flat_map(|rule| &rule.patterns.arguments);
        Instruction {
            name,
            takes_words: patterns
                .any(|pattern| matches!(pattern.class, Class::Exact(Value::Word(_)))),
            rules: self.rules.into_iter().map(Arc::new).collect(),
            documentation: self.documentation.unwrap_or_default(),
        }
    }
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

/// The columns of one line.
pub(super) fn columns(line: &str) -> Vec<Token<'_>> {
    lexer::matches(Grammar::rule_line, line, 0)
        .filter(|token| token.rule == Grammar::column)
        .collect()
}

pub(super) fn is_name(text: &str) -> bool {
    lexer::matches(Grammar::rule_name, text, 0).next().is_some()
}

fn rules_of_line(
    line: &str,
    span: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Rule>, Box<Diagnostic>> {
    let place = |column: &Token<'_>| span.part(column.offset..column.end());
    let columns = columns(line);
    if let Some(error) = misspelling::foreign_comment(line, span, &columns) {
        return Err(Box::new(error));
    }
    let [name, patterns @ .., template] = &columns[..] else {
        return Err(Box::new(misspelling::one_column(line, span)));
    };
    if !is_name(name.text) {
        let diagnostic = Diagnostic::new(codes::MALFORMED_RULE, "a rule starts with a name")
            .at(place(name), "not a name");
        return Err(Box::new(diagnostic.hint(
            "a name holds letters, digits, `-`, `_` and `?`, and two spaces or a tab follow it",
        )));
    }
    let patterns = Patterns::parse(patterns.iter().map(|column| (column.text, place(column))))
        .map_err(|error| misspelling::in_patterns(*error, span, &columns))?;
    let mut warnings = Vec::new();
    let mut rule = |name: &str, text: &str| {
        warnings.clear();
        let template =
            template::parse(text, place(template), &patterns, &mut warnings).map_err(|error| {
                Box::new(misspelling::in_template(
                    *error,
                    text,
                    place(template),
                    &patterns,
                ))
            });
        Rule {
            name: name.to_uppercase().into(),
            patterns: patterns.clone(),
            template,
            span,
            is_standard: false,
        }
    };
    let rules: Vec<_> = if name.text.contains('z') {
        // One letter replaces another, so every offset stays right.
        let member = |(name, letter): (String, _)| rule(&name, &template.text.replace('z', letter));
        family(name.text).zip(FAMILY_LETTERS).map(member).collect()
    } else {
        vec![rule(name.text, template.text)]
    };
    // `+N-2` reads as two arguments. The review of the rule says so, and a comma would not help.
    warnings.retain(|warning| !misspelling::is_comma_before_step(warning, line, span));
    diagnostics.append(&mut warnings);
    match &rules[0].template {
        Err(error) if rules.iter().all(|rule| rule.template.is_err()) => Err(error.clone()),
        _ => Ok(rules),
    }
}
