//! The native engine, and the `auto` engine that leads up to it.
//!
//! A run climbs from the reference engine to an [`interpreter`] of the optimised graph, and from
//! there to machine code, each time once the work done so far would have paid for the step. It
//! steps down again for a lifetime that does something rare.

use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::thread;

use super::interpreter::Interpreter;
use super::kernels::Level;
use super::machine::output::Stage;
use super::machine::{Halt, Machine};
use crate::driver::{Run, Turnout};
use crate::ending::{Crash, Ending};
use crate::ir::alphabet::{Alphabet, Repertoire};
use crate::ir::dump::Dump;
use crate::ir::lower::lower;
use crate::ir::optimize::{Optimizer, Passes};
use crate::options::{Engine, Options};
use crate::stack::with_stack;
use crate::syntax::{Node, Sequence};

/// Leaving the reference engine costs about as much as this many of its steps, and that many for each node.
const STEPS_TO_START: usize = 5_000;
const STEPS_PER_NODE: usize = 48;
/// It also costs about this much memory, and that much for each node. The reference engine takes
/// four bytes a character, so it is left before its tapes take more.
const MEMORY_TO_START: u64 = 2 << 20;
const MEMORY_PER_NODE: u64 = 512;
/// Each new character costs a fresh start. After this many, cells become wide enough for any.
const MOST_ALPHABETS: usize = 32;
/// The most lifetimes to leave to the reference engine at once, when replays come thick and fast.
const LONGEST_REPLAY: u64 = 64;
const MOST_DUMPED_BLOCKS: usize = 100_000;

/// How to go about a run. Every strategy gives the same results.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strategy {
    /// Whether to start on the reference engine.
    pub warms_up: bool,
    /// Whether to compile before the first lifetime, rather than when blocks have run.
    pub compiles_ahead: bool,
    /// Compile once the interpreter has run this many times as much code as is to be compiled.
    pub compile_ratio: u64,
    pub is_wide: bool,
    pub passes: Passes,
    pub level: Level,
}

impl Strategy {
    pub fn of(engine: Engine) -> Strategy {
        Strategy {
            warms_up: engine == Engine::Auto,
            compiles_ahead: engine == Engine::Native,
            compile_ratio: 500,
            is_wide: false,
            passes: Passes::ALL,
            level: Level::best(),
        }
    }
}

pub(crate) fn run(run: &mut Run<'_, '_>, strategy: Strategy) -> io::Result<Ending> {
    if strategy.warms_up
        && let Some(ending) = warm_up(run)?
    {
        return Ok(ending);
    }
    let mut repertoire = Repertoire::default();
    repertoire.add_program(run.tree);
    for alphabets in 1.. {
        run.tape
            .iter()
            .for_each(|&character| repertoire.add(character));
        if strategy.is_wide || alphabets == MOST_ALPHABETS {
            repertoire.add_everything();
        }
        match run_with(run, &Alphabet::new(&repertoire), strategy)? {
            ControlFlow::Break(ending) => return Ok(ending),
            ControlFlow::Continue(stranger) => repertoire.add(stranger),
        }
    }
    unreachable!("no character is a stranger to a wide alphabet")
}

/// Runs on the reference engine for as long as that is the cheaper way, even if that ends mid-lifetime.
fn warm_up(run: &mut Run<'_, '_>) -> io::Result<Option<Ending>> {
    let nodes = count_nodes(run.tree);
    let mut steps_left = STEPS_TO_START + STEPS_PER_NODE * nodes;
    let memory = MEMORY_TO_START + MEMORY_PER_NODE * nodes as u64;
    let options = Options {
        max_memory: run.options.max_memory.min(memory),
        strip_newline: run.options.strip_newline,
        ..Options::default()
    };
    loop {
        // Long texts take one step each, but not the time of one.
        steps_left = steps_left.saturating_sub(1 + run.tape.len() / 8);
        run.source.borrow_mut().mark();
        let turnout = run.observe(&options, |_| match steps_left.checked_sub(1) {
            Some(left) => {
                steps_left = left;
                ControlFlow::Continue(())
            }
            None => ControlFlow::Break(()),
        });
        match turnout? {
            Turnout::Finished => {}
            Turnout::Abandoned | Turnout::Ended(Ending::MemoryLimit { .. }) => {
                run.source.borrow_mut().rewind();
                return Ok(None);
            }
            Turnout::Ended(ending) => return Ok(Some(ending)),
        }
    }
}

