//! The public interface. Its types own their data, and hide the compiler's own.

mod analysis;
mod compilation;
mod costs;
mod diagnostic;
mod expansion;
mod files;
mod language;
mod program;
mod reference;
mod report;
mod run;
mod test;

pub use crate::backend::targets::Target;
pub use analysis::{Analysis, Completions, Highlight, Hover, MacroFile};
pub use compilation::{Call, Compilation, CompileOptions, Level, Mapping, SourceMap};
pub use costs::{Cost, Costs};
pub use diagnostic::{Diagnostic, Fix, Label, Severity, Span};
pub use expansion::Expansion;
pub use language::Language;
pub use program::Program;
pub use reference::Topic;
pub use report::{Error, Report};
pub use run::{Ending, Run, Status, Tape, Value};
pub use test::TestResult;
