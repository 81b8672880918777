//! What `--emit 6mat` writes.

use super::{LIBRARY, emitted, format_of};

#[test]
fn plain_text_needs_no_instruction_file() {
    for code in [
        "DO { BAR! 2 AGAIN! { COPY BAR! 1 } AGAIN! { } IFZR { TERP } }",
        "MAIN! { COPY } TERP",
    ] {
        let source = format!("INCLUDE \"lib/bar.g\" {code}");
        assert_eq!(
            format_of(&emitted(&source, LIBRARY), &[]),
            format_of(&source, LIBRARY)
        );
    }
}

#[test]
fn plain_text_keeps_comments_and_plain_macros() {
    let source = "; Title.\n\nDEFINE say! @c { PRINC @c }\n; A dash.\nDEFINE dash! { say! '-' }\n\nDO {\n; Twice.\nEACH @n IN 1..2 { dash! }\nCOPY ; One.\n}\n; End.";
    let plain = "; Title.\n\nDO {\n    ; Twice.\n    dash!\n    dash!\n    COPY  ; One.\n}\n\n; A dash.\nDEFINE dash! { PRINC '-' }\n; End.\n";
    assert_eq!(emitted(source, &[]), plain);
}

#[test]
fn plain_text_may_nest_deeper_than_source_can() {
    let source = format!(
        "DEFINE m! {{@b}} {{ {} @b {} }} DO {{ m! {{ m! {{ TERP }} }} }}",
        "{".repeat(600),
        "}".repeat(600)
    );
    assert_eq!(
        format_of(&emitted(&source, &[]), &[]),
        format_of(&source, &[])
    );
}
