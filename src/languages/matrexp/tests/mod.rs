//! Drawings are too tall to read in a test, so programs here are written in a shorthand: a matrix
//! is `{row; row}` and a row is `cell | cell`. Missing cells are empty, and missing rows are 1.

mod evaluation;
mod syntax;

use std::str::Chars;

use super::Matrexp;
use crate::languages::support::testing::Case;

fn matrexp<'a>(shorthand: &str) -> Case<'a> {
    Case::new(&Matrexp, draw(shorthand))
}

/// The drawing, with nothing lined up, of the matrix whose rows are `shorthand`.
fn draw(shorthand: &str) -> String {
    matrix_lines(&mut shorthand.chars()).join("\n")
}

fn matrix_lines(shorthand: &mut Chars<'_>) -> Vec<String> {
    // The lines of each cell of each row.
    let mut rows = vec![vec![vec![String::new()]]];
    while let Some(character) = shorthand.next() {
        let row = rows.last_mut().unwrap();
        let cell = row.last_mut().unwrap();
        match character {
            '}' => break,
            ';' => rows.push(vec![vec![String::new()]]),
            '|' => row.push(vec![String::new()]),
            '{' => {
                let inner = matrix_lines(shorthand);
                cell.resize(cell.len().max(inner.len()), String::new());
                cell.iter_mut()
                    .zip(inner)
                    .for_each(|(line, inner)| *line += &inner);
            }
            _ => cell[0].push(character),
        }
    }
    rows.resize(4, vec![vec!["1".to_owned()]]);
    let rows: Vec<_> = rows.iter().map(|row| row_lines(row)).collect();
    let border = vec!["(=)".to_owned()];
    [border.clone(), rows.join(&"[-]".to_owned()), border].concat()
}

fn row_lines(cells: &[Vec<String>]) -> Vec<String> {
    let piece = |column: usize, line: usize| {
        cells
            .get(column)
            .and_then(|cell| cell.get(line))
            .map_or("", String::as_str)
    };
    let height = cells.iter().map(Vec::len).max().unwrap();
    (0..height)
        .map(|line| {
            format!(
                "[{}]",
                [0, 1, 2, 3].map(|column| piece(column, line)).join("|")
            )
        })
        .collect()
}
