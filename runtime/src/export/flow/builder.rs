//! Builds the blocks in one pass, in which every way to an address is known before it is reached.

use std::collections::BTreeMap;

use super::knowledge::{Knowledge, shifted};
use super::marks::printing_loops;
use super::{Block, BlockId, Edge, Statement, Target};
use crate::export::loops::{self, Sequel};
use crate::ir::listing::{Address, Direction, Instruction, Subject, Turns};
use crate::ir::set::Set;

/// An edge passes over at most so many instructions whose outcome it knows.
const MOST_PASSED: usize = 4096;
/// A test becomes part of at most so many switches, which keeps their total size linear.
const MOST_COPIES: u8 = 2;

pub(super) fn build(code: &[Instruction], possible: &Set) -> Vec<Block> {
    let heads = (0..code.len()).filter(|&address| matches!(code[address], Instruction::Head(_)));
    let mut builder = Builder {
        code,
        possible,
        printing_loops: printing_loops(code),
        blocks: vec![Block::default()],
        // A loop that ends in `~:}` reaches its head only by coming round.
        arrivals: heads.map(|head| (head, Vec::new())).collect(),
        heads: BTreeMap::new(),
        copies: vec![0; code.len()],
    };
    builder.go_on(0, 0, Knowledge::at_start());
    while let Some((address, arrivals)) = builder.arrivals.pop_first() {
        let (block, knowledge) = builder.meet(address, arrivals);
        builder.step(block, address, knowledge);
    }
    builder.blocks
}

/// Where `instruction` may jump to.
pub(super) fn target_of(instruction: &Instruction) -> Option<Address> {
    match *instruction {
        Instruction::Test(.., target)
        | Instruction::TestRoom(_, target)
        | Instruction::Turn(_, target)
        | Instruction::Jump(target) => Some(target),
        _ => None,
    }
}

/// An edge whose target has not been built yet.
struct Arrival {
    block: BlockId,
    arm: usize,
    knowledge: Knowledge,
}

struct Builder<'a> {
    code: &'a [Instruction],
    possible: &'a Set,
    printing_loops: Vec<bool>,
    blocks: Vec<Block>,
    arrivals: BTreeMap<Address, Vec<Arrival>>,
    /// The block for each loop head so far.
    heads: BTreeMap<Address, BlockId>,
    /// How many switches have taken in the test at each address.
    copies: Vec<u8>,
}

