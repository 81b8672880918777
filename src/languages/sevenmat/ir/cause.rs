//! The ways in which a running program can fail.

/// Why a program fails, and the values that it then reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Cause {
    DivisionByZero,
    /// The index and the length.
    IndexOutOfRange,
    EmptyList,
    /// The bounds and the length.
    BadSlice,
    /// The key, as text.
    MissingKey,
    /// The count.
    NegativeShift,
    /// The string and the radix.
    NotANumber,
    /// The string.
    NoCode,
    /// The number.
    NoCharacter,
    /// The program's own message.
    Message,
    /// The sides of a comparison, as text, or nothing.
    Assertion,
}

impl Cause {
    const ALL: [Cause; 11] = {
        use Cause::*;
        [
            DivisionByZero,
            IndexOutOfRange,
            EmptyList,
            BadSlice,
            MissingKey,
            NegativeShift,
            NotANumber,
            NoCode,
            NoCharacter,
            Message,
            Assertion,
        ]
    };

    /// The cell that names it on the tape.
    pub(crate) fn cell(self) -> char {
        char::from(b'A' + self as u8)
    }

    pub(crate) fn of_cell(cell: char) -> Option<Cause> {
        Cause::ALL.into_iter().find(|cause| cause.cell() == cell)
    }
}
