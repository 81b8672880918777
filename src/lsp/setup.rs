//! What the client and the server agree on at the start.

use std::path::PathBuf;

use lsp_server::{ErrorCode, Request};
use serde_json::{Value, json};

use super::client::Client;
use super::message::{Params, ResponseError};
use super::{semantic_tokens, uri};
use crate::languages;

/// The answer to `initialize`: what the server can do for this client.
pub(super) fn result(client: &Client) -> Value {
    let rename = if client.supports("/textDocument/rename/prepareSupport") {
        json!({ "prepareProvider": true })
    } else {
        json!(true)
    };
    let changes = lsp_types::TextDocumentSyncKind::INCREMENTAL;
    json!({
        "capabilities": {
            "positionEncoding": client.unit().name(),
            "textDocumentSync": { "openClose": true, "change": changes, "save": true },
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": ["$", "?", "@", "."] },
            "signatureHelpProvider": { "triggerCharacters": [" ", ",", "("] },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": rename,
            "documentSymbolProvider": true,
            "semanticTokensProvider": {
                "legend": semantic_tokens::legend(),
                "full": true,
                "range": true,
            },
            "codeActionProvider": client.takes_code_actions(),
            "documentFormattingProvider": true,
        },
        "serverInfo": { "name": "sixmat", "version": env!("CARGO_PKG_VERSION") },
    })
}

/// The folders of the workspace. Relative paths start from the first.
pub(super) fn roots(params: &Params) -> Vec<PathBuf> {
    let folders = params.0["workspaceFolders"]
        .as_array()
        .into_iter()
        .flatten();
    let uris = folders
        .map(|folder| &folder["uri"])
        .chain([&params.0["rootUri"]]);
    let mut roots = Vec::new();
    for root in uris.filter_map(|uri| uri::to_path(uri.as_str()?)) {
        if !roots.contains(&root) {
            roots.push(root);
        }
    }
    roots
}

/// The instruction files that the option `macros` names, from the root of the workspace.
pub(super) fn macro_files(params: &Params) -> Result<Vec<PathBuf>, ResponseError> {
    let macros = &params.0["initializationOptions"]["macros"];
    // Lua has one empty table, which may arrive as an object.
    if macros.is_null() || *macros == json!({}) {
        return Ok(Vec::new());
    }
    let paths: Vec<PathBuf> = serde_json::from_value(macros.clone()).map_err(|_| {
        let message = "the initialisation option `macros` must be a list of paths";
        ResponseError::new(ErrorCode::InvalidParams, message)
    })?;
    let root = roots(params).into_iter().next().unwrap_or_default();
    Ok(paths.iter().map(|path| root.join(path)).collect())
}

/// Asks the client, if it is able, to say when a file that a program may use changes on disk.
pub(super) fn watch_request(client: &Client, macro_files: &[PathBuf]) -> Option<Request> {
    let extensions = languages::all().map(|language| language.name().to_lowercase());
    let sources = extensions.chain(["g".to_owned()]);
    let sources = sources.map(|extension| format!("*.{extension}"));
    let names = macro_files.iter().filter_map(|path| path.file_name());
    let watchers: Vec<_> = sources
        .chain(names.map(|name| name.display().to_string()))
        .map(|name| json!({ "globPattern": format!("**/{name}") }))
        .collect();
    let registration = json!({
        "id": "sources",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": watchers },
    });
    let params = json!({ "registrations": [registration] });
    client
        .supports("/workspace/didChangeWatchedFiles/dynamicRegistration")
        .then(|| Request::new(0.into(), "client/registerCapability".to_owned(), params))
}
