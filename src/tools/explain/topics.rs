//! Everything that `explain` describes, as a list.

use indexmap::IndexMap;

use super::{FIVEMAT, FOURMAT, SEVENMAT, Scope, forms, library, punctuation, sevenmat};
use crate::language::Language;
use crate::languages::all_codes;
use crate::languages::sixmat::SixMat;

/// One description, with every name that leads to it.
pub(crate) struct Topic {
    /// `None` for a diagnostic's code.
    pub(crate) language: Option<&'static dyn Language>,
    pub(crate) names: Vec<String>,
    pub(crate) text: String,
}

impl Scope<'_> {
    /// The topics of each language in turn, and then the diagnostics' codes.
    pub(crate) fn topics(self) -> Vec<Topic> {
        let codes = all_codes().map(|code| code.name.to_owned()).collect();
        self.languages()
            .flat_map(|language| self.topics_of(Some(language), self.names(language)))
            .chain(self.topics_of(None, codes))
            .collect()
    }

    /// A name that means nothing is left out, and names that mean the same share a topic.
    fn topics_of(self, language: Option<&'static dyn Language>, names: Vec<String>) -> Vec<Topic> {
        let scope = Scope { language, ..self };
        let mut names_by_text = IndexMap::<_, Vec<_>>::new();
        for name in names {
            if let Some(text) = scope.describe(&name) {
                names_by_text.entry(text).or_default().push(name);
            }
        }
        let topic = |(text, names)| Topic {
            language,
            names,
            text,
        };
        names_by_text.into_iter().map(topic).collect()
    }

    fn names(self, language: &dyn Language) -> Vec<String> {
        let mut names: Vec<String> = match language.name() {
            name if name == SixMat.name() => {
                let instructions = self.rules.public().map(|found| found.name.to_string());
                let others = forms::names().chain(["std"]).chain(library::names());
                instructions.chain(others.map(String::from)).collect()
            }
            FOURMAT | FIVEMAT => {
                let symbols = ('!'..='~').filter(|symbol| !symbol.is_ascii_uppercase());
                let directives = symbols.map(|symbol| format!("~{symbol}"));
                directives.chain([r"~\n".to_owned()]).collect()
            }
            SEVENMAT => Vec::from_iter(sevenmat::names().map(String::from)),
            _ => Vec::from_iter(language.words().iter().map(|word| word.0.to_owned())),
        };
        names.extend(punctuation::names(language.name()).map(String::from));
        names
    }
}
