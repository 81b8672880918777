//! A toolchain for 7MAT, 6MAT, 5MAT, 4MAT, Matag, Matrexp and MCL.
//!
//! A [`Program`] is source text in any of these languages. It can be run, and the first three can
//! be compiled to the text of a `.5mat` file. Nothing here touches a file or the terminal, and the
//! library builds for WebAssembly.
//!
//! ```
//! use sixmat::Program;
//!
//! let greet = Program::new("greet.6mat", r#"INIT { PRINA "Hi, " READL } DO { CRASH }"#)?;
//! let mut output = Vec::new();
//! greet.run(b"Ada\n", &mut output)?;
//! assert_eq!(output, b"Hi, Ada\n");
//!
//! let refusal = Program::new("typo.6mat", "DO { COPPY }")?.compile().unwrap_err();
//! assert!(refusal.to_string().contains("did you mean `COPY`?"));
//! # Ok::<(), sixmat::Error>(())
//! ```
//!
//! Tools get the same things as data:
//!
//! | For | Call | Get |
//! | --- | --- | --- |
//! | Errors and warnings | [`Program::check`] | [`Diagnostic`] |
//! | 5MAT at any level | [`Program::compile_with`] | [`Compilation`] |
//! | Lisp or C that runs without sixmat | [`Program::emit`] | text |
//! | Where each directive came from | [`Program::source_map`] | [`SourceMap`] |
//! | What each function and line costs | [`Program::sizes`], [`Program::start_profiled`] | [`Costs`] |
//! | How each call expands | [`Program::expand`] | [`Expansion`] |
//! | Tests and `;;>` examples | [`Program::test`] | [`TestResult`] |
//! | The standard layout | [`Program::format`] | text |
//! | Highlighting, hover and completion | [`Program::analyze`] | [`Analysis`] |
//! | What `explain` describes | [`Program::reference`] | [`Topic`] |
//! | A run that pauses and takes input | [`Program::start`] | [`Run`] |

// clippy.toml lists the file and terminal I/O that these refuse.
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_macros,
        clippy::disallowed_methods,
        clippy::disallowed_types
    )
)]
// Some of the library serves only the command, which WebAssembly does not have.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

mod api;
mod backend;
// The command lives in the library so that it can share private modules. It is no part of the
// stable Rust interface.
#[doc(hidden)]
#[cfg(not(target_family = "wasm"))]
#[allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types
)]
pub mod cli;
mod decoding;
mod diagnostic;
mod language;
mod languages;
#[cfg(not(target_family = "wasm"))]
#[allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types
)]
mod lsp;
mod size;
mod source;
#[cfg(test)]
mod testing;
mod tools;

pub use api::{
    Analysis, Call, Compilation, CompileOptions, Completions, Cost, Costs, Diagnostic, Ending,
    Error, Expansion, Fix, Highlight, Hover, Label, Language, Level, MacroFile, Mapping, Program,
    Report, Run, Severity, SourceMap, Span, Status, Tape, Target, TestResult, Topic, Value,
};
pub use language::editor::{Completion, TokenClass, WordKind};
pub use sixmat_format as format;
pub use source::Loader;
pub use tools::explain::directives::Piece;
