//! Writes the assembly code for a unit: a hot block, and those that have run after it.

mod finish;
mod lookup;
mod ops;
mod plan;
mod scan;
mod skip;
mod switch;
mod values;
mod vectors;

use rustc_hash::FxHashSet;

pub(super) use self::plan::Plan;
use super::Backend;
use super::assembly::{Access, Instruction, Label, Target, Unit};
use super::choices::Choices;
use crate::engine::interpreter::{Interpreter, Position};
use crate::engine::machine::Machine;
use crate::ir::graph::{BlockId, Exit};
use crate::ir::listing::Address;

/// The most empty regions that one jump passes over. They could lead round in a circle.
const MOST_SHORTCUTS: usize = 8;

/// What a unit may hold.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// A block whose code depends on its history must have run so often. Others need only have run,
    /// unless this is 0.
    pub least_runs: u64,
    pub most_blocks: usize,
}

/// A unit, and what went into it.
pub(super) struct Emitted {
    pub unit: Unit,
    /// Each block, with its plan if it ends in a scan.
    pub blocks: Vec<(BlockId, Option<Plan>)>,
}

struct Emitter<'a> {
    machine: &'a Machine,
    interpreter: &'a Interpreter,
    backend: &'a dyn Backend,
    choices: &'a mut Choices,
    limits: Limits,
    /// New instructions go to the unit's hot part, for which [`cold`](Self::cold) substitutes another.
    emitted: Emitted,
    written: FxHashSet<Position>,
    /// Positions that jumps lead to, the latest last.
    waiting: Vec<Position>,
}

/// Writes the unit that starts at `root`, even if that has code already.
pub(super) fn emit(
    machine: &Machine,
    interpreter: &Interpreter,
    backend: &dyn Backend,
    choices: &mut Choices,
    limits: Limits,
    root: BlockId,
) -> Emitted {
    let mut emitter = Emitter {
        machine,
        interpreter,
        backend,
        choices,
        limits,
        emitted: Emitted {
            unit: Unit::default(),
            blocks: Vec::new(),
        },
        written: FxHashSet::default(),
        waiting: Vec::new(),
    };
    emitter.emit_path(Position::Start(root));
    while let Some(position) = emitter.waiting.pop() {
        if emitter.is_wanted(position) {
            emitter.emit_path(position);
        }
    }
    emitter.emitted
}

impl Emitter<'_> {
    /// Writes the code for `position`, and then for whatever most likely follows, so that the
    /// usual path takes no jumps.
    fn emit_path(&mut self, mut position: Position) {
        loop {
            self.written.insert(position);
            let next = match position {
                Position::Start(block) => self.emit_block(block),
                _ => self.emit_finish(),
            };
            match next {
                Some(Target::Code(next)) if self.is_wanted(next) => position = next,
                Some(next) => return self.jump(next),
                None => return,
            }
        }
    }

    fn is_wanted(&self, position: Position) -> bool {
        let has_earned_it = match position {
            Position::Start(block) => {
                let least = match self.interpreter.optimizer.graph.blocks[block].exit {
                    Exit::Scan { .. } => self.limits.least_runs,
                    Exit::Switch(_, ref arms) if arms.len() > 3 => self.limits.least_runs,
                    _ => self.limits.least_runs.min(1),
                };
                self.weight(block) >= least && self.emitted.blocks.len() < self.limits.most_blocks
            }
            Position::Finish => true,
            _ => false,
        };
        has_earned_it && !self.written.contains(&position) && !self.backend.has_code(position)
    }

    /// Returns where control goes after the block's last instruction, unless that is a jump.
    fn emit_block(&mut self, id: BlockId) -> Option<Target> {
        let optimizer = &self.interpreter.optimizer;
        let (block, address) = (&optimizer.graph.blocks[id], optimizer.address_of(id));
        if let Some(address) = address {
            self.push(Instruction::Entry(Position::Region(address), Access::Open));
        }
        let plan = match block.exit {
            Exit::Scan { kernel, .. } => Some(self.plan(kernel)),
            _ => None,
        };
        let access = if plan.is_some() || self.is_wide_switch(&block.exit) {
            Access::Replaceable
        } else if address.is_some() || self.emitted.blocks.is_empty() {
            Access::Open
        } else {
            Access::Inner
        };
        self.emitted.blocks.push((id, plan));
        self.push(Instruction::Entry(Position::Start(id), access));
        self.emit_ops(&block.ops, id);
        self.emit_exit(id, plan)
    }

    fn emit_exit(&mut self, id: BlockId, plan: Option<Plan>) -> Option<Target> {
        match self.interpreter.optimizer.graph.blocks[id].exit {
            ref exit @ Exit::Switch(subject, ref arms) if self.is_wide_switch(exit) => {
                self.emit_wide_switch(id, subject, arms)
            }
            Exit::Switch(subject, ref arms) => self.emit_switch(subject, arms),
            Exit::Scan {
                kernel,
                stopped,
                otherwise,
            } => {
                let runner = &self.interpreter.runners[kernel];
                self.emit_scan(runner, plan?, id, [stopped, otherwise])
            }
            Exit::Resume(address) => Some(self.region(address)),
            Exit::Finish => Some(self.code(Position::Finish)),
            Exit::Crash(_) | Exit::Replay => Some(Target::Leave(Position::Exit(id))),
        }
    }

    fn plan(&self, kernel: usize) -> Plan {
        Plan::new(&self.interpreter.runners[kernel], self.machine)
    }

    /// How often a block has run in the interpreter.
    fn weight(&self, block: BlockId) -> u64 {
        self.interpreter.counts[block].runs
    }

    /// The target for a jump to `block`, past any blocks that do nothing but jump.
    fn block(&mut self, mut block: BlockId) -> Target {
        let graph = &self.interpreter.optimizer.graph;
        for _ in 0..MOST_SHORTCUTS {
            block = match (&graph.blocks[block].ops[..], &graph.blocks[block].exit) {
                ([], &Exit::Resume(address)) => match graph.regions[address] {
                    Some(next) => next,
                    None => return Target::Code(Position::Region(address)),
                },
                ([], Exit::Finish) => return self.code(Position::Finish),
                _ => break,
            };
        }
        self.code(Position::Start(block))
    }

    fn region(&mut self, address: Address) -> Target {
        match self.interpreter.optimizer.graph.regions[address] {
            Some(block) => self.block(block),
            None => Target::Code(Position::Region(address)),
        }
    }

    fn code(&mut self, position: Position) -> Target {
        self.waiting.push(position);
        Target::Code(position)
    }

    fn push(&mut self, instruction: Instruction) {
        self.emitted.unit.hot.push(instruction);
    }

    fn label(&mut self) -> Label {
        self.emitted.unit.label_count += 1;
        Label(self.emitted.unit.label_count - 1)
    }

    fn place(&mut self, label: Label) {
        self.push(Instruction::Label(label));
    }

    /// Like [`cold`](Self::cold), for code that returns where control goes after it, unless it has jumped.
    fn cold_ending(&mut self, write: impl FnOnce(&mut Self) -> Option<Target>) -> Target {
        self.cold(|emitter| {
            if let Some(last) = write(emitter) {
                emitter.jump(last);
            }
        })
    }

    /// Writes code out of the way, and returns its start. It must end in a jump.
    fn cold(&mut self, write: impl FnOnce(&mut Self)) -> Target {
        let (label, first) = (self.label(), self.emitted.unit.hot.len());
        self.place(label);
        write(self);
        let Unit { hot, cold, .. } = &mut self.emitted.unit;
        cold.extend(hot.drain(first..));
        label.into()
    }
}
