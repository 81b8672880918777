//! From the bytes that an editor saved to text.

use super::codes;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::source::{FileId, SIZE_LIMIT, Span};

/// `↡`, saved as UTF-8 and read back as Windows-1252.
const MISREAD_FORM_FEED: &str = "â†¡";

/// Why a file cannot be used. Offsets are in the text that [`decode`] returned beside it.
pub(super) enum Fault {
    TooLarge,
    NotUtf8 {
        offset: usize,
        byte: u8,
    },
    BrokenUtf16 {
        offset: usize,
    },
    /// An encoding that we recognise and do not read.
    Unsupported(&'static str),
}

/// Decodes `bytes`. With a fault, the text is only good for showing it.
pub(super) fn decode(mut bytes: Vec<u8>) -> (String, Option<Fault>) {
    match bytes[..] {
        _ if bytes.len() >= SIZE_LIMIT => (String::new(), Some(Fault::TooLarge)),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            (String::new(), Some(Fault::Unsupported("UTF-32")))
        }
        [0xFF, 0xFE, ..] => decode_utf16(&bytes[2..], u16::from_le_bytes),
        [0xFE, 0xFF, ..] => decode_utf16(&bytes[2..], u16::from_be_bytes),
        _ if looks_like_utf16(&bytes) => (
            String::new(),
            Some(Fault::Unsupported("UTF-16 without a byte-order mark")),
        ),
        _ => {
            // Some tools add a mark to a file that already has one.
            while bytes.starts_with("\u{FEFF}".as_bytes()) {
                bytes.drain(..3);
            }
            decode_utf8(bytes)
        }
    }
}

/// Mostly-ASCII UTF-16 has a zero in nearly every other byte, and in hardly any of the rest.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |first: usize| {
        sample
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (most, fewest) = (zeros(0).max(zeros(1)), zeros(0).min(zeros(1)));
    sample.len() >= 8 && most * 3 > sample.len() && fewest * 8 < most
}

fn decode_utf8(bytes: Vec<u8>) -> (String, Option<Fault>) {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return (unify_line_endings(text), None),
        Err(error) => error,
    };
    let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
    let mut text = unify_line_endings(String::from_utf8_lossy(valid).into_owned());
    let fault = Fault::NotUtf8 {
        offset: text.len(),
        byte: rest[0],
    };
    let line_end = rest
        .iter()
        .take(200)
        .take_while(|byte| !b"\r\n".contains(byte))
        .count();
    text += &String::from_utf8_lossy(&rest[..line_end]);
    (text, Some(fault))
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<Fault>) {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut complete = odd_byte.is_empty();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    let valid = characters.map_while(|result| result.inspect_err(|_| complete = false).ok());
    let mut text = unify_line_endings(valid.collect());
    if complete {
        return (text, None);
    }
    let fault = Fault::BrokenUtf16 { offset: text.len() };
    text.push(char::REPLACEMENT_CHARACTER);
    (text, Some(fault))
}

fn unify_line_endings(text: String) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n")
    } else {
        text
    }
}

impl Fault {
    pub(super) fn diagnostic(&self, name: &str, file: FileId) -> Diagnostic {
        let replacement_at = |offset| {
            Span::new(
                file,
                offset..offset + char::REPLACEMENT_CHARACTER.len_utf8(),
            )
        };
        let diagnostic = match *self {
            Fault::TooLarge => {
                return Diagnostic::new(codes::SOURCE_TOO_LARGE, format!("`{name}` is too large"))
                    .note("a source file must be smaller than 256 MiB");
            }
            Fault::NotUtf8 { offset, byte } => Diagnostic::new(codes::ENCODING, "this file is not UTF-8")
                .at(replacement_at(offset), format!("the byte 0x{byte:02X} is not valid here"))
                .note("the file was probably saved in a legacy code page, such as Latin-1 or Windows-1252"),
            Fault::BrokenUtf16 { offset } => Diagnostic::new(codes::ENCODING, "this file is not valid UTF-16")
                .at(replacement_at(offset), "half of a character")
                .note("the file starts with a UTF-16 byte-order mark, and was probably cut off or added to in another encoding"),
            Fault::Unsupported(encoding) => Diagnostic::new(codes::ENCODING, "this file is not UTF-8")
                .at(Span::new(file, 0..0), format!("it looks like {encoding}")),
        };
        diagnostic.hint("save the file as UTF-8")
    }
}

/// Warns of a file whose lines seem to end in a carriage return alone, and so are all one line.
pub(super) fn lone_carriage_returns(file: FileId, text: &str) -> Option<Diagnostic> {
    let first = text
        .find('\r')
        .filter(|&first| !text.contains('\n') && text.rfind('\r') != Some(first))?;
    let diagnostic = Diagnostic::new(
        codes::LONE_CARRIAGE_RETURNS,
        "this file's lines end in a carriage return alone",
    )
    .at(
        Span::new(file, first..first + 1),
        "not a line ending, so a comment may run on past it",
    )
    .hint("save the file with LF or CRLF line endings");
    Some(diagnostic)
}

/// Warns of each `↡` that an editor has garbled.
pub(super) fn misread_form_feeds(file: FileId, text: &str) -> impl Iterator<Item = Diagnostic> {
    text.match_indices(MISREAD_FORM_FEED)
        .take(MOST_DIAGNOSTICS)
        .map(move |(start, found)| {
            let span = Span::new(file, start..start + found.len());
            Diagnostic::new(codes::MISREAD_FORM_FEED, "this looks like a garbled `↡`")
                .at(span, "three characters, and no form feed")
                .note("a UTF-8 file was probably opened as Windows-1252 and saved again")
                .fix("write `\\f`, which no editor garbles", span, "\\f")
        })
}
