//! The tests that a program and its rules hold.

use serde_json::{Value, json};
use sixmat::{MacroFile, TestResult};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::project::{Project, RULES_NAME};

/// Runs every test. There are no results if the program or its rules have errors.
#[wasm_bindgen]
pub fn test(project: &str) -> Result<String, JsError> {
    let project = Project::parse(project)?;
    let mut report = project.program.test();
    if let Some(results) = report.value.as_mut().filter(|_| !project.rules.is_empty()) {
        let of_rules = MacroFile::new(RULES_NAME, &project.rules).test();
        results.extend(of_rules.value.into_iter().flatten());
        report.diagnostics.extend(of_rules.diagnostics);
    }
    let describe = |result: &TestResult| {
        json!({
            "name": result.name,
            "place": project.place(&result.span),
            "output": result.output,
            "failure": result.failure.as_ref().map(|found| project.problem(found)),
        })
    };
    let results: Value = report.value.iter().flatten().map(describe).collect();
    Ok(json!({"problems": project.problems(&report.diagnostics), "results": results}).to_string())
}
