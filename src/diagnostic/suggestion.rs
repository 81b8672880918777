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
    let tolerance = name.chars().count().div_ceil(3);
    let scored = candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= LONGEST_NAME)
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &normal(candidate)),
                candidate.ends_with('!') != is_macro,
                candidate,
            )
        });
    scored
        .min_by_key(|&(distance, differs_in_mark, _)| (distance, differs_in_mark))
        .filter(|best| best.0 <= tolerance)
        .map(|best| best.2)
}
