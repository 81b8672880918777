//! Instructions, from the command text or from the rows of a subprogram.

use super::matrix::Matrix;
use crate::languages::support::{Charge, Host, Stop};
use crate::source::Span;

/// Something that a program can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Duplicate,
    Discard,
    Swap,
    Add,
    Subtract,
    Multiply,
    Invert,
    Identity,
    Define,
    Call,
    Seek,
    Resize,
    Print,
    Read,
    Rotate,
    Extension,
    /// The end of a row or of the program. It is no step.
    Return,
}

/// Each command, with its character and its number in a subprogram.
const SPELLINGS: [(Command, u8, u8); 16] = [
    (Command::Duplicate, b':', 1),
    (Command::Discard, b';', 2),
    (Command::Swap, b'/', 3),
    (Command::Add, b'+', 4),
    (Command::Subtract, b'-', 5),
    (Command::Multiply, b'*', 6),
    (Command::Invert, b'|', 7),
    (Command::Identity, b'#', 8),
    (Command::Define, b'&', 9),
    (Command::Call, b'@', 10),
    (Command::Seek, b'?', 11),
    (Command::Resize, b'^', 12),
    (Command::Print, b'>', 13),
    (Command::Read, b'<', 14),
    (Command::Rotate, b'.', 15),
    (Command::Extension, b'\'', 255),
];

impl Command {
    fn from_character(byte: u8) -> Option<Command> {
        SPELLINGS
            .iter()
            .find(|&&(_, character, _)| character == byte)
            .map(|spelling| spelling.0)
    }

    pub(super) fn from_number(byte: u8) -> Option<Command> {
        SPELLINGS
            .iter()
            .find(|&&(_, _, number)| number == byte)
            .map(|spelling| spelling.0)
    }

    /// The command's character, and its number in a subprogram.
    pub(super) fn spelling(self) -> (char, u8) {
        let spelling = SPELLINGS.iter().find(|spelling| spelling.0 == self);
        spelling.map_or((' ', 0), |&(_, character, number)| {
            (char::from(character), number)
        })
    }

    /// How many matrices the command pops.
    pub(super) fn operands(self) -> usize {
        match self {
            Command::Identity | Command::Seek | Command::Return => 0,
            Command::Swap
            | Command::Add
            | Command::Subtract
            | Command::Multiply
            | Command::Define
            | Command::Resize => 2,
            _ => 1,
        }
    }
}

/// One command, in its place.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) command: Command,
    /// How many times the command stands in a row, starting here. Rotations are done together.
    pub(super) repeats: u16,
    /// Its offset in the source or, in a subprogram, its index among the matrix's elements.
    pub(super) position: u32,
}

/// The row of a subprogram that runs in some state.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) next_state: u8,
    /// The index of its first instruction.
    pub(super) start: u32,
}

/// A program or subprogram, without its no-ops.
#[derive(Default)]
pub(super) struct Code {
    pub(super) instructions: Vec<Instruction>,
    /// A subprogram's rows, by state.
    rows: Vec<Option<Row>>,
    /// Where a subprogram's matrix is written, unless it was computed.
    pub(super) origin: Option<Span>,
    _charge: Option<Charge>,
}

impl Code {
    /// The commands of `text` from the offset `start`.
    pub(super) fn from_text(text: &str, start: usize) -> Code {
        let mut code = Code::default();
        code.append(&text.as_bytes()[start..], start, Command::from_character);
        code
    }

    /// The rows of `matrix` that can run: for each state, the first that names it.
    pub(super) fn from_matrix(matrix: &Matrix, host: &mut Host<'_>) -> Result<Code, Stop> {
        let rows = || matrix.cells.chunks(matrix.columns).enumerate();
        let states = rows()
            .map(|(_, row)| usize::from(row[0]) + 1)
            .max()
            .unwrap_or(0);
        let most_instructions = matrix.rows.min(states) * matrix.columns;
        let size = most_instructions.saturating_mul(size_of::<Instruction>())
            + states * size_of::<Option<Row>>();
        host.will_use(size)?;
        let mut code = Code {
            instructions: Vec::with_capacity(most_instructions),
            rows: vec![None; states],
            origin: matrix.origin,
            _charge: Some(host.memory.charge::<Code>(size)?),
        };
        for (index, row) in rows() {
            if let [state, next_state, ref commands @ ..] = *row
                && let unclaimed @ None = &mut code.rows[usize::from(state)]
            {
                let start =
                    u32::try_from(code.instructions.len()).map_err(|_| Stop::OutOfMemory)?;
                *unclaimed = Some(Row { next_state, start });
                code.append(commands, index * matrix.columns + 2, Command::from_number);
            }
        }
        Ok(code)
    }

    /// The row that runs in `state`.
    #[inline]
    pub(super) fn row(&self, state: u8) -> Option<Row> {
        *self.rows.get(usize::from(state))?
    }

    /// Adds the commands among `bytes`, the first of which is at `position`, and then a return.
    fn append(&mut self, bytes: &[u8], position: usize, decode: fn(u8) -> Option<Command>) {
        let start = self.instructions.len();
        let commands = bytes
            .iter()
            .map(|&byte| decode(byte))
            .chain([Some(Command::Return)]);
        self.instructions
            .extend(commands.zip(position..).filter_map(|(command, position)| {
                Some(Instruction {
                    command: command?,
                    repeats: 1,
                    position: position as u32,
                })
            }));
        for index in (start + 1..self.instructions.len()).rev() {
            let Instruction {
                command, repeats, ..
            } = self.instructions[index];
            if self.instructions[index - 1].command == command {
                self.instructions[index - 1].repeats = repeats.saturating_add(1);
            }
        }
    }
}
