//! How values lie on the tape.

mod fields;
pub(super) mod parts;

pub(super) use fields::Fields;
