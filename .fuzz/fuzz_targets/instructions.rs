//! Any text as an instruction file, with its last line as the program that uses it.
#![no_main]

use sixmat::Program;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (rules, calls) = text.rsplit_once('\n').unwrap_or((text, ""));
    let program = Program::new("fuzz.6mat", &format!("DO {{ {calls} }}"));
    let _ = program.and_then(|program| program.macros("fuzz.g", rules)?.compile());
});
