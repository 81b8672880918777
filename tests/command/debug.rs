//! `sixmat debug`, driven by scripts. The transcripts are snapshots in `tests/transcripts/`.

use crate::support::{Scratch, assert_snapshot, sixmat};

/// The whole transcript of `script`. Arguments are separated by spaces, and commands by `; `.
fn debug(arguments: &str, script: &str) -> String {
    let arguments: Vec<_> = ["debug"].into_iter().chain(arguments.split(' ')).collect();
    let finished = sixmat(&arguments, script.replace("; ", "\n") + "\n");
    assert_eq!((finished.status, finished.stderr.as_str()), (0, ""));
    finished.stdout
}

fn assert_transcript(name: &str, arguments: &str, script: &str) {
    assert_snapshot("transcripts", name, &debug(arguments, script));
}

/// What the last command of `script` printed.
fn last_reply(arguments: &str, script: &str) -> String {
    let transcript = debug(arguments, script);
    let last = transcript.rsplit("(sixmat) ").next().unwrap();
    last.split_once('\n').unwrap().1.to_owned()
}

const SWAP: &str = "tests/transcripts/swap.6mat";
const OVERRUN: &str = "tests/transcripts/overrun.6mat --in tests/transcripts/letters.txt";
const SHRINK: &str = "tests/transcripts/shrink.5mat";
const MATAG: &str = "examples/matag/vigenere.matag --in tests/transcripts/letters.txt";
const MATREXP: &str = "examples/matrexp/factorial.matrexp --in tests/transcripts/numbers.txt";
const MCL: &str = "tests/transcripts/mediums.mcl --in tests/transcripts/numbers.txt";

#[test]
fn step_enters_macros_and_next_passes_over_them() {
    let script = "lifetime; step; step; step; where; finish; lifetime; next; next";
    assert_transcript("macros", SWAP, script);
}

#[test]
fn breakpoints_stop_at_lines_and_at_text_on_the_tape() {
    let script =
        r#"break 13; continue; break "ba\t"; continue; break 9; breakpoints; delete 1; delete"#;
    assert_transcript("breakpoints", SWAP, script);
}

#[test]
fn a_name_stops_at_each_use_of_a_macro_or_an_instruction() {
    let source = "DEFINE twice! { COPY 2 }\nINIT { PRINA \"abcde\" }\nDO { twice! SKIP TWICE! }";
    let script = "break Twice\nbreak skip\nc\nc\nc\nbreak twise\n";
    let transcript = Scratch::with("a.6mat", source)
        .sixmat(&["debug", "a.6mat"], script)
        .stdout;
    for stop in [
        "Breakpoint 1 at `twice!`\na.6mat:3:6 ",
        "Breakpoint 2 at `SKIP`\na.6mat:3:13 ",
        "Breakpoint 1 at `twice!`\na.6mat:3:18 ",
        "no step named `twise`; did you mean `twice!`?",
    ] {
        assert!(transcript.contains(stop), "{transcript}");
    }
}

#[test]
fn print_shows_one_piece_of_the_data() {
    assert_eq!(last_reply(MCL, "print register"), " register │ 0\n");
    assert!(last_reply(MCL, "p stak").contains("did you mean `stack`?"));
}

#[test]
fn a_block_that_is_passed_to_a_macro_sees_the_arguments_of_its_own_place() {
    let library = "DEFINE wrap! @mark {@inside} { PRINC @mark @inside }";
    let source = "INCLUDE \"lib.6mat\"\nDEFINE say! @text { wrap! '*' { PRINA @text } }\n\
        INIT { say! \"hi\" }\nDO { CRASH }";
    let scratch = Scratch::with("a.6mat", source).and("lib.6mat", library);
    let script = "break wrap\nc\nbreak PRINA\nc\nprint @text\nprint @mark\nwhere\n";
    let transcript = scratch.sixmat(&["debug", "a.6mat"], script).stdout;
    for part in [
        "arguments │ @mark = '*'\n",
        "print @text\n in scope │ @text = \"hi\"\n(",
        "nothing here is named `@mark`",
        "in a.6mat:3:8  say! \"hi\"  (@text = \"hi\")\n",
    ] {
        assert!(transcript.contains(part), "{transcript}");
    }
}

