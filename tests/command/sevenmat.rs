//! A 7MAT program under each subcommand.

use crate::support::{Scratch, assert_snapshot};

const LEDGER: &str = include_str!("../transcripts/ledger.7mat");
const INPUT: &str = "ada\n300\nbob\n-5\nada\nten\n";
const OUTPUT: &str = "ada has 298\nbob has -7\n";

fn ledger() -> Scratch {
    Scratch::with("ledger.7mat", LEDGER).and("input", INPUT)
}

/// The whole transcript of the commands in `script`, which are separated by `; `.
fn debug(script: &str) -> String {
    let arguments = ["debug", "ledger.7mat", "--in", "input"];
    let finished = ledger().sixmat(&arguments, script.replace("; ", "\n"));
    assert_eq!((finished.status, &*finished.stderr), (0, ""));
    finished.stdout
}

#[test]
fn a_failure_keeps_the_output_and_names_its_place() {
    let finished = ledger().sixmat(&["run", "ledger.7mat"], INPUT);
    assert_eq!((finished.status, &*finished.stdout), (1, OUTPUT));
    assert!(
        finished.stderr.contains("ledger.7mat:17:22"),
        "{finished:?}"
    );
}

#[test]
fn every_compiled_form_prints_the_same_and_just_ends_at_a_failure() {
    let scratch = ledger();
    for (option, written) in [
        ("-O0", "ledger.5mat"),
        ("--golf", "ledger.5mat"),
        ("--preserve-comments", "ledger.5mat"),
        ("--emit=6mat", "ledger.6mat"),
    ] {
        let compiled = scratch.sixmat(&["compile", "ledger.7mat", option], "");
        assert_eq!((compiled.status, &*compiled.stderr), (0, ""), "{option}");
        let finished = scratch.sixmat(&["run", written], INPUT);
        assert_eq!(
            (finished.status, &*finished.stdout),
            (0, OUTPUT),
            "{option}"
        );
    }
    assert!(
        scratch
            .read("ledger.6mat")
            .contains("; Each entry pays the fee.")
    );
    assert_eq!(scratch.sixmat(&["fmt", "--check", "."], "").status, 0);
}

#[test]
fn a_file_saved_on_windows_runs_and_is_formatted_as_it_was_saved() {
    let utf16 = |text: &str| {
        let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))
    };
    let scratch = Scratch::with("A.7MAT", utf16("func main(){\n\tprint\"é\";\n}"));
    assert_eq!(scratch.sixmat(&["run", "A.7MAT"], "").stdout, "é");
    assert_eq!(scratch.sixmat(&["fmt", "."], "").status, 0);
    assert_eq!(
        std::fs::read(scratch.path("A.7MAT")).unwrap(),
        utf16("func main() {\n    print \"é\";\n}\n")
    );
}

#[test]
fn expand_says_how_to_see_the_6mat() {
    let finished = ledger().sixmat(&["expand", "ledger.7mat"], "");
    assert_eq!(finished.status, 2);
    assert!(finished.stderr.contains("--emit 6mat"), "{finished:?}");
}

#[test]
fn the_debugger_goes_by_statement_in_both_directions() {
    let script = "break find; continue; where; finish; delete; next 4; back; continue; back";
    assert_snapshot("transcripts", "7mat", &debug(script));
}

#[test]
fn the_debugger_prints_a_part_of_a_variable() {
    let replies = [
        ("accounts[1].owner", "│ \"bob\""),
        ("accounts[at].history[0]", "│ FFFB (65531)"),
        ("accounts[0].owner[1]", "│ \"d\""),
        ("accounts[2]", "index 2 is out of range: the length is 2"),
        ("accounts[0].name", "the structure has no field `name`"),
        ("accounts[owner]", "expected an integer, found a string"),
        ("fee[0]", "an integer has no elements"),
        ("accounts[0", "expected `]` after a number"),
    ];
    let prints = replies.map(|(path, _)| format!("print {path}")).join("; ");
    let transcript = debug(&format!("break 26; continue; continue; {prints}"));
    let shown: Vec<_> = transcript.split("(sixmat) print ").skip(1).collect();
    assert_eq!(shown.len(), replies.len());
    for (shown, (_, reply)) in shown.into_iter().zip(replies) {
        assert!(shown.trim_end().ends_with(reply), "{shown}");
    }
}
