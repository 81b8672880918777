//! What `sixmat explain` describes, as data.

use sixmat_runtime::syntax::decode_escapes;

use super::{Language, Program};
use crate::languages::sixmat::rules::Rules;
use crate::tools::explain::Scope;
use crate::tools::explain::directives::{self, Piece};

/// An instruction, a directive, a word, a library macro or a diagnostic's code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Topic {
    /// `None` for a diagnostic's code.
    pub language: Option<Language>,
    /// The names that `sixmat explain` knows it by. There is at least one.
    pub names: Vec<String>,
    /// What the command prints for those names. It is for people, and its layout may change.
    pub text: String,
}

impl Program {
    /// What each piece of a 4MAT or 5MAT program does, in words. Other languages have no pieces.
    ///
    /// ```
    /// let pieces = sixmat::Program::new("list.4mat", "~{~a, ~}")?.pieces();
    /// let written = pieces.iter().map(|piece| (piece.depth, piece.text.as_str()));
    /// assert!(written.eq([(0, "~{"), (1, "~a"), (1, "\", \""), (0, "~}")]));
    /// assert_eq!(pieces[2].meaning, "Prints this text.");
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn pieces(&self) -> Vec<Piece> {
        match self.language.name() {
            "4MAT" => directives::pieces(self.text()),
            "5MAT" => directives::pieces(&decode_escapes(self.text().trim_end_matches('\n'))),
            _ => Vec::new(),
        }
    }

    /// The topics of every language, with the instructions of this program's instruction files,
    /// and then the diagnostics' codes. It is empty if a file could not be decoded.
    ///
    /// ```
    /// let reference = sixmat::Program::new("empty.6mat", "")?.reference();
    /// let crash = reference.iter().find(|topic| topic.names == ["CRASH"]).unwrap();
    /// assert_eq!(crash.language, sixmat::Language::named("6mat"));
    /// assert!(crash.text.contains("~?"));
    /// # Ok::<(), sixmat::Error>(())
    /// ```
    pub fn reference(&self) -> Vec<Topic> {
        let Some(request) = self.files.request() else {
            return Vec::new();
        };
        let scope = Scope {
            language: None,
            rules: &Rules::load(request.sources, request.macro_files, &mut Vec::new()),
            sources: request.sources,
        };
        let topics = scope.topics().into_iter().map(|topic| Topic {
            language: topic.language.map(Language),
            names: topic.names,
            text: topic.text,
        });
        topics.collect()
    }
}
