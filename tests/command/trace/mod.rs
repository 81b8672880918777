//! `sixmat trace`.

mod browser;

use crate::support::Scratch;

const ENDLESS: &str = "INIT { PRINC 'x' } DO { COPY }";

#[test]
fn two_hundred_lifetimes_are_recorded_unless_a_limit_is_given() {
    let scratch = Scratch::with("x.6mat", ENDLESS);
    let usual = scratch.sixmat(&["trace", "x.6mat"], "");
    assert_eq!(usual.stderr, "Wrote 200 lifetimes to x.html\n");
    let limited = scratch.sixmat(&["trace", "x.6mat", "--max-lifetimes", "7", "-o", "y"], "");
    assert_eq!(limited.stderr, "Wrote 7 lifetimes to y\n");
}

#[test]
fn the_page_refers_to_nothing_outside_it() {
    let scratch = Scratch::with("x.6mat", ENDLESS);
    let page = scratch.sixmat(&["trace", "x.6mat", "-o", "-"], "").stdout;
    assert!(page.starts_with("<!doctype html>") && page.contains("default-src 'none'"));
    for reference in ["://", "src=", "href=", "url(", "\nimport "] {
        assert!(!page.contains(reference), "{reference}");
    }
}

#[test]
fn a_tape_cannot_end_the_script_that_holds_it() {
    let scratch = Scratch::with("x.5mat", "</script><!--");
    let page = scratch.sixmat(&["trace", "x.5mat", "-o", "-"], "").stdout;
    assert_eq!(
        page.matches("</script>").count(),
        page.matches("<script").count()
    );
    assert!(!page.contains("<!--"));
}

#[test]
fn a_run_too_large_for_a_page_is_cut_and_says_so() {
    let scratch = Scratch::with("wide.5mat", "~5000,,,'<<~>");
    let finished = scratch.sixmat(&["trace", "wide.5mat", "--max-lifetimes", "100000"], "");
    assert!(finished.stderr.contains("the page is full"), "{finished:?}");
    assert!(finished.stderr.contains("the longest had 5000"));
    assert!(scratch.read("wide.html").len() < 10 << 20);
}

#[test]
fn reaching_the_memory_limit_still_writes_the_page_and_exits_with_3() {
    let scratch = Scratch::with("grow.5mat", "~:[ab~;~:*~{~c~:*~c~}~]");
    let finished = scratch.sixmat(&["trace", "grow.5mat", "--max-memory", "1K"], "");
    assert_eq!(finished.status, 3);
    assert!(finished.stderr.contains("outgrew `--max-memory`"));
    assert!(scratch.read("grow.html").contains("outgrew `--max-memory`"));
}

#[test]
fn a_failure_leaves_the_old_page_and_the_source_whole() {
    let scratch = Scratch::with("x.6mat", "DO { COPPY }").and("x.html", "old");
    assert_eq!(scratch.sixmat(&["trace", "x.6mat"], "").status, 1);
    assert_eq!(scratch.read("x.html"), "old");
    assert_eq!(
        scratch
            .sixmat(&["trace", "x.6mat", "-o", "x.6mat"], "")
            .status,
        2
    );
}

#[test]
fn a_language_with_no_lifetimes_is_refused() {
    let finished = Scratch::with("x.mcl", "1o").sixmat(&["trace", "x.mcl"], "");
    assert_ne!(finished.status, 0);
    assert!(
        finished.stderr.contains("5MAT, 6MAT and 7MAT"),
        "{finished:?}"
    );
}
