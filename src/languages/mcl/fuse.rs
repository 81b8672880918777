//! Joins runs of commands into one instruction.
//!
//! MCL has only one-digit literals, so much of a typical loop just spells out its constants. Each
//! instruction keeps the index of its first command, and the commands inside a run keep theirs.
//! So jumps need no adjusting, and a machine can still stop after any single command.

use super::program::Command;

/// What the machine does at one index.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) command: Command,
    /// How many commands it stands for.
    pub(super) length: u32,
}

/// One instruction for each command, and then a `Halt` that counts as no command.
pub(super) fn fuse(commands: &[Command]) -> Vec<Instruction> {
    let mut instructions: Vec<_> = commands
        .iter()
        .map(|&command| Instruction { command, length: 1 })
        .collect();
    // The indices of the pushes that lead straight up to the command in hand. No jump lands among
    // them, because a jump lands only after a `?`, `w` or `:`.
    let mut pushes: Vec<usize> = Vec::new();
    for (index, &command) in commands.iter().enumerate() {
        let (mut start, mut command) = (index, command);
        while let Some(&previous) = pushes.last()
            && let Command::Push(constant) = instructions[previous].command
            && let Some(joined) = join(constant, command)
        {
            pushes.pop();
            (start, command) = (previous, joined);
            instructions[start] = Instruction {
                command,
                length: (index + 1 - start) as u32,
            };
        }
        match command {
            Command::Push(_) => pushes.push(start),
            _ => pushes.clear(),
        }
    }
    instructions.push(Instruction {
        command: Command::Halt,
        length: 0,
    });
    instructions
}

/// The command that does the same as pushing `constant` and then running `next`.
fn join(constant: i32, next: Command) -> Option<Command> {
    match next {
        Command::Increment => constant.checked_add(1).map(Command::Push),
        Command::Decrement => constant.checked_sub(1).map(Command::Push),
        Command::Apply(operator) => Some(Command::ApplyConstant(operator, constant)),
        Command::ApplyConstant(operator, right) => operator
            .on_words(constant.into(), right.into())?
            .try_into()
            .ok()
            .map(Command::Push),
        Command::GetVariable => Some(Command::GetNamedVariable(constant)),
        _ => None,
    }
}
