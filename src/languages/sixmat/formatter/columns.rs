//! Aligns neighbouring lines, and joins them.

use super::lines::Line;
use super::width;

/// A key or a line of code that is wider than this does not push its neighbours to the right.
const WIDEST_ALIGNED: usize = 64;
/// The least space between code and its comment.
const COMMENT_GAP: usize = 2;

/// The text of `lines`. Alignment never reaches across a blank line.
pub(super) fn align(mut lines: Vec<Line<'_>>) -> String {
    let mut text = String::new();
    for paragraph in lines.chunk_by_mut(|_, next| !next.follows_blank_line) {
        text.extend((!text.is_empty()).then_some('\n'));
        paragraph
            .chunk_by_mut(|one, next| is_in_table(one) && is_in_table(next))
            .for_each(align_bodies);
        write_paragraph(paragraph, &mut text);
    }
    text
}

/// Whether `line` is a one-line clause or definition, or a comment that may stand between two.
fn is_in_table(line: &Line<'_>) -> bool {
    line.body_start.is_some() || !has_code(line)
}

fn has_code(line: &Line<'_>) -> bool {
    !line.code.trim_start_matches(' ').is_empty()
}

fn align_bodies(table: &mut [Line<'_>]) {
    let key_width = |line: &Line<'_>| Some(width(&line.code[..line.body_start?]));
    let column = widest(table.iter().filter_map(key_width));
    for line in table {
        if let (Some(start), Some(width)) = (line.body_start, key_width(line)) {
            let padding = " ".repeat(column.saturating_sub(width));
            line.code.insert_str(start, &padding);
        }
    }
}

fn write_paragraph(paragraph: &[Line<'_>], text: &mut String) {
    let commented = paragraph
        .iter()
        .filter(|line| line.comment.is_some() && has_code(line));
    let shared_column = widest(commented.map(|line| width(&line.code)));
    let mut column = 0;
    for line in paragraph {
        match &line.comment {
            Some(comment) if comment.is_trailing => {
                let code = if has_code(line) { &line.code } else { "" };
                if !code.is_empty() {
                    column = shared_column.max(width(code)) + COMMENT_GAP;
                }
                text.extend([code, &" ".repeat(column - width(code)), comment.text]);
            }
            Some(comment) => text.extend([&line.code, comment.text]),
            None => text.push_str(&line.code),
        }
        text.push('\n');
    }
}

fn widest(widths: impl Iterator<Item = usize>) -> usize {
    widths
        .filter(|&width| width <= WIDEST_ALIGNED)
        .max()
        .unwrap_or(0)
}
