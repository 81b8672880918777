//! Gives the module a stack for deeply nested programs. WebAssembly cannot grow one.

#[expect(
    clippy::disallowed_macros,
    reason = "Cargo reads a build script's output."
)]
fn main() {
    println!("cargo::rustc-link-arg-cdylib=-zstack-size={}", 32 << 20);
}
