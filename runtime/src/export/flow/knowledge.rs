//! What is known at one place in the listing, whichever way a lifetime came there.

use crate::ir::listing::{Direction, GREATER, LESS, Subject};
use crate::ir::set::Set;

/// Tests of more cells than this are forgotten, oldest first.
const MOST_FACTS: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Knowledge {
    /// How far the program's pointer is past `at`.
    pub offset: i64,
    /// The least room ahead of the program's pointer.
    pub ahead: i64,
    pub is_ahead_exact: bool,
    /// The least room behind it.
    pub behind: i64,
    pub is_behind_exact: bool,
    /// The values that cells and orders may have. Their offsets count from `at`.
    facts: Vec<(Subject, Set)>,
}

impl Knowledge {
    pub fn at_start() -> Knowledge {
        Knowledge {
            is_behind_exact: true,
            ..Knowledge::default()
        }
    }

    /// Moves the program's pointer over cells that are known to be there.
    pub fn shift(&mut self, distance: i64) {
        self.offset += distance;
        self.ahead -= distance;
        self.behind += distance;
    }

    /// Starts afresh, after a statement has moved `at` to the program's pointer.
    pub fn arrive(&mut self, ahead: i64, behind: i64) {
        *self = Knowledge {
            ahead: ahead.max(0),
            behind: behind.max(0),
            ..Knowledge::default()
        };
    }

    /// Notes a move that may have been cut short by an end of the list.
    pub fn move_at_most(&mut self, direction: Direction, count: i64) {
        let (ahead, behind) = (self.ahead, self.behind);
        match direction {
            Direction::Forward => self.arrive(ahead - count, behind + ahead.min(count)),
            Direction::Backward => self.arrive(ahead + behind.min(count), behind - count),
        }
    }

    /// Brings `at` to the program's pointer, and says how far that is.
    pub fn settle(&mut self) -> i64 {
        let distance = std::mem::take(&mut self.offset);
        for (subject, _) in &mut self.facts {
            *subject = shifted(*subject, -distance);
        }
        distance
    }

    /// The values that `subject` may have, on tapes that hold only the `possible` codes.
    pub fn values(&self, subject: Subject, possible: &Set) -> Set {
        let known = self.facts.iter().find(|fact| fact.0 == subject);
        match (known, subject) {
            (Some((_, values)), _) => values.clone(),
            (None, Subject::Cell(_)) => possible.clone(),
            (None, Subject::Order(..)) => Set::range(LESS, GREATER),
            (None, _) if self.is_ahead_exact => Set::single((self.ahead + self.offset) as u64),
            (None, _) => Set::at_least((self.ahead + self.offset) as u64),
        }
    }

    pub fn learn(&mut self, subject: Subject, values: Set) {
        if let Subject::Room(_) = subject {
            self.ahead = values.least().unwrap_or(0) as i64 - self.offset;
            self.is_ahead_exact = values.only().is_some();
        }
        self.facts.retain(|fact| fact.0 != subject);
        if self.facts.len() == MOST_FACTS {
            self.facts.remove(0);
        }
        // The room ahead changes its meaning with `at`, and its least amount is kept anyway.
        if !matches!(subject, Subject::Room(_)) {
            self.facts.push((subject, values));
        }
    }

    /// Keeps only what `other`, which has the same offset, knows too.
    pub fn join(&mut self, other: &Knowledge) {
        self.is_ahead_exact &= other.is_ahead_exact && self.ahead == other.ahead;
        self.is_behind_exact &= other.is_behind_exact && self.behind == other.behind;
        self.ahead = self.ahead.min(other.ahead);
        self.behind = self.behind.min(other.behind);
        self.facts.retain_mut(|(subject, values)| {
            let same = other.facts.iter().find(|fact| fact.0 == *subject);
            same.map(|fact| *values = values.union(&fact.1)).is_some()
        });
    }
}

/// `subject` as it is seen from `distance` cells further back.
pub(super) fn shifted(subject: Subject, distance: i64) -> Subject {
    match subject {
        Subject::Cell(cell) => Subject::Cell(cell + distance),
        Subject::Order(left, right) => Subject::Order(left + distance, right + distance),
        Subject::Room(_) | Subject::Counter(_) => subject,
    }
}
