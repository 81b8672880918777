//! Runs a program. A command that cannot run changes nothing.

use std::collections::VecDeque;

use super::fuse::{Instruction, fuse};
use super::program::{Command, Program};
use super::stack::Stack;
use super::variables::Variables;
use crate::languages::support::{Host, Integer, Machine, Operator, Progress, Stop};
use crate::source::Span;

/// A running MCL program. One step is one command.
pub(super) struct MclMachine<'a> {
    program: &'a Program,
    instructions: Vec<Instruction>,
    /// The index of the next command.
    next: usize,
    pub(super) mediums: Mediums,
}

/// Everything that a program can store.
pub(super) struct Mediums {
    pub(super) stack: Stack,
    pub(super) register: Integer,
    pub(super) queue: VecDeque<Integer>,
    /// The cells up to the furthest that the pointer has reached.
    pub(super) tape: Vec<Integer>,
    pub(super) pointer: usize,
    pub(super) variables: Variables,
}

impl<'a> MclMachine<'a> {
    pub(super) fn new(program: &'a Program) -> MclMachine<'a> {
        let mediums = Mediums {
            stack: Stack::default(),
            register: Integer::ZERO,
            queue: VecDeque::new(),
            tape: vec![Integer::ZERO],
            pointer: 0,
            variables: Variables::default(),
        };
        MclMachine {
            program,
            instructions: fuse(&program.commands),
            next: 0,
            mediums,
        }
    }
}

impl Machine for MclMachine<'_> {
    fn advance(&mut self, mut steps: u64, host: &mut Host<'_>) -> Result<Progress, Stop> {
        let (instructions, mut next) = (&self.instructions[..], self.next);
        loop {
            let mut instruction = instructions[next];
            if u64::from(instruction.length) > steps {
                if steps == 0 {
                    self.next = next;
                    return Ok(Progress::Paused);
                }
                instruction = Instruction {
                    command: self.program.commands[next],
                    length: 1,
                };
            }
            steps -= u64::from(instruction.length);
            next += instruction.length as usize;
            match instruction.command {
                Command::JumpIfZero(target) if self.mediums.stack.top_is_zero() => {
                    next = target as usize
                }
                Command::JumpUnlessZero(target) if !self.mediums.stack.top_is_zero() => {
                    next = target as usize
                }
                Command::Halt => {
                    host.steps_left = steps;
                    return Ok(Progress::Finished(0));
                }
                command => self
                    .mediums
                    .execute(command, host)
                    .inspect_err(|_| (self.next, host.steps_left) = (next - 1, steps + 1))?,
            }
        }
    }

    fn span(&self) -> Span {
        self.program
            .spans
            .get(self.next)
            .copied()
            .unwrap_or(self.program.end)
    }
}