#[test]
fn a_crash_stops_at_its_cause_and_going_back_replays_the_input() {
    let script = "continue; where; step; back lifetime 0; next; next";
    assert_transcript("crash", OVERRUN, script);
}

#[test]
fn a_rule_in_an_instruction_file_is_stepped_into() {
    let arguments =
        "examples/macros/rot13.6mat -m examples/macros/rot13.g --in tests/transcripts/letters.txt";
    assert_transcript("rules", arguments, "break rot13.g:16; continue; where");
}

#[test]
fn five_mat_goes_by_directive() {
    let script = "lifetime; break 1:22; continue; where; delete; continue; output";
    assert_transcript("5mat", SHRINK, script);
}

#[test]
fn matag_shows_its_queue_and_state() {
    assert_transcript("matag", MATAG, "step 8; where; tape; back 7; lifetime");
}

#[test]
fn matrexp_shows_the_matrix_in_hand_and_its_argument() {
    assert_transcript("matrexp", MATREXP, "step 3; step 2; where; continue");
}

#[test]
fn mcl_shows_its_five_mediums() {
    assert_transcript(
        "mcl",
        MCL,
        r#"break 7; continue; break "18"; continue; back"#,
    );
}

#[test]
fn a_mistake_is_explained_and_changes_nothing() {
    let script =
        r#"stpe; step many; step 0; back; finish; break 99; break ab; break "ab; delete 4; tape"#;
    assert_transcript("mistakes", SWAP, script);
}

#[test]
fn going_back_arrives_where_going_forward_did() {
    for program in [SWAP, OVERRUN, SHRINK, MATAG, MATREXP, MCL] {
        for step in 1..7 {
            let returned = format!("step 8; back {}", 8 - step);
            assert_eq!(
                last_reply(program, &returned),
                last_reply(program, &format!("step {step}")),
                "{program}"
            );
        }
    }
}

#[test]
fn going_far_back_finds_the_same_lifetime() {
    let program = "examples/brainfuck.6mat --in examples/hello.bf";
    assert_eq!(
        last_reply(program, "lifetime 300; back lifetime 277"),
        last_reply(program, "lifetime 23")
    );
}

#[test]
fn a_command_that_would_never_end_is_paused() {
    let reply = last_reply(&format!("{SWAP} --max-steps 1000"), "continue");
    assert!(reply.starts_with("Paused by `--max-steps 1000`"), "{reply}");
}

#[test]
fn a_step_on_a_huge_number_counts_as_many() {
    let scratch = Scratch::with("huge.mcl", "999p2*p o");
    let transcript = scratch.sixmat(&["debug", "huge.mcl"], "continue\n").stdout;
    let reply = transcript.rsplit("(sixmat) ").next().unwrap();
    for part in ["the next step counts as", "huge.mcl:1:7", "9 774840978"] {
        assert!(reply.contains(part), "{reply}");
    }
}

#[test]
fn a_long_line_and_a_long_tape_are_clipped() {
    let source = format!("~:[{}~;~:*~1{{~2500*~c~}}~]", "x".repeat(5000));
    let scratch = Scratch::with("long.5mat", source);
    let finished = scratch.sixmat(&["debug", "long.5mat"], "lifetime\nstep 4\n");
    assert!(finished.stdout.contains("^ pointer at 2500 of 5000"));
    assert!(
        finished
            .stdout
            .lines()
            .all(|line| line.chars().count() < 80)
    );
}

#[test]
fn a_script_may_have_a_byte_order_mark_and_any_line_endings() {
    assert_eq!(
        debug(SWAP, "\u{FEFF}step\r\n# on\rnext\rwhere"),
        debug(SWAP, "step; next; where")
    );
}

#[test]
fn a_refused_program_is_not_started() {
    let finished =
        Scratch::with("bad.6mat", "DO { COPPY }").sixmat(&["debug", "bad.6mat"], "step\n");
    assert_eq!((finished.status, finished.stdout.as_str()), (1, ""));
    assert!(finished.stderr.contains("bad.6mat:1:6"));
}

