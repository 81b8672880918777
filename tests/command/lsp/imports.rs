//! 7MAT programs of several files.

use serde_json::{Value, json};

use super::client::{Client, each, modern, range};
use crate::support::Scratch;

const SHAPES: &str = "/// Twice as far.\nfunc grow(Int n) -> Int { return 2 * n; }\n";
const MAIN: &str = "import \"shapes.7mat\";\nfunc main() { print grow(1); }\n";

/// `main.7mat` is open, and the other files are only on disk.
fn workspace() -> Client {
    let scratch = Scratch::with("shapes.7mat", SHAPES)
        .and("main.7mat", MAIN)
        .and("other.7mat", "import \"shapes.7mat\";\nInt a = grow(2);\n")
        .and("stranger.7mat", "func grow() {}\n")
        .and(
            "quiet.7mat",
            "import \"shapes.7mat\";\nimport \"std/math\";\nInt a = abs(1);\n",
        );
    let mut client = Client::able(scratch, modern(), &[]).0;
    client.open("main.7mat", MAIN);
    client
}

fn rename(client: &mut Client, name: &str) -> Value {
    let params = json!({
        "textDocument": { "uri": client.uri("main.7mat") },
        "position": { "line": 1, "character": 21 },
        "newName": name,
    });
    client.request("textDocument/rename", params)
}

#[test]
fn a_name_leads_to_its_definition_and_its_comment_in_another_file() {
    let mut client = workspace();
    let expected = json!({ "uri": client.uri("shapes.7mat"), "range": range((1, 5), (1, 9)) });
    assert_eq!(client.ask_at("definition", "main.7mat", 1, 21), expected);
    assert_eq!(
        client.ask_at("definition", "main.7mat", 0, 10)["uri"],
        expected["uri"]
    );
    let hover = client.ask_at("hover", "main.7mat", 1, 21).to_string();
    assert!(
        hover.contains("Twice as far.") && hover.contains("From `shapes.7mat`."),
        "{hover}"
    );
}

#[test]
fn references_and_renaming_reach_every_importer_and_no_stranger() {
    let mut client = workspace();
    let files = ["main.7mat", "other.7mat", "shapes.7mat"].map(|name| client.uri(name));
    let found = each(&client.ask_at("references", "main.7mat", 1, 21), "uri");
    let mut found: Vec<String> = serde_json::from_value(found).unwrap();
    found.sort();
    assert_eq!(found, files);
    let response = rename(&mut client, "double");
    let changes = response["result"]["changes"].as_object().unwrap();
    assert_eq!(Vec::from_iter(changes.keys().cloned()), files);
    assert!(
        changes
            .values()
            .all(|edits| each(edits, "newText") == json!(["double"]))
    );
}

#[test]
fn a_new_name_must_suit_an_importer_that_never_used_the_old_one() {
    let mut client = workspace();
    assert_eq!(
        rename(&mut client, "abs")["error"]["message"],
        "the name `abs` is taken"
    );
    assert!(
        rename(&mut client, "_grow")["error"]["message"]
            .to_string()
            .contains("another file")
    );
}

#[test]
fn a_definition_in_a_library_is_shown_in_a_copy_that_is_never_edited() {
    let mut client = workspace();
    client.open("a.7mat", "import \"std/math\";\nInt a = gcd(4, 6);");
    client.open("a.6mat", "INCLUDE \"std/decimal\"\nDO { increment! }");
    for (name, word) in [("a.7mat", "func gcd("), ("a.6mat", "DEFINE increment!")] {
        let found = client.ask_at("definition", name, 1, 9);
        let copy = found["uri"]
            .as_str()
            .unwrap()
            .strip_prefix(&client.uri(""))
            .unwrap();
        let path = client.scratch.path(copy);
        assert!(path.metadata().unwrap().permissions().readonly());
        let text = std::fs::read_to_string(path).unwrap();
        let line = found["range"]["start"]["line"].as_u64().unwrap();
        assert!(text.lines().nth(line as usize).unwrap().starts_with(word));
        client.open(copy, &text);
        assert!(!client.ask_at("hover", copy, line as u32, 7).is_null());
        assert!(
            client
                .ask_at("prepareRename", copy, line as u32, 7)
                .is_null()
        );
    }
}

#[test]
fn a_fix_and_a_completion_each_add_the_import() {
    let mut client = workspace();
    client.open("a.7mat", "Int a = gcd(4, 6);");
    client.diagnostics("a.7mat");
    let import = json!([{ "range": range((0, 0), (0, 0)), "newText": "import \"std/math\";\n\n" }]);
    let params = json!({ "range": range((0, 8), (0, 8)), "context": { "diagnostics": [] } });
    let actions = client.ask("codeAction", "a.7mat", params);
    assert_eq!(actions[0]["edit"]["changes"][client.uri("a.7mat")], import);
    let items = client.ask_at("completion", "a.7mat", 0, 10);
    let gcd = items
        .as_array()
        .unwrap()
        .iter()
        .find(|item| item["label"] == "gcd");
    assert_eq!(gcd.unwrap()["additionalTextEdits"], import);
}