fn count_nodes(sequence: &Sequence) -> usize {
    let inner = |node: &Node| match node {
        Node::Block(block) => block
            .clauses
            .iter()
            .map(|clause| with_stack(|| count_nodes(&clause.body)))
            .sum(),
        Node::Text(_) | Node::Directive(_) => 0,
    };
    sequence.len() + sequence.iter().map(inner).sum::<usize>()
}

/// Runs to the end, or to a lifetime's start after meeting a character that `alphabet` lacks.
fn run_with(
    run: &mut Run<'_, '_>,
    alphabet: &Alphabet,
    strategy: Strategy,
) -> io::Result<ControlFlow<Ending, char>> {
    let (sink, limit) = (run.sink, AtomicUsize::new(0));
    let deliver = |bytes: &[u8]| sink.write_bytes(bytes);
    thread::scope(|scope| {
        let Ok(stage) = Stage::new(scope, alphabet, &deliver, &limit) else {
            return run.interpret_all().map(ControlFlow::Break);
        };
        let optimizer = Optimizer::new(
            lower(run.tree, alphabet),
            alphabet.possible(),
            strategy.passes,
        );
        let machine = Machine::new(run, alphabet, stage, &limit, optimizer.listing.slot_count);
        alternate(run, &mut Interpreter::new(optimizer, machine, strategy))
    })
}

/// Runs on `interpreter`, and on the reference engine whenever that gives up a lifetime.
fn alternate(
    run: &mut Run<'_, '_>,
    interpreter: &mut Interpreter<'_, '_>,
) -> io::Result<ControlFlow<Ending, char>> {
    let mut replays = 0;
    while run.lifetimes_left() > 0 {
        let lifetimes = run.lifetimes_left();
        if let Err(stranger) = interpreter.machine.load(&run.tape, lifetimes) {
            return Ok(ControlFlow::Continue(stranger));
        }
        (run.tape, run.spare) = Default::default();
        let halt = interpreter.run();
        let machine = &mut interpreter.machine;
        if !matches!(halt, Halt::Io(_)) {
            machine.drain()?;
        }
        let finished = lifetimes - machine.lifetimes_left;
        run.finished += finished;
        match halt {
            Halt::LifetimeLimit => break,
            Halt::Io(error) => return Err(error),
            Halt::Crash {
                cause,
                span,
                pointer,
            } => {
                let crash = Crash {
                    cause,
                    span,
                    lifetime: run.finished + 1,
                    tape: machine.unload(),
                    pointer,
                };
                return Ok(ControlFlow::Break(Ending::Crashed(crash)));
            }
            Halt::Replay | Halt::Stranger(_) => {
                machine.rewind_input();
                run.tape = machine.unload();
            }
        }
        if let Halt::Stranger(stranger) = halt {
            return Ok(ControlFlow::Continue(stranger));
        }
        replays = if finished == 0 {
            (replays * 2).clamp(1, LONGEST_REPLAY)
        } else {
            1
        };
        for _ in 0..replays {
            if let Turnout::Ended(ending) = run.interpret()? {
                return Ok(ControlFlow::Break(ending));
            }
        }
    }
    Ok(ControlFlow::Break(Ending::LifetimeLimit))
}

/// The optimised graph for a program, as text.
pub(crate) fn dump(tree: &Sequence, options: &Options) -> String {
    let mut repertoire = Repertoire::default();
    repertoire.add_program(tree);
    options
        .first_tape
        .chars()
        .for_each(|character| repertoire.add(character));
    let alphabet = &Alphabet::new(&repertoire);
    let mut optimizer = Optimizer::new(lower(tree, alphabet), alphabet.possible(), Passes::ALL);
    optimizer.build_ahead(MOST_DUMPED_BLOCKS);
    Dump {
        optimizer: &optimizer,
        alphabet,
    }
    .to_string()
}
