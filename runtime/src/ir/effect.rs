//! The rarer ways to print, which helpers carry out.

use super::listing::Slot;
use crate::io::Reader;
use crate::semantics::value::Value;
use crate::syntax::Directive;

/// A parameter or an argument. Offsets count from the pointer, after the directive has read them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Known(Value),
    /// The character at this offset.
    Cell(i64),
    /// The room ahead of the cell at this offset.
    Remaining(i64),
}

pub(crate) const NIL: Operand = Operand::Known(Value::Nil);

/// Something that prints, or changes what has been printed. It never moves the pointer.
#[derive(Debug)]
pub(crate) enum Effect {
    /// A long text, as the bytes of its cells.
    Text(Box<[u8]>),
    Repeat(char, Operand),
    FreshLine(Operand),
    Tabulate {
        parameters: [Operand; 2],
        is_relative: bool,
    },
    /// `~a` and its kin, with their parameters and argument.
    Print(Box<Directive>, Box<[Operand]>, Operand),
    Read(Reader),
    /// Converts the case of what follows a mark.
    Fold {
        mark: Slot,
        colon: bool,
        at: bool,
    },
    /// Forgets the columns past a mark, which is about to be discarded.
    ForgetColumns(Slot),
    /// Begins a `~<` that pads or has an overflow clause.
    OpenField([Operand; 4]),
    EndClause,
    /// Gives the parameters of the innermost field's `~:;`.
    Overflow([Operand; 2]),
    /// Lays out the clauses that the innermost field finished.
    CloseField {
        colon: bool,
        at: bool,
    },
}

impl Effect {
    pub fn name(&self) -> &'static str {
        match self {
            Effect::Text(_) => "long text",
            Effect::Repeat(..) => "repeat",
            Effect::FreshLine(_) => "fresh line",
            Effect::Tabulate { .. } => "tabulate",
            Effect::Print(..) => "print",
            Effect::Read(_) => "read",
            Effect::Fold { .. } => "fold case",
            Effect::ForgetColumns(_) => "forget columns",
            Effect::OpenField(_) => "open field",
            Effect::EndClause => "end clause",
            Effect::Overflow(_) => "overflow",
            Effect::CloseField { .. } => "close field",
        }
    }
}
