use super::format;
use crate::language::Formatted;
use crate::languages::sevenmat::library::LIBRARIES;
use crate::languages::sevenmat::syntax::tokens;
use crate::languages::sevenmat::tests::generator::{Random, case};
use crate::languages::sevenmat::tests::with_request;
use crate::source::FileId;

fn formatted(source: &str) -> Option<String> {
    match with_request(source, |request| format(request, &mut Vec::new())) {
        Formatted::Text(text) => Some(text),
        _ => None,
    }
}

#[track_caller]
fn assert_formats(source: &str, expected: &str) {
    assert_eq!(formatted(source).unwrap(), expected);
    assert_eq!(formatted(expected).unwrap(), expected);
}

fn words(source: &str) -> Vec<&str> {
    let tokens = tokens(FileId::BUILT_IN, source);
    tokens.iter().map(|token| token.text).collect()
}

#[test]
fn operators_and_punctuation_are_spaced() {
    assert_formats(
        "func f ( Int [ ] a,struct p [2] b )->Int{return-a [0]- -b[1] . x*!( f(a,b)<<2 ) ;}",
        "func f(Int[] a, struct p[2] b) -> Int { return -a[0] - -b[1].x * !(f(a, b) << 2); }\n",
    );
    assert_formats(
        "Int[]a=[ - 1,Int (\"2\"[0])];",
        "Int[] a = [-1, Int(\"2\"[0])];\n",
    );
}

#[test]
fn statements_get_lines_and_blocks_get_indentation() {
    assert_formats(
        "func main()\n{ for( ; ; ){a=1;break;}\nif(a){}\nelse\nif(b){\n}else{print[1];} }Int g;",
        "func main() {\n    for (;;) {\n        a = 1;\n        break;\n    }\n    \
         if (a) {} else if (b) {} else { print [1]; }\n}\n\nInt g;\n",
    );
}

#[test]
fn a_structure_may_stay_on_one_line() {
    assert_formats("struct p{Int x;Int y;}\n;", "struct p { Int x; Int y; };\n");
}

#[test]
fn comments_and_single_blank_lines_are_kept() {
    assert_formats(
        "\n\n// top  \n\n\nfunc main() {   // head\n\n a = 1;// tail\n\n\n// last\n\n}\n\n",
        "// top\n\nfunc main() { // head\n    a = 1; // tail\n\n    // last\n}\n",
    );
}

#[test]
fn a_comment_after_else_leaves_the_if_where_it_belongs() {
    assert_formats(
        "func f() { if (a) { b(); } else // why\nif (c) { d(); } // so\nelse { e(); } }",
        "func f() {\n    if (a) {\n        b();\n    } else // why\n    if (c) {\n        d();\n    \
         } // so\n    else {\n        e();\n    }\n}\n",
    );
}

#[test]
fn the_rows_of_a_value_are_kept_and_other_breaks_are_not() {
    assert_formats(
        "Int[][] a = [[1,2], // two\n[3],[4]\n];\nInt b = 1 +\nf(\n2);",
        "Int[][] a = [\n    [1, 2], // two\n    [3], [4]\n];\nInt b = 1 + f(2);\n",
    );
}

#[test]
fn every_kind_of_syntax_has_its_spacing() {
    let expected = r#"import "std/list";
const MASK = ~0xFF ^ 1_000 << 2;
enum light { RED, GREEN, }
Map<Str, Map<Int, enum light[]>> seen = {};
func swap<T, U>(ref T[2] a, U in) -> Map<T, U> {
    for (T x in a[:1]) { x >>= in ? a[1:][0] : -1; }
    match (in) {
        RED, GREEN { f(ref a[0], { x: 1, y: [] }); }
        else {}
    }
}

test "swap" { assert(s[i:j] == t[:]); }
"#;
    let spread = words(expected).join("  ").replace(">>  seen", "> > seen");
    assert_formats(&spread, expected);
}

#[test]
fn long_lines_are_wrapped() {
    let expected = include_str!("wrapped.txt");
    assert!(expected.lines().all(|line| line.len() <= super::WIDTH));
    assert_formats(&words(expected).join(" "), expected);
}

#[test]
fn a_long_comment_does_not_break_its_line() {
    let source = format!("Int a = f(1, 2); //{}\n", " word".repeat(30));
    assert_formats(&source, &source);
}

#[test]
fn the_deepest_and_longest_expressions_are_laid_out() {
    let deep = format!("Int a = {}1{};", "f([".repeat(99), "])".repeat(99));
    let long = format!("Int a = 1{};", " + 1".repeat(1_900));
    for source in [deep, long] {
        assert_eq!(words(&formatted(&source).unwrap()), words(&source));
    }
}

#[test]
fn only_a_syntax_error_is_refused() {
    assert_eq!(formatted("func main() { print 1 }"), None);
    assert_formats("Int a = \"text\" + b;", "Int a = \"text\" + b;\n");
    assert_formats("", "");
}

/// The tokens of `source`, with line breaks and comments in about one gap of `rarity`.
fn scrambled(source: &str, random: &mut Random, rarity: usize) -> String {
    let mut scrambled = String::new();
    for word in words(source) {
        scrambled += word;
        scrambled += match random.below(rarity) {
            _ if word.starts_with("//") => "\n",
            0 => random.pick(&[
                "\n",
                "\n\n\n",
                " // note\n",
                "\n// note\n",
                "\n\n// note\n\n",
            ]),
            _ => " ",
        };
    }
    scrambled
}

#[test]
fn any_layout_keeps_its_tokens_and_settles_at_once() {
    let written = LIBRARIES.iter().map(|library| library.1);
    let written = written
        .chain([include_str!("wrapped.txt"); 8])
        .map(str::to_owned);
    for (seed, source) in written
        .chain((0..16).map(|seed| case(seed).source))
        .enumerate()
    {
        let source = scrambled(&source, &mut Random(seed as u64), 3 << (seed % 6));
        let once = formatted(&source).unwrap();
        assert_eq!(words(&once), words(&source));
        assert_eq!(formatted(&once).unwrap(), once);
    }
}
