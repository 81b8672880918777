//! The case conversions of `~(`.

use super::characters::{is_alphanumeric, to_lower, to_upper};

/// Converts `text` as `~(` does with these modifiers. Each character maps to one character.
pub(crate) fn convert_case(text: &mut [char], colon: bool, at: bool) {
    let mut is_in_word = false;
    for character in text.iter_mut() {
        let is_upper = colon && (at || !is_in_word);
        is_in_word = colon && is_alphanumeric(*character);
        *character = if is_upper {
            to_upper(*character)
        } else {
            to_lower(*character)
        };
    }
    if at
        && !colon
        && let Some(first) = text
            .iter_mut()
            .find(|letter| to_upper(**letter) != **letter)
    {
        *first = to_upper(*first);
    }
}
