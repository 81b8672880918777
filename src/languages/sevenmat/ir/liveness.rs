//! Which registers hold a value that will be read.

use rustc_hash::FxHashSet;

use super::{Action, Block, BlockId, Exit, Function, Instruction, Operand, Program};
use super::{Register, Transfer};

pub(crate) type Registers = FxHashSet<Register>;

/// The globals, and the functions that can see them.
pub(crate) struct Globals {
    registers: Vec<Register>,
    is_routine: Vec<bool>,
}

impl Globals {
    pub(crate) fn of(program: &Program) -> Globals {
        let all = (0..program.registers.len()).map(Register);
        let functions = program.functions.iter();
        Globals {
            registers: all
                .filter(|register| program.registers[register.0].is_global)
                .collect(),
            is_routine: functions.map(|function| function.is_routine).collect(),
        }
    }
}

/// The registers that are live at the start of each block of a function.
///
/// A call and a return count as reading every global, since neither side knows the other's code.
/// Those of the run-time library read none, so a pass may add such a call anywhere.
pub(crate) struct Liveness<'a> {
    globals: &'a Globals,
    is_routine: bool,
    pub(crate) at_start: Vec<Registers>,
}

impl<'a> Liveness<'a> {
    pub(crate) fn of(function: &Function, globals: &'a Globals) -> Self {
        let mut liveness = Liveness {
            globals,
            is_routine: function.is_routine,
            at_start: Vec::new(),
        };
        let (mut pending, mut assigned) = (Vec::new(), FxHashSet::default());
        for (id, block) in function.blocks.iter().enumerate() {
            let mut live: Registers = liveness.read_by_exit(&block.exit).collect();
            for instruction in block.instructions.iter().rev() {
                liveness.step_back(instruction, &mut live);
                assigned.extend(instruction.results.iter().map(|&result| (id, result)));
            }
            pending.extend(live.iter().map(|&register| (id, register)));
            liveness.at_start.push(live);
        }
        liveness.spread(function, pending, &assigned);
        liveness
    }

    fn spread(
        &mut self,
        function: &Function,
        mut pending: Vec<(BlockId, Register)>,
        assigned: &FxHashSet<(BlockId, Register)>,
    ) {
        let predecessors = function.predecessors();
        while let Some((block, register)) = pending.pop() {
            for &source in &predecessors[block] {
                if !assigned.contains(&(source, register)) && self.at_start[source].insert(register)
                {
                    pending.push((source, register));
                }
            }
        }
    }

    /// The registers that are live after the last instruction of `block`, before its exit.
    pub(crate) fn before_exit(&self, block: &Block) -> Registers {
        let successors = block.exit.transfer.successors();
        let later = successors.flat_map(|successor| self.at_start[successor].iter().copied());
        later.chain(self.read_by_exit(&block.exit)).collect()
    }

    /// Changes `live` from what is live after `instruction` to what is live before it.
    pub(crate) fn step_back(&self, instruction: &Instruction, live: &mut Registers) {
        for result in &instruction.results {
            live.remove(result);
        }
        live.extend(self.read_by(instruction));
    }

    /// For each instruction of `block`, what it reads or writes that is dead after it.
    pub(crate) fn deaths(&self, block: &Block) -> Vec<Vec<Register>> {
        let mut live = self.before_exit(block);
        let mut deaths = Vec::new();
        for instruction in block.instructions.iter().rev() {
            let touched = self.read_by(instruction);
            let touched = touched.chain(instruction.results.iter().copied());
            deaths.push(
                touched
                    .filter(|register| !live.contains(register))
                    .collect(),
            );
            self.step_back(instruction, &mut live);
        }
        deaths.reverse();
        deaths
    }

    fn read_by(&self, instruction: &Instruction) -> impl Iterator<Item = Register> {
        let is_call =
            matches!(instruction.action, Action::Call(callee) if !self.globals.is_routine[callee]);
        self.read(&instruction.operands, is_call)
    }

    fn read_by_exit(&self, exit: &Exit) -> impl Iterator<Item = Register> {
        self.read(
            &exit.operands,
            exit.transfer == Transfer::Return && !self.is_routine,
        )
    }

    fn read(&self, operands: &[Operand], with_globals: bool) -> impl Iterator<Item = Register> {
        let globals = if with_globals {
            &self.globals.registers[..]
        } else {
            &[]
        };
        let operands = operands.iter().filter_map(Operand::register);
        operands.chain(globals.iter().copied())
    }
}
