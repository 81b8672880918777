//! Shows diagnostics on standard error.
//!
//! A failure to write there is ignored, since there is nowhere left to report it.

use std::io::{self, IsTerminal, Write};

use codespan_reporting::term::termcolor::{
    BufferedStandardStream, Color, ColorChoice, ColorSpec, WriteColor,
};

use crate::diagnostic::{Diagnostic, terminal};
use crate::source::Sources;

/// Past this many, more diagnostics help nobody. JSON output has no such limit.
const MOST_SHOWN: usize = 1000;

fn standard_error() -> BufferedStandardStream {
    let choice = if io::stderr().is_terminal() {
        ColorChoice::Auto
    } else {
        ColorChoice::Never
    };
    BufferedStandardStream::stderr(choice)
}

/// Shows `diagnostics` in order. If there are too many, warnings are left out before errors.
pub(super) fn show(sources: &Sources, diagnostics: &[Diagnostic]) {
    let errors_only =
        diagnostics.len() > MOST_SHOWN && diagnostics.iter().any(Diagnostic::is_error);
    let shown: Vec<_> = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error() || !errors_only)
        .take(MOST_SHOWN)
        .collect();
    let mut stream = standard_error();
    let _ = shown
        .iter()
        .try_for_each(|diagnostic| terminal::write(&mut stream, sources, diagnostic));
    if shown.len() < diagnostics.len() {
        let _ = writeln!(stream, "{} more not shown", diagnostics.len() - shown.len());
    }
    let _ = stream.flush();
}

/// Shows an error that has no place in a source file.
pub(super) fn plain_error(message: &str) {
    let mut stream = standard_error();
    let _ = stream.set_color(ColorSpec::new().set_fg(Some(Color::Red)).set_bold(true));
    let _ = write!(stream, "error");
    let _ = stream.reset();
    let _ = writeln!(stream, ": {message}");
    let _ = stream.flush();
}
