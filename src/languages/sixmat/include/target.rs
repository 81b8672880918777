//! The file that an `INCLUDE` names.

use std::io;

use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion::nearest;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::library::{self, LIBRARIES};
use crate::source::{FileId, Sources, Span, beside, normalize};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Macros,
    Rules,
    /// A built-in library, with its text.
    Library(&'static str),
}

pub(super) struct Target {
    pub(super) kind: Kind,
    /// The one path that the file has, however it is named.
    pub(super) path: String,
    /// What messages call it.
    pub(super) name: String,
    /// Where its path is written.
    pub(super) span: Span,
}

impl Target {
    /// The file that the path `written` at `span` names, in the file whose resolved path is
    /// `includer`.
    pub(super) fn new(
        written: &str,
        span: Span,
        includer: &str,
        sources: &Sources,
    ) -> Result<Target, Box<Diagnostic>> {
        if let Some(text) = library::text(written) {
            return Ok(Target {
                kind: Kind::Library(text),
                path: written.to_owned(),
                name: written.to_owned(),
                span,
            });
        }
        let extension = written
            .rsplit_once('.')
            .map(|parts| parts.1.to_ascii_lowercase());
        let kind = match extension.as_deref() {
            Some("6mat") => Kind::Macros,
            Some("g") => Kind::Rules,
            _ => return Err(Box::new(unknown_kind(written, span))),
        };
        let path = sources.loader().resolve(&beside(includer, written));
        // The name keeps the user's way of spelling folders, unless a link makes that another file.
        let name = normalize(&beside(&sources.file(span.file).name, written));
        let name = if sources.loader().resolve(&name) == path {
            name
        } else {
            path.clone()
        };
        Ok(Target {
            kind,
            path,
            name,
            span,
        })
    }

    /// Adds the file to `sources`. `None` means that an error was reported.
    pub(super) fn load(
        &self,
        sources: &Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FileId> {
        if let Kind::Library(text) = self.kind {
            return Some(sources.add(&self.name, text.to_owned()));
        }
        match sources.loader().read(&self.path) {
            Ok(bytes) => sources.load(&self.name, bytes, diagnostics),
            Err(error) => {
                diagnostics.push(self.unreadable(&error, sources));
                None
            }
        }
    }

    fn unreadable(&self, error: &io::Error, sources: &Sources) -> Diagnostic {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        let diagnostic =
            Diagnostic::new(codes::BAD_INCLUDE, format!("cannot read `{}`", self.name))
                .at(self.span, reason.to_lowercase());
        let written = sources.text_at(self.span).trim_matches('"');
        match written
            .strip_suffix(".6mat")
            .filter(|stem| library::text(stem).is_some())
        {
            Some(library) => diagnostic.fix(
                "a built-in library has no extension",
                self.span,
                format!("\"{library}\""),
            ),
            None => diagnostic.hint(
                "a path is relative to the file that names it, and has `/` between its folders",
            ),
        }
    }
}

fn unknown_kind(written: &str, span: Span) -> Diagnostic {
    let libraries = || LIBRARIES.iter().map(|library| library.0);
    let is_library = written.starts_with(library::PREFIX);
    let diagnostic = if is_library {
        Diagnostic::new(
            codes::BAD_INCLUDE,
            format!("there is no library `{written}`"),
        )
        .at(span, "not built in")
    } else {
        Diagnostic::new(
            codes::BAD_INCLUDE,
            format!("`{written}` cannot be included"),
        )
        .at(span, "neither a `.6mat` nor a `.g` file")
    };
    let with_prefix = format!("{}{written}", library::PREFIX);
    let meant = if is_library {
        nearest(written, libraries())
    } else {
        libraries().find(|&path| path == with_prefix)
    };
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
