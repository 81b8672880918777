//! The Markdown that describes a word.

use super::symbols::Symbol;
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::{Example, Instruction, Rules, signature};
use crate::languages::sixmat::syntax::split_amount;
use crate::source::File;

/// The arguments that are words, with their meanings.
pub(super) const ARGUMENT_WORDS: [(&str, &str); 4] = [
    ("$V", "Reads the next character of the tape."),
    ("?V", "Peeks at the next character of the tape."),
    ("$R", "The number of characters that remain on the tape."),
    ("NIL", "Stands for the argument's default."),
];

/// The words of the extensions, with their meanings.
pub(super) const KEYWORDS: [(&str, &str); 3] = [
    (
        "EACH",
        "`EACH @c IN \"abc\" { ... }` repeats what is in its braces once for each value, while compiling. It makes no block, and may stand among instructions or clauses.",
    ),
    (
        "IN",
        "Comes before the lists of an `EACH`, one for each variable. A list is a string, or a range such as `1..9` or `'a'..'z'`.",
    ),
    (
        "INCLUDE",
        "`INCLUDE \"path\"` takes the macros of a `.6mat` file, the rules of a `.g` file, or a built-in library such as `std/decimal`. It stands outside every block.",
    ),
];

pub(super) fn of_keyword(word: &str) -> Option<&'static str> {
    let keyword = KEYWORDS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    Some(keyword.1)
}

/// Describes `word`, a parameter of the macro `owner` or else a variable of an `EACH`.
pub(super) fn of_parameter(word: &str, owner: Option<&str>, is_block: bool) -> String {
    let (name, amount) = split_amount(word);
    let mut text = match (owner, is_block) {
        (Some(owner), true) => {
            format!("`{name}` is the block or group after a use of `{owner}`, brackets included.")
        }
        (Some(owner), false) => format!("`{name}` is an argument of `{owner}`."),
        (None, _) => format!("`{name}` takes each value of its list in turn."),
    };
    if let Some((sign, steps)) = amount.split_at_checked(1) {
        let side = if sign == "+" { "after" } else { "before" };
        text += &format!(" `{word}` is the integer or character {steps} {side} it.");
    }
    text
}

/// What `word` means, if it is a variable or `NIL`.
pub(super) fn of_argument(word: &str) -> Option<&'static str> {
    let fixed = ARGUMENT_WORDS
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(word));
    match (fixed, word.as_bytes()) {
        (Some((_, meaning)), _) => Some(meaning),
        (_, [b'$', b'0'..=b'9', ..]) => Some("Reads this many characters of the tape."),
        (_, [b'?', b'0'..=b'9', ..]) => Some("Peeks at this many characters of the tape."),
        _ => None,
    }
}

pub(super) fn of_instruction(instruction: &Instruction, rules: &Rules) -> String {
    let documentation = &instruction.documentation;
    let examples: Vec<_> = documentation.examples().map(example_line).collect();
    paragraphs([
        code_block("text", &reference::usage(instruction, rules).join("\n")),
        documentation.text.trim_end().to_owned(),
        code_block("text", &signature::legend(instruction, rules).join("\n")),
        code_block("6mat", &examples.join("\n")),
    ])
}

fn example_line(example: Example) -> String {
    format!("{}  ; {}", example.code, reference::effect(&example, ""))
}

/// Describes a macro by the comment above it. `file` is where it is, if that is another file.
pub(super) fn of_macro(symbol: &Symbol<'_>, file: Option<&str>) -> String {
    let example = |line: &str| Example::parse(line.strip_prefix(";;>")?);
    let prose = symbol.comment.iter().filter(|line| example(line).is_none());
    let examples = symbol.comment.iter().filter_map(|line| example(line));
    paragraphs([
        code_block("6mat", &format!("DEFINE {}", symbol.signature())),
        Vec::from_iter(prose.map(|line| comment_text(line))).join("\n"),
        code_block(
            "6mat",
            &Vec::from_iter(examples.map(example_line)).join("\n"),
        ),
        file.map(|file| format!("From `{file}`."))
            .unwrap_or_default(),
    ])
}

/// Describes an included file by its opening comment and its `macros`.
pub(super) fn of_file<'a>(file: &File, macros: impl Iterator<Item = &'a Symbol<'a>>) -> String {
    let signatures: Vec<_> = macros.map(Symbol::signature).collect();
    paragraphs([
        code_block("text", &file.name),
        header(&file.text),
        code_block("6mat", &signatures.join("\n")),
    ])
}

/// The comment that opens `text`.
pub(super) fn header(text: &str) -> String {
    let lines = text.lines().take_while(|line| line.starts_with(';'));
    Vec::from_iter(lines.map(comment_text)).join("\n")
}

/// A comment without its semicolons. Further indentation stays, since Markdown's lists need it.
fn comment_text(line: &str) -> &str {
    let text = line.trim_start_matches(';').trim_end();
    text.strip_prefix(' ').unwrap_or(text)
}

/// A last paragraph, for a call that gives the FORMAT text `format`. It `has_others` if its
/// parameters make it give something else too.
pub(super) fn of_expansion(format: &str, has_others: bool) -> String {
    let subject = if has_others {
        "The first use of this call"
    } else {
        "This call"
    };
    if format.is_empty() {
        return format!("\n\n{subject} expands to nothing.");
    }
    format!(
        "\n\n{subject} expands to:\n\n{}",
        code_block("text", format)
    )
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    let kept: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    kept.join("\n\n")
}

/// `code` in a fence that no backticks inside it can close. Nothing, if there is no code.
fn code_block(language: &str, code: &str) -> String {
    if code.is_empty() {
        return String::new();
    }
    let runs = code.split(|character| character != '`').map(str::len);
    let fence = "`".repeat(runs.fold(2, usize::max) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
