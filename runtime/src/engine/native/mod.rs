//! Machine code for the blocks that run often.
//!
//! When a block has run often enough, it and the blocks that have run after it become a *unit*.
//! [`emit`] writes that in a portable [`assembly`] language, and a back end translates it: [`x86`]
//! directly, or [`cranelift`] for any other processor. Units jump straight to one another, and
//! return to the interpreter only for a block that has no code. So each block is compiled once.
//!
//! The exception is a scan, whose code is shaped by how its first runs went. If later runs keep
//! going otherwise, the interpreter takes a new sample of them, and the scan may get new code.

mod assembly;
mod choices;
mod cranelift;
mod emit;
mod helpers;
#[cfg(all(target_arch = "x86_64", unix))]
mod x86;

use std::mem::offset_of;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustc_hash::FxHashMap;

use self::assembly::{Register, Unit};
use self::choices::Choices;
use self::emit::{Limits, Plan, emit};
use crate::engine::interpreter::{Interpreter, Position};
use crate::engine::machine::{Halt, Machine, Streams};
use crate::ir::graph::BlockId;

/// The registers that stand for fields of the machine, and the offsets of those.
const REGISTER_FIELDS: [(Register, usize); 4] = [
    (Register::Read, offset_of!(Machine, addresses.read)),
    (Register::Write, offset_of!(Machine, addresses.write)),
    (Register::End, offset_of!(Machine, addresses.end)),
    (Register::Next, Machine::NEXT),
];
/// Those of them that the machine may be behind on.
const SAVED_FIELDS: &[(Register, usize)] = REGISTER_FIELDS.split_at(2).0;

/// How many runs a new sample of a scan has.
const SAMPLE_RUNS: u64 = 64;
/// A scan's code may be a poor fit for this many runs for each that it took to earn that code, and
/// for `PATIENCE_GROWTH` times as many after each new sample. So samples cost ever less.
const PATIENCE: i64 = 16;
const PATIENCE_GROWTH: i64 = 4;
/// A run that has to be interpreted counts as so many.
const INTERPRETED_RUN: i64 = 8;
/// A switch is first sampled after this many runs for each that it took to earn its code.
const SWITCH_PATIENCE: i64 = 128;

/// What turns units into machine code, and holds that.
trait Backend {
    /// The bytes in its longest vector.
    fn lanes(&self) -> usize;

    /// How many runs in the interpreter cost as much as compiling a block.
    fn break_even(&self) -> u64;

    /// The most blocks that a unit should have.
    fn most_blocks(&self) -> usize;

    /// Translates `unit`, whose entries replace any earlier ones. After `None`, it must not be used again.
    fn add(&mut self, unit: &Unit) -> Option<()>;

    /// Whether code can be entered at `position`, or could be if it were not suspended.
    fn has_code(&self, position: Position) -> bool;

    /// Makes the replaceable code for `position` leave for the interpreter, or undoes that.
    fn set_suspended(&mut self, position: Position, is_suspended: bool);

    /// Runs from `position` until the code leaves. Returns `None` if there is no code.
    ///
    /// # Safety
    ///
    /// As for [`Compiler::run`]. The machine's addresses are up to date.
    unsafe fn run(&self, machine: &mut Machine, position: Position) -> Option<Position>;
}

/// Which back end to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generator {
    /// The one that compiles fastest here.
    Quickest,
    #[cfg(test)]
    Cranelift,
}

/// What the code for a scan was made to expect.
struct Scan {
    plan: Plan,
    patience: i64,
    is_suspended: bool,
}

/// The machine code so far.
pub(crate) struct Compiler {
    /// This is `None` if machine code cannot be made here, or making it has failed.
    backend: Option<Box<dyn Backend>>,
    /// How often a block runs before it is compiled.
    threshold: u64,
    scans: FxHashMap<BlockId, Scan>,
    choices: Choices,
}

impl Compiler {
    /// Without a `threshold`, a block is compiled when that has become worth it.
    pub fn new(generator: Generator, threshold: Option<u64>) -> Compiler {
        let backend = backend(generator).filter(|_| threshold != Some(u64::MAX));
        let threshold = backend
            .as_ref()
            .map(|it| threshold.unwrap_or(it.break_even()));
        let threshold = threshold.unwrap_or(u64::MAX);
        // Tests run few lifetimes, and should still reach every kind of code.
        let (patience, round) = match cfg!(test) {
            true => (2, 6),
            false => (
                SWITCH_PATIENCE * earning_runs(threshold),
                SAMPLE_RUNS as usize,
            ),
        };
        Compiler {
            backend,
            threshold,
            choices: Choices::new(patience, round),
            scans: FxHashMap::default(),
        }
    }

    /// How often the interpreter is to run a block before it calls [`run`](Self::run).
    pub fn threshold(&self) -> u64 {
        self.threshold
    }

