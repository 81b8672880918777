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
    /// The text of the `.5mat` file, line ending and all.
    pub(crate) text: String,
    pub(crate) rewrites: Ledger,
}

impl Compiled {
    pub(crate) fn printed(tokens: &[Token<'_>], rewrites: Ledger) -> Compiled {
        Compiled::with_line_ending(code::print(tokens), rewrites)
    }

    /// Ends the last line of `text`, where that cannot change its meaning.
    pub(crate) fn with_line_ending(mut text: String, rewrites: Ledger) -> Compiled {
        // Readers that do not parse the file take `~3~` and a line ending for a `~`-newline.
        if !text.trim_end_matches([':', '@']).ends_with('~') {
            text.push('\n');
        }
        Compiled { text, rewrites }
    }

    pub(crate) fn verbatim(text: String) -> Compiled {
        Compiled {
            text,
            rewrites: Ledger::default(),
        }
    }
}
