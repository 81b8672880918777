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

// The command lives in the library so that it can share private modules. It is no part of the
// stable Rust interface.
mod assembler;
#[doc(hidden)]
pub mod cli;
mod compile;
mod debugger;
mod diagnostic;
mod fivemat;
mod language;
mod lsp;
mod matag;
mod matrexp;
mod mcl;
mod optimizer;
mod program;
mod siblings;
mod size;
mod source;
#[cfg(test)]
mod testing;
mod trace;

pub use program::{Error, Program};