    /// Runs machine code from `block`, after making some if need be. Returns where the interpreter
    /// is to go on.
    ///
    /// # Safety
    ///
    /// Control has reached `block`, and every call is given the same interpreter and machine. The
    /// code holds the addresses of what these own and never move, change or free: the runners and
    /// their kernels, the listing's effects, the texts of the graph's translations, the machine's
    /// inner slots, and its flag for output that is due.
    pub unsafe fn run(
        &mut self,
        interpreter: &mut Interpreter,
        machine: &mut Machine,
        streams: &mut Streams<'_, '_>,
        block: BlockId,
    ) -> Result<Position, Halt> {
        if interpreter.counts[block].limit > 0 || self.threshold == 0 {
            self.provide_code(interpreter, machine, block);
        }
        machine.give_addresses();
        machine.addresses.streams = std::ptr::from_mut(streams).expose_provenance();
        // SAFETY: The code does what the interpreter would. It reads only cells that tests of the
        // room have proved to be on the tape, prints only where room has been reserved, and strays
        // no further than the padding. The caller vouches for the addresses within it.
        let run = |backend: &dyn Backend| unsafe { backend.run(machine, Position::Start(block)) };
        let Some(position) = self.backend.as_deref().and_then(run) else {
            interpreter.counts[block].limit = u64::MAX;
            return Ok(Position::Ops(block));
        };
        machine.take_addresses();
        match position {
            Position::Halted => return Err(machine.halt.take().unwrap_or(Halt::Replay)),
            Position::Exit(block)
                if self.choices.sample(&interpreter.optimizer, block, machine) =>
            {
                self.compile(interpreter, machine, block);
            }
            Position::Exit(block) => self.note_surprise(interpreter, block),
            _ => {}
        }
        Ok(position)
    }

    /// Compiles `block`, unless it has code that still suits it.
    fn provide_code(&mut self, interpreter: &mut Interpreter, machine: &Machine, block: BlockId) {
        let Some(backend) = &mut self.backend else {
            return;
        };
        let position = Position::Start(block);
        let mut is_suitable = backend.has_code(position);
        if let (Some(scan), Some(runner)) = (self.scans.get_mut(&block), interpreter.scan_of(block))
            && std::mem::take(&mut scan.is_suspended)
        {
            backend.set_suspended(position, false);
            runner.patience.set(scan.patience);
            is_suitable = scan.plan == Plan::new(runner, machine);
        }
        interpreter.counts[block].limit = 0;
        if !is_suitable {
            self.compile(interpreter, machine, block);
        }
    }

    /// Whatever goes wrong in making code, the interpreter can do without it.
    fn compile(&mut self, interpreter: &mut Interpreter, machine: &Machine, root: BlockId) {
        let attempt = AssertUnwindSafe(|| self.try_to_compile(interpreter, machine, root));
        if !matches!(catch_unwind(attempt), Ok(Some(()))) {
            #[cfg(test)]
            assert!(self.backend.is_none(), "no code could be made");
            self.backend = None;
        }
    }

    fn try_to_compile(
        &mut self,
        interpreter: &mut Interpreter,
        machine: &Machine,
        root: BlockId,
    ) -> Option<()> {
        let backend = self.backend.as_mut()?;
        let limits = Limits {
            least_runs: self.threshold.div_ceil(4),
            most_blocks: backend.most_blocks(),
        };
        let emitted = emit(
            machine,
            interpreter,
            &**backend,
            &mut self.choices,
            limits,
            root,
        );
        backend.add(&emitted.unit)?;
        for (block, plan) in emitted.blocks {
            if backend.has_code(Position::Start(block)) {
                interpreter.counts[block].limit = 0;
            }
            if let (Some(plan), Some(runner)) = (plan, interpreter.scan_of(block)) {
                let scan = self.scans.entry(block).or_insert(Scan {
                    plan,
                    patience: if cfg!(test) {
                        2
                    } else {
                        PATIENCE * earning_runs(self.threshold)
                    },
                    is_suspended: false,
                });
                scan.plan = plan;
                runner.patience.set(scan.patience);
            }
        }
        Some(())
    }

    /// Notes that the code for `block` has left its exit to the interpreter. If that is a scan
    /// which has done so too often, the interpreter takes over for a new sample.
    fn note_surprise(&mut self, interpreter: &mut Interpreter, block: BlockId) {
        let (Some(scan), Some(runner)) = (self.scans.get_mut(&block), interpreter.scan_of(block))
        else {
            return;
        };
        runner.patience.update(|left| left - INTERPRETED_RUN);
        if let (..0, Some(backend)) = (runner.patience.get(), &mut self.backend) {
            runner.history.borrow_mut().start_again();
            scan.patience = scan.patience.saturating_mul(PATIENCE_GROWTH);
            scan.is_suspended = true;
            backend.set_suspended(Position::Start(block), true);
            let count = &mut interpreter.counts[block];
            count.limit = count.runs + SAMPLE_RUNS;
        }
    }
}

/// The runs that a block takes to earn its code, or would take if it were not compiled at once.
fn earning_runs(threshold: u64) -> i64 {
    threshold.clamp(32, 1 << 20) as i64
}

fn backend(generator: Generator) -> Option<Box<dyn Backend>> {
    #[cfg(all(target_arch = "x86_64", unix))]
    if generator == Generator::Quickest
        && let Some(backend) = x86::Code::new()
    {
        return Some(Box::new(backend));
    }
    let _ = generator;
    Some(Box::new(catch_unwind(cranelift::Code::new).ok()??))
}
