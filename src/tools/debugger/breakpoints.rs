//! Where and when a run should pause.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use super::command::Event;
use crate::diagnostic::suggestion::nearest;
use crate::language::{Stepper, clip};
use crate::source::{FileId, Sources, Span};

struct Breakpoint {
    number: u64,
    description: String,
    trigger: Trigger,
    /// An expression that must hold as well.
    condition: Option<String>,
}

enum Trigger {
    /// The step that starts at `first`, and any arrival in `region` from outside it.
    Place {
        first: Span,
        region: Range<usize>,
    },
    /// Any of these steps.
    Uses(BTreeSet<Span>),
    Text(String),
    AnyStep,
}

/// The breakpoints that are set. A number is never used twice.
#[derive(Default)]
pub(super) struct Breakpoints {
    list: Vec<Breakpoint>,
    made: u64,
}

/// Where breakpoints can go.
pub(super) struct Code<'a> {
    pub(super) sources: &'a Sources,
    pub(super) program: FileId,
    pub(super) places: Vec<Span>,
    /// See [`Stepper::names`](crate::language::Stepper::names).
    pub(super) names: BTreeMap<String, BTreeSet<Span>>,
    /// What a text is looked for in, as the start of a clause.
    pub(super) searched: &'static str,
}

impl Breakpoints {
    /// Adds a breakpoint, and says what it does.
    pub(super) fn add(
        &mut self,
        event: Event,
        condition: Option<String>,
        code: &Code<'_>,
        stepper: &dyn Stepper,
    ) -> Result<String, String> {
        let (trigger, description, remark) = match event {
            Event::Text(text) => {
                let shown = clip::head(text.chars(), 1);
                let description = format!("when {} \"{shown}\"", code.searched);
                (Trigger::Text(text), description, String::new())
            }
            Event::Name(name) => {
                let (name, uses) = code.uses(&name)?;
                (
                    Trigger::Uses(uses.clone()),
                    format!("at `{name}`"),
                    String::new(),
                )
            }
            Event::AnyStep => (Trigger::AnyStep, "at any step".to_owned(), String::new()),
            Event::Place { file, line, column } => {
                code.resolve(code.file(file.as_deref())?, line, column)?
            }
        };
        if let Some(condition) = &condition {
            stepper.check_condition(condition, &|place| trigger.covers(place))?;
        }
        self.made += 1;
        let breakpoint = Breakpoint {
            number: self.made,
            description,
            trigger,
            condition,
        };
        let reply = breakpoint.describe() + &remark;
        self.list.push(breakpoint);
        Ok(reply)
    }

    /// Deletes one breakpoint or all of them, and says so.
    pub(super) fn delete(&mut self, number: Option<u64>) -> Result<String, String> {
        let Some(number) = number else {
            self.list.clear();
            return Ok("Deleted every breakpoint".to_owned());
        };
        let index = self.list.iter().position(|each| each.number == number);
        let index = index.ok_or_else(|| format!("there is no breakpoint {number}"))?;
        self.list.remove(index);
        Ok(format!("Deleted breakpoint {number}"))
    }

    pub(super) fn describe(&self) -> String {
        if self.list.is_empty() {
            return "There are no breakpoints".to_owned();
        }
        let lines: Vec<_> = self.list.iter().map(Breakpoint::describe).collect();
        lines.join("\n")
    }

    /// The index of each breakpoint that the run reaches when it goes from `previous` to `place`.
    pub(super) fn reached(
        &self,
        previous: Span,
        place: Span,
        has_appeared: &dyn Fn(&str) -> bool,
    ) -> Vec<usize> {
        let is_reached = |&index: &usize| match &self.list[index].trigger {
            Trigger::Text(text) => has_appeared(text),
            // A condition may come to hold at any step of a loop that is written on one line.
            trigger @ Trigger::Place { first, .. } if self.list[index].condition.is_none() => {
                trigger.covers(place) && (place.start == first.start || !trigger.covers(previous))
            }
            trigger => trigger.covers(place),
        };
        (0..self.list.len()).filter(is_reached).collect()
    }

