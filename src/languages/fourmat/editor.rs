//! A control string in an editor, for 4MAT and 5MAT.

use std::ops::Range;

use sixmat_format::syntax::{Directive, Lexer, Symbol, plain};
use sixmat_runtime::syntax::read_directive;

use super::words::{self, Dialect};
use crate::language::Request;
use crate::language::editor::{
    Analysis, Completion, Completions, Highlight, Hover, TokenClass, WordKind,
};
use crate::language::vocabulary::Vocabulary;
use crate::source::Span;

/// A choice of a clause that is not there, which is how FORMAT writes a comment.
const COMMENT_OPENER: &str = "~1[";

pub(crate) struct Directives<'a> {
    request: Request<'a>,
    dialect: Dialect,
}

pub(crate) fn analyze(request: Request<'_>, dialect: Dialect) -> Directives<'_> {
    Directives { request, dialect }
}

impl Directives<'_> {
    /// The directives that are well formed.
    fn all(&self) -> impl Iterator<Item = (Range<usize>, Directive)> {
        let (text, mut offset) = (self.request.text(), 0);
        std::iter::from_fn(move || {
            loop {
                let start = offset + text[offset..].find('~')?;
                let read = match self.dialect {
                    Dialect::FourMat => {
                        Lexer::new(&text[start..], plain).first_directive(&mut |_, _| None)
                    }
                    Dialect::FiveMat => read_directive(&text[start..], &mut |_, _| None),
                };
                match read {
                    Ok(directive) => {
                        offset = start + directive.span.end as usize;
                        return Some((start..offset, directive));
                    }
                    Err(error) => offset = start + (error.span.end as usize).max(1),
                }
            }
        })
    }
}

fn class(symbol: Symbol) -> TokenClass {
    match symbol {
        Symbol::Move => TokenClass::BuiltIn,
        Symbol::Call => TokenClass::Function,
        Symbol::Continuation => TokenClass::Comment,
        Symbol::Break | Symbol::Crash | Symbol::Separator => TokenClass::Keyword,
        _ if symbol.closer().or(symbol.opener()).is_some() => TokenClass::Keyword,
        _ => TokenClass::Directive,
    }
}

impl Analysis for Directives<'_> {
    fn highlights(&self) -> Vec<Highlight> {
        let text = self.request.text();
        let mut pieces = Vocabulary::new(self.request, &[]);
        let (mut directives, mut offset) = (self.all().peekable(), 0);
        while let Some((range, directive)) = directives.next() {
            pieces.add(offset..range.start, TokenClass::String);
            let ends_comment = |next: &(_, Directive)| {
                text[range.clone()] == *COMMENT_OPENER && next.1.symbol == Symbol::EndConditional
            };
            let (end, class) = match directives.next_if(ends_comment) {
                Some((closer, _)) => (closer.end, TokenClass::Comment),
                None => (range.end, class(directive.symbol)),
            };
            pieces.add(range.start..end, class);
            offset = end;
        }
        pieces.add(offset..text.len(), TokenClass::String);
        pieces.highlights()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let before = self.all().take_while(|(range, _)| range.start <= offset);
        let (range, directive) = before.last().filter(|(range, _)| offset <= range.end)?;
        let name = match directive
            .suffix()
            .filter(|name| words::reader(name).is_some())
        {
            Some(reader) => format!("~/{}/", reader.to_lowercase()),
            None => words::name(directive.symbol),
        };
        let mut paragraphs = vec![format!("`{name}` {}.", words::describe(&directive))];
        paragraphs.extend(words::remarks(directive.symbol, self.dialect));
        Some(Hover {
            span: Span::new(self.request.file, range),
            markdown: paragraphs.join("\n\n"),
        })
    }

    fn completions(&self, offset: usize) -> Option<Completions> {
        let offer = |(word, meaning): (String, &str)| Completion {
            word,
            kind: WordKind::Instruction,
            detail: Some(meaning.replace('`', "")),
            documentation: String::new(),
        };
        let symbols = Symbol::ALL
            .iter()
            .filter(|symbol| !matches!(symbol, Symbol::Call | Symbol::Continuation));
        let directives = symbols.map(|&symbol| (words::name(symbol), symbol.definition().meaning));
        let readers = words::READERS.map(|(name, meaning)| (format!("~/{name}/"), meaning));
        // A tilde that has just been typed is the start of what is offered.
        let tildes = self.request.text()[..offset]
            .bytes()
            .rev()
            .take_while(|byte| *byte == b'~');
        Some(Completions {
            replaced: Span::new(self.request.file, offset - tildes.count() % 2..offset),
            items: directives.chain(readers).map(offer).collect(),
        })
    }
}
