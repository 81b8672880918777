//! Runs a program, and keeps as much of the run as a page has room for.

use std::io;
use std::ops::ControlFlow;

use serde_json::{Value, json};
use sixmat_runtime::reference::{Lifetime, Outcome, Source, Step};
use sixmat_runtime::{Input, Options};

use super::moves::{Moves, Replay};
use super::{Budget, shown};
use crate::backend::FormatProgram;
use crate::backend::stepping::sites::{Sites, pointer};
use crate::diagnostic::visible;

/// How many characters of a tape are kept.
const LONGEST_TAPE: usize = 4096;
/// The share of the page for tapes.
const TAPES_SIZE: usize = 3 << 20;
/// The share of the page for output.
const OUTPUT_SIZE: usize = 512 << 10;
/// What a lifetime is charged beyond its tape. This also keeps the picture to a height that a
/// browser can draw.
const LIFETIME_SIZE: usize = 200;
/// The most steps of one lifetime that can be replayed, so that later ones get their turn.
const MOST_STEPS: u64 = 100_000;
/// The most directives that are run, so that a page comes within seconds.
const MOST_DIRECTIVES: u64 = 200_000_000;

/// One lifetime.
pub(super) struct Life {
    tape: String,
    length: usize,
    /// How many steps it took, whether or not they can be replayed.
    steps: u64,
    /// One character for each step that can be.
    codes: String,
    output: String,
}

impl Life {
    pub(super) fn to_json(&self) -> Value {
        json!({"tape": self.tape, "length": self.length, "steps": self.steps, "codes": self.codes, "output": self.output})
    }
}

/// What is kept of a run.
pub(super) struct Recording {
    pub(super) lifetimes: Vec<Life>,
    pub(super) moves: Moves,
    /// How often each site ran.
    pub(super) counts: Vec<u64>,
    /// How the last lifetime ended.
    pub(super) ending: Value,
    pub(super) has_run_out_of_memory: bool,
    /// Why the run was given up, if it was.
    shortfall: Option<String>,
    longest_tape: usize,
    has_room_for_moves: bool,
    output_budget: Budget,
    /// The first lifetime whose output did not fit.
    output_cut_at: Option<usize>,
    directives: u64,
}

/// Runs `program` for as many lifetimes as `options` allow, and at least one.
pub(super) fn record(
    program: &FormatProgram<'_>,
    sites: &Sites,
    options: &Options,
    input: &mut dyn Input,
) -> io::Result<Recording> {
    let mut recording = Recording::new(sites);
    let (mut source, mut budget) = (Source::new(input), Budget(TAPES_SIZE));
    let mut tape: Vec<char> = options.first_tape.chars().collect();
    loop {
        let lifetime = Lifetime {
            tree: program.program.tree(),
            tape: &tape,
            source: &mut source,
            options,
        };
        let (outcome, replay) = recording.run(lifetime, sites)?;
        let number = recording.lifetimes.len();
        let fault = program.fault(sites, &outcome);
        let Outcome::Finished(next) = outcome else {
            recording.has_run_out_of_memory = matches!(outcome, Outcome::MemoryLimit(_));
            if recording.has_run_out_of_memory {
                recording.shortfall = Some(format!(
                    "The recording stops in lifetime {number}: the next tape outgrew `--max-memory`."
                ));
            }
            let printed = shown(replay.printed().iter().copied());
            recording.ending = match fault {
                Some(fault) => {
                    let site = recording.moves.site_index(fault.site);
                    let message = fault.message;
                    json!({"message": message, "site": site, "pointer": fault.pointer, "printed": printed})
                }
                None => recording.give_up(number, &printed),
            };
            return Ok(recording);
        };
        tape = next;
        recording.add_output(&tape);
        let has_room = budget.spend(&kept(&tape), LIFETIME_SIZE);
        let is_last = options.max_lifetimes == Some(number as u64);
        if is_last || !has_room {
            let shortfall = format!("The recording stops at lifetime {number}: the page is full.");
            recording.shortfall = (!is_last).then_some(shortfall);
            recording.longest_tape = recording.longest_tape.max(tape.len());
            let message = "The recording ends here; the program goes on";
            recording.ending = json!({"message": message, "printed": kept(&tape)});
            return Ok(recording);
        }
    }
}

