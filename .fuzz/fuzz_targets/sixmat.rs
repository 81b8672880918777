//! Any text as a 6MAT program: it is refused, or it compiles to a control string.
#![no_main]

use sixmat::Program;

libfuzzer_sys::fuzz_target!(|source: &str| {
    let compiled = Program::new("fuzz.6mat", source).and_then(|program| program.compile());
    // Raw directives are passed through unchecked.
    if let (Ok(compiled), false) = (compiled, source.contains('|')) {
        let again = Program::new("fuzz.5mat", &compiled).and_then(|program| program.compile());
        again.expect("compiled 6MAT is 5MAT");
    }
});
