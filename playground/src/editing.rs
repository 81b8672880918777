//! What the editors ask.

use std::collections::HashSet;

use serde_json::{Value, json};
use sixmat::{Analysis, Completion, Diagnostic, Language, MacroFile, Piece, Topic};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::offsets::Offsets;
use crate::project::{Project, RULES_NAME};

/// Asks `question` about the program, or about its rule file.
fn ask(
    project: &str,
    is_rules: bool,
    question: impl FnOnce(Analysis<'_>, &Offsets) -> Option<Value>,
) -> Result<String, JsError> {
    let project = Project::parse(project)?;
    let offsets = project.offsets(is_rules);
    let answer = if is_rules {
        question(
            MacroFile::new(RULES_NAME, &project.rules).analyze(),
            offsets,
        )
    } else {
        question(project.program.analyze(), offsets)
    };
    Ok(answer.unwrap_or_default().to_string())
}

/// The coloured pieces of a text.
pub(crate) fn highlights(analysis: &Analysis<'_>, offsets: &Offsets) -> Value {
    let pieces = analysis.highlights().into_iter().map(|piece| {
        let [from, to] = offsets.to_units(&piece.range);
        json!([from, to, format!("{:?}", piece.class).to_lowercase()])
    });
    pieces.collect()
}

/// The coloured pieces of the program, or of its rule file.
#[wasm_bindgen]
pub fn highlight(project: &str, is_rules: bool) -> Result<String, JsError> {
    ask(project, is_rules, |analysis, offsets| {
        Some(highlights(&analysis, offsets))
    })
}

/// Describes the word at `offset`.
#[wasm_bindgen]
pub fn hover(project: &str, is_rules: bool, offset: usize) -> Result<String, JsError> {
    ask(project, is_rules, |analysis, offsets| {
        let hover = analysis.hover(offsets.to_bytes(offset))?;
        Some(json!({"range": offsets.to_units(&hover.range), "markdown": hover.markdown}))
    })
}

/// What may be written at `offset`.
#[wasm_bindgen]
pub fn complete(project: &str, is_rules: bool, offset: usize) -> Result<String, JsError> {
    ask(project, is_rules, |analysis, offsets| {
        let describe = |item: &Completion| {
            let import = analysis.import_for(item).map(
                |fix| json!({"range": offsets.to_units(&fix.span.range), "text": fix.replacement}),
            );
            json!({
                "word": item.word,
                "kind": format!("{:?}", item.kind).to_lowercase(),
                "detail": item.detail,
                "markdown": item.documentation,
                "addition": import,
            })
        };
        let found = analysis.completions(offsets.to_bytes(offset))?;
        let items: Value = found.items.iter().map(describe).collect();
        Some(json!({"range": offsets.to_units(&found.replaced), "items": items}))
    })
}

/// The errors and warnings of the program and its rule file.
#[wasm_bindgen]
pub fn check(project: &str) -> Result<String, JsError> {
    let project = Project::parse(project)?;
    let mut found = project.program.check();
    if !project.rules.is_empty() {
        // The program reaches only some of the rules, and runs none of their examples. Where both
        // checks speak of one place, an error outranks a warning, and then the program's comes first.
        let mut of_rules = MacroFile::new(RULES_NAME, &project.rules).check();
        let errors = places(of_rules.iter().filter(|found| found.is_error()));
        found.retain(|found| found.is_error() || !errors.contains(&place(found)));
        let known = places(found.iter());
        of_rules.retain(|more| !known.contains(&place(more)));
        found.extend(of_rules);
    }
    Ok(project.problems(&found).to_string())
}

fn place(found: &Diagnostic) -> Option<String> {
    found.primary.as_ref().map(|label| label.span.to_string())
}

fn places<'a>(found: impl Iterator<Item = &'a Diagnostic>) -> HashSet<Option<String>> {
    found.map(place).collect()
}

/// The program in the standard layout.
#[wasm_bindgen]
pub fn format(project: &str) -> Result<String, JsError> {
    let report = Project::parse(project)?.program.format();
    Ok(json!({"hasErrors": report.has_errors(), "text": report.value}).to_string())
}

/// Everything that `sixmat explain` describes.
#[wasm_bindgen]
pub fn reference(project: &str) -> Result<String, JsError> {
    let describe = |topic: Topic| {
        let language = topic.language.map(Language::name);
        json!({"language": language, "names": topic.names, "text": topic.text})
    };
    let topics = Project::parse(project)?.program.reference().into_iter();
    Ok(topics.map(describe).collect::<Value>().to_string())
}

/// What each piece of a control string does.
#[wasm_bindgen]
pub fn pieces(project: &str) -> Result<String, JsError> {
    let pieces = Project::parse(project)?.program.pieces().into_iter();
    let describe =
        |piece: Piece| json!({"depth": piece.depth, "text": piece.text, "meaning": piece.meaning});
    Ok(pieces.map(describe).collect::<Value>().to_string())
}
