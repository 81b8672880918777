//! Sanitisation: from source text to commands that remember where they were written.

use std::ops::Range;

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/mcl.pest"]
struct Grammar;

/// Calls `visit` with each command, without its whitespace, and the bytes of `source` that hold it.
pub(super) fn for_each_command(source: &str, mut visit: impl FnMut(&str, Range<usize>)) {
    let first = Uncommented::new(Rule::block_pass, source);
    let second = Uncommented::new(Rule::inline_pass, &first.text);
    let origin = |offset| first.origin(second.origin(offset));
    let mut emit = |name: &str, range: Range<usize>| {
        visit(name, origin(range.start)..origin(range.end - 1) + 1)
    };
    let mut name = String::new();
    for_each_piece(Rule::command_pass, &second.text, |rule, start, piece| {
        let characters = piece.match_indices(|character| !is_blank(character));
        if rule == Rule::extended {
            name.clear();
            name.extend(characters.map(|(_, character)| character));
            emit(&name, start..start + piece.len());
        } else {
            characters
                .for_each(|(offset, name)| emit(name, start + offset..start + offset + name.len()));
        }
    });
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// Calls `visit` with the rule, offset and text of each piece that `pass` finds.
fn for_each_piece(pass: Rule, text: &str, mut visit: impl FnMut(Rule, usize, &str)) {
    let mut offset = 0;
    // A pass fails only at the end of the text.
    while let Ok(pieces) = Grammar::parse(pass, &text[offset..]) {
        for piece in pieces {
            visit(piece.as_rule(), offset, piece.as_str());
            offset += piece.as_str().len();
        }
    }
}

/// A text with one kind of comment taken out.
#[derive(Default)]
struct Uncommented {
    text: String,
    /// Where each kept piece starts, in `text` and in the text that it came from.
    starts: Vec<(usize, usize)>,
}

impl Uncommented {
    fn new(pass: Rule, text: &str) -> Uncommented {
        let mut kept = Uncommented::default();
        for_each_piece(pass, text, |rule, start, piece| match rule {
            Rule::block_comment | Rule::inline_comment => {}
            Rule::lone_end => kept = Uncommented::default(),
            _ => {
                kept.starts.push((kept.text.len(), start));
                kept.text += piece;
            }
        });
        kept
    }

    /// Where the byte at `offset` stood before the comments were taken out.
    fn origin(&self, offset: usize) -> usize {
        let (start, origin) =
            self.starts[self.starts.partition_point(|&(start, _)| start <= offset) - 1];
        origin + offset - start
    }
}
