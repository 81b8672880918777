//! The cells that name a state.

use super::routines::Routine;
use crate::languages::sevenmat::schedule::{Machine, StateId};

/// In order. Each is greater than any digit and than `;`, and less than any tag of a plain field.
const DIGITS: &[u8] = b"<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`";

/// What an address names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Named {
    Routine(Routine),
    State(StateId),
    /// An index into [`Machine::failures`]. No tape starts with such an address.
    Failure(usize),
}

/// Routines have the lowest addresses, and the first cell alone tells them from all others.
#[derive(Clone, Copy)]
pub(crate) struct Addresses {
    pub(crate) width: usize,
    first_state: usize,
    states: usize,
}

impl Addresses {
    pub(crate) fn of(machine: &Machine) -> Addresses {
        let (states, radix) = (machine.states.len(), DIGITS.len());
        let count = states + machine.failures.len();
        if machine.primitives.is_empty() && Routine::BASIC + count <= radix {
            return Addresses {
                width: 1,
                first_state: Routine::BASIC,
                states,
            };
        }
        let (mut width, mut first_state) = (2, radix);
        while first_state + count > first_state * radix {
            (width, first_state) = (width + 1, first_state * radix);
        }
        Addresses {
            width,
            first_state,
            states,
        }
    }

    pub(crate) fn spell(self, named: Named) -> String {
        let number = match named {
            Named::Routine(routine) => routine.number(),
            Named::State(state) => self.first_state + state,
            Named::Failure(failure) => self.first_state + self.states + failure,
        };
        let digit = |place| char::from(DIGITS[number / DIGITS.len().pow(place) % DIGITS.len()]);
        (0..self.width as u32).rev().map(digit).collect()
    }

    /// What the address that `cells` start with names, and the cells after it.
    pub(crate) fn read(self, cells: &str) -> Option<(Named, &str)> {
        let (address, rest) = cells.split_at_checked(self.width)?;
        let add_digit =
            |number, digit| Some(number * DIGITS.len() + DIGITS.binary_search(&digit).ok()?);
        let number = address.bytes().try_fold(0, add_digit)?;
        let named = match number.checked_sub(self.first_state) {
            None => Named::Routine(*Routine::ALL.get(number)?),
            Some(state) if state < self.states => Named::State(state),
            Some(later) => Named::Failure(later - self.states),
        };
        Some((named, rest))
    }
}
