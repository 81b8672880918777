//! Any text as a 7MAT program: it is refused, or it compiles to 5MAT that can be run.
#![no_main]

use sixmat::Program;

libfuzzer_sys::fuzz_target!(|source: &str| {
    let Ok(program) = Program::new("fuzz.7mat", source) else {
        return;
    };
    let _ = program.format();
    if let Ok(compiled) = program.max_memory(64 << 20).compile() {
        let again = Program::new("fuzz.5mat", &compiled).expect("the name is a known language's");
        again.compile().expect("compiled 7MAT is 5MAT");
        let limited = again.max_memory(1 << 20).max_lifetimes(100);
        let _ = limited.run(b"12\nab\n", &mut Vec::new());
    }
});
