use proptest::collection::vec;
use proptest::prelude::{Strategy, proptest};

use super::Matag;
use crate::languages::support::testing::Case;
use crate::testing::seeded;

const IDENTITY: [u8; 4] = [1, 0, 0, 1];

fn matag<'a>(source: &str) -> Case<'a> {
    Case::new(&Matag, source)
}

#[track_caller]
fn bytes(source: &str) -> Vec<u8> {
    let run = matag(source).run();
    assert_eq!(run.ending, Ok(0));
    run.output
}

#[test]
fn the_queue_ends_at_a_blank_line_or_at_other_text() {
    assert_eq!(matag("\n\n[[97]][ [98]\n\n[99] ] >>").prints(), "abc");
    assert_eq!(matag("[[97]]\n \n[[98]] >>").run().ending, Err("E0505"));
    assert_eq!(matag("[[97]]\n \n[[98]] >").check(), [("W0501", "[[98]]")]);
}

#[test]
fn malformed_matrices_are_refused_at_the_fault() {
    for (source, place) in [
        ("[[1 2]]", "2"),
        ("[[1,]]", "]"),
        ("[[1],]", "]"),
        ("[1]", "1"),
        ("[[,1]]", ","),
        ("[[1,\n-2]]", "-"),
        ("[[1]\n\n>", ""),
    ] {
        assert_eq!(matag(source).check(), [("E0501", place)], "{source}");
    }
}

#[test]
fn one_check_finds_several_errors() {
    assert_eq!(
        matag("[[1,300],[2]] [] [[]]").check(),
        [
            ("E0504", "300"),
            ("E0503", "[2]"),
            ("E0502", "[]"),
            ("E0502", "[]")
        ]
    );
}

#[test]
fn arithmetic_wraps_and_keeps_its_order() {
    assert_eq!(bytes("[[250,3]] [[10,4]] +>"), [4, 7]);
    assert_eq!(bytes("[[3,9]] [[4,2]] ->"), [255, 7]);
    assert_eq!(bytes("[[2,100]] [[5],[3]] *>"), [54]);
    assert_eq!(bytes("[[5],[3]] [[2,100]] *>"), [10, 244, 6, 44]);
    assert_eq!(bytes("[[1,2,3]] [[0,0],[0,0]] ^>"), [1, 2, 0, 0]);
}

#[test]
fn an_impossible_operation_gives_the_identity() {
    for source in [
        "[[1]] [[1,2]] +>",
        "[[1,2]] [[1],[2]] ->",
        "[[1,2]] [[1,2]] *>",
        "[[4]] |>",
        "[[1,2]] |>",
    ] {
        assert_eq!(bytes(source), IDENTITY, "{source}");
    }
}

#[test]
fn input_is_padded_with_zeros() {
    assert_eq!(
        matag("[[7,7],[7,7]] <>").input(b"\xFFa").run().output,
        [255, 97, 0, 0]
    );
}

#[test]
fn seeking_stops_at_the_first_identity() {
    assert_eq!(bytes("[[5]] [[1,0]] [[1]] [[6]] ?>>>"), [1, 6, 5]);
    assert_eq!(bytes("[[5]] [[6]] ?>>?"), [5, 6]);
}

#[test]
fn a_call_runs_the_first_row_for_the_state() {
    let subprograms = "[[4,0,2],[0,4,13],[0,0,2]] [[4,9,13,13]]";
    assert_eq!(
        matag(&format!(
            "{subprograms} [[0]] [[97]] [[1]] [[98]] [[99]] [[0]] @&@@@"
        ))
        .prints(),
        "abc"
    );
}

#[test]
fn a_redefined_subprogram_still_finishes() {
    assert_eq!(
        matag("[[0,0,9,10,13]] [[0]] [[0]] [[0]] [[0,0,13]] [[1]] [[97]] [[98]] &@").prints(),
        "ab"
    );
}

#[test]
fn only_calls_with_commands_after_them_take_memory() {
    let recursion = |after| {
        matag(&format!("[[0]] [[0,0,8,10,{after}]] &#@"))
            .max_steps(100_000)
            .max_memory(16 << 10)
            .run()
    };
    assert_eq!(recursion("0,99").ending, Err("E0801"));
    assert_eq!(recursion("0,11").ending, Err("E0802"));
}

#[test]
fn the_queue_and_its_matrices_count_against_the_memory_limit() {
    assert_eq!(
        matag("[[0]] [[0,0,8,8,10]] &#@")
            .max_memory(16 << 10)
            .run()
            .ending,
        Err("E0802")
    );
    let outer_product = format!("[{}] [[{}1]] *", "[1]".repeat(200), "1,".repeat(200));
    assert_eq!(
        matag(&outer_product).max_memory(16 << 10).run().ending,
        Err("E0802")
    );
}

#[test]
fn each_rotation_is_a_step_and_no_ops_are_not() {
    let source = "[[97]] [[98]] [[99]] .. and .. then >";
    assert_eq!(matag(source).max_steps(5).prints(), "b");
    assert_eq!(matag(source).max_steps(4).run().ending, Err("E0801"));
}

#[test]
fn formatting_puts_each_matrix_on_a_line() {
    assert_eq!(
        matag(" [ [01, 2][3,4] ] [[5]] >  \n\n  a note\n\n")
            .format()
            .unwrap(),
        "[[1,2],[3,4]]\n[[5]]\n\n>\n\n  a note\n"
    );
    assert_eq!(
        matag("[[1]]\n\n\n  #\n  >").format().unwrap(),
        "[[1]]\n\n  #\n  >\n"
    );
    assert_eq!(matag("[[256]]").format(), None);
}

/// Roughly typed programs, whose matrices are mostly commands and whose commands have prose in them.
fn program() -> impl Strategy<Value = String> {
    let row = |columns| {
        vec("( ?[0-2]|[0-9]|1[0-5]\n?|255)", columns)
            .prop_map(|cells| format!("[{}]", cells.join(",")))
    };
    let matrix =
        (1..6_usize, "(,| |\n,)?", "[ \t]?\n?").prop_flat_map(move |(columns, comma, space)| {
            vec(row(columns), 1..4).prop_map(move |rows| format!("[{}]{space}", rows.join(&comma)))
        });
    (
        vec(matrix, 0..9),
        "(\n\n\\[\\[7\\]\\])?[-:;/+*|#&@?^><.' \n\té0-9a-c]{0,30}",
    )
        .prop_map(|(matrices, commands)| matrices.concat() + &commands)
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn formatting_is_idempotent_and_keeps_behaviour_and_text(source in program()) {
        let formatted = matag(&source).format().unwrap();
        assert_eq!(matag(&formatted).format().unwrap(), formatted);
        let run = |source| matag(source).input("input").max_steps(500).run();
        assert_eq!(run(&formatted), run(&source));
        let text = |source: &str| source.replace([' ', '\t', '\n', ','], "");
        assert_eq!(text(&formatted), text(&source));
    }

    #[test]
    fn any_text_is_refused_with_a_reason_or_runs(source in "(\\[\\[|\\]\\]|[\\[\\],0-9 \n]|\\PC){0,30}") {
        let case = matag(&source).max_steps(500);
        let is_refused = case.check().iter().any(|(code, _)| code.starts_with('E'));
        assert_eq!(is_refused, !matches!(case.run().ending, Ok(0) | Err("E0505" | "E0801")));
    }
}
