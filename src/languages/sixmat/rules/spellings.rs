//! How the placeholders of a rule are written in its template.

use std::cmp::Reverse;

use super::class::Class;
use super::pattern::{Pattern, Patterns};
use crate::languages::sixmat::syntax::placeholder::{Form, Placeholder, neighbour};

/// Every way to write a placeholder in the template of one rule.
pub(super) struct Spellings(Vec<(String, Placeholder)>);

impl Spellings {
    pub(super) fn new(patterns: &Patterns) -> Spellings {
        let mut spellings = Vec::new();
        // An argument's own spellings come first, so that they win over derived ones.
        for forms_of in [own_forms, derived_forms] {
            for (index, pattern) in patterns.arguments.iter().enumerate() {
                let Some(letter) = pattern.name.chars().nth(1) else {
                    continue;
                };
                spellings.extend(
                    forms_of(pattern, letter)
                        .into_iter()
                        .map(|(text, form)| (text, Placeholder { index, form })),
                );
            }
        }
        // The sort is stable, so of two patterns with one name, the first wins.
        spellings.sort_by_key(|(text, _)| Reverse(text.len()));
        Spellings(spellings)
    }

    /// Those that count outside backticks, where `<X` and `>X` are only text.
    pub(super) fn in_text(&self) -> Spellings {
        let mut spellings = self.0.clone();
        spellings.retain(|(_, placeholder)| {
            !matches!(placeholder.form, Form::FirstHalf | Form::SecondHalf)
        });
        Spellings(spellings)
    }

    /// The placeholder that `text` starts with, and its length.
    pub(super) fn at_start_of(&self, text: &str) -> Option<(Placeholder, usize)> {
        let (spelling, placeholder) = self
            .0
            .iter()
            .find(|(spelling, _)| text.starts_with(spelling))?;
        Some((*placeholder, spelling.len()))
    }
}

fn own_forms(pattern: &Pattern, letter: char) -> Vec<(String, Form)> {
    let name = pattern.name.clone();
    match pattern.class {
        Class::Number | Class::Count { .. } | Class::Negative => {
            let adjusted = |sign| {
                [("", 0), ("+1", 1), ("-1", -1)]
                    .map(|(suffix, by)| (format!("{sign}{letter}{suffix}"), Form::Number(sign, by)))
            };
            ['%', '+', '-'].into_iter().flat_map(adjusted).collect()
        }
        Class::Character => [(format!("\"{letter}\""), Form::Printed)]
            .into_iter()
            .chain(character_forms(letter, 0))
            .collect(),
        Class::String { .. } => vec![
            (name, Form::Whole),
            (format!("'{letter}'"), Form::First),
            (format!(".{letter}"), Form::Tail),
            (format!("<{letter}"), Form::FirstHalf),
            (format!(">{letter}"), Form::SecondHalf),
        ],
        Class::Read | Class::Peek => [(format!("{letter}{letter}"), Form::Length)]
            .into_iter()
            .chain(length_forms(letter))
            .collect(),
        Class::Any => vec![(name, Form::Any)],
        Class::Rest => vec![(name, Form::Rest)],
        Class::CharacterOrRead | Class::Exact(_) => vec![(name, Form::Whole)],
    }
}

fn derived_forms(pattern: &Pattern, letter: char) -> Vec<(String, Form)> {
    match pattern.class {
        Class::Character => {
            let letter_beside = |step| {
                Some((
                    neighbour(letter, step).filter(char::is_ascii_uppercase)?,
                    step,
                ))
            };
            [-1, 1]
                .into_iter()
                .filter_map(letter_beside)
                .flat_map(|(letter, step)| character_forms(letter, step))
                .collect()
        }
        Class::String { .. } => length_forms('n').into(),
        _ => Vec::new(),
    }
}

fn character_forms(letter: char, step: i8) -> [(String, Form); 2] {
    [
        (format!("'{letter}"), Form::Parameter(step)),
        (format!("'{letter}'"), Form::Literal(step)),
    ]
}

fn length_forms(letter: char) -> [(String, Form); 4] {
    [
        (format!("${letter}"), Form::Read(0)),
        (format!("${letter}-1"), Form::Read(-1)),
        (format!("?{letter}"), Form::Peek(0)),
        (format!("?{letter}-1"), Form::Peek(-1)),
    ]
}
