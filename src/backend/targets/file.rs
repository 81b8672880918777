//! What the language's own driver and interpreter ask of a `.5mat` file.

use sixmat_runtime::syntax::{self, escape_strictly};

/// Linux takes no argument of this many bytes, and the driver takes the program as one.
pub(crate) const ARGUMENT_LIMIT: usize = 128 << 10;

/// A well-formed file as it was `written`, but for what those tools would read in another way.
pub(crate) fn respelled(written: &str) -> String {
    let without_ending = written.strip_suffix('\n').map(escape_strictly);
    // If the text is malformed without its line ending, that completes a `~`-newline.
    without_ending
        .filter(|text| syntax::parse(text).is_ok())
        .unwrap_or_else(|| escape_strictly(written))
}

#[cfg(test)]
mod tests {
    use super::respelled;

    #[test]
    fn only_what_would_be_misread_is_respelled() {
        for (written, expected) in [
            ("a\\b\\q\x07\t↡\n", "a\\b\\x5cq\x07\t↡"),
            ("\\\\x41\rz", "\\x5c\\x41\\rz"),
            ("two\n\n", "two\\n"),
            ("~3~\n", "~3~"),
            ("~@\n", "~@\\n"),
        ] {
            assert_eq!(respelled(written), expected);
        }
    }
}
