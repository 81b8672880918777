//! Hints that show how each part of the language is written.

pub(super) const FUNCTION: &str = "a function is written `func name(Int a, Str b) -> Int { ... }`";
pub(super) const DECLARATION: &str = "a declaration starts with its type, as in `Int count = 0;`";
pub(super) const FOR: &str = "a `for` loop is written `for (Int i = 0; i < n; i += 1) { ... }` or `for (Int x in list) { ... }`";
pub(super) const MATCH: &str = "a `match` is written `match (value) { 1, 2 { ... } else { ... } }`";
pub(super) const IMPORT: &str =
    r#"an import is written `import "std/text";` or `import "file.7mat";`"#;
pub(super) const CONSTANT: &str =
    "a constant has no type, and stands outside every function: `const N = 10;`";
pub(super) const ENUMERATION: &str = "an enumeration is written `enum light { RED, GREEN }`";
pub(super) const MAP: &str =
    "a map is written `Map<Str, Int>`, with the types of its keys and its values";
pub(super) const RECORD: &str =
    "a structure is written `{ x: 1, y: 2 }`, and an array `[1, 2]`; a map starts empty";
pub(super) const REFERENCE: &str =
    "a function changes its argument through `ref`: `func f(ref Int n)` and `f(ref n)`";
pub(super) const BRACES: &str = "the body goes between `{` and `}`, even if it is one statement";

pub(super) const ASSERT: &str = "the test goes in parentheses, as in `assert(n > 0);`";
pub(super) const FRACTIONS: &str =
    "there are only integers; they have any size, so scale fractions up";
