//! Editor support for a language whose words are few and fixed.

use std::ops::Range;

use super::Request;
use super::editor::{Analysis, Completion, Completions, Highlight, Hover, TokenClass, WordKind};
use crate::source::{FileId, Span};

/// A command or a directive: its spelling, its colour, and its meaning in Markdown.
pub(crate) type Word = (&'static str, TokenClass, &'static str);

/// A text as a list of coloured pieces, some of which are words of a table.
pub(crate) struct Vocabulary {
    file: FileId,
    words: &'static [Word],
    pieces: Vec<(Highlight, Option<&'static Word>)>,
}

impl Vocabulary {
    pub(crate) fn new(request: Request<'_>, words: &'static [Word]) -> Vocabulary {
        Vocabulary {
            file: request.file,
            words,
            pieces: Vec::new(),
        }
    }

    /// Adds a piece that is no word. Pieces must be added in order.
    pub(crate) fn add(&mut self, range: Range<usize>, class: TokenClass) {
        let span = Span::new(self.file, range);
        match self.pieces.last_mut() {
            _ if span.start == span.end => {}
            Some((last, None)) if last.class == class && last.span.end == span.start => {
                last.span.end = span.end;
            }
            _ => self.pieces.push((Highlight { span, class }, None)),
        }
    }

    /// Adds a use of the word with this spelling, and says whether there is such a word.
    pub(crate) fn add_word(&mut self, range: Range<usize>, spelling: &str) -> bool {
        let word = self.words.iter().find(|word| word.0 == spelling);
        if let Some(&(_, class, _)) = word {
            let span = Span::new(self.file, range);
            self.pieces.push((Highlight { span, class }, word));
        }
        word.is_some()
    }

    /// The piece that holds the byte at `offset`, or else the one that ends there.
    fn piece_at(&self, offset: usize) -> Option<&(Highlight, Option<&'static Word>)> {
        let pieces = &self.pieces;
        let after = pieces.partition_point(|piece| piece.0.span.start as usize <= offset);
        pieces[..after]
            .last()
            .filter(|piece| offset <= piece.0.span.end as usize)
    }
}

impl Analysis for Vocabulary {
    fn highlights(&self) -> Vec<Highlight> {
        self.pieces.iter().map(|piece| piece.0).collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let &(highlight, word) = self.piece_at(offset)?;
        let (spelling, _, meaning) = word?;
        Some(Hover {
            span: highlight.span,
            markdown: format!("`{spelling}` {meaning}"),
        })
    }

    fn completions(&self, offset: usize) -> Option<Completions> {
        let offer = |&(spelling, _, meaning): &Word| Completion {
            word: spelling.to_owned(),
            kind: WordKind::Instruction,
            detail: Some(meaning.trim_end_matches('.').replace('`', "")),
            documentation: String::new(),
        };
        Some(Completions {
            replaced: Span::new(self.file, offset..offset),
            items: self.words.iter().map(offer).collect(),
        })
    }
}
