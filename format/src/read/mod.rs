//! Reads arguments from text: in Lisp's notation, Python's or JSON. Nothing is ever evaluated.
//!
//! ```
//! use sixmat_format::{Format, read};
//!
//! let arguments = read::words("tea (1/2 #\\x)")?;
//! assert_eq!(Format::parse("~s ~a")?.apply(arguments)?, "\"tea\" (1/2 x)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json;
mod lisp;
mod literals;
mod number;
mod python;
mod scanner;

pub use json::{JsonStream, json};
pub use lisp::{lisp, word, words};
pub use python::python;
pub use scanner::{MAX_NESTING, ReadError};
