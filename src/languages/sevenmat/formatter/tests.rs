use super::format;
use crate::language::Formatted;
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
fn a_broken_statement_is_indented_by_its_brackets() {
    assert_formats(
        "Int[][] a = [\n[1,\n2], // two\n[3]\n];\nInt b = 1 +\n2;",
        "Int[][] a = [\n    [1,\n        2], // two\n    [3]\n];\nInt b = 1 +\n    2;\n",
    );
}

#[test]
fn only_a_syntax_error_is_refused() {
    assert_eq!(formatted("func main() { print 1 }"), None);
    assert_formats("Int a = \"text\" + b;", "Int a = \"text\" + b;\n");
    assert_formats("", "");
}

#[test]
fn any_layout_keeps_its_tokens_and_settles_at_once() {
    for seed in 0..20 {
        let (source, mut random) = (case(seed).source, Random(seed));
        let mut scrambled = String::new();
        for word in words(&source) {
            scrambled += word;
            scrambled += match random.below(4 + 4 * seed as usize) {
                0 => random.pick(&["\n", "\n\n\n", " // note\n", "\n// note\n"]),
                _ => " ",
            };
        }
        let once = formatted(&scrambled).unwrap();
        assert_eq!(words(&once), words(&scrambled));
        assert_eq!(formatted(&once).unwrap(), once);
    }
}
