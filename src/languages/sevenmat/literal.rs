//! Shows a string as a 7MAT program would spell it.

pub(super) fn quoted(text: &str) -> String {
    let escapes = [
        ("\\", "\\\\"),
        ("\"", "\\\""),
        ("\n", "\\n"),
        ("\t", "\\t"),
        ("\r", "\\r"),
        ("\x1B", "\\e"),
    ];
    let escaped = escapes
        .iter()
        .fold(text.to_owned(), |text, (plain, escape)| {
            text.replace(plain, escape)
        });
    format!("\"{escaped}\"")
}
