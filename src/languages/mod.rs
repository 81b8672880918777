//! The languages, and the list of them.

pub(crate) mod fivemat;
pub(crate) mod fourmat;
mod loading;
mod matag;
mod matrexp;
mod mcl;
pub(crate) mod sevenmat;
pub(crate) mod sixmat;
pub(crate) mod support;

use std::path::Path;

use crate::backend::FormatLanguage;
use crate::decoding;
use crate::diagnostic::Code;
use crate::language::Language;

/// A language, by the way that it runs.
#[derive(Clone, Copy)]
enum Entry {
    Format(&'static dyn FormatLanguage),
    Interpreted(&'static dyn Language),
}

const LANGUAGES: &[Entry] = &[
    Entry::Format(&sevenmat::SevenMat),
    Entry::Format(&sixmat::SixMat),
    Entry::Format(&fivemat::FiveMat),
    Entry::Interpreted(&fourmat::FourMat),
    Entry::Interpreted(&matag::Matag),
    Entry::Interpreted(&matrexp::Matrexp),
    Entry::Interpreted(&mcl::Mcl),
];

/// Every language.
pub(crate) fn all() -> impl Iterator<Item = &'static dyn Language> {
    LANGUAGES.iter().map(|entry| match *entry {
        Entry::Format(language) => language,
        Entry::Interpreted(language) => language,
    })
}

/// The language with this name or file extension, in any case.
pub(crate) fn find(name: &str) -> Option<&'static dyn Language> {
    all().find(|language| language.name().eq_ignore_ascii_case(name))
}

/// The language that the extension of `path` names.
pub(crate) fn for_file(path: &Path) -> Option<&'static dyn Language> {
    find(path.extension()?.to_str()?)
}

/// `language`, if its programs become FORMAT strings.
pub(crate) fn as_format(language: &dyn Language) -> Option<&'static dyn FormatLanguage> {
    LANGUAGES.iter().find_map(|entry| match *entry {
        Entry::Format(format) if format.name() == language.name() => Some(format),
        _ => None,
    })
}

/// Every diagnostic code, in order of language.
pub(crate) fn all_codes() -> impl Iterator<Item = &'static Code> {
    let by_language = all().flat_map(|language| language.codes());
    decoding::codes::ALL
        .iter()
        .chain(by_language)
        .chain(support::codes::ALL)
        .copied()
}
