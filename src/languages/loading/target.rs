//! The file that a written path names.

use std::io;

use super::FileSet;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::source::{Span, beside, normalize};

/// What the path of a built-in library starts with.
const LIBRARY_PREFIX: &str = "std/";

pub(crate) struct Target {
    /// The one path that the file has, however it is named.
    pub(crate) path: String,
    /// One of the convention's. A library has the first.
    pub(crate) extension: &'static str,
    /// Where its path is written.
    pub(crate) span: Span,
    /// What messages call it.
    pub(super) name: String,
    /// Its text, if it is built in.
    pub(super) library: Option<&'static str>,
}

impl FileSet<'_> {
    /// The file that the path `written` at `span` names, in the file whose resolved path is `owner`.
    pub(crate) fn target(
        &self,
        written: &str,
        span: Span,
        owner: &str,
    ) -> Result<Target, Box<Diagnostic>> {
        let (sources, extensions) = (self.sources, self.convention.extensions);
        if let library @ Some(_) = (self.convention.library_text)(written) {
            let (path, name) = (written.to_owned(), written.to_owned());
            return Ok(Target {
                path,
                extension: extensions[0],
                span,
                name,
                library,
            });
        }
        let found = written.rsplit_once('.').map_or("", |parts| parts.1);
        let Some(extension) = extensions
            .iter()
            .find(|known| known.eq_ignore_ascii_case(found))
        else {
            return Err(Box::new(self.unknown_kind(written, span)));
        };
        let path = sources.loader().resolve(&beside(owner, written));
        // The name keeps the user's way of spelling folders, unless a link makes that another file.
        let name = normalize(&beside(&sources.file(span.file).name, written));
        let name = if sources.loader().resolve(&name) == path {
            name
        } else {
            path.clone()
        };
        Ok(Target {
            path,
            extension,
            span,
            name,
            library: None,
        })
    }

    pub(super) fn unreadable(&self, target: &Target, error: &io::Error) -> Diagnostic {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        let diagnostic = Diagnostic::new(
            self.convention.code,
            format!("cannot read `{}`", target.name),
        )
        .at(target.span, reason.to_lowercase());
        let written = self.sources.text_at(target.span).trim_matches('"');
        let stem = written.strip_suffix(&format!(".{}", self.convention.extensions[0]));
        match stem.filter(|stem| (self.convention.library_text)(stem).is_some()) {
            Some(library) => diagnostic.fix(
                "a built-in library has no extension",
                target.span,
                format!("\"{library}\""),
            ),
            None => diagnostic.hint(
                "a path is relative to the file that names it, and has `/` between its folders",
            ),
        }
    }

    fn unknown_kind(&self, written: &str, span: Span) -> Diagnostic {
        let convention = self.convention;
        let libraries = || convention.libraries.iter().map(|library| library.0);
        let is_library = written.starts_with(LIBRARY_PREFIX);
        let (title, label, meant) = if is_library {
            (
                format!("there is no library `{written}`"),
                "not built in",
                nearest(written, libraries()),
            )
        } else {
            let meant = libraries().find(|path| path.strip_prefix(LIBRARY_PREFIX) == Some(written));
            (
                format!("`{written}` cannot be {}", convention.participle),
                convention.wrong_extension,
                meant,
            )
        };
        let diagnostic = Diagnostic::new(convention.code, title).at(span, label);
        match meant {
            Some(meant) => diagnostic.fix(
                format!("did you mean `{meant}`?"),
                span,
                format!("\"{meant}\""),
            ),
            None if is_library => diagnostic.hint(format!(
                "the libraries are `{}`",
                Vec::from_iter(libraries()).join("`, `")
            )),
            None => {
                diagnostic.hint("write the file's whole name, or `std/NAME` for a built-in library")
            }
        }
    }
}
