//! Parameters, `EACH`, several keys and `INCLUDE`. Each is defined by the plain 6MAT that it stands
//! for, so most tests compare the unoptimised FORMAT of the two.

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

#[test]
fn a_parameter_stands_for_an_argument_of_any_kind() {
    assert_cases(&[
        (
            "DEFINE m! @a { PRINA @A }",
            r#"m! 1 m! 'x' m! "@a" m! $V m! ?2"#,
            r#"PRINA 1 PRINA 'x' PRINA "@a" PRINA $V PRINA ?2"#,
        ),
        ("DEFINE m! @n { COPY @n }", "m! NIL m! $R", "COPY COPY $R"),
        (
            "DEFINE m! @k { CASER! { 0 { } @k { TERP } } }",
            "m! DEFAULT m! 1",
            "CASER! { 0 { } DEFAULT { TERP } } CASER! { 0 { } 1 { TERP } }",
        ),
        (
            "DEFINE m! @k { JUST { @k { TERP } { } } }",
            "m! OVER",
            "JUST { OVER { TERP } { } }",
        ),
        (
            "DEFINE m! @é_1, @2, @a-b { PRINL @É_1, @2, @a-b, $V }",
            "m! 1, 2, 3",
            "PRINL 1, 2, 3, $V",
        ),
        (
            "DEFINE m! @a, @b { n! @b, @a } DEFINE n! @a, @b { TABA @a, @b }",
            "m! 1, 2",
            "TABA 2, 1",
        ),
    ]);
}

#[test]
fn an_amount_gives_a_neighbour() {
    assert_cases(&[
        (
            "DEFINE m! @n { PRINA @n-10 PRINA @n+0 PRINA @n+007 }",
            "m! 3 m! 'k'",
            "PRINA -7 PRINA 3 PRINA 10 PRINA 'a' PRINA 'k' PRINA 'r'",
        ),
        (
            "DEFINE m! @c { PRINC @c+1 }",
            "m! '↠' m! '\u{D7FF}'",
            "PRINC '↢' PRINC '\u{E000}'",
        ),
    ]);
    for value in ["9223372036854775807", "'\u{10FFFF}'", "\"a\"", "$R", "NIL"] {
        let report = refusal(
            &format!("DEFINE m! @n {{ PRINA @n+1 }} DO {{ m! {value} }}"),
            &[],
        );
        assert!(report.contains("[E0221]"), "{report}");
    }
}

#[test]
fn a_block_parameter_stands_wherever_a_body_may() {
    assert_cases(&[
        (
            "DEFINE m! {@b} { SKIP @b IFZR @b }",
            "m! { BREAK } m! [ BREAK ]",
            "SKIP { BREAK } IFZR { BREAK } SKIP BREAK IFZR [ BREAK ]",
        ),
        ("DEFINE m! {@b} { LOOP @b }", "m! { }", "LOOP { }"),
        (
            "DEFINE m! {@b} { CASEV! @b }",
            "m! { 'a' { TERP } 'b' { } }",
            "CASEV! { 'a' { TERP } 'b' { } }",
        ),
        (
            "DEFINE m! {@b} { JUST { @b @b } }",
            "m! [ COPY ]",
            "JUST { [ COPY ] [ COPY ] }",
        ),
        (
            "DEFINE m! {@b} { CASEV! { 'a' @b 'b', 'c' @b } }",
            "m! { TERP }",
            "CASEV! { 'a' { TERP } 'b' { TERP } 'c' { TERP } }",
        ),
        (
            "DEFINE m! {@b} { n! @b n! [ @b @b ] } DEFINE n! {@c} { IFNZ @c }",
            "m! { TERP }",
            "IFNZ { TERP } IFNZ [ { TERP } { TERP } ]",
        ),
        ("DEFINE drop! {@b} { }", "drop! { no-such! }", ""),
    ]);
}

