//! Characters, columns and padding, apart from any way of walking a control string.

pub(crate) mod case;
pub mod characters;
pub mod item;
pub mod layout;
pub mod printed;
pub mod scalar;
