//! Where and when a run should pause.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::Path;

use super::command::Condition;
use crate::diagnostic::suggestion::nearest;
use crate::language::clip;
use crate::source::{FileId, Sources, Span};

struct Breakpoint {
    number: u64,
    description: String,
    trigger: Trigger,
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
    pub(super) fn add(&mut self, condition: Condition, code: &Code<'_>) -> Result<String, String> {
        let (trigger, description, remark) = match condition {
            Condition::Text(text) => {
                let shown = clip::head(text.chars(), 1);
                let description = format!("when {} \"{shown}\"", code.searched);
                (Trigger::Text(text), description, String::new())
            }
            Condition::Name(name) => {
                let (name, uses) = code.uses(&name)?;
                (
                    Trigger::Uses(uses.clone()),
                    format!("at `{name}`"),
                    String::new(),
                )
            }
            Condition::Place { file, line, column } => {
                code.resolve(code.file(file.as_deref())?, line, column)?
            }
        };
        self.made += 1;
        let breakpoint = Breakpoint {
            number: self.made,
            description,
            trigger,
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

    /// Describes the first breakpoint that fires when the run goes from `previous` to `place`.
    pub(super) fn hit(
        &self,
        previous: Span,
        place: Span,
        has_appeared: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let fires = |breakpoint: &&Breakpoint| match &breakpoint.trigger {
            Trigger::Text(text) => has_appeared(text),
            Trigger::Uses(uses) => uses.contains(&place),
            Trigger::Place { first, region } => {
                let is_inside =
                    |span: Span| span.file == first.file && region.contains(&(span.start as usize));
                is_inside(place) && (place.start == first.start || !is_inside(previous))
            }
        };
        self.list.iter().find(fires).map(Breakpoint::describe)
    }
}

impl Breakpoint {
    fn describe(&self) -> String {
        format!("Breakpoint {} {}", self.number, self.description)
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
