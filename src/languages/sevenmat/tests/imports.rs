//! Programs of several files.

use std::io;
use std::sync::Arc;

use super::Analysed;
use super::evaluator::evaluate;
use crate::source::{Loader, Sources};

struct Folder(&'static [(&'static str, &'static str)]);

impl Loader for Folder {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|file| file.0 == path);
        Ok(file.ok_or(io::ErrorKind::NotFound)?.1.into())
    }
}

fn analysed(source: &str, files: &'static [(&str, &str)]) -> Analysed {
    let mut sources = Sources::default();
    sources.set_loader(Arc::new(Folder(files)));
    Analysed::among(sources, source)
}

/// What the program prints, or else the code and the place of each diagnostic.
fn outcome(source: &str, files: &'static [(&str, &str)]) -> String {
    let analysed = analysed(source, files);
    if analysed.diagnostics.is_empty() {
        return evaluate(analysed.program(), "", usize::MAX).output;
    }
    let findings = analysed.diagnostics.iter().map(|found| {
        let place = analysed
            .sources
            .location(found.primary.as_ref().unwrap().span);
        format!("{} {place}", found.code.name)
    });
    findings.collect::<Vec<_>>().join(", ")
}

#[test]
fn a_file_is_initialised_once_and_before_those_that_import_it() {
    let files = &[
        (
            "lib/log.7mat",
            r#"Int _own = say("log "); func say(Str s) -> Int { print s; return 0; }"#,
        ),
        (
            "lib/a.7mat",
            r#"Int _own = say("a "); import "./log.7mat"; func main() { print "no"; }"#,
        ),
    ];
    let source = r#"Int _own = say("top "); import "lib/a.7mat"; import "lib/../lib/log.7mat";
        import "lib/log.7mat"; func main() { print "main"; }"#;
    assert_eq!(outcome(source, files), "log a top main");
}

#[test]
fn a_function_over_any_type_uses_the_names_of_its_own_file() {
    let files = &[(
        "a.7mat",
        "const N = 2; func pair<T>(T x) -> T[N] { return [x, _same(x)]; } func _same<T>(T x) -> T { return x; }",
    )];
    let source = r#"import "a.7mat"; struct p { Int x; } const N = 3;
        func main() { struct p N = { x: 1 }; print pair(N); }"#;
    assert_eq!(outcome(source, files), "[{x: 1}, {x: 1}]");
}

#[test]
fn an_imported_function_wins_over_a_new_built_in() {
    let files = &[("a.7mat", "func fail(Int n) { print n; }")];
    assert_eq!(
        outcome(
            r#"import "a.7mat"; func main() { fail(1); print 2; }"#,
            files
        ),
        "12"
    );
}

#[test]
fn a_circle_is_refused_where_it_closes() {
    let files = &[
        ("a.7mat", "import \"b.7mat\";"),
        ("b.7mat", "import \"a.7mat\";"),
    ];
    assert_eq!(outcome("import \"a.7mat\";", files), "E0918 b.7mat:1:8");
}

#[test]
fn a_file_that_cannot_be_read_excuses_unknown_names() {
    assert_eq!(
        outcome("import \"a.7mat\"; func main() { f(x); }", &[]),
        "E0918 test.7mat:1:8"
    );
}

#[test]
fn an_imported_file_gives_its_errors_but_not_its_warnings_or_tests() {
    let files = &[
        (
            "a.7mat",
            "func f() { Int unused; } test \"t\" { nonsense(); }",
        ),
        ("b.7mat", "Int n = \"\";"),
    ];
    assert_eq!(
        outcome("import \"a.7mat\"; func main() { print 1; }", files),
        "1"
    );
    let messages = analysed("import \"b.7mat\";", files).messages();
    assert!(
        messages.contains("b.7mat:1:9") && messages.contains("`b.7mat` is imported here"),
        "{messages}"
    );
}
