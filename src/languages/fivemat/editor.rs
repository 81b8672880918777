//! 5MAT in an editor.

use std::ops::Range;

use sixmat_runtime::syntax::{self, Symbol};

use crate::language::Request;
use crate::language::editor::TokenClass::{self, BuiltIn, Directive, Function, Keyword};
use crate::language::vocabulary::{Vocabulary, Word};

/// A choice of a clause that is not there, which is how 5MAT writes a comment.
const COMMENT_OPENER: &str = "~1[";

#[rustfmt::skip]
const WORDS: &[Word] = &[
    ("~*", BuiltIn, "moves the pointer forward; back with `:`; to an index with `@`."),
    ("~^", Keyword, "breaks if nothing is left; with parameters, if a = 0, a = b, or a ≤ b ≤ c."),
    ("~?", Keyword, "crashes, which ends the program."),
    ("~{", Keyword, "loops over a list, or over the current arguments with `@`."),
    ("~}", Keyword, "ends a loop. With `:`, the first turn runs even if nothing is left."),
    ("~[", Keyword, "runs the clause that its parameter picks; with `:`, tests for `NIL`."),
    ("~]", Keyword, "ends a choice."),
    ("~<", Keyword, "pads its clauses to a width. A break drops a clause's text."),
    ("~>", Keyword, "ends a justification."),
    ("~(", Keyword, "converts to lower case, or to upper case with `:@`."),
    ("~)", Keyword, "ends a case conversion."),
    ("~;", Keyword, "separates two clauses."),
    ("~c", Directive, "prints the next character."),
    ("~a", Directive, "prints the next argument, padded to a width."),
    ("~s", Directive, "prints the next argument in Lisp syntax."),
    ("~p", Directive, "consumes an argument and prints `s`, or `ies` with `@`."),
    ("~%", Directive, "prints newlines."),
    ("~&", Directive, "prints a newline unless the column is 0."),
    ("~|", Directive, "prints form feeds. What follows the last one is output."),
    ("~~", Directive, "prints tildes."),
    ("~t", Directive, "prints spaces up to a column."),
    ("~/read-char/", Function, "reads a character, and crashes at the end of input."),
    ("~/read-char-no-hang/", Function, "reads a character, if there is one."),
    ("~/read-line/", Function, "reads a line, and crashes at the end of input."),
    ("~/read/", Function, "reads a Lisp object, and the white space that ends it."),
    ("~/read-preserving-whitespace/", Function, "reads a Lisp object."),
];

pub(super) fn analyze(request: Request<'_>) -> Vocabulary {
    let text = request.text();
    let mut vocabulary = Vocabulary::new(request, WORDS);
    let (mut directives, mut offset) = (directives(text).peekable(), 0);
    while let Some((range, symbol)) = directives.next() {
        vocabulary.add(offset..range.start, TokenClass::String);
        offset = range.end;
        let written = &text[range.clone()];
        let ends_comment =
            |next: &(_, _)| written == COMMENT_OPENER && next.1 == Symbol::EndConditional;
        if let Some((closer, _)) = directives.next_if(ends_comment) {
            offset = closer.end;
            vocabulary.add(range.start..offset, TokenClass::Comment);
        } else if symbol == Symbol::Continuation {
            vocabulary.add(range, TokenClass::Comment);
        } else if !vocabulary.add_word(range.clone(), &spelling(symbol, written)) {
            vocabulary.add(range, Directive);
        }
    }
    vocabulary.add(offset..text.len(), TokenClass::String);
    vocabulary
}

/// A directive without its parameters and modifiers.
fn spelling(symbol: Symbol, written: &str) -> String {
    match written.split_once('/').filter(|_| symbol == Symbol::Call) {
        Some((_, name)) => format!("~/{}", name.to_lowercase()),
        None => format!("~{}", symbol.character()),
    }
}

/// The directives that are well formed.
fn directives(text: &str) -> impl Iterator<Item = (Range<usize>, Symbol)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            let start = offset + text[offset..].find('~')?;
            match syntax::read_directive(&text[start..], &mut |_, _| None) {
                Ok(directive) => {
                    offset = start + directive.span.end as usize;
                    return Some((start..offset, directive.symbol));
                }
                Err(error) => offset = start + (error.span.end as usize).max(1),
            }
        }
    })
}
