//! Follows the tutorial, the guide and the pages on instruction files and 7MAT as a reader would.
//!
//! A `6mat` or `7mat` block is a file, named by its first line. A `g` block is checked, which tries
//! its examples, and is a file too if its first line names it.
//!
//! A `console` block holds commands, each after `$ ` and followed by all that it prints. A command
//! is `sixmat …` or `echo … | sixmat …`, perhaps with [`SHOW_FORM_FEEDS`] after it. What follows a
//! debugger prompt is typed as its input.

use std::fs;

use crate::support::Scratch;

const SHOW_FORM_FEEDS: &str = r" | tr '\f' /";
const PROMPT: &str = "(sixmat) ";

/// The text of each fenced block, after its language.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.map(|block| block.split_once('\n').unwrap())
}

fn save(scratch: &Scratch, source: &str) {
    let (_comment_mark, name) = source.lines().next().unwrap().split_once(' ').unwrap();
    fs::write(scratch.path(name), source).unwrap();
}

fn check_rules(scratch: &Scratch, rules: &str) {
    if rules.starts_with("; ") {
        save(scratch, rules);
    }
    fs::write(scratch.path("block.g"), rules).unwrap();
    let finished = scratch.sixmat(&["check", "block.g"], "");
    assert_eq!(finished.stderr, "", "{rules}");
}

/// The lines of a transcript. Line numbers in `instructions.g` are left out, since any edit
/// there moves them.
fn visible(text: &str) -> Vec<String> {
    let mut pieces: Vec<_> = text.trim_end().split("instructions.g:").collect();
    for piece in &mut pieces[1..] {
        *piece = piece.trim_start_matches(|character: char| character.is_ascii_digit());
    }
    let text = pieces.join("instructions.g");
    text.lines()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

/// Runs the first line of `transcript`, and compares the rest.
fn replay(scratch: &Scratch, transcript: &str) {
    let (line, shown) = transcript.split_once('\n').unwrap_or((transcript, ""));
    let (line, form_feed) = match line.strip_suffix(SHOW_FORM_FEEDS) {
        Some(line) => (line, "/"),
        None => (line, "\x0c"),
    };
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
    let printed = finished.stdout.replace('\x0c', form_feed) + &finished.stderr;
    assert_eq!(visible(&printed), visible(shown), "{line}");
    assert_eq!(
        finished.status,
        i32::from(shown.lines().any(|line| line.starts_with("error"))),
        "{line}"
    );
}

fn follow(page: &str) {
    let scratch = Scratch::with("page.md", page);
    let mut commands = 0;
    for (language, text) in blocks(page) {
        match language {
            "6mat" | "7mat" => save(&scratch, text),
            "g" => check_rules(&scratch, text),
            "text" => {}
            "console" => {
                for transcript in text.strip_prefix("$ ").unwrap().split("\n$ ") {
                    replay(&scratch, transcript);
                    commands += 1;
                }
            }
            other => panic!("nothing tests a block of `{other}`"),
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
}

#[test]
fn every_command_prints_what_the_tutorial_shows() {
    follow(include_str!("../../docs/tutorial.md"));
}

#[test]
fn every_command_prints_what_the_guide_shows() {
    follow(include_str!("../../docs/guide.md"));
}

#[test]
fn every_example_of_an_instruction_file_does_what_it_says() {
    follow(include_str!("../../docs/macro-files.md"));
}

#[test]
fn every_command_prints_what_the_page_on_7mat_shows() {
    follow(include_str!("../../docs/7mat.md"));
}
