//! A program or an instruction file, as the server holds it.

use std::collections::BTreeSet;

use super::text::Text;
use super::uri::Uri;
use crate::tools::editor::FileKind;

/// A file that the editor has open, or one on disk that is being searched.
pub(super) struct Document {
    pub(super) uri: Uri,
    /// As the loader resolves it. A document that was never saved has one in the workspace's
    /// root, from which its includes are found.
    pub(super) path: String,
    pub(super) kind: FileKind,
    pub(super) text: Text,
    pub(super) version: Option<i32>,
    /// The files that its last check asked for, whether or not they were there.
    pub(super) dependencies: BTreeSet<String>,
    /// Whether it must be checked again.
    pub(super) is_stale: bool,
    /// Whether it only shows some version of the file at its path. It is neither checked nor
    /// edited, and no other document sees it.
    pub(super) is_view: bool,
}

impl Document {
    pub(super) fn new(uri: Uri, path: String, kind: FileKind, text: Text) -> Document {
        Document {
            uri,
            path,
            kind,
            text,
            version: None,
            dependencies: BTreeSet::new(),
            is_stale: true,
            is_view: false,
        }
    }
}
