//! Data that is too large for the random programs: long strings, wide elements and full tables.

use super::evaluator::evaluate;
use super::{Analysed, with_request};
use crate::backend::FormatLanguage;
use crate::backend::optimizer::Level;
use crate::language::{Executable, Outcome, RunOptions};
use crate::languages::sevenmat::SevenMat;

/// The program must finish, and print what the evaluator prints.
#[track_caller]
fn assert_agrees(source: &str, input: &str) {
    let expected = evaluate(Analysed::new(source).program(), input, usize::MAX).output;
    assert!(!expected.is_empty());
    with_request(source, |request| {
        let program = SevenMat.load_format(request, Level::Default, &mut Vec::new());
        let mut output = Vec::new();
        let outcome = program.expect("it compiles").run(
            &RunOptions::default(),
            &mut input.as_bytes(),
            &mut output,
        );
        assert!(matches!(outcome, Ok(Outcome::Finished(0))), "{outcome:?}");
        assert_eq!(String::from_utf8_lossy(&output), expected);
    });
}

#[test]
fn a_string_of_several_chunks_is_still_a_value() {
    let source = r#"
        func grown(Str text) -> Str { text += text[:1000]; return text; }
        func main() {
            Str all = read_all();
            Str copy = all;
            Str[] kept = [all, "", all[999:2001]];
            for (Int i = 0; i < 12; i += 1) { all += all[i * 170:i * 170 + 99]; kept[1] += all[:100]; }
            Map<Str, Int> seen;
            seen[all] = 1; seen[copy] = 2;
            Int count;
            for (Str c in all) { count += c == "é"; }
            Str_1500 cut = grown(copy);
            print len(all), all[2999], all[3000], all[len(all) - 1], copy == kept[0], copy < all, count;
            print seen[kept[0]], len(cut), cut[1490:], kept[1][990:1010], kept[2], all[2000:2000];
        }"#;
    let input: String = (0..500).map(|n| format!("{n:3}é,")).collect();
    assert_agrees(source, &input);
}

#[test]
fn slots_widen_without_changing_a_copy() {
    let source = r#"
        struct row { Int value; Int[] inner; }
        func main() {
            Int[] numbers = [1, -2, 3];
            struct row[] rows;
            for (Int i = 0; i < 9; i += 1) {
                Int[] before = numbers;
                numbers[i % 3] = numbers[(i + 2) % 3] * numbers[(i + 2) % 3] * 12345 - i;
                push(rows, { value: numbers[0], inner: before });
                push(rows[i / 2].inner, i);
            }
            for (struct row row in rows) { print row.value % 1000003, len(row.inner), row.inner[1] % 97, " "; }
        }"#;
    assert_agrees(source, "");
}

#[test]
fn a_map_keeps_its_order_through_growth_and_removal() {
    let source = r#"
        func main() {
            Map<Int, Str[]> map;
            for (Int i = 0; i < 130; i += 1) { push(map[i * 37 % 111 + i / 3 - 50], Str(i)); }
            Map<Int, Str[]> copy = map;
            for (Int key in copy) { if (key % 12 != 0) { remove(map, key); } }
            map[7] = copy[-50];
            print map, len(copy), has(copy, -49), has(map, -49);
        }"#;
    assert_agrees(source, "");
}

#[test]
fn dividing_by_a_constant_rounds_down() {
    let source = r#"
        func main() {
            for (Int x = -30000; x < 30000; x += 2731) {
                Int y = x * x * x - 8191;
                print y / 8191, " ", y % 8191, " ", x / 4096, " ", x / 7, x % 31, x / 25, x * -73, "\n";
            }
        }"#;
    assert_agrees(source, "");
}
