//! From text back to the form in which a file was saved.

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// How a source file was saved. Decoding forgets this, and rewriting the file must not.
pub(crate) struct Encoding {
    form: Form,
    /// Whether the first line ends in CRLF.
    crlf: bool,
}

enum Form {
    Utf8,
    MarkedUtf8,
    /// With the byte order that this function gives.
    Utf16(fn(u16) -> [u8; 2]),
}

impl Encoding {
    /// The encoding of a file that decodes without a fault.
    pub(crate) fn of(bytes: &[u8]) -> Encoding {
        let form = match bytes {
            [0xFF, 0xFE, ..] => Form::Utf16(u16::to_le_bytes),
            [0xFE, 0xFF, ..] => Form::Utf16(u16::to_be_bytes),
            _ if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) => Form::MarkedUtf8,
            _ => Form::Utf8,
        };
        let (carriage_return, line_feed) = (form.units("\r"), form.units("\n"));
        let last_on_first_line = bytes
            .chunks(line_feed.len())
            .take_while(|&unit| unit != line_feed)
            .last();
        Encoding {
            crlf: last_on_first_line == Some(&carriage_return),
            form,
        }
    }

    /// Encodes decoded `text`, so that decoding gives it back.
    pub(crate) fn encode(&self, text: &str) -> Vec<u8> {
        let mark = if matches!(self.form, Form::Utf8) {
            ""
        } else {
            BYTE_ORDER_MARK
        };
        let lines = if self.crlf {
            text.replace('\n', "\r\n")
        } else {
            with_lf_endings(text)
        };
        self.form.units(&[mark, &lines].concat())
    }
}

/// Decoded `text` as a source with LF line endings. Decoding drops the return before a line feed,
/// so one that belongs to the text is doubled.
pub(crate) fn with_lf_endings(text: &str) -> String {
    text.replace("\r\n", "\r\r\n")
}

impl Form {
    fn units(&self, text: &str) -> Vec<u8> {
        match self {
            Form::Utf8 | Form::MarkedUtf8 => text.into(),
            Form::Utf16(to_bytes) => text.encode_utf16().flat_map(to_bytes).collect(),
        }
    }
}
