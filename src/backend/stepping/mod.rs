//! 5MAT and 6MAT one step at a time, for the debugger and the trace page.

pub(crate) mod checkpoints;
pub(crate) mod sites;
mod stepper;

use sixmat_runtime::reference::Outcome;

use super::{FormatProgram, ending};
use sites::{SiteId, Sites};
pub(super) use stepper::FormatStepper;

/// Where and why a lifetime failed to finish.
pub(crate) struct Fault {
    pub(crate) site: SiteId,
    pub(crate) pointer: Option<usize>,
    pub(crate) message: String,
}

impl FormatProgram<'_> {
    pub(crate) fn sites(&self) -> Sites {
        self.origins.sites(self.program.tree())
    }

    /// What went wrong in a lifetime, if anything did.
    pub(crate) fn fault(&self, sites: &Sites, outcome: &Outcome) -> Option<Fault> {
        let (span, pointer, message) = match *outcome {
            Outcome::Crashed {
                cause,
                span,
                pointer,
            } => {
                let verb = if cause.is_deliberate() {
                    "Ended"
                } else {
                    "Crashed"
                };
                let (cause, pointer) = ending::explain(cause, span, pointer, &*self.origins);
                (span, pointer, format!("{verb}: {cause}"))
            }
            Outcome::MemoryLimit(span) => {
                let message = "Stopped: the next tape outgrew `--max-memory`";
                (span, None, message.to_owned())
            }
            Outcome::Finished(_) | Outcome::Stopped => return None,
        };
        Some(Fault {
            site: sites.owner(span),
            pointer,
            message,
        })
    }
}
