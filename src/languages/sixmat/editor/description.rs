//! The Markdown that describes a word.

use super::Symbol;
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::{Instruction, Rules, signature};

/// The arguments that are words, with their meanings.
pub(super) const ARGUMENT_WORDS: [(&str, &str); 4] = [
    ("$V", "Reads the next character of the tape."),
    ("?V", "Peeks at the next character of the tape."),
    ("$R", "The number of characters that remain on the tape."),
    ("NIL", "Stands for the argument's default."),
];

/// What `word` means, if it is a variable or `NIL`.
pub(super) fn of_argument(word: &str) -> Option<&'static str> {
    let fixed = ARGUMENT_WORDS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(word));
    match (fixed, word.as_bytes()) {
        (Some((_, meaning)), _) => Some(meaning),
        (_, [b'$', b'0'..=b'9', ..]) => Some("Reads this many characters of the tape."),
        (_, [b'?', b'0'..=b'9', ..]) => Some("Peeks at this many characters of the tape."),
        _ => None,
    }
}

pub(super) fn of_instruction(instruction: &Instruction, rules: &Rules) -> String {
    let documentation = &instruction.documentation;
    let examples: Vec<_> = documentation
        .examples()
        .map(|example| format!("{}  ; {}", example.code, reference::effect(&example, "")))
        .collect();
    paragraphs([
        code_block("text", &reference::usage(instruction, rules).join("\n")),
        documentation.text.trim_end().to_owned(),
        code_block("text", &signature::legend(instruction, rules).join("\n")),
        code_block("6mat", &examples.join("\n")),
    ])
}

pub(super) fn of_macro(symbol: &Symbol<'_>) -> String {
    paragraphs([
        code_block("6mat", &format!("DEFINE {}", symbol.name)),
        symbol.comment.join("\n"),
    ])
}

/// A last paragraph, for a call that gives the FORMAT text `format`.
pub(super) fn of_expansion(format: &str) -> String {
    if format.is_empty() {
        return "\n\nThis call expands to nothing.".to_owned();
    }
    format!(
        "\n\nThis call expands to:\n\n{}",
        code_block("text", format)
    )
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    let kept: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    kept.join("\n\n")
}

/// `code` in a fence that no backticks inside it can close. Nothing, if there is no code.
fn code_block(language: &str, code: &str) -> String {
    if code.is_empty() {
        return String::new();
    }
    let runs = code.split(|character| character != '`').map(str::len);
    let fence = "`".repeat(runs.fold(2, usize::max) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
