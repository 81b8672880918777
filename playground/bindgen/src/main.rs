//! Writes the JavaScript bindings of a WebAssembly module: `bindgen MODULE FOLDER`.
//!
//! With `KEEP_NAMES` set, the module keeps the names of its functions, for a profiler.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [module, folder] = &env::args_os().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name("sixmat")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(env::var_os("KEEP_NAMES").is_none())
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(())
}
