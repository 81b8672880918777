//! Follows `docs/tutorial.md` as a reader would.
//!
//! A `6mat` block is a file, named by its first line. A `console` block holds commands, each after
//! `$ ` and followed by all that it prints. A command is `sixmat …` or `echo … | sixmat …`, and
//! what follows a debugger prompt is typed as its input.

use std::fs;

use crate::support::Scratch;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const PROMPT: &str = "(sixmat) ";

/// The text of each fenced block, after its language.
fn blocks() -> impl Iterator<Item = (&'static str, &'static str)> {
    let fenced = TUTORIAL.split("```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap())
}

fn save(scratch: &Scratch, source: &str) {
    let name = source.lines().next().unwrap().strip_prefix("; ").unwrap();
    fs::write(scratch.path(name), source).unwrap();
}

/// The lines of a transcript as a page shows them, where a form feed is `↡`. Line numbers in
/// `instructions.g` are left out, since any edit there moves them.
fn visible(text: &str) -> Vec<String> {
    let mut pieces: Vec<_> = text.trim_end().split("instructions.g:").collect();
    for piece in &mut pieces[1..] {
        *piece = piece.trim_start_matches(|character: char| character.is_ascii_digit());
    }
    let text = pieces.join("instructions.g").replace('\x0c', "↡");
    text.lines()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

/// Runs the first line of `transcript`, and compares the rest.
fn replay(scratch: &Scratch, transcript: &str) {
    let (line, shown) = transcript.split_once('\n').unwrap_or((transcript, ""));
    let typed = shown.lines().filter_map(|line| line.strip_prefix(PROMPT));
    let (input, command): (Vec<_>, _) = match line.split_once(" | ") {
        Some((echo, command)) => (vec![echo.strip_prefix("echo ").unwrap()], command),
        None => (typed.collect(), line),
    };
    let arguments: Vec<_> = command
        .strip_prefix("sixmat ")
        .unwrap()
        .split(' ')
        .collect();
    let finished = scratch.sixmat(&arguments, input.join("\n") + "\n");
    let printed = finished.stdout + &finished.stderr;
    assert_eq!(visible(&printed), visible(shown), "{line}");
    assert_eq!(
        finished.status,
        i32::from(shown.starts_with("error")),
        "{line}"
    );
}

#[test]
fn every_command_prints_what_the_tutorial_shows() {
    let scratch = Scratch::with("tutorial.md", TUTORIAL);
    let mut commands = 0;
    for (language, text) in blocks() {
        match language {
            "6mat" => save(&scratch, text),
            "console" => {
                for transcript in text.strip_prefix("$ ").unwrap().split("\n$ ") {
                    replay(&scratch, transcript);
                    commands += 1;
                }
            }
            other => panic!("nothing tests a block of `{other}`"),
        }
    }
    assert_eq!(commands, TUTORIAL.matches("\n$ ").count());
}