#[test]
fn a_block_is_expanded_for_the_outer_block_in_which_it_lands() {
    assert_stands_for(
        "DEFINE both! {@b} { EACH @n IN 1..1 { INIT @b } DO @b } both! { READL }",
        &[],
        "INIT { READL } DO { READL }",
    );
    assert_stands_for(
        "EACH @n IN 1..2 { DO { COPY @n } PRFF }",
        &[],
        "DO { COPY 1 } PRFF DO { COPY 2 } PRFF",
    );
}

#[test]
fn names_are_those_of_the_place_where_they_are_written() {
    assert_cases(&[
        (
            "DEFINE m! @n {@b} { EACH @n IN @n..2 { @b PRINA @n } PRINA @n }",
            "EACH @n IN 7..7 { m! 1 [ PRINA @n ] }",
            "PRINA 7 PRINA 1 PRINA 7 PRINA 2 PRINA 1",
        ),
        (
            "DEFINE m! {@b} { EACH @b IN 1..1 { COPY @b } @b }",
            "m! [ TERP ]",
            "COPY 1 TERP",
        ),
    ]);
}

#[test]
fn a_macro_may_be_used_in_its_own_block_but_not_in_its_own_body() {
    let twice = "DEFINE twice! {@b} { @b @b }";
    assert_cases(&[(twice, "twice! [ twice! [ TERP ] ]", "TERP TERP TERP TERP")]);
    let report = refusal(
        &format!("{twice} DEFINE a! {{ twice! {{ a! }} }} DO {{ a! }}"),
        &[],
    );
    assert!(report.contains("a! → a!"), "{report}");
    let report = refusal(
        "DEFINE a! { b! } DEFINE b! { a! } DO { CASEV! { 'x' a! } }",
        &[],
    );
    assert!(report.contains("error"), "{report}");
}

#[test]
fn macros_and_repetitions_give_clauses() {
    let macros = "DEFINE case! @k {@b} { @k @b } DEFINE to! @a, @b { @a { PRINC @b } } DEFINE say! @c { { PRINC @c } }";
    assert_cases(&[
        (
            macros,
            "CASEV! { to! 'a', 'b' 'c' say! 'd' 'e' { } case! 'f'..'g' { } }",
            "CASEV! { 'a' { PRINC 'b' } 'c' { PRINC 'd' } 'e' { } 'f' { } 'g' { } }",
        ),
        (
            macros,
            "CASER! { EACH @n IN 0..1 { case! @n [ ] } EACH @n IN 1..0 { @n { } } }",
            "CASER! { 0 [ ] 1 [ ] }",
        ),
        (
            macros,
            "CASER! { 0, 1..2, DEFAULT say! 'x' 5..4 { } }",
            "CASER! { 0 { PRINC 'x' } 1 { PRINC 'x' } 2 { PRINC 'x' } DEFAULT { PRINC 'x' } }",
        ),
        (
            macros,
            "CASEV! { 'z'..'a' say! 'x' 'b' { } }",
            "CASEV! { 'b' { } }",
        ),
        (
            macros,
            r#"CASES! { "a", "bc" { TERP } }"#,
            r#"CASES! { "a" { TERP } "bc" { TERP } }"#,
        ),
        (
            macros,
            "JUST 9 { OVER say! 'o' EACH @c IN \"ab\" { say! @c } }",
            "JUST 9 { OVER { PRINC 'o' } { PRINC 'a' } { PRINC 'b' } }",
        ),
        (
            "DEFINE a! {@b} { b! @b } DEFINE b! {@b} { [ @b @b ] }",
            "CASER! [ 0 a! [ TERP ] ]",
            "CASER! [ 0 [ TERP TERP ] ]",
        ),
    ]);
}

#[test]
fn a_key_after_a_macro_is_no_missing_comma() {
    let source = "DEFINE to! @a { @a { } } INIT { TERP } DO { CASEV! { to! 'a' 'b' { } } }";
    assert_eq!(compile(source, &[]).1, "");
    assert!(refusal(&source.replace("'a' 'b'", "'a', 'b'"), &[]).contains("takes 1 argument"));
}

