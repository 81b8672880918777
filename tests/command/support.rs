//! Runs the command.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use tempfile::TempDir;

/// What one run of the command gave.
#[derive(Debug)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The command, ready to start in `folder`.
pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sixmat"));
    command.current_dir(folder).args(arguments);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// Runs the command to its end in `folder`.
pub fn sixmat_in(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Finished {
    finish(command(folder, arguments), input)
}

/// Runs any command whose three streams are pipes to its end.
pub fn finish(mut command: Command, input: impl AsRef<[u8]>) -> Finished {
    let mut child = command.spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // The command may well end without reading everything.
    thread::spawn(move || pipe.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        status: output.status.code().expect("killed by a signal"),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// Runs the command at the root of the repository.
pub fn sixmat(arguments: &[&str], input: impl AsRef<[u8]>) -> Finished {
    sixmat_in(repository(), arguments, input)
}

/// Compares `text` with `tests/FOLDER/NAME.snap`, which `INSTA_UPDATE=always` rewrites.
pub fn assert_snapshot(folder: &str, name: &str, text: &str) {
    let folder = repository().join("tests").join(folder);
    insta::with_settings!({ snapshot_path => folder, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

/// A temporary folder to run the command in.
pub struct Scratch(TempDir);

impl Scratch {
    /// A new folder that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Scratch {
        Scratch(TempDir::new().unwrap()).and(name, contents)
    }

    /// Adds a file, and the folders that it needs.
    pub fn and(self, name: &str, contents: impl AsRef<[u8]>) -> Scratch {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn sixmat(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Finished {
        sixmat_in(self.0.path(), arguments, input)
    }
}
