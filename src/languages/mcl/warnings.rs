//! What `check` says about a program.

use super::codes;
use crate::diagnostic::Diagnostic;
use crate::languages::support::counted;
use crate::source::Span;

/// A file that is not MCL at all would otherwise get a warning for most of its characters.
const MOST_WARNINGS: usize = 10_000;
/// The most characters of a command that a title repeats.
const LONGEST_NAME: usize = 20;

/// The warnings about one program.
#[derive(Default)]
pub(super) struct Warnings {
    shown: Vec<Diagnostic>,
    hidden: u64,
}

impl Warnings {
    fn add(&mut self, warning: impl FnOnce() -> Diagnostic) {
        if self.shown.len() < MOST_WARNINGS {
            self.shown.push(warning());
        } else {
            self.hidden += 1;
        }
    }

    pub(super) fn unknown_command(&mut self, name: &str, span: Span) {
        self.add(|| {
            let body = name.trim_start_matches('x');
            let missing = (name.len() - body.len()).saturating_sub(body.chars().count());
            if missing > 0 {
                let missing = counted(missing as u64, "more character", "more characters");
                return Diagnostic::new(
                    codes::CUT_OFF_COMMAND,
                    "the program ends inside an extended command",
                )
                .at(span, format!("this needs {missing}, so it does nothing"));
            }
            let shown = &name[..name.floor_char_boundary(LONGEST_NAME)];
            let ellipsis = if shown.len() < name.len() { "…" } else { "" };
            Diagnostic::new(
                codes::UNKNOWN_COMMAND,
                format!("unknown command `{shown}{ellipsis}`"),
            )
            .at(span, "this does nothing")
            .hint(match name {
                "v" | "V" | "t" | "T" | "<" | ">" | "h" => format!("did you mean `x{name}`?"),
                _ if name.starts_with('x') => {
                    "the extended commands are `xv`, `xV`, `xt`, `xT`, `x<`, `x>` and `xh`"
                        .to_owned()
                }
                _ => "if this is a comment, start it with `x\\`".to_owned(),
            })
        });
    }

    pub(super) fn nothing_to_close(&mut self, span: Span) {
        self.add(|| {
            Diagnostic::new(codes::NOTHING_TO_CLOSE, "this `:` closes nothing")
                .at(span, "no `?` or `w` is open here")
                .fix("remove it", span, "")
        });
    }

    pub(super) fn never_closed(&mut self, name: char, span: Span) {
        self.add(|| {
            Diagnostic::new(
                codes::NEVER_CLOSED,
                format!("this `{name}` is never closed"),
            )
            .at(span, "its body runs to the end of the program")
            .hint("write `:` where the body should end")
        });
    }

    /// The warnings, in source order.
    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.shown
            .sort_by_key(|warning| warning.primary.as_ref().map(|label| label.span));
        if let Some(last) = self.shown.last_mut().filter(|_| self.hidden > 0) {
            last.notes.push(format!(
                "{} not shown",
                counted(self.hidden, "more warning is", "more warnings are")
            ));
        }
        self.shown
    }
}
