//! The page itself, in headless Chromium.

use std::collections::HashSet;
use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::Scratch;

const SWAP: &str = include_str!("../../transcripts/swap.6mat");
const VISITOR: &str = include_str!("visitor.mjs");
const CHROMIUM_OPTIONS: [&str; 8] = [
    "--headless",
    "--dump-dom",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
];

/// Traces `source`, does `actions` on the page, and gives what could be seen after each.
fn visit(source: &str, options: &[&str], actions: Value) -> Vec<Value> {
    let scratch = Scratch::with("program.6mat", source);
    let finished = scratch.sixmat(&[&["trace", "program.6mat"], options].concat(), "");
    assert_eq!(finished.status, 0, "{finished:?}");
    let page = scratch.read("program.html")
        + &format!(r#"<script id="actions" type="application/json">{actions}</script>"#)
        + &format!(r#"<script type="module">{VISITOR}</script>"#);
    fs::write(scratch.path("visit.html"), page).unwrap();
    let browser = Command::new("chromium")
        .args(CHROMIUM_OPTIONS)
        .args(is_root().then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            scratch.path("profile").display()
        ))
        .arg(scratch.path("visit.html"))
        .output()
        .expect("chromium is installed");
    let page = String::from_utf8_lossy(&browser.stdout);
    let sights = page.find('[').zip(page.rfind(']'));
    let sights = sights.and_then(|(start, end)| serde_json::from_str(&page[start..=end]).ok());
    sights.unwrap_or_else(|| panic!("the visit did not finish: {browser:?}"))
}

/// Chromium's sandbox refuses to start for root.
fn is_root() -> bool {
    let user = Command::new("id").arg("-u").output();
    user.is_ok_and(|user| user.stdout == b"0\n")
}

/// The values of some `fields` of a sight.
fn only(sight: &Value, fields: &[&str]) -> Value {
    fields.iter().map(|field| sight[field].clone()).collect()
}

#[test]
#[ignore = "needs Chromium"]
fn the_line_the_pointer_and_the_next_tape_move_together() {
    let actions = json!([
        {"slider": "#lifetime", "value": 3},
        {"key": "ArrowRight"},
        {"slider": "#step", "value": 7},
        {"click": "#next"},
        {"key": "End"},
        {"key": "ArrowLeft"},
        {"key": "ArrowUp"},
        {"click": "#picture", "down": 0.9},
    ]);
    let sights = visit(SWAP, &["--max-lifetimes", "4"], actions);
    let fields = ["lifetime", "line", "marked", "pointer", "printed"];
    let seen: Value = sights.iter().map(|sight| only(sight, &fields)).collect();
    let expected = json!([
        ["3 of 4", "11", "DO", 0, ""],
        ["3 of 4", "12", "pair!", 0, ""],
        ["3 of 4", "5", "PRINC 'a'", 1, ""],
        ["3 of 4", "8", "swap!", 1, "a"],
        ["3 of 4", null, null, null, "ab␉↵"],
        ["3 of 4", "13", "COPY 2", 2, "ab"],
        ["2 of 4", "11", "DO", 0, ""],
        ["4 of 4", "11", "DO", 0, ""],
    ]);
    assert_eq!(seen, expected);
}

#[test]
#[ignore = "needs Chromium"]
fn the_picture_has_a_row_a_lifetime_and_lines_show_how_often_they_ran() {
    let actions = json!([{"key": "Home"}, {"click": "#theme"}]);
    let sights = visit(SWAP, &["--max-lifetimes", "4"], actions);
    for sight in &sights {
        assert_eq!(sight["picture"], json!(["    ", "ABCD", "BACD", "ABCD"]));
    }
    let count = |line: usize| &sights[0]["counts"][line - 1];
    assert_eq!(
        [count(1), count(3), count(10), count(13)],
        ["", "6×", "1×", "3×"]
    );
    assert_ne!(sights[0]["background"], sights[1]["background"]);
    assert_eq!(sights[0]["requests"], 0);
}

#[test]
#[ignore = "needs Chromium"]
fn every_character_has_its_own_colour_and_is_shown_once_there_is_room() {
    let tape: String = ('Ā'..='ǿ').collect();
    let source = format!("INIT {{ PRINA \"{tape}\" }} DO {{ CRASH }}");
    let mut actions = vec![json!({"key": "ArrowDown"})];
    actions.resize(6, json!({"click": "#zoom-in"}));
    let sights = visit(&source, &[], actions.into());
    let colours: HashSet<_> = sights[0]["picture"][1].as_str().unwrap().chars().collect();
    assert_eq!(colours.len(), tape.chars().count());
    assert_eq!(sights[0]["showsCharacters"], false);
    assert_eq!(sights[5]["showsCharacters"], true);
}

#[test]
#[ignore = "needs Chromium"]
fn a_board_shows_one_tape_line_by_line_beside_the_output_so_far() {
    let source = r#"INIT { PRINA "ab\n\fc" } DO { SKIP COPY 3 PRINC 'd' }"#;
    let down = json!({"key": "ArrowDown"});
    let actions = json!([{"click": "#as-board"}, down, down]);
    let sights = visit(source, &["--max-lifetimes", "3"], actions);
    let fields = ["picture", "output"];
    let seen: Value = sights.iter().map(|sight| only(sight, &fields)).collect();
    let expected = json!([
        [["   ", "   ", "   "], ""],
        [["ABC", "D  ", "E  "], "c"],
        [["AB ", "C  ", "D  "], "cd"],
    ]);
    assert_eq!(seen, expected);
}

#[test]
#[ignore = "needs Chromium"]
fn markup_on_the_tape_and_in_the_source_stays_text() {
    let markup = "</script><script>document.title='lost'</script><!--<b>&amp;/* script */";
    let source = format!("INIT {{ PRINA \"{markup}\" }} DO {{ CRASH }}");
    let sight = &visit(&source, &[], json!([{"key": "ArrowDown"}]))[0];
    assert_eq!(
        only(sight, &["title", "tape", "source"]),
        json!([
            "program.6mat · sixmat trace",
            format!("{markup} "),
            [source]
        ])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_ends_at_the_crash_and_says_what_was_cut() {
    let source = "INIT { TABA 5000 }\nDO {\n    SKIP 5000\n    COPY\n}";
    let sight = &visit(source, &[], json!([{"key": "ArrowDown"}, {"key": "End"}]))[1];
    assert_eq!(sight["line"], "4");
    assert!(sight["status"].as_str().unwrap().starts_with("Crashed: "));
    assert_eq!(
        sight["cuts"],
        "Tapes are cut to their first 4096 characters; the longest had 5000."
    );
}
