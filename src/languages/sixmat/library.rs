//! The libraries that are built in, which `INCLUDE "std/NAME"` takes.

/// What the path of a built-in library starts with.
pub(crate) const PREFIX: &str = "std/";

/// The path and the text of each library.
pub(crate) const LIBRARIES: &[(&str, &str)] = &[];

/// The text of the library at `path`, such as `std/decimal`.
pub(crate) fn text(path: &str) -> Option<&'static str> {
    let library = LIBRARIES.iter().find(|library| library.0 == path)?;
    Some(library.1)
}
