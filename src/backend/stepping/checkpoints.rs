//! The starts of lifetimes, from which a run can be repeated.

use sixmat_runtime::reference::InputPosition;

use crate::language::{OutputTail, Target};

/// The most characters that the tapes of past checkpoints may hold, the first excepted.
const MOST_CHARACTERS: usize = 16 << 20;

/// Everything that a lifetime and those after it depend on.
pub(crate) struct Checkpoint {
    pub(crate) lifetime: u64,
    /// How many steps came before it.
    pub(crate) steps: u64,
    pub(crate) tape: Vec<char>,
    pub(crate) input: InputPosition,
    pub(crate) output: OutputTail,
}

/// The start of the current lifetime and of some earlier ones, which thin out with age.
///
/// So their number grows with the logarithm of the run's length, and going back repeats about
/// as many lifetimes as it goes back over.
pub(crate) struct Checkpoints {
    /// The first lifetime's is never dropped.
    past: Vec<Checkpoint>,
    pub(crate) current: Checkpoint,
}

impl Checkpoints {
    pub(crate) fn new(tape: Vec<char>) -> Checkpoints {
        let current = Checkpoint {
            lifetime: 1,
            steps: 0,
            tape,
            input: InputPosition::default(),
            output: OutputTail::default(),
        };
        Checkpoints {
            past: Vec::new(),
            current,
        }
    }

    pub(crate) fn push(&mut self, next: Checkpoint) {
        let now = next.lifetime;
        self.past.push(std::mem::replace(&mut self.current, next));
        // The more often 2 divides the number of lifetimes before one, the longer it is kept.
        self.past.retain(|past| {
            let rank = (past.lifetime - 1).trailing_zeros();
            (now - past.lifetime).unbounded_shr(rank) < 4
        });
        let mut held: usize = self.past[1..].iter().map(|past| past.tape.len()).sum();
        while held > MOST_CHARACTERS {
            held -= self.past.remove(1).tape.len();
        }
    }

    /// Makes the latest checkpoint that is not past `target` the current one.
    pub(crate) fn return_to(&mut self, target: Target) {
        let is_past = |checkpoint: &Checkpoint| match target {
            Target::Step(step) => checkpoint.steps >= step,
            Target::Lifetime(lifetime) => checkpoint.lifetime > lifetime,
        };
        while is_past(&self.current)
            && let Some(earlier) = self.past.pop()
        {
            self.current = earlier;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Checkpoint, Checkpoints, MOST_CHARACTERS, Target};

    fn after(lifetimes: u64, tape_length: usize) -> Checkpoints {
        let mut checkpoints = Checkpoints::new(Vec::new());
        for lifetime in 2..=lifetimes {
            checkpoints.push(Checkpoint {
                lifetime,
                ..Checkpoints::new(vec!['\0'; tape_length]).current
            });
        }
        checkpoints
    }

    #[test]
    fn a_long_run_keeps_few_checkpoints_and_one_near_any_target() {
        let mut checkpoints = after(50_000, 0);
        assert!(checkpoints.past.len() < 40);
        for distance in [1, 10, 1000, 20_000] {
            checkpoints.return_to(Target::Lifetime(50_000 - distance));
            let repeated = 50_000 - distance - checkpoints.current.lifetime;
            assert!(repeated <= distance, "{repeated} to go back {distance}");
        }
    }

    #[test]
    fn huge_tapes_are_dropped_but_the_first_lifetime_stays() {
        let checkpoints = after(9, MOST_CHARACTERS / 2);
        let kept: Vec<_> = checkpoints.past.iter().map(|past| past.lifetime).collect();
        assert_eq!(kept, [1, 7, 8]);
    }
}