const STOCK: &str = "tests/transcripts/stock.7mat";

#[test]
fn a_breakpoint_stops_only_where_its_condition_holds() {
    let script = r#"break 16 if i >= 2 && names[i] != "nut"; continue; delete; restart; \
        break add if has(stock, name) && stock[name].level == LOW; continue; breakpoints; delete; \
        break if stock["nut"].count > FEW; continue; delete; restart; \
        break 15 if names[i + 1] == "pin"; continue"#;
    assert_transcript("conditions", STOCK, &script.replace("\\\n        ", ""));
}

#[test]
fn a_condition_that_does_not_hold_leaves_steps_as_they_were() {
    for motion in ["step 7", "next 6", "continue"] {
        let watched = last_reply(STOCK, &format!("break if i == 99; {motion}"));
        assert_eq!(watched, last_reply(STOCK, motion));
    }
}

#[test]
fn a_condition_that_cannot_be_tried_is_refused_at_once() {
    for (arguments, script, reason) in [
        (
            STOCK,
            "break 8 if i == 1",
            "nothing at that place is named `i`",
        ),
        (STOCK, "break 16 if i ==", "expected a value after `==`"),
        (STOCK, "break 16 if i = 5", "unexpected `=`; write `==`"),
        (STOCK, "break 16 if", "expected a condition"),
        (STOCK, "break 16 if 0 && add(1)", "not `add`"),
        (SWAP, "break 13 if 1", "only in 7MAT"),
    ] {
        let transcript = debug(arguments, &format!("{script}; breakpoints"));
        assert!(
            transcript.contains(reason) && transcript.contains("no breakpoints"),
            "{transcript}"
        );
    }
}

#[test]
fn a_condition_is_tried_in_every_turn_of_a_line_and_sees_other_files() {
    let source = "import \"last.7mat\";\nfunc main() {\nfor (Str c in \"abc\") { seen += c; }\n}";
    let transcript = Scratch::with("a.7mat", source)
        .and("last.7mat", "const LAST = \"c\"; Str seen;")
        .sixmat(
            &["debug", "a.7mat"],
            "break 3 if c == LAST\nc\nprint seen\n",
        )
        .stdout;
    assert!(transcript.ends_with("seen │ \"ab\"\n"), "{transcript}");
}

#[test]
fn the_word_if_inside_a_text_is_part_of_it() {
    let reply = last_reply(STOCK, r#"break "a if b" if mask"#);
    assert_eq!(
        reply,
        "Breakpoint 1 when the output gains \"a if b\" if mask\n"
    );
}

#[test]
fn print_works_out_expressions_as_the_program_would() {
    let cases = [
        (r#"stock["nut"]"#, "{count: 6, level: FINE}"),
        (r#"stock[names[1]] == {level: LOW, count: 1}"#, "1"),
        (r#"names[3:] + ["pin"]"#, r#"["gear", "nut", "pin"]"#),
        ("names[1][1:3] + Str(LOW) + Str(mask)", r#""olLOWFA""#),
        ("10 + mask", "4 (4)"),
        ("~mask << 1", "50 (80)"),
        ("-7 / 2 * 10 + -7 % FEW", "-38"),
        (r#"len(stock) > 3 ? 1 / 0 : Int("12") ^ ord("a")"#, "109"),
        (r#"stock["pin"]"#, r#"the map has no key "pin""#),
        ("names[5]", "index 5 is out of range: the length is 5"),
        ("names[2:1]", "runs backwards"),
        ("names == 1", "a list cannot be compared with an integer"),
        ("mask.x", "an integer has no fields"),
        ("1 % 0", "division by zero"),
        ("name", "did you mean `names`?"),
    ];
    let prints = String::from_iter(cases.map(|case| format!("; print {}", case.0)));
    let transcript = debug(STOCK, &format!("break 18; continue{prints}"));
    let replies = Vec::from_iter(transcript.split("(sixmat) print").skip(1));
    assert_eq!(replies.len(), cases.len());
    for (reply, (_, expected)) in replies.iter().zip(cases) {
        assert!(reply.trim_end().ends_with(expected), "{reply}");
    }
}
