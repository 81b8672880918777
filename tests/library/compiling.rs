//! Compiled text, source maps and expansions.

use sixmat::Level;

use crate::{examples, program};

#[test]
fn a_source_map_covers_the_compiled_text_and_leads_back_to_the_program() {
    let small = |(name, source): &(String, String)| !name.ends_with("5mat") && source.len() < 1200;
    let mut mapped = 0;
    for (name, source) in examples().into_iter().filter(small) {
        let program = program(&name, &source);
        for level in [Level::None, Level::Default, Level::Golf] {
            let Some(map) = program.source_map(level).value else {
                continue;
            };
            let text = program.compile_with(level).value.unwrap().text;
            assert_eq!(
                map.text(),
                text.strip_suffix('\n').unwrap_or(&text),
                "{name}"
            );
            let pieces = map
                .mappings()
                .iter()
                .map(|piece| &map.text()[piece.range.clone()]);
            assert_eq!(pieces.collect::<String>(), map.text(), "{name}");
            let is_traced = |piece| {
                map.chain(piece)
                    .first()
                    .is_some_and(|call| call.span.file == name)
            };
            assert!(map.mappings().iter().any(is_traced), "{name}");
            mapped += 1;
        }
    }
    assert!(mapped >= 9, "only {mapped} were mapped");
}

#[test]
fn a_chain_passes_through_macros_and_rules() {
    let source = "DEFINE twice! { STARS! 2 }\nINIT { twice! }\nDO { CRASH }";
    let program = program("stars.6mat", source)
        .macros("stars.g", "STARS!  +N  ~+N,,,'*<~>")
        .unwrap();
    let map = program.source_map(Level::None).into_result().unwrap();
    drop(program);
    let mut pieces = map.mappings().iter();
    let stars = pieces.find(|piece| &map.text()[piece.range.clone()] == "~2,,,'*<");
    let chain = map.chain(stars.unwrap());
    let calls: Vec<_> = chain
        .iter()
        .map(|call| (call.message.as_str(), call.span.line))
        .collect();
    assert_eq!(calls, [("twice!", 2), ("STARS! 2", 1)]);
    assert_eq!(map.intermediate(), None);
}

#[test]
fn the_calls_that_expand_are_given_beside_the_errors() {
    let report = program("half.6mat", "INIT { PRINC 'a' } DO { SKIP 2 COPPY }").expand(..);
    assert!(report.has_errors());
    let calls = report.value.unwrap();
    assert!(calls.iter().any(|call| call.format_text == "~2*"));
}
