//! `sixmat lsp`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::{io, iter, thread};

use lsp_server::Message;

use super::failure::Failure;
use super::folders;
use super::loader::FileLoader;
use crate::lsp::framing::{self, Malformed};
use crate::lsp::{Files, Phase, Server};
use crate::tools::editor::FileKind;

/// The most files and folders that are searched for references, since an editor may well have a
/// home folder as its workspace.
const MOST_ENTRIES: usize = 200_000;

const DETAILS: &str = r#"An editor starts this, and talks to it over standard input and output. It may name instruction
files in its initialisation options, from the root of its workspace: {"macros": ["mine.g"]}

Examples:
  sixmat lsp
  sixmat lsp --macros mine.g"#;

/// Serve an editor, by the Language Server Protocol
#[derive(clap::Args)]
#[command(after_help = DETAILS)]
pub(super) struct Arguments {
    /// Load an instruction file for 6MAT programs; may repeat
    #[arg(short, long, value_name = "FILE")]
    macros: Vec<PathBuf>,

    /// Changes nothing; some clients always pass it
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let mut server = Server::new(Arc::new(FileLoader::default()), arguments.macros.clone());
    let (inbox, mut output) = (read_in_background(), io::stdout().lock());
    while let Ok(first) = inbox.recv() {
        let mut batch = Vec::new();
        for received in iter::once(first).chain(inbox.try_iter()) {
            match received? {
                Ok(message) => batch.push(message),
                Err(malformed) => malformed.answer(&mut output)?,
            }
        }
        for message in server.handle(batch) {
            message.write(&mut output)?;
        }
        if matches!(server.phase(), Phase::Exited { .. }) {
            break;
        }
    }
    // The protocol asks for a failure when the client leaves without a shutdown.
    Ok(match server.phase() {
        Phase::ShuttingDown
        | Phase::Exited {
            was_shut_down: true,
        } => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    })
}

/// Reads while the server works, so that it can take all that has arrived as one batch.
fn read_in_background() -> Receiver<io::Result<Result<Message, Malformed>>> {
    let (sender, inbox) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(received) = framing::read(&mut input).transpose() {
            let is_broken = received.is_err();
            if sender.send(received).is_err() || is_broken {
                break;
            }
        }
    });
    inbox
}

impl Files for FileLoader {
    fn sources_in(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = folders::walk(folder).take(MOST_ENTRIES).flatten();
        let paths = entries.map(walkdir::DirEntry::into_path);
        paths.filter(|path| FileKind::of(path).is_some()).collect()
    }
}
