//! The macros of `std/`, for `explain` and for the manual.

use super::{entry, table, wrap};
use crate::languages::sixmat::library::{self, LIBRARIES, Macro, PREFIX};
use crate::languages::sixmat::reference;

/// The name of every library and of every macro in one.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    let macros = LIBRARIES.iter().flat_map(|(_, text)| library::macros(text));
    (LIBRARIES.iter().map(|(path, _)| *path)).chain(macros.map(|found| found.name()))
}

/// What `name` is, if it is `std`, a library, or a macro with or without its `!`.
pub(super) fn explain(name: &str) -> Option<String> {
    let name = name.to_lowercase();
    if name.trim_end_matches('/') == PREFIX.trim_end_matches('/') {
        let indexes = LIBRARIES
            .iter()
            .map(|(path, text)| format!("{path}\n{}", index(text)));
        return Some(Vec::from_iter(indexes).join("\n"));
    }
    let mut libraries = LIBRARIES.iter();
    match libraries.find(|(path, _)| name == *path || name == path[PREFIX.len()..]) {
        Some((path, text)) => {
            let introduction = paragraphs(&library::introduction(text));
            Some(format!("{path}\n\n{introduction}\n\n{}", index(text)))
        }
        None => library::find(&name).map(|(path, found)| describe(&found, path)),
    }
}

fn index(text: &'static str) -> String {
    table(
        library::macros(text).map(|found| (found.name().to_owned(), found.documentation.summary())),
    )
}

fn describe(found: &Macro, path: &str) -> String {
    let text = &found.documentation.text;
    let (meaning, contract) = text.split_once("\n\n- ").unwrap_or((text, ""));
    let rows = contract
        .split("\n- ")
        .filter_map(|line| line.split_once(' '));
    format!(
        "{}\n{}\n{}\n\nNeeds: INCLUDE \"{path}\"\n",
        entry(found.signature, meaning),
        table(rows.map(|(label, text)| {
            (
                label
                    .replace("Before", "Pointer before")
                    .replace("After", "Pointer after"),
                text.to_owned(),
            )
        })),
        reference::examples(&found.documentation),
    )
}

fn paragraphs(text: &str) -> String {
    let paragraphs: Vec<_> = text
        .split("\n\n")
        .map(|paragraph| wrap(paragraph, 0))
        .collect();
    paragraphs.join("\n\n")
}

/// The manual's page on the libraries.
pub(crate) fn manual_page() -> String {
    let mut page = include_str!("library_introduction.md").to_owned();
    for (path, text) in LIBRARIES {
        page += &format!("\n## {path}\n\n{}", library::introduction(text));
        for found in library::macros(text) {
            let documentation = &found.documentation;
            page += &format!(
                "\n### {}\n\n```\n{}\n```\n\n{}",
                found.name(),
                found.signature,
                documentation.text
            );
            for example in documentation.examples() {
                page += &format!(
                    "- Example: `{}` {}.\n",
                    example.code,
                    reference::effect(&example, "`")
                );
            }
        }
    }
    page
}
