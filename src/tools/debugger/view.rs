//! What the debugger shows.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::suggestion::nearest;
use crate::language::{Caller, Row, Stepper, Viewport, clip};
use crate::source::{Sources, Span};

/// The narrowest and the widest that the labels' column gets.
const GUTTER: (usize, usize) = (9, 20);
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

/// The names of the pieces of the program's data.
pub(super) fn labels(stepper: &dyn Stepper, sources: &Sources) -> Vec<String> {
    let rows = stepper.state(Viewport { sources, lines: 1 });
    rows.into_iter().map(|row| row.label).collect()
}

/// The value of `name` as an expression, or the data that is labelled `name` or, failing
/// that, in which `name` is given a value.
pub(super) fn value(
    stepper: &dyn Stepper,
    sources: &Sources,
    name: &str,
) -> Result<String, String> {
    let lines = Viewport::MOST_LINES;
    if let Some(value) = stepper.evaluate(name, Viewport { sources, lines }) {
        return value.map(|row| table(&[row]));
    }
    let (mut rows, others): (Vec<_>, Vec<_>) = stepper
        .state(Viewport { sources, lines })
        .into_iter()
        .partition(|row| row.label == name);
    if !rows.is_empty() {
        return Ok(table(&rows));
    }
    let labels = || others.iter().map(|row| row.label.as_str());
    let advice = match nearest(name, labels()) {
        Some(label) => format!("did you mean `{label}`?"),
        None => "`print` alone shows everything".to_owned(),
    };
    let binding = format!(" {} = ", name.to_lowercase());
    let binds = |row: &Row| format!(" {}", row.text.to_lowercase()).contains(&binding);
    rows.extend(others.into_iter().filter(binds));
    if rows.is_empty() {
        return Err(format!("nothing here is named `{name}`; {advice}"));
    }
    Ok(table(&rows))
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

/// A label that is too long for its column gets a line to itself.
fn table(rows: &[Row]) -> String {
    let widths = rows.iter().map(|row| row.label.width());
    let gutter = widths
        .filter(|&width| width <= GUTTER.1)
        .fold(GUTTER.0, usize::max);
    let mut lines = Vec::new();
    for row in rows {
        let mut label = row.label.as_str();
        if label.width() > gutter {
            lines.push(std::mem::take(&mut label).to_owned());
        }
        for line in row.text.split('\n') {
            let indent = " ".repeat(gutter - label.width());
            let space = if line.is_empty() { "" } else { " " };
            lines.push(format!("{indent}{label} │{space}{line}"));
            label = "";
        }
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::{Row, table};

    #[test]
    fn the_bars_line_up_whatever_the_labels_are() {
        let rows = ["日本", "eleven_wide", "a_name_that_is_far_too_long"];
        assert_eq!(
            table(&rows.map(|label| Row::new(label, "1"))),
            "       日本 │ 1\neleven_wide │ 1\na_name_that_is_far_too_long\n            │ 1"
        );
    }
}
