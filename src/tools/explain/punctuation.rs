//! The operators and brackets of 7MAT and Matrexp, which their lists of words leave out.

use super::entry;

/// A language, the signs that go together with spaces between them, and their meaning.
type Signs = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
const SIGNS: &[Signs] = &[
    ("7MAT", "+ -", "Add and subtract. `+` also joins strings or lists, and `-` before a value negates it."),
    ("7MAT", "* / %", "Multiply, divide, and take the remainder. `/` rounds down, and `%` has the divisor's sign."),
    ("7MAT", "<< >>", "Multiply and divide by a power of the value's radix. A negative power stops the program."),
    ("7MAT", "& | ^ ~", "And, or, exclusive or and not, bit by bit. They work on the exact values in two's complement, in any radix."),
    ("7MAT", "== != < <= > >=", "Compare two values, and give 1 or 0: strings by code point, and arrays and structures part by part. They do not chain."),
    ("7MAT", "&& || !", "And, or and not, where any integer but 0 is true. `&&` and `||` skip their right side once the left decides."),
    ("7MAT", "? ?:", "`test ? a : b` is `a` unless the test is 0, and then `b`. Only that one is evaluated."),
    ("7MAT", "= += -= *= /= %= &= |= ^= <<= >>=", "Store a copy of a value in a variable, an element or a field. `a += b` stores `a + b`."),
    ("7MAT", "[ ] []", "`a[i]` is an element or a character, counted from 0, or the value of a key. `[a, b]` is an array. `T[3]` is the type of three values, and `T[]` of a list."),
    ("7MAT", ": [:]", "`a[i:j]` is the part of a string, an array or a list from i up to j. Either bound may be left out."),
    ("7MAT", "{ } {}", "Hold a block. As a value, `{ field: value }` is a structure whose other fields are zero, and `{}` is also an empty map."),
    ("7MAT", "0x 0b", "Start an integer in hexadecimal or in binary. Any integer may have `_` between its digits."),
    ("7MAT", ".", "`a.name` is a field of a structure."),
    ("7MAT", "->", "Comes before the type of a function's result."),
    ("7MAT", "//", "Starts a comment, which runs to the end of the line. Editors show the comment above a declaration wherever its name is used."),
    ("Matrexp", "[ ] |", "A row stands between square brackets, with bars between its cells. `[w|x|y|z]` is w − x − y − z."),
    ("Matrexp", "( ) = -", "A matrix has a border `(===)` above and below, and a rule `[---]` between two rows. It is the product of its rows."),
];

fn of(language: &str) -> impl Iterator<Item = &'static Signs> {
    SIGNS.iter().filter(move |signs| signs.0 == language)
}

/// Every sign of `language`.
pub(super) fn names(language: &str) -> impl Iterator<Item = &'static str> {
    of(language).flat_map(|signs| signs.1.split(' '))
}

/// What `sign` means in `language`.
pub(super) fn explain(language: &str, sign: &str) -> Option<String> {
    let (_, signs, meaning) =
        of(language).find(|signs| signs.1.split(' ').any(|known| known == sign))?;
    Some(entry(&format!("{signs} in {language}"), meaning))
}

/// The signs of `language`, each group with its meaning.
pub(super) fn rows(language: &str) -> impl Iterator<Item = (String, String)> {
    of(language).map(|(_, signs, meaning)| ((*signs).to_owned(), (*meaning).to_owned()))
}
