//! Conditionals, case conversion and justification.

use super::{Label, Lowered, Lowerer, Rare};
use crate::ir::effect::{Effect, NIL, Operand};
use crate::ir::listing::{Direction, Instruction};
use crate::ir::set::Set;
use crate::semantics::value::Value;
use crate::syntax::{Block, Clause, Symbol};

impl Lowerer<'_> {
    pub(super) fn block(&mut self, block: &Block, exit: Label) -> Lowered {
        let was_buffering = self.is_buffering;
        self.is_buffering |= matches!(block.open.symbol, Symbol::Case | Symbol::Justify);
        let lowered = match block.open.symbol {
            Symbol::Conditional => self.conditional(block, exit),
            Symbol::Case => self.case_conversion(block, exit),
            Symbol::Loop => self.iteration(block),
            _ => self.justification(block),
        };
        self.is_buffering = was_buffering;
        lowered
    }

    fn conditional(&mut self, block: &Block, exit: Label) -> Lowered {
        let open = &block.open;
        match (
            self.parameters(open)?,
            open.colon,
            open.at,
            &block.clauses[..],
        ) {
            ([Operand::Known(Value::Integer(index))], false, false, clauses) => {
                let chosen = selectors(clauses)
                    .find(|&(number, is_default, _)| is_default || Ok(number) == index.try_into());
                chosen.inspect(|(.., clause)| self.sequence(&clause.body, exit));
            }
            ([Operand::Remaining(_)], false, false, clauses) => self.choose_by_room(clauses, exit),
            (_, true, false, clauses) => {
                let is_true = self.argument(open.span) != NIL;
                self.sequence(&clauses.get(usize::from(is_true)).ok_or(Rare)?.body, exit);
            }
            (_, false, true, [clause]) => {
                if self.argument(open.span) != NIL {
                    self.shift(Direction::Backward, 1);
                    self.without_breaks(clause);
                }
            }
            _ => return Err(Rare),
        }
        Ok(())
    }

    /// Lowers a clause from which a break has effects that only the reference engine knows.
    fn without_breaks(&mut self, clause: &Clause) {
        let broken = self.label();
        self.sequence(&clause.body, broken);
        self.detour(broken, |lowerer| lowerer.end_with(Instruction::Replay));
    }

    fn choose_by_room(&mut self, clauses: &[Clause], exit: Label) {
        let end = self.label();
        for (number, is_default, clause) in selectors(clauses) {
            let next = self.label();
            if !is_default {
                self.test_room(Set::single(number).complement(), next);
            }
            self.sequence(&clause.body, exit);
            self.jump(end);
            self.place(next);
        }
        self.place(end);
    }

    fn case_conversion(&mut self, block: &Block, exit: Label) -> Lowered {
        let open = &block.open;
        let [] = self.parameters(open)?;
        self.with_slot(|lowerer, mark| {
            let fold = |lowerer: &mut Self| {
                lowerer.effect(
                    Effect::Fold {
                        mark,
                        colon: open.colon,
                        at: open.at,
                    },
                    open.span,
                );
                lowerer.emit(Instruction::Release(mark));
            };
            let broken = lowerer.label();
            lowerer.emit(Instruction::Mark(mark));
            lowerer.sequence(&block.clauses[0].body, broken);
            fold(lowerer);
            lowerer.detour(broken, |lowerer| {
                fold(lowerer);
                lowerer.jump(exit);
            });
        });
        Ok(())
    }

    fn justification(&mut self, block: &Block) -> Lowered {
        let (open, mut clauses) = (&block.open, &block.clauses[..]);
        let separator = &clauses[0].end;
        let has_overflow = separator.symbol == Symbol::Separator && separator.colon;
        if open.parameters.is_empty() && !has_overflow {
            self.buffers(block);
            return Ok(());
        }
        if !open.parameters.is_empty() && clauses.last().is_some_and(|last| last.end.colon) {
            return Err(Rare);
        }
        let field = self.parameters(open)?;
        self.effect(Effect::OpenField(field), open.span);
        if has_overflow {
            self.without_breaks(&clauses[0]);
            let line = self.parameters(separator)?;
            self.effect(Effect::Overflow(line), separator.span);
            self.effect(Effect::EndClause, open.span);
            clauses = &clauses[1..];
        }
        let broken = self.label();
        for clause in clauses {
            self.sequence(&clause.body, broken);
            self.effect(Effect::EndClause, open.span);
        }
        self.place(broken);
        self.effect(
            Effect::CloseField {
                colon: open.colon,
                at: open.at,
            },
            open.span,
        );
        Ok(())
    }

    /// Lowers a `~<` that pads nothing: a break takes back its own clause and skips the rest.
    fn buffers(&mut self, block: &Block) {
        let (end, mut early_breaks) = (self.label(), Vec::new());
        self.with_slot(|lowerer, mark| {
            for clause in &block.clauses {
                let (broken, queries) = (lowerer.label(), lowerer.column_queries);
                let (marking, prints) = (lowerer.emit(Instruction::Mark(mark)), lowerer.prints);
                lowerer.sequence(&clause.body, broken);
                // No break leaves a loop, so one that comes before all printing has nothing to take back.
                if lowerer.labels[broken.0].prints <= prints {
                    lowerer.erase([marking]);
                    early_breaks.push(broken);
                    continue;
                }
                lowerer.emit(Instruction::Release(mark));
                lowerer.detour(broken, |lowerer| {
                    if lowerer.column_queries > queries {
                        lowerer.effect(Effect::ForgetColumns(mark), block.open.span);
                    }
                    lowerer.emit(Instruction::Discard(mark));
                    lowerer.emit(Instruction::Release(mark));
                    lowerer.jump(end);
                });
            }
        });
        early_breaks
            .into_iter()
            .chain([end])
            .for_each(|label| self.place(label));
    }
}

/// Each clause of a `~[`, with its number and whether it follows a `~:;`.
fn selectors(clauses: &[Clause]) -> impl Iterator<Item = (u64, bool, &Clause)> {
    let follows_colon = [false]
        .into_iter()
        .chain(clauses.iter().map(|clause| clause.end.colon));
    (0..)
        .zip(follows_colon)
        .zip(clauses)
        .map(|((number, is_default), clause)| (number, is_default, clause))
}
