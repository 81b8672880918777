//! A program as a list of commands, with its jumps resolved.

use super::lex;
use super::warnings::Warnings;
use crate::languages::support::Operator;
use crate::source::{FileId, Span};

/// One command, or a run of them that [`fuse`](super::fuse) has joined. Jumps hold indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Push(i32),
    Discard,
    Duplicate,
    Swap,
    Roll,
    Pick,
    Increment,
    Decrement,
    Apply(Operator),
    ReadInteger,
    ReadCharacter,
    PrintInteger,
    PrintCharacter,
    GetVariable,
    SetVariable,
    GetRegister,
    SetRegister,
    Dequeue,
    Enqueue,
    TapeRight,
    TapeLeft,
    GetCell,
    SetCell,
    /// `?` or `w`.
    JumpIfZero(u32),
    /// The `:` of a `w`.
    JumpUnlessZero(u32),
    /// An unknown command, or any other `:`.
    Nothing,
    Halt,
    /// Fused: a constant, then an operator.
    ApplyConstant(Operator, i32),
    /// Fused: a constant, then `xv`.
    GetNamedVariable(i32),
}

/// A parsed program.
pub(super) struct Program {
    pub(super) commands: Vec<Command>,
    /// The source of each command.
    pub(super) spans: Vec<Span>,
    /// The empty span at the end of the source.
    pub(super) end: Span,
}

/// A `?` or `w` that waits for its `:`.
struct Structure {
    start: usize,
    loops: bool,
}

impl Program {
    pub(super) fn parse(file: FileId, text: &str, warnings: &mut Warnings) -> Program {
        let end = Span::new(file, text.len()..text.len());
        let mut program = Program {
            commands: Vec::new(),
            spans: Vec::new(),
            end,
        };
        let mut open = Vec::new();
        lex::for_each_command(text, |name, range| {
            let span = Span::new(file, range);
            let command = match name {
                "?" | "w" => {
                    open.push(Structure {
                        start: program.commands.len(),
                        loops: name == "w",
                    });
                    // `close` fills in the jump.
                    Some(Command::Nothing)
                }
                ":" => open.pop().map(|structure| program.close(&structure)),
                _ => plain_command(name),
            };
            match command {
                None if name == ":" => warnings.nothing_to_close(span),
                None => warnings.unknown_command(name, span),
                Some(_) => {}
            }
            program.push(command.unwrap_or(Command::Nothing), span);
        });
        for structure in open.iter().rev() {
            let span = program.spans[structure.start];
            warnings.never_closed(if structure.loops { 'w' } else { '?' }, span);
            if structure.loops {
                let command = program.close(structure);
                program.push(command, span);
            } else {
                program.commands[structure.start] =
                    Command::JumpIfZero(program.commands.len() as u32);
            }
        }
        program
    }

    fn push(&mut self, command: Command, span: Span) {
        self.commands.push(command);
        self.spans.push(span);
    }

    /// Returns the command that ends `structure`, which must be pushed next.
    fn close(&mut self, structure: &Structure) -> Command {
        self.commands[structure.start] = Command::JumpIfZero(self.commands.len() as u32 + 1);
        if structure.loops {
            Command::JumpUnlessZero(structure.start as u32 + 1)
        } else {
            Command::Nothing
        }
    }
}

fn plain_command(name: &str) -> Option<Command> {
    Some(match name.as_bytes() {
        &[digit @ b'0'..=b'9'] => Command::Push(i32::from(digit - b'0')),
        b"_" => Command::Discard,
        b"$" => Command::Duplicate,
        b"%" => Command::Swap,
        b"@" => Command::Roll,
        b"^" => Command::Pick,
        b"u" => Command::Increment,
        b"d" => Command::Decrement,
        b"+" => Command::Apply(Operator::Add),
        b"-" => Command::Apply(Operator::Subtract),
        b"*" => Command::Apply(Operator::Multiply),
        b"/" => Command::Apply(Operator::Divide),
        b"m" => Command::Apply(Operator::Remainder),
        b"p" => Command::Apply(Operator::Power),
        b"i" => Command::ReadInteger,
        b"I" => Command::ReadCharacter,
        b"o" => Command::PrintInteger,
        b"O" => Command::PrintCharacter,
        b"xv" => Command::GetVariable,
        b"xV" => Command::SetVariable,
        b"r" => Command::GetRegister,
        b"R" => Command::SetRegister,
        b"q" => Command::Dequeue,
        b"Q" => Command::Enqueue,
        b"x>" => Command::TapeRight,
        b"x<" => Command::TapeLeft,
        b"xt" => Command::GetCell,
        b"xT" => Command::SetCell,
        b"xh" => Command::Halt,
        _ => return None,
    })
}
