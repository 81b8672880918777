//! Matches patterns with calls whose arguments are known only by their class.

use crate::languages::sixmat::rules::Patterns;
use crate::languages::sixmat::rules::class::Class;
use crate::languages::sixmat::rules::pattern::Pattern;
use crate::languages::sixmat::value::Value;

impl Patterns {
    /// Whether some call with arguments of these classes fits.
    pub(super) fn may_fit(&self, arguments: &[Class]) -> bool {
        let fits = |pattern: &Pattern, class: &Class| {
            pattern.class.overlaps(class) || pattern.default.is_some() && class.admits(&Value::Nil)
        };
        arguments.contains(&Class::Rest) || matches(&self.arguments, arguments, &fits)
    }

    /// Whether every call with arguments of these classes fits.
    pub(super) fn must_fit(&self, arguments: &[Class]) -> bool {
        matches(&self.arguments, arguments, &|pattern, class| {
            pattern.class.includes(class)
        })
    }
}

fn matches(
    patterns: &[Pattern],
    arguments: &[Class],
    fits: &dyn Fn(&Pattern, &Class) -> bool,
) -> bool {
    let Some((pattern, later)) = patterns.split_first() else {
        return arguments.is_empty();
    };
    let takes_next = |(next, rest)| fits(pattern, next) && matches(later, rest, fits);
    pattern.class == Class::Rest
        || arguments.split_first().is_some_and(takes_next)
        || pattern.default.is_some() && matches(later, arguments, fits)
}
