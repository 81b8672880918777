//! MCL in an editor.

use super::lex;
use crate::language::Request;
use crate::language::editor::TokenClass::{self, BuiltIn, Function, Keyword, Operator, Variable};
use crate::language::vocabulary::{Vocabulary, Word};

#[rustfmt::skip]
pub(super) const WORDS: &[Word] = &[
    ("_", BuiltIn, "drops the top item."),
    ("$", BuiltIn, "turns a into a a."),
    ("%", BuiltIn, "turns a b into b a."),
    ("^", BuiltIn, "turns a b into a b a."),
    ("@", BuiltIn, "moves the top item to the bottom of the stack."),
    ("u", Operator, "adds 1 to the top item."),
    ("d", Operator, "subtracts 1 from the top item."),
    ("+", Operator, "turns a b into a + b."),
    ("-", Operator, "turns a b into a − b."),
    ("*", Operator, "turns a b into a × b."),
    ("/", Operator, "turns a b into a ÷ b, rounded down."),
    ("m", Operator, "turns a b into the remainder of a ÷ b."),
    ("p", Operator, "turns a b into a to the power b."),
    ("i", Function, "reads an integer."),
    ("I", Function, "reads a character, and pushes its code point."),
    ("o", Function, "pops an item, and prints it in decimal."),
    ("O", Function, "pops an item, and prints it as a character."),
    ("r", Variable, "pushes the register."),
    ("R", Variable, "pops an item into the register."),
    ("q", Variable, "moves the front of the queue to the stack."),
    ("Q", Variable, "pops an item to the back of the queue."),
    ("xv", Variable, "pops a, and pushes variable a."),
    ("xV", Variable, "pops a b, and sets variable a to b."),
    ("x>", Variable, "moves to the next cell of the tape."),
    ("x<", Variable, "moves to the previous cell of the tape."),
    ("xt", Variable, "pushes the current cell."),
    ("xT", Variable, "pops an item into the current cell."),
    ("?", Keyword, "runs the body up to its `:` if the top item is not 0."),
    ("w", Keyword, "runs the body up to its `:` while the top item is not 0."),
    (":", Keyword, "ends a `?` or a `w`."),
    ("xh", Keyword, "ends the program."),
];

pub(super) fn analyze(request: Request<'_>) -> Vocabulary {
    let mut vocabulary = Vocabulary::new(request, WORDS);
    let mut offset = 0;
    lex::for_each_command(request.text(), |name, range| {
        vocabulary.add(offset..range.start, TokenClass::Comment);
        offset = range.end;
        if name.starts_with(|digit: char| digit.is_ascii_digit()) {
            vocabulary.add(range, TokenClass::Number);
        } else {
            vocabulary.add_word(range, name);
        }
    });
    vocabulary.add(offset..request.text().len(), TokenClass::Comment);
    vocabulary
}
