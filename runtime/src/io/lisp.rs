//! Finds the extent of one Lisp object, as CLISP's reader does under `*read-suppress*`.

use super::feature::read_feature;
use super::readers::Echo;
use crate::ending::{Cause, Fault};
use crate::semantics::characters::is_graphic;

pub(super) const MALFORMED: Fault = Fault::Crash(Cause::MalformedInput);

/// Syntax that has begun and waits for an object.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    List,
    /// `'` or `#'`.
    Quote,
    /// Any other syntax that makes one object of the next.
    Prefix,
    Backquote,
    Comma,
    /// `#+` or `#-` with a test that fails: the next object does not count.
    Skipped,
}

/// What the next piece of input turned out to be.
enum Piece {
    Opens(Open),
    Object,
    /// White space, a comment or a label.
    Nothing,
}

struct Scanner<'a, 'input> {
    input: Echo<'a, 'input>,
    /// Innermost last. Input can nest without limit, so this is not the call stack.
    open: Vec<Open>,
    /// Open backquotes, less open commas.
    backquotes: usize,
}

/// Reads one object, and the white space that ends it unless that is to be preserved.
pub(super) fn read_object(input: Echo<'_, '_>, preserves_whitespace: bool) -> Result<(), Fault> {
    let mut scanner = Scanner {
        input,
        open: Vec::new(),
        backquotes: 0,
    };
    loop {
        match scanner.piece()? {
            Piece::Opens(open) => scanner.open.push(open),
            Piece::Object if scanner.completes_outermost() => break,
            Piece::Object | Piece::Nothing => {}
        }
    }
    scanner
        .input
        .drop_unread_if(|unread| !preserves_whitespace && is_whitespace(unread));
    Ok(())
}

pub(super) fn is_whitespace(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\x0c' | '\r' | ' ' | '\u{a0}')
}

/// Reads the rest of a token, passing on each character and whether it was escaped.
pub(super) fn read_token(
    input: &mut Echo<'_, '_>,
    mut keep: impl FnMut(char, bool),
) -> Result<(), Fault> {
    let mut is_between_bars = false;
    while let Some(character) = input.next()? {
        match character {
            '\\' => keep(input.require()?, true),
            '|' => is_between_bars = !is_between_bars,
            _ if !is_between_bars && is_illegal(character) => return Err(MALFORMED),
            _ if !is_between_bars
                && (is_whitespace(character) || "\"'(),;`".contains(character)) =>
            {
                input.unread(character);
                break;
            }
            _ => keep(character, is_between_bars),
        }
    }
    if is_between_bars {
        Err(Cause::EndOfInput.into())
    } else {
        Ok(())
    }
}

fn is_illegal(character: char) -> bool {
    !is_graphic(character) && !is_whitespace(character) && !matches!(character, '\x08' | '\x7f')
}

impl Scanner<'_, '_> {
    /// Hands a finished object to the syntax that waits for it.
    fn completes_outermost(&mut self) -> bool {
        while let Some(open) = self.open.pop_if(|open| *open != Open::List) {
            // Only a quote passes on the wish to preserve white space.
            self.input
                .drop_unread_if(|unread| open != Open::Quote && is_whitespace(unread));
            match open {
                Open::Skipped => return false,
                Open::Backquote => self.backquotes -= 1,
                Open::Comma => self.backquotes += 1,
                Open::List | Open::Quote | Open::Prefix => {}
            }
        }
        self.open.is_empty()
    }

    fn piece(&mut self) -> Result<Piece, Fault> {
        Ok(match self.input.require()? {
            '(' => Piece::Opens(Open::List),
            ')' => self
                .open
                .pop_if(|open| *open == Open::List)
                .map(|_| Piece::Object)
                .ok_or(MALFORMED)?,
            '\'' => Piece::Opens(Open::Quote),
            '`' => {
                self.backquotes += 1;
                Piece::Opens(Open::Backquote)
            }
            ',' => self.comma()?,
            '"' => self.string()?,
            ';' => self.input.read_line().map(|()| Piece::Nothing)?,
            '#' => self.dispatch()?,
            space if is_whitespace(space) => Piece::Nothing,
            first => {
                self.input.unread(first);
                self.token()?
            }
        })
    }

    fn token(&mut self) -> Result<Piece, Fault> {
        read_token(&mut self.input, |_, _| {}).map(|()| Piece::Object)
    }

    fn comma(&mut self) -> Result<Piece, Fault> {
        self.backquotes = self.backquotes.checked_sub(1).ok_or(MALFORMED)?;
        match self.input.require()? {
            '@' | '.' if self.open.last() == Some(&Open::Backquote) => return Err(MALFORMED),
            '@' | '.' => {}
            other => self.input.unread(other),
        }
        Ok(Piece::Opens(Open::Comma))
    }

    fn string(&mut self) -> Result<Piece, Fault> {
        loop {
            match self.input.require()? {
                '"' => return Ok(Piece::Object),
                '\\' => drop(self.input.require()?),
                _ => {}
            }
        }
    }

    /// Reads what follows a `#`.
    fn dispatch(&mut self) -> Result<Piece, Fault> {
        let mut symbol = self.input.require()?;
        while symbol.is_ascii_digit() {
            symbol = self.input.require()?;
        }
        Ok(match symbol.to_ascii_lowercase() {
            '(' => Piece::Opens(Open::List),
            '\'' => Piece::Opens(Open::Quote),
            ',' | '.' | ':' | 'a' | 'c' | 'p' | 's' | 'y' => Piece::Opens(Open::Prefix),
            '*' | 'b' | 'o' | 'r' | 'x' => self.token()?,
            '\\' => {
                self.input.unread(symbol);
                self.token()?
            }
            '"' => self.string()?,
            '#' => Piece::Object,
            '=' => Piece::Nothing,
            '!' => self.input.read_line().map(|()| Piece::Nothing)?,
            '|' => self.block_comment()?,
            '+' | '-' => {
                let is_kept = read_feature(&mut self.input)? == (symbol == '+');
                Piece::Opens(if is_kept { Open::Prefix } else { Open::Skipped })
            }
            _ => return Err(MALFORMED),
        })
    }

    fn block_comment(&mut self) -> Result<Piece, Fault> {
        let mut depth = 1_usize;
        let mut previous = None;
        while depth > 0 {
            match (previous.take(), self.input.require()?) {
                (Some('|'), '#') => depth -= 1,
                (Some('#'), '|') => depth += 1,
                (_, other) => previous = Some(other),
            }
        }
        Ok(Piece::Nothing)
    }
}
