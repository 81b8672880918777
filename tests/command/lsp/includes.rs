//! Programs of several files.

use serde_json::{Value, json};

use super::client::{Client, each, modern, range};
use crate::support::Scratch;

const LIBRARY: &str = "; Says it.\r\nDEFINE say! @text { PRINA @text }\r\n";
const FIRST: &str = "INCLUDE \"lib/say.6mat\"\nINIT { say! \"a\" }\nDO { CRASH }";
const SECOND: &str =
    "INCLUDE \"say.6mat\"\nDEFINE own! { SAY! \"b\" }\nINIT { own! }\nDO { CRASH }";
const UNRELATED: &str = "DEFINE say! { PRINA \"c\" }\nINIT { say! }\nDO { CRASH }";

fn client() -> Client {
    let scratch = Scratch::with("lib/say.6mat", LIBRARY)
        .and("first.6mat", FIRST)
        .and("lib/second.6mat", SECOND)
        .and("unrelated.6mat", UNRELATED);
    Client::able(scratch, modern(), &[]).0
}

fn at(line: u32, character: u32, mut params: Value) -> Value {
    params["position"] = json!({ "line": line, "character": character });
    params
}

#[test]
fn a_program_is_checked_again_as_its_unsaved_include_changes() {
    let mut client = client();
    client.open("first.6mat", FIRST);
    assert_eq!(client.diagnostics("first.6mat"), json!([]));
    let definition = json!({ "uri": client.uri("lib/say.6mat"), "range": range((1, 7), (1, 11)) });
    assert_eq!(client.ask_at("definition", "first.6mat", 1, 8), definition);

    client.open("lib/say.6mat", LIBRARY);
    client.edit("lib/say.6mat", &range((1, 20), (1, 25)), "PRINTA");
    let fault = &client.diagnostics("first.6mat")[0];
    assert_eq!(fault["code"], "E0201");
    assert_eq!(
        fault["range"]["start"],
        json!({ "line": 1, "character": 7 })
    );

    client.close("lib/say.6mat");
    assert_eq!(client.diagnostics("first.6mat"), json!([]));
}

#[test]
fn an_include_that_exists_only_in_the_editor_is_found() {
    let mut client = client();
    client.open("first.6mat", &FIRST.replace("lib/say", "lib/../new"));
    assert_ne!(client.diagnostics("first.6mat"), json!([]));
    client.open("new.6mat", LIBRARY);
    assert_eq!(client.diagnostics("first.6mat"), json!([]));
}

#[test]
fn references_reach_the_other_programs_that_include_the_definition() {
    let mut client = client();
    client.open("first.6mat", FIRST);
    for (with_declaration, names) in [
        (true, &["first.6mat", "lib/say.6mat", "lib/second.6mat"][..]),
        (false, &["first.6mat", "lib/second.6mat"]),
    ] {
        let params = json!({ "context": { "includeDeclaration": with_declaration } });
        let found = client.ask("references", "first.6mat", at(1, 8, params));
        let mut uris: Vec<String> = serde_json::from_value(each(&found, "uri")).unwrap();
        uris.sort();
        assert_eq!(
            uris,
            Vec::from_iter(names.iter().map(|name| client.uri(name)))
        );
    }
}

#[test]
fn renaming_in_a_library_edits_all_of_its_users_or_none() {
    let mut client = client();
    client.open("lib/say.6mat", LIBRARY);
    let word = client.ask_at("prepareRename", "lib/say.6mat", 1, 8);
    assert_eq!(word, range((1, 7), (1, 11)));
    assert_eq!(
        client.ask_at("prepareRename", "lib/say.6mat", 1, 21),
        Value::Null
    );

    let edit = |line, start| json!([{ "range": range((line, start), (line, start + 4)), "newText": "tell!" }]);
    let renamed = client.ask(
        "rename",
        "lib/say.6mat",
        at(1, 8, json!({ "newName": "tell!" })),
    );
    let expected = json!({
        client.uri("lib/say.6mat"): edit(1, 7),
        client.uri("first.6mat"): edit(1, 7),
        client.uri("lib/second.6mat"): edit(1, 14),
    });
    assert_eq!(renamed["changes"], expected);

    let clash = json!({ "newName": "own!", "textDocument": { "uri": client.uri("lib/say.6mat") } });
    let refusal = client.request("textDocument/rename", at(1, 8, clash));
    assert_eq!(refusal["error"]["code"], -32803, "{refusal}");
}

#[test]
fn an_instruction_file_has_hover() {
    let mut client = client();
    client.open("mine.g", ";; Skips two.\nTWO!  `SKIP 2`");
    let hover = client.ask_at("hover", "mine.g", 1, 1)["contents"]["value"].take();
    assert!(hover.as_str().unwrap().contains("Skips two."), "{hover}");
}
