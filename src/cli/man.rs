//! `sixmat man`.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::failure::Failure;
use super::{CommandLine, files};

const EXAMPLES: &str = "\
Examples:
  sixmat man | man -l -
  sixmat man > ~/.local/share/man/man1/sixmat.1";

/// Print the man page, which covers every subcommand
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {}

pub(super) fn execute(_: &Arguments) -> Result<ExitCode, Failure> {
    let mut command = CommandLine::command().disable_help_subcommand(true);
    command.build();
    let (man, mut page) = (Man::new(command.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    Roff::new()
        .control("SH", ["DESCRIPTION"])
        .to_writer(&mut page)?;
    write_details(&command, &mut page)?;
    for subcommand in command.get_subcommands() {
        write_subcommand(subcommand, &mut page)?;
    }
    files::print(page)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes what would be the page of `command` as one section.
fn write_subcommand(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let heading = format!("SIXMAT {}", command.get_name().to_uppercase());
    Roff::new().control("SH", [&*heading]).to_writer(page)?;
    let (man, mut sections) = (Man::new(command.clone()), Vec::new());
    man.render_description_section(&mut sections)?;
    man.render_synopsis_section(&mut sections)?;
    man.render_options_section(&mut sections)?;
    for line in String::from_utf8_lossy(&sections).lines() {
        match line.strip_prefix(".SH") {
            Some(" DESCRIPTION") => {}
            Some(title) => writeln!(page, ".SS{title}")?,
            None => writeln!(page, "{line}")?,
        }
    }
    write_details(command, page)
}

/// Writes the text that ends `--help`. Its indented lines are examples, which must not be filled.
fn write_details(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let details = command.get_after_help().map(ToString::to_string);
    let mut roff = Roff::new();
    for paragraph in details.unwrap_or_default().split("\n\n") {
        roff.control("PP", []);
        roff.control(
            if paragraph.contains("\n ") {
                "nf"
            } else {
                "fi"
            },
            [],
        );
        roff.text([roman(paragraph)]).control("fi", []);
    }
    roff.to_writer(page)
}
