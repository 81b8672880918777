//! What is refused, where, and with what advice.

use super::generator::{Random, case};
use super::{Analysed, output_of};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::syntax::tokens;
use crate::source::FileId;

fn in_main(body: &str) -> String {
    format!("func main() {{\n{body}\n}}\n")
}

/// Each diagnostic as its code and the text that it points at.
fn findings(source: &str) -> Vec<String> {
    let finding = |diagnostic: &Diagnostic| {
        let span = diagnostic.primary.as_ref().unwrap().span;
        format!("{} {}", diagnostic.code.name, &source[span.range()])
    };
    Analysed::new(source)
        .diagnostics
        .iter()
        .map(finding)
        .collect()
}

#[track_caller]
fn assert_finds(source: &str, expected: &[&str]) {
    assert_eq!(findings(source), expected, "{source}");
}

/// The source after every fix is applied.
fn fixed(source: &str) -> String {
    let mut text = source.to_owned();
    for diagnostic in Analysed::new(source).diagnostics.into_iter().rev() {
        let fix = diagnostic.fix.expect(source);
        text.replace_range(fix.span.range(), &fix.replacement);
    }
    text
}

#[test]
fn syntax_and_type_errors_come_in_one_run() {
    let body = "Int a = 1\nprint b;\nif (a = 2) { print 1 + \"x\"; } else { break }\nprint (1;";
    let expected = [
        "E0901 1",
        "E0905 b",
        "E0901 =",
        "E0907 \"x\"",
        "E0901 break",
        "E0901 ;",
    ];
    assert_finds(&in_main(body), &expected);
}

#[test]
fn one_mistake_is_one_error() {
    for (source, expected) in [
        ("func f() -> Int { int n = 1; return n + 1; }", "E0901 int"),
        ("func f() -> Int { return 1 }", "E0901 1"),
        ("Int[] a;\nfunc f(Int i) { a[i] = 1 }", "E0901 1"),
        ("Int[][] a;\nfunc f(Int i) { a[i].push(1); }", "E0901 ("),
        (
            "Int[3][2] a = [[1, 2], [3, 4], [5, 6]];",
            "E0911 [[1, 2], [3, 4], [5, 6]]",
        ),
        ("func f(a) { print a; }\nfunc g() { f(1); }", "E0901 a"),
        ("func f() { for i in 0..3 { print i; break; } }", "E0901 i"),
        ("func f() { print 1,\n2 +,\n3; }", "E0901 ,"),
        ("func f() { Int[2] a = {1, 2}; print a[0]; }", "E0901 1"),
        ("func f() { if (1) {} elif (2) {} else {} }", "E0901 elif"),
        (
            "func f() { g({ a: 1,\n b: + },\n { a: 2 }); }\nfunc g() {}",
            "E0901 +",
        ),
        ("enum e { A B }\nfunc f() { match (A) { B {} } }", "E0901 B"),
        ("func f() { match (1) { 1: {} else {} } }", "E0901 :"),
        ("func f() {\ntest \"t\" {}", "E0903 {"),
        (
            "func f<T>(T x) { print x, y; }\nfunc g() { f(1); f(\"\"); }",
            "E0905 y",
        ),
        ("func f() { print \"open; }", "E0902 \"open; }"),
        ("func f() {\n    if (1) {\n}\nfunc g() {}", "E0903 {"),
        (
            "struct p { Int x = 1; }\nfunc f(struct p v) { print v.x; }",
            "E0901 =",
        ),
        (
            "func f(struct q v) -> Int { return v.x[0] + 1; }",
            "E0905 q",
        ),
        ("func f(Int a) { Str a; a += \"x\"; }", "E0906 a"),
        (
            "struct a { struct b[] x; }\nstruct b { struct a y; }",
            "E0916 struct a",
        ),
    ] {
        assert_finds(source, &[expected]);
    }
}

