//! How each file was reached from the program.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::{Diagnostic, Label};
use crate::source::{FileId, Sources, Span};

/// The most steps that one message shows.
const SHOWN_STEPS: usize = 12;

#[derive(Default)]
pub(crate) struct Routes {
    /// What is done to a file, as in "included".
    participle: &'static str,
    /// The path through which each file was first reached.
    reached_at: HashMap<FileId, Span>,
}

impl Routes {
    pub(super) fn new(participle: &'static str) -> Routes {
        Routes {
            participle,
            reached_at: HashMap::new(),
        }
    }

    pub(super) fn add(&mut self, file: FileId, path: Span) {
        self.reached_at.entry(file).or_insert(path);
    }

    pub(super) fn step(&self, name: &str, span: Span) -> Label {
        let message = format!("`{name}` is {} here", self.participle);
        Label { span, message }
    }

    /// Adds to `diagnostic` the paths that lead from the program to the files that it shows.
    pub(crate) fn show(&self, diagnostic: &mut Diagnostic, sources: &Sources) {
        let labels = diagnostic
            .primary
            .iter()
            .chain(&diagnostic.backtrace)
            .chain(&diagnostic.related);
        let (mut shown, mut steps) = (HashSet::new(), Vec::new());
        for mut file in labels.map(|label| label.span.file) {
            while let Some(&span) = self.reached_at.get(&file)
                && steps.len() < SHOWN_STEPS
                && shown.insert(file)
            {
                steps.push(self.step(&sources.file(file).name, span));
                file = span.file;
            }
        }
        diagnostic.backtrace.append(&mut steps);
    }
}
