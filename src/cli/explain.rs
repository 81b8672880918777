//! `sixmat explain`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::Failure;
use super::{files, report};
use crate::diagnostic::suggestion::nearest;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::all_codes;
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::Rules;
use crate::source::Sources;

const TEXT_WIDTH: usize = 80;

/// Describe a 6MAT instruction or a diagnostic's code; with no name, list the instructions
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sixmat explain\n  sixmat explain copyc\n  sixmat explain E0204"
)]
pub(super) struct Arguments {
    /// An instruction, in any case and with or without its `!`, or a code such as E0204
    #[arg(group = "topic")]
    name: Option<String>,

    /// Load an instruction file; may repeat
    #[arg(short, long, value_name = "FILE")]
    macros: Vec<PathBuf>,

    /// List every diagnostic's code
    #[arg(long, group = "topic")]
    codes: bool,

    /// Print the reference for every instruction, as Markdown
    #[arg(long, group = "topic")]
    markdown: bool,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let macro_files =
        files::load_all(&arguments.macros, &mut sources, &mut diagnostics)?.unwrap_or_default();
    let rules = Rules::load(&sources, &macro_files, &mut diagnostics);
    report::show(&sources, &diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Failure::Reported);
    }
    files::print(match &arguments.name {
        Some(name) => explain(name, &rules, &sources)?,
        None if arguments.codes => all_codes()
            .map(|code| format!("{}  {}\n", code.name, code.summary))
            .collect(),
        None if arguments.markdown => reference::manual_page(&rules),
        None => reference::index(&rules),
    })?;
    Ok(ExitCode::SUCCESS)
}

fn explain(name: &str, rules: &Rules, sources: &Sources) -> Result<String, Failure> {
    if let Some(instruction) = reference::find(rules, name) {
        return Ok(reference::explanation(instruction, rules, sources));
    }
    all_codes()
        .find(|code| code.name.eq_ignore_ascii_case(name))
        .map(explain_code)
        .ok_or_else(|| {
            let advice = match nearest(name, rules.public().map(|instruction| &*instruction.name)) {
                Some(suggestion) => format!("did you mean `{suggestion}`?"),
                None => "`sixmat explain` and `sixmat explain --codes` list them".to_owned(),
            };
            Failure::Message(format!(
                "there is no instruction or code `{name}`; {advice}"
            ))
        })
}

fn explain_code(code: &Code) -> String {
    let mut lines = vec![String::new()];
    for word in code.explanation.split_whitespace() {
        match lines
            .last_mut()
            .filter(|line| line.chars().count() + word.chars().count() < TEXT_WIDTH)
        {
            Some(line) if line.is_empty() => *line += word,
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    format!("{}: {}\n\n{}\n", code.name, code.summary, lines.join("\n"))
}
