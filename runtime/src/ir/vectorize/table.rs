//! Turns a decision diagram into byte lookups.
//!
//! The subjects are taken one at a time. Each index stands for the decision that is left once the
//! subjects so far are known, and indices that stand for the same one are merged when they grow
//! many. So a function of nine cells that only counts them needs a few dozen indices, not 512.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::ir::evaluate::Piece;
use crate::ir::graph::{Arm, choose};
use crate::ir::kernel::{
    ABSENT, FIRST_SOURCE, LITERAL, SHUFFLE_CELLS, Shuffle, Shuffles, Stage, Table,
};
use crate::ir::listing::{EQUAL, GREATER, LESS, Subject};
use crate::ir::lookup::Lookup;
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Diagram, Outcome, Turn};
use crate::stack::with_stack;

/// An index is a byte.
const MOST_INDICES: usize = 256;
/// So many entries take one shuffle of the widest vectors.
const CHEAP_INDICES: usize = 64;
const MOST_SOURCES: usize = 8;
/// The most arms that one table may visit while it is built.
const BUDGET: usize = 300_000;

pub(in crate::ir) fn plan(turn: &Turn, possible: &Set) -> Option<Table> {
    if !possible.is_of_bytes() {
        return None;
    }
    let mut builder = Builder {
        diagram: turn.diagram.clone(),
        stages: Vec::new(),
        futures: vec![turn.root],
        budget: BUDGET,
    };
    while let Some(subject) = builder.next_subject() {
        builder.add_stage(subject, possible)?;
    }
    builder.finish()
}

struct Builder {
    diagram: Diagram,
    stages: Vec<Stage>,
    /// For each index, the decision that remains.
    futures: Vec<usize>,
    budget: usize,
}

impl Builder {
    fn next_subject(&self) -> Option<Subject> {
        self.futures
            .iter()
            .find_map(|&future| match self.diagram.nodes[future] {
                Decision::Test(subject, _) => Some(subject),
                _ => None,
            })
    }

    fn add_stage(&mut self, subject: Subject, possible: &Set) -> Option<()> {
        let values: Vec<u64> = match subject {
            Subject::Cell(_) => possible.values().collect(),
            _ => vec![LESS, EQUAL, GREATER],
        };
        let (classes, futures) = self.classify(subject, &values)?;
        self.make_room(futures.len())?;
        let radix = self.futures.len();
        let weights = classes.iter().map(|class| (class * radix) as u8);
        self.stages.push(match subject {
            Subject::Order(left, right) => {
                Stage::Order(left, right, weights.collect::<Vec<_>>().try_into().ok()?)
            }
            Subject::Cell(offset) => Stage::Cell(
                offset,
                Box::new(Lookup::new(
                    values.iter().map(|&code| code as usize).zip(weights),
                )),
            ),
            Subject::Room(_) | Subject::Counter(_) => return None,
        });
        let (places, _) = number(self.futures.iter().copied());
        self.futures = futures
            .iter()
            .flat_map(|row| places.iter().map(|&place| row[place]))
            .collect();
        Some(())
    }

    /// Sorts `values` into classes that no future tells apart. Returns each value's class and,
    /// for each class, what becomes of each distinct future.
    fn classify(
        &mut self,
        subject: Subject,
        values: &[u64],
    ) -> Option<(Vec<usize>, Vec<Vec<usize>>)> {
        let (_, distinct) = number(self.futures.iter().copied());
        let mut boundaries = [false; 256];
        for node in &self.diagram.nodes {
            if let Decision::Test(tested, arms) = node
                && *tested == subject
            {
                arms.iter()
                    .for_each(|arm| boundaries[arm.first as usize] = true);
            }
        }
        let mut rows: Vec<Vec<usize>> = Vec::new();
        let mut unseen = 0;
        for &value in values {
            let row = match rows.last() {
                Some(row) if !boundaries[unseen..=value as usize].contains(&true) => row.clone(),
                _ => {
                    let mut done = FxHashMap::default();
                    let row = distinct
                        .iter()
                        .map(|&future| self.restrict(future, subject, value, &mut done));
                    row.collect::<Option<_>>()?
                }
            };
            rows.push(row);
            unseen = value as usize + 1;
        }
        Some(number(rows))
    }

    /// The decision that `node` becomes when `subject` is `value`.
    fn restrict(
        &mut self,
        node: usize,
        subject: Subject,
        value: u64,
        done: &mut FxHashMap<usize, usize>,
    ) -> Option<usize> {
        if let Some(&known) = done.get(&node) {
            return Some(known);
        }
        let Decision::Test(tested, ref arms) = self.diagram.nodes[node] else {
            return Some(node);
        };
        let mut arms = if tested == subject {
            vec![Arm {
                first: 0,
                target: choose(arms, value),
            }]
        } else {
            arms.clone()
        };
        self.budget = self.budget.checked_sub(arms.len())?;
        for arm in &mut arms {
            arm.target = with_stack(|| self.restrict(arm.target, subject, value, done))?;
        }
        let restricted = self.diagram.add(Decision::Test(tested, arms));
        done.insert(node, restricted);
        Some(restricted)
    }

