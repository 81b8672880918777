//! Any text as a 5MAT program: it is refused, or what the optimiser prints parses again.
#![no_main]

use sixmat::Program;

libfuzzer_sys::fuzz_target!(|source: &str| {
    let compile = |text: &str| Program::new("fuzz.5mat", text)?.compile();
    if let Ok(printed) = compile(source) {
        compile(&printed).expect("printed 5MAT parses");
    }
});
