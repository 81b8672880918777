//! Where a fault inside a macro is placed, and what its hint says.

use super::extensions::with_program;
use crate::language::Language;
use crate::languages::sixmat::SixMat;

/// For each diagnostic: its code, its file, the text at fault, and its hint.
fn blamed(source: &str, library: &str) -> Vec<[String; 4]> {
    let (found, _) = with_program(source, &[("lib.6mat", library)], |request, found| {
        SixMat.check(request, found);
        let describe = |found: &crate::diagnostic::Diagnostic| {
            let span = found.primary.as_ref().unwrap().span;
            let (file, text) = (
                &request.sources.file(span.file).name,
                request.sources.text_at(span),
            );
            [
                found.code.name,
                file,
                text,
                found.hint.as_deref().unwrap_or_default(),
            ]
            .map(str::to_owned)
        };
        found.iter().map(describe).collect()
    });
    found
}

#[test]
fn a_wrong_value_is_placed_where_it_was_written() {
    for (body, argument) in [
        ("IFEQ! @x, ?V { SKIP }", "\"ab\""),
        ("IFEQ! @x, ?V { SKIP }", "\"a\""),
        ("EACH @turn IN 1..2 { COPY @x }", "'a'"),
        ("CASEV! { @x { SKIP } }", "12"),
        ("EACH @c IN @x { PRINC @c }", "3"),
        ("EACH @c IN 'a'..@x { PRINC @c }", "\"z\""),
        ("PRINC @x+1", "$V"),
        ("IFEQ! $2, @x { SKIP }", "\"abc\""),
        ("copy-until! @x", "1..2"),
    ] {
        let library = format!(
            "DEFINE copy-until! @end {{ COPYC! @end }} DEFINE inner! @first, @x {{ {body} }} DEFINE outer! @y {{ inner! 0, @y }}"
        );
        let source = format!("INCLUDE \"lib.6mat\" INIT {{ TERP }} DO {{ outer! {argument} }}");
        let found = blamed(&source, &library);
        assert_eq!(found.len(), 1, "{body}: {found:?}");
        assert_eq!(found[0][1..3], ["main.6mat", argument], "{body}");
    }
}

#[test]
fn a_library_macro_blames_its_argument() {
    let found = blamed(
        "INCLUDE \"std/text\" INIT { TERP } DO { break-if-in! 12 }",
        "",
    );
    assert_eq!(found[0][1..3], ["main.6mat", "12"]);
}

#[test]
fn a_mistake_in_an_included_macro_is_placed_there_once() {
    for (body, fault) in [
        ("COPPY @n", "COPPY"),
        ("COPY @n, 7", "7"),
        ("TERP @n, @n", "@n"),
    ] {
        let source = "INCLUDE \"lib.6mat\" INIT { TERP } DO { keep! 1 keep! 2 }";
        let found = blamed(source, &format!("DEFINE keep! @n {{ {body} }}"));
        assert_eq!(found.len(), 1, "{found:?}");
        assert_eq!(found[0][1..3], ["lib.6mat", fault]);
    }
}

#[test]
fn a_hint_inside_a_macro_keeps_its_parameters() {
    for (body, hint) in [
        ("IFLT! ?V, @c+1 { SKIP }", "`IFGT! @c+1, ?V`"),
        ("BREQ @c, ?V", "`BREQ @c, $V`"),
    ] {
        let found = blamed(
            &format!("DEFINE t! @c {{ {body} }} INIT {{ TERP }} DO {{ t! '+' }}"),
            "",
        );
        assert!(found[0][3].contains(hint), "{found:?}");
    }
}

#[test]
fn examples_use_the_macros_of_their_file_and_none_of_its_outer_blocks() {
    let source = "INCLUDE \"lib.6mat\"
        ;;> \"ab\"  both!  \"ab\"
        ;;> \"ab\"  one!  \"wrong\"
        ;;> \"ab\"  nope!  \"a\"
        ;;> \"\"  INIT { PRINA \"x\" }  \"x\"
        DEFINE both! { one! one! } ;;> not on a line of its own
        INIT { PRINA \"\n;;> in a string\" }
        DO { both! PRINC '!' }";
    let found = blamed(
        source,
        ";;> \"a\"  one!  \"not this file's\"\nDEFINE one! { COPY }",
    );
    let found: Vec<_> = found.iter().map(|found| [&*found[0], &*found[2]]).collect();
    assert_eq!(found, [["W0212", "one!"], ["W0212", "nope!"]]);
}
