//! Explains why an application failed.

use sixmat_format::{Error, ErrorKind};
use sixmat_runtime::application::Failure;

use super::{Control, codes};
use crate::diagnostic::Diagnostic;
use crate::language::{Outcome, RunOptions, clip};
use crate::size::ByteSize;
use crate::source::Span;

pub(super) fn describe(control: &Control, failure: &Failure, options: &RunOptions) -> Outcome {
    let error = &failure.error;
    let span = Span::new(control.file, error.span());
    if error.kind() == ErrorKind::OutputLimit {
        let title = format!(
            "the output outgrew the memory limit of {}",
            ByteSize(options.runtime.max_memory)
        );
        let limit = Diagnostic::new(codes::OUTPUT_LIMIT, title).at(span, "while printing this");
        return Outcome::LimitReached(Box::new(
            limit.hint("raise `--max-memory`, if that much is meant"),
        ));
    }
    let (text, range) = error
        .inner()
        .unwrap_or((control.format.as_str(), error.span()));
    let is_log = text
        .get(range)
        .is_some_and(|written| written.ends_with('!'));
    let title = match failure.cause {
        Some(cause) => format!("reading failed: {cause}"),
        None if is_log => "`~!` has no log to write to".to_owned(),
        None => error.to_string(),
    };
    let mut diagnostic = Diagnostic::new(codes::FAILED, title).at(span, label(error));
    if let Some((text, range)) = error.inner() {
        let number = text
            .get(..range.start)
            .map_or(0, |before| before.chars().count())
            + 1;
        let shown = clip::head(text.chars(), 1);
        diagnostic = diagnostic.note(format!(
            "the fault is at character {number} of the control string \"{shown}\""
        ));
    }
    diagnostic.hint = if is_log {
        Some("give `--log FILE`")
    } else {
        hint(error)
    }
    .map(str::to_owned);
    Outcome::Failed(Box::new(diagnostic))
}

fn label(error: &Error) -> String {
    match (error.inner(), error.argument()) {
        (Some(_), _) => "in the control string that this takes".to_owned(),
        (None, Some(argument)) => format!("given {argument}"),
        (None, None) => "this directive".to_owned(),
    }
}

fn hint(error: &Error) -> Option<&'static str> {
    Some(match error.kind() {
        ErrorKind::NoArgumentLeft => {
            "give another argument, or stop before this with `~^`; `~:*` goes back to one that was used"
        }
        ErrorKind::NotAList => {
            "a list is written `(1 2 3)`; to loop over the arguments themselves, use `~@{`"
        }
        ErrorKind::NotACharacter | ErrorKind::ParameterNotACharacter => {
            "a character is `#\\a` as an argument, and `'a` as a parameter"
        }
        ErrorKind::EndlessLoop => "each turn must consume an argument, or break",
        ErrorKind::IntegerOutOfRange => "`~d` prints any integer",
        ErrorKind::UnknownFunction => {
            "only the five readers can be called: see `sixmat explain '~/'`"
        }
        _ => return None,
    })
}
