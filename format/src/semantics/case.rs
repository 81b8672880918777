//! The case conversions of `~(`.

use super::characters::{is_alphanumeric, to_lower, to_upper};

/// Converts `text` as `~(` does with these modifiers. Each character maps to one character.
pub fn convert_case(text: &mut [char], colon: bool, at: bool) {
    match (colon, at) {
        (false, false) => map(text, to_lower),
        (true, true) => map(text, to_upper),
        (true, false) => capitalize_words(text),
        (false, true) => {
            map(text, to_lower);
            if let Some(first) = text
                .iter_mut()
                .find(|letter| to_upper(**letter) != **letter)
            {
                *first = to_upper(*first);
            }
        }
    }
}

fn map(text: &mut [char], convert: impl Fn(char) -> char) {
    for character in text {
        *character = convert(*character);
    }
}

fn capitalize_words(text: &mut [char]) {
    for word in text.split_mut(|character| !is_alphanumeric(*character)) {
        if let [first, rest @ ..] = word {
            *first = to_upper(*first);
            map(rest, to_lower);
        }
    }
}
