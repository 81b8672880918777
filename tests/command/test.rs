//! `sixmat test`.

use crate::support::Scratch;

const MACROS: &str = ";;> \"ab\"  twice!  \"aa\"\n;;> \"ab\"  SKIP twice!  \"ba\"\nDEFINE twice! { COPY BACK COPY }\n";
const RULES: &str = ";;> \"a\"  STARS! 2  \"**\"\nSTARS!  +N  ~+N,,,'*<~>\n";

#[test]
fn a_failing_example_is_named_and_counted() {
    let scratch = Scratch::with("twice.6mat", MACROS)
        .and("stars.g", RULES)
        .and("other.mcl", "7o");
    let all = scratch.sixmat(&["test", "."], "");
    assert_eq!(all.status, 1);
    assert!(
        all.stdout
            .starts_with("FAILED SKIP twice! (./twice.6mat:2:11)\n"),
        "{all:?}"
    );
    assert!(all.stdout.contains("this prints \"bb\""));
    assert!(all.stdout.ends_with("\n2 passed, 1 failed\n"));

    let rules = scratch.sixmat(&["test", "stars.g"], "");
    assert_eq!((rules.status, &*rules.stdout), (0, "1 passed, 0 failed\n"));
    let listed = scratch.sixmat(&["test", "-v", "stars.g"], "");
    assert!(
        listed
            .stdout
            .starts_with("passed STARS! 2 (stars.g:1:10)\n")
    );
    assert_eq!(scratch.sixmat(&["test", "other.mcl"], "").status, 2);
}

#[test]
fn a_refused_file_fails_the_run_and_does_not_stop_the_rest() {
    let scratch = Scratch::with("bad.6mat", "DO { NOPE }").and("stars.g", RULES);
    let run = scratch.sixmat(&["test", "bad.6mat", "stars.g"], "");
    assert_eq!((run.status, &*run.stdout), (1, "1 passed, 0 failed\n"));
    assert!(run.stderr.contains("NOPE"));
}

#[test]
fn each_test_of_a_7mat_file_starts_afresh_and_shows_its_own_failure() {
    let source = r#"Int left = 1;
        test "takes one" { left -= 1; print "unseen"; }
        test "has one again" { print 1 / left; }
        test "has none" { print "so far"; print 1 / (left - 1); }"#;
    let finished = Scratch::with("a.7mat", source).sixmat(&["test", "a.7mat"], "");
    let report = finished.stdout;
    assert!(
        report.starts_with("FAILED has none (a.7mat:4:14)\n  > so far\nerror[E0950]"),
        "{report}"
    );
    assert!(report.ends_with("2 passed, 1 failed\n"), "{report}");
    assert_eq!(finished.status, 1);
}
