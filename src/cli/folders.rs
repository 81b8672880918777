//! The files and folders that `check` and `fmt` are given.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use walkdir::{DirEntry, WalkDir};

use super::failure::Failure;
use super::files::{LanguageOption, is_standard_stream};

/// How a file came to be chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Named,
    InFolder,
}

/// Does `work` on each file in `paths`, and on the sources in each folder. A fault in one is
/// reported, and does not stop the rest.
pub(super) fn for_each(
    paths: &[PathBuf],
    language: &LanguageOption,
    mut work: impl FnMut(&Path, Choice) -> Result<(), Failure>,
) -> Result<ExitCode, Failure> {
    let mut status = ExitCode::SUCCESS;
    for found in paths.iter().flat_map(|path| sources_at(path, language)) {
        match found.and_then(|(path, choice)| work(&path, choice)) {
            Ok(()) => {}
            Err(failure @ (Failure::Message(_) | Failure::Reported)) => status = failure.report(),
            Err(failure) => return Err(failure),
        }
    }
    Ok(status)
}

/// The file at `path`, or the sources at any depth in the folder there.
pub(super) fn sources_at(
    path: &Path,
    language: &LanguageOption,
) -> Vec<Result<(PathBuf, Choice), Failure>> {
    if is_standard_stream(path) || !path.is_dir() {
        return vec![Ok((path.to_owned(), Choice::Named))];
    }
    let found: Vec<_> = walk(path)
        .filter_map(|entry| match entry {
            Ok(entry) => (language.admits(entry.path()) && entry.path().is_file())
                .then(|| Ok((entry.into_path(), Choice::InFolder))),
            Err(error) => Some(Err(unreadable(path, error))),
        })
        .collect();
    if found.is_empty() {
        let message = format!("there is no source file in `{}`", path.display());
        return vec![Err(Failure::Message(message))];
    }
    found
}

/// Everything in `folder` that is not hidden, in order of name. Links to folders are not followed.
pub(super) fn walk(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    entries.filter_entry(|entry| !is_hidden(entry))
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
}

fn unreadable(folder: &Path, error: walkdir::Error) -> Failure {
    match error.io_error() {
        Some(cause) => Failure::file("read", error.path().unwrap_or(folder), cause),
        None => Failure::Message(error.to_string()),
    }
}
