//! A toolchain for 6MAT, 5MAT, Matag, Matrexp and MCL.
//!
//! A [`Program`] is source text in any of the five languages. It can be run, and 6MAT and 5MAT can
//! be compiled to the text of a `.5mat` file. Nothing here touches a file or the terminal.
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

mod api;
mod backend;
// The command lives in the library so that it can share private modules. It is no part of the
// stable Rust interface.
#[doc(hidden)]
pub mod cli;
mod decoding;
mod diagnostic;
mod language;
mod languages;
mod lsp;
mod size;
mod source;
#[cfg(test)]
mod testing;
mod tools;

pub use api::{Error, Program};
