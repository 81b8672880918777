//! The arguments that a command line gives to FORMAT.

use std::convert::Infallible;
use std::ffi::OsString;

use sixmat_format::Value;
use sixmat_format::read::{self, ReadError};

use super::failure::Failure;
use super::report;
use crate::diagnostic::Diagnostic;
use crate::languages::fourmat::codes;
use crate::source::{Sources, Span};

/// Hides a word from clap. No command line can hold this character.
const NOT_AN_OPTION: &str = "\0";

/// The ways to give arguments on the command line.
#[derive(clap::Args)]
pub(super) struct FormatArguments {
    /// 4MAT: a number, `nil`, `t`, Lisp that starts with `(`, `"` or `#`, or else a string
    #[arg(value_name = "ARGUMENT", group = "notation", allow_negative_numbers = true, value_parser = word)]
    words: Vec<String>,

    /// 4MAT: the arguments, as Python literals
    #[arg(long, value_name = "LITERAL", group = "notation", num_args = 0.., allow_negative_numbers = true, value_parser = word)]
    args: Vec<String>,

    /// 4MAT: all the arguments, as one Python list
    #[arg(long, value_name = "LIST", group = "notation", value_parser = word)]
    args_list: Option<String>,
}

/// Keeps the words of `sixmat print` that start as negative numbers do from being taken for
/// options. clap knows only decimal ones, and not `-1/2`.
pub(super) fn protect_numbers(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.get(1).is_some_and(|command| command == "print") {
        for word in &mut words {
            if let [b'-', b'0'..=b'9' | b'.', ..] = word.as_encoded_bytes() {
                let original = std::mem::replace(word, NOT_AN_OPTION.into());
                word.push(original);
            }
        }
    }
    words
}

/// A word as it was before [`protect_numbers`].
pub(super) fn word(text: &str) -> Result<String, Infallible> {
    Ok(text.trim_start_matches(NOT_AN_OPTION).to_owned())
}

impl FormatArguments {
    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty() && self.args.is_empty() && self.args_list.is_none()
    }

    pub(super) fn read(&self) -> Result<Vec<Value<'static>>, Failure> {
        const AS_STRING: &str =
            "to pass it as a string, put it in double quotes inside the shell's quotes";
        const AS_PYTHON: &str = "write it as Python does, inside the shell's quotes: \"['a', 1]\"";
        if let Some(text) = &self.args_list {
            let refuse = |error: ReadError| {
                malformed("<args-list>", text, error.offset, &error.message, AS_PYTHON)
            };
            let list = read::python(text).map_err(refuse)?;
            let elements = list.as_list().map(<[_]>::to_vec);
            return elements.ok_or_else(|| {
                malformed(
                    "<args-list>",
                    text,
                    0,
                    "`--args-list` needs a list",
                    AS_PYTHON,
                )
            });
        }
        let (texts, reader, hint): (_, fn(&str) -> _, _) = match self.args.is_empty() {
            true => (&self.words, read::word, AS_STRING),
            false => (&self.args, read::python, AS_PYTHON),
        };
        let read = |(number, text): (usize, &String)| {
            reader(text).map_err(|error| {
                malformed(
                    &format!("<argument {number}>"),
                    text,
                    error.offset,
                    &error.message,
                    hint,
                )
            })
        };
        (1..).zip(texts).map(read).collect()
    }
}

fn malformed(name: &str, text: &str, offset: usize, title: &str, hint: &str) -> Failure {
    let sources = Sources::default();
    let span = Span::new(
        sources.add(name, text.to_owned()),
        offset..text.ceil_char_boundary(offset + 1),
    );
    let diagnostic = Diagnostic::new(codes::MALFORMED_ARGUMENT, title)
        .at(span, "here")
        .hint(hint);
    report::show(&sources, &[diagnostic]);
    Failure::ReportedUsage
}
