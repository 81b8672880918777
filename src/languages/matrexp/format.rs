//! The formatter: draws every matrix again, with its bars and rules in line.

use std::iter;

use sixmat_runtime::stack::with_stack;
use unicode_width::UnicodeWidthStr;

use super::codes;
use super::syntax::{Atom, Cell, MatrixId, Notation, Program, ROOT, SIZE};
use crate::diagnostic::Diagnostic;
use crate::source::{SIZE_LIMIT, Span};

/// What stands before each value of a cell.
const SEPARATORS: [&str; 3] = ["", " ? ", " : "];

/// Draws `program`. Fails if the drawing would be too large to read back.
pub(super) fn format(program: &Program<'_>) -> Result<String, Box<Diagnostic>> {
    let mut drawing = Drawing {
        program,
        cell_sizes: vec![CellSizes::default(); program.matrices.len()],
    };
    // A matrix comes before those inside it.
    for matrix in (0..program.matrices.len()).rev() {
        drawing.cell_sizes[matrix] = drawing.measure(matrix);
    }
    let root = drawing.cell_sizes[ROOT];
    let size = (root.width() + 1).saturating_mul(root.height());
    if size >= SIZE_LIMIT {
        let error = Diagnostic::new(
            codes::TOO_LARGE_TO_ALIGN,
            "this program is too large to align",
        )
        .at(
            program.matrices[ROOT].span,
            format!(
                "it would be {} columns wide and {} lines high",
                root.width(),
                root.height()
            ),
        )
        .note("a source file must be smaller than 256 MiB");
        return Err(error.into());
    }
    let mut text = String::with_capacity(size);
    for line in 0..root.height() {
        drawing.matrix_line(ROOT, line, &mut text);
        text.push('\n');
    }
    Ok(text)
}

/// The room that a matrix gives its cells.
#[derive(Clone, Copy, Default)]
struct CellSizes {
    widths: [usize; SIZE],
    heights: [usize; SIZE],
}

impl CellSizes {
    fn width(&self) -> usize {
        self.widths.iter().sum::<usize>() + SIZE + 1
    }

    fn height(&self) -> usize {
        self.heights.iter().sum::<usize>() + SIZE + 1
    }
}

struct Drawing<'a> {
    program: &'a Program<'a>,
    cell_sizes: Vec<CellSizes>,
}

/// A part of a cell's first line.
enum Piece<'a> {
    Text(&'a str),
    Matrix(MatrixId),
}

impl<'a> Drawing<'a> {
    fn measure(&self, matrix: MatrixId) -> CellSizes {
        let mut sizes = CellSizes {
            widths: [1; SIZE],
            heights: [1; SIZE],
        };
        for (row, cells) in self.program.matrices[matrix].rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate() {
                let (width, height) = self.cell_size(cell);
                sizes.widths[column] = sizes.widths[column].max(width);
                sizes.heights[row] = sizes.heights[row].max(height);
            }
        }
        sizes
    }

    fn cell_size(&self, cell: &'a Cell) -> (usize, usize) {
        if let Cell::Extension(lines) = cell {
            let width = lines.iter().map(|&line| self.free_text(line).width()).max();
            let last = lines
                .iter()
                .rposition(|&line| !self.free_text(line).is_empty());
            return (width.unwrap_or(0), last.unwrap_or(0) + 1);
        }
        self.pieces(cell)
            .fold((0, 0), |(width, height), piece| match piece {
                Piece::Text(text) => (width + text.len(), height),
                Piece::Matrix(inner) => (
                    width + self.cell_sizes[inner].width(),
                    height.max(self.cell_sizes[inner].height()),
                ),
            })
    }

    fn pieces(&self, cell: &'a Cell) -> impl Iterator<Item = Piece<'a>> {
        cell.values()
            .iter()
            .zip(SEPARATORS)
            .flat_map(|(value, separator)| {
                let prints = value.prints.iter().map(|&notation| {
                    if notation == Notation::Character {
                        "O "
                    } else {
                        "o "
                    }
                });
                let atom = match value.atom {
                    Atom::Matrix(inner) => Piece::Matrix(inner),
                    _ => Piece::Text(&self.program.text[value.span.range()]),
                };
                iter::once(separator)
                    .chain(prints)
                    .map(Piece::Text)
                    .chain([atom])
            })
    }

    /// One line of a `$` cell. Tabs and line breaks would push its bar out of line, so they become spaces.
    fn free_text(&self, line: Span) -> String {
        self.program.text[line.range()]
            .trim_end()
            .replace(char::is_whitespace, " ")
    }

    fn matrix_line(&self, matrix: MatrixId, line: usize, text: &mut String) {
        let sizes = &self.cell_sizes[matrix];
        if line == 0 || line + 1 == sizes.height() {
            return draw_across(['(', '=', ')'], sizes.width(), text);
        }
        let mut line = line - 1;
        for (cells, height) in self.program.matrices[matrix].rows.iter().zip(sizes.heights) {
            if line == height {
                return draw_across(['[', '-', ']'], sizes.width(), text);
            }
            if line < height {
                for (column, cell) in cells.iter().enumerate() {
                    text.push(if column == 0 { '[' } else { '|' });
                    let drawn = with_stack(|| self.cell_line(cell, line, text));
                    pad(sizes.widths[column] - drawn, text);
                }
                return text.push(']');
            }
            line -= height + 1;
        }
    }

    /// Draws one line of a cell, and returns the width that it took.
    fn cell_line(&self, cell: &'a Cell, line: usize, text: &mut String) -> usize {
        if let Cell::Extension(lines) = cell {
            let free_text = lines
                .get(line)
                .map(|&line| self.free_text(line))
                .unwrap_or_default();
            text.push_str(&free_text);
            return free_text.width();
        }
        let widths = self.pieces(cell).map(|piece| {
            let width = match piece {
                Piece::Text(piece) => piece.len(),
                Piece::Matrix(inner) => self.cell_sizes[inner].width(),
            };
            match piece {
                Piece::Text(piece) if line == 0 => text.push_str(piece),
                Piece::Matrix(inner) if line < self.cell_sizes[inner].height() => {
                    self.matrix_line(inner, line, text)
                }
                _ => pad(width, text),
            }
            width
        });
        widths.sum()
    }
}

fn draw_across([first, fill, last]: [char; 3], width: usize, text: &mut String) {
    text.extend(
        iter::once(first)
            .chain(iter::repeat_n(fill, width - 2))
            .chain([last]),
    );
}

fn pad(width: usize, text: &mut String) {
    text.extend(iter::repeat_n(' ', width));
}
