//! The parameters of a message, and the errors that a request can get.

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::uri::Uri;

/// Why a request has no result.
pub(super) struct ResponseError {
    pub(super) code: ErrorCode,
    pub(super) message: String,
}

impl ResponseError {
    pub(super) fn new(code: ErrorCode, message: impl Into<String>) -> ResponseError {
        let message = message.into();
        ResponseError { code, message }
    }
}

/// The result of a request. It is null where there is nothing to say.
pub(super) type Answer = Result<Value, ResponseError>;

/// Parameters are read a field at a time, so that an oddity in one that is not needed does no harm.
pub(super) struct Params(pub(super) Value);

impl Params {
    /// The field at the JSON pointer `path`. A missing one reads as null.
    pub(super) fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T, ResponseError> {
        T::deserialize(self.0.pointer(path).unwrap_or(&Value::Null)).map_err(|reason| {
            ResponseError::new(ErrorCode::InvalidParams, format!("`{path}`: {reason}"))
        })
    }

    /// The document that the message is about.
    pub(super) fn uri(&self) -> Result<Uri, ResponseError> {
        self.get("/textDocument/uri")
    }
}
