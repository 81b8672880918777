//! The fixed C text, of which a file gets only what its program uses.
//!
//! The text is a series of *items* with blank lines between them, and none inside. One that is only
//! a comment heads the items up to the next such.

use rustc_hash::FxHashSet;

use super::tables::Facts;

const HEADER: &str = include_str!("library/header.c");
const BODY: [&str; 5] = [
    include_str!("library/machine.c"),
    include_str!("library/input.c"),
    include_str!("library/layout.c"),
    include_str!("library/interpreter.c"),
    include_str!("library/main.c"),
];

/// The whole file for `program`, which defines `lifetime`.
pub(super) fn surround(program: &str, facts: &Facts<'_>) -> String {
    let mut used = FxHashSet::from_iter(words(program).chain(["main"]));
    let body = Vec::from_iter(BODY.iter().flat_map(|text| items(text)));
    // A prototype lets an item use a later one, which only another pass will find.
    let body = loop {
        let known = used.len();
        let kept = select(&body, &mut used);
        if used.len() == known {
            break kept;
        }
    };
    let definitions = facts.definitions(|name| used.contains(name));
    let definitions = Vec::from_iter(definitions.iter().map(String::as_str));
    used.extend(definitions.iter().flat_map(|text| words(text)));
    let header = select(&Vec::from_iter(items(HEADER)), &mut used);
    [header, definitions, body, vec![program]]
        .concat()
        .join("\n\n")
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end().split("\n\n")
}

/// The `items` that define a `used` word or nothing at all. Their own words count as used too.
fn select<'a>(items: &[&'a str], used: &mut FxHashSet<&'a str>) -> Vec<&'a str> {
    let (mut kept, mut heads_something) = (Vec::new(), false);
    for &item in items.iter().rev() {
        let is_heading = item.starts_with("/*") && words(item).next().is_none();
        let names = names_defined(item);
        let is_kept = match is_heading {
            true => std::mem::take(&mut heads_something),
            false => names.is_empty() || names.iter().any(|name| used.contains(name)),
        };
        if is_kept {
            heads_something |= !is_heading;
            used.extend(words(item));
            kept.push(item);
        }
    }
    kept.reverse();
    kept
}

/// The function, variables, macro or type that `item` defines, with an enumeration's constants.
fn names_defined(item: &str) -> Vec<&str> {
    let code = item
        .strip_prefix("/*")
        .and_then(|rest| rest.split_once("*/\n"));
    let code = code.map_or(item, |(_, code)| code);
    let all = Vec::from_iter(words(code));
    let last_before = |ends: &[char], text| words(str::split(text, ends).next()?).last();
    match all[..] {
        _ if code.starts_with("#if") || code.starts_with("#include") => Vec::new(),
        ["define" | "struct", name, ..] => vec![name],
        ["enum", ..] => all[1..].to_vec(),
        _ if code.starts_with("static struct {") => Vec::from_iter(all.last().copied()),
        _ => Vec::from_iter(last_before(&['(', '[', ',', ';'], code)),
    }
}

/// The identifiers and numbers of C `code`, outside its comments and literals.
fn words(mut code: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    std::iter::from_fn(move || {
        loop {
            let first = code.chars().next()?;
            let length = match first {
                '"' | '\'' => literal_length(code),
                '/' if code.starts_with("/*") => code.find("*/")? + 2,
                _ if is_in_word(first) => code.find(|next| !is_in_word(next)).unwrap_or(code.len()),
                _ => first.len_utf8(),
            };
            let (token, rest) = code.split_at(length);
            code = rest;
            if is_in_word(first) {
                return Some(token);
            }
        }
    })
}

/// The length of the string or character literal that `code` starts with.
fn literal_length(code: &str) -> usize {
    let (bytes, mut index) = (code.as_bytes(), 1);
    while index < bytes.len() && bytes[index] != bytes[0] {
        index += if bytes[index] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(index + 1)
}
