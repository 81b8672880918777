//! `~{` and `~@{`.

use super::arguments::List;
use super::{Lowered, Lowerer, Rare};
use crate::ending::Cause;
use crate::ir::effect::{NIL, Operand};
use crate::ir::listing::{Direction, Instruction, Slot, Turns};
use crate::ir::set::Set;
use crate::semantics::value::Value;
use crate::syntax::Block;

impl Lowerer<'_> {
    pub(super) fn iteration(&mut self, block: &Block) -> Lowered {
        let (open, clause) = (&block.open, &block.clauses[0]);
        let turns = match self.parameters(open)? {
            _ if clause.body.is_empty() => return Err(Rare),
            [NIL] => Turns::Unbounded,
            [Operand::Known(limit)] => Turns::Exactly(limit.count_or(0)?),
            [Operand::Remaining(offset)] => Turns::Remaining(offset),
            [Operand::Cell(_)] => return Err(Rare),
        };
        match (open.colon, open.at, self.list) {
            (false, true, _) => self.with_slot(|lowerer, slot| lowerer.turns(block, turns, slot)),
            (false, false, List::Top { .. }) => {
                let has_turns =
                    self.argument(open.span) == Operand::Known(Value::Other) || clause.end.colon;
                if has_turns {
                    self.within_tape(|lowerer| {
                        lowerer.with_slot(|lowerer, slot| lowerer.turns(block, turns, slot))
                    });
                }
            }
            // The one list that `~:@{` finds at the top level is the tape.
            (
                true,
                true,
                List::Top {
                    is_consumed: false, ..
                },
            ) if turns != Turns::Exactly(0) => {
                self.argument(open.span);
                self.within_tape(|lowerer| {
                    let end = lowerer.label();
                    lowerer.sequence(&clause.body, end);
                    lowerer.place(end);
                });
            }
            _ => return Err(Rare),
        }
        Ok(())
    }

    fn within_tape(&mut self, lower: impl FnOnce(&mut Self)) {
        let top = std::mem::replace(&mut self.list, List::Tape);
        self.seek(Direction::Backward);
        lower(self);
        self.list = top;
    }

    fn turns(&mut self, block: &Block, turns: Turns, slot: Slot) {
        if turns == Turns::Exactly(0) {
            return;
        }
        let (clause, list) = (&block.clauses[0], self.list);
        let [head, first, endless, end] = [(); 4].map(|()| self.label());
        let is_single = turns == Turns::Exactly(1);
        let counting = self.emit(Instruction::Count(
            slot,
            match (turns, list) {
                (Turns::Unbounded, List::Top { .. }) => Turns::Exactly(2),
                _ => turns,
            },
        ));
        if clause.end.colon {
            let first = self.target(first);
            self.emit(Instruction::Jump(first));
        }
        self.place(head);
        let heading = self.emit(Instruction::Head(slot));
        self.test_room(Set::single(0), end);
        self.place(first);
        let exhausted = if turns == Turns::Unbounded {
            endless
        } else {
            end
        };
        let turning = (!is_single)
            .then(|| self.target(exhausted))
            .and_then(|target| self.emit(Instruction::Turn(slot, target)));
        let anchoring = (!block.open.at)
            .then(|| self.emit(Instruction::Anchor))
            .flatten();
        self.sequence(&clause.body, end);

        let repeats = self.is_reachable
            && !is_single
            && !matches!(
                self.list,
                List::Top {
                    is_consumed: true,
                    ..
                }
            );
        match repeats {
            // The next turn would start from another place than the one that this was lowered for.
            true if self.list != list => self.end_with(Instruction::Replay),
            true => self.jump(head),
            // The count may be none, so it stays.
            false if matches!(turns, Turns::Remaining(_)) => self.erase([heading, anchoring]),
            false => self.erase([counting, heading, turning, anchoring]),
        }
        self.detour(endless, |lowerer| {
            lowerer.crash(Cause::EndlessLoop, block.open.span)
        });
        self.place(end);
        self.emit(Instruction::Release(slot));
        if repeats && anchoring.is_some() {
            self.emit(Instruction::Unanchor);
        }
    }
}
