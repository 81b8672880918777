//! The five functions that `~/name/` may call. Each prints what it reads.

use super::Source;
use super::lisp::read_object;
use crate::ending::{Cause, Fault};

/// One of the functions that read input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reader {
    Character,
    CharacterNoHang,
    Line,
    Object,
    ObjectPreservingWhitespace,
}

const NAMES: [(&str, Reader); 5] = [
    ("read-char", Reader::Character),
    ("read-char-no-hang", Reader::CharacterNoHang),
    ("read-line", Reader::Line),
    ("read", Reader::Object),
    (
        "read-preserving-whitespace",
        Reader::ObjectPreservingWhitespace,
    ),
];

/// The packages that hold the readers, with their nicknames.
const PACKAGES: [&str; 5] = ["common-lisp", "cl", "lisp", "common-lisp-user", "cl-user"];

/// Takes each character that is to be printed.
pub(super) type Print<'a> = &'a mut dyn FnMut(char) -> Result<(), Fault>;

impl Reader {
    /// The reader that `~/name/` calls. The name may follow a package's, and one colon or two.
    pub(crate) fn named(name: &str) -> Option<Reader> {
        let name = match name.split_once(':') {
            Some((package, name)) => {
                PACKAGES
                    .iter()
                    .find(|known| known.eq_ignore_ascii_case(package))?;
                name.strip_prefix(':').unwrap_or(name)
            }
            None => name,
        };
        NAMES
            .iter()
            .find(|entry| entry.0.eq_ignore_ascii_case(name))
            .map(|entry| entry.1)
    }

    /// Reads from `source`, passing each character that is echoed to `print`.
    pub(crate) fn read(
        self,
        source: &mut Source<'_>,
        strip_newline: bool,
        print: Print<'_>,
    ) -> Result<(), Fault> {
        match self {
            Reader::Character => Echo { source, print }.require().map(drop),
            Reader::CharacterNoHang if source.would_wait() => Ok(()),
            Reader::CharacterNoHang => Echo { source, print }.next().map(drop),
            Reader::Line if strip_newline => read_stripped_line(source, print),
            Reader::Line => read_line(source, print),
            Reader::Object => read_object(Echo { source, print }, false),
            Reader::ObjectPreservingWhitespace => read_object(Echo { source, print }, true),
        }
    }
}

fn read_line(source: &mut Source<'_>, print: Print<'_>) -> Result<(), Fault> {
    // This reader echoes a character that was put back. If that is a newline, CLISP gives an
    // empty line and leaves the newline to be read afresh.
    if source
        .position
        .unread
        .take_if(|unread| *unread == '\n')
        .is_some()
    {
        source.position.repeats_newline = true;
        return Ok(());
    }
    source.position.unread.map(&mut *print).transpose()?;
    Echo { source, print }.read_line()
}

fn read_stripped_line(source: &mut Source<'_>, print: Print<'_>) -> Result<(), Fault> {
    // A carriage return is held back until it proves not to start the line ending.
    let mut holds_return = false;
    let mut filter = |character| {
        if std::mem::replace(&mut holds_return, character == '\r') && character != '\n' {
            print('\r')?;
        }
        if matches!(character, '\r' | '\n') {
            Ok(())
        } else {
            print(character)
        }
    };
    read_line(source, &mut filter)?;
    if holds_return { print('\r') } else { Ok(()) }
}

/// Input that prints each character the first time that it is read.
pub(super) struct Echo<'a, 'input> {
    source: &'a mut Source<'input>,
    print: Print<'a>,
}

impl Echo<'_, '_> {
    pub(super) fn next(&mut self) -> Result<Option<char>, Fault> {
        if let Some(unread) = self.source.position.unread.take() {
            return Ok(Some(unread));
        }
        let repeats_newline = std::mem::take(&mut self.source.position.repeats_newline);
        let next = if repeats_newline {
            Some('\n')
        } else {
            self.source.decode()?
        };
        next.map(&mut *self.print).transpose()?;
        Ok(next)
    }

    /// The next character, which must exist.
    pub(super) fn require(&mut self) -> Result<char, Fault> {
        self.next()?.ok_or(Cause::EndOfInput.into())
    }

    pub(super) fn unread(&mut self, character: char) {
        self.source.position.unread = Some(character);
    }

    /// Takes the character that was put back, if there is one and it is `wanted`.
    pub(super) fn drop_unread_if(&mut self, wanted: impl FnOnce(char) -> bool) {
        self.source
            .position
            .unread
            .take_if(|unread| wanted(*unread));
    }

    /// Reads through the next newline, or to the end if at least one character comes first.
    pub(super) fn read_line(&mut self) -> Result<(), Fault> {
        let mut last = Some(self.require()?);
        while last.is_some_and(|last| last != '\n') {
            last = self.next()?;
        }
        Ok(())
    }
}
