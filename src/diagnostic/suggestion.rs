//! "Did you mean" for names.

/// Longer names are not worth the quadratic comparison.
const LONGEST_NAME: usize = 64;

/// The candidate closest to `name`, ignoring case, if one is close enough to be what was meant.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let normal = |name: &str| name.trim_end_matches('!').to_uppercase();
    let is_macro = name.ends_with('!');
    let name = Some(normal(name)).filter(|name| name.len() <= LONGEST_NAME)?;
    candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= LONGEST_NAME)
        .filter_map(|candidate| {
            let edits = edits_if_close(&name, &normal(candidate))?;
            Some((edits, candidate.ends_with('!') != is_macro, candidate))
        })
        .min_by_key(|&(edits, differs_in_mark, _)| (edits, differs_in_mark))
        .map(|best| best.2)
}

/// How many edits turn `name` into `candidate`, if they leave more than two letters in three alone.
/// One edit turns most short names into other words, so it may only swap two letters or add the last.
fn edits_if_close(name: &str, candidate: &str) -> Option<usize> {
    let (edits, length) = (strsim::osa_distance(name, candidate), name.chars().count());
    let is_swap = || strsim::hamming(name, candidate) == Ok(2);
    let is_slip = || edits == 1 && length == 3 && (is_swap() || candidate.starts_with(name));
    (3 * edits < length || is_slip()).then_some(edits)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    const NAMES: [&str; 7] = ["ord", "main", "len", "push", "x", "read_line", "COPYC!"];

    #[test]
    fn a_slip_of_the_fingers_gets_its_name() {
        for (typed, meant) in [
            ("mian", "main"),
            ("lne", "len"),
            ("pus", "push"),
            ("X", "x"),
            ("redline", "read_line"),
            ("copyc", "COPYC!"),
        ] {
            assert_eq!(nearest(typed, NAMES.into_iter()), Some(meant));
        }
    }

    #[test]
    fn another_word_gets_none() {
        for typed in ["sort", "min", "let", "y", "xs", "plus", "read_all", ""] {
            assert_eq!(nearest(typed, NAMES.into_iter()), None, "{typed}");
        }
    }
}
