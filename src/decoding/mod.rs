//! Reads files as editors save them, and reports the ones that cannot be read.

pub(crate) mod codes;
mod decode;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

impl Sources {
    /// Decodes a file as it was saved, and adds it. `None` means that an error was reported.
    pub(crate) fn load(
        &self,
        name: &str,
        bytes: Vec<u8>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FileId> {
        let (text, fault) = decode::decode(bytes);
        let file = self.add(name, text);
        if let Some(fault) = fault {
            diagnostics.push(fault.diagnostic(name, file));
            return None;
        }
        diagnostics.extend(decode::lone_carriage_returns(file, self.text(file)));
        diagnostics.extend(decode::misread_form_feeds(file, self.text(file)));
        Some(file)
    }
}