impl Mediums {
    #[inline(always)]
    fn execute(&mut self, command: Command, host: &mut Host<'_>) -> Result<(), Stop> {
        match command {
            Command::Push(constant) => self.push(Integer::Small(constant.into()), host)?,
            Command::Discard => drop(self.stack.pop()),
            Command::Duplicate => self.copy_to_top::<1>(host)?,
            Command::Pick => self.copy_to_top::<2>(host)?,
            Command::Swap => self
                .stack
                .top::<2>()
                .into_iter()
                .for_each(|items| items.swap(0, 1)),
            Command::Roll => self.stack.roll(&host.memory)?,
            Command::Increment => self.count(Operator::Add, host)?,
            Command::Decrement => self.count(Operator::Subtract, host)?,
            Command::Apply(operator) => self.apply(operator, host)?,
            Command::ApplyConstant(operator, constant) => {
                self.apply_constant(operator, constant.into(), host)?
            }
            Command::ReadInteger => self.read_integer(host)?,
            Command::ReadCharacter => self.read_character(host)?,
            Command::PrintInteger => self
                .stack
                .pop()
                .map_or(Ok(()), |number| number.print(host))?,
            Command::PrintCharacter => self.print_character(host)?,
            Command::GetVariable => self.get_variable(),
            Command::GetNamedVariable(name) => {
                let name = Integer::Small(name.into());
                self.push(self.variables.get(&name).unwrap_or(&name).clone(), host)?;
            }
            Command::SetVariable => self.set_variable(host)?,
            Command::GetRegister => self.push(self.register.clone(), host)?,
            Command::SetRegister => self
                .stack
                .pop()
                .into_iter()
                .for_each(|item| self.register = item),
            Command::Dequeue => self
                .queue
                .pop_front()
                .map_or(Ok(()), |item| self.push(item, host))?,
            Command::Enqueue => {
                host.memory.make_room(&mut self.queue)?;
                self.stack
                    .pop()
                    .into_iter()
                    .for_each(|item| self.queue.push_back(item));
            }
            Command::TapeRight => self.move_right(host)?,
            Command::TapeLeft => self.pointer = self.pointer.saturating_sub(1),
            Command::GetCell => self.push(self.tape[self.pointer].clone(), host)?,
            Command::SetCell => self
                .stack
                .pop()
                .into_iter()
                .for_each(|item| self.tape[self.pointer] = item),
            Command::JumpIfZero(_)
            | Command::JumpUnlessZero(_)
            | Command::Halt
            | Command::Nothing => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, item: Integer, host: &Host<'_>) -> Result<(), Stop> {
        self.stack.push(item, &host.memory)
    }

    /// Pushes a copy of the `N`th item from the top.
    #[inline(always)]
    fn copy_to_top<const N: usize>(&mut self, host: &Host<'_>) -> Result<(), Stop> {
        let Some(items) = self.stack.top::<N>() else {
            return Ok(());
        };
        let item = items[0].clone();
        self.push(item, host)
    }

    /// Adds or subtracts one.
    #[inline(always)]
    fn count(&mut self, operator: Operator, host: &mut Host<'_>) -> Result<(), Stop> {
        self.stack.top().map_or(Ok(()), |[top]| {
            top.update(operator, &Integer::Small(1), host)
        })
    }

    #[inline(always)]
    fn apply(&mut self, operator: Operator, host: &mut Host<'_>) -> Result<(), Stop> {
        if let Some([left, Integer::Small(right)]) = self.stack.top()
            && left.update_word(operator, *right)
        {
            self.stack.pop();
            return Ok(());
        }
        self.apply_in_general(operator, host)
    }

    #[inline(always)]
    fn apply_constant(
        &mut self,
        operator: Operator,
        right: i64,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        if self
            .stack
            .top()
            .is_some_and(|[left]| left.update_word(operator, right))
        {
            return Ok(());
        }
        self.push(Integer::Small(right), host)?;
        self.apply_in_general(operator, host)
    }

    #[inline(never)]
    fn apply_in_general(&mut self, operator: Operator, host: &mut Host<'_>) -> Result<(), Stop> {
        if let Some([left, right]) = self.stack.top()
            && operator.accepts(right)
        {
            left.update(operator, right, host)?;
            self.stack.pop();
        }
        Ok(())
    }

    #[inline(always)]
    fn get_variable(&mut self) {
        if let Some([name]) = self.stack.top()
            && let Some(value) = self.variables.get(name)
        {
            *name = value.clone();
        }
    }

    #[inline(always)]
    fn set_variable(&mut self, host: &Host<'_>) -> Result<(), Stop> {
        if self.stack.top::<2>().is_some()
            && let (Some(value), Some(name)) = (self.stack.pop(), self.stack.pop())
        {
            self.variables.set(name, value, &host.memory)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn move_right(&mut self, host: &Host<'_>) -> Result<(), Stop> {
        if self.pointer + 1 == self.tape.len() {
            host.memory.push(&mut self.tape, Integer::ZERO)?;
        }
        self.pointer += 1;
        Ok(())
    }

    #[inline(never)]
    fn read_integer(&mut self, host: &mut Host<'_>) -> Result<(), Stop> {
        let Some(numeral) = host.console.read_numeral(false, &host.memory)? else {
            return Ok(());
        };
        self.push(Integer::parse(&numeral, host)?, host)
    }

    #[inline(never)]
    fn read_character(&mut self, host: &mut Host<'_>) -> Result<(), Stop> {
        let Some(character) = host.console.read_character()? else {
            return Ok(());
        };
        self.push(Integer::Small(u32::from(character).into()), host)
    }

    #[inline(never)]
    fn print_character(&mut self, host: &mut Host<'_>) -> Result<(), Stop> {
        if let Some([Integer::Small(code)]) = self.stack.top()
            && let Some(character) = u32::try_from(*code).ok().and_then(char::from_u32)
        {
            self.stack.pop();
            host.console.write_character(character)?;
        }
        Ok(())
    }
}
