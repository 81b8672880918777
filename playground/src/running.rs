//! A run that the worker drives.

use std::io::{self, Write};
use std::mem;
use std::time::Duration;

use serde_json::{Value, json};
use sixmat::{Ending, Run, Status};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::costs;
use crate::project::Project;

/// How many bytes of output are sure to be kept. The page shows fewer.
const KEPT_OUTPUT: usize = 4 << 20;

#[wasm_bindgen]
extern "C" {
    /// The milliseconds since the worker started.
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// A program that is running, or that was refused.
#[wasm_bindgen]
pub struct Runner {
    project: Project,
    run: Option<Run>,
    problems: Value,
    status: Status,
    output: Output,
}

#[derive(Default)]
struct Output {
    /// The end of what has been output since the worker last took it.
    kept: Vec<u8>,
    /// How many bytes have been output in all.
    length: u64,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len() as u64;
        self.kept
            .extend_from_slice(&bytes[bytes.len().saturating_sub(KEPT_OUTPUT)..]);
        if self.kept.len() > 2 * KEPT_OUTPUT {
            self.kept.drain(..self.kept.len() - KEPT_OUTPUT);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[wasm_bindgen]
impl Runner {
    /// Starts a project, paused before its first step.
    #[wasm_bindgen(constructor)]
    pub fn new(project: &str, is_profiled: bool) -> Result<Runner, JsError> {
        let project = Project::parse(project)?;
        let report = if is_profiled {
            let clock = || Duration::from_secs_f64(now() / 1000.0);
            project.program.start_profiled(clock)
        } else {
            project.program.start()
        };
        Ok(Runner {
            problems: project.problems(&report.diagnostics),
            run: report.value.filter(|_| project.argument_problem.is_none()),
            project,
            status: Status::Paused,
            output: Output::default(),
        })
    }

    /// Takes up to `steps` steps, and says whether it took them all and can go on.
    pub fn advance(&mut self, steps: u32) -> Result<bool, JsError> {
        let Some(run) = &mut self.run else {
            return Ok(false);
        };
        self.status = run.advance(steps.into(), &mut self.output)?;
        Ok(matches!(self.status, Status::Paused))
    }

    /// Adds to the program's input, and ends that input if `is_last`.
    #[wasm_bindgen(js_name = giveInput)]
    pub fn give_input(&mut self, bytes: &[u8], is_last: bool) {
        let Some(run) = &mut self.run else { return };
        run.give_input(bytes);
        if is_last {
            run.end_input();
        }
    }

    /// What has been output since the last call.
    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> Vec<u8> {
        mem::take(&mut self.output.kept)
    }

    /// The value of a Matrexp program that has finished, given its project and all its input again.
    ///
    /// A run that works out its value can need far more time and memory than one that does not, so
    /// this takes a second run. The value is what that prints beyond the output of the first.
    pub fn result(&self, project: &str, input: &[u8]) -> Result<Option<String>, JsError> {
        let program = Project::parse(project)?.program.print_result(true);
        let Some(mut run) = program.start().value else {
            return Ok(None);
        };
        run.give_input(input);
        run.end_input();
        let mut output = Output::default();
        let Status::Ended(Ending::Finished(_)) = run.advance(u64::MAX, &mut output)? else {
            return Ok(None);
        };
        let length = output.length.saturating_sub(self.output.length) as usize;
        let start = output.kept.len().checked_sub(length);
        Ok(start.map(|start| String::from_utf8_lossy(output.kept[start..].trim_ascii()).into()))
    }

    /// How many steps have finished.
    pub fn steps(&self) -> f64 {
        self.run.as_ref().map_or(0, Run::steps) as f64
    }

    /// The first `limit` characters of the tape, in a language that has one.
    pub fn tape(&self, limit: usize) -> Option<String> {
        Some(self.run.as_ref()?.tape(limit)?.text)
    }

    /// How many characters the tape has.
    #[wasm_bindgen(js_name = tapeLength)]
    pub fn tape_length(&self) -> usize {
        let tape = self.run.as_ref().and_then(|run| run.tape(0));
        tape.map_or(0, |tape| tape.length)
    }

    /// What the lifetimes so far have cost, or `null` if the run is not profiled.
    pub fn profile(&self) -> String {
        costs::describe(&self.project, self.run.as_ref().and_then(Run::profile)).to_string()
    }

    /// What was found before the run began.
    pub fn problems(&self) -> String {
        self.problems.to_string()
    }

    /// Where the run stands.
    pub fn standing(&self) -> String {
        let Some(run) = &self.run else {
            return json!({"status": "refused", "state": []}).to_string();
        };
        let state = run.state().into_iter();
        let state: Value = state.map(|value| json!([value.name, value.text])).collect();
        let mut standing = json!({"state": state, "status": self.status_name()});
        match &self.status {
            Status::Ended(Ending::Finished(status)) => standing["exitStatus"] = json!(status),
            Status::Ended(ending) => {
                standing["problem"] =
                    json!(ending.diagnostic().map(|found| self.project.problem(found)));
            }
            _ => standing["place"] = json!(run.place().map(|span| self.project.place(&span))),
        }
        standing.to_string()
    }

    fn status_name(&self) -> &'static str {
        match &self.status {
            Status::NeedsInput => "waiting",
            Status::Ended(Ending::Finished(_)) => "finished",
            Status::Ended(Ending::Crashed(_)) => "crashed",
            Status::Ended(Ending::LimitReached(_)) => "limited",
            Status::Ended(_) => "failed",
            _ => "paused",
        }
    }
}
