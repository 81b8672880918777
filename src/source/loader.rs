//! Where included files come from.

use std::io;

/// Supplies the files that a program includes. The library itself reads none.
pub trait Loader: Send + Sync {
    /// The bytes of the file at `path`, which [`Loader::resolve`] gave.
    ///
    /// # Errors
    ///
    /// If there is no such file, or it cannot be read. The error becomes part of a diagnostic.
    fn read(&self, path: &str) -> io::Result<Vec<u8>>;

    /// The one path that a file has, however it is named. `path` is the name of the program, or
    /// the folder of an including file followed by what its `INCLUDE` says.
    ///
    /// By default this takes out each `.` and `..`. A file system with links must follow them too.
    fn resolve(&self, path: &str) -> String {
        normalize(path)
    }

    /// The resolved path that stands for the file at the `resolved` one. A file is read once for
    /// each of these, so a file system with hard links gives all the names of a file the same.
    fn identity(&self, resolved: &str) -> String {
        resolved.to_owned()
    }
}

/// Finds no file, which leaves a program only the built-in libraries.
pub(super) struct NoFiles;

impl Loader for NoFiles {
    fn read(&self, _path: &str) -> io::Result<Vec<u8>> {
        Err(io::Error::new(
            io::ErrorKind::NotFound,
            "no files were supplied with the program",
        ))
    }
}

/// The path that `relative` names, when it is written in the file at `includer`.
pub(crate) fn beside(includer: &str, relative: &str) -> String {
    if relative.starts_with('/') || std::path::Path::new(relative).is_absolute() {
        return relative.to_owned();
    }
    let folder = includer.trim_end_matches(|character| !std::path::is_separator(character));
    format!("{folder}{relative}")
}

/// `path` without `.`, doubled slashes, or a `..` that follows the name of a folder.
pub(crate) fn normalize(path: &str) -> String {
    let root = if path.starts_with('/') { "/" } else { "" };
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match (segment, segments.last()) {
            ("" | ".", _) => {}
            ("..", Some(&folder)) if folder != ".." => drop(segments.pop()),
            ("..", None) if !root.is_empty() => {}
            _ => segments.push(segment),
        }
    }
    root.to_owned() + &segments.join("/")
}

/// A Windows path without the `\\?\` that resolving puts before it, after which `/` and `..` would
/// lose their meanings.
pub(crate) fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\UNC\") {
        Some(shared) => format!(r"\\{shared}"),
        None => path.strip_prefix(r"\\?\").unwrap_or(path).to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::{beside, normalize};

    #[test]
    fn a_path_is_relative_to_the_file_that_names_it() {
        for (includer, relative, path) in [
            ("main.6mat", "a.6mat", "a.6mat"),
            ("<stdin>", "./lib//a.6mat", "lib/a.6mat"),
            ("lib/b.6mat", "../lib/a.6mat", "lib/a.6mat"),
            ("../b.6mat", "../a.6mat", "../../a.6mat"),
            ("/b.6mat", "../a.6mat", "/a.6mat"),
            ("lib/b.6mat", "/a.6mat", "/a.6mat"),
        ] {
            assert_eq!(normalize(&beside(includer, relative)), path);
        }
    }
}
