//! Matrexp in an editor. Colours go by single characters, so a half-drawn matrix keeps them.

use crate::language::Request;
use crate::language::editor::TokenClass::{self, Function, Keyword, Variable};
use crate::language::vocabulary::{Vocabulary, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    ("V", Variable, "and a number n is the argument of the nth matrix around it."),
    ("!", Keyword, "is the matrix that it is written in, ready for a new argument."),
    ("?", Keyword, "chooses: `a ? b : c` is b if a is above 0, and otherwise c."),
    (":", Keyword, "comes before the value for a condition that is not above 0."),
    ("I", Function, "reads a character, and is its code point, or 0 at the end of input."),
    ("i", Function, "reads a decimal."),
    ("O", Function, "prints the value after it as a character, and stands for that value."),
    ("o", Function, "prints the value after it as a number, and stands for that value."),
];

const CELL_EDGES: [char; 4] = ['[', ']', '|', '\n'];

pub(super) fn analyze(request: Request<'_>) -> Vocabulary {
    let text = request.text();
    let mut vocabulary = Vocabulary::new(request, WORDS);
    let is_numeric = |character: char| character.is_ascii_digit() || character == '.';
    let (mut offset, mut has_extension) = (0, false);
    while let Some(first) = text[offset..].chars().next() {
        let start = offset;
        offset += first.len_utf8();
        let rest = &text[offset..];
        let digits = rest.len() - rest.trim_start_matches(is_numeric).len();
        has_extension |= first == '$';
        let starts_cell = first == '$' || text[..start].ends_with(CELL_EDGES);
        if let Some(prose) = (has_extension && starts_cell)
            .then(|| prose(&text[start..]))
            .flatten()
        {
            offset = start + prose.len();
            vocabulary.add(start..offset, TokenClass::Comment);
            continue;
        }
        match first {
            'V' => {
                offset += digits;
                vocabulary.add_word(start..offset, "V");
            }
            _ if is_numeric(first) || first == '-' && digits > 0 => {
                offset += digits;
                vocabulary.add(start..offset, TokenClass::Number);
            }
            '(' | ')' | '[' | ']' | '|' | '=' | '-' => {
                vocabulary.add(start..offset, TokenClass::Punctuation);
            }
            _ => drop(vocabulary.add_word(start..offset, &text[start..offset])),
        }
    }
    vocabulary
}

/// The line of a cell that `text` starts with, if it can only be part of a `$` cell's text.
fn prose(text: &str) -> Option<&str> {
    let line = text.split(CELL_EDGES).next()?;
    let is_command = |letter: char| WORDS.iter().any(|word| word.0.starts_with(letter));
    let is_prose = |letter: char| letter == '$' || letter.is_alphabetic() && !is_command(letter);
    line.contains(is_prose).then_some(line)
}