    /// Sees to it that `factor` times as many indices will fit.
    fn make_room(&mut self, factor: usize) -> Option<()> {
        let (places, distinct) = number(self.futures.iter().copied());
        if self.futures.len() * factor > CHEAP_INDICES && distinct.len() < self.futures.len() {
            let pairs = places.iter().map(|&place| place as u8).enumerate();
            self.stages
                .push(Stage::Renumber(Box::new(Lookup::new(pairs))));
            self.futures = distinct;
        }
        (self.futures.len() * factor <= MOST_INDICES).then_some(())
    }

    fn outcomes(&self) -> Vec<Option<&Outcome>> {
        let outcome = |&future: &usize| match &self.diagram.nodes[future] {
            Decision::Done(outcome) => Some(outcome),
            _ => None,
        };
        self.futures.iter().map(outcome).collect()
    }

    fn finish(mut self) -> Option<Table> {
        let longest = self
            .outcomes()
            .iter()
            .flatten()
            .map(|outcome| outcome.pieces.len())
            .max()?;
        let width = if longest == 0 {
            0
        } else {
            longest.next_power_of_two()
        };
        self.make_room(width.max(1))?;
        let stages = std::mem::take(&mut self.stages);
        let outcomes = self.outcomes();
        let step = |outcome: &Outcome| outcome.step.unsigned_abs() as u8;
        let (_, strides) = number(outcomes.iter().flatten().copied().map(step));
        let (mut kinds, mut literals, mut sources) = (Vec::new(), Vec::new(), Vec::new());
        for (index, outcome) in outcomes
            .iter()
            .enumerate()
            .filter_map(|(index, outcome)| Some((index, (*outcome)?)))
        {
            for column in 0..width {
                let key = index + column * outcomes.len();
                kinds.push((
                    key,
                    match outcome.pieces.get(column) {
                        None => ABSENT,
                        Some(&Piece::Literal(code)) => {
                            literals.push((key, code as u8));
                            LITERAL
                        }
                        Some(&Piece::Cell(offset)) => source_kind(&mut sources, offset)?,
                    },
                ));
            }
        }
        let ragged = kinds.iter().any(|&(_, kind)| kind == ABSENT);
        let (_, distinct) = number(literals.iter().map(|&(_, code)| code));
        let only_literal = Some(&distinct[..]).filter(|_| sources.is_empty());
        if let Some(&[code]) = only_literal {
            literals = (0..width * outcomes.len()).map(|key| (key, code)).collect();
        }
        Some(Table {
            stages,
            index_count: outcomes.len(),
            steps: Lookup::new(
                outcomes
                    .iter()
                    .map(|outcome| outcome.map_or(0, step))
                    .enumerate(),
            ),
            can_stop: outcomes.contains(&None),
            stride: (strides.len() == 1).then(|| strides[0].into()),
            width,
            ragged,
            needs_packing: ragged && !matches!(only_literal, Some([_])),
            kinds: Lookup::new(kinds),
            literals: Lookup::new(literals),
            shuffles: shuffles(&outcomes, &sources),
            sources,
        })
    }
}

fn shuffles(outcomes: &[Option<&Outcome>], sources: &[i64]) -> Option<Shuffles> {
    let window = sources.iter().copied().min().unwrap_or(0);
    let shuffle = |outcome: &Option<&Outcome>| {
        let pieces = outcome.map_or(&[][..], |outcome| &outcome.pieces);
        let mut shuffle = Shuffle {
            places: [u8::MAX; SHUFFLE_CELLS],
            literals: [0; SHUFFLE_CELLS],
        };
        for (column, &piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Literal(code) => shuffle.literals[column] = code as u8,
                Piece::Cell(offset) => shuffle.places[column] = (offset - window) as u8,
            }
        }
        shuffle
    };
    let length = |outcome: &Option<&Outcome>| outcome.map_or(0, |it| it.pieces.len() as u8);
    let fits = |source: &i64| source - window < SHUFFLE_CELLS as i64;
    sources.iter().all(fits).then(|| Shuffles {
        window,
        by_index: outcomes.iter().map(shuffle).collect(),
        lengths: Lookup::new(outcomes.iter().map(length).enumerate()),
    })
}

fn source_kind(sources: &mut Vec<i64>, offset: i64) -> Option<u8> {
    let place = sources
        .iter()
        .position(|&source| source == offset)
        .unwrap_or_else(|| {
            sources.push(offset);
            sources.len() - 1
        });
    (place < MOST_SOURCES).then_some(FIRST_SOURCE + place as u8)
}

/// Numbers the distinct items in order of appearance. Returns each item's number, and those items.
fn number<T: Clone + Eq + Hash>(items: impl IntoIterator<Item = T>) -> (Vec<usize>, Vec<T>) {
    let mut known = FxHashMap::default();
    let mut distinct = Vec::new();
    let mut place = |item: T| {
        *known.entry(item).or_insert_with_key(|item: &T| {
            distinct.push(item.clone());
            distinct.len() - 1
        })
    };
    (items.into_iter().map(&mut place).collect(), distinct)
}
