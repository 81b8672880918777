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

const USER: &str = "DEFINE twice! { say! \"a\" say! \"b\" }";

/// The documents that renaming the word at a place edits.
fn edited(client: &mut Client, name: &str, line: u32, character: u32) -> Vec<String> {
    let renamed = client.ask(
        "rename",
        name,
        at(line, character, json!({ "newName": "tell!" })),
    );
    let mut uris = Vec::from_iter(renamed["changes"].as_object().unwrap().keys().cloned());
    uris.sort();
    uris
}

#[test]
fn renaming_reaches_a_file_that_is_included_beside_the_definition() {
    let program = |library| format!("INCLUDE \"{library}\" INCLUDE \"user.6mat\" DO {{ twice! }}");
    let scratch = Scratch::with("a.6mat", LIBRARY)
        .and("b.6mat", LIBRARY)
        .and("unused.6mat", LIBRARY)
        .and("user.6mat", USER)
        .and("with-a.6mat", program("a.6mat"))
        .and("with-b.6mat", program("b.6mat"));
    let mut client = Client::able(scratch, modern(), &[]).0;
    let all = ["a.6mat", "b.6mat", "user.6mat"].map(|name| client.uri(name));
    client.open("a.6mat", LIBRARY);
    assert_eq!(edited(&mut client, "a.6mat", 1, 8), all);
    client.open("user.6mat", USER);
    let word = client.ask_at("prepareRename", "user.6mat", 0, 17);
    assert_eq!(word, range((0, 16), (0, 20)));
    assert_eq!(edited(&mut client, "user.6mat", 0, 17), all);
}

#[cfg(unix)]
#[test]
fn renaming_passes_through_links_and_edits_each_file_once() {
    let scratch = Scratch::with("say.6mat", LIBRARY)
        .and("uses-hard.6mat", SECOND.replace("say.6", "hard.6"))
        .and("uses-soft.6mat", SECOND.replace("say.6", "soft.6"));
    std::os::unix::fs::symlink("say.6mat", scratch.path("soft.6mat")).unwrap();
    std::fs::hard_link(scratch.path("say.6mat"), scratch.path("hard.6mat")).unwrap();
    let mut client = Client::able(scratch, modern(), &[]).0;
    client.open("say.6mat", LIBRARY);
    let all = ["say.6mat", "uses-hard.6mat", "uses-soft.6mat"].map(|name| client.uri(name));
    assert_eq!(edited(&mut client, "say.6mat", 1, 8), all);
}

#[cfg(unix)]
#[test]
fn files_are_named_under_the_root_that_the_editor_gave() {
    let scratch = Scratch::with("real/say.6mat", LIBRARY).and("real/second.6mat", SECOND);
    std::os::unix::fs::symlink("real", scratch.path("view")).unwrap();
    let mut client = Client::start(scratch);
    let params = json!({ "capabilities": modern(), "rootUri": client.uri("view") });
    client.request("initialize", params);
    client.open("view/second.6mat", SECOND);
    let all = ["view/say.6mat", "view/second.6mat"].map(|name| client.uri(name));
    assert_eq!(edited(&mut client, "view/second.6mat", 1, 15), all);
}

#[test]
fn a_view_of_an_old_version_is_neither_checked_nor_edited_nor_included() {
    let mut client = client();
    client.open("first.6mat", FIRST);
    client.diagnostics("first.6mat");
    let publications = client.publications;
    let views = [("lib/say.6mat", "NOPE"), ("first.6mat", FIRST)].map(|(name, text)| {
        let uri = client.uri(name).replacen("file://", "git:", 1) + "?old";
        let item = json!({ "uri": uri, "languageId": "6mat", "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": item }));
        uri
    });
    assert_eq!(client.diagnostics("first.6mat"), json!([]));
    assert!(client.publications <= publications + 1);
    let all = ["first.6mat", "lib/say.6mat", "lib/second.6mat"].map(|name| client.uri(name));
    assert_eq!(edited(&mut client, "first.6mat", 1, 8), all);

    let params = at(
        1,
        8,
        json!({ "newName": "tell!", "textDocument": { "uri": views[1] } }),
    );
    let hover = client.request("textDocument/hover", params.clone());
    assert!(hover["result"].to_string().contains("Says it."), "{hover}");
    assert_eq!(
        client.request("textDocument/rename", params)["error"]["code"],
        -32803
    );
}
