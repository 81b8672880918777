#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
// clippy.toml lists the file and terminal I/O that these refuse.
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_macros,
        clippy::disallowed_methods,
        clippy::disallowed_types
    )
)]

mod error;
mod format;
mod kind;
pub mod read;
mod value;

pub use error::Error;
pub use format::Format;
pub use kind::ErrorKind;
pub use value::{Arguments, ToValue, Value};

// Hidden items serve `sixmat-runtime` and `sixmat`, which pin this crate's exact version. They are
// no part of the stable interface.
#[doc(hidden)]
pub use value::{Values, written};
#[doc(hidden)]
pub mod evaluator;
#[doc(hidden)]
pub mod printing;
#[doc(hidden)]
pub mod semantics;
#[doc(hidden)]
pub mod stack;
#[doc(hidden)]
pub mod syntax;
