//! A compiled program.

use serde_json::{Value, json};
use sixmat::{Language, Level, Program, Target};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::editing::highlights;
use crate::links::Links;
use crate::offsets::Offsets;
use crate::project::Project;

/// Longer text, in bytes, is shown without colours.
const LONGEST_COLOURED: usize = 300_000;

/// The result of compiling a project.
#[wasm_bindgen]
pub struct Compiled {
    /// `None` if the project has errors, or its language does not compile.
    text: Option<String>,
    links: Option<Links>,
}

#[wasm_bindgen]
impl Compiled {
    /// Compiles a project.
    #[wasm_bindgen(constructor)]
    pub fn new(project: &str, is_golf: bool) -> Result<Compiled, JsError> {
        let project = Project::parse(project)?;
        let level = level(is_golf);
        let program = &project.program;
        // 5MAT is only shortened, and a source map would leave it as it is.
        let is_source = Some(program.language()) == Language::named("5mat");
        let source_map = (!is_source)
            .then(|| program.source_map(level).value)
            .flatten();
        let text = match &source_map {
            Some(source_map) => Some(source_map.text().to_owned()),
            None => program.compile_with(level).value.map(|file| file.text),
        };
        let links = source_map.map(|source_map| Links::new(project, source_map));
        Ok(Compiled { text, links })
    }

    /// The 5MAT, and any 6MAT on the way to it.
    pub fn listings(&self) -> String {
        let intermediate = self.links.as_ref().and_then(Links::intermediate);
        let listings = json!({
            "compiled": self.text.as_deref().map(|text| listing("compiled.5mat", text)),
            "intermediate": intermediate.map(|text| listing("intermediate.6mat", text)),
        });
        listings.to_string()
    }

    /// What belongs with the character at `offset` of a pane, in every pane.
    pub fn point(&self, pane: &str, offset: usize) -> String {
        let links = self.links.as_ref().and_then(|links| links.at(pane, offset));
        links.unwrap_or_default().to_string()
    }
}

/// The program as a file of Lisp or C, or else the problems that prevent that.
#[wasm_bindgen]
pub fn emit(project: &str, is_golf: bool, extension: &str) -> Result<String, JsError> {
    let project = Project::parse(project)?;
    let mut targets = [Target::Lisp, Target::C].into_iter();
    let target = targets.find(|target| target.extension() == extension);
    let target = target.ok_or_else(|| JsError::new("there is no such target"))?;
    let report = project.program.emit(target, level(is_golf));
    Ok(
        json!({"text": report.value, "problems": project.problems(&report.diagnostics)})
            .to_string(),
    )
}

pub(crate) fn level(is_golf: bool) -> Level {
    if is_golf { Level::Golf } else { Level::Default }
}

fn listing(name: &str, text: &str) -> Value {
    let program = (text.len() <= LONGEST_COLOURED).then(|| Program::new(name, text).ok());
    let colour = |program: Program| highlights(&program.analyze(), &Offsets::new(text));
    let highlights = program.flatten().map_or(json!([]), colour);
    json!({"text": text, "length": text.chars().count(), "highlights": highlights})
}
