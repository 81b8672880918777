//! What is known at one point of a program, on every path that reaches it.
//!
//! An `Option<State>` is `None` where no path does.

use super::interval::Interval;
use sixmat_runtime::syntax::Move;

/// How many characters are tracked on each side of the pointer.
const REACH: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    /// Whether the arguments are the tape's characters, and not the one tape of the top level.
    pub(crate) is_on_tape: bool,
    /// The pointer's distance from the start.
    pub(crate) behind: Interval,
    /// The pointer's distance from the end.
    pub(crate) ahead: Interval,
    pub(crate) length: Interval,
    /// A lower bound on `behind` unless the pointer is at the end. Skips stop there, so a read
    /// that succeeds proves that those before it went their full distance.
    behind_unless_at_end: u32,
    /// The codes of the characters around the pointer; the next one is at [`REACH`].
    cells: [Interval; 2 * REACH],
    /// The exact distance from the mark of [`State::with_offset_zero`].
    pub(crate) offset: Option<i64>,
    /// Whether anything may have been printed since the innermost block began.
    pub(crate) has_printed: bool,
}

/// What holds where two paths meet.
pub(crate) fn join(one: Option<State>, other: Option<State>) -> Option<State> {
    let (Some(one), Some(other)) = (one, other) else {
        return one.or(other);
    };
    Some(State {
        is_on_tape: one.is_on_tape,
        behind: one.behind.hull(other.behind),
        ahead: one.ahead.hull(other.ahead),
        length: one.length.hull(other.length),
        behind_unless_at_end: one.behind_unless_at_end.min(other.behind_unless_at_end),
        cells: std::array::from_fn(|index| one.cells[index].hull(other.cells[index])),
        offset: one.offset.filter(|_| one.offset == other.offset),
        has_printed: one.has_printed || other.has_printed,
    })
}

impl State {
    /// The start of a list.
    fn start(is_on_tape: bool, length: Interval) -> State {
        State {
            is_on_tape,
            behind: Interval::exactly(0),
            ahead: length,
            length,
            behind_unless_at_end: 0,
            cells: [Interval::ALL; 2 * REACH],
            offset: None,
            has_printed: false,
        }
    }

    pub(crate) fn top_level() -> State {
        State::start(false, Interval::exactly(1))
    }

    pub(crate) fn start_of_tape(min_length: u32) -> State {
        State::start(true, Interval::at_least(min_length))
    }

    /// The same state, with [`State::offset`] counted from here.
    pub(crate) fn with_offset_zero(self) -> State {
        State {
            offset: Some(0),
            ..self
        }
    }

    pub(crate) fn with_printed(self, has_printed: bool) -> State {
        State {
            has_printed,
            ..self
        }
    }

    /// The same list, with the pointer anywhere.
    pub(crate) fn anywhere(self) -> State {
        let anywhere = Interval {
            low: 0,
            high: self.length.high,
        };
        State {
            behind: anywhere,
            ahead: anywhere,
            has_printed: self.has_printed,
            ..State::start(self.is_on_tape, self.length)
        }
    }

    /// The paths on which the distance from the end is in `range`.
    pub(crate) fn with_ahead(mut self, range: Interval) -> Option<State> {
        self.ahead = self.ahead.intersect(range)?;
        if self.ahead.low > 0 {
            self.behind = self
                .behind
                .intersect(Interval::at_least(self.behind_unless_at_end))?;
        }
        self.length = self.length.intersect(self.behind.plus(self.ahead))?;
        self.behind = self.behind.intersect(self.length.less(self.ahead))?;
        self.ahead = self.ahead.intersect(self.length.less(self.behind))?;
        Some(self)
    }

    /// The paths on which an argument is left.
    pub(crate) fn not_at_end(self) -> Option<State> {
        self.with_ahead(Interval::at_least(1))
    }

    /// The paths on which reading an argument succeeds, just after it.
    pub(crate) fn after_read(self) -> Option<State> {
        Some(self.not_at_end()?.after(Move::Forward(1)))
    }

    /// The codes that the next character can have.
    pub(crate) fn next_character(&self) -> Interval {
        self.cells[REACH]
    }

    /// The same state, given that the character just read is among `codes`.
    pub(crate) fn with_last_character(mut self, codes: Interval) -> State {
        self.cells[REACH - 1] = codes;
        self
    }

    /// Whether a relative move is sure to go its full distance.
    pub(crate) fn has_room(&self, step: Move) -> bool {
        match step {
            Move::Forward(count) => self.ahead.low >= count,
            Move::Back(count) => self.behind.low >= count,
            _ => false,
        }
    }

    pub(crate) fn after(mut self, step: Move) -> State {
        let distance = step.distance().filter(|_| self.has_room(step));
        let start = (Interval::exactly(0), self.length);
        let behind_unless_at_end = match step {
            Move::Forward(count) => self
                .behind_unless_at_end
                .max(self.behind.low)
                .saturating_add(count),
            Move::To(index) => index,
            _ => 0,
        };
        match step {
            Move::Forward(count) => {
                (self.behind, self.ahead) = self.advance((self.behind, self.ahead), count)
            }
            Move::Back(count) => {
                (self.ahead, self.behind) = self.advance((self.ahead, self.behind), count)
            }
            Move::To(index) => (self.behind, self.ahead) = self.advance(start, index),
            Move::ToEnd => (self.ahead, self.behind) = start,
            Move::Mirror => (self.ahead, self.behind) = (self.behind, self.ahead),
        }
        let cell = |index| {
            self.cells
                .get(usize::try_from(index as i64 + distance?).ok()?)
                .copied()
        };
        State {
            behind_unless_at_end,
            cells: std::array::from_fn(|index| cell(index).unwrap_or(Interval::ALL)),
            offset: self
                .offset
                .zip(distance)
                .map(|(offset, distance)| offset + distance),
            ..self
        }
    }

    /// Moves up to `count` from the distance `to_go` into the distance `gone`.
    fn advance(&self, (gone, to_go): (Interval, Interval), count: u32) -> (Interval, Interval) {
        let mut further = gone.plus(Interval {
            low: to_go.low.min(count),
            high: to_go.high.min(count),
        });
        further.low = further
            .low
            .max(gone.low.saturating_add(count).min(self.length.low));
        further.high = further.high.min(self.length.high).max(further.low);
        (further, to_go.less(Interval::exactly(count)))
    }
}
