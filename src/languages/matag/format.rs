//! The formatter: one matrix a line, a blank line, and the commands as they were written.

use super::parse::{Literal, Program};

/// What the grammar takes for whitespace. Trimming any other could bring a `[` to the front.
const SPACE: [char; 6] = [' ', '\t', '\r', '\n', '\x0B', '\x0C'];

pub(super) fn format(program: &Program<'_>) -> String {
    let mut text = String::new();
    for matrix in &program.matrices {
        write_matrix(matrix, &mut text);
    }
    let commands = commands(program);
    if !text.is_empty() && !commands.is_empty() {
        text.push('\n');
    }
    for line in commands.lines() {
        text.extend([line.trim_end_matches(SPACE), "\n"]);
    }
    text
}

fn write_matrix(matrix: &Literal, text: &mut String) {
    for (index, &cell) in matrix.cells.iter().enumerate() {
        text.push_str(match index {
            0 => "[[",
            _ if index % matrix.columns == 0 => "],[",
            _ => ",",
        });
        text.push_str(itoa::Buffer::new().format(cell));
    }
    text.push_str("]]\n");
}

/// The text of the commands, with the indentation of the first if it starts a line.
fn commands<'a>(program: &Program<'a>) -> &'a str {
    let before = program.text[..program.commands_start].trim_end_matches([' ', '\t']);
    let start = if before.is_empty() || before.ends_with('\n') {
        before.len()
    } else {
        program.commands_start
    };
    program.text[start..].trim_end_matches(SPACE)
}
