//! Shows a string as a 7MAT program would spell it.

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

/// The text between the quotes.
pub(super) fn escaped(text: &str) -> String {
    let escapes = [
        ("\\", "\\\\"),
        ("\"", "\\\""),
        ("\n", "\\n"),
        ("\t", "\\t"),
        ("\r", "\\r"),
        ("\x1B", "\\e"),
    ];
    escapes
        .iter()
        .fold(text.to_owned(), |text, (plain, escape)| {
            text.replace(plain, escape)
        })
}
