//! The instructions of `instructions.g`, each parsed on first use, so that start-up stays short.

use std::sync::{LazyLock, OnceLock};

use indexmap::IndexMap;

use super::Instruction;
use super::file::{self, RuleLine};
use crate::source::{BUILT_IN_RULES, FileId};

#[derive(Default)]
struct Entry {
    lines: Vec<RuleLine<'static>>,
    instruction: OnceLock<Option<Instruction>>,
}

static INDEX: LazyLock<IndexMap<String, Entry>> = LazyLock::new(|| {
    let mut index = IndexMap::<_, Entry>::new();
    for line in file::rule_lines(FileId::BUILT_IN, BUILT_IN_RULES) {
        for name in file::family(line.text.split(' ').next().unwrap_or_default()) {
            index.entry(name).or_default().lines.push(line.clone());
        }
    }
    index
});

/// The instruction with this upper-case name.
pub(super) fn find(name: &str) -> Option<&'static Instruction> {
    let entry = INDEX.get(name)?;
    // A test shows that the file has no errors.
    let parse = || file::table(entry.lines.iter().cloned(), &mut Vec::new()).swap_remove(name);
    entry.instruction.get_or_init(parse).as_ref()
}

/// Whether `lines` are all the rules of the built-in instruction `name`, however they are aligned.
pub(super) fn has_rules(name: &str, lines: &[&str]) -> bool {
    let columns = |line| file::columns(line).into_iter().map(|column| column.text);
    INDEX.get(name).is_some_and(|entry| {
        let mut pairs = entry.lines.iter().zip(lines);
        entry.lines.len() == lines.len()
            && pairs.all(|(own, other)| own.text == *other || columns(own.text).eq(columns(other)))
    })
}

/// Every instruction, in the order of the file.
pub(super) fn all<'a>() -> impl Iterator<Item = &'a Instruction> {
    INDEX.keys().filter_map(|name| find(name))
}

#[cfg(test)]
mod tests {
    use super::{BUILT_IN_RULES, FileId, all, file};

    #[test]
    fn the_built_in_rules_load_without_a_diagnostic() {
        let mut diagnostics = Vec::new();
        let table = file::table(
            file::rule_lines(FileId::BUILT_IN, BUILT_IN_RULES),
            &mut diagnostics,
        );
        assert_eq!(diagnostics, []);
        assert_eq!(all().count(), table.len());
        assert!(
            all()
                .flat_map(|instruction| &instruction.rules)
                .all(|rule| rule.template.is_ok())
        );
    }
}
