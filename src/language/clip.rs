//! Fits data of any size into a few lines, with its control characters visible.

use std::borrow::Borrow;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::diagnostic::visible;

/// How many characters a line of data holds, so that it fits 80 columns with its label.
pub(crate) const WIDTH: usize = 64;

/// What stands for data that holds nothing.
const EMPTY: &str = "(empty)";

/// The part of `text` around `marked`, with a line of carets under that and then `remark`.
pub(crate) fn around(text: &[char], marked: Range<usize>, remark: &str, lines: usize) -> String {
    let room = lines * WIDTH;
    let latest_start = text.len().saturating_sub(room);
    let start = marked.start.saturating_sub(room / 2).min(latest_start);
    let end = text.len().min(start + room);
    let mut shown = Vec::new();
    for from in (start..end.max(start + 1)).step_by(WIDTH) {
        let to = end.min(from + WIDTH);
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
    let mut text = text.into_iter();
    let shown: Vec<_> = text.by_ref().take(lines * WIDTH).collect();
    wrapped(&shown) + ellipsis(text.next().is_some())
}

/// The end of `text`.
pub(crate) fn tail(text: &[char], lines: usize) -> String {
    let start = text.len().saturating_sub(lines * WIDTH);
    ellipsis(start > 0).to_owned() + &wrapped(&text[start..])
}

/// The first of `items`, with spaces between them. Those that do not fit are never made.
pub(crate) fn first_items(items: impl Iterator<Item = String>, lines: usize) -> String {
    head(spaced(items, lines).join(" ").chars(), lines)
}

/// The last of `items`, with spaces between them.
pub(crate) fn last_items(items: impl DoubleEndedIterator<Item = String>, lines: usize) -> String {
    let mut items = spaced(items.rev(), lines);
    items.reverse();
    tail(&items.join(" ").chars().collect::<Vec<_>>(), lines)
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

fn wrapped(text: &[char]) -> String {
    if text.is_empty() {
        return EMPTY.to_owned();
    }
    let lines: Vec<_> = text.chunks(WIDTH).map(printable).collect();
    lines.join("\n")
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
    fn long_lists_are_cut_at_the_far_end() {
        let numbers = || (0..u64::MAX).map(|number| number.to_string());
        let (first, last) = (first_items(numbers(), 1), last_items(numbers(), 1));
        assert!(first.starts_with("0 1 2 ") && first.ends_with('…'));
        assert!(last.starts_with('…') && last.ends_with(" 18446744073709551614"));
        assert_eq!(first.chars().count(), WIDTH + 1);
    }
}
