//! Shows diagnostics on standard error.
//!
//! A failure to write there is ignored, since there is nowhere left to report it.

use std::io::{self, Write};

pub(super) use codespan_reporting::term::termcolor::Color;
use codespan_reporting::term::termcolor::{
    BufferedStandardStream, ColorChoice, ColorSpec, WriteColor,
};

use super::failure::Failure;
use crate::Report;
use crate::diagnostic::{Diagnostic, printable, terminal};
use crate::source::Sources;

/// Past this many, more diagnostics help nobody. JSON output has no such limit.
const MOST_SHOWN: usize = 1000;

/// Follows clap, so that `NO_COLOR`, `CLICOLOR_FORCE` and `TERM` mean the same in every message.
fn colour_choice(stream: &impl anstream::stream::RawStream) -> ColorChoice {
    match anstream::AutoStream::choice(stream) {
        anstream::ColorChoice::Never => ColorChoice::Never,
        _ => ColorChoice::Always,
    }
}

fn standard_error() -> BufferedStandardStream {
    BufferedStandardStream::stderr(colour_choice(&io::stderr()))
}

/// Standard output, for text that has colours.
pub(super) fn standard_output() -> BufferedStandardStream {
    BufferedStandardStream::stdout(colour_choice(&io::stdout()))
}

/// Writes `text` in `colour`, if the stream shows colours.
pub(super) fn write_in(
    stream: &mut BufferedStandardStream,
    colour: Option<Color>,
    text: &str,
) -> io::Result<()> {
    stream.set_color(ColorSpec::new().set_fg(colour))?;
    stream.write_all(text.as_bytes())?;
    stream.reset()
}

/// Shows the diagnostics of `report`, and gives its value.
pub(super) fn accept<T>(report: Report<T>) -> Result<T, Failure> {
    show_all(&report.diagnostics);
    report.value.ok_or(Failure::Reported)
}

/// Shows diagnostics that came through the public interface.
pub(super) fn show_all(diagnostics: &[crate::Diagnostic]) {
    show_each(
        diagnostics
            .iter()
            .map(|found| (&*found.sources, &*found.original)),
    );
}

/// Shows diagnostics about `sources`.
pub(super) fn show(sources: &Sources, diagnostics: &[Diagnostic]) {
    show_each(diagnostics.iter().map(|found| (sources, found)));
}

/// Shows `diagnostics` in order. If there are too many, warnings are left out before errors.
fn show_each<'a>(
    diagnostics: impl ExactSizeIterator<Item = (&'a Sources, &'a Diagnostic)> + Clone,
) {
    let count = diagnostics.len();
    let errors_only = count > MOST_SHOWN && diagnostics.clone().any(|(_, found)| found.is_error());
    let shown: Vec<_> = diagnostics
        .filter(|(_, found)| found.is_error() || !errors_only)
        .take(MOST_SHOWN)
        .collect();
    let mut stream = standard_error();
    let _ = shown
        .iter()
        .try_for_each(|(sources, found)| terminal::write(&mut stream, sources, found));
    if shown.len() < count {
        let _ = writeln!(stream, "{} more not shown", count - shown.len());
    }
    let _ = stream.flush();
}

/// Shows an error that has no place in a source file.
pub(super) fn plain_error(message: &str) {
    let mut stream = standard_error();
    let _ = stream.set_color(ColorSpec::new().set_fg(Some(Color::Red)).set_bold(true));
    let _ = write!(stream, "error");
    let _ = stream.reset();
    let _ = writeln!(stream, ": {}", printable(message));
    let _ = stream.flush();
}

/// Shows a line about what the command is doing.
pub(super) fn status(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}
