//! A toolchain for 6MAT, 5MAT, Matag, Matrexp and MCL.

// The command lives in the library so that it can share private modules. It is no part of the
// stable Rust interface.
mod assembler;
#[doc(hidden)]
pub mod cli;
mod compile;
mod diagnostic;
mod fivemat;
mod language;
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

pub use program::{Error, Program};
