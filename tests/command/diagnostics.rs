//! Snapshots of every diagnostic.
//!
//! A case is a program in `tests/diagnostics/` named `CODE-what.EXTENSION`. It is given to `check`,
//! unless a `.args` file of the same name holds the subcommand and its options. A `.g` file of the
//! same name is loaded with `--macros`. `INSTA_UPDATE=always cargo test` rewrites the snapshots.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{repository, sixmat_in};

const PROGRAM_EXTENSIONS: [&str; 5] = ["6mat", "5mat", "matag", "matrexp", "mcl"];

fn folder() -> PathBuf {
    repository().join("tests/diagnostics")
}

fn cases() -> Vec<PathBuf> {
    let paths = fs::read_dir(folder())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| {
            PROGRAM_EXTENSIONS
                .iter()
                .any(|extension| path.extension().unwrap() == *extension)
        })
        .collect()
}

fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// Source files above the message that they give. Long lines and files are cut short.
fn snapshot_text(files: &[&Path], message: &str) -> String {
    let mut text = String::new();
    for path in files {
        text += &format!("----- {}\n", file_name(path));
        for line in String::from_utf8_lossy(&fs::read(path).unwrap())
            .lines()
            .take(60)
        {
            text.extend(line.chars().take(120).chain(['\n']));
        }
    }
    format!("{text}----- message\n{message}")
}

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => folder(), prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn each_case_gives_its_code_and_its_snapshot() {
    for program in cases() {
        let name = program.file_stem().unwrap().to_str().unwrap();
        let options =
            fs::read_to_string(program.with_extension("args")).unwrap_or("check".to_owned());
        let mut arguments: Vec<_> = options.split_whitespace().collect();
        if !arguments.contains(&file_name(&program)) {
            arguments.insert(1, file_name(&program));
        }
        let macros = program.with_extension("g");
        let mut files = vec![program.as_path()];
        if macros.exists() {
            arguments.extend(["--macros", file_name(&macros)]);
            files.push(&macros);
        }
        let finished = sixmat_in(&folder(), &arguments, "");
        assert!(
            finished.stderr.contains(&format!("[{}]", &name[..5])),
            "{name}: {finished:?}"
        );
        assert_eq!(
            finished.status == 0,
            !name.starts_with('E'),
            "{name}: {finished:?}"
        );
        assert_snapshot(name, &snapshot_text(&files, &finished.stderr));
    }
}
