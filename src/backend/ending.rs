//! What the user is told when a FORMAT program ends.

use sixmat_runtime::{Cause, Crash, Ending, Span};
use unicode_width::UnicodeWidthStr;

use super::{Origins, codes};
use crate::diagnostic::{Diagnostic, visible};
use crate::language::Outcome;
use crate::size::ByteSize;

/// How many characters of the tape a crash note shows on each side of the pointer.
const TAPE_CONTEXT: usize = 30;

/// What `ending` means to the driver. `tape` gives the last whole tape.
pub(crate) fn outcome(
    ending: &Ending,
    tape: impl FnOnce() -> String,
    origins: &dyn Origins,
    max_memory: u64,
) -> Outcome {
    match ending {
        Ending::Crashed(crash) if !crash.cause.is_deliberate() => {
            Outcome::Noted(Box::new(crash_note(crash, origins)))
        }
        Ending::Crashed(crash) => match origins.failure(&crash.tape) {
            Some(failure) => Outcome::Failed(Box::new(failure)),
            None => Outcome::Finished(0),
        },
        Ending::MemoryLimit { lifetime, span, .. } => {
            let title = format!(
                "the tape outgrew the memory limit of {} in lifetime {lifetime}",
                ByteSize(max_memory)
            );
            let diagnostic = Diagnostic::new(codes::MEMORY_LIMIT, title)
                .hint("raise the limit with `--max-memory`");
            let diagnostic = origins.blame(diagnostic, *span, "while printing this");
            Outcome::LimitReached(Box::new(origins.locate_growth(diagnostic, &tape())))
        }
        _ => Outcome::Finished(0),
    }
}

/// The cause, lifetime and place of `crash`, with the tape round the pointer.
pub(crate) fn crash_note(crash: &Crash, origins: &dyn Origins) -> Diagnostic {
    let (cause, pointer) = explain(crash.cause, crash.span, crash.pointer, origins);
    let title = format!(
        "the program crashed in lifetime {}: {cause}",
        crash.lifetime
    );
    let note =
        Diagnostic::new(codes::CRASH, title).note(tape_window(&crash.tape, pointer, TAPE_CONTEXT));
    origins.blame(note, crash.span, "crashed here")
}

/// The cause and the pointer of a crash at `span`, as the program's author would see them.
pub(crate) fn explain(
    cause: Cause,
    span: Span,
    pointer: Option<usize>,
    origins: &dyn Origins,
) -> (String, Option<usize>) {
    // That guard reads through a mirrored pointer, so the runtime sees the wrong end of the tape.
    if origins.guards_start_of_tape(span) {
        let cause = "the search reached the start of the tape";
        (cause.to_owned(), Some(0))
    } else if let Some(cause) = origins.cause(span) {
        (cause.to_owned(), pointer)
    } else if cause == Cause::NoArgumentLeft {
        let cause = match pointer {
            Some(_) => "it read past the end of the tape",
            None => "it read outside the tape, where no argument is left",
        };
        (cause.to_owned(), pointer)
    } else {
        (cause.to_string(), pointer)
    }
}

/// The tape within `context` characters of the pointer, with a second line that marks the pointer.
pub(crate) fn tape_window(tape: &str, pointer: Option<usize>, context: usize) -> String {
    let length = tape.chars().count();
    if length == 0 {
        return "the tape is empty".to_owned();
    }
    let centre = pointer.unwrap_or(0).min(length);
    let (first, last) = (centre.saturating_sub(context), length.min(centre + context));
    let piece = |from: usize, to: usize| {
        tape.chars()
            .take(to)
            .skip(from)
            .map(visible)
            .collect::<String>()
    };
    let ellipsis = |clipped: bool| if clipped { "…" } else { "" };
    let before = format!("tape: {}{}", ellipsis(first > 0), piece(first, centre));
    let line = format!("{before}{}{}", piece(centre, last), ellipsis(last < length));
    match pointer {
        Some(_) => format!(
            "{line}\n{}^ pointer at {centre} of {length}",
            " ".repeat(before.width())
        ),
        None => line,
    }
}
