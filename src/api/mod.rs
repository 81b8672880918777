//! The public interface.

mod program;

pub use program::{Error, Program};
