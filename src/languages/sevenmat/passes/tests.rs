//! Shows what each pass makes of a small program. The snapshots have the source above the result.

use super::{OPTIMISING, Stage, apply, run};
use crate::languages::sevenmat::compilation::{Mode, lower_program};
use crate::languages::sevenmat::ir::printer::Printer;
use crate::languages::sevenmat::lower::Lowered;
use crate::languages::sevenmat::tests::with_request;
use crate::languages::sevenmat::{analyse, schedule};

fn lowered(source: &str) -> Lowered {
    with_request(source, |request| {
        let checked = analyse(request, &mut Vec::new()).expect("the source has no errors");
        lower_program(&checked, request, Mode::Fast, &mut Vec::new()).expect("it can be lowered")
    })
}

/// The source, and the program before and after the first run of a pass.
fn before_and_after(stage: Stage, source: &str) -> String {
    let Lowered {
        mut program,
        counting,
        ..
    } = lowered(source);
    for &earlier in OPTIMISING.iter().take_while(|&&earlier| earlier != stage) {
        apply(earlier, &mut program, counting, Mode::Fast);
    }
    let before = Printer::new(&program).program();
    apply(stage, &mut program, counting, Mode::Fast);
    let after = Printer::new(&program).program();
    assert_ne!(before, after);
    format!("{source}\n\n--- before\n{before}\n--- after\n{after}")
}

fn states(source: &str, mode: Mode) -> String {
    let Lowered {
        mut program,
        counting,
        ..
    } = lowered(source);
    run(&mut program, counting, mode);
    let machine = schedule::schedule(&program, mode);
    format!(
        "{source}\n\n{}",
        schedule::printer::print(&machine, &program)
    )
}

#[test]
fn a_list_is_shared_while_it_is_needed_and_then_moved() {
    let source = "func main() { Int[] a = [1]; Int[] b = a; Int[] c = a; print b[0], c[0]; }";
    insta::assert_snapshot!(before_and_after(Stage::Count, source));
}

#[test]
fn a_result_goes_straight_to_its_variable() {
    let source = "func main() { Int n = len(read_line()); n += 1; n *= 2; print n; }";
    insta::assert_snapshot!(before_and_after(Stage::Coalesce, source));
}

#[test]
fn a_parameter_that_is_always_the_same_is_a_constant() {
    let source = "func show(Int n) { print n + 1; }\nfunc main() { show(7); show(7); }";
    insta::assert_snapshot!(before_and_after(Stage::Constants, source));
}

#[test]
fn a_quotient_and_its_remainder_come_from_one_division() {
    let source = "func main() { Int n = len(read_line()); print 1000 / n, 1000 % n; }";
    insta::assert_snapshot!(before_and_after(Stage::Propagate, source));
}

#[test]
fn an_unused_length_is_not_measured() {
    insta::assert_snapshot!(before_and_after(
        Stage::DeadCode,
        "func main() { print read_line(); }"
    ));
}

#[test]
fn a_function_that_is_called_once_is_inlined() {
    let source = "func echo() { print read_line(); }\nfunc main() { echo(); }";
    insta::assert_snapshot!(before_and_after(Stage::Inline, source));
}

#[test]
fn a_global_that_only_main_uses_becomes_a_local() {
    let source = "Str last;\nfunc main() { while (TRUE) { print last; last = read_line(); } }";
    insta::assert_snapshot!(before_and_after(Stage::Globals, source));
}

#[test]
fn a_long_pass_outside_loops_gets_one_copy() {
    let source =
        "func main() { if (ord(read_char()) + 1 == ord(read_char()) + 1) { print \"same\"; } }";
    insta::assert_snapshot!(before_and_after(Stage::Outline, source));
}

#[test]
fn a_lifetime_makes_many_tests_and_changes() {
    let source = "func main() {\n    for (Int n = 99; n != 1;) {\n        if (n % 2 == 0) { n /= 2; print \"/\"; } else { n += 1; print \"+\"; }\n    }\n}";
    insta::assert_snapshot!(states(source, Mode::Fast));
}

#[test]
fn a_last_addition_returns_for_its_function() {
    let source = "func total(Int n) -> Int { return n == 0 ? 0 : n + total(n - 1); }\nfunc main() { if (total(4) == 10) { print \"ten\"; } }";
    insta::assert_snapshot!(states(source, Mode::Fast));
}
