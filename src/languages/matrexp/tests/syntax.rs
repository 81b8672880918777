use proptest::collection::vec;
use proptest::prelude::{Strategy, any, prop_oneof, proptest};
use proptest::sample::Index;
use unicode_width::UnicodeWidthStr;

use super::{draw, matrexp};
use crate::languages::matrexp::Matrexp;
use crate::languages::support::testing::Case;
use crate::testing::seeded;

fn source<'a>(text: &str) -> Case<'a> {
    Case::new(&Matrexp, text)
}

#[test]
fn line_breaks_are_only_whitespace() {
    let drawing = draw("{1} ? {{O 97}} : {O 98}");
    for separator in ["", " ", "\n\n\t"] {
        assert_eq!(source(&drawing.replace('\n', separator)).prints(), "a");
    }
}

#[test]
fn errors_in_cells_point_at_the_fault_and_do_not_hide_each_other() {
    let expected = [
        ("E0602", "x"),
        ("E0602", "."),
        ("E0602", "|"),
        ("E0603", "?"),
        ("E0604", "V0"),
        ("E0604", "V3"),
        ("E0602", "$"),
    ];
    assert_eq!(
        matrexp("x|5.|1 ? 2|1 ? 2 ? 3 : 4 : 5; V0|{V3}; o $").check(),
        expected
    );
}

#[test]
fn errors_in_the_frame_point_at_the_fault() {
    let faults = [
        ("(=)[1|||][-][1|||](==)", "(==)"),
        ("(=)[1|||][-][1|||][-][1|||][-][1|||][--]", "[--]"),
        ("(=)[1||]", "]"),
        ("(=)[1||||]", "|"),
        ("(=)[1|||][2|||]", "2"),
        ("(=)[(=)|||][[1|||]|||][--]", "[--]"),
        ("(=)[--]", "[--]"),
    ];
    for (text, place) in faults {
        assert_eq!(source(text).check(), [("E0601", place)], "{text}");
    }
}

#[test]
fn a_value_may_have_1000_prints() {
    assert_eq!(
        matrexp(&("o".repeat(1000) + "7")).prints(),
        "7".repeat(1000)
    );
    assert_eq!(matrexp(&("o".repeat(1001) + "7")).check(), [("E0605", "o")]);
}

#[test]
fn formatting_lines_everything_up() {
    let formatted = matrexp("o{V1|-2}?1:OI|.50; $ 世界\t!; 1|  2")
        .format()
        .unwrap();
    let expected = [
        "(===============================)",
        "[o (=========) ? 1 : O I|.50| | ]",
        "[  [V1|-2| | ]          |   | | ]",
        "[  [---------]          |   | | ]",
        "[  [1 |  | | ]          |   | | ]",
        "[  [---------]          |   | | ]",
        "[  [1 |  | | ]          |   | | ]",
        "[  [---------]          |   | | ]",
        "[  [1 |  | | ]          |   | | ]",
        "[  (=========)          |   | | ]",
        "[-------------------------------]",
        "[$ 世界 !               |   | | ]",
        "[-------------------------------]",
        "[1                      |2  | | ]",
        "[-------------------------------]",
        "[1                      |   | | ]",
        "(===============================)",
    ];
    assert_eq!(formatted.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn a_drawing_too_large_to_read_back_is_not_made() {
    let wide_and_tall = format!(
        "(=)[{}|$||]{}[-][|||][-][|||][-][|||](=)",
        "1".repeat(30_000),
        "[|x||]".repeat(10_000)
    );
    assert_eq!(source(&wide_and_tall).check(), []);
    assert_eq!(source(&wide_and_tall).format(), None);
}

/// Programs in the shorthand, with rough spacing.
fn shorthand() -> impl Strategy<Value = String> {
    let atom = "( ?-?[0-9]{1,2}\t?|1|0|\\.5|V1|I|!)".prop_map(String::from);
    rows(
        atom.prop_recursive(3, 20, 4, |inner| {
            rows(inner).prop_map(|rows| format!("{{{rows}}}"))
        })
        .boxed(),
    )
}

fn rows(atom: impl Strategy<Value = String> + Clone) -> impl Strategy<Value = String> {
    let value = ("(|||o|O |o O)", atom).prop_map(|(prints, atom)| prints + &atom);
    let cell = prop_oneof![
        20 => value.clone(),
        6 => (value.clone(), value.clone(), value).prop_map(|(test, yes, no)| format!("{test}?{yes} :{no}")),
        3 => " ?",
        1 => "\\$[a-z é世\t]{0,6}(\\[\\(=\\)\\])?",
    ];
    vec(vec(cell, 1..4).prop_map(|cells| cells.join("|")), 1..3).prop_map(|rows| rows.join(";"))
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn formatting_is_idempotent_and_keeps_behaviour_and_text(shorthand in shorthand()) {
        let rough = draw(&shorthand);
        let formatted = source(&rough).format().unwrap();
        assert_eq!(source(&formatted).format().unwrap(), formatted);
        assert!(formatted.lines().all(|line| line.width() == formatted.find('\n').unwrap()));
        let run = |text| source(text).input("input").print_result().max_steps(200).max_memory(16 << 10).run();
        assert_eq!(run(&formatted), run(&rough));
        let text = |drawing: &str| drawing.replace([' ', '\t', '\n', '=', '-'], "");
        assert_eq!(text(&formatted), text(&rough));
    }

    #[test]
    fn a_damaged_drawing_is_refused_with_a_reason_or_formats(
        shorthand in shorthand(),
        place in any::<Index>(),
        cut in 0..3_usize,
        insertion in "([-=()|\\[\\]?:$V\n]|\\PC){0,3}",
    ) {
        let mut characters: Vec<_> = draw(&shorthand).chars().collect();
        let start = place.index(characters.len() - cut);
        characters.splice(start..start + cut, insertion.chars());
        let case = source(&String::from_iter(characters));
        assert_eq!(case.check().is_empty(), case.format().is_some());
    }

    #[test]
    fn random_text_is_refused(text in "(\\(=\\)\\[)?([-=()|\\[\\]?:$V1 \n]|\\PC){0,30}") {
        assert!(!source(&text).check().is_empty());
    }
}
