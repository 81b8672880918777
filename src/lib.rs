//! A toolchain for 6MAT, 5MAT, Matag, Matrexp and MCL.

// The command lives in the library so that it can share private modules. It is no part of the
// stable Rust interface.
#[doc(hidden)]
pub mod cli;
mod diagnostic;
mod fivemat;
mod language;
mod matag;
mod matrexp;
mod mcl;
mod program;
mod siblings;
mod size;
mod source;

pub use program::{Error, Program};
