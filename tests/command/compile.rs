//! `sixmat compile`.

use std::fs;

use crate::support::Scratch;

const GREETING: &str = "INIT { PRINA \"hé█\" TERP }\nDO { CRASH }\n";

#[test]
fn writes_a_5mat_file_that_runs_like_its_source() {
    let scratch = Scratch::with("greet.6mat", GREETING);
    let finished = scratch.sixmat(&["compile", "greet.6mat"], "");
    assert_eq!(
        (finished.status, finished.stdout + &finished.stderr),
        (0, String::new())
    );
    assert_eq!(scratch.sixmat(&["run", "greet.5mat"], "").stdout, "hé█\n");
}

#[cfg(unix)]
#[test]
fn the_device_for_standard_output_is_appended_to_and_not_replaced() {
    let scratch = Scratch::with("greet.6mat", GREETING).and("log", "earlier\n");
    let log = fs::File::options()
        .append(true)
        .open(scratch.path("log"))
        .unwrap();
    let arguments = ["compile", "greet.6mat", "-o", "/dev/stdout"];
    let mut compile = crate::support::command(&scratch.path(""), &arguments);
    assert!(compile.stdout(log).status().unwrap().success());
    assert!(scratch.read("log").starts_with("earlier\n~:["));
}

#[test]
fn a_switch_for_a_pass_of_the_public_assembler_is_ignored_with_a_note() {
    let scratch = Scratch::with("greet.6mat", GREETING);
    let plain = scratch.sixmat(&["compile", "greet.6mat", "-o-"], "");
    let switched = scratch.sixmat(&["compile", "--no-fold", "greet.6mat", "-o-"], "");
    assert_eq!((switched.status, switched.stdout), (0, plain.stdout));
    assert!(switched.stderr.starts_with("note: `--no-fold` is ignored"));
    assert_eq!(
        scratch
            .sixmat(&["run", "--no-fold", "greet.6mat"], "")
            .status,
        2
    );
}

#[test]
fn filters_standard_input() {
    let scratch = Scratch::with("greet.6mat", GREETING);
    scratch.sixmat(&["compile", "greet.6mat"], "");
    assert_eq!(
        scratch
            .sixmat(&["compile", "-", "--lang", "6mat"], GREETING)
            .stdout,
        scratch.read("greet.5mat")
    );
}

#[test]
fn a_refused_program_leaves_the_old_output_whole() {
    let scratch = Scratch::with("broken.6mat", "DO { COPPY }").and("broken.5mat", "old");
    assert_eq!(scratch.sixmat(&["compile", "broken.6mat"], "").status, 1);
    assert_eq!(scratch.read("broken.5mat"), "old");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn denied_warnings_write_nothing() {
    let scratch = Scratch::with("loose.6mat", "PRFF");
    assert_eq!(
        scratch
            .sixmat(&["compile", "loose.6mat", "--deny-warnings"], "")
            .status,
        1
    );
    assert!(!scratch.path("loose.5mat").exists());
}

#[test]
fn never_overwrites_a_source_by_accident() {
    let scratch = Scratch::with("greet.6mat", GREETING).and("hand.5mat", "hi");
    assert_eq!(
        scratch
            .sixmat(&["compile", "greet.6mat", "-o", "./greet.6mat"], "")
            .status,
        2
    );
    assert_eq!(scratch.sixmat(&["compile", "hand.5mat"], "").status, 2);
    assert_eq!(
        (scratch.read("greet.6mat"), scratch.read("hand.5mat")),
        (GREETING.into(), "hi".into())
    );
}

#[test]
fn a_missing_folder_is_named() {
    let finished = Scratch::with("greet.6mat", GREETING)
        .sixmat(&["compile", "greet.6mat", "-o", "nowhere/out.5mat"], "");
    assert_eq!(finished.status, 1);
    assert!(
        finished.stderr.contains("cannot write `nowhere/out.5mat`"),
        "{finished:?}"
    );
}

#[test]
fn raw_directives_that_do_not_parse_are_written_as_they_stand() {
    let finished = Scratch::with("raw.6mat", "INIT { |~3q\\n| }")
        .sixmat(&["compile", "raw.6mat", "-o", "-"], "");
    assert_eq!(finished.status, 0);
    assert!(finished.stdout.contains("~3q\\n"), "{finished:?}");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link() {
    let scratch = Scratch::with("greet.6mat", GREETING).and("real.5mat", "old");
    std::os::unix::fs::symlink("real.5mat", scratch.path("greet.5mat")).unwrap();
    scratch.sixmat(&["compile", "greet.6mat"], "");
    assert!(scratch.path("greet.5mat").is_symlink() && scratch.read("real.5mat").contains("hé█"));
}
