//! Programs at and past the limits on nesting and size.

use super::{Analysed, output_of};
use crate::backend::codes::COMPILING_MEMORY;
use crate::diagnostic::MOST_DIAGNOSTICS;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::limits::{EXPRESSION_HEIGHT, NESTING};
use crate::source::Sources;

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn in_main(body: &str) -> String {
    format!("func main() {{ {body} }}")
}

#[track_caller]
fn assert_too_large(source: &str) {
    let diagnostics = Analysed::new(source).diagnostics;
    let found: Vec<_> = diagnostics.iter().map(|found| found.code).collect();
    assert_eq!(found, [codes::TOO_LARGE]);
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    let shapes: [fn(usize) -> String; 6] = [
        |depth| format!("print {};", nested("1 ? ", "1", " : 0", depth)),
        |depth| {
            format!(
                "{} m; print 1 + len(m);",
                nested("Map<Int, ", "Int", ">", depth)
            )
        },
        |depth| format!("print {};", nested("(", "1", ")", depth)),
        |depth| format!("print {};", nested("Int(0 + ", "1", ")", depth)),
        |depth| {
            format!(
                "Int[2] a = [1, 1]; print {};",
                nested("a[", "0", "]", depth)
            )
        },
        |depth| nested("if (1) {", "print 1;", "}", depth),
    ];
    for shape in shapes {
        assert_eq!(output_of(&in_main(&shape(NESTING - 1)), ""), "1");
        assert_too_large(&in_main(&shape(NESTING)));
    }
}

#[test]
fn long_flat_programs_are_accepted() {
    let sum = |terms: usize| in_main(&format!("print 0{};", " + 1".repeat(terms)));
    assert_eq!(output_of(&sum(EXPRESSION_HEIGHT), ""), "2000");
    assert_too_large(&sum(EXPRESSION_HEIGHT + 1));
    let choices = format!("{} {{ print 1; }}", "if (0) {} else ".repeat(1000));
    assert_eq!(output_of(&in_main(&choices), ""), "1");
}

#[test]
fn long_runs_of_prefixes_and_suffixes_are_refused() {
    assert_too_large(&format!("Int a = {}1;", "-".repeat(5000)));
    assert_too_large(&format!("Str a = a{};", "[0]".repeat(5000)));
    assert_too_large(&format!("Int{} a;", "[]".repeat(5000)));
}

#[test]
fn sizes_multiply_out() {
    assert!(Analysed::new("Int[1000][1000][] a;").program.is_some());
    assert_too_large("Int[1000][1001] a;");
    assert_too_large("Int[99999999999999999999] a;");
    assert_too_large("Str_99999999999 a;");
    let holding = |fields: &str, count| {
        let structure = |n| {
            format!(
                "struct s{n} {{ {} }}",
                fields.replace('#', &format!("{}", n + 1))
            )
        };
        (0..count).map(structure).collect::<String>() + &format!("struct s{count} {{}}")
    };
    assert_too_large(&holding("struct s# a; struct s# b;", 20));
    assert_too_large(&holding("struct s# a;", NESTING));
}

#[test]
fn structure_literals_count_towards_nesting() {
    assert_too_large(&in_main(&format!(
        "print {};",
        nested("({ a: ", "1", "})", NESTING)
    )));
}

#[test]
fn constants_cannot_double_without_end() {
    for (first, mark) in [("7", '*'), ("\"a\"", '+')] {
        let next = |n| format!("const C{} = C{n} {mark} C{n};", n + 1);
        assert_too_large(&format!(
            "const C0 = {first}; {}",
            (0..60).map(next).collect::<String>()
        ));
    }
}

#[test]
fn a_function_cannot_call_itself_with_ever_larger_types() {
    let growing = |calls: &str| format!("func f<T>(T x) {{ {calls} }} func main() {{ f(1); }}");
    assert_too_large(&growing("T[] a = [x]; f(a);"));
    assert_too_large(&growing("T[] a = [x]; T[1] b; f(a); f(b);"));
}

#[test]
fn the_memory_limit_stops_parsing_and_checking_at_the_cause() {
    let wide = format!("Int[] a = [{}];", "1, ".repeat(100_000));
    let copies = format!(
        "const A = \"{}\"; Str[] a = [{}];",
        "a".repeat(90_000),
        "A, ".repeat(300)
    );
    let instances = format!(
        "func f<T>(T x) {{ T[] a; T[1] b; f(a); f(b); {} }} func main() {{ f(1); }}",
        " ".repeat(9000)
    );
    for (source, causes) in [
        (wide, &["1", ","][..]),
        (copies, &["A"]),
        (instances, &["f(a)", "f(b)"]),
    ] {
        let sources = Sources::default();
        sources.set_memory_limit(16 << 20);
        let [refusal] = &Analysed::among(sources, &source).diagnostics[..] else {
            panic!("not one refusal");
        };
        assert_eq!(refusal.code, COMPILING_MEMORY);
        assert!(causes.contains(&&source[refusal.primary.as_ref().unwrap().span.range()]));
    }
}

#[test]
fn a_hopeless_file_gives_a_bounded_number_of_errors() {
    let diagnostics = Analysed::new(&"}".repeat(MOST_DIAGNOSTICS + 100)).diagnostics;
    assert_eq!(diagnostics.len(), MOST_DIAGNOSTICS + 1);
}
