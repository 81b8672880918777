//! Programs that run without sixmat: on the language's own driver, on a Lisp, and as C.

mod file;

use std::process::{Command, Stdio};

use crate::support::{Finished, Scratch, finish};

/// Runs another program than sixmat in `scratch`, in the C locale.
fn outside(scratch: &Scratch, words: &[&str], input: impl AsRef<[u8]>) -> Finished {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(scratch.path(""));
    command.env("LC_ALL", "C").stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    finish(command, input)
}
