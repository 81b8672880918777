//! Removes the counters of loops that cannot be endless.
//!
//! A loop without a limit is counted only to catch it going round for ever. One whose every turn
//! ends further on than it began needs no catching, and nor does one that always goes [`backward`].

mod backward;

use rustc_hash::FxHashMap;

use crate::ir::listing::{Address, Direction, Instruction, Slot, Turns};

/// Lower bounds, measured from where the turn of the innermost loop began.
#[derive(Clone, Copy)]
struct Gain {
    pointer: i64,
    /// The end of the list.
    end: i64,
}

/// A pointer about which nothing is known. No sum of moves brings it back to zero.
const LOST: i64 = i64::MIN / 2;

impl Gain {
    const NONE: Gain = Gain { pointer: 0, end: 0 };

    fn join(self, other: Gain) -> Gain {
        Gain {
            pointer: self.pointer.min(other.pointer),
            end: self.end.min(other.end),
        }
    }

    fn moved(self, distance: i64) -> Gain {
        Gain {
            pointer: self.pointer.saturating_add(distance),
            ..self
        }
    }

    fn with_room(self, room: u64) -> Gain {
        Gain {
            end: self.end.max(self.pointer.saturating_add_unsigned(room)),
            ..self
        }
    }
}

struct OpenLoop {
    slot: Slot,
    /// Its `Count` and `Turn`, if they serve only to catch it.
    counting: Vec<Address>,
    /// The gain of the enclosing loop's turn when this one was entered.
    outer: Gain,
    /// The least gain with which it comes round.
    least: i64,
    /// Whether it always comes round further back.
    retreats: bool,
}

pub(super) fn remove_needless_counters(instructions: &mut [Instruction]) {
    let mut arrivals: FxHashMap<Address, Gain> = FxHashMap::default();
    // Few addresses have an arrival, and asking this is quicker than asking the map.
    let mut is_target = vec![false; instructions.len() + 1];
    let mut loops: Vec<OpenLoop> = Vec::new();
    let mut falling = Some(Gain::NONE);
    for address in 0..instructions.len() {
        // A loop that ends in `~:}` is entered past its head, which only later turns reach.
        let coming_round =
            matches!(instructions[address], Instruction::Head(_)).then_some(Gain::NONE);
        let arriving = is_target[address]
            .then(|| arrivals.remove(&address))
            .flatten();
        let ways_here = [falling.take(), arriving, coming_round];
        let Some(gain) = ways_here.into_iter().flatten().reduce(Gain::join) else {
            if let Instruction::Release(slot) = instructions[address] {
                loops.pop_if(|open| open.slot == slot);
            }
            continue;
        };
        let mut arrive = |target: Address, gain: Gain| {
            is_target[target] = true;
            let known = arrivals.entry(target).or_insert(gain);
            *known = known.join(gain);
        };
        falling = match instructions[address] {
            Instruction::Count(slot, turns) => {
                let counting = Vec::from_iter((turns == Turns::Unbounded).then_some(address));
                loops.push(OpenLoop {
                    slot,
                    counting,
                    outer: gain,
                    least: i64::MAX,
                    retreats: false,
                });
                Some(Gain::NONE)
            }
            Instruction::Turn(_, target) => {
                if let Some(open) = loops.last_mut().filter(|open| !open.counting.is_empty()) {
                    open.counting.push(address);
                }
                arrive(target, gain);
                Some(gain)
            }
            Instruction::Jump(target) if target <= address => {
                if let Some(open) = loops.last_mut() {
                    open.least = gain.pointer;
                    open.retreats = gain.pointer <= 0
                        && !open.counting.is_empty()
                        && backward::always_retreats(instructions, target, address);
                }
                None
            }
            Instruction::Release(slot) => Some(match loops.pop_if(|open| open.slot == slot) {
                Some(open) => close(&open, gain, instructions),
                None => gain,
            }),
            Instruction::Jump(target) => {
                arrive(target, gain);
                None
            }
            Instruction::Test(.., target) => {
                arrive(target, gain);
                Some(gain)
            }
            Instruction::TestRoom(ref set, target) => {
                let [jumping, staying] = [set, &set.complement()]
                    .map(|rooms| gain.with_room(rooms.least().unwrap_or(0)));
                arrive(target, jumping);
                Some(staying)
            }
            Instruction::Finish | Instruction::Crash(_) | Instruction::Replay => None,
            ref other => Some(after(other, gain)),
        };
    }
}

/// Ends a loop that is left with `gain`, and returns the gain of the turn around it.
fn close(open: &OpenLoop, gain: Gain, instructions: &mut [Instruction]) -> Gain {
    if open.least > 0 || open.retreats {
        open.counting
            .iter()
            .for_each(|&address| instructions[address] = Instruction::Nothing);
    }
    if open.least < 0 {
        Gain {
            pointer: LOST,
            ..open.outer
        }
    } else {
        open.outer.moved(gain.pointer)
    }
}

fn after(instruction: &Instruction, gain: Gain) -> Gain {
    match *instruction {
        Instruction::Take(count, _) => gain.moved(count).with_room(0),
        Instruction::Move(Direction::Forward, count) => Gain {
            pointer: gain.moved(count).pointer.min(gain.end).max(gain.pointer),
            ..gain
        },
        Instruction::Move(Direction::Backward, count) => gain.moved(-count),
        Instruction::Seek(Direction::Forward) => Gain {
            pointer: gain.end.max(gain.pointer),
            ..gain
        },
        Instruction::Seek(Direction::Backward) | Instruction::Mirror | Instruction::BackByRoom => {
            Gain {
                pointer: LOST,
                ..gain
            }
        }
        _ => gain,
    }
}
