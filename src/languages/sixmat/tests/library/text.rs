//! `std/text` against Rust's strings.

use super::{Compiled, for_all};

const SPACES: [char; 4] = [' ', '\t', '\n', '\r'];

#[test]
fn each_class_has_exactly_its_characters() {
    type Model = fn(char) -> bool;
    let models: [(&str, Model); 5] = [
        ("break-unless-digit!", |character| {
            character.is_ascii_digit()
        }),
        ("break-unless-letter!", |character| {
            character.is_ascii_alphabetic()
        }),
        ("break-unless-space!", |character| {
            SPACES.contains(&character)
        }),
        ("break-if-in! \"é~a\"", |character| {
            !"é~a".contains(character)
        }),
        ("break-if-in! 'b'..'y'", |character| {
            !('b'..='y').contains(&character)
        }),
    ];
    for (code, passes) in models {
        let compiled = Compiled::code(&format!("{{ {code} PRINC '+' }}"));
        for character in ('\0'..='ÿ').chain(['█']) {
            let expected = if passes(character) { "+^" } else { "^" };
            assert_eq!(
                compiled.after(&character.to_string()),
                expected,
                "{code} {character:?}"
            );
        }
    }
}

#[test]
fn the_first_place_of_a_character_decides_its_translation() {
    let compiled = Compiled::code("LOOP { translate! \"abca\", \"bc█x\" }");
    for_all("[a-e█]{1,9}", |text| {
        let translate = |old| "abc".chars().zip("bc█".chars()).find(|pair| pair.0 == old);
        let new: String = text
            .chars()
            .map(|old| translate(old).map_or(old, |pair| pair.1))
            .collect();
        assert_eq!(compiled.after(&text), new + "^");
    });
}

#[test]
fn text_is_filtered_reversed_and_trimmed_up_to_its_end() {
    type Model = fn(&str) -> String;
    let models: [(&str, Model); 3] = [
        ("keep! 'a'..'b', ';'", |text| {
            text.replace(|other| !"ab".contains(other), "")
        }),
        ("reverse! ';'", |text| text.chars().rev().collect()),
        ("trim! ';'", |text| text.trim_matches(SPACES).to_owned()),
    ];
    for (code, model) in models {
        let compiled = Compiled::code(&format!("SKIP {code}"));
        for_all(("[abé \t\r\n]{0,9}", "[a ;]{0,2}"), |(text, rest)| {
            assert_eq!(
                compiled.after(&format!(";{text};{rest}")),
                format!("{}^;{rest}", model(&text))
            );
        });
    }
}

#[test]
fn trimming_stops_at_an_end_that_is_white_space() {
    let compiled = Compiled::code("trim! '\\n'");
    for_all("[a \r]{0,6}", |text| {
        assert_eq!(
            compiled.after(&format!("{text}\n b")),
            format!("{}^\n b", text.trim())
        );
    });
}
