//! Matag in an editor.

use super::parse;
use crate::language::Request;
use crate::language::editor::TokenClass::{self, BuiltIn, Function, Keyword, Operator};
use crate::language::vocabulary::{Vocabulary, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    (":", BuiltIn, "takes x, and queues it twice."),
    (";", BuiltIn, "drops x."),
    ("/", BuiltIn, "takes x and y, and queues y, then x."),
    (".", BuiltIn, "takes x and queues it again, which rotates the queue."),
    ("?", BuiltIn, "rotates the first identity to the front."),
    ("#", BuiltIn, "queues the 2×2 identity."),
    ("'", BuiltIn, "drops x. This is the hook for extensions."),
    ("+", Operator, "takes x and y, and queues their sum."),
    ("-", Operator, "takes x and y, and queues x − y."),
    ("*", Operator, "takes x and y, and queues their product."),
    ("|", Operator, "takes x, and queues its inverse."),
    ("^", Operator, "takes x and y, and queues x in the shape of y."),
    ("&", Keyword, "takes x and y, and makes them the two subprograms."),
    ("@", Keyword, "takes x, and calls a subprogram."),
    (">", Function, "takes x, and writes its elements as bytes."),
    ("<", Function, "takes x, and queues input bytes in its shape."),
];

pub(super) fn analyze(request: Request<'_>) -> Vocabulary {
    let text = request.text();
    // Only the queue can have errors, and it ends at the first blank line or before.
    let commands_start = parse::parse(request.file, text, &mut Vec::new()).map_or_else(
        || text.find("\n\n").unwrap_or(text.len()),
        |program| program.commands_start,
    );
    let mut vocabulary = Vocabulary::new(request, WORDS);
    for (offset, character) in text.match_indices(|_| true) {
        let range = offset..offset + character.len();
        if offset >= commands_start {
            if !vocabulary.add_word(range.clone(), character) {
                vocabulary.add(range, TokenClass::Comment);
            }
        } else if character.starts_with(|digit: char| digit.is_ascii_digit()) {
            vocabulary.add(range, TokenClass::Number);
        } else if matches!(character, "[" | "]" | ",") {
            vocabulary.add(range, TokenClass::Punctuation);
        }
    }
    vocabulary
}
