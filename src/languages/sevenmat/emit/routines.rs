//! The states that carry out the primitives.
//!
//! Each is described by the tape that it starts on, up to the frames. `[name]` is an address, and
//! `[back]` the one that the results go to. A result is followed by its end, as an operand is.

use super::writer::{Writer, character, string};
use super::{Emitter, Named, code};
use crate::languages::sevenmat::ir::characters::{
    BULK_END, LIBRARY_FRAME, PLAIN_END, TEXT_END, USER_FRAME,
};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{Bitwise, Cause};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Routine {
    /// Crashes. After a failure: its cause, `[site];` and its values.
    Stop,
    /// `[next]…`: drops the last lifetime's output.
    Flush,
    /// A cause and its values. Finds the innermost call that the user wrote, which is the site.
    Fail,
    /// The guards, a window on `b`, and `a;b;[back]`.
    Add,
    AddLoosely,
    /// The guards, windows on an index and a bound, and `handle;;[back][back]`. Finds the address.
    LocateLoad,
    /// The same, and an element.
    LocateStore,
    /// `a;b;[back]`
    Sum(Radix),
    SumLoosely,
    /// `[next][then]a;b;[back]`: moves `b` to the tape's end, backwards.
    Mirror,
    MirrorText,
    /// `[then]a;[back]`, with `b` mirrored: puts their cells in pairs.
    Zip,
    ZipText,
    /// Zipped texts, and `[back]`.
    Difference,
    /// As for [`Routine::Zip`].
    Compare,
    /// A window on `b`, and `a;b;[back]`.
    CompareShort,
    /// `pairs;[back]`
    Tally(Radix),
    /// `columns;[back]`
    Carry(Radix),
    /// `[back]a;`
    Trim(Radix),
    /// `pairs;[back]`
    Bits(Bitwise),
    /// `address;[back]`
    Load,
    /// The same, and an element.
    Store,
    /// `[back]` and the cells.
    Extend,
    /// `[back]index;length;` and a text.
    Character,
    /// `[back]count;` and a text.
    Prefix,
    Suffix,
    /// `[back]`, with the input at the tape's end.
    TakeText,
    TakeLine,
}

impl Routine {
    /// In order.
    pub(super) const ALL: [Routine; 34] = {
        use Radix::{Binary, Decimal};
        use Routine::*;
        [
            Stop,
            Flush,
            Fail,
            Add,
            AddLoosely,
            LocateLoad,
            LocateStore,
            Sum(Binary),
            Sum(Decimal),
            SumLoosely,
            Mirror,
            MirrorText,
            Zip,
            ZipText,
            Difference,
            Compare,
            CompareShort,
            Tally(Binary),
            Tally(Decimal),
            Carry(Binary),
            Carry(Decimal),
            Trim(Binary),
            Trim(Decimal),
            Bits(Bitwise::And),
            Bits(Bitwise::Or),
            Bits(Bitwise::Xor),
            Load,
            Store,
            Extend,
            Character,
            Prefix,
            Suffix,
            TakeText,
            TakeLine,
        ]
    };

    /// How many of the first routines a program with no primitives may need.
    pub(super) const BASIC: usize = 3;

    pub(super) fn number(self) -> usize {
        Routine::ALL.partition_point(|&other| other < self)
    }

    /// The routines that add numbers of any length.
    pub(super) fn long_sum(radix: Radix) -> [Routine; 3] {
        [Routine::Mirror, Routine::Zip, Routine::Tally(radix)]
    }
}

