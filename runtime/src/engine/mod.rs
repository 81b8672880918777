//! The engines that run a FORMAT tree, and the choice between them. All give the same results.
//!
//! - [`reference`] walks the tree.
//! - `interpreter` runs the optimised graph, and `native` turns that into machine code.
//! - Those two work on one `machine`, whose loops run on the vector code in `kernels`.
//! - `choice` moves a run from one engine to another.

pub(crate) mod choice;
mod interpreter;
#[allow(unsafe_code)]
mod kernels;
#[allow(unsafe_code)]
pub(crate) mod machine;
#[cfg(feature = "native")]
#[allow(unsafe_code)]
mod native;
pub mod reference;
#[cfg(test)]
pub(crate) mod tests;
