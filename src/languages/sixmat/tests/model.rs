//! What 6MAT instructions mean, written down directly, without FORMAT.

use super::programs::{Comparison, Instruction};

/// Why the instructions in a block stop early.
enum Stop {
    Break,
    Crash,
}

type Flow<T = ()> = Result<T, Stop>;

/// The next tape after `DO { program }`, or `None` for a crash.
pub(super) fn lifetime(program: &[Instruction], tape: &str) -> Option<String> {
    let mut model = Model {
        tape: tape.chars().collect(),
        pointer: 0,
        printed: String::new(),
    };
    model.block(program).ok().map(|_| model.printed)
}

struct Model {
    tape: Vec<char>,
    pointer: usize,
    printed: String,
}

impl Comparison {
    fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Comparison::EQ => left == right,
            Comparison::NE => left != right,
            Comparison::LT => left < right,
            Comparison::LE => left <= right,
            Comparison::GT => left > right,
            Comparison::GE => left >= right,
        }
    }
}

impl Model {
    fn remaining(&self) -> usize {
        self.tape.len() - self.pointer
    }

    fn peek(&self, count: usize) -> Flow<String> {
        Ok(self
            .tape
            .get(self.pointer..self.pointer + count)
            .ok_or(Stop::Crash)?
            .iter()
            .collect())
    }

    fn read(&mut self) -> Flow<char> {
        let character = *self.tape.get(self.pointer).ok_or(Stop::Crash)?;
        self.pointer += 1;
        Ok(character)
    }

    fn group(&mut self, body: &[Instruction]) -> Flow {
        body.iter()
            .try_for_each(|instruction| self.instruction(instruction))
    }

    /// Whether the block ran to its end.
    fn block(&mut self, body: &[Instruction]) -> Flow<bool> {
        match self.group(body) {
            Ok(()) => Ok(true),
            Err(Stop::Break) => Ok(false),
            Err(Stop::Crash) => Err(Stop::Crash),
        }
    }

    fn block_if(&mut self, condition: bool, body: &[Instruction]) -> Flow {
        if condition {
            self.block(body).map(drop)
        } else {
            Ok(())
        }
    }

    /// Moves just past the `count`th `wanted`, or to the end, and gives the text before it.
    fn search(&mut self, wanted: char, mut count: usize) -> String {
        let mut passed = String::new();
        while count > 0
            && let Ok(character) = self.read()
        {
            count -= usize::from(character == wanted);
            passed.extend((count > 0).then_some(character));
        }
        passed
    }

    /// Moves back onto the `count`th `wanted`, and gives the text after it, reversed.
    fn search_back(&mut self, wanted: char, mut count: usize) -> Flow<String> {
        let mut passed = String::new();
        while count > 0 {
            self.pointer = self.pointer.checked_sub(1).ok_or(Stop::Crash)?;
            count -= usize::from(self.tape[self.pointer] == wanted);
            passed.extend((count > 0).then_some(self.tape[self.pointer]));
        }
        Ok(passed)
    }

    fn repeat(&mut self, limit: Option<usize>, body: &[Instruction]) -> Flow {
        for turn in 0..limit.unwrap_or(usize::MAX) {
            if limit.is_none() && turn > self.tape.len() {
                return Err(Stop::Crash);
            }
            if self.remaining() == 0 || !self.block(body)? {
                break;
            }
        }
        Ok(())
    }

    fn instruction(&mut self, instruction: &Instruction) -> Flow {
        let printed = match *instruction {
            Instruction::Print(character) => character.to_string(),
            Instruction::Copy(count) => (0..count).map(|_| self.read()).collect::<Flow<_>>()?,
            Instruction::PrintPeek(count) => self.peek(count)?,
            Instruction::CopyTo(wanted, count) => {
                self.search(wanted, count.unwrap_or(self.remaining()))
            }
            Instruction::CopyBackTo(wanted, count) => {
                let passed = self.search_back(wanted, count)?;
                self.pointer += count.min(1);
                passed
            }
            _ => return self.silent_instruction(instruction),
        };
        self.printed += &printed;
        Ok(())
    }

    fn silent_instruction(&mut self, instruction: &Instruction) -> Flow {
        match *instruction {
            Instruction::Skip(count) => self.pointer += count.min(self.remaining()),
            Instruction::Back(count) => self.pointer = self.pointer.saturating_sub(count),
            Instruction::Goto(position @ 0..) => {
                self.pointer = self.tape.len().min(position as usize)
            }
            Instruction::Goto(position) => {
                self.pointer = self.tape.len().saturating_add_signed(position)
            }
            Instruction::SkipTo(wanted, count) => drop(self.search(wanted, count)),
            Instruction::BackTo(wanted, count) => drop(self.search_back(wanted, count)?),
            Instruction::BreakOnRead(comparison, literal)
                if comparison.holds(self.read()?, literal) =>
            {
                return Err(Stop::Break);
            }
            Instruction::BreakOnRemaining(comparison, count)
                if comparison.holds(self.remaining(), count) =>
            {
                return Err(Stop::Break);
            }
            Instruction::BreakUnlessText(ref text) => {
                for expected in text.chars() {
                    if self.read()? != expected {
                        return Err(Stop::Break);
                    }
                }
            }
            _ => return self.compound_instruction(instruction),
        }
        Ok(())
    }

    fn compound_instruction(&mut self, instruction: &Instruction) -> Flow {
        match instruction {
            Instruction::Block(body) => self.block_if(true, body),
            Instruction::Loop(limit, body) => self.repeat(*limit, body),
            Instruction::Buffer(body) => {
                let kept = self.printed.len();
                self.block(body).map(|is_finished| {
                    self.printed
                        .truncate(if is_finished { usize::MAX } else { kept })
                })
            }
            Instruction::IfPeek(comparison, literal, body) => {
                let next = self.read()?;
                self.pointer -= 1;
                self.block_if(comparison.holds(*literal, next), body)
            }
            Instruction::GroupIfRemaining(count, body) if self.remaining() == *count => {
                self.group(body)
            }
            Instruction::CaseCharacter(clauses) => {
                clauses
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, (key, body))| {
                        self.pointer = self.pointer.saturating_sub(index.min(1));
                        let next = self.read()?;
                        self.block_if(next == *key, body)
                    })
            }
            Instruction::CaseString(clauses) => clauses.iter().try_for_each(|(key, body)| {
                self.block_if(self.peek(key.chars().count())? == *key, body)
            }),
            _ => Ok(()),
        }
    }
}