impl Builder<'_> {
    /// The block that the instruction at `address` belongs in, and what is known there.
    fn meet(&mut self, address: Address, mut arrivals: Vec<Arrival>) -> (BlockId, Knowledge) {
        let is_head = matches!(self.code[address], Instruction::Head(_));
        if let [only] = &arrivals[..]
            && !is_head
            && self.blocks[only.block].subject.is_none()
        {
            self.blocks[only.block].arms.clear();
            return (only.block, arrivals.remove(0).knowledge);
        }
        let id = self.blocks.len();
        self.blocks.push(Block::default());
        let offset = arrivals.first().map(|first| first.knowledge.offset);
        let must_settle = is_head
            || arrivals
                .iter()
                .any(|it| Some(it.knowledge.offset) != offset);
        let mut shared: Option<Knowledge> = None;
        for mut arrival in arrivals {
            self.blocks[arrival.block].arms[arrival.arm].1 = Edge {
                advance: if must_settle {
                    arrival.knowledge.settle()
                } else {
                    0
                },
                target: Target::Block(id),
            };
            match &mut shared {
                Some(shared) => shared.join(&arrival.knowledge),
                None => shared = Some(arrival.knowledge),
            }
        }
        if is_head {
            self.heads.insert(address, id);
        }
        (id, shared.filter(|_| !is_head).unwrap_or_default())
    }

    /// Ends `block` with its only edge.
    fn go_on(&mut self, block: BlockId, address: Address, mut knowledge: Knowledge) {
        let address = self.pass_known(address, &mut knowledge);
        self.add_arm(block, Set::at_least(0), address, knowledge);
    }

    fn add_arm(&mut self, block: BlockId, values: Set, address: Address, knowledge: Knowledge) {
        let (advance, target) = match self.code[address] {
            Instruction::Finish => (0, Target::Finish),
            Instruction::Crash(_) => (0, Target::Crash),
            Instruction::Replay => (0, Target::Interpret),
            _ if let Some(&head) = self.heads.get(&address) => {
                (knowledge.offset, Target::Block(head))
            }
            _ => {
                let arm = self.blocks[block].arms.len();
                let arrival = Arrival {
                    block,
                    arm,
                    knowledge,
                };
                self.arrivals.entry(address).or_default().push(arrival);
                // `meet` puts the real target here.
                (0, Target::Crash)
            }
        };
        self.blocks[block]
            .arms
            .push((values, Edge { advance, target }));
    }

    /// Passes over the instructions that need no code, and gives the address of the next that does.
    fn pass_known(&self, mut address: Address, knowledge: &mut Knowledge) -> Address {
        for _ in 0..MOST_PASSED {
            match self.known_successor(address, knowledge) {
                Some(next) => address = next,
                None => break,
            }
        }
        address
    }

    /// Runs the instruction at `address` on `knowledge` alone, if that is enough.
    fn known_successor(&self, address: Address, knowledge: &mut Knowledge) -> Option<Address> {
        let distance = match self.code[address] {
            Instruction::Nothing | Instruction::Release(_) => 0,
            Instruction::Jump(target) => return Some(target),
            Instruction::Take(count, _) => (count <= knowledge.ahead).then_some(count)?,
            Instruction::Move(Direction::Forward, count) => {
                let is_known = count <= knowledge.ahead || knowledge.is_ahead_exact;
                is_known.then_some(count.min(knowledge.ahead))?
            }
            Instruction::Seek(Direction::Forward) if knowledge.is_ahead_exact => knowledge.ahead,
            Instruction::Move(Direction::Backward, count) => {
                let is_known = count <= knowledge.behind || knowledge.is_behind_exact;
                is_known.then_some(-count.min(knowledge.behind))?
            }
            Instruction::Seek(Direction::Backward) if knowledge.is_behind_exact => {
                -knowledge.behind
            }
            _ => {
                let (subject, jumping, target) = self.test_at(address, knowledge)?;
                let jumps = knowledge
                    .values(subject, self.possible)
                    .is_within(&jumping)?;
                return Some(if jumps { target } else { address + 1 });
            }
        };
        knowledge.shift(distance);
        Some(address + 1)
    }

    /// The subject of the test at `address` as `at` sees it, the values that jump, and where to.
    fn test_at(&self, address: Address, knowledge: &Knowledge) -> Option<(Subject, Set, Address)> {
        match &self.code[address] {
            Instruction::Test(subject, set, target) => {
                Some((shifted(*subject, knowledge.offset), set.clone(), *target))
            }
            Instruction::TestRoom(set, target) => {
                let moved = |room: u64| match room {
                    u64::MAX => i128::from(room),
                    _ => i128::from(room) + i128::from(knowledge.offset),
                };
                let ranges = set.ranges().iter().filter_map(|&(low, high)| {
                    Some((moved(low).max(0) as u64, u64::try_from(moved(high)).ok()?))
                });
                let subject = Subject::Room(Direction::Forward);
                Some((subject, Set::from_ranges(ranges), *target))
            }
            _ => None,
        }
    }

    /// Adds the instruction at `address` to `block`.
    fn step(&mut self, block: BlockId, address: Address, mut knowledge: Knowledge) {
        if let Some(next) = self.known_successor(address, &mut knowledge) {
            return self.go_on(block, next, knowledge);
        }
        if let Some((subject, ..)) = self.test_at(address, &knowledge) {
            return self.switch(block, subject, address, knowledge);
        }
        match self.code[address] {
            Instruction::Head(_) => self.start_turn(block, address),
            Instruction::Turn(slot, exhausted) => {
                self.blocks[block].subject = Some(Subject::Counter(slot));
                for (values, next) in [(Set::single(0), exhausted), (Set::at_least(1), address + 1)]
                {
                    let mut knowledge = knowledge.clone();
                    let next = self.pass_known(next, &mut knowledge);
                    self.add_arm(block, values, next, knowledge);
                }
            }
            _ => {
                let statements = self.statements(address, &mut knowledge);
                self.blocks[block].statements.extend(statements);
                self.go_on(block, address + 1, knowledge);
            }
        }
    }

    fn start_turn(&mut self, block: BlockId, head: Address) {
        let (mut knowledge, mut next) = (Knowledge::default(), head + 1);
        let mut comes_round = true;
        if let Some(bulk) = loops::plan(self.code, head, self.possible) {
            match bulk.sequel() {
                Sequel::Exit => {
                    next = target_of(&self.code[next]).expect("a turn starts by testing for room");
                    comes_round = false;
                }
                Sequel::EndOr(code) => knowledge.learn(Subject::Cell(0), Set::single(code.into())),
                Sequel::AnyTurn => {}
            }
            self.blocks[block].statements.push(Statement::Bulk(bulk));
        }
        if self.printing_loops[head] && comes_round {
            self.blocks[block].statements.push(Statement::Reserve);
        }
        self.go_on(block, next, knowledge);
    }

    /// Ends `block` with the test at `first`, and those after it that have the same subject.
    fn switch(&mut self, block: BlockId, subject: Subject, first: Address, knowledge: Knowledge) {
        let mut outcomes: BTreeMap<(Address, i64), (Set, Knowledge)> = BTreeMap::new();
        let mut pending = vec![(first, knowledge.values(subject, self.possible), knowledge)];
        while let Some((address, values, knowledge)) = pending.pop() {
            let may_copy = address == first || self.copies[address] < MOST_COPIES;
            let test = self.test_at(address, &knowledge);
            let Some((_, jumping, target)) = test.filter(|test| test.0 == subject && may_copy)
            else {
                let join = |known: &mut (Set, Knowledge)| {
                    known.0 = known.0.union(&values);
                    known.1.join(&knowledge);
                };
                let outcome = outcomes.entry((address, knowledge.offset)).and_modify(join);
                outcome.or_insert((values, knowledge));
                continue;
            };
            self.copies[address] += u8::from(address != first);
            for (set, next) in [(jumping.complement(), address + 1), (jumping, target)] {
                let (values, mut knowledge) = (values.intersection(&set), knowledge.clone());
                if !values.is_empty() {
                    knowledge.learn(subject, values.clone());
                    pending.push((self.pass_known(next, &mut knowledge), values, knowledge));
                }
            }
        }
        self.blocks[block].subject = (outcomes.len() > 1).then_some(subject);
        for ((address, _), (values, knowledge)) in outcomes {
            self.add_arm(block, values, address, knowledge);
        }
    }

    /// The statements for an instruction that leads only to the next.
    fn statements(&self, address: Address, knowledge: &mut Knowledge) -> Vec<Statement> {
        let Knowledge {
            offset,
            ahead,
            behind,
            ..
        } = *knowledge;
        vec![match self.code[address] {
            Instruction::Write(ref text) => Statement::Write(text.to_vec()),
            Instruction::Echo => Statement::Echo(offset - 1),
            Instruction::Effect(index) => Statement::Effect(index, offset),
            Instruction::Mark(slot) => Statement::Mark(slot),
            Instruction::Discard(slot) => Statement::Discard(slot),
            Instruction::Count(slot, Turns::Remaining(cell)) => {
                Statement::Count(slot, Turns::Remaining(offset + cell))
            }
            Instruction::Count(slot, turns) => Statement::Count(slot, turns),
            Instruction::Take(count, _) => need(knowledge, count, count),
            // A move that stopped short would make the read crash, so one check serves both.
            Instruction::Move(Direction::Forward, count)
                if let Some(taken) = self.next_take(address + 1) =>
            {
                need(knowledge, count + taken, count)
            }
            Instruction::Move(direction, count) => {
                knowledge.move_at_most(direction, count);
                Statement::Move(offset, direction, count)
            }
            Instruction::Seek(direction) => {
                knowledge.move_at_most(direction, ahead + behind);
                knowledge.is_ahead_exact = direction == Direction::Forward;
                knowledge.is_behind_exact = direction == Direction::Backward;
                Statement::Seek(direction)
            }
            Instruction::Mirror => {
                knowledge.arrive(behind, ahead);
                return vec![Statement::Advance(offset), Statement::Mirror];
            }
            Instruction::BackByRoom => {
                knowledge.arrive(ahead, 0);
                return vec![Statement::Advance(offset), Statement::BackByRoom];
            }
            Instruction::Anchor => {
                (knowledge.behind, knowledge.is_behind_exact) = (0, true);
                Statement::Anchor(offset)
            }
            Instruction::Unanchor => {
                knowledge.is_behind_exact = false;
                Statement::Unanchor
            }
            ref other => unreachable!("{other:?} does not lead only to the next instruction"),
        }]
    }

    /// How many cells are taken from `address` on, if that is sure to happen before anything else.
    fn next_take(&self, address: Address) -> Option<i64> {
        let is_idle = |instruction: &&_| {
            matches!(
                instruction,
                Instruction::Nothing | Instruction::Release(_) | Instruction::Mark(_)
            )
        };
        match self.code[address..].iter().find(|it| !is_idle(it))? {
            Instruction::Take(count, _) => Some(*count),
            _ => None,
        }
    }
}

/// Checks that there is `room` ahead, and moves forward by `distance`.
fn need(knowledge: &mut Knowledge, room: i64, distance: i64) -> Statement {
    let check = Statement::Need(knowledge.offset + room);
    (knowledge.ahead, knowledge.is_ahead_exact) = (room, false);
    knowledge.shift(distance);
    check
}
