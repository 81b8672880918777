//! Drops parameters, modifiers and directives that make no difference wherever they stand.

use sixmat_runtime::syntax::Parameter::{self, Character, Integer, Omitted};
use sixmat_runtime::syntax::Symbol;
use smallvec::SmallVec;

use super::rewrite::{Ledger, Rewrite};
use super::shape;
use crate::backend::code::{Atom, Block, Code, Kind, Pool, Token, relink};

/// The longest run of a repeated character that is no longer as text.
const LONGEST_RUN: i64 = 3;

/// Omits defaults throughout `code`, and turns short runs of `~%`, `~|` and `~~` into text.
pub(super) fn omit(Code { tokens, pool }: &mut Code<'_>, ledger: &mut Ledger) {
    let mut pass = Pass {
        pool,
        ledger,
        texts: Vec::new(),
        has_gaps: false,
    };
    let mut index = 0;
    while index < tokens.len() {
        if let Some(length) = shape::opaque_length(&tokens[index..]) {
            index += length;
            continue;
        }
        match tokens[index].kind {
            Kind::Directive => pass.directive(&mut tokens[index]),
            Kind::Opener => pass.opener(&mut tokens[index..]),
            Kind::Separator | Kind::Closer => pass.end_of_clause(&mut tokens[..=index]),
            Kind::Text | Kind::Gap => {}
        }
        index += 1;
    }
    if pass.has_gaps {
        relink(tokens);
    }
}

struct Pass<'a, 'p> {
    pool: &'a Pool<'p>,
    ledger: &'a mut Ledger,
    /// The few texts that stand for directives, so that each is made once.
    texts: Vec<&'p Atom<'p>>,
    has_gaps: bool,
}

impl<'p> Pass<'_, 'p> {
    fn directive(&mut self, token: &mut Token<'p>) {
        self.omit_in(token);
        match fixed_text(token) {
            Some("") => {
                self.ledger.record(Rewrite::DropNoOp, token.width(), 0);
                token.erase();
                self.has_gaps = true;
            }
            Some(text) => {
                let atom = self.text(text);
                self.ledger
                    .record(Rewrite::SpellText, token.width(), atom.width());
                token.atom = atom;
            }
            None => {}
        }
    }

    fn text(&mut self, text: &str) -> &'p Atom<'p> {
        let known = self.texts.iter().copied().find(|known| known.text == text);
        known.unwrap_or_else(|| *self.texts.push_mut(self.pool.text(text)))
    }

    /// Shortens the first of `tokens`, and the `~:;` that a justification's first clause may have.
    fn opener(&mut self, tokens: &mut [Token<'p>]) {
        self.omit_in(&mut tokens[0]);
        let Some(block) = Block::at_start(tokens) else {
            return;
        };
        let mut ends: SmallVec<[usize; 2]> = block.brackets().skip(1).collect();
        let first_end = tokens[ends[0]];
        if tokens[0].is(Symbol::Justify) && first_end.kind == Kind::Separator && first_end.colon {
            self.omit_in(&mut tokens[ends.remove(0)]);
        }
        for end in ends {
            let written = tokens[end];
            if !written.parameters.is_empty() {
                tokens[end] = shape::with_parameters(written, &[], self.pool);
                self.ledger
                    .record(Rewrite::OmitDefaults, written.width(), tokens[end].width());
            }
        }
    }

    /// Keeps a loop that ends with the last of `tokens` from being left empty.
    fn end_of_clause(&mut self, tokens: &mut [Token<'p>]) {
        if let [before @ .., last, _] = tokens
            && last.kind == Kind::Gap
            && before
                .iter()
                .rfind(|token| token.kind != Kind::Gap)
                .is_some_and(|token| token.is(Symbol::Loop))
        {
            last.atom = shape::filler(self.pool);
            self.ledger.record(Rewrite::DropNoOp, 0, last.width());
        }
    }

    fn omit_in(&mut self, token: &mut Token<'p>) {
        let defaults = defaults(token);
        let (Some(symbol), true) = (token.symbol, token.parameters.len() <= defaults.len()) else {
            return;
        };
        if token.parameters.is_empty() && symbol != Symbol::Aesthetic {
            return;
        }
        let pairs = token.parameters.iter().zip(defaults);
        let mut parameters: SmallVec<[Parameter; 4]> = pairs
            .map(|(written, default)| {
                if written == default {
                    Omitted
                } else {
                    *written
                }
            })
            .collect();
        while parameters.last() == Some(&Omitted) {
            parameters.pop();
        }
        let at = token.at && !(symbol == Symbol::Aesthetic && parameters.is_empty());
        if *parameters != *token.parameters || at != token.at {
            let shorter = self.pool.modified(symbol, &parameters, token.colon, at);
            self.ledger
                .record(Rewrite::OmitDefaults, token.width(), shorter.width());
            token.atom = shorter;
        }
    }
}

/// What the directive prints, if that is short and is all that it does.
fn fixed_text(directive: &Atom<'_>) -> Option<&'static str> {
    let count = match *directive.parameters {
        _ if directive.is(Symbol::Continuation) => {
            return Some(if directive.at { "\n" } else { "" });
        }
        [] => 1,
        [Integer(count @ ..=LONGEST_RUN)] => count.max(0) as usize,
        _ => return None,
    };
    match directive.symbol? {
        Symbol::Newline => Some(&"\n\n\n"[..count]),
        Symbol::Page => Some(&"\x0c\x0c\x0c"[..count]),
        Symbol::Tilde => "~".get(..count),
        Symbol::Tabulate if directive.at && count > 0 => Some(&"   "[..count]),
        Symbol::FreshLine if count == 0 => Some(""),
        Symbol::OptionalNewline | Symbol::Indent if directive.parameters.is_empty() => Some(""),
        _ => None,
    }
}

fn defaults(directive: &Atom<'_>) -> &'static [Parameter] {
    match directive.symbol {
        Some(Symbol::Aesthetic | Symbol::Standard | Symbol::Write | Symbol::Justify) => {
            &[Integer(0), Integer(1), Integer(0), Character(' ')]
        }
        Some(Symbol::Decimal | Symbol::Binary | Symbol::Octal | Symbol::Hexadecimal) => {
            &[Integer(0), Character(' '), Character(','), Integer(3)]
        }
        Some(Symbol::Tabulate) => &[Integer(1), Integer(1)],
        Some(Symbol::Separator) => &[Integer(0), Integer(72)],
        Some(Symbol::Move) if directive.at => &[Integer(0)],
        Some(Symbol::Move | Symbol::Newline | Symbol::FreshLine | Symbol::Page | Symbol::Tilde) => {
            &[Integer(1)]
        }
        _ => &[],
    }
}
