//! How values lie on the tape.

pub(super) mod characters;
mod fields;
pub(super) mod parts;

pub(super) use fields::Fields;
