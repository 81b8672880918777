//! Generates the TextMate grammar, whose names come from `instructions.g`. The other patterns
//! follow `grammar/6mat.pest`.

use std::{env, fs};

use serde_json::{Value, json};

use crate::languages::sixmat::rules::Rules;

const PATH: &str = "editors/vscode/6mat.tmLanguage.json";
const ESCAPE: &str = r#"\\(?:x\h{2}|[abtnvfr\\'"])"#;
/// What may stand between a directive's `~` and its character.
const PARAMETERS: &str = r"(?:'.|[-+,\dvV#:@])*";

/// Matches `pattern` as a whole word, in any case. A `$` always starts a new word.
fn word(scope: &str, pattern: &str) -> Value {
    let whole = format!(r"(?i)(?:(?<![-\w?#])|(?=\$))(?:{pattern})(?![-\w?!])");
    json!({ "name": format!("{scope}.6mat"), "match": whole })
}

/// The built-in names that do, or do not, take a body. A macro's `!` may be left out.
fn names(take_body: bool) -> String {
    let rules = Rules::default();
    let names: Vec<_> = rules
        .public()
        .filter(|found| found.rules.iter().any(|rule| rule.patterns.body.is_some()) == take_body)
        .map(|found| found.name.replace('!', "!?"))
        .collect();
    names.join("|")
}

fn grammar() -> Value {
    let escape =
        json!({ "name": "constant.character.escape.6mat", "match": format!("{ESCAPE}|↡") });
    let directive = json!({
        "name": "constant.other.placeholder.6mat",
        "match": format!(r"~{PARAMETERS}(?:.|$)"),
    });
    let patterns = json!([
        { "name": "comment.line.semicolon.6mat", "match": ";.*" },
        { "name": "constant.character.6mat", "match": format!("'(?:{ESCAPE}|.)'") },
        { "name": "constant.character.6mat", "begin": "'$", "end": "'" },
        { "name": "string.quoted.double.6mat", "begin": "\"", "end": "\"", "patterns": [escape] },
        { "name": "string.other.raw.6mat", "begin": r"\|", "end": r"\|", "patterns": [directive] },
        {
            "match": r"(@[-\w]+?)([-+]\d+)?(?![-\w])",
            "captures": {
                "1": { "name": "variable.parameter.6mat" },
                "2": { "name": "constant.numeric.6mat" },
            },
        },
        { "name": "keyword.operator.range.6mat", "match": r"\.\." },
        word("variable.language", r"\$R|[$?](?:V|\d+)"),
        word("constant.numeric", r"[-+]?\d+"),
        word("constant.language", "NIL"),
        word("keyword.control", &format!("{}|DEFAULT|OVER|EACH|IN|INCLUDE", names(true))),
        word("support.function", &names(false)),
        word("entity.name.function", r"[-\w?]+!"),
        { "name": "punctuation.separator.6mat", "match": r"[,\\]" },
    ]);
    json!({
        "comment": "Generated from instructions.g by src/languages/sixmat/editor/grammar.rs.",
        "name": "6MAT",
        "scopeName": "source.6mat",
        "fileTypes": ["6mat"],
        "patterns": patterns,
    })
}

#[test]
fn the_textmate_grammar_is_current() {
    let path = format!("{}/{PATH}", env!("CARGO_MANIFEST_DIR"));
    let generated = format!("{:#}\n", grammar());
    if env::var_os("UPDATE_GRAMMAR").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read_to_string(&path).unwrap() == generated,
        "run: UPDATE_GRAMMAR=1 cargo test --lib textmate"
    );
}
