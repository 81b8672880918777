use super::matrexp;

#[track_caller]
fn result(shorthand: &str) -> String {
    matrexp(shorthand)
        .print_result()
        .prints()
        .trim_end()
        .to_owned()
}

#[test]
fn rows_are_differences_and_the_result_is_their_product() {
    assert_eq!(result("20|1|2|3; |.5; 1||-2"), "-21");
}

#[test]
fn a_matrix_uses_up_the_cell_to_its_right() {
    assert_eq!(result("{V1; 3}|5|1|2"), "12");
    assert_eq!(result("50|||{V1|7}; 2"), "114");
    assert_eq!(result("{4}|{O 65}|1"), "3");
    assert_eq!(result("{V1|9|V1|9}|{6}"), "0");
}

#[test]
fn a_passed_matrix_keeps_the_arguments_around_it() {
    assert_eq!(result("{ {{V2|2}|100} | {V2|V1} }|9"), "7");
}

#[test]
fn each_step_covers_the_whole_matrix_before_the_next() {
    let case = matrexp("{O 101}; o i|O I; o 1 ? O 99 : O I").input("ab7");
    assert_eq!(case.prints(), "1ac7e");
}

#[test]
fn a_condition_gets_no_argument_and_an_operand_gets_zero() {
    assert_eq!(matrexp("o {3|V1} ? 1 : 1").prints(), "3");
    for shorthand in [
        "{O 65; 1 ? 1 : {V2}} ? 1 : 1",
        "{V1 ? 1 : 1}|{V1}",
        "{! ? V1 : 0}",
    ] {
        let run = matrexp(shorthand).run();
        assert_eq!(
            (&run.output[..], run.ending),
            (&[][..], Err("E0606")),
            "{shorthand}"
        );
    }
}

#[test]
fn an_extension_fails_only_when_its_matrix_is_evaluated() {
    assert_eq!(result("0 ? {$ a [note]} : 5"), "5");
    let run = matrexp("O 65; {O 66|$}").run();
    assert_eq!((&run.output[..], run.ending), (&b"A"[..], Err("E0608")));
}

#[test]
fn a_point_with_no_digit_after_it_stays_in_the_input() {
    assert_eq!(
        matrexp("o i|o i; {O I}").input(" -.50 +3.").prints(),
        "-0.53."
    );
    assert_eq!(matrexp("i").input("-.").run().ending, Err("E0607"));
}

#[test]
fn surrogates_pair_up_only_when_they_are_adjacent() {
    assert_eq!(
        matrexp("O 55356|O 57225|O 57225|O 55356; o 1; {O 55356}").prints(),
        "🎉\u{FFFD}\u{FFFD}1\u{FFFD}"
    );
}

#[test]
fn an_argument_that_reads_or_prints_is_evaluated_every_time() {
    assert_eq!(matrexp("{V1; V1}|{{O I}}").input("ab").prints(), "ab");
}

#[test]
fn a_countdown_takes_linear_time_and_constant_memory() {
    let countdown = matrexp("{V1 ? ! : 0 | V1 ? {V2||1} : 0 | -2}|20000");
    assert_eq!(
        countdown
            .max_steps(50_000)
            .max_memory(4 << 10)
            .print_result()
            .prints(),
        "40002\n"
    );
}

#[test]
fn tail_calls_compose_exactly() {
    assert_eq!(result("{3 | V1 ? ! : 1 | V1 ? {V2||1} : 0; .5}|3"), "1");
    assert_eq!(
        result("{V1 ? V1 : 1; V1 ? ! : 1 | V1 ? {V2||1} : 0}|25"),
        "15511210043330985984000000"
    );
}

#[test]
fn endless_tail_calls_take_constant_memory() {
    let through_an_argument = "{ {V1} | {V2|V2} }|{ {V1} | {V2|V2} }";
    let with_an_unused_closure = "{ {!|{V3}; 1 ? 1 : V1} }|1";
    for shorthand in ["O 49|!", through_an_argument, with_an_unused_closure] {
        assert_eq!(
            matrexp(shorthand)
                .print_result()
                .max_steps(20_000)
                .max_memory(4 << 10)
                .run()
                .ending,
            Err("E0801"),
            "{shorthand}"
        );
    }
}

#[test]
fn deep_recursion_and_long_chains_of_arguments_live_on_the_heap() {
    assert_eq!(
        result("{V1 ? ! : 0 | V1 ? {V2||1} : 0 | {-1}}|50000"),
        "50001"
    );
    for chain in ["!|{V2||1}", "!|{V2|V1}"] {
        assert_eq!(
            matrexp(chain).max_memory(8 << 20).run().ending,
            Err("E0802")
        );
    }
}

#[test]
fn huge_and_tiny_numbers_count_against_the_memory_limit() {
    for start in ["3", ".1"] {
        assert_eq!(
            matrexp(&format!("{{V1 ? ! : 0 | {{V2; V2}}}}|{start}"))
                .max_memory(32 << 10)
                .run()
                .ending,
            Err("E0802")
        );
    }
}

#[test]
fn a_step_is_one_evaluation() {
    assert_eq!(matrexp("{1}; {o 2}").max_steps(3).prints(), "2");
    assert_eq!(
        matrexp("{1}; {o 2}").max_steps(2).run().ending,
        Err("E0801")
    );
}
