//! Programs that run without sixmat: on the language's own driver, on a Lisp, and as C.

mod c;
mod file;
mod programs;

use std::process::{Command, Stdio};

use crate::support::{Finished, Scratch, finish};

/// Another program than sixmat, ready to start in `scratch` in the C locale.
fn outside_command(scratch: &Scratch, words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(scratch.path(""));
    command.env("LC_ALL", "C").stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn outside(scratch: &Scratch, words: &[&str], input: impl AsRef<[u8]>) -> Finished {
    finish(outside_command(scratch, words), input)
}

/// A way to run what `--emit` writes.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Host {
    Clisp,
    Sbcl,
    /// A C compiler, with its flags.
    C(&'static [&'static str]),
}

const GCC: Host = Host::C(&["gcc"]);
const CHECKED_GCC: Host = Host::C(&[
    "gcc",
    "-fsanitize=address,undefined",
    "-fno-sanitize-recover=all",
]);
const CLANG: Host = Host::C(&["clang"]);

impl Host {
    /// Compiles the program `name` in `scratch`, and gives the command that runs it.
    fn prepare(self, scratch: &Scratch, name: &str) -> Vec<&'static str> {
        let file = if matches!(self, Host::C(_)) {
            "out.c"
        } else {
            "out.lisp"
        };
        let compiled = scratch.sixmat(&["compile", name, "-o", file], "");
        assert_eq!(compiled.status, 0, "{compiled:?}");
        assert!(scratch.read(file).is_ascii());
        match self {
            Host::Clisp => vec!["clisp", file],
            Host::Sbcl => vec!["sbcl", "--script", file],
            Host::C(compiler) => {
                let strictly = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];
                let built = outside(
                    scratch,
                    &[compiler, &strictly, &[file, "-o", "out"]].concat(),
                    "",
                );
                assert_eq!(built.status, 0, "{name}: {}", built.stderr);
                vec!["./out"]
            }
        }
    }

    /// Checks that the program `name` prints and ends here as it does under `sixmat run`.
    fn assert_agrees(
        self,
        scratch: &Scratch,
        name: &str,
        options: &[&str],
        input: &[u8],
    ) -> Finished {
        let expected = scratch.sixmat(&[&["run", name], options].concat(), input);
        let ran = outside(
            scratch,
            &[&self.prepare(scratch, name), options].concat(),
            input,
        );
        assert_eq!(
            (&ran.stdout, ran.status),
            (&expected.stdout, expected.status),
            "{self:?} on {}: {}",
            scratch.read(name),
            ran.stderr
        );
        ran
    }
}