#[test]
fn each_takes_strings_and_ranges() {
    assert_cases(&[
        (
            "",
            r#"EACH @c, @n IN "\n~é", -1..1 { PRINC @c PRINA @n }"#,
            r"PRINC '\n' PRINA -1 PRINC '~' PRINA 0 PRINC 'é' PRINA 1",
        ),
        (
            "",
            "EACH @c, @n IN '↟'..'↢', 1..3 { PRINC @c }",
            "PRINC '↟' PRINC '↠' PRINC '↢'",
        ),
        ("", "LOOP { EACH @n IN 1..0 { COPY } }", "LOOP { }"),
        (
            "",
            "each ; the digits\n @n in 1 .. 2 { COPY @n }",
            "COPY 1 COPY 2",
        ),
        (
            "DEFINE m! @list { EACH @x IN @list { PRINA @x } }",
            r#"m! "ab" m! 1..2"#,
            "PRINA 'a' PRINA 'b' PRINA 1 PRINA 2",
        ),
    ]);
}

#[test]
fn a_programs_own_each_and_include_win() {
    assert_cases(&[(
        "DEFINE each! @n { COPY @n } DEFINE m! @n { each @n } DEFINE include! @s { PRINA @s }",
        "m! 2 include \"x\"",
        "COPY 2 PRINA \"x\"",
    )]);
    assert_stands_for(
        "DEFINE include! @s { INIT { PRINA @s } } INCLUDE \"x\"",
        &[],
        "INIT { PRINA \"x\" }",
    );
}

#[test]
fn what_cannot_end_in_time_is_refused_without_being_built() {
    let doubling = |body: &str| {
        let macros = (1..=60).map(|n| {
            format!(
                "DEFINE m{n}! @n {{@b}} {{ {} }}",
                body.replace('M', &format!("m{}! @n+1", n - 1))
            )
        });
        String::from_iter(macros) + "DEFINE m0! @n {@b} { @b } INIT { m60! 0 [ TERP ] }"
    };
    let nested = |opener: &str, closer: &str| {
        format!(
            "DEFINE twice! {{@b}} {{ @b @b }} DO {{ {} TERP {} }}",
            opener.repeat(60),
            closer.repeat(60)
        )
    };
    for source in [
        doubling("M @b M @b"),
        nested("twice! [", "]"),
        nested("CASEV! { 'a', 'b' {", "} }"),
        nested("EACH @n IN 1..2 {", "}"),
        "DO { EACH @a IN 1..999999 { LOOP { EACH @b IN 1..@a { COPY @b } } } }".to_owned(),
        "DEFINE m! @n { EACH @b IN 1..999999 { COPY @b } } DO { EACH @a IN 1..9 { m! @a } }"
            .to_owned(),
        "DO { CASER! { 0..9223372036854775807 { } } }".to_owned(),
        "DO { EACH @n IN -9223372036854775807..9223372036854775807 { } }".to_owned(),
    ] {
        assert!(refusal(&source, &[]).contains("[E0212]"), "{source}");
    }
}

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

#[test]
fn only_the_macros_of_an_included_file_are_taken_and_only_once() {
    let source = "INIT { a! } INCLUDE \"lib/a.6mat\" INCLUDE \"lib/../lib/b.6mat\"";
    assert_stands_for(source, LIBRARY, "INIT { PRINC 'a' PRINC 'a' }");
    assert_eq!(compile(source, LIBRARY).1, "");
}

#[test]
fn an_error_shows_the_values_the_turn_and_the_includes() {
    let report = refusal("INCLUDE \"lib/a.6mat\"\nINIT { b! 7 }", LIBRARY);
    for part in [
        "`b! 7`",
        "@n = 1",
        "`lib/b.6mat` is included here",
        "`lib/a.6mat` is included here",
        "main.6mat:2:8",
    ] {
        assert!(report.contains(part), "{part}: {report}");
    }
}