fn clipped(tape: &[char]) -> &[char] {
    &tape[..tape.len().min(LONGEST_TAPE)]
}

fn kept(tape: &[char]) -> String {
    shown(clipped(tape).iter().copied())
}

impl Recording {
    fn new(sites: &Sites) -> Recording {
        Recording {
            lifetimes: Vec::new(),
            moves: Moves::new(),
            counts: vec![0; sites.list.len()],
            ending: Value::Null,
            has_run_out_of_memory: false,
            shortfall: None,
            longest_tape: 0,
            has_room_for_moves: true,
            output_budget: Budget(OUTPUT_SIZE),
            output_cut_at: None,
            directives: 0,
        }
    }

    /// Runs and adds one lifetime.
    fn run(&mut self, lifetime: Lifetime<'_, '_>, sites: &Sites) -> io::Result<(Outcome, Replay)> {
        let (tape, mut steps, mut replay) = (lifetime.tape, 0, Replay::default());
        let outcome = lifetime.observe(Vec::new(), |step| {
            steps += self.observe(&step, sites, &mut replay);
            self.directives += 1;
            if self.directives > MOST_DIRECTIVES {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        })?;
        // Padding can make a long tape with one directive.
        self.directives += tape.len() as u64;
        self.longest_tape = self.longest_tape.max(tape.len());
        self.lifetimes.push(Life {
            tape: kept(tape),
            length: tape.len(),
            steps,
            codes: std::mem::take(&mut replay.codes),
            output: String::new(),
        });
        Ok((outcome, replay))
    }

    /// Records the steps that begin at a directive, and says how many there are.
    fn observe(&mut self, step: &Step<'_>, sites: &Sites, replay: &mut Replay) -> u64 {
        let begun = sites.before(step);
        for site in begun.clone() {
            self.counts[site] += 1;
            if self.has_room_for_moves && replay.steps < MOST_STEPS {
                let printed = clipped(step.printed);
                let recorded = self.moves.record(replay, site, pointer(step), printed);
                self.has_room_for_moves = recorded.is_some();
            }
        }
        begun.len() as u64
    }

    /// Records what the latest lifetime output by printing `tape`.
    fn add_output(&mut self, tape: &[char]) {
        if self.output_cut_at.is_some() {
            return;
        }
        let after_form_feed = tape.rsplit(|&character| character == '\x0c').next();
        let picture = |&character| match character {
            '\n' | '\t' => character,
            other => visible(other),
        };
        let characters = after_form_feed.unwrap_or_default().iter();
        let output: String = characters.take(OUTPUT_SIZE + 1).map(picture).collect();
        if !self.output_budget.spend(&output, 0) {
            self.output_cut_at = Some(self.lifetimes.len());
        } else if let Some(life) = self.lifetimes.last_mut() {
            life.output = output;
        }
    }

    fn give_up(&mut self, lifetime: usize, printed: &str) -> Value {
        self.shortfall = Some(format!(
            "The recording stops in lifetime {lifetime}, after {} million directives and tape \
             characters.",
            MOST_DIRECTIVES / 1_000_000
        ));
        json!({"message": "The recording ends within this lifetime", "printed": printed})
    }

    /// What was left out, in sentences.
    pub(super) fn cuts(&self) -> Vec<String> {
        let mut cuts = Vec::from_iter(self.shortfall.clone());
        if self.longest_tape > LONGEST_TAPE {
            cuts.push(format!(
                "Tapes are cut to their first {LONGEST_TAPE} characters; the longest had {}.",
                self.longest_tape
            ));
        }
        if let Some(lifetime) = self.output_cut_at {
            cuts.push(format!("The output is cut from lifetime {lifetime} on."));
        }
        let is_cut = |life: &Life| (life.codes.chars().count() as u64) < life.steps;
        if let Some(first) = self.lifetimes.iter().position(is_cut) {
            let count = self.lifetimes.iter().filter(|life| is_cut(life)).count();
            cuts.push(format!(
                "Steps are missing from the replay of {count} of the lifetimes, starting with \
                 lifetime {}.",
                first + 1
            ));
        }
        cuts
    }
}
