//! What each directive prints, apart from any way of walking a program. Both engines use it.

pub(crate) mod case;
pub(crate) mod characters;
pub(crate) mod layout;
pub(crate) mod printed;
pub(crate) mod printing;
pub(crate) mod value;
