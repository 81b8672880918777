//! What the client and the server agree on at the start.

use std::path::PathBuf;

use lsp_server::Request;
use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::request::{RegisterCapability, Request as RequestType};
use lsp_types::{
    CompletionOptions, InitializeParams, InitializeResult, OneOf, PositionEncodingKind,
    Registration, RegistrationParams, ServerCapabilities, ServerInfo, SignatureHelpOptions,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::json;

use super::uri;

/// What the server can do.
pub(super) fn result() -> InitializeResult {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let capabilities = ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(synchronisation.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["$".to_owned(), "?".to_owned()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec![" ".to_owned(), ",".to_owned()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    };
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo {
            name: "sixmat".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        }),
    }
}

/// The instruction files that the option `macros` names, from the root of the workspace.
pub(super) fn macro_files(params: &InitializeParams) -> Result<Vec<PathBuf>, &'static str> {
    let options = params.initialization_options.as_ref();
    let paths: Vec<PathBuf> = match options.map(|options| &options["macros"]) {
        // Lua has one empty table, which may arrive as an object.
        Some(macros) if !macros.is_null() && *macros != json!({}) => {
            serde_json::from_value(macros.clone())
                .map_err(|_| "the initialisation option `macros` must be a list of paths")?
        }
        _ => Vec::new(),
    };
    let first_folder = params.workspace_folders.iter().flatten().next();
    #[expect(deprecated, reason = "some clients send only `rootUri`")]
    let root = first_folder
        .map(|folder| &folder.uri)
        .or(params.root_uri.as_ref());
    let root = root.and_then(uri::to_path).unwrap_or_default();
    Ok(paths.iter().map(|path| root.join(path)).collect())
}

/// Asks the client, if it is able, to say when an instruction file changes on disk.
pub(super) fn watch_request(params: &InitializeParams, paths: &[PathBuf]) -> Option<Request> {
    let watching = params
        .capabilities
        .workspace
        .as_ref()?
        .did_change_watched_files?;
    let watchers: Vec<_> = paths
        .iter()
        .filter_map(|path| path.file_name())
        .map(|name| json!({ "globPattern": format!("**/{}", name.display()) }))
        .collect();
    (watching.dynamic_registration? && !watchers.is_empty()).then(|| {
        let registrations = vec![Registration {
            id: "instruction-files".to_owned(),
            method: DidChangeWatchedFiles::METHOD.to_owned(),
            register_options: Some(json!({ "watchers": watchers })),
        }];
        let method = RegisterCapability::METHOD.to_owned();
        Request::new(0.into(), method, RegistrationParams { registrations })
    })
}
