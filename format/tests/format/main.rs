//! Tests of the public interface.

mod arguments;
mod clisp;
mod directives;
mod errors;
mod reading;

use sixmat_format::{Error, Format, read};

/// Applies `control` to the arguments that a line of words stands for.
fn apply(control: &str, words: &str) -> Result<String, Error> {
    Format::parse(control)?.apply(read::words(words).unwrap())
}
