//! What the debugger shows.

use std::ops::Range;

use crate::language::{Caller, Row, Stepper, Viewport, clip};
use crate::source::{Sources, Span};

/// The width of the labels' column.
const GUTTER: usize = 9;
/// The most callers that `where` lists.
const MOST_CALLERS: usize = 20;

/// The place, its source and the program's data, each in about one line.
pub(super) fn stop(stepper: &dyn Stepper, sources: &Sources) -> String {
    let point = stepper.point();
    let lifetime = point.lifetime.map(|number| format!("lifetime {number}, "));
    let heading = format!(
        "{} ({}step {})",
        sources.location(point.place),
        lifetime.unwrap_or_default(),
        point.step
    );
    let mut rows = vec![source_row(sources, point.place)];
    rows.extend(stepper.state(Viewport { sources, lines: 1 }));
    let output: Vec<_> = stepper.output().text().0.chars().collect();
    if !output.is_empty() {
        rows.push(Row::new("output", clip::tail(&output, 1)));
    }
    format!("{heading}\n{}", table(&rows))
}

/// The program's data, at length.
pub(super) fn state(stepper: &dyn Stepper, sources: &Sources) -> String {
    let lines = Viewport::MOST_LINES;
    table(&stepper.state(Viewport { sources, lines }))
}

/// The end of the program's output, in its own lines.
pub(super) fn output(stepper: &dyn Stepper) -> String {
    let (text, earlier) = stepper.output().text();
    let lines = text.split_terminator('\n');
    let mut lines: Vec<String> = lines.map(|line| clip::printable(line.chars())).collect();
    if earlier > 0 {
        lines.insert(0, format!("({earlier} earlier bytes are not shown)"));
    }
    if lines.is_empty() {
        lines.push("Nothing has been output".to_owned());
    }
    lines.join("\n")
}

/// The next step and what it lies in, innermost first.
pub(super) fn callers(stepper: &dyn Stepper, sources: &Sources) -> String {
    let line = |word: &str, Caller { place, arguments }| {
        let text = sources.text(place.file)[place.range()].chars();
        let text = clip::head(text.take_while(|&character| character != '\n'), 1);
        let line = format!("{word} {}  {text}", sources.location(place));
        match arguments {
            "" => line,
            _ => format!("{line}  ({})", clip::head(arguments.chars(), 1)),
        }
    };
    let mut callers = stepper.callers();
    let mut lines = vec![line("at", Caller::at(stepper.point().place))];
    let shown = callers.by_ref().take(MOST_CALLERS);
    lines.extend(shown.map(|caller| line("in", caller)));
    if let more @ 1.. = callers.count() {
        lines.push(format!("and {more} more"));
    }
    lines.join("\n")
}

fn source_row(sources: &Sources, place: Span) -> Row {
    let file = sources.file(place.file);
    let number = file.position(place.start as usize).line;
    let line = file.line_range(number).unwrap_or(place.range());
    let (text, marked) = neighbourhood(&file.text[line.clone()], place, line.start);
    Row::new(number.to_string(), clip::around(&text, marked, "", 1))
}

/// More than enough of a line to show `place`, and where `place` is in that.
fn neighbourhood(line: &str, place: Span, line_start: usize) -> (Vec<char>, Range<usize>) {
    let (before, after) = line.split_at(place.start as usize - line_start);
    let mut text: Vec<_> = before.chars().rev().take(2 * clip::WIDTH).collect();
    text.reverse();
    let start = text.len();
    let marked = after.char_indices().take(clip::WIDTH);
    let marked = marked.take_while(|&(offset, _)| offset < place.range().len());
    let end = start + marked.count();
    text.extend(after.chars().take(2 * clip::WIDTH));
    for tab in text.iter_mut().filter(|character| **character == '\t') {
        *tab = ' ';
    }
    (text, start..end)
}

fn table(rows: &[Row]) -> String {
    let mut lines = Vec::new();
    for row in rows {
        let mut label = row.label.as_str();
        for line in row.text.split('\n') {
            let space = if line.is_empty() { "" } else { " " };
            lines.push(format!("{label:>GUTTER$} │{space}{line}"));
            label = "";
        }
    }
    lines.join("\n")
}
