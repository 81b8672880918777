//! `file:` URIs.

use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// The file that `uri` names, if it names one.
pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = uri.path().as_estr().decode().into_string().ok()?;
    // A drive letter has a slash before it.
    let start = usize::from(cfg!(windows) && path.starts_with('/'));
    Some(path[start..].into())
}

/// The URI of an absolute path.
pub(super) fn from_path(path: &Path) -> Option<Uri> {
    let path = path.to_str()?.trim_start_matches(r"\\?\");
    let mut uri = "file:///".to_owned();
    for byte in path.trim_start_matches('/').bytes() {
        match byte {
            b'\\' if cfg!(windows) => uri.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => uri.push(byte.into()),
            _ => uri += &format!("%{byte:02X}"),
        }
    }
    uri.parse().ok()
}
