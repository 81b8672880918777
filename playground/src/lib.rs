//! The sixmat library as the playground's worker calls it.
//!
//! Structured values cross as JSON, in the shapes that `page/protocol.ts` declares. Every offset
//! counts UTF-16 code units, as JavaScript's do.

mod compiled;
mod costs;
mod editing;
mod links;
mod offsets;
mod project;
mod running;
mod testing;

use serde_json::{Value, json};
use sixmat::Language;
use wasm_bindgen::prelude::wasm_bindgen;

/// Every language.
#[wasm_bindgen]
pub fn languages() -> String {
    let describe = |language: Language| {
        json!({
            "name": language.name(),
            "hasLifetimes": language.has_lifetimes(),
            "takesArguments": language.takes_arguments(),
        })
    };
    Language::all().map(describe).collect::<Value>().to_string()
}
