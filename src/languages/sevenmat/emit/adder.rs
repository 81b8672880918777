//! The routines that end in the quick adder of `routines/adder.6mat`, and share one copy of it.

use super::writer::{character, string};
use super::{Emitter, Named, Routine, code};
use crate::languages::sevenmat::ir::number::Radix;

/// The cells that the adder's table steps onto.
pub(super) const GUARDS: &str = "yyyyyyyyyyyyyyyyxxxxxxxxxxxxxxxx";
/// How far the adder's right number is from its left one.
pub(super) const WINDOW: usize = 32;
/// The left number's sign must be within so many cells.
const SHORT: usize = 16;

impl Emitter<'_> {
    pub(super) fn guards(&self) -> &'static str {
        if self.choices.adds_quickly {
            GUARDS
        } else {
            ""
        }
    }

    /// Where the left number starts.
    pub(super) fn left(&self) -> usize {
        self.addresses.width + self.guards().len()
    }

    pub(super) fn adder_routines(&self) -> Vec<Routine> {
        let all = [
            Routine::Add,
            Routine::AddLoosely,
            Routine::LocateLoad,
            Routine::LocateStore,
        ];
        all.into_iter()
            .filter(|routine| self.choices.adds_quickly && self.routines.contains(routine))
            .collect()
    }

    /// The cell that tells a routine's address from the other routines'.
    fn last_cell(&self, routine: Routine) -> String {
        character(
            self.addresses
                .spell(Named::Routine(routine))
                .pop()
                .expect("an address has cells"),
        )
    }

    /// Each routine prints what goes before the sum, or else the whole tape.
    pub(super) fn adder(&mut self) {
        let (width, left) = (self.addresses.width, self.left());
        for routine in self.adder_routines() {
            self.writer.comment(&format!(
                "Routine {}: {routine:?}",
                self.addresses.spell(Named::Routine(routine))
            ));
            self.writer.open(&format!("GOTO {} {{", width - 1));
            code!(self, "BRNE! $V, {}", self.last_cell(routine));
            match routine {
                Routine::Add | Routine::AddLoosely => self.before_sum(routine == Routine::Add),
                _ => self.locate_quickly(routine),
            }
            self.writer.close('}');
            code!(self, "BRZR");
        }
        code!(self, "GOTO {left} add! {} PRINC ';'", left + SHORT);
        code!(
            self,
            "GOTO {} SKIPC! ';' SKIPC! ';' SKIP {width} COPY $R",
            left + WINDOW
        );
    }

    fn before_sum(&mut self, is_exact: bool) {
        let (width, left, right) = (self.addresses.width, self.left(), self.left() + WINDOW);
        let long: String = Routine::long_sum(Radix::Decimal)
            .into_iter()
            .map(|routine| self.routine(routine))
            .collect();
        code!(self, "GOTO {left} LOOP {SHORT} {{ BRLT $V, '0' }}");
        code!(
            self,
            "BACK {{ BRLT $V, '0' PRINA {} GOTO {right} COPY $R }} BRZR",
            string(&long)
        );
        if is_exact {
            // Positive numbers with no redundant digit have a sum with none.
            let trim = string(&self.routine(Routine::Trim(Radix::Decimal)));
            code!(
                self,
                "{{ BACK BREQ $V, '-' GOTO {right} past-sign! BACK BREQ $V, '-' BACK 2 BREQ $V, '0' done! }}"
            );
            code!(
                self,
                "{{ BRZR PRINA {trim} }} GOTO {right} SKIPC! ';' SKIPC! ';' COPY {width}"
            );
            return;
        }
        // If another term follows, its window can be printed now.
        let first_cell = character(
            self.addresses
                .spell(Named::Routine(Routine::Stop))
                .remove(0),
        );
        let pairs = [
            (Routine::Sum(Radix::Decimal), Routine::Add),
            (Routine::SumLoosely, Routine::AddLoosely),
        ];
        let clauses = pairs.map(|(sum, add)| {
            format!(
                "{} {{ PRINA {} }}",
                self.last_cell(sum),
                string(&self.addresses.spell(Named::Routine(add)))
            )
        });
        self.writer.open("{");
        code!(
            self,
            "GOTO {right} SKIPC! ';' SKIPC! ';' {{ BREQ $V, {first_cell} BACK COPY {width} done! }} BRZR"
        );
        code!(
            self,
            "SKIP {} CASEV! {{ {} }}",
            width - 2,
            clauses.join(" ")
        );
        code!(self, "PRINA \"{GUARDS}\" LOOP {WINDOW} {{ COPY }}");
        self.writer.close('}');
        code!(self, "GOTO 0");
    }

    /// Lays out two terms for the adder that suits them.
    pub(super) fn restage_sum(&mut self, routine: Routine) {
        let width = self.addresses.width;
        match routine {
            Routine::Sum(radix) if radix == Radix::Binary || !self.choices.adds_quickly => {
                self.call(&Routine::long_sum(radix))
            }
            _ => {
                self.call(&[if routine == Routine::SumLoosely {
                    Routine::AddLoosely
                } else {
                    Routine::Add
                }]);
                code!(
                    self,
                    "PRINA \"{GUARDS}\" GOTO {width} SKIPC! ';' LOOP {WINDOW} {{ COPY }}"
                );
            }
        }
        code!(self, "GOTO {width} COPY $R");
    }
}
