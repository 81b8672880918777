//! The files and folders that `check`, `test` and `fmt` are given.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use walkdir::{DirEntry, WalkDir};

use super::failure::Failure;
use super::files::{LanguageOption, SourceOptions, is_standard_stream};
use crate::source::Sources;

/// Lists, one a line, the files and folders below it that a search passes over.
const IGNORE_FILE: &str = ".sixmatignore";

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

/// The files that `paths` stand for at this moment, and the instruction files.
pub(super) fn watched(paths: &[PathBuf], source: &SourceOptions) -> Vec<PathBuf> {
    let sources = paths
        .iter()
        .flat_map(|path| sources_at(path, &source.language));
    let macros = source.macros.iter().cloned();
    sources
        .flatten()
        .map(|(path, _)| path)
        .chain(macros)
        .collect()
}

/// The file at `path`, or the sources at any depth in the folder there.
fn sources_at(path: &Path, language: &LanguageOption) -> Vec<Result<(PathBuf, Choice), Failure>> {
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

/// Everything in `folder` that is neither hidden nor ignored, in order of name. Links to folders
/// are not followed.
pub(super) fn walk(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> {
    let mut ignored = HashSet::new();
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    entries.filter_entry(move |entry| {
        let is_taken = !is_hidden(entry) && !ignored.contains(entry.path());
        if is_taken && (entry.depth() == 0 || entry.file_type().is_dir()) {
            ignored.extend(ignored_in(entry.path()));
        }
        is_taken
    })
}

/// The paths that the [`IGNORE_FILE`] of `folder` lists.
fn ignored_in(folder: &Path) -> Vec<PathBuf> {
    // Reading a pipe could wait for ever.
    let list = Some(folder.join(IGNORE_FILE)).filter(|list| list.is_file());
    let bytes = list
        .and_then(|list| fs::read(list).ok())
        .unwrap_or_default();
    let sources = Sources::default();
    let file = sources.load(IGNORE_FILE, bytes, &mut Vec::new());
    let lines = file
        .map_or("", |file| sources.text(file))
        .lines()
        .map(str::trim);
    let paths = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    paths
        .map(|path| folder.join(path.trim_start_matches('/')))
        .collect()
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
