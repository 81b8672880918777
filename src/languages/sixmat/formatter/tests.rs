use proptest::prelude::{Just, Strategy, prop_oneof, proptest};
use proptest::{collection, sample};

use crate::Program;
use crate::language::{Formatted, Request};
use crate::languages::sixmat::syntax::lexer::{self, Rule};
use crate::source::Sources;
use crate::testing::seeded;

/// The formatted text, or the codes of the errors.
fn format(source: &str) -> Result<String, Vec<&'static str>> {
    let (sources, mut diagnostics) = (Sources::default(), Vec::new());
    let request = Request {
        file: sources.add("test.6mat", source.to_owned()),
        sources: &sources,
        macro_files: &[],
    };
    match super::format(request, &mut diagnostics) {
        Formatted::Text(text) => Ok(text),
        _ => Err(diagnostics.iter().map(|error| error.code.name).collect()),
    }
}

#[track_caller]
fn assert_formats(rough: &str, tidy: &str) {
    assert_eq!(format(rough).unwrap(), tidy);
    assert_eq!(format(tidy).unwrap(), tidy);
}

#[test]
fn spacing_and_built_in_words_are_made_standard() {
    assert_formats(
        "define Mine!{copy nil}do{breq\t$v ,'a'\\mine! skipc 'x'[ ]}",
        "DEFINE Mine! { COPY NIL } DO { BREQ $V, 'a' \\ mine! SKIPC 'x' [] }\n",
    );
    assert_formats(" \n\n", "");
}

#[test]
fn a_body_that_spans_lines_is_indented_between_its_brackets() {
    assert_formats(
        "\n\nDO { LOOP {\n\n BRZR\n\n\n\n{ COPY } COPY\n\n} }",
        "DO {\n    LOOP {\n        BRZR\n\n        { COPY } COPY\n    }\n}\n",
    );
}

#[test]
fn arguments_on_a_later_line_are_indented_further() {
    assert_formats(
        "DO {\nBRINC 'a',\n$V, 'z'\nCOPY\n}",
        "DO {\n    BRINC 'a',\n        $V, 'z'\n    COPY\n}\n",
    );
}

#[test]
fn literals_and_raw_directives_are_untouched() {
    let tidy = "INIT { PRINA \"a  \n\n\n  ; b\" PRINC ';' |~a  ~|\n x| }\n";
    assert_formats(tidy, tidy);
}

#[test]
fn the_bodies_of_one_line_clauses_and_definitions_are_aligned() {
    let rough = r#"DEFINE a! {COPY}
DEFINE long! {}
DO { CASES! {
"a" {a!}
; wide
"日本" {long!}
"abcdefgh" {
COPY }
}}"#;
    let tidy = r#"DEFINE a!    { COPY }
DEFINE long! {}
DO {
    CASES! {
        "a"    { a! }
        ; wide
        "日本" { long! }
        "abcdefgh" {
            COPY
        }
    }
}
"#;
    assert_formats(rough, tidy);
}

#[test]
fn trailing_comments_are_aligned_within_a_paragraph() {
    let rough = "\
DO {;one
SKIP 100
COPY 2 ; two
       ; more of two
; own line

COPY         ; three
}";
    let tidy = "\
DO {        ;one
    SKIP 100
    COPY 2  ; two
            ; more of two
    ; own line

    COPY  ; three
}
";
    assert_formats(rough, tidy);
}

#[test]
fn one_long_line_does_not_push_other_comments_away() {
    let long = "x".repeat(80);
    let tidy = format!("INIT {{  ; a\n    PRINA \"{long}\"  ; b\n}}\n");
    assert_formats(&tidy, &tidy);
}

#[test]
fn only_errors_of_syntax_are_refused() {
    assert_eq!(format("DO { COPY"), Err(vec!["E0106"]));
    assert_formats("do{Mine  1,2 copy 'x'}", "DO { Mine 1, 2 COPY 'x' }\n");
}

