//! The language server: the only code that knows the Language Server Protocol.
//!
//! [`Server`] turns messages into messages. Whoever runs it supplies the streams and the [`Files`].
//! What it knows of a language comes from [`FileKind`](crate::tools::editor::FileKind), so it
//! serves whatever each language provides.

mod client;
mod diagnostics;
mod document;
mod features;
pub(crate) mod framing;
mod message;
mod references;
mod semantic_tokens;
mod setup;
mod snapshot;
mod text;
mod uri;
mod workspace;

use std::collections::{HashMap, HashSet};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::MessageType;
use serde_json::{Value, json};

use client::Client;
use diagnostics::Published;
use features::Query;
use message::{Answer, Params, ResponseError};
use snapshot::Snapshot;
use uri::Uri;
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

/// One connection to one editor.
pub(crate) struct Server {
    phase: Phase,
    workspace: Workspace,
    /// Each document's diagnostics. Editors ask for their fixes whenever the cursor moves.
    published: HashMap<Uri, Vec<Published>>,
    outbox: Vec<Message>,
}

impl Server {
    /// A server that loads `macro_files`, and after them those that the client names.
    pub(crate) fn new(files: Arc<dyn Files>, macro_files: Vec<PathBuf>) -> Server {
        Server {
            phase: Phase::Starting,
            workspace: Workspace::new(files, macro_files),
            published: HashMap::new(),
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
                Message::Notification(notification) => self.receive(notification),
                Message::Response(_) => {}
            }
        }
        self.check_stale_documents();
        std::mem::take(&mut self.outbox)
    }

    fn respond(&mut self, request: Request, cancelled: &HashSet<RequestId>) {
        let Request { id, method, params } = request;
        let answer = if cancelled.contains(&id) {
            Err(ResponseError::new(ErrorCode::RequestCanceled, "cancelled"))
        } else {
            let bug = || {
                Err(ResponseError::new(
                    ErrorCode::InternalError,
                    "a bug in sixmat",
                ))
            };
            catch_panic(|| self.answer(&method, &Params(params))).unwrap_or_else(bug)
        };
        self.outbox.push(Message::Response(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err(error) => Response::new_err(id, error.code as i32, error.message),
        }));
    }

    fn answer(&mut self, method: &str, params: &Params) -> Answer {
        let refuse =
            |code, reason: &str| Err(ResponseError::new(code, format!("`{method}`: {reason}")));
        match (self.phase, method) {
            (Phase::Starting, "initialize") => self.initialize(params),
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "not initialised yet"),
            (Phase::Running, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "initialised already")
            }
            (Phase::Running, "shutdown") => {
                self.check_stale_documents();
                self.phase = Phase::ShuttingDown;
                Ok(Value::Null)
            }
            (Phase::Running, "textDocument/codeAction") => {
                self.check_stale_documents();
                let published = self
                    .published
                    .get(&params.uri()?)
                    .map_or(&[][..], Vec::as_slice);
                diagnostics::code_actions(&self.workspace.client, published, params)
            }
            (Phase::Running, _) => match features::find(method) {
                Some(feature) => self.ask(feature, params),
                None => refuse(ErrorCode::MethodNotFound, "no such method"),
            },
            _ => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
        }
    }

    /// There is nothing to say of a document that is not open, or cannot be decoded.
    fn ask(&self, feature: fn(&Query<'_>) -> Answer, params: &Params) -> Answer {
        let Some(document) = self.workspace.document(&params.uri()?) else {
            return Ok(Value::Null);
        };
        let snapshot = &Snapshot::new(&self.workspace, document);
        snapshot.analysis().map_or(Ok(Value::Null), |analysis| {
            let analysis = &*analysis;
            feature(&Query {
                snapshot,
                analysis,
                params,
            })
        })
    }

    fn initialize(&mut self, params: &Params) -> Answer {
        self.workspace
            .macro_files
            .extend(setup::macro_files(params)?);
        self.workspace.roots = setup::roots(params);
        self.workspace.client = Client::new(params);
        self.phase = Phase::Running;
        Ok(setup::result(&self.workspace.client))
    }

    fn receive(&mut self, Notification { method, params }: Notification) {
        if method == "exit" {
            let was_shut_down = self.phase == Phase::ShuttingDown;
            self.phase = Phase::Exited { was_shut_down };
        } else if self.phase == Phase::Running
            && let Err(error) = self.apply(&method, &Params(params))
        {
            let message = format!("ignored a malformed `{method}`: {}", error.message);
            self.notify(
                "window/logMessage",
                json!({ "type": MessageType::ERROR, "message": message }),
            );
        }
    }

    fn apply(&mut self, method: &str, params: &Params) -> Result<(), ResponseError> {
        let workspace = &mut self.workspace;
        match method {
            "initialized" => {
                let request = setup::watch_request(&workspace.client, &workspace.macro_files);
                self.outbox.extend(request.map(Into::into));
            }
            "textDocument/didOpen" => workspace.open(params)?,
            "textDocument/didChange" => workspace.change(params)?,
            "textDocument/didClose" => {
                let uri = params.uri()?;
                workspace.close(&uri);
                self.published.remove(&uri);
                self.publish(&uri, &[]);
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                workspace.invalidate_all_dependants();
            }
            _ => {}
        }
        Ok(())
    }

    fn check_stale_documents(&mut self) {
        if self.phase != Phase::Running {
            return;
        }
        for uri in self.workspace.stale_documents() {
            let checked = catch_panic(|| {
                let snapshot = Snapshot::new(&self.workspace, self.workspace.document(&uri)?);
                Some((diagnostics::check(&snapshot), snapshot.dependencies()))
            });
            let (diagnostics, dependencies) = checked.flatten().unwrap_or_default();
            self.workspace.mark_checked(&uri, dependencies);
            self.publish(&uri, &diagnostics);
            self.published.insert(uri, diagnostics);
        }
    }

    fn publish(&mut self, uri: &str, diagnostics: &[Published]) {
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if self
            .workspace
            .client
            .supports("/textDocument/publishDiagnostics/versionSupport")
            && let Some(version) = self.workspace.document(uri).and_then(|open| open.version)
        {
            params["version"] = json!(version);
        }
        self.notify("textDocument/publishDiagnostics", params);
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.outbox
            .push(Notification::new(method.to_owned(), params).into());
    }
}

fn cancelled_request(message: &Message) -> Option<RequestId> {
    match message {
        Message::Notification(Notification { method, params }) if method == "$/cancelRequest" => {
            serde_json::from_value(params.get("id")?.clone()).ok()
        }
        _ => None,
    }
}

/// Does `work`, so that a bug in it costs one answer instead of the whole server.
fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
