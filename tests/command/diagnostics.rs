//! Snapshots of every diagnostic.
//!
//! A case is a program in `tests/diagnostics/` named `CODE-what.EXTENSION`. It is given to `check`,
//! unless a `.args` file of the same name holds the subcommand and its options. A `.g` file of the
//! same name is loaded with `--macros`, and one with no program is
//! itself the case. `INSTA_UPDATE=always cargo test` rewrites the snapshots.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::support::{Scratch, assert_snapshot, repository, sixmat, sixmat_in};

const PROGRAM_EXTENSIONS: [&str; 7] = ["7mat", "6mat", "5mat", "4mat", "matag", "matrexp", "mcl"];

fn folder() -> PathBuf {
    repository().join("tests/diagnostics")
}

fn cases() -> Vec<PathBuf> {
    let paths = fs::read_dir(folder())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| {
            let extension = path.extension().unwrap_or_default();
            let is_lone_rule_file = extension == "g" && !path.with_extension("6mat").exists();
            is_lone_rule_file
                || PROGRAM_EXTENSIONS
                    .iter()
                    .any(|program| extension == *program)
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
        if macros.exists() && macros != program {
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
        assert_snapshot(
            "diagnostics",
            name,
            &snapshot_text(&files, &finished.stderr),
        );
    }
}

#[test]
fn a_source_of_256_mebibytes_is_refused() {
    let scratch = Scratch::with("huge.6mat", "");
    File::create(scratch.path("huge.6mat"))
        .unwrap()
        .set_len(256 << 20)
        .unwrap();
    let finished = scratch.sixmat(&["check", "huge.6mat"], "");
    assert_eq!(finished.status, 1);
    assert_snapshot(
        "diagnostics",
        "E0002-too-large",
        &format!(
            "----- huge.6mat\n(256 MiB of zeros)\n----- message\n{}",
            finished.stderr
        ),
    );
}

#[test]
fn every_code_has_a_snapshot_and_an_explanation() {
    let names = fs::read_dir(folder())
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let snapshots: Vec<_> = names.filter(|name| name.ends_with(".snap")).collect();
    let listing = sixmat(&["explain", "--codes"], "").stdout;
    let codes: Vec<_> = listing.lines().map(|line| &line[..5]).collect();
    assert_eq!(
        codes.len(),
        HashSet::<&&str>::from_iter(&codes).len(),
        "a code is used twice"
    );
    for code in codes {
        assert!(
            snapshots.iter().any(|name| name.starts_with(code)),
            "{code} has no snapshot"
        );
        assert!(
            sixmat(&["explain", code], "").stdout.lines().count() > 2,
            "{code} has no explanation"
        );
    }
}
