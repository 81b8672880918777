//! The language server: the only code that knows the Language Server Protocol.
//!
//! [`Server`] turns messages into messages. Whoever runs it supplies the streams and the [`Files`].

mod document;
mod features;
mod findings;
pub(crate) mod framing;
mod setup;
mod text;
mod uri;
mod workspace;

use std::collections::HashSet;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Exit, Initialized, LogMessage,
    Notification as NotificationType, PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    Initialize, Request as RequestType, Shutdown, SignatureHelpRequest,
};
use lsp_types::{LogMessageParams, MessageType, PublishDiagnosticsParams, Uri};
use serde_json::Value;

pub(crate) use workspace::Files;
use workspace::Workspace;

/// Where a connection stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    Starting,
    Running,
    ShuttingDown,
    /// The client said `exit`, having asked for a shutdown first or not.
    Exited {
        was_shut_down: bool,
    },
}

/// Why a request has no result.
type Refusal = (ErrorCode, String);

/// One connection to one editor.
pub(crate) struct Server {
    phase: Phase,
    workspace: Workspace,
    /// The request to watch instruction files, until the client is ready for it.
    watch_request: Option<Request>,
    outbox: Vec<Message>,
}

impl Server {
    /// A server that loads `macro_files`, and after them those that the client names.
    pub(crate) fn new(files: Box<dyn Files>, macro_files: Vec<PathBuf>) -> Server {
        Server {
            phase: Phase::Starting,
            workspace: Workspace::new(files, macro_files),
            watch_request: None,
            outbox: Vec::new(),
        }
    }

    pub(crate) fn phase(&self) -> Phase {
        self.phase
    }

    /// Takes every message that is waiting, and gives those to send. Documents are checked once a
    /// batch, so the server keeps up however fast the edits come.
    pub(crate) fn handle(&mut self, batch: Vec<Message>) -> Vec<Message> {
        let cancelled: HashSet<_> = batch.iter().filter_map(cancelled_request).collect();
        for message in batch {
            match message {
                _ if matches!(self.phase, Phase::Exited { .. }) => break,
                Message::Request(request) => self.respond(request, &cancelled),
                Message::Notification(notification) => self.take_note(notification),
                Message::Response(_) => {}
            }
        }
        self.publish_diagnostics();
        std::mem::take(&mut self.outbox)
    }

    fn respond(&mut self, request: Request, cancelled: &HashSet<RequestId>) {
        let Request { id, method, params } = request;
        let outcome = if cancelled.contains(&id) {
            Err((ErrorCode::RequestCanceled, "cancelled".to_owned()))
        } else {
            guarded(|| self.answer(&method, params))
                .unwrap_or_else(|| Err((ErrorCode::InternalError, "a bug in sixmat".to_owned())))
        };
        self.outbox.push(Message::Response(match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }));
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let refuse = |code, reason: &str| Err((code, format!("`{method}`: {reason}")));
        match (self.phase, method) {
            (Phase::Starting, Initialize::METHOD) => self.initialize(params),
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "not initialised yet"),
            (Phase::Running, Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "initialised already")
            }
            (Phase::Running, Shutdown::METHOD) => {
                self.publish_diagnostics();
                self.phase = Phase::ShuttingDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self
                .feature(method, params)
                .unwrap_or_else(|| refuse(ErrorCode::MethodNotFound, "no such method")),
            _ => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
        }
    }

    fn feature(&self, method: &str, params: Value) -> Option<Result<Value, Refusal>> {
        Some(match method {
            HoverRequest::METHOD => self.call::<HoverRequest>(params, features::hover),
            Completion::METHOD => self.call::<Completion>(params, features::completion),
            SignatureHelpRequest::METHOD => {
                self.call::<SignatureHelpRequest>(params, features::signature_help)
            }
            GotoDefinition::METHOD => self.call::<GotoDefinition>(params, features::definition),
            DocumentSymbolRequest::METHOD => {
                self.call::<DocumentSymbolRequest>(params, features::symbols)
            }
            CodeActionRequest::METHOD => {
                self.call::<CodeActionRequest>(params, features::quick_fixes)
            }
            Formatting::METHOD => self.call::<Formatting>(params, features::formatting),
            _ => return None,
        })
    }

    fn call<R: RequestType>(
        &self,
        params: Value,
        feature: fn(&Workspace, R::Params) -> R::Result,
    ) -> Result<Value, Refusal> {
        let params = serde_json::from_value(params).map_err(invalid_params)?;
        Ok(serde_json::json!(feature(&self.workspace, params)))
    }

    fn initialize(&mut self, params: Value) -> Result<Value, Refusal> {
        let params = serde_json::from_value(params).map_err(invalid_params)?;
        let macro_files = setup::macro_files(&params).map_err(invalid_params)?;
        self.workspace.add_macro_files(macro_files);
        self.watch_request = setup::watch_request(&params, self.workspace.macro_files());
        self.phase = Phase::Running;
        Ok(serde_json::json!(setup::result()))
    }

    fn take_note(&mut self, Notification { method, params }: Notification) {
        if method == Exit::METHOD {
            let was_shut_down = self.phase == Phase::ShuttingDown;
            self.phase = Phase::Exited { was_shut_down };
        } else if self.phase == Phase::Running
            && let Err(error) = self.apply(&method, params)
        {
            self.notify::<LogMessage>(LogMessageParams {
                typ: MessageType::ERROR,
                message: format!("ignored a malformed `{method}`: {error}"),
            });
        }
    }

    fn apply(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            Initialized::METHOD => self
                .outbox
                .extend(self.watch_request.take().map(Into::into)),
            DidOpenTextDocument::METHOD => self.workspace.open(serde_json::from_value(params)?),
            DidChangeTextDocument::METHOD => self.workspace.change(serde_json::from_value(params)?),
            DidCloseTextDocument::METHOD => {
                let uri = self.workspace.close(serde_json::from_value(params)?);
                self.publish(uri, Vec::new(), None);
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {
                self.workspace.forget_macro_files();
            }
            _ => {}
        }
        Ok(())
    }

    fn publish_diagnostics(&mut self) {
        if self.phase != Phase::Running {
            return;
        }
        for (uri, version) in self.workspace.take_stale() {
            let found = guarded(|| findings::of(&self.workspace, &uri)).unwrap_or_default();
            let diagnostics = found.into_iter().map(|finding| finding.diagnostic);
            self.publish(uri, diagnostics.collect(), Some(version));
        }
    }

    fn publish(&mut self, uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) {
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, diagnostics, version));
    }

    fn notify<N: NotificationType>(&mut self, params: N::Params) {
        let notification = Notification::new(N::METHOD.to_owned(), params);
        self.outbox.push(notification.into());
    }
}

fn cancelled_request(message: &Message) -> Option<RequestId> {
    match message {
        Message::Notification(Notification { method, params }) if method == Cancel::METHOD => {
            serde_json::from_value(params.get("id")?.clone()).ok()
        }
        _ => None,
    }
}

fn invalid_params(reason: impl ToString) -> Refusal {
    (ErrorCode::InvalidParams, reason.to_string())
}

/// Does `work`, so that a bug in it costs one answer instead of the whole server.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
