//! A program's input and output, buffered. Both engines use it.

mod feature;
mod lisp;
mod readers;
mod shortcuts;
mod sink;
mod source;

pub(crate) use readers::Reader;
pub(crate) use sink::{Sink, with_sink};
pub use source::{Input, InputPosition, Source};
