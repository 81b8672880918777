//! What the functions and lines of a program cost.

use serde_json::{Value, json};
use sixmat::{Cost, Costs};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::compiled::level;
use crate::project::Project;

/// The characters that each function and line compiles to, or `null` if the program has errors.
#[wasm_bindgen]
pub fn sizes(project: &str, is_golf: bool) -> Result<String, JsError> {
    let project = Project::parse(project)?;
    let sizes = project.program.sizes(level(is_golf)).value;
    Ok(describe(&project, sizes).to_string())
}

pub(crate) fn describe(project: &Project, costs: Option<Costs>) -> Value {
    let row = |cost: &Cost| {
        let place = cost.span.as_ref().map(|span| project.place(span));
        json!({"name": cost.name, "place": place, "count": cost.count, "share": cost.share})
    };
    costs.map_or(Value::Null, |costs| {
        json!({
            "total": costs.total,
            "isEstimate": costs.is_estimate,
            "functions": costs.functions.iter().map(row).collect::<Value>(),
            "lines": costs.lines.iter().map(row).collect::<Value>(),
        })
    })
}
