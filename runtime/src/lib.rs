//! Runs 5MAT: one Common Lisp FORMAT string, applied to its own output for ever.

// Hidden modules serve the `sixmat` crate, which pins this crate's exact version. They are no
// part of the stable interface.
#[doc(hidden)]
pub mod stack;
#[doc(hidden)]
pub mod syntax;
