//! Fits data of any size into a few lines, with its control characters visible.

use std::borrow::Borrow;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::visible;

/// How many characters a line of data holds, so that it fits 80 columns with its label.
pub(crate) const WIDTH: usize = 64;

/// What stands for data that holds nothing.
const EMPTY: &str = "(empty)";

/// Where a line may end.
#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    Anywhere,
    /// Only an item that is longer than a line is broken.
    AtSpaces,
}

/// The part of `text` around `marked`, with a line of carets under that and then `remark`.
pub(crate) fn around(text: &[char], marked: Range<usize>, remark: &str, lines: usize) -> String {
    surround(text, marked, remark, lines, Breaks::Anywhere)
}

/// Like [`around`], for items with spaces between them.
pub(crate) fn around_item(
    text: &[char],
    marked: Range<usize>,
    remark: &str,
    lines: usize,
) -> String {
    surround(text, marked, remark, lines, Breaks::AtSpaces)
}

fn surround(
    text: &[char],
    marked: Range<usize>,
    remark: &str,
    lines: usize,
    breaks: Breaks,
) -> String {
    let room = lines * WIDTH;
    let latest_start = text.len().saturating_sub(room);
    let start = marked.start.saturating_sub(room / 2).min(latest_start);
    let end = text.len().min(start + room);
    let mut shown = Vec::new();
    for (from, to) in line_bounds(&text[..end], start, breaks) {
        let (before, after) = (
            ellipsis(from == start && start > 0),
            ellipsis(to == end && end < text.len()),
        );
        shown.push(format!("{before}{}{after}", printable(&text[from..to])));
        if (from..to + usize::from(to == end)).contains(&marked.start) {
            let indent = before.width() + printable(&text[from..marked.start]).width();
            let carets = printable(&text[marked.start..marked.end.min(to)]).width();
            shown.push([" ".repeat(indent), "^".repeat(carets.max(1))].concat() + remark);
        }
    }
    shown.join("\n")
}

/// The start of `text`.
pub(crate) fn head(text: impl IntoIterator<Item = char>, lines: usize) -> String {
    start_of(text.into_iter(), lines, Breaks::Anywhere)
}

fn start_of(mut text: impl Iterator<Item = char>, lines: usize, breaks: Breaks) -> String {
    let shown: Vec<_> = text.by_ref().take(lines * WIDTH).collect();
    wrapped(&shown, breaks) + ellipsis(text.next().is_some())
}

/// The end of `text`.
pub(crate) fn tail(text: &[char], lines: usize) -> String {
    end_of(text, lines, Breaks::Anywhere)
}

fn end_of(text: &[char], lines: usize, breaks: Breaks) -> String {
    let start = text.len().saturating_sub(lines * WIDTH);
    ellipsis(start > 0).to_owned() + &wrapped(&text[start..], breaks)
}

/// The first of `items`, with spaces between them. Those that do not fit are never made.
pub(crate) fn first_items(items: impl Iterator<Item = String>, lines: usize) -> String {
    let text = spaced(items, lines).join(" ");
    start_of(text.chars(), lines, Breaks::AtSpaces)
}

/// The last of `items`, with spaces between them.
pub(crate) fn last_items(items: impl DoubleEndedIterator<Item = String>, lines: usize) -> String {
    let mut items = spaced(items.rev(), lines);
    items.reverse();
    let text: Vec<_> = items.join(" ").chars().collect();
    end_of(&text, lines, Breaks::AtSpaces)
}

/// Takes items until they and their spaces overfill `lines`.
fn spaced(items: impl Iterator<Item = String>, lines: usize) -> Vec<String> {
    let mut used = 0;
    let fits = |item: &String| {
        let before = used;
        used += item.chars().count() + 1;
        before <= lines * WIDTH + 1
    };
    items.take_while(fits).collect()
}

fn wrapped(text: &[char], breaks: Breaks) -> String {
    if text.is_empty() {
        return EMPTY.to_owned();
    }
    let bounds = line_bounds(text, 0, breaks).into_iter();
    let lines: Vec<_> = bounds
        .map(|(from, to)| printable(&text[from..to]))
        .collect();
    lines.join("\n")
}

/// Where each line starts and ends. There is always one, and a space at a break is in none.
fn line_bounds(text: &[char], mut from: usize, breaks: Breaks) -> Vec<(usize, usize)> {
    let mut bounds = Vec::new();
    while text.len() - from > WIDTH {
        let is_break = |&at: &usize| breaks == Breaks::AtSpaces && text[at] == ' ';
        let space = (from + 1..=from + WIDTH).rfind(is_break);
        let to = space.unwrap_or(from + WIDTH);
        bounds.push((from, to));
        from = to + usize::from(space.is_some());
    }
    bounds.push((from, text.len()));
    bounds
}

/// All of `text`, with its control characters as pictures.
pub(crate) fn printable(text: impl IntoIterator<Item = impl Borrow<char>>) -> String {
    text.into_iter()
        .map(|character| visible(*character.borrow()))
        .collect()
}

fn ellipsis(is_clipped: bool) -> &'static str {
    if is_clipped { "…" } else { "" }
}

#[cfg(test)]
mod tests {
    use super::{WIDTH, around, first_items, last_items};

    #[test]
    fn the_caret_counts_columns_and_can_follow_the_end() {
        let text: Vec<_> = "日\t\x1b".chars().collect();
        assert_eq!(around(&text, 0..1, "", 1), "日␉␛\n^^");
        assert_eq!(around(&text, 3..4, " end", 1), "日␉␛\n    ^ end");
    }

    #[test]
    fn the_caret_is_under_its_character_wherever_that_is() {
        for (lines, position) in (1..4).flat_map(|lines| (0..300).map(move |at| (lines, at))) {
            let mut text = vec!['.'; 300];
            text[position] = 'x';
            let shown = around(&text, position..position + 1, "", lines);
            let shown: Vec<_> = shown.lines().collect();
            let caret = shown.iter().position(|line| line.contains('^')).unwrap();
            let above = shown[caret - 1].chars().nth(shown[caret].len() - 1);
            assert_eq!((above, shown.len()), (Some('x'), lines + 1));
        }
    }

    #[test]
    fn no_line_ends_inside_an_item() {
        let numbers = || (100..140).map(|number| format!("{number}0"));
        for shown in [first_items(numbers(), 8), last_items(numbers(), 8)] {
            assert_eq!(shown.lines().count(), 4);
            assert!(shown.split(['\n', ' ']).eq(numbers()), "{shown}");
        }
    }

    #[test]
    fn long_lists_are_cut_at_the_far_end() {
        let numbers = || (0..u64::MAX).map(|number| number.to_string());
        let (first, last) = (first_items(numbers(), 1), last_items(numbers(), 1));
        assert!(first.starts_with("0 1 2 ") && first.ends_with('…'));
        assert!(last.starts_with('…') && last.ends_with(" 18446744073709551614"));
        assert_eq!(first.chars().count(), WIDTH + 1);
    }
}
