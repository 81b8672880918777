//! Documents' URIs.
//!
//! Editors disagree on which characters to encode, and `lsp_types` refuses some that they send. So
//! a URI is kept as the text that came, and goes back the same.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::source::without_verbatim_prefix;

/// A URI, as it was sent.
pub(super) type Uri = String;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b':');

/// How the schemes start by which editors show a file as version control has it.
const VIEW_SCHEMES: [&str; 7] = ["git", "fugitive", "diffview", "hg", "svn", "jj", "review"];

/// The file that `uri` names, if it names one.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    let path = decode_path(rest, cfg!(windows)).filter(|_| scheme.eq_ignore_ascii_case("file"));
    path.map(PathBuf::from)
}

/// The file of which `uri` is a read-only view, such as an old version, if it is one.
pub(super) fn viewed_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    let scheme = scheme.to_ascii_lowercase();
    let is_view = VIEW_SCHEMES.iter().any(|start| scheme.starts_with(start));
    let path = decode_path(rest.split(['?', '#']).next()?, cfg!(windows));
    is_view.then(|| path.unwrap_or_default().into())
}

/// The path in what follows a URI's scheme.
fn decode_path(rest: &str, is_windows: bool) -> Option<String> {
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let (host, path) = (decode(host), decode(path));
    Some(match &*host {
        _ if !is_windows => path,
        // Some editors put a share's host in the path.
        "" if path.starts_with("//") => format!("//{}", path.trim_start_matches('/')),
        // A drive letter has a slash before it.
        "" | "localhost" if path.get(2..3) == Some(":") => path[1..].to_owned(),
        "" => path,
        _ => format!("//{host}{path}"),
    })
}

/// The part of `uri` that ends in its extension, whatever its scheme.
pub(super) fn file_name(uri: &str) -> PathBuf {
    to_path(uri).unwrap_or_else(|| uri.split(['?', '#']).next().unwrap_or(uri).into())
}

/// The URI of an absolute path.
pub(super) fn from_path(path: &Path) -> Uri {
    encode_path(&path.to_string_lossy(), cfg!(windows))
}

fn encode_path(path: &str, is_windows: bool) -> Uri {
    let path = match is_windows {
        true => without_verbatim_prefix(path).replace('\\', "/"),
        false => path.to_owned(),
    };
    // The path of a share starts with its host.
    let root = if is_windows && path.starts_with("//") {
        ""
    } else {
        "/"
    };
    let path = utf8_percent_encode(path.trim_start_matches('/'), ENCODED);
    format!("file://{root}{path}")
}

#[cfg(all(test, unix))]
mod tests {
    use std::path::Path;

    use super::{decode_path, encode_path, file_name, from_path, to_path};

    #[test]
    fn a_windows_path_keeps_its_drive_or_its_host() {
        for (path, uri) in [
            (r"C:\a b\c.g", "file:///C:/a%20b/c.g"),
            (r"\\?\C:\c.g", "file:///C:/c.g"),
            (r"\\host\share\c.g", "file://host/share/c.g"),
            (r"\\?\UNC\host\share\c.g", "file://host/share/c.g"),
        ] {
            assert_eq!(encode_path(path, true), uri);
        }
        for (rest, path) in [
            ("///c%3A/c.g", "c:/c.g"),
            ("//localhost/C:/c.g", "C:/c.g"),
            ("//localhost/share/c.g", "//localhost/share/c.g"),
            ("//wsl%24/Debian/c.g", "//wsl$/Debian/c.g"),
            ("////host/share/c.g", "//host/share/c.g"),
        ] {
            assert_eq!(decode_path(rest, true).unwrap(), path);
        }
    }

    #[test]
    fn a_path_is_found_however_much_of_it_is_encoded() {
        let path = Path::new("/[id]/café a|b#100%.6mat");
        for uri in [
            &from_path(path),
            "file:///[id]/café a|b#100%.6mat",
            "FILE://localhost/%5Bid%5d/caf%C3%A9%20a|b%23100%25.6mat",
            "file:/[id]/café%20a|b%23100%25.6mat",
        ] {
            assert_eq!(to_path(uri).as_deref(), Some(path), "{uri}");
        }
    }

    #[test]
    fn another_scheme_has_an_extension_but_no_path() {
        let uri = "git:/a.6mat?{\"ref\":\"v1.0\"}";
        assert_eq!(to_path(uri), None);
        assert_eq!(file_name(uri).extension().unwrap(), "6mat");
    }
}