#[test]
fn parameters_ranges_and_repetitions_are_laid_out() {
    assert_formats(
        "include \"a.6mat\" define m! @a,@B{ @in }{each @c in @a .. @b+1{princ @c\n@in\n}}",
        "INCLUDE \"a.6mat\" DEFINE m! @a, @B {@in} {\n    EACH @c IN @a..@b+1 {\n        PRINC @c\n        @in\n    }\n}\n",
    );
    assert_formats("do { each in include }", "DO { each in include }\n");
}

#[test]
fn a_key_after_a_macro_starts_a_clause() {
    let tidy = "\
CASEV! {
    swap! 'a',
        'b'
    'c'      {}
    'd'..'f' star!
}
";
    assert_formats(&tidy.replace("    ", ""), tidy);
}

/// Instructions, with `·` wherever space may go.
const INSTRUCTIONS: &[&str] = &[
    "copy",
    "Skip·2",
    "BACK·nil",
    "breq·$v·,·';'",
    "BREQ·$r·3",
    "prinl·5·,·?v",
    "skipc·'''",
    "PRINC·'\n'",
    "prina·\" ; 日本 \n\n  { \"",
    "|~%  ~|\n|",
    "Mine!",
    "COPY·\\",
];

/// Instructions with bodies, with `…` for the contents.
const COMPOUNDS: &[&str] = &[
    "{·…·}",
    "[·…·]",
    "loop·3·{·…·}",
    "ifeq!·'a'·,·?v·{·…·}",
    "cases!·{·\"a\"·{·}·\"bcd\"·{·…·}·\"ef\"·{·copy·}·}",
    "caser!·[·0·[·…·]·default·{·}·]",
    "each·@n·,·@c·in·1·..·2·,·\"ab\"·{·copy·@n+1·…·}",
    "both!·'a'·{·…·}",
    "casev!·{·'a'·,·'c'·..·'d'·{·…·}·'e'·both!·'f'·[·]·}",
    "just·9·{·over·1·,·20·{·}·[·…·]·}",
];

const GAPS: &[&str] = &[
    " ",
    " ",
    " ",
    " ",
    "\t\u{A0} ",
    "\n",
    "\n\n\n  ",
    " ; trailing { \n",
    "\n  ; \"own line\n",
    "\n;\n\n",
];

fn program() -> impl Strategy<Value = String> {
    let leaf = sample::select(INSTRUCTIONS).prop_map(str::to_owned);
    let code = leaf.prop_recursive(4, 24, 4, |inner| {
        let wrapper = prop_oneof![Just("…"), sample::select(COMPOUNDS)];
        (wrapper, collection::vec(inner, 0..4))
            .prop_map(|(wrapper, body)| wrapper.replace('…', &body.join("·")))
    });
    let gaps = collection::vec(sample::select(GAPS), 1..40);
    (code, gaps).prop_map(|(code, gaps)| {
        let both = "define·both!·@c·{·@b·}·{·{·princ·@c·@b·}·}";
        format!("·{both}·define·mine!·{{·COPY·}}·do·{{·{code}·}}·")
            .split('·')
            .zip(gaps.iter().cycle())
            .flat_map(|(text, gap)| [text, gap])
            .collect()
    })
}

fn comments(source: &str) -> Vec<&str> {
    lexer::tokens(source)
        .filter(|token| token.rule == Rule::comment)
        .map(|token| token.text.trim_end())
        .collect()
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn formatting_is_idempotent_and_keeps_meaning_and_comments(source in program()) {
        let formatted = format(&source).unwrap();
        assert_eq!(format(&formatted).unwrap(), formatted);
        let compile = |source| Program::new("test.6mat", source).unwrap().compile().unwrap();
        assert_eq!(compile(&formatted), compile(&source));
        assert_eq!(comments(&formatted), comments(&source));
    }
}