#[test]
fn a_template_may_repeat_and_may_pass_its_body_to_a_macro() {
    let rules = "UP!  +N  {...}  `EACH @i IN 1..+N { with! @i { ... PRINA +N } }`";
    let source = "INCLUDE \"up.g\" DEFINE with! @n {@b} { PRINA @n @b } DO { UP! 2 { COPY } }";
    assert_stands_for(
        source,
        &[("up.g", rules)],
        "DO { PRINA 1 { COPY PRINA 2 } PRINA 2 { COPY PRINA 2 } }",
    );
    assert!(!compile(source, &[("up.g", rules)]).1.contains("up.g:"));
}

#[test]
fn a_users_case_rule_takes_repetitions_and_several_keys() {
    let files = &[("case.g", "CASEX!  {...}  <...>")];
    let source = "INCLUDE \"case.g\" DO { CASEX! { EACH @c IN \"a\" { @c, 'b'..'c' { } } } }";
    let plain = "DO { PRINC '<' CASEV! { 'a' { } 'b' { } 'c' { } } PRINC '>' }";
    assert_stands_for(source, files, plain);
}

#[test]
fn raw_directives_that_do_not_parse_are_blamed_in_an_included_file_too() {
    let (format, report) = compile(
        "INCLUDE \"raw.6mat\" INIT { raw! }",
        &[("raw.6mat", "DEFINE raw! { |~q| }")],
    );
    assert!(
        format.unwrap().contains("~q") && report.contains("raw.6mat:1:15"),
        "{report}"
    );
}

#[test]
fn plain_text_needs_no_instruction_file() {
    for code in [
        "DO { BAR! 2 AGAIN! { COPY BAR! 1 } AGAIN! { } IFZR { TERP } }",
        "MAIN! { COPY } TERP",
    ] {
        let source = format!("INCLUDE \"lib/bar.g\" {code}");
        assert_eq!(
            format_of(&emitted(&source, LIBRARY), &[]),
            format_of(&source, LIBRARY)
        );
    }
}

#[test]
fn plain_text_keeps_comments_and_plain_macros() {
    let source = "; Title.\n\nDEFINE say! @c { PRINC @c }\n; A dash.\nDEFINE dash! { say! '-' }\n\nDO {\n; Twice.\nEACH @n IN 1..2 { dash! }\nCOPY ; One.\n}\n; End.";
    let plain = "; Title.\n\nDO {\n    ; Twice.\n    dash!\n    dash!\n    COPY  ; One.\n}\n\n; A dash.\nDEFINE dash! { PRINC '-' }\n; End.\n";
    assert_eq!(emitted(source, &[]), plain);
}

#[test]
fn plain_text_may_nest_deeper_than_source_can() {
    let source = format!(
        "DEFINE m! {{@b}} {{ {} @b {} }} DO {{ m! {{ m! {{ TERP }} }} }}",
        "{".repeat(600),
        "}".repeat(600)
    );
    assert_eq!(
        format_of(&emitted(&source, &[]), &[]),
        format_of(&source, &[])
    );
}

/// An example in the manual says what its `DO` prints in a comment that starts with `prints`.
#[test]
fn the_manuals_examples_print_what_they_say() {
    let manual = include_str!("../../../../docs/6mat.md");
    let examples = manual.split("```6mat\n").skip(1).filter_map(|rest| {
        let source = rest.split("```").next()?;
        Some((source, source.split_once("; prints ")?.1.lines().next()?))
    });
    let mut count = 0;
    for (source, printed) in examples {
        assert_eq!(compile(source, &[]).1, "", "{source}");
        let mut output = Vec::new();
        let program = crate::Program::new("example.6mat", source).unwrap();
        program.max_lifetimes(2).run(b"", &mut output).unwrap();
        let first_tape = source
            .split("INIT { PRINA \"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap();
        assert_eq!(
            String::from_utf8(output).unwrap(),
            first_tape.to_owned() + printed
        );
        count += 1;
    }
    assert_eq!(count, manual.matches("; prints ").count());
}
