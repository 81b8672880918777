//! What the page holds: a program, its rule file and its settings.

use std::io;
use std::sync::Arc;

use serde_json::{Value, json};
use sixmat::format::read::{self, ReadError};
use sixmat::{Diagnostic, Label, Language, Loader, Program, Span};
use wasm_bindgen::JsError;

use crate::offsets::Offsets;

/// The name of the rule file, in messages and for `INCLUDE`.
pub(crate) const RULES_NAME: &str = "rules.g";

/// More than this would slow the page down, and tell its user nothing new.
const MOST_DIAGNOSTICS: usize = 200;

pub(crate) struct Project {
    pub(crate) program: Program,
    pub(crate) rules: String,
    /// What is wrong with the arguments, if anything. The program then has none.
    pub(crate) argument_problem: Option<Value>,
    source: String,
    name: String,
    source_offsets: Offsets,
    rules_offsets: Offsets,
}

/// The files that a program can include, by path.
struct Files(Value);

impl Loader for Files {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let reason = format!("this page has only `{RULES_NAME}` and the libraries in `std/`");
        let text = self.0[path].as_str();
        text.map(Vec::from)
            .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, reason))
    }
}

impl Project {
    pub(crate) fn parse(json: &str) -> Result<Project, JsError> {
        let fields: Value = serde_json::from_str(json)?;
        let text = |field: &str| fields[field].as_str().unwrap_or_default();
        let language = Language::named(text("language"));
        let language = language.ok_or_else(|| JsError::new("there is no such language"))?;
        let name = format!("program.{}", language.name().to_lowercase());
        let (source, rules) = (text("source"), text("rules"));
        let mut files = fields["files"].as_object().cloned().unwrap_or_default();
        files.entry(RULES_NAME).or_insert(rules.into());
        let mut program = Program::from_bytes(language, &name, source.into())
            .loader(Arc::new(Files(files.into())));
        if !rules.is_empty() {
            program = program.macros_from_bytes(RULES_NAME, rules.into());
        }
        let mut argument_problem = None;
        match read::words(text("arguments")) {
            Ok(arguments) => program = program.arguments(arguments),
            Err(error) => argument_problem = Some(misread(text("arguments"), &error)),
        }
        Ok(Project {
            argument_problem,
            program: configure(program, &fields["settings"]),
            rules: rules.to_owned(),
            source: source.trim_start_matches('\u{feff}').to_owned(),
            name,
            source_offsets: Offsets::new(source),
            rules_offsets: Offsets::new(rules),
        })
    }

    pub(crate) fn offsets(&self, is_rules: bool) -> &Offsets {
        if is_rules {
            &self.rules_offsets
        } else {
            &self.source_offsets
        }
    }

    /// The pane that shows the file called `name`, with its text and its offsets.
    pub(crate) fn file(&self, name: &str) -> Option<(&'static str, &str, &Offsets)> {
        if name == RULES_NAME {
            Some(("rules", &self.rules, &self.rules_offsets))
        } else {
            (name == self.name).then_some(("source", &self.source, &self.source_offsets))
        }
    }

    /// Where the page shows `span`, or `null`.
    pub(crate) fn place(&self, span: &Span) -> Value {
        let Some((pane, _, offsets)) = self.file(&span.file) else {
            return Value::Null;
        };
        json!({"pane": pane, "range": offsets.to_units(&span.range), "line": span.line})
    }

    /// The errors, and then the warnings.
    pub(crate) fn problems(&self, diagnostics: &[Diagnostic]) -> Value {
        let (errors, others): (Vec<_>, Vec<_>) =
            diagnostics.iter().partition(|found| found.is_error());
        let shown = errors.into_iter().chain(others).take(MOST_DIAGNOSTICS);
        let shown = shown.map(|found| self.problem(found));
        self.argument_problem.iter().cloned().chain(shown).collect()
    }

    /// A fault that lies in a file that the page does not show is placed at the call that led to it.
    pub(crate) fn problem(&self, found: &Diagnostic) -> Value {
        let labels = found
            .primary
            .iter()
            .chain(&found.backtrace)
            .chain(&found.related);
        let places = labels.map(|label: &Label| self.place(&label.span));
        let places: Vec<_> = places.filter(|place| !place.is_null()).collect();
        let fix = found
            .fix
            .as_ref()
            .filter(|fix| self.file(&fix.span.file).is_some());
        json!({
            "severity": found.severity.to_string(),
            "code": found.code,
            "message": found.message,
            "label": found.primary.as_ref().map_or("", |label| &label.message),
            "hint": found.hint,
            "places": places,
            "fix": fix.map(|fix| json!({"place": self.place(&fix.span), "text": fix.replacement})),
            "rendered": found.to_string(),
        })
    }
}

/// A problem in the box of arguments, which is no file and so has no diagnostic of its own.
fn misread(words: &str, error: &ReadError) -> Value {
    let words = words.replace(['\n', '\t'], " ");
    let before = &words[..words.floor_char_boundary(error.offset)];
    let column = before.chars().count() + 1;
    let message = format!("at character {column} of the arguments: {}", error.message);
    json!({
        "severity": "error",
        "code": "",
        "message": message,
        "label": "",
        "hint": null,
        "places": [],
        "fix": null,
        "rendered": format!("error: {message}\n  │ {words}\n  │ {:>column$}\n", "^"),
    })
}

fn configure(mut program: Program, settings: &Value) -> Program {
    let is_set = |flag: &str| settings[flag] == true;
    if let Some(bytes) = settings["maxMemory"].as_u64() {
        program = program.max_memory(bytes);
    }
    if let Some(lifetimes) = settings["maxLifetimes"].as_u64() {
        program = program.max_lifetimes(lifetimes);
    }
    if let Some(steps) = settings["maxSteps"].as_u64() {
        program = program.max_steps(steps);
    }
    program
        .first_tape(settings["firstTape"].as_str().unwrap_or_default())
        .whole_tape(is_set("wholeTape"))
        .strip_newline(is_set("stripNewline"))
        .print_result(is_set("printResult"))
        .exit_with_result(is_set("exitWithResult"))
        .deny_warnings(is_set("denyWarnings"))
}
