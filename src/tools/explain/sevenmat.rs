//! The words of 7MAT, and the functions of its library.

use super::{entry, table, wrap};
use crate::languages::sevenmat::editor::reference::{self, WORDS, Word};
use crate::languages::sevenmat::library::{Function, LIBRARIES};

/// Every word, library and function.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    let words = WORDS.iter().map(|word| word.name);
    let libraries = LIBRARIES.iter().map(|library| library.0);
    let functions = reference::functions().iter().map(|function| function.name);
    words.chain(["std"]).chain(libraries).chain(functions)
}

/// What `name` is, if it is a word, `std`, a library or one of its functions.
pub(super) fn explain(name: &str) -> Option<String> {
    let paths = LIBRARIES.iter().map(|library| library.0);
    let is_named = |path: &&str| {
        name.trim_end_matches('/') == "std"
            || name == *path
            || path.strip_prefix("std/") == Some(name)
    };
    let mut meanings = Vec::from_iter(paths.filter(is_named).map(describe_library));
    meanings.extend(reference::find(name).map(describe_word));
    let functions = reference::functions().iter();
    meanings.extend(
        functions
            .filter(|function| function.name == name)
            .map(describe_function),
    );
    (!meanings.is_empty()).then(|| meanings.join("\n"))
}

/// Each word and each library, with the first sentence of its meaning.
pub(super) fn rows() -> impl Iterator<Item = (String, String)> {
    let words = WORDS.iter().map(|word| row(word.name, word.meaning));
    words.chain(
        LIBRARIES
            .iter()
            .map(|(path, _)| row(path, &reference::introduction(path))),
    )
}

fn row(name: &str, meaning: &str) -> (String, String) {
    let summary = meaning.split_inclusive(". ").next();
    (name.to_owned(), summary.unwrap_or_default().to_owned())
}

fn example(code: &str, output: &str) -> String {
    let code = code.replace('\n', "\n  ");
    format!("\nExample:\n  {code}\n    prints {output}\n")
}

fn describe_word(word: &Word) -> String {
    let output = format!("{:?}", word.output);
    entry(&format!("{} in 7MAT", word.form), word.meaning) + &example(word.example, &output)
}

fn describe_library(path: &str) -> String {
    let functions = reference::functions().iter();
    let functions = functions.filter(|function| function.library == path);
    let index = table(functions.map(|function| row(function.name, &function.description)));
    format!(
        "{path} in 7MAT\n\n{}\n\n{index}",
        wrap(&reference::introduction(path), 0)
    )
}

fn describe_function(function: &Function) -> String {
    let mut text = entry(
        &format!("{} in 7MAT", function.signature),
        &function.description,
    );
    text.extend((function.examples.iter()).map(|(code, output)| example(code, output)));
    text + &format!("\nNeeds: import \"{}\";\n", function.library)
}
