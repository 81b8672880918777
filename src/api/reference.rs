//! What `sixmat explain` describes, as data.

use super::{Language, Program};
use crate::languages::sixmat::rules::Rules;
use crate::tools::explain::Scope;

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
