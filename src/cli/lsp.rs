//! `sixmat lsp`.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::{env, fs, io, iter, thread};

use lsp_server::Message;
use rustc_hash::FxBuildHasher;

use super::failure::Failure;
use super::folders;
use super::loader::FileLoader;
use crate::lsp::framing::{self, Malformed};
use crate::lsp::{Files, Phase, Server};
use crate::source::Loader;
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

    fn copy_library(&self, name: &str, text: &str) -> Option<PathBuf> {
        // Each version has its own folder, so that no copy changes while an editor shows it.
        let version = format!("{:016x}", FxBuildHasher.hash_one(text));
        let path = library_folder()?.join(version).join(name);
        if !fs::read(&path).is_ok_and(|copy| copy == text.as_bytes()) {
            write_read_only(&path, text).ok()?;
        }
        Some(path)
    }

    fn is_library_copy(&self, path: &Path) -> bool {
        let resolve = |folder: PathBuf| self.resolve(&folder.to_string_lossy());
        library_folder().is_some_and(|folder| path.starts_with(resolve(folder)))
    }
}

/// Where the copies of the built-in libraries are kept, in the user's cache.
fn library_folder() -> Option<PathBuf> {
    let named =
        |variable| Some(PathBuf::from(env::var_os(variable)?)).filter(|path| path.is_absolute());
    let cache = named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA"));
    let cache = cache.or_else(|| Some(named("HOME")?.join(".cache")))?;
    Some(cache.join("sixmat").join("libraries"))
}

/// Another server may be reading the file, so it appears whole.
fn write_read_only(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let draft = tempfile::NamedTempFile::new_in(folder)?;
    fs::write(&draft, text)?;
    let file = draft.persist(path)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}
