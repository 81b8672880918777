//! The files that a FORMAT program can be written as: `.5mat`, Lisp and C.

pub(crate) mod failures;
pub(crate) mod file;
pub(crate) mod returns;
