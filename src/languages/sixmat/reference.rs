//! Documentation of instructions, made from their rules and doc comments.

use std::sync::Arc;

use super::rules::{ClauseHelper, Documentation, Example, Instruction, Rules, signature};
use super::value::Value;
use crate::source::Sources;

/// The instruction that `name` most likely means: in any case, with or without its `!`.
pub(crate) fn find<'a>(rules: &'a Rules, name: &str) -> Option<&'a Instruction> {
    let name = match name.to_uppercase().as_str() {
        // These two words are described with the instructions whose clauses they start.
        "OVER" => "JUST".to_owned(),
        "DEFAULT" => "CASER!".to_owned(),
        name => name.to_owned(),
    };
    let bare = name.trim_end_matches('!');
    [&name, bare, &format!("{bare}!")]
        .into_iter()
        .find_map(|name| rules.find(name, false))
}

/// The accepted calls, one a line, with the forms of any clauses below them.
pub(crate) fn usage(instruction: &Instruction, rules: &Rules) -> Vec<String> {
    let mut lines = signature::signatures(instruction, rules);
    let clause_rule = instruction
        .rules
        .iter()
        .find_map(|rule| rule.patterns.body.as_ref()?.clause_rule.as_ref());
    if let Some(clause_rule) =
        clause_rule.and_then(|name| rules.find(name, instruction.is_built_in()))
    {
        lines.extend(
            signature::clause_signatures(ClauseHelper::new(clause_rule), rules)
                .into_iter()
                .map(|clause| format!("    clause: {clause}")),
        );
    }
    lines
}

/// What `sixmat explain` says about `instruction`.
pub(crate) fn explanation(instruction: &Instruction, rules: &Rules, sources: &Sources) -> String {
    let documentation = &instruction.documentation;
    let rule_lines = instruction.rules.iter().map(|rule| {
        let file = sources.file(rule.span.file);
        format!(
            "{}:{}  {}",
            file.name,
            file.position(rule.span.start as usize).line,
            file.text[rule.span.range()].trim()
        )
    });
    let sections = [
        usage(instruction, rules).join("\n"),
        documentation.text.trim_end().to_owned(),
        titled("Arguments", signature::legend(instruction, rules)),
        examples(documentation),
        titled("Rules", rule_lines),
    ];
    sections
        .into_iter()
        .filter(|section| !section.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n")
        + "\n"
}

/// The examples of `documentation` under a heading, or nothing if it has none.
pub(crate) fn examples(documentation: &Documentation) -> String {
    let describe = |example: Example| format!("{}\n    {}", example.code, effect(&example, ""));
    titled("Examples", documentation.examples().map(describe))
}

/// A title over indented lines, or nothing if there are no lines.
pub(crate) fn titled(title: &str, lines: impl IntoIterator<Item = String>) -> String {
    let body: String = lines
        .into_iter()
        .map(|line| format!("\n  {line}"))
        .collect();
    if body.is_empty() {
        body
    } else {
        format!("{title}:{body}")
    }
}

/// What `example` does, with `mark` round each string.
pub(crate) fn effect(example: &Example, mark: &str) -> String {
    let quoted = |text: &str| format!("{mark}{}{mark}", Value::String(text.into()));
    let input = example
        .input
        .as_ref()
        .map(|input| format!(" with input {}", quoted(input)))
        .unwrap_or_default();
    let result = example
        .result
        .as_ref()
        .map_or("crashes".to_owned(), |result| {
            format!("prints {}", quoted(result))
        });
    format!("{result} on the tape {}{input}", quoted(&example.tape))
}

/// The public instructions, with the members of a `z` family together.
fn families(rules: &Rules) -> Vec<Vec<&Instruction>> {
    let instructions: Vec<_> = rules.public().collect();
    instructions
        .chunk_by(|one, other| Arc::ptr_eq(&one.documentation, &other.documentation))
        .map(<[_]>::to_vec)
        .collect()
}

fn names(family: &[&Instruction]) -> String {
    family
        .iter()
        .map(|instruction| &*instruction.name)
        .collect::<Vec<_>>()
        .join(" ")
}

/// The heading that `documentation` is under, if it differs from the `current` one.
fn new_section<'a>(documentation: &'a Documentation, current: &mut &'a str) -> Option<&'a str> {
    let section = if documentation.section.is_empty() {
        "From instruction files"
    } else {
        &documentation.section
    };
    (std::mem::replace(current, section) != section).then_some(section)
}

/// Every instruction with its first sentence, by section.
pub(crate) fn index(rules: &Rules) -> String {
    const NAME_WIDTH: usize = 8;
    let (mut text, mut section) = (String::new(), "");
    for family in families(rules) {
        let documentation = &family[0].documentation;
        text.extend(
            new_section(documentation, &mut section).map(|section| format!("\n{section}\n")),
        );
        let names = names(&family);
        let gap = if names.len() > NAME_WIDTH {
            format!("\n  {:NAME_WIDTH$}", "")
        } else {
            String::new()
        };
        let line = format!("  {names:NAME_WIDTH$}{gap}  {}", documentation.summary());
        text.extend([line.trim_end(), "\n"]);
    }
    text.trim_start().to_owned()
}

/// The manual's reference page.
pub(crate) fn manual_page(rules: &Rules) -> String {
    let mut page = include_str!("reference_introduction.md").to_owned();
    let mut section = "";
    for family in families(rules) {
        let documentation = &family[0].documentation;
        page.extend(
            new_section(documentation, &mut section).map(|section| format!("\n## {section}\n")),
        );
        page += &format!("\n### {}\n\n", names(&family));
        let usage: Vec<_> = family
            .iter()
            .flat_map(|instruction| usage(instruction, rules))
            .collect();
        if !usage.is_empty() {
            page += &format!("```\n{}\n```\n\n", usage.join("\n"));
        }
        page.extend([&documentation.text, "\n"]);
        for example in documentation.examples() {
            page += &format!("- `{}` {}.\n", example.code, effect(&example, "`"));
        }
    }
    page
}

#[cfg(test)]
mod tests {
    use super::{Rules, find};
    use crate::language::Request;
    use crate::languages::sixmat::check_rules;
    use crate::source::{BUILT_IN_RULES, Sources};

    #[test]
    fn every_instruction_has_examples_that_do_what_they_say() {
        for instruction in Rules::default().public() {
            let has_example = instruction.documentation.examples().next().is_some();
            assert!(has_example, "{} has no example", instruction.name);
        }
        let examples = BUILT_IN_RULES
            .lines()
            .filter(|line| line.starts_with(";;>"));
        let (sources, mut diagnostics) = (Sources::default(), Vec::new());
        let file = sources.add("examples.g", Vec::from_iter(examples).join("\n"));
        check_rules(
            Request {
                sources: &sources,
                file,
                macro_files: &[],
            },
            &mut diagnostics,
        );
        assert_eq!(diagnostics, []);
    }

    #[test]
    fn a_name_is_found_in_any_case_and_with_or_without_its_mark() {
        let rules = Rules::default();
        for (asked, found) in [("copyc", "COPYC!"), ("Copy!", "COPY"), ("over", "JUST")] {
            assert_eq!(&*find(&rules, asked).unwrap().name, found);
        }
    }
}
