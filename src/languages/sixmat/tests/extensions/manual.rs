//! The examples in `docs/6mat.md`.

use super::compile;

/// An example in the manual says what its `DO` prints in a comment that starts with `prints`.
#[test]
fn the_manuals_examples_print_what_they_say() {
    let manual = include_str!("../../../../../docs/6mat.md");
    let examples = manual.split("```6mat\n").skip(1).filter_map(|rest| {
        let source = rest.split("```").next()?;
        Some((source, source.split_once("; prints ")?.1.lines().next()?))
    });
    let mut count = 0;
    for (source, printed) in examples {
        assert_eq!(compile(source, &[]).1, "", "{source}");
        let mut output = Vec::new();
        let program = crate::Program::new("example.6mat", source).unwrap();
        program.max_lifetimes(2).run(b"", &mut output).unwrap();
        let first_tape = source
            .split("INIT { PRINA \"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap();
        assert_eq!(
            String::from_utf8(output).unwrap(),
            first_tape.to_owned() + printed
        );
        count += 1;
    }
    assert_eq!(count, manual.matches("; prints ").count());
}
