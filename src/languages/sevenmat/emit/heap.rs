//! The routines that reach an element on the heap. `routines/lists.7mat` describes its layout.

use super::adder::WINDOW;
use super::writer::{character, string};
use super::{Emitter, Routine, code};
use crate::languages::sevenmat::ir::characters::{
    BULK_END, ELEMENT_END, HEAP, LIBRARY_FRAME, TEXT_END, UNIT,
};
use crate::languages::sevenmat::ir::number::Radix;

/// The cells that are copied for an index. One with no sign among them is out of range.
pub(super) const INDEX_WINDOW: usize = 16;
/// The cells that are copied for a bound. With a handle's first three, they end the adder's window.
pub(super) const BOUND_WINDOW: usize = WINDOW - INDEX_WINDOW - 3;

const ADDRESS_DIGITS: usize = 9;

/// The cell that names each class of slot, and its width.
fn classes() -> impl Iterator<Item = (char, usize)> {
    ('1'..='8').zip(std::iter::successors(Some(UNIT), |width| {
        width.checked_mul(10)
    }))
}

impl Emitter<'_> {
    /// Runs `origin`, and then steps as far as the number at `position` says. That has at most so
    /// many digits, and counts units of so many cells.
    pub(super) fn walk(
        &mut self,
        position: usize,
        (digits, unit): (usize, usize),
        origin: &str,
        step: &dyn Fn(usize) -> String,
    ) {
        if digits == 0 {
            return code!(self, "{origin}");
        }
        self.writer.open(&format!("for-digit! {position} ["));
        code!(self, "later-turn! [ {} ]", step(unit));
        self.writer.open("first-turn! [");
        self.walk(
            position + 1,
            (digits - 1, unit.saturating_mul(10)),
            origin,
            step,
        );
        self.writer.close(']');
        self.writer.close(']');
        code!(self, "IFZR [ {origin} ]");
    }

    fn walk_heap(&mut self, step: &dyn Fn(usize) -> String) {
        let origin = format!("GOTO 0 SKIPC! {}", character(HEAP));
        self.walk(self.addresses.width, (ADDRESS_DIGITS, UNIT), &origin, step);
    }

    pub(super) fn load(&mut self) {
        let (width, end) = (self.addresses.width, character(ELEMENT_END));
        code!(self, "GOTO {width} SKIPC! ';' COPY {width}");
        self.walk_heap(&|cells| format!("SKIP {cells}"));
        code!(
            self,
            "SKIP COPYC! {end} PRINC {end} GOTO {width} SKIPC! ';' SKIP {width} COPY $R"
        );
    }

    /// The pointer cannot go for the element and come back, so it walks to the slot twice. The slot
    /// is filled with whatever follows the element.
    pub(super) fn store(&mut self) {
        let (width, heap) = (self.addresses.width, character(HEAP));
        code!(
            self,
            "GOTO {width} SKIPC! ';' COPY {width} PRINC ';' SKIPC! {} COPYC! {heap} PRINC {heap}",
            character(ELEMENT_END)
        );
        self.walk_heap(&|cells| format!("LOOP {cells} {{ COPY }}"));
        self.writer.open("COPY {");
        for (class, cells) in classes() {
            code!(
                self,
                "BACK {{ BRGT $V, '{class}' GOTO {width} SKIPC! ';' SKIP {width} LOOP {} {{ COPY }} done! }} BRZR",
                cells - 1
            );
        }
        self.writer.close('}');
        self.walk_heap(&|cells| format!("SKIP {cells}"));
        for (class, cells) in classes() {
            code!(
                self,
                "{{ BRGT $V, '{class}' SKIP {} COPY $R }} BRZR BACK",
                cells - 1
            );
        }
    }

    /// Goes to the address to return to, which the element follows.
    fn after_handle(&self) -> String {
        format!(
            "GOTO {} SKIPC! ';' SKIPC! ';' SKIP {}",
            self.left() + WINDOW,
            self.addresses.width
        )
    }

    /// Breaks unless the access can be made, and gives the routine that makes it.
    fn check_access(&mut self, routine: Routine) -> Routine {
        let (index, address) = (self.left(), self.left() + WINDOW);
        code!(
            self,
            "GOTO {index} fits?! {INDEX_WINDOW} GOTO {index} compare! 0, {INDEX_WINDOW} BRNZ"
        );
        if routine == Routine::LocateLoad {
            return Routine::Load;
        }
        self.writer
            .open(&format!("GOTO {} BRNE! $V, 'U' {{", address - 2));
        let element = format!("{} SKIP {}", self.after_handle(), self.addresses.width);
        for (class, cells) in classes() {
            code!(
                self,
                "GOTO {} {{ BRLT $V, '{class}' {element} ends-within?! {}, {} done! }} BRZR",
                address - 1,
                cells - 1,
                character(ELEMENT_END)
            );
        }
        self.writer.close('}');
        code!(self, "BRNZ");
        Routine::Store
    }

    /// Prints the tape for an access that cannot be made.
    fn refuse_access(&mut self, routine: Routine) {
        if routine == Routine::LocateStore {
            code!(
                self,
                "{} COPY {} PRINA \"!;\" SKIPC! {} COPY $R",
                self.after_handle(),
                self.addresses.width,
                character(ELEMENT_END)
            );
            return;
        }
        self.begin_failure();
        for start in [self.left(), self.left() + INDEX_WINDOW] {
            code!(
                self,
                "GOTO {start} LOOP {INDEX_WINDOW} {{ COPY BACK BRLT $V, '0' }} PRINC {}",
                character(TEXT_END)
            );
        }
        code!(
            self,
            "PRINA {} {} COPY $R",
            string(&String::from_iter([BULK_END, LIBRARY_FRAME])),
            self.after_handle()
        );
    }

    /// Prints the digits of the address that lie below those that the index is added to.
    fn low_digits(&mut self) {
        code!(self, "GOTO {} past-sign! COPYC! '/'", self.left() + WINDOW);
    }

    /// Leaves the rest of the address to the quick adder, by ending at the start of the tape.
    pub(super) fn locate_quickly(&mut self, routine: Routine) {
        self.writer.open("{");
        let access = self.check_access(routine);
        self.call(&[access]);
        self.low_digits();
        code!(self, "GOTO 0");
        self.writer.close('}');
        self.writer.open("{");
        code!(self, "across! BRZR");
        self.refuse_access(routine);
        code!(self, "across!");
        self.writer.close('}');
        code!(self, "across!");
    }

    pub(super) fn locate_slowly(&mut self, routine: Routine) {
        let (index, address) = (self.left(), self.left() + WINDOW);
        self.writer.open("{");
        let access = self.check_access(routine);
        self.call(&Routine::long_sum(Radix::Decimal));
        self.low_digits();
        code!(
            self,
            "GOTO {address} copy-number! PRINC ';' LOOP {{ BREQ $V, '/' PRINC '0' }} GOTO {index} copy-number! PRINC ';'"
        );
        self.call(&[access]);
        code!(self, "{} COPY $R", self.after_handle());
        self.writer.close('}');
        code!(self, "BRZR");
        self.refuse_access(routine);
    }
}
