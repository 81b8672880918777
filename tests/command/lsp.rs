//! `sixmat lsp`.

mod client;
mod editors;
mod imports;
mod includes;

use std::fs;

use serde_json::{Value, json};

use crate::support::{Scratch, sixmat};
use client::{Client, each, range};

const RULES: &str = "\
;; Prints a line of dashes.
DASHES!  0   ``
DASHES!  +N  -`DASHES! +N-1`
";

const PROGRAM: &str = "\
; Copies two.
DEFINE pair! { COPY 2 }
INIT { DASHES! 3 }
DO {
  pair! PRINC '😀'
}
";

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn a_session_goes_from_opening_a_file_to_formatting_it() {
    let mut client = Client::with_rules(RULES);
    client.open("a.6mat", PROGRAM);
    assert_eq!(client.diagnostics("a.6mat"), json!([]));

    client.edit("a.6mat", &range((4, 18), (4, 18)), " SKIIP");
    let (found, misspelt) = (client.diagnostics("a.6mat"), range((4, 19), (4, 24)));
    assert_eq!(each(&found, "code"), json!(["E0201"]));
    assert_eq!(found[0]["range"], misspelt);

    let hover = client.ask_at("hover", "a.6mat", 2, 9);
    assert_eq!(hover["range"], range((2, 7), (2, 14)));
    for part in ["DASHES! +N", "Prints a line of dashes.", "\n---\n"] {
        assert!(text(&hover["contents"]["value"]).contains(part), "{hover}");
    }

    let offered = client.ask_at("completion", "a.6mat", 4, 22);
    let offer = |label| {
        let mut items = offered.as_array().unwrap().iter();
        items.find(|item| item["label"] == label).unwrap()
    };
    assert_eq!(offer("SKIP")["detail"], "SKIP +N = 1");
    assert_eq!(offer("pair!")["textEdit"]["range"], misspelt);
    assert_eq!(offer("DASHES!")["detail"], "DASHES! +N");

    let definition = json!({ "uri": client.uri("a.6mat"), "range": range((1, 7), (1, 12)) });
    assert_eq!(client.ask_at("definition", "a.6mat", 4, 3), definition);
    let rule = json!({ "uri": client.uri("my rules.g"), "range": range((2, 0), (2, 28)) });
    assert_eq!(client.ask_at("definition", "a.6mat", 2, 7), rule);

    let params = json!({ "range": misspelt, "context": { "diagnostics": found } });
    let actions = client.ask("codeAction", "a.6mat", params);
    assert_eq!(each(&actions, "title"), json!(["did you mean `SKIP`?"]));
    let fix = &actions[0]["edit"]["changes"][client.uri("a.6mat")][0];
    client.edit("a.6mat", &fix["range"], text(&fix["newText"]));
    assert_eq!(client.diagnostics("a.6mat"), json!([]));

    let line = "    pair! PRINC '😀' SKIP\n";
    let edit = json!({ "range": range((4, 0), (5, 0)), "newText": line });
    assert_eq!(client.format("a.6mat"), json!([edit]));

    assert_eq!(
        client.request("shutdown", Value::Null)["result"],
        Value::Null
    );
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn hover_describes_macros_and_variables_but_not_comments() {
    let mut client = Client::with_rules("");
    client.open(
        "a.6mat",
        "; Steps on.\nDEFINE on! { SKIP 2 }\nDO { ON! PRINC $v }",
    );
    let mut hover = |line, character| {
        client.ask_at("hover", "a.6mat", line, character)["contents"]["value"].clone()
    };
    assert_eq!(
        hover(2, 8),
        "```6mat\nDEFINE on!\n```\n\nSteps on.\n\nThis call expands to:\n\n```text\n~2*\n```"
    );
    assert_eq!(hover(2, 15), "Reads the next character of the tape.");
    assert_eq!(hover(0, 4), Value::Null);
}

#[test]
fn symbols_and_signatures_survive_an_unclosed_block() {
    let mut client = Client::with_rules("");
    client.open("a.6mat", "DO { BRNR \nDEFINE a! {\n{} }\ninit { PRINA \"co");
    let symbols = client.ask("documentSymbol", "a.6mat", json!({}));
    assert_eq!(each(&symbols, "name"), json!(["DO", "a!", "init"]));
    assert_eq!(symbols[1]["range"], range((1, 0), (2, 4)));
    let help = client.ask_at("signatureHelp", "a.6mat", 0, 10);
    assert_eq!(each(&help["signatures"], "label"), json!(["BRNR +N"]));
    assert_eq!(client.ask_at("completion", "a.6mat", 3, 16), Value::Null);
}

#[test]
fn every_prefix_of_a_program_gets_answers() {
    let mut client = Client::with_rules(RULES);
    client.open("a.6mat", "");
    for (end, _) in PROGRAM.char_indices() {
        client.edit("a.6mat", &Value::Null, &PROGRAM[..end]);
        for method in ["hover", "completion", "definition", "signatureHelp"] {
            client.ask_at(method, "a.6mat", 99, 0);
        }
        assert!(client.ask("documentSymbol", "a.6mat", json!({})).is_array());
    }
}

#[test]
fn every_language_has_diagnostics_and_its_formatter() {
    let mut client = Client::with_rules("");
    for (name, source, code) in [
        ("a.5mat", "~{", "E0402"),
        ("a.4mat", "~5,0d", "W0450"),
        ("a.matag", "[[999]]", "E0504"),
        ("a.matrexp", "|", "E0601"),
        ("a.MCL", "1w", "W0704"),
    ] {
        client.open(name, source);
        assert_eq!(each(&client.diagnostics(name), "code"), json!([code]));
        assert_eq!(client.format(name), Value::Null);
    }
    client.edit("a.matag", &Value::Null, "[[1, 2]]");
    assert_eq!(client.format("a.matag")[0]["newText"], "[[1,2]]\n");
    client.close("a.5mat");
    assert_eq!(client.diagnostics("a.5mat"), json!([]));
}

#[test]
fn a_byte_order_mark_and_crlf_keep_their_places() {
    let mut client = Client::with_rules("");
    client.open("a.6mat", "\u{FEFF}INIT { copyf\r\n}\r\nDO { skipf }\r\n");
    let found = client.diagnostics("a.6mat");
    assert_eq!(found[0]["range"], range((0, 8), (0, 13)));
    let last = found.as_array().unwrap().last().unwrap();
    assert_eq!(last["range"], range((2, 5), (2, 10)));
    assert_eq!(
        client.format("a.6mat")[0]["newText"],
        "\u{FEFF}INIT {\r\n    COPYF\r\n}\r\nDO { SKIPF }\r\n"
    );
}

#[test]
fn an_open_instruction_file_stands_in_for_the_saved_one() {
    let mut client = Client::with_rules(RULES);
    client.open("a.6mat", PROGRAM);
    client.open("my rules.g", "\nDASHES!");
    let own = client.diagnostics("my rules.g");
    assert_eq!(each(&own, "code"), json!(["E0301"]));

    let spoilt = &client.diagnostics("a.6mat")[0];
    assert_eq!(spoilt["range"], range((0, 0), (0, 0)));
    assert!(text(&spoilt["message"]).starts_with("my rules.g:2:"));
    let place = json!({ "uri": client.uri("my rules.g"), "range": own[0]["range"] });
    assert_eq!(spoilt["relatedInformation"][0]["location"], place);

    client.close("my rules.g");
    assert_eq!(client.diagnostics("a.6mat"), json!([]));
}

#[test]
fn a_fault_inside_a_rule_is_shown_at_the_call() {
    let mut client = Client::with_rules("DASHES!  +N  `COPPY`");
    client.open("a.6mat", PROGRAM);
    let found = &client.diagnostics("a.6mat")[0];
    assert_eq!(
        found["range"]["start"],
        json!({ "line": 2, "character": 7 })
    );
    let related = &found["relatedInformation"][0]["location"];
    assert_eq!(related["uri"], client.uri("my rules.g"));
}

#[test]
fn an_instruction_file_that_goes_missing_is_reported() {
    let mut client = Client::with_rules("");
    client.open("a.6mat", "INIT { PRINC 'a' }");
    assert_eq!(client.diagnostics("a.6mat"), json!([]));
    fs::remove_file(client.scratch.path("my rules.g")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    let found = client.diagnostics("a.6mat");
    assert!(
        text(&found[0]["message"]).starts_with("cannot read"),
        "{found}"
    );
}

#[test]
fn a_burst_of_edits_is_not_checked_one_by_one() {
    const EDITS: usize = 200;
    let mut client = Client::with_rules("");
    client.open(
        "a.6mat",
        &format!("INIT {{\n{}}}", "PRINC 'a'\n".repeat(2000)),
    );
    for _ in 0..EDITS {
        client.edit("a.6mat", &range((1, 0), (1, 0)), "\n");
    }
    client.edit(
        "a.6mat",
        &range((EDITS as u32 + 1, 0), (EDITS as u32 + 1, 1)),
        "",
    );
    let found = client.diagnostics("a.6mat");
    assert_eq!(found[0]["range"]["start"]["line"], EDITS + 1);
    assert!(client.publications < EDITS);
}

#[test]
fn requests_out_of_turn_or_malformed_get_errors() {
    let code = |response: Value| response["error"]["code"].clone();
    let mut client = Client::start(Scratch::with("empty", ""));
    assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
    let params = json!({ "capabilities": {}, "initializationOptions": { "macros": 3 } });
    assert_eq!(code(client.request("initialize", params)), -32602);
    assert_eq!(client.exit(), Some(1));

    let mut client = Client::with_rules("");
    client.send("{ not JSON");
    assert_eq!(code(client.response()), -32700);
    client.send(r#"{ "id": 7, "method": 3 }"#);
    assert_eq!(code(client.response()), -32600);
    client.notify("textDocument/didOpen", json!(3));
    assert_eq!(code(client.request("no/such", Value::Null)), -32601);
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        -32602
    );
    assert_eq!(client.ask_at("hover", "unopened.6mat", 0, 0), Value::Null);
    client.request("shutdown", Value::Null);
    assert_eq!(code(client.request("shutdown", Value::Null)), -32600);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn a_broken_or_closed_stream_ends_the_server() {
    let broken = sixmat(&["lsp"], "hello\r\n\r\n");
    assert_eq!(broken.status, 1);
    assert!(broken.stderr.contains("Content-Length"), "{broken:?}");
    assert_eq!(sixmat(&["lsp", "--stdio"], "").status, 1);
}