#[test]
fn fixes_make_the_program_right() {
    for (body, output) in [
        ("int a = 1; a++; print a\nprint 'x', 0XF; # done", "2x15"),
        ("Int count = 1; if (count = 1) { print cuont; }", "1"),
        (
            "if (false) {} elif (1) { print lenn(\"ab\"), \"\\d\"; }",
            "2\\d",
        ),
        ("if (1 and 2) { print 1 or 0; }", "1"),
        (
            "Int16 a = 10; Int b = a; print b + a, b + \"!\", str(b);",
            "2010!10",
        ),
        ("Int[] a; print a.length;;", "0"),
        ("Int spare;", ""),
        (
            "Int[] a = [2, 1]; sort(ref a); print a, trim(\" b\");",
            "[1, 2]b",
        ),
        ("Int[1] a; Int[] b = a; Int[] c = {}; print b, c;", "[0][]"),
        ("Str s; print read_line(s), len(ref s);", "00"),
        (
            "for (Int n in \"a\") { print n; } Str_0 s = \"b\"; print s;",
            "ab",
        ),
    ] {
        let source = fixed(&in_main(body));
        assert_finds(&source, &[]);
        assert_eq!(output_of(&source, ""), output);
    }
}

#[test]
fn habits_of_other_languages_get_advice() {
    for (body, advice) in [
        ("let x = 1;", "starts with its type"),
        ("Int a[3];", "brackets go after the type"),
        ("Int a, b;", "a declaration of its own"),
        ("if (1) print 1;", "between `{` and `}`"),
        ("while 1 < 2 {}", "in parentheses"),
        ("print(1, 2);", "takes no parentheses"),
        ("printf(\"a\");", "write `print"),
        ("Int[] a; a.push(1);", "no methods"),
        ("print 1 < 2 < 3;", "join two with `&&`"),
        ("print 2 ** 3;", "no power"),
        ("print 1.5;", "only integers"),
        ("Int37 a;", "2 to 36"),
        ("Int2_1000 a;", "1 to 999"),
        ("const N = 1;", "outside every function"),
        ("import \"std/math\";", "top level"),
        (
            "switch (1) { case 1: print 1; case 2: print 2; }",
            "`match (value)",
        ),
        ("match (1) { default {} }", "is `else"),
        ("for (c in \"ab\") { print c; }", "needs a type"),
        ("print main<Int>(1);", "names no types"),
        ("print point { x: 1 };", "a structure is written"),
        ("Map<Str, Int> m = {\"a\": 1};", "starts empty"),
        ("print \"abc\"[::2];", "has no step"),
        ("Int n; print len(&n);", "through `ref`"),
        ("if (1) { Int a; } print a;", "before that block"),
    ] {
        let messages = Analysed::new(&in_main(body)).messages();
        assert!(messages.contains(advice), "{messages}");
        assert_eq!(messages.matches("error[").count(), 1, "{messages}");
    }
}

#[test]
fn types_must_agree() {
    for (statement, expected) in [
        ("n = b;", "E0907 b"),
        ("b += n;", "E0907 n"),
        ("print n < s;", "E0907 s"),
        ("list = pair;", "E0907 pair"),
        ("push(list, s);", "E0907 s"),
        ("s -= s;", "E0908 s"),
        ("print list == pair;", "E0907 pair"),
        ("print !s;", "E0908 s"),
        ("print list[s];", "E0908 s"),
        ("print pop(pair);", "E0908 pair"),
        ("print push(list, 1);", "E0908 push(list, 1)"),
        ("print Int(pair);", "E0908 pair"),
        ("print len();", "E0909 len()"),
        ("s[0] = s;", "E0910 s[0]"),
        ("pair = [1];", "E0911 [1]"),
        ("print len([1]);", "E0911 [1]"),
        ("print len(s) << 1;", "E0912 len(s)"),
        ("n = n > 0 ? n : s;", "E0907 s"),
        ("pair += pair;", "E0908 pair"),
        ("list += n;", "E0907 n"),
        ("print n[1:];", "E0908 n"),
        ("print has(list, 1);", "E0908 list"),
        ("print assert(1);", "E0908 assert(1)"),
        ("match (list) {}", "E0908 list"),
        ("match (n) { s {} }", "E0920 s"),
        ("match (n) { \"a\" {} }", "E0907 \"a\""),
        ("list[:1] = list;", "E0910 list[:1]"),
        ("n = {};", "E0911 {}"),
        ("return 1;", "E0913 1"),
        ("continue;", "E0915 continue"),
    ] {
        let head = "func f(Int n, Int2 b, Str s, Int[] list, Int[2] pair)";
        assert_finds(&format!("{head} {{ {statement} }}"), &[expected]);
    }
}

