//! What the command does to files, streams and terminals.
#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::Command;

use crate::support::{Scratch, command};

const HELLO: &str = "INIT { PRINA \"hi\" }\nDO { CRASH }\n";
const INCLUDER: &str = "INCLUDE \"lib.6mat\"\nINIT { hi! }\nDO { CRASH }\n";
const ROUGH: &str = "INIT{PRINA            \"hi\"}\nDO{CRASH}";

fn names(scratch: &Scratch) -> Vec<String> {
    let entries = fs::read_dir(scratch.path("")).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Runs a shell script in which `$0` is the command.
fn shell(scratch: &Scratch, script: &str) {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_sixmat")]);
    shell.current_dir(scratch.path("")).output().unwrap();
}

#[test]
fn hard_links_stay_one_file() {
    let scratch = Scratch::with("a.6mat", ROUGH);
    fs::hard_link(scratch.path("a.6mat"), scratch.path("b.6mat")).unwrap();
    assert_eq!(scratch.sixmat(&["fmt", "a.6mat"], "").status, 0);
    assert_eq!(scratch.read("b.6mat"), HELLO);
    assert_eq!(names(&scratch), ["a.6mat", "b.6mat"]);
}

#[test]
fn a_source_is_not_replaced_under_another_name() {
    let scratch = Scratch::with("a.6mat", HELLO);
    fs::hard_link(scratch.path("a.6mat"), scratch.path("a.5mat")).unwrap();
    assert_eq!(scratch.sixmat(&["compile", "a.6mat"], "").status, 2);
    assert_eq!(scratch.read("a.6mat"), HELLO);
}

#[test]
fn an_included_file_is_not_written_to() {
    let library = "DEFINE hi! { PRINA \"hi\" }";
    let scratch = Scratch::with("a.6mat", INCLUDER).and("lib.6mat", library);
    for [subcommand, option] in [["compile", "-o"], ["trace", "-o"], ["run", "--log"]] {
        let finished = scratch.sixmat(&[subcommand, "a.6mat", option, "lib.6mat"], "");
        assert_eq!((finished.status, &*scratch.read("lib.6mat")), (2, library));
    }
}

#[test]
fn a_read_only_file_is_refused() {
    let scratch = Scratch::with("a.6mat", ROUGH);
    fs::set_permissions(scratch.path("a.6mat"), Permissions::from_mode(0o444)).unwrap();
    let finished = scratch.sixmat(&["fmt", "a.6mat"], "");
    assert_eq!((finished.status, &*scratch.read("a.6mat")), (1, ROUGH));
    assert!(finished.stderr.contains("read-only"), "{finished:?}");
}

#[test]
fn the_owner_and_the_permissions_are_kept() {
    let scratch = Scratch::with("a.6mat", ROUGH);
    let path = scratch.path("a.6mat");
    // Only the superuser can give a file away. For anyone else, the permissions remain to test.
    let _ = chown(&path, Some(1234), Some(5678));
    fs::set_permissions(&path, Permissions::from_mode(0o750)).unwrap();
    let identity = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode()));
    let before = identity().unwrap();
    scratch.sixmat(&["fmt", "a.6mat"], "");
    assert_eq!(scratch.read("a.6mat"), HELLO);
    assert_eq!(identity().unwrap(), before);
}

#[test]
fn a_chain_of_links_is_followed_to_a_file_that_is_not_there_yet() {
    let scratch = Scratch::with("out/a.6mat", HELLO);
    symlink("out/second", scratch.path("first")).unwrap();
    symlink("third", scratch.path("out/second")).unwrap();
    scratch.sixmat(&["compile", "out/a.6mat", "-o", "first"], "");
    assert!(scratch.path("first").is_symlink() && scratch.path("out/second").is_symlink());
    assert!(scratch.read("out/third").contains("hi"));

    symlink("circle", scratch.path("circle")).unwrap();
    let finished = scratch.sixmat(&["compile", "out/a.6mat", "-o", "circle"], "");
    assert_eq!(finished.status, 1);
}

