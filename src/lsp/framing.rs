//! Messages on a stream.
//!
//! `lsp_server` reads them too, but cannot tell a bad message, which deserves an answer, from a
//! broken stream, which ends the connection.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// A well-framed body that is no message.
pub(crate) struct Malformed {
    id: Value,
    code: ErrorCode,
    reason: serde_json::Error,
}

/// The next message, or `None` at the end of the stream.
pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        let line = line?;
        if line.is_empty() {
            let length =
                length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(parse(&body)));
        }
        if let Some((name, value)) = line.split_once(':')
            && name.eq_ignore_ascii_case("Content-Length")
        {
            length = value.trim().parse().ok();
        }
    }
    Ok(None)
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body).map_err(|reason| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason,
    })?;
    let id = value["id"].clone();
    serde_json::from_value(value).map_err(|reason| Malformed {
        id,
        code: ErrorCode::InvalidRequest,
        reason,
    })
}

impl Malformed {
    /// Writes the error response. Its id may be null, which no [`Message`] can say.
    pub(crate) fn answer(&self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason.to_string() });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}
