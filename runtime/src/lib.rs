//! Runs 5MAT: one Common Lisp FORMAT string, applied to its own output for ever.
//!
//! Each application is a *lifetime*. Its one argument is the *tape*, the list of characters that
//! the lifetime before it printed. What follows a tape's last form feed is the program's output.
//! A program ends by making FORMAT signal an error. FORMAT is read as GNU CLISP reads it.
//!
//! ```
//! use sixmat_runtime::{Cause, Ending, Options, Program};
//!
//! let cat = Program::parse("~/read-line/").unwrap();
//! let mut output = Vec::new();
//! let ending = cat.run(&Options::default(), &mut &b"one\ntwo\n"[..], &mut output)?;
//!
//! assert_eq!(output, b"one\ntwo\n");
//! let Ending::Crashed(crash) = ending else { panic!("no limit was set") };
//! assert_eq!((crash.cause, crash.lifetime), (Cause::EndOfInput, 3));
//! # Ok::<(), std::io::Error>(())
//! ```

// clippy.toml lists the file and terminal I/O that these refuse.
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_macros,
        clippy::disallowed_methods,
        clippy::disallowed_types
    )
)]

// The tests share a file with other crates, which names this one.
#[cfg(test)]
extern crate self as sixmat_runtime;

mod driver;
mod ending;
mod engine;
mod io;
mod ir;
mod log;
mod options;
mod program;
mod run;
mod semantics;

pub use ending::{Cause, Crash, Ending};
pub use io::Input;
pub use options::{Engine, Options};
pub use program::Program;
pub use run::{Run, Status};
pub use syntax::{Span, SyntaxError, SyntaxErrorKind};

// Hidden modules serve the `sixmat` crate, which pins this crate's exact version. They are no
// part of the stable interface.
#[doc(hidden)]
pub use engine::reference;
#[doc(hidden)]
pub use sixmat_format::stack;
#[doc(hidden)]
pub mod application;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod syntax;