#[test]
fn a_log_behind_a_descriptor_is_added_to() {
    let scratch = Scratch::with("a.6mat", HELLO);
    let compiled = scratch.sixmat(&["compile", "a.6mat", "-o", "-"], "").stdout;
    symlink("/dev/stderr", scratch.path("link")).unwrap();
    for output in ["/dev/stdout", "/dev/stderr", "/dev/fd/3", "link"] {
        let script = format!("echo before; \"$0\" compile a.6mat -o {output}; echo after");
        shell(&scratch, &format!(": >log; ({script}) >>log 2>&1 3>&1"));
        assert_eq!(scratch.read("log"), format!("before\n{compiled}after\n"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_that_is_killed_while_writing_leaves_everything_as_it_was() {
    let scratch = Scratch::with("a.6mat", HELLO).and("a.html", "old");
    shell(&scratch, "ulimit -c 0; ulimit -f 1; \"$0\" trace a.6mat");
    assert_eq!(scratch.read("a.html"), "old");
    assert_eq!(names(&scratch), ["a.6mat", "a.html"]);
}

#[test]
#[cfg(target_os = "linux")]
fn output_to_a_full_disk_is_a_failure() {
    let scratch = Scratch::with("a.6mat", HELLO);
    for line in ["--help", "--version", "help run", "man", "run a.6mat"] {
        let mut command = command(&scratch.path(""), &Vec::from_iter(line.split(' ')));
        let output = command.stdout(File::create("/dev/full").unwrap()).output();
        assert_eq!(output.unwrap().status.code(), Some(1), "{line}");
    }
}

#[test]
fn control_characters_in_names_and_arguments_are_shown_as_pictures() {
    let (good, bad) = ("\x1b[2J.6mat", "\x1b[2J\x07.6mat");
    let scratch = Scratch::with(good, ROUGH).and(bad, "DO { NOPE }");
    for arguments in [
        &["check", bad][..],
        &["check", "\x1b[2J missing.6mat"],
        &["run", "\x1b[2J"],
        &["fmt", "--check", good],
        &["expand", good],
        &["debug", good],
        &["trace", good],
        &["explain", "\x1b[2J"],
    ] {
        let finished = scratch.sixmat(arguments, "where\n");
        let shown = finished.stdout + &finished.stderr;
        assert!(shown.contains("␛[2J"), "{arguments:?}: {shown}");
        assert!(!shown.contains(['\x1b', '\x07']), "{arguments:?}: {shown}");
    }
    let refused = scratch.sixmat(&["\x07\u{9b}"], "");
    assert!(refused.status == 2 && !refused.stderr.contains(['\x07', '\u{9b}']));
}

#[test]
fn only_a_no_color_that_is_not_empty_takes_colour_away() {
    let scratch = Scratch::with("a.6mat", "DO { NOPE }");
    for (value, has_colour) in [("", true), ("1", false)] {
        let mut command = command(&scratch.path(""), &["check", "a.6mat"]);
        command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", value);
        assert_eq!(command.output().unwrap().stderr.contains(&0x1B), has_colour);
    }
}

#[test]
fn check_takes_the_programs_and_instruction_files_of_a_folder() {
    let scratch = Scratch::with("all/a.6mat", HELLO)
        .and("all/b/c.matag", "[[999]]")
        .and("all/d.G", "LONELY")
        .and("all/notes.txt", "")
        .and("none/notes.txt", "");
    let finished = scratch.sixmat(&["check", "all"], "");
    assert_eq!(finished.status, 1);
    for place in ["all/b/c.matag:1:3", "all/d.G:1:"] {
        assert!(finished.stderr.contains(place), "{finished:?}");
    }
    let narrowed = scratch.sixmat(&["check", "all", "--lang", "6mat"], "");
    assert_eq!(narrowed.status, 0);
    let empty = scratch.sixmat(&["check", "none"], "");
    assert!(empty.status == 1 && empty.stderr.contains("no source file"));
}

/// A command that is watching files. It is ended when this is dropped.
struct Watching {
    child: std::process::Child,
    messages: BufReader<std::process::ChildStderr>,
}

impl Watching {
    fn start(scratch: &Scratch, arguments: &[&str]) -> Watching {
        Watching::of(scratch, command(&scratch.path(""), arguments))
    }

    fn of(scratch: &Scratch, mut command: Command) -> Watching {
        let output = File::create(scratch.path("output")).unwrap();
        let mut child = command.stdout(output).spawn().unwrap();
        let messages = BufReader::new(child.stderr.take().unwrap());
        Watching { child, messages }
    }

    /// What it says until it next waits.
    fn round(&mut self) -> String {
        let mut said = String::new();
        while !said.ends_with("waiting for changes]\n") {
            assert_ne!(self.messages.read_line(&mut said).unwrap(), 0, "{said}");
        }
        said
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn check_watches_a_folder_for_new_and_changed_files() {
    let scratch = Scratch::with("all/a.6mat", HELLO);
    let mut watching = Watching::start(&scratch, &["check", "--watch", "all"]);
    assert_eq!(watching.round(), "[No errors; waiting for changes]\n");
    let scratch = scratch.and("all/b.6mat", "DO { NOPE }");
    assert!(watching.round().contains("all/b.6mat:1:6"));
    let _scratch = scratch.and("all/b.6mat", HELLO);
    assert!(watching.round().contains("No errors"));
}

#[test]
fn watching_follows_includes_even_those_that_are_missing() {
    for (subcommand, output) in [("check", ""), ("run", "hi")] {
        let scratch = Scratch::with("a.6mat", INCLUDER).and("lib.6mat", "INCLUDE \"in/ner.6mat\"");
        let mut watching = Watching::start(&scratch, &[subcommand, "--watch", "a.6mat"]);
        assert!(watching.round().contains("error"));
        let scratch = scratch.and("in/ner.6mat", "DEFINE hi! { PRINA \"hi\" }");
        let said = watching.round();
        assert!(
            said.contains("ner.6mat changed") && !said.contains("error["),
            "{said}"
        );
        assert_eq!(scratch.read("output"), output);
    }
}

#[test]
fn run_ends_a_program_that_is_still_going_when_it_changes() {
    let scratch = Scratch::with("a.mcl", "7o i o");
    let mut watching = Watching::start(&scratch, &["run", "--watch", "a.mcl"]);
    while scratch.read("output").is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    let scratch = scratch.and("a.mcl", "8o");
    assert!(watching.round().contains("[a.mcl changed]"));
    assert_eq!(scratch.read("output"), "78");
}

#[test]
fn a_hard_link_to_an_included_file_is_the_same_file() {
    let scratch = Scratch::with("a.6mat", format!("INCLUDE \"same.6mat\" {INCLUDER}"))
        .and("lib.6mat", "DEFINE hi! { PRINA \"hi\" }");
    fs::hard_link(scratch.path("lib.6mat"), scratch.path("same.6mat")).unwrap();
    assert_eq!(scratch.sixmat(&["run", "a.6mat"], "").stdout, "hi");
}

#[test]
fn a_search_passes_over_what_an_ignore_file_lists() {
    let scratch = Scratch::with("a.6mat", HELLO)
        .and(
            ".sixmatignore",
            "# Wrong on purpose.\r\nbad/\r\n/in/one.6mat\r\n",
        )
        .and("in/.sixmatignore", "two.6mat")
        .and("bad/b.6mat", "DO { NOPE }")
        .and("in/one.6mat", "DO { NOPE }")
        .and("in/two.6mat", "DO { NOPE }");
    assert_eq!(scratch.sixmat(&["check", "."], "").status, 0);
    for named in ["bad", "in/two.6mat"] {
        assert!(
            scratch
                .sixmat(&["check", named], "")
                .stderr
                .contains("NOPE")
        );
    }
}

#[test]
fn formatting_keeps_a_return_that_ends_a_line_of_a_string() {
    for ending in ["\n", "\r\n"] {
        let source = format!("INIT {{{ending} PRINA \"x\r\r\ny\"{ending}}}{ending}DO {{ CRASH }}");
        let scratch = Scratch::with("a.6mat", &source);
        assert_eq!(scratch.sixmat(&["fmt", "a.6mat"], "").status, 0);
        assert_eq!(scratch.sixmat(&["run", "a.6mat"], "").stdout, "x\r\ny");
        assert_eq!(scratch.sixmat(&["fmt", "--check", "a.6mat"], "").status, 0);
        let formatted = sixmat::Program::new("a.6mat", &source).unwrap().format();
        assert!(formatted.into_result().unwrap().contains("x\r\r\ny"));
    }
}

#[test]
fn watching_sees_a_link_that_is_pointed_elsewhere() {
    let scratch = Scratch::with("a.6mat", INCLUDER)
        .and("old.6mat", "DEFINE hi! { PRINA \"1\" }")
        .and("new.6mat", "DEFINE hi! { PRINA \"2\" }");
    let point_at = |target| {
        symlink(target, scratch.path("link")).unwrap();
        fs::rename(scratch.path("link"), scratch.path("lib.6mat")).unwrap();
    };
    point_at("old.6mat");
    let mut watching = Watching::start(&scratch, &["run", "--watch", "a.6mat"]);
    watching.round();
    point_at("new.6mat");
    assert!(watching.round().contains("lib.6mat changed"));
    assert_eq!(scratch.read("output"), "12");
}

#[test]
fn a_watched_run_ends_with_its_watcher() {
    let scratch = Scratch::with("a.mcl", "7o i o");
    let mut watching = Watching::start(&scratch, &["run", "--watch", "a.mcl"]);
    let _input_stays_open = watching.child.stdin.take();
    while scratch.read("output").is_empty() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    watching.child.kill().unwrap();
    // The run shares this pipe, which ends only once both have closed it.
    assert_eq!(watching.messages.read_line(&mut String::new()).unwrap(), 0);
}

#[test]
fn watching_goes_on_when_the_binary_is_installed_again() {
    let scratch = Scratch::with("a.mcl", "7o");
    let folder = tempfile::TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let binary = folder.path().join("sixmat");
    let install = || fs::hard_link(env!("CARGO_BIN_EXE_sixmat"), &binary).unwrap();
    install();
    let mut command = Command::new(&binary);
    command
        .current_dir(scratch.path(""))
        .args(["run", "--watch", "a.mcl"]);
    command.stderr(std::process::Stdio::piped());
    let mut watching = Watching::of(&scratch, command);
    watching.round();
    fs::remove_file(&binary).unwrap();
    install();
    let scratch = scratch.and("a.mcl", "8o ");
    watching.round();
    assert_eq!(scratch.read("output"), "78");
}
