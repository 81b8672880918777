//! Codes for what can be wrong with a file of any language.

crate::diagnostic::codes! {
    ENCODING = "E0001", "The file's encoding cannot be read",
    "Source files are UTF-8, with or without a byte-order mark, or UTF-16 with one. A legacy code \
     page leaves no mark, so sixmat does not guess. Save the file again as UTF-8.";

    SOURCE_TOO_LARGE = "E0002", "The file is too large",
    "A source file must be smaller than 256 MiB.";

    MISREAD_FORM_FEED = "W0001", "A garbled form feed symbol",
    "`â†¡` is what `↡` becomes when a UTF-8 file is opened as Windows-1252 and saved again. It \
     stands for three ordinary characters. Write `\\f` for a form feed.";

    LONE_CARRIAGE_RETURNS = "W0002", "Lines that end in a carriage return alone",
    "Lines end in LF or CRLF. This file has carriage returns but no line feed, as the classic Mac OS \
     saved text, so it is read as a single line.";
}
