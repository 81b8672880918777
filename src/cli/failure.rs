//! The ways in which a subcommand stops early, and their exit statuses.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use super::report;
use crate::Language;

/// The status of a run that reached `--max-steps` or `--max-memory`.
pub(super) const LIMIT_STATUS: u8 = 3;
const USAGE_STATUS: u8 = 2;

/// Why a subcommand stopped early.
pub(super) enum Failure {
    /// The command line was wrong in a way that clap cannot see.
    Usage(String),
    /// Something failed, and the user has not been told yet.
    Message(String),
    /// Errors have been shown already.
    Reported,
    /// Errors in the command line, or in the arguments that it names, have been shown already.
    ReportedUsage,
    /// Whoever read our output has gone, which is a normal end.
    ClosedPipe,
}

impl Failure {
    /// A failure to `action` ("read" or "write") a file.
    pub(super) fn file(action: &str, path: &Path, error: &io::Error) -> Failure {
        Failure::Message(format!("cannot {action} `{}`: {error}", path.display()))
    }

    /// `subcommand` was given a program that is not in one of its `languages`.
    pub(super) fn unsuitable(subcommand: &str, languages: &str, found: Language) -> Failure {
        Failure::Usage(format!(
            "`{subcommand}` is for {languages}, and this program is {found}"
        ))
    }

    /// Tells the user, and gives the exit status.
    pub(super) fn report(self) -> ExitCode {
        match self {
            Failure::Usage(message) => {
                report::plain_error(&message);
                ExitCode::from(USAGE_STATUS)
            }
            Failure::Message(message) => {
                report::plain_error(&message);
                ExitCode::FAILURE
            }
            Failure::Reported => ExitCode::FAILURE,
            Failure::ReportedUsage => ExitCode::from(USAGE_STATUS),
            Failure::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

/// For the standard streams; files go through [`Failure::file`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Message(format!("input or output failed: {error}")),
        }
    }
}
