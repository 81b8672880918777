//! Replaces a switch that the processor cannot predict with a table of its outcomes.
//!
//! The arms of a switch on a digit often differ only in what they print and how far they move, or
//! lead to switches on one more cell whose arms do. The code for every wide switch counts its runs.
//! After many, some are sampled, and if they mostly go on alike whatever their arm, the switch gets
//! new code that looks the outcome up.

mod outcome;
mod table;

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::outcome::Spot;
use self::table::Sample;
pub(super) use self::table::{Entry, Sequel, Table};
use crate::engine::machine::Machine;
use crate::ir::graph::BlockId;
use crate::ir::optimize::Optimizer;

/// After each round of samples, a switch runs this many times as often before the next.
const PATIENCE_GROWTH: i64 = 8;

/// A switch that counts the runs for which it has no table.
struct Choice {
    /// Machine code counts this down, and leaves for a sample while it is negative.
    patience: Box<Cell<i64>>,
    last_patience: i64,
    samples: Vec<Sample>,
    table: Option<Rc<Table>>,
}

/// The switches that have code, and all the entries that any code reads.
pub(super) struct Choices {
    choices: FxHashMap<BlockId, Choice>,
    /// Equal switches are common, and share their entries.
    entries: FxHashSet<Rc<[Entry]>>,
    first_patience: i64,
    round: usize,
}

impl Choices {
    /// A switch runs so often before its first `round` of samples.
    pub fn new(first_patience: i64, round: usize) -> Choices {
        Choices {
            choices: FxHashMap::default(),
            entries: FxHashSet::default(),
            first_patience,
            round,
        }
    }

    /// Starts counting the runs of the switch that ends `block`, unless they are counted already.
    /// Returns the address of its patience, and its table.
    pub fn watch(&mut self, block: BlockId) -> (*const i64, Option<Rc<Table>>) {
        let choice = self.choices.entry(block).or_insert_with(|| Choice {
            patience: Box::new(self.first_patience.into()),
            last_patience: self.first_patience,
            samples: Vec::new(),
            table: None,
        });
        (choice.patience.as_ptr(), choice.table.clone())
    }

    /// Takes a sample, if the machine is at a switch that counts. Says whether that has a new table.
    pub fn sample(&mut self, optimizer: &Optimizer, block: BlockId, machine: &Machine) -> bool {
        let Some(choice) = self.choices.get_mut(&block) else {
            return false;
        };
        choice.samples.push(Sample::take(optimizer, block, machine));
        if !choice.samples.len().is_multiple_of(self.round) {
            return false;
        }
        choice.last_patience = choice.last_patience.saturating_mul(PATIENCE_GROWTH);
        choice.patience.set(choice.last_patience);
        let Some(mut table) = table::plan(optimizer, block, &choice.samples) else {
            // With a table, the samples that earned it still count.
            choice.samples.truncate(if choice.table.is_some() {
                self.round
            } else {
                0
            });
            return false;
        };
        match self.entries.get(&table.entries) {
            Some(equal) => table.entries = Rc::clone(equal),
            None => drop(self.entries.insert(Rc::clone(&table.entries))),
        }
        choice.table = Some(table.into());
        true
    }
}
