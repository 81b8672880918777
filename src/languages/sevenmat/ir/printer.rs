//! The intermediate form as text, for the tests of each pass.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Action, Callee, Exit, Function, Operand, Pass, Piece, Program, Register, Storage};

/// Numbers the registers as it meets them, so that a change elsewhere leaves its text alone.
pub(crate) struct Printer<'a> {
    program: &'a Program,
    numbers: FxHashMap<Register, usize>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        Printer {
            program,
            numbers: FxHashMap::default(),
        }
    }

    /// The user's functions. Those of the run-time library are only named, where they are called.
    pub(crate) fn program(mut self) -> String {
        let functions = self.program.functions.iter();
        let shown =
            functions.filter(|function| !function.is_library && !function.blocks.is_empty());
        shown.map(|function| self.function(function)).collect()
    }

    pub(crate) fn register(&mut self, register: Register) -> String {
        let (count, is_global) = (
            self.numbers.len(),
            self.program.info(register).storage == Storage::Global,
        );
        format!(
            "{}{}",
            if is_global { 'g' } else { 'r' },
            self.numbers.entry(register).or_insert(count)
        )
    }

    pub(crate) fn name(&self, function: usize) -> &'a str {
        name(&self.program.functions[function])
    }

    fn registers(&mut self, registers: &[Register]) -> String {
        Vec::from_iter(registers.iter().map(|&register| self.register(register))).join(", ")
    }

    fn operand(&mut self, operand: &Operand) -> String {
        match operand {
            Operand::Register(register) => self.register(*register),
            Operand::Constant(cells) => format!("{cells:?}"),
        }
    }

    fn operands(&mut self, operands: &[Operand]) -> String {
        Vec::from_iter(operands.iter().map(|operand| self.operand(operand))).join(", ")
    }

    fn function(&mut self, function: &Function) -> String {
        let mut text = format!(
            "func {}({})\n",
            name(function),
            self.registers(&function.parameters)
        );
        for (id, block) in function.blocks.iter().enumerate() {
            let _ = writeln!(text, "  b{id}:");
            for instruction in &block.instructions {
                let _ = writeln!(text, "    {}", self.action(&instruction.action));
            }
            let _ = writeln!(text, "    {}", self.exit(&block.exit).trim_end());
        }
        text
    }

    fn action(&mut self, action: &Action) -> String {
        let targets = self.registers(action.targets());
        let value = match action {
            Action::Assign(_, pieces) => Vec::from_iter(
                pieces
                    .iter()
                    .map(|Piece(pass, source)| applied(*pass, self.operand(source))),
            )
            .join(" ++ "),
            Action::Print(text) => format!("print {}", self.operand(text)),
            Action::Call {
                callee: Callee::Function(id),
                arguments,
                ..
            } => format!("{}({})", self.name(*id), self.operands(arguments)),
            Action::Call {
                callee: Callee::Primitive(primitive),
                arguments,
                ..
            } => format!("{primitive:?}({})", self.operands(arguments)),
            Action::Share { source, .. } => format!("share {}", self.operand(source)),
            Action::Release(handle, _) => format!("release {}", self.operand(handle)),
            Action::Keep(handle) => format!("keep {}", self.operand(handle)),
            Action::Pause => "pause".to_owned(),
        };
        if targets.is_empty() {
            value
        } else {
            format!("{targets} = {value}")
        }
    }

    fn exit(&mut self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(next) => format!("jump b{next}"),
            Exit::Branch(test, subject, [yes, no]) => format!(
                "if {} {test:?} then b{yes} else b{no}",
                self.operand(subject)
            ),
            Exit::Return(results) => format!("return {}", self.operands(results)),
            Exit::Fail(cause, values) => format!("fail {cause:?} {}", self.operands(values)),
            Exit::Halt => "halt".to_owned(),
        }
    }
}

fn name(function: &Function) -> &str {
    if function.name.is_empty() {
        "<entry>"
    } else {
        &function.name
    }
}

/// A pass over something, written as a method's call.
pub(crate) fn applied(pass: Pass, source: String) -> String {
    if pass == Pass::Copy {
        source
    } else {
        format!("{source}.{pass:?}")
    }
}
