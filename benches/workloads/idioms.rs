//! Pieces of 5MAT, spelt as assemblers and people spell them.

/// Copies up to the next `end`, and passes over that.
pub fn copy_until(end: char) -> String {
    format!("~@{{~v,'{end}^~:*~c~}}")
}

/// Reads a character, and breaks unless it is `wanted`.
pub fn require(wanted: char) -> String {
    let near = |distance| char::from_u32(u32::from(wanted).wrapping_add_signed(distance)).unwrap();
    format!("~v,'{},'{wanted}^~:*~'{wanted},'{},v^", near(-1), near(1))
}

/// Reads a character, and runs `body` if it is `wanted`.
pub fn when(wanted: char, body: &str) -> String {
    format!("~1@{{{}{body}~:}}", require(wanted))
}

/// Reads a character, and runs `body` unless it is `unwanted`.
pub fn unless(unwanted: char, body: &str) -> String {
    format!("~1@{{~v,'{unwanted}^{body}~:}}")
}

/// Reads a character, and runs the clause for it. Each clause leaves the pointer where it was.
pub fn case(clauses: impl IntoIterator<Item = (char, String)>) -> String {
    let clauses = clauses
        .into_iter()
        .map(|(wanted, body)| when(wanted, &body));
    clauses.collect::<Vec<_>>().join("~:*")
}

/// Reads a character, and runs the clause for it, which is the last thing in its block.
pub fn dispatch(clauses: impl IntoIterator<Item = (char, String)>) -> String {
    let clause = |(wanted, body): (char, String)| when(wanted, &(body + "~#*")) + "~^~:*";
    clauses.into_iter().map(clause).collect()
}

/// Prints `output` if the next characters are `wanted`, and leaves the pointer where it was.
pub fn peek(wanted: &str, output: &str) -> String {
    let nest = |inner, character| format!("~<{}{inner}~>~:*", require(character));
    wanted.chars().rev().fold(output.to_owned(), nest)
}

/// The same characters on every run, drawn evenly from `letters`.
pub fn noise(letters: &str, length: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    let mut state = 1u64;
    let mut draw = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        letters[(state >> 33) as usize % letters.len()]
    };
    (0..length).map(|_| draw()).collect()
}