impl Emitter<'_> {
    /// The routines that the states need, and those that they need. Of those that end in the quick
    /// adder, the first stands for all.
    pub(super) fn needed_routines(&mut self) -> Vec<Named> {
        self.routines.insert(Routine::Stop);
        let scratch = Writer::like(&self.writer);
        let writer = std::mem::replace(&mut self.writer, scratch);
        let mut count = 0;
        while std::mem::replace(&mut count, self.routines.len()) != count {
            self.routines
                .clone()
                .into_iter()
                .for_each(|routine| self.routine_body(routine));
        }
        self.writer = writer;
        let later_adders = self
            .adder_routines()
            .into_iter()
            .skip(1)
            .collect::<Vec<_>>();
        let routines = self
            .routines
            .iter()
            .filter(|routine| !later_adders.contains(routine));
        routines.map(|&routine| Named::Routine(routine)).collect()
    }

    pub(super) fn routine_body(&mut self, routine: Routine) {
        if self.adder_routines().contains(&routine) {
            return self.adder();
        }
        self.writer.comment(&format!(
            "Routine {}: {routine:?}",
            self.addresses.spell(Named::Routine(routine))
        ));
        let (width, two) = (self.addresses.width, 2 * self.addresses.width);
        let (text_end, bulk_end) = (character(TEXT_END), character(BULK_END));
        match routine {
            Routine::Stop => code!(self, "CRASH"),
            Routine::Flush => code!(self, "GOTO {width} COPYF! PRFF done!"),
            Routine::Fail => self.fail(),
            Routine::Add | Routine::AddLoosely => {}
            Routine::LocateLoad | Routine::LocateStore => self.locate_slowly(routine),
            Routine::Sum(_) | Routine::SumLoosely => self.restage_sum(routine),
            Routine::Mirror => code!(self, "mirror! {width}, {}, ';'", 3 * width),
            Routine::MirrorText => code!(self, "mirror! {width}, {}, {text_end}", 3 * width),
            Routine::Zip => code!(
                self,
                "GOTO {width} COPY {width} zip! GOTO {two} SKIPC! ';' BACK COPYF! PRFF done!"
            ),
            Routine::ZipText => {
                code!(
                    self,
                    "GOTO {width} COPY {width} zip-text! {text_end} PRINC {bulk_end}"
                );
                code!(self, "GOTO {two} SKIPC! {text_end} COPYF! PRFF done!");
            }
            Routine::Difference => {
                code!(
                    self,
                    "GOTO {width} SKIPC! {bulk_end} COPY {width} GOTO {width} difference! PRINC ';'"
                );
                code!(self, "GOTO {width} SKIPC! {bulk_end} SKIP {width} COPY $R");
            }
            Routine::Compare => {
                code!(
                    self,
                    "GOTO {two} SKIPC! ';' COPY {width} GOTO {two} compare! 1, 0 print-answer! '<', '>'"
                );
                code!(self, "GOTO {two} SKIPC! ';' SKIP {width} COPYF! PRFF done!");
            }
            Routine::CompareShort => self.compare_short(),
            Routine::Tally(radix) => {
                self.call(&[Routine::Carry(radix)]);
                let (marks, ruler) = (
                    "x".repeat(radix.base() as usize - 1),
                    String::from_iter(('0'..=radix.top()).rev()),
                );
                code!(
                    self,
                    "GOTO {width} tally! '{}', {}, {}",
                    radix.top(),
                    string(&marks),
                    string(&ruler.repeat(2))
                );
                code!(self, "GOTO {width} SKIPC! ';' BACK COPY $R");
            }
            Routine::Carry(radix) => self.trimmed(
                radix,
                &format!("carry! '{}', {}", radix.top(), radix.base()),
            ),
            Routine::Bits(operator) => {
                let [digits, signs] = match operator {
                    Bitwise::And => ["'0', '0', '1'", "'+', '+', '-'"],
                    Bitwise::Or => ["'0', '1', '1'", "'+', '-', '-'"],
                    Bitwise::Xor => ["'0', '1', '0'", "'+', '-', '+'"],
                };
                self.trimmed(
                    Radix::Binary,
                    &format!("LOOP {{ bit! {digits} BREQ $V, ';' BACK }} BACK 3 bit! {signs}"),
                );
            }
            Routine::Trim(radix) => code!(
                self,
                "GOTO {width} COPY {width} trim! '{}' SKIPC! ';' BACK COPY $R",
                radix.top()
            ),
            Routine::Load => self.load(),
            Routine::Store => self.store(),
            Routine::Extend => {
                code!(
                    self,
                    "GOTO {width} COPY {width} PRINC ';' SKIPC! {bulk_end} COPYF!"
                );
                code!(self, "GOTO {two} COPYC! {bulk_end} PRFF done!");
            }
            Routine::Character => self.character(),
            Routine::Prefix | Routine::Suffix => self.part_of_text(routine == Routine::Prefix),
            Routine::TakeText | Routine::TakeLine => {
                let copy = if routine == Routine::TakeLine {
                    "input-line!"
                } else {
                    "input-text!"
                };
                code!(
                    self,
                    "GOTO {width} COPY {width} SKIPF! {copy} PRINC {text_end} GOTO {two} COPYF! PRFF done!"
                );
            }
        }
    }

    fn fail(&mut self) {
        let width = self.addresses.width;
        self.call(&[Routine::Stop]);
        code!(
            self,
            "GOTO {width} COPY SKIPC! {} BACKC! {}",
            character(USER_FRAME),
            character(LIBRARY_FRAME)
        );
        code!(
            self,
            "SKIP COPY {width} PRINC ';' GOTO {} COPYF! PRFF done!",
            width + 1
        );
    }

    /// Prints the start of a tape that reports an index that is out of range.
    pub(super) fn begin_failure(&mut self) {
        self.call(&[Routine::Fail]);
        self.cell(Cause::IndexOutOfRange.cell());
    }

    /// Runs `work` on the one operand, and has its result trimmed.
    fn trimmed(&mut self, radix: Radix, work: &str) {
        let width = self.addresses.width;
        self.call(&[Routine::Trim(radix)]);
        code!(self, "GOTO {width} SKIPC! ';' COPY {width}");
        code!(self, "GOTO {width} {work} PRINC ';'");
        code!(self, "GOTO {width} SKIPC! ';' SKIP {width} COPY $R");
    }

    fn compare_short(&mut self) {
        let (width, window) = (self.addresses.width, super::heap::INDEX_WINDOW);
        let operands = width + window;
        code!(self, "GOTO {width} LOOP {window} {{ BRLT $V, '0' }}");
        self.writer.open("BACK {");
        code!(self, "BRLT $V, '0'");
        self.call(&[Routine::Mirror, Routine::Compare, Routine::Compare]);
        code!(self, "GOTO {operands} COPY $R");
        self.writer.close('}');
        code!(
            self,
            "BRZR GOTO {operands} SKIPC! ';' SKIPC! ';' COPY {width}"
        );
        code!(
            self,
            "GOTO {width} compare! 0, {window} print-answer! '>', '<'"
        );
        code!(
            self,
            "GOTO {operands} SKIPC! ';' SKIPC! ';' SKIP {width} COPY $R"
        );
    }

    /// Walks into the text that follows so many numbers, as far as the first of them says.
    fn walk_text(&mut self, numbers: usize, step: &str) {
        let (start, end) = (2 * self.addresses.width, character(TEXT_END));
        let origin = format!("GOTO {start} {}", super::reading::skip(PLAIN_END, numbers));
        self.walk(
            start,
            (self.choices.position_digits, 1),
            &origin,
            &|count| format!("{step} {count}, {end}"),
        );
    }

    fn character(&mut self) {
        let (width, two, end) = (
            self.addresses.width,
            2 * self.addresses.width,
            character(TEXT_END),
        );
        self.writer.open("BUFFER {");
        code!(
            self,
            "GOTO {width} COPY {width} fits?! {}",
            self.choices.position_digits + 1
        );
        self.walk_text(2, "skip-within!");
        code!(self, "BREQ $V, {end} BACK COPY done!");
        self.writer.close('}');
        code!(self, "{{ BRNZ GOTO {two} SKIPC! {end} BACK COPY $R }} BRZR");
        self.begin_failure();
        code!(
            self,
            "GOTO {two} LOOP 2 {{ COPYC! ';' PRINC {end} }} PRINA {}",
            string(&String::from_iter([BULK_END, LIBRARY_FRAME]))
        );
        code!(self, "GOTO {width} COPY {width} SKIPC! {end} COPY $R");
    }

    fn part_of_text(&mut self, is_prefix: bool) {
        code!(self, "GOTO {0} COPY {0}", self.addresses.width);
        self.walk_text(
            1,
            if is_prefix {
                "copy-within!"
            } else {
                "skip-within!"
            },
        );
        if is_prefix {
            code!(self, "SKIPC! {} BACK", character(TEXT_END));
        }
        code!(self, "COPY $R");
    }
}
