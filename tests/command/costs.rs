//! `run --profile` and `compile --sizes`.

use crate::support::Scratch;

const ECHO: &str = "DEFINE ask! {\n    PRFF READL\n}\nINIT { ask! }\nDO { ask! }\n";

#[test]
fn a_profile_goes_to_standard_error_and_changes_nothing_else() {
    let scratch = Scratch::with("echo.6mat", ECHO).and(
        "fails.7mat",
        "func main() {\n    print \"a\";\n    print 1 / Int(read_line());\n}",
    );
    for (name, input, row) in [
        ("echo.6mat", "one\ntwo\nthree", "echo.6mat:2  PRFF READL"),
        ("fails.7mat", "0\n", "fails.7mat:1  main"),
    ] {
        let plain = scratch.sixmat(&["run", name], input);
        let profiled = scratch.sixmat(&["run", name, "--profile"], input);
        assert_eq!(
            (profiled.status, profiled.stdout),
            (plain.status, plain.stdout)
        );
        let profile = profiled.stderr.strip_prefix(&plain.stderr).unwrap();
        assert!(profile.contains(row), "{profile}");
    }
}

#[test]
fn a_language_without_lifetimes_has_no_profile() {
    let refused = Scratch::with("a.mcl", "7o").sixmat(&["run", "a.mcl", "--profile"], "");
    assert_eq!((refused.status, &*refused.stdout), (2, ""));
}

#[test]
fn sizes_describe_the_file_that_is_written() {
    let scratch = Scratch::with("echo.6mat", ECHO);
    for level in ["-O0", "-O1", "--golf"] {
        let sizes = scratch
            .sixmat(&["compile", "echo.6mat", level, "--sizes"], "")
            .stderr;
        let length = scratch.read("echo.5mat").chars().count();
        assert!(
            sizes.starts_with(&format!("{length} characters\n")),
            "{sizes}"
        );
        assert!(sizes.contains("echo.6mat:1  ask!"), "{sizes}");
    }
}
