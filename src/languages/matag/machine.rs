//! Runs a program.

use std::rc::Rc;

use super::code::{Code, Command, Instruction};
use super::codes;
use super::matrix::Matrix;
use super::parse::Program;
use super::queue::Queue;
use crate::diagnostic::{Diagnostic, Label};
use crate::languages::support::{Host, Machine, Progress, Stop, counted};
use crate::source::Span;

/// A running Matag program. One step is one command; no-ops are not steps.
pub(super) struct MatagMachine<'a> {
    program: &'a Program<'a>,
    pub(super) queue: Queue,
    pub(super) state: u8,
    /// The subprograms of the latest `&`: for anything but an identity, and for an identity.
    pub(super) definition: Option<[Rc<Matrix>; 2]>,
    /// The 2×2 identity, which `#` and every impossible operation push.
    identity: Rc<Matrix>,
    pub(super) running: Frame,
    /// The code that waits for a call to end, with the program's own commands first.
    pub(super) callers: Vec<Frame>,
}

/// A place in some code.
pub(super) struct Frame {
    pub(super) code: Rc<Code>,
    /// The index of the next instruction.
    pub(super) next: usize,
}

impl Frame {
    #[inline]
    pub(super) fn instruction(&self) -> Instruction {
        self.code.instructions[self.next]
    }
}

impl Machine for MatagMachine<'_> {
    fn advance(&mut self, mut steps: u64, host: &mut Host<'_>) -> Result<Progress, Stop> {
        let progress = self.take_steps(&mut steps, host);
        host.steps_left = steps;
        progress
    }

    fn span(&self) -> Span {
        let position = self.running.instruction().position;
        match self.running.code.origin {
            Some(literal) => self.program.cell_span(literal, position as usize),
            None => self
                .outermost_call()
                .unwrap_or_else(|| self.program.command_span(position)),
        }
    }
}