    /// Describes the first of the `reached` breakpoints that stops the run. A condition that has no
    /// value stops it too, since the user would otherwise wait for nothing.
    pub(super) fn hit(&self, reached: &[usize], stepper: &dyn Stepper) -> Option<String> {
        reached.iter().find_map(|&index| {
            let breakpoint = &self.list[index];
            let holds =
                (breakpoint.condition.as_ref()).map_or(Ok(true), |test| stepper.holds(test));
            match holds {
                Ok(holds) => holds.then(|| breakpoint.describe()),
                Err(reason) => Some(format!(
                    "{}\nIts condition failed: {reason}",
                    breakpoint.describe()
                )),
            }
        })
    }
}

impl Trigger {
    /// Whether it can stop the run at `place`.
    fn covers(&self, place: Span) -> bool {
        match self {
            Trigger::Place { first, region } => {
                place.file == first.file && region.contains(&(place.start as usize))
            }
            Trigger::Uses(uses) => uses.contains(&place),
            Trigger::Text(_) | Trigger::AnyStep => true,
        }
    }
}

impl Breakpoint {
    fn describe(&self) -> String {
        let condition = self.condition.as_ref().map(|test| format!(" if {test}"));
        format!(
            "Breakpoint {} {}{}",
            self.number,
            self.description,
            condition.unwrap_or_default()
        )
    }
}

impl Code<'_> {
    /// What `break` can be given, other than numbers and texts.
    pub(super) fn targets(&self) -> Vec<String> {
        let files = self.files().into_iter();
        let files = files.map(|file| format!("{}:", self.sources.file(file).name));
        self.names.keys().cloned().chain(files).collect()
    }

    fn files(&self) -> BTreeSet<FileId> {
        self.places.iter().map(|place| place.file).collect()
    }

    /// The name that `typed` means, and its uses. The case and a macro's `!` need not be right.
    fn uses(&self, typed: &str) -> Result<(&String, &BTreeSet<Span>), String> {
        let like = |wanted: &str| {
            let mut names = self.names.iter();
            names.find(|(name, _)| name.to_lowercase() == wanted.to_lowercase())
        };
        let exact = self.names.get_key_value(typed);
        let found = exact
            .or_else(|| like(typed))
            .or_else(|| like(&format!("{typed}!")));
        found.ok_or_else(|| {
            let advice = match nearest(typed, self.names.keys().map(String::as_str)) {
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("to wait for a text, write `break \"{typed}\"`"),
            };
            format!("the program has no step named `{typed}`; {advice}")
        })
    }

    /// The file with code whose path ends in `name`.
    fn file(&self, name: Option<&str>) -> Result<FileId, String> {
        let Some(name) = name else {
            return Ok(self.program);
        };
        let is_named = |file: &FileId| Path::new(&self.sources.file(*file).name).ends_with(name);
        let file = self.files().into_iter().find(is_named);
        file.ok_or_else(|| format!("the program has no code in a file named `{name}`"))
    }

    /// Finds the first code at or after a position. Gives its trigger, its description, and a
    /// remark if it is on another line.
    fn resolve(
        &self,
        id: FileId,
        line: usize,
        column: Option<usize>,
    ) -> Result<(Trigger, String, String), String> {
        let file = self.sources.file(id);
        let range = file.line_range(line);
        let range = range.ok_or_else(|| format!("{} has no line {line}", file.name))?;
        let before = file.text[range.clone()].chars();
        let before = before.take(column.unwrap_or(0).saturating_sub(1));
        let offset = range.start + before.map(char::len_utf8).sum::<usize>();
        let later = self.places.iter().copied();
        let first = later
            .filter(|place| place.file == id && place.start as usize >= offset)
            .min()
            .ok_or_else(|| format!("{} has no code from there on", file.name))?;
        let start = first.start as usize;
        let found = file.position(start).line;
        let (region, description) = match (column, file.line_range(found)) {
            (None, Some(whole_line)) => (whole_line, format!("at {}:{found}", file.name)),
            _ => (
                start..start + 1,
                format!("at {}", self.sources.location(first)),
            ),
        };
        let remark = match column {
            _ if found == line => String::new(),
            None => format!(", since line {line} has no code to stop at"),
            Some(_) => format!(", since the rest of line {line} has no code to stop at"),
        };
        Ok((Trigger::Place { first, region }, description, remark))
    }
}
