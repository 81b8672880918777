//! Gives the module a stack for deeply nested programs. WebAssembly cannot grow one.

fn main() {
    println!("cargo::rustc-link-arg-cdylib=-zstack-size={}", 32 << 20);
}
