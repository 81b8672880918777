//! The languages, as values.

use std::fmt;
use std::path::Path;

use crate::{language, languages};

/// One of the languages. It displays as its name.
///
/// ```
/// use sixmat::Language;
///
/// let language = Language::for_file("life.6mat").unwrap();
/// assert_eq!(language.name(), "6MAT");
/// assert_eq!(Language::named("6mat"), Some(language));
/// assert!(Language::all().any(|language| !language.has_lifetimes()));
/// ```
#[derive(Clone, Copy)]
pub struct Language(pub(crate) &'static dyn language::Language);

impl Language {
    /// Every language.
    pub fn all() -> impl Iterator<Item = Language> {
        languages::all().map(Language)
    }

    /// The language with this name or file extension, in any case.
    pub fn named(name: &str) -> Option<Language> {
        languages::find(name).map(Language)
    }

    /// The language that the extension of `path` names. No file is read.
    pub fn for_file(path: impl AsRef<Path>) -> Option<Language> {
        languages::for_file(path.as_ref()).map(Language)
    }

    /// Its name as people write it. In lower case, this is also its file extension.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// Whether its programs compile to 5MAT, and so run in lifetimes.
    pub fn has_lifetimes(self) -> bool {
        languages::as_format(self.0).is_some()
    }

    /// Whether its programs take [arguments](crate::Program::arguments), as those of 4MAT do.
    pub fn takes_arguments(self) -> bool {
        self == Language(&languages::fourmat::FourMat)
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Language {}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
