//! Documents' URIs.
//!
//! Editors disagree on which characters to encode, and `lsp_types` refuses some that they send. So
//! a URI is kept as the text that came, and goes back the same.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// A URI, as it was sent.
pub(super) type Uri = String;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b':');

/// The file that `uri` names, if it names one.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let path = percent_decode_str(path).decode_utf8_lossy();
    Some(PathBuf::from(match host {
        _ if !cfg!(windows) => path.into_owned(),
        // A drive letter has a slash before it.
        "" | "localhost" => path.trim_start_matches('/').to_owned(),
        _ => format!("//{host}{path}"),
    }))
}

/// The part of `uri` that ends in its extension, whatever its scheme.
pub(super) fn file_name(uri: &str) -> PathBuf {
    to_path(uri).unwrap_or_else(|| uri.split(['?', '#']).next().unwrap_or(uri).into())
}

/// The URI of an absolute path.
pub(super) fn from_path(path: &Path) -> Uri {
    let path = path.to_string_lossy();
    let path = path
        .trim_start_matches(r"\\?\")
        .replace(std::path::MAIN_SEPARATOR, "/");
    let path = utf8_percent_encode(path.trim_start_matches('/'), ENCODED);
    format!("file:///{path}")
}

#[cfg(all(test, unix))]
mod tests {
    use std::path::Path;

    use super::{file_name, from_path, to_path};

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
