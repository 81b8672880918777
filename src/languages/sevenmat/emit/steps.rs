//! Prints the next tape.

use super::writer::{character, string};
use super::{Emitter, code, search_arguments};
use crate::languages::sevenmat::ir::{Operator, Reader};
use crate::languages::sevenmat::layout::Content;
use crate::languages::sevenmat::layout::characters::{END, PADDING, TERMINATOR};
use crate::languages::sevenmat::schedule::{Form, Piece, Source, Step, Tail};

/// Pieces, with the constants and the fields that are neighbours gathered up.
enum Run<'a> {
    Text(String),
    /// The old tape from the start of one field to the end of another.
    Fields(usize, usize),
    Other(&'a Piece),
}

impl Emitter<'_> {
    pub(super) fn print_step(&mut self, step: &Step) {
        let mut runs = Vec::new();
        self.gather(&step.pieces, &mut runs);
        let is_end_unchanged = step.output.is_empty()
            && (step.tail == Tail::Kept || step.tail == Tail::Empty && self.has_bare_end);
        if is_end_unchanged
            && let Some(&Run::Fields(first, last)) = runs.last()
            && last + 1 == self.layout.fields.len()
        {
            self.print(&runs[..runs.len() - 1]);
            self.find(first);
            return code!(self, "COPY $R");
        }
        push_text(&mut runs, &format!("{END}{}", padding(self.padding)));
        match &step.tail {
            Tail::Empty => {}
            Tail::Kept => {
                self.print(&runs);
                self.find_tail();
                return code!(self, "COPY $R");
            }
            Tail::Operand(form, piece) => {
                self.print(&std::mem::take(&mut runs));
                let mirrored = self.mirror(*form, piece);
                push_text(&mut runs, &(mirrored + &padding(self.addresses.width)));
            }
            Tail::Input(reader) => {
                self.print(&std::mem::take(&mut runs));
                // A reader uses up a cell.
                code!(
                    self,
                    "GOTO 0 {}",
                    if *reader == Reader::Line {
                        "READL"
                    } else {
                        "READH"
                    }
                );
            }
        }
        push_text(&mut runs, "\x0C");
        self.gather(&step.output, &mut runs);
        self.print(&runs);
    }

    fn gather<'a>(&self, pieces: &'a [Piece], runs: &mut Vec<Run<'a>>) {
        for piece in pieces {
            match (piece, &mut runs[..]) {
                (Piece::Copy(Source::Constant(text)), _) => push_text(runs, text),
                (Piece::Address(state), _) => push_text(runs, &self.addresses.spell(*state)),
                (
                    &Piece::Copy(Source::Field(next)),
                    [.., Run::Fields(_, last), Run::Text(between)],
                ) if *last + 1 == next && between.chars().eq([self.layout.tag(next)]) => {
                    *last = next;
                    runs.pop();
                }
                (&Piece::Copy(Source::Field(field)), _) => runs.push(Run::Fields(field, field)),
                _ => runs.push(Run::Other(piece)),
            }
        }
    }

    fn print(&mut self, runs: &[Run<'_>]) {
        for run in runs {
            match *run {
                Run::Text(ref text) => code!(self, "PRINA {}", string(text)),
                Run::Fields(first, last) => self.copy_fields(first, last),
                Run::Other(piece) => self.piece(piece),
            }
        }
    }

    fn copy_fields(&mut self, first: usize, last: usize) {
        self.find(first);
        let searches = self.layout.route(first, last + 1);
        for (position, search) in searches.iter().enumerate() {
            code!(
                self,
                "COPYC! {}",
                search_arguments(search.tag, search.count as u64)
            );
            if position + 1 < searches.len() {
                code!(self, "PRINC {}", character(search.tag));
            }
        }
        self.position = Some(last + 1);
    }

    fn piece(&mut self, piece: &Piece) {
        match piece {
            Piece::Computed(operator, sources) => self.pass(*operator, sources),
            Piece::Input(reader) => {
                self.find_tail();
                code!(
                    self,
                    "input-{}!",
                    if *reader == Reader::Line {
                        "line"
                    } else {
                        "character"
                    }
                );
            }
            Piece::ReturnAddress => {
                self.find(self.layout.position(Content::Callers).unwrap_or_default());
                code!(self, "COPY {}", self.addresses.width);
            }
            Piece::Copy(_) | Piece::Address(_) => unreachable!("these have been gathered"),
        }
    }

    fn find_tail(&mut self) {
        self.find(self.layout.fields.len());
        if self.padding > 0 {
            code!(self, "SKIP {}", self.padding);
        }
    }

    /// Prints a right operand backwards, apart from the text that it returns.
    fn mirror(&mut self, form: Form, piece: &Piece) -> String {
        let (operator, source) = match piece {
            Piece::Computed(operator, sources) => (Some(*operator), &sources[0]),
            Piece::Copy(source) => (None, source),
            _ => unreachable!("the scheduler mirrors nothing else"),
        };
        let field = match (source, form) {
            (Source::Field(field), _) => *field,
            (Source::Constant(text), Form::Text) => {
                return [TERMINATOR].into_iter().chain(text.chars().rev()).collect();
            }
            (Source::Constant(number), _) => return mirrored_number(number, form),
        };
        self.find(field);
        if form == Form::Text {
            code!(
                self,
                "mirror-text! {}, {}",
                character(self.layout.tag(field)),
                self.end_of(field)
            );
            return String::new();
        }
        let map = operator
            .and_then(Operator::digit_map)
            .unwrap_or([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
        let cell = |digit: u8| mirrored_cell(char::from(b'0' + digit), form);
        let digits = String::from_iter(map.map(cell));
        let signs = String::from_iter(['+', '-'].map(|sign| mirrored_cell(sign, form)));
        let small = map.iter().take_while(|&&digit| digit == 0).count() - 1;
        code!(self, "mirror-number! \"{digits}\", \"{signs}\", '{small}'");
        match operator {
            Some(Operator::HighProducts { addend, .. }) => cell(addend).into(),
            _ => String::new(),
        }
    }
}

fn mirrored_number(number: &str, form: Form) -> String {
    use crate::languages::sevenmat::ir::number::{read, spell};
    spell(&read(number))
        .chars()
        .rev()
        .map(|cell| mirrored_cell(cell, form))
        .collect()
}

/// What a digit or a sign becomes at the end of the tape: see `pairs.6mat`.
fn mirrored_cell(cell: char, form: Form) -> char {
    let cells = if form == Form::Complement {
        "jihgfedcbaMP"
    } else {
        "abcdefghijPM"
    };
    let position = "0123456789+-".find(cell).unwrap_or_default();
    cells.as_bytes()[position].into()
}

fn padding(cells: usize) -> String {
    PADDING.to_string().repeat(cells)
}

fn push_text(runs: &mut Vec<Run<'_>>, text: &str) {
    match runs.last_mut() {
        Some(Run::Text(earlier)) => earlier.push_str(text),
        _ => runs.push(Run::Text(text.to_owned())),
    }
}
