//! The ways in which editors differ.

use serde_json::{Value, json};

use super::client::{Client, each, range};
use crate::support::Scratch;

fn client(capabilities: Value) -> (Client, Value) {
    let scratch = Scratch::with("mine.g", "BROKEN!  `COPPY`");
    Client::able(scratch, capabilities, &["mine.g"])
}

#[test]
fn a_uri_comes_back_as_it_was_sent() {
    let (mut client, _) = client(json!({}));
    for name in [
        "[id]/a.6mat",
        "café.6mat",
        "caf%C3%A9s.6mat",
        "a|b^{c}.6mat",
        "1%.6mat",
    ] {
        client.open(name, "DEFINE a! { NOPE }\nINIT { a! }");
        assert_eq!(client.diagnostics(name)[0]["code"], "E0201");
        assert_eq!(
            client.ask_at("definition", name, 1, 7)["uri"],
            client.uri(name)
        );
    }
}

#[test]
fn a_client_that_declares_nothing_gets_only_the_basic_forms() {
    let (mut client, server) = client(json!({}));
    assert_eq!(server["codeActionProvider"], false);
    assert_eq!(server["renameProvider"], true);
    client.open(
        "a.6mat",
        "DEFINE a! { SKIP }\nDEFINE a! { COPPY }\nINIT { a! }",
    );

    let hover = &client.ask_at("hover", "a.6mat", 0, 13)["contents"];
    assert_eq!(hover["kind"], "plaintext");
    assert!(
        hover["value"].as_str().unwrap().starts_with("SKIP"),
        "{hover}"
    );

    for item in client
        .ask_at("completion", "a.6mat", 0, 13)
        .as_array()
        .unwrap()
    {
        assert!(item["documentation"].is_string() && item["kind"].as_u64() <= Some(18));
    }

    let symbol = &client.ask("documentSymbol", "a.6mat", json!({}))[0];
    assert_eq!(symbol["location"]["range"], range((0, 0), (0, 18)));

    let clash = &client.diagnostics("a.6mat")[0];
    assert_eq!(clash["relatedInformation"], Value::Null);
    assert!(
        clash["message"]
            .as_str()
            .unwrap()
            .contains("\na.6mat:1:8: "),
        "{clash}"
    );
}

#[test]
fn positions_count_the_unit_that_the_client_prefers() {
    for (offered, agreed, column) in [
        (json!(["utf-8", "utf-16"]), "utf-8", 20),
        (json!(["other", "utf-32"]), "utf-32", 17),
        (json!({}), "utf-16", 18),
    ] {
        let (mut client, server) = client(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(server["positionEncoding"], agreed);
        client.open("a.6mat", "INIT { PRINC '😀' }");
        client.edit("a.6mat", &range((0, column), (0, column)), "NOPE ");
        let ranges = each(&client.diagnostics("a.6mat"), "range");
        assert_eq!(ranges, json!([range((0, column), (0, column + 4))]));
    }
}

#[test]
fn semantic_tokens_are_split_at_the_ends_of_lines() {
    let (mut client, server) = client(json!({}));
    client.open("a.6mat", "; é\r\nINIT { PRINA \"😀\r\nb\" }");
    let types = &server["semanticTokensProvider"]["legend"]["tokenTypes"];
    let mut tokens = |method, params| {
        let data = client.ask(method, "a.6mat", params)["data"].take();
        let data: Vec<usize> = serde_json::from_value(data).unwrap();
        let token = |token: &[usize]| json!([token[..3], types[token[3]]]);
        data.chunks(5).map(token).collect::<Value>()
    };
    let all = json!([
        [[0, 0, 3], "comment"],
        [[1, 0, 4], "keyword"],
        [[0, 7, 5], "method"],
        [[0, 6, 3], "string"],
        [[1, 0, 2], "string"],
    ]);
    assert_eq!(tokens("semanticTokens/full", json!({})), all);
    let part = tokens(
        "semanticTokens/range",
        json!({ "range": range((1, 6), (1, 9)) }),
    );
    assert_eq!(part, json!([[[1, 7, 5], "method"]]));
}
