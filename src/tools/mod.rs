//! Tools that work on programs of any language, with plain data in and out.

pub(crate) mod debugger;
pub(crate) mod editor;
pub(crate) mod explain;
pub(crate) mod trace;
