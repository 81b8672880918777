//! Parameters, `EACH`, several keys and `INCLUDE`. Each is defined by the plain 6MAT that it stands
//! for, so most tests compare the unoptimised FORMAT of the two.

mod includes;
mod manual;
mod parameters;
mod plain_text;
mod repetition;

use std::io;
use std::sync::Arc;

use crate::backend::FormatLanguage;
use crate::backend::compile::Style;
use crate::backend::optimizer::Level;
use crate::diagnostic::{Diagnostic, terminal};
use crate::language::Request;
use crate::languages::sixmat::SixMat;
use crate::source::{Loader, Sources};

pub(super) type Files<'a> = &'a [(&'a str, &'a str)];

const LIBRARY: Files<'_> = &[
    (
        "lib/a.6mat",
        "INCLUDE \"b.6mat\" INCLUDE \"../main.6mat\" DEFINE a! { b! 'a' } DEFINE spare! { no-such! } DO { PRINA 1 2 }",
    ),
    (
        "lib/b.6mat",
        "INCLUDE \"./a.6mat\"\nDEFINE b! @c { EACH @n IN 1..2 { PRINC @c } }",
    ),
    (
        "lib/bar.g",
        "BAR!  0  ``\nBAR!  +N  |\\n`BAR! +N-1`\nAGAIN!  {...}  ~@{...~}\nTERP  ~2%\nMAIN!  {...}  ~1{...~}~:*",
    ),
];

struct Memory(Vec<(String, String)>);

impl Loader for Memory {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let file = self.0.iter().find(|file| file.0 == path);
        Ok(file.ok_or(io::ErrorKind::NotFound)?.1.clone().into())
    }
}

/// Does `work` on `source`, which may include `files`, and gives the report too.
pub(crate) fn with_program<T>(
    source: &str,
    files: Files<'_>,
    work: impl FnOnce(Request<'_>, &mut Vec<Diagnostic>) -> T,
) -> (T, String) {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let files = files.iter().map(|&(path, text)| (path.into(), text.into()));
    sources.set_loader(Arc::new(Memory(files.collect())));
    let request = Request {
        sources: &sources,
        file: sources.add("main.6mat", source.to_owned()),
        macro_files: &[],
    };
    let result = work(request, &mut diagnostics);
    let report = diagnostics
        .iter()
        .map(|found| terminal::to_string(&sources, found));
    (result, report.collect())
}

fn compile(source: &str, files: Files<'_>) -> (Option<String>, String) {
    let style = Style {
        level: Level::None,
        ..Style::default()
    };
    with_program(source, files, |request, diagnostics| {
        Some(SixMat.compile(request, style, diagnostics)?.text)
    })
}

pub(super) fn format_of(source: &str, files: Files<'_>) -> String {
    let (format, report) = compile(source, files);
    format.unwrap_or_else(|| panic!("{source}\n{report}"))
}

pub(super) fn emitted(source: &str, files: Files<'_>) -> String {
    let (text, report) = with_program(source, files, |request, diagnostics| {
        SixMat.emit_6mat(request, diagnostics)
    });
    text.unwrap_or_else(|| panic!("{source}\n{report}"))
}

fn refusal(source: &str, files: Files<'_>) -> String {
    let (format, report) = compile(source, files);
    assert_eq!(format, None, "{source}");
    report
}

/// Asserts that `source`, `plain`, and what `--emit 6mat` writes for `source` all compile alike.
fn assert_stands_for(source: &str, files: Files<'_>, plain: &str) {
    let format = format_of(plain, &[]);
    assert_eq!(format_of(source, files), format, "{source}");
    let text = emitted(source, files);
    assert_eq!(format_of(&text, &[]), format, "{text}");
}

/// Each case is some macros, code for a `DO`, and the plain code that it stands for.
fn assert_cases(cases: &[(&str, &str, &str)]) {
    for (macros, code, plain) in cases {
        assert_stands_for(
            &format!("{macros} DO {{ {code} }}"),
            &[],
            &format!("DO {{ {plain} }}"),
        );
    }
}
