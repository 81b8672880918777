//! The choices that the checker makes for a program: its types, its constants and its names.

use super::output_of;

#[track_caller]
fn assert_prints(items: &str, body: &str, expected: &str) {
    assert_eq!(
        output_of(&format!("{items} func main() {{ {body} }}"), ""),
        expected
    );
}

#[test]
fn the_words_of_the_newer_features_are_names_too() {
    let items = "struct enum { Int in; } Int const; Int import; Int test; Int Map;
        func match(Int ref) -> Int { return ref + 1; }";
    let body = "struct enum enum; Int ref = 2; match(ref); Map = Map < 5; enum.in = 7;
        for (Int in in [ref]) { print in, const, import, test, Map, match(ref - 1), enum.in; }";
    assert_prints(items, body, "2000127");
}

#[test]
fn operators_bind_from_choice_to_prefix() {
    assert_prints(
        "",
        "print 1 | 6 ^ 3 & 5, 2 & 3 == 2, 0 ? 1 : 0 ? 2 : 3, 1 ? 0 ? 4 : 5 : 6, ~1 * 2;",
        "7135-4",
    );
    assert_prints(
        "",
        r#"print Int2(1) << 1 + 1 | 1, " ", "abc"[1 ? 1 : 0 : 0 ? 1 : 2];"#,
        "101 b",
    );
}

#[test]
fn constants_come_in_any_order_and_stop_early() {
    let items = "const A = B * 2 + (0 && 1 / 0); Int[A - 1] row; const B = 0x1_0 / -5 % 0b111;";
    assert_prints(items, "print A, B, len(row);", "635");
}

#[test]
fn a_local_hides_a_global_from_the_end_of_its_declaration() {
    assert_prints(
        "Int n = 5; const K = 2;",
        r#"if (K) { Int n = n + K; Str K = "k"; print n, K; } print n, K;"#,
        "7k52",
    );
}

#[test]
fn a_type_is_that_of_the_first_argument_that_shows_it() {
    let items = "func second<T>(T _a, T b) -> T { return b; }
        func set<T>(ref T a, T b) { a = b; }";
    let body = r#"Int16 h; Str_1 s; Int[] list; set(ref s, "ab");
        print second(0, 255), second(255, h + 10), second(h, 255), second(s, "cd"), s;
        print second([1], list), second(list, 1 ? [2] : []);"#;
    assert_prints(items, body, "255AFFcda[][2]");
}

#[test]
fn branches_meet_as_operands_do() {
    assert_prints(
        "",
        r#"Int2_2 b; Str_1 s; print 0 ? b : 7, 1 ? "ab" : s, 1 ? 7 : 8;"#,
        "11ab7",
    );
}
