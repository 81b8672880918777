//! Finds values on the tape, and prints them.

use super::writer::{character, string};
use super::{Emitter, code};
use crate::languages::sevenmat::ir::characters::GLOBALS;
use crate::languages::sevenmat::ir::{Class, Pass, Register, Storage};
use crate::languages::sevenmat::layout::Fields;
use crate::languages::sevenmat::schedule::{Content, Read, Segment, Source};

/// The first cell of a value, or the cell after the last one's end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spot {
    Incoming(usize),
    Frame(usize),
    Global(usize),
}

/// So few searches in a row run faster than a loop of them.
const MOST_SEARCHES: usize = 4;

/// Goes past so many of a cell.
pub(super) fn skip(cell: char, count: usize) -> String {
    match count {
        ..=MOST_SEARCHES => vec![format!("SKIPC! {}", character(cell)); count].join(" "),
        _ => format!("SKIPC! {}, {count}", character(cell)),
    }
}

impl Emitter<'_> {
    pub(super) fn frame(&self) -> Fields {
        self.machine.frames[self.current().function]
    }

    /// The field of a register. One that is never read has none.
    pub(super) fn spot_of(&self, register: Register) -> Option<Spot> {
        let field = *self.machine.fields.get(&register)?;
        Some(match self.program.info(register).storage {
            Storage::Global => Spot::Global(field),
            _ => Spot::Frame(field),
        })
    }

    pub(super) fn source_spot(&self, source: Source) -> Spot {
        match source {
            Source::Incoming(position) => Spot::Incoming(position),
            Source::Register(register) => self.spot_of(register).expect("it is read"),
        }
    }

    /// The cell that follows the value at `spot`, and the spot just past that.
    fn end_of(&self, spot: Spot) -> (char, Spot) {
        match spot {
            Spot::Incoming(position) => (
                self.current().incoming[position].end(),
                Spot::Incoming(position + 1),
            ),
            Spot::Frame(field) => (self.frame().tag(field + 1), Spot::Frame(field + 1)),
            Spot::Global(field) => (self.machine.globals.tag(field + 1), Spot::Global(field + 1)),
        }
    }

    pub(super) fn go_to(&mut self, spot: Spot) {
        let (width, incoming) = (self.addresses.width, &self.current().incoming);
        match (self.spot.replace(spot), spot) {
            (Some(here), _) if here == spot => {}
            (Some(Spot::Frame(here)), Spot::Frame(field)) if here < field => {
                self.search_field(self.frame(), here + 1, field)
            }
            (Some(Spot::Global(here)), Spot::Global(field)) if here < field => {
                self.search_field(self.machine.globals, here + 1, field)
            }
            (_, Spot::Incoming(position)) => {
                code!(self, "GOTO {width}");
                self.skip_incoming(&incoming[..position]);
            }
            (_, Spot::Frame(0)) if incoming.is_empty() => code!(self, "GOTO {}", width + 1),
            (_, Spot::Frame(field)) => {
                code!(self, "GOTO 0");
                // Only a text could hold the tag of a plain field.
                let texts = incoming
                    .iter()
                    .rposition(|&class| class != Class::Plain)
                    .filter(|_| field < self.frame().plain);
                self.skip_incoming(&incoming[..texts.map_or(0, |last| last + 1)]);
                self.search_field(self.frame(), 0, field);
            }
            (_, Spot::Global(field)) => {
                code!(self, "GOTO 0 SKIPC! {}", character(GLOBALS));
                if field > 0 {
                    self.search_field(self.machine.globals, 1, field);
                }
            }
        }
    }

    /// Goes past the tag of `field`, from before that of `first`.
    fn search_field(&mut self, fields: Fields, first: usize, field: usize) {
        code!(
            self,
            "{}",
            skip(fields.tag(field), fields.occurrences(first, field))
        );
    }

    /// Goes past these values. A text may hold the end of a plain value, but not the other way round.
    fn skip_incoming(&mut self, values: &[Class]) {
        let through_texts = values
            .iter()
            .rposition(|&class| class != Class::Plain)
            .map_or(0, |last| last + 1);
        let (texts, plain) = values.split_at(through_texts);
        if let Some(&last) = texts.last() {
            code!(
                self,
                "{}",
                skip(
                    last.end(),
                    texts.iter().filter(|&&class| class == last).count()
                )
            );
        }
        if !plain.is_empty() {
            code!(self, "{}", skip(Class::Plain.end(), plain.len()));
        }
    }

    /// Goes to where a read's pass starts, and gives the cell that ends its value.
    pub(super) fn go_to_read(&mut self, read: &Read) -> char {
        let spot = self.source_spot(read.source);
        self.go_to(spot);
        self.spot = None;
        read.views.iter().for_each(|&view| self.pass(view, ' '));
        self.end_of(spot).0
    }

    pub(super) fn literal(&mut self, cells: &str) {
        if !cells.is_empty() {
            code!(self, "PRINA {}", string(cells));
        }
    }

    pub(super) fn cell(&mut self, cell: char) {
        code!(self, "PRINC {}", character(cell));
    }

    pub(super) fn value(&mut self, value: &[Segment]) {
        for segment in value {
            let outer = self.writer.credited();
            self.writer.credit(self.statement(segment.origin).or(outer));
            match &segment.content {
                Content::Literal(cells) => self.literal(cells),
                Content::Read(read) => self.read(read),
            }
            self.writer.credit(outer);
        }
    }

    fn read(&mut self, read: &Read) {
        if let Pass::Repeat(count) = read.pass {
            self.spot = None;
            self.writer.open(&format!("LOOP {count} {{"));
            self.read(&Read {
                pass: Pass::Copy,
                ..read.clone()
            });
            return self.writer.close('}');
        }
        let end = self.go_to_read(read);
        self.pass(read.pass, end);
        self.spot = (read.pass == Pass::Copy).then(|| self.end_of(self.source_spot(read.source)).1);
    }
}