#[test]
fn variables_functions_structures_and_fields_are_named_apart() {
    let source = "struct a { Int a; }
        func a(struct a a) -> Int { Int len = len(\"xy\"); return a.a + len; }
        func main() { struct a a; print a(a); }";
    assert_eq!(output_of(source, ""), "2");
    assert_finds(
        "const A = 1; enum e { B } Int A; Int B;",
        &["E0906 A", "E0906 B"],
    );
    assert_finds("func len() {}", &["E0906 len"]);
}

#[test]
fn a_result_needs_a_return_by_the_written_rule() {
    let is_refused = |body: &str| {
        let source = format!("func f(Int _a) -> Int {{ {body} }}");
        findings(&source) == ["E0914 }"]
    };
    assert!(is_refused(
        "if (_a) { return 1; } else if (1) { return 2; }"
    ));
    assert!(is_refused("while (TRUE) { if (_a) { break; } return 1; }"));
    assert!(is_refused("for (;;) {}"));
    assert!(!is_refused(
        "if (_a) { return 1; } else { while (TRUE) {} }"
    ));
    assert!(!is_refused("while (TRUE) { while (_a) { break; } }"));
}

#[test]
fn what_is_never_read_or_reached_gets_a_warning() {
    let body = "Int a; Int[] b; Int _c; push(b, 1); while (TRUE) { continue; a = 1; } print 2;";
    assert_finds(
        &in_main(body),
        &["W0901 a", "W0901 b", "W0902 a = 1", "W0902 print 2"],
    );
    assert_finds(
        "Int for_later; func f() -> Int { for (;;) {} return 0; }",
        &[],
    );
}

#[test]
fn a_syntax_error_hides_no_name_error_of_its_statement() {
    assert_finds(
        &in_main("Int a = f(b) + ;\nprint a, c"),
        &["E0905 f", "E0905 b", "E0901 ;", "E0901 c", "E0905 c"],
    );
}

#[test]
fn fail_and_a_match_that_cannot_miss_count_as_returns() {
    for (body, findings) in [
        ("fail(\"no\");", &[][..]),
        ("match (A) { A { return 1; } B { fail(\"no\"); } }", &[]),
        ("match (1) { 1 { return 1; } else { return 2; } }", &[]),
        ("match (1) { 1 { return 1; } }", &["E0914 }"]),
        (
            "while (TRUE) { match (A) { else { break; } } }",
            &["E0914 }"],
        ),
    ] {
        assert_finds(
            &format!("enum e {{ A, B }} func f() -> Int {{ {body} }}"),
            findings,
        );
    }
}

#[test]
fn only_a_change_that_nobody_can_see_gets_a_warning() {
    for (function, findings) in [
        ("(Int[] a) -> Int { return pop(a); }", &["W0903 pop(a)"][..]),
        (
            "(Int[] a) { while (a[0] > 9) { a[0] /= 2; } }",
            &["W0903 a[0] /= 2"],
        ),
        ("(Int a) { print a; a = 1; }", &["W0903 a = 1"]),
        ("(ref Int a) { a = 1; }", &[]),
        ("(Int a) { for (; a; a -= 1) { print 1; } }", &[]),
        ("(Int[] a) -> Int[] { push(a, 1); return a; }", &[]),
        ("(Int a, ref Int b) { a += 1; b = a; }", &[]),
    ] {
        assert_finds(&format!("func f{function}"), findings);
    }
}

#[test]
fn a_damaged_program_is_refused_with_an_error_or_accepted() {
    let strays = [
        "{", "}", "(", "]", ";", "=", "else", "func", "struct", "\"", "é", "\n", "x", "",
    ];
    for seed in 0..15 {
        let (source, mut random) = (case(seed).source, Random(seed));
        let tokens = tokens(FileId::BUILT_IN, &source);
        for _ in 0..10 {
            let mut damaged = source.clone();
            damaged.replace_range(random.pick(&tokens).span.range(), random.pick(&strays));
            let analysed = Analysed::new(&damaged);
            assert_eq!(
                analysed.program.is_none(),
                analysed.messages().contains("error[")
            );
        }
    }
}
