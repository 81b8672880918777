//! Names that other languages have for types and functions, and names that are almost types.

use super::forms::{ASSERT, CONSTANT, DECLARATION, FRACTIONS, IMPORT, MAP};
use super::{Name, Tree};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;

/// Words of other languages, and the 7MAT that can stand in their place.
const REPLACEMENTS: &[(&[&str], &str)] = &[
    (&["int", "long", "short", "integer", "Integer"], "Int"),
    (&["i32", "i64", "isize", "usize", "size_t"], "Int"),
    (&["bool", "boolean", "Bool", "unsigned"], "Int"),
    (&["u8", "uint8_t", "byte"], "Int2_8"),
    (&["u16", "uint16_t"], "Int2_16"),
    (&["u32", "uint32_t"], "Int2_32"),
    (&["u64", "uint64_t"], "Int2_64"),
    (&["str", "string", "String", "char"], "Str"),
    (&["true", "True"], "TRUE"),
    (&["false", "False"], "FALSE"),
    (&["input", "readline", "gets"], "read_line"),
    (&["getchar"], "read_char"),
    (&["strlen", "length", "size"], "len"),
    (&["append", "push_back"], "push"),
    (&["exit", "abort", "panic"], "fail"),
    (&["contains_key", "has_key"], "has"),
    (&["atoi", "parseInt"], "Int"),
];

/// The 7MAT for a word of another language.
pub(crate) fn foreign_word(word: &str) -> Option<&'static str> {
    let entry = REPLACEMENTS.iter().find(|entry| entry.0.contains(&word));
    entry.map(|entry| entry.1)
}

/// The error of a word such as `Int37` or `Int2_1000`, if `name` is one.
pub(crate) fn out_of_range(name: Name<'_>) -> Option<Diagnostic> {
    let numbers = name
        .text
        .strip_prefix("Int")
        .filter(|numbers| !numbers.is_empty())?;
    let (radix, width) = numbers.split_once('_').unwrap_or((numbers, "1"));
    if !radix
        .bytes()
        .chain(width.bytes())
        .all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let (title, hint) = match radix.parse() {
        Ok(2..=36) if !radix.starts_with('0') => (
            "an integer type has 1 to 999 digits",
            format!("`Int{radix}` has any number of digits"),
        ),
        _ => (
            "the radix of an integer type is 2 to 36",
            "a width comes after the radix: `Int2_64` has 64 bits".to_owned(),
        ),
    };
    Some(
        Diagnostic::new(codes::SYNTAX, title)
            .at(name.span, "not a type")
            .hint(hint),
    )
}

/// The error of a name where a type belongs, as in `int x`. `tree` has the items before it.
pub(super) fn not_a_type(name: Name<'_>, tree: &Tree<'_>) -> Diagnostic {
    if let Some(diagnostic) = out_of_range(name) {
        return diagnostic;
    }
    let Name { text, span } = name;
    let diagnostic =
        Diagnostic::new(codes::SYNTAX, format!("`{text}` is not a type")).at(span, "unknown type");
    let replacement = match foreign_word(text) {
        _ if tree.structures.iter().any(|known| known.name.text == text) => {
            Some(format!("struct {text}"))
        }
        _ if tree
            .enumerations
            .iter()
            .any(|known| known.name.text == text) =>
        {
            Some(format!("enum {text}"))
        }
        word => word
            .filter(|word| word.starts_with("Int") || *word == "Str")
            .map(str::to_owned),
    };
    if let Some(replacement) = replacement {
        return diagnostic.fix(format!("write `{replacement}`"), span, replacement);
    }
    diagnostic.hint(match advice(text) {
        Some(advice) => advice.to_owned(),
        None if text.len() == 1 && text.starts_with(char::is_uppercase) => {
            format!("a function over any type is written `func name<{text}>({text} value)`")
        }
        None => format!("a type of your own is written `struct {text}` or `enum {text}`"),
    })
}

/// What to write instead of a word that stands as a type.
fn advice(word: &str) -> Option<&'static str> {
    Some(match word {
        "void" => "a function that returns nothing has no arrow",
        "float" | "double" | "f32" | "f64" => FRACTIONS,
        "let" | "var" | "auto" => DECLARATION,
        "const" => CONSTANT,
        "import" | "use" | "include" => IMPORT,
        "Map" | "map" | "dict" | "Dict" | "HashMap" => MAP,
        "List" | "list" | "Vec" | "vector" => "a list is written `Int[]`",
        "assert" => ASSERT,
        _ => return None,
    })
}