impl<'a> MatagMachine<'a> {
    pub(super) fn new(
        program: &'a Program<'a>,
        host: &mut Host<'_>,
    ) -> Result<MatagMachine<'a>, Stop> {
        let mut queue = Queue::default();
        for literal in &program.matrices {
            queue.push(Rc::new(Matrix::from_literal(literal, host)?), &host.memory)?;
        }
        Ok(MatagMachine {
            program,
            queue,
            state: 0,
            definition: None,
            identity: Rc::new(Matrix::from_cells(2, &[1, 0, 0, 1], host)?),
            running: Frame {
                code: Rc::new(Code::from_text(program.text, program.commands_start)),
                next: 0,
            },
            callers: Vec::new(),
        })
    }

    /// Counts `steps` down as it goes.
    #[inline(always)]
    fn take_steps(&mut self, steps: &mut u64, host: &mut Host<'_>) -> Result<Progress, Stop> {
        loop {
            let instruction = self.running.instruction();
            match instruction.command {
                Command::Return => match self.callers.pop() {
                    Some(caller) => self.running = caller,
                    None => return Ok(Progress::Finished(0)),
                },
                _ if *steps == 0 => return Ok(Progress::Paused),
                Command::Rotate => {
                    let count = (*steps).min(instruction.repeats.into());
                    self.queue
                        .rotate(count as usize)
                        .ok_or_else(|| self.too_few_matrices())?;
                    self.running.next += count as usize;
                    *steps -= count;
                }
                Command::Call => {
                    self.call(host)?;
                    *steps -= 1;
                }
                command => {
                    self.execute(command, host)?;
                    self.running.next += 1;
                    *steps -= 1;
                }
            }
        }
    }

    #[inline]
    fn execute(&mut self, command: Command, host: &mut Host<'_>) -> Result<(), Stop> {
        match command {
            Command::Duplicate => {
                let x = self.pop()?;
                self.queue.push(Rc::clone(&x), &host.memory)?;
                self.queue.push(x, &host.memory)
            }
            Command::Discard | Command::Extension => self.pop().map(drop),
            Command::Swap => {
                let [x, y] = self.pop_two()?;
                self.queue.push(y, &host.memory)?;
                self.queue.push(x, &host.memory)
            }
            Command::Add => self.combine(host, |x, y, host| x.zip(y, u8::wrapping_add, host)),
            Command::Subtract => self.combine(host, |x, y, host| x.zip(y, u8::wrapping_sub, host)),
            Command::Multiply => self.combine(host, Matrix::multiply),
            Command::Resize => self.combine(host, |x, y, host| x.resize(y, host).map(Some)),
            Command::Invert => {
                let inverse = self.pop()?.inverse(host)?;
                self.push_or_identity(inverse, host)
            }
            Command::Identity => self.push_or_identity(None, host),
            Command::Define => self
                .pop_two()
                .map(|subprograms| self.definition = Some(subprograms)),
            Command::Seek => self.queue.seek_identity(&host.memory),
            Command::Print => Ok(host.console.write(&self.pop()?.cells)?),
            Command::Read => self.read(host),
            // These move through the code in their own ways, so `advance` runs them.
            Command::Rotate | Command::Call | Command::Return => Ok(()),
        }
    }

    #[inline(never)]
    fn combine(
        &mut self,
        host: &mut Host<'_>,
        operation: impl FnOnce(&Matrix, &Matrix, &mut Host<'_>) -> Result<Option<Matrix>, Stop>,
    ) -> Result<(), Stop> {
        let [x, y] = self.pop_two()?;
        let result = operation(&x, &y, host)?;
        self.push_or_identity(result, host)
    }

    fn read(&mut self, host: &mut Host<'_>) -> Result<(), Stop> {
        let next = self.queue.matrices().next();
        host.console
            .require(next.map_or(0, |shape| shape.cells.len()))?;
        let shape = self.pop()?;
        let matrix = Matrix::build(shape.rows, shape.columns, host, |cells, host| {
            for cell in cells {
                *cell = host.console.read_byte()?.unwrap_or(0);
            }
            Ok(())
        })?;
        self.queue.push(Rc::new(matrix), &host.memory)
    }

    fn call(&mut self, host: &mut Host<'_>) -> Result<(), Stop> {
        let Some(callee) = self.choose_row(host)? else {
            self.running.next += 1;
            return Ok(());
        };
        let after = self.running.next + 1;
        // The program's own commands keep their frame, so that an error can point at their call.
        if self.callers.is_empty()
            || self.running.code.instructions[after].command != Command::Return
        {
            host.memory.push(
                &mut self.callers,
                Frame {
                    code: Rc::clone(&self.running.code),
                    next: after,
                },
            )?;
        }
        self.running = callee;
        Ok(())
    }

    /// Pops the matrix that picks a subprogram, and enters the state that its row names.
    fn choose_row(&mut self, host: &mut Host<'_>) -> Result<Option<Frame>, Stop> {
        let Some(subprograms) = &self.definition else {
            return Ok(None);
        };
        let selector = self.queue.pop().ok_or_else(|| self.too_few_matrices())?;
        let code = subprograms[usize::from(selector.is_identity)].code(host)?;
        let Some(row) = code.row(self.state) else {
            return Ok(None);
        };
        self.state = row.next_state;
        Ok(Some(Frame {
            code: Rc::clone(code),
            next: row.start as usize,
        }))
    }

    #[inline]
    fn pop(&mut self) -> Result<Rc<Matrix>, Stop> {
        self.queue.pop().ok_or_else(|| self.too_few_matrices())
    }

    #[inline]
    fn pop_two(&mut self) -> Result<[Rc<Matrix>; 2], Stop> {
        self.queue.pop_two().ok_or_else(|| self.too_few_matrices())
    }

    #[inline]
    fn push_or_identity(&mut self, result: Option<Matrix>, host: &Host<'_>) -> Result<(), Stop> {
        self.queue.push(
            result.map_or_else(|| Rc::clone(&self.identity), Rc::new),
            &host.memory,
        )
    }

    #[cold]
    fn too_few_matrices(&self) -> Stop {
        let command = self.running.instruction().command;
        let (character, number) = command.spelling();
        let needed = counted(command.operands() as u64, "matrix", "matrices");
        let held = if self.queue.len() == 0 {
            "is empty"
        } else {
            "holds only 1"
        };
        let title = format!("`{character}` needs {needed}, but the queue {held}");
        let error = Diagnostic::new(codes::TOO_FEW_MATRICES, title);
        let error = match self.outermost_call() {
            None => error.at(self.span(), "too few matrices for this"),
            Some(call) if self.running.code.origin.is_some() => Diagnostic {
                backtrace: vec![Label {
                    span: call,
                    message: "reached from this call".to_owned(),
                }],
                ..error.at(
                    self.span(),
                    format!("in a subprogram, {number} is `{character}`"),
                )
            },
            Some(call) => error.at(
                call,
                format!("this call reached a {number} in a subprogram that was computed"),
            ),
        };
        error.into()
    }

    /// The `@` among the program's own commands that is still running.
    fn outermost_call(&self) -> Option<Span> {
        let Frame { code, next } = self.callers.first()?;
        Some(
            self.program
                .command_span(code.instructions[next - 1].position),
        )
    }
}
