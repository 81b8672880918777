//! The text of a `.5mat` file, and the styles in which it can be asked for.

use super::code::memory::Purpose;
use super::code::{self, Token};
use super::optimizer::{Ledger, Level};

/// What the output should look like.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    pub(crate) level: Level,
    pub(crate) keeps_comments: bool,
    pub(crate) keeps_indents: bool,
    /// Whether each 6MAT instruction logs before it runs.
    pub(crate) is_traced: bool,
}

impl Style {
    pub(crate) fn purpose(self) -> Purpose {
        if self.level == Level::Golf || self.is_readable() || self.is_traced {
            Purpose::ReworkedText
        } else {
            Purpose::Text
        }
    }

    pub(crate) fn is_readable(self) -> bool {
        self.keeps_comments || self.keeps_indents
    }
}

/// A compiled program.
pub(crate) struct Compiled {
    /// The text of the `.5mat` file. It has no line ending, which the language's own tools would
    /// print onto every tape.
    pub(crate) text: String,
    pub(crate) rewrites: Ledger,
}

impl Compiled {
    pub(crate) fn printed(tokens: &[Token<'_>], rewrites: Ledger) -> Compiled {
        let text = code::print(tokens);
        Compiled { text, rewrites }
    }

    pub(crate) fn verbatim(text: String) -> Compiled {
        Compiled {
            text,
            rewrites: Ledger::default(),
        }
    }
}
