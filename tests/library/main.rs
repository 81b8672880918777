//! The public interface, as a tool that depends on the crate sees it.

mod analysis;
mod compiling;
mod costs;
mod diagnostics;
mod running;

use std::fs;
use std::path::Path;

use sixmat::{Error, Language, Program};

fn program(file_name: &str, source: &str) -> Program {
    Program::new(file_name, source).unwrap()
}

/// The name and the text of every program under `examples/`.
fn examples() -> Vec<(String, String)> {
    let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")];
    let mut found = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
        } else if Language::for_file(&path).is_some() {
            found.push((
                path.display().to_string(),
                fs::read_to_string(path).unwrap(),
            ));
        }
    }
    found.sort();
    found
}

#[test]
fn programs_errors_and_diagnostics_can_cross_threads() {
    fn crosses<T: Send + Sync + Unpin>() {}
    crosses::<Program>();
    crosses::<Error>();
    crosses::<sixmat::Diagnostic>();
    crosses::<sixmat::Ending>();
}
