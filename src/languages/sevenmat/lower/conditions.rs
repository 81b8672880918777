//! Expressions that are wanted for their truth.

use sixmat_runtime::stack::with_stack;

use super::{Lowered, Lowerer};
use crate::languages::sevenmat::ir::{BlockId, Class, Operand, Operator, Predicate};
use crate::languages::sevenmat::typed::{Comparison, Expression, ExpressionKind, Type};

impl Lowerer<'_, '_> {
    /// Ends the current block by going to `yes` if `expression` is true, and else to `no`.
    pub(super) fn test(
        &mut self,
        expression: &Expression,
        yes: BlockId,
        no: BlockId,
    ) -> Lowered<()> {
        with_stack(|| match &expression.kind {
            ExpressionKind::Not(operand) => self.test(operand, no, yes),
            ExpressionKind::And(left, right) | ExpressionKind::Or(left, right) => {
                let second = self.builder.new_block();
                match expression.kind {
                    ExpressionKind::And(..) => self.test(left, second, no)?,
                    _ => self.test(left, yes, second)?,
                }
                self.builder.block = second;
                self.test(right, yes, no)
            }
            ExpressionKind::Compare(comparison, left, right) => {
                self.compare(*comparison, [left, right], yes, no)
            }
            _ => {
                let number = self.number(expression)?;
                self.builder
                    .branch(Predicate::Equal, &[&number, &Operand::number(0)], no, yes);
                Ok(())
            }
        })
    }

    /// 1 if `expression` is true, and else 0.
    pub(super) fn truth(&mut self, expression: &Expression) -> Lowered<Operand> {
        let result = self.builder.temporary(Class::Number);
        let [yes, no, end] = [(); 3].map(|()| self.builder.new_block());
        self.test(expression, yes, no)?;
        for (block, value) in [(yes, 1), (no, 0)] {
            self.builder.block = block;
            self.builder.assign(result, Operand::number(value));
            self.builder.jump(end);
        }
        self.builder.block = end;
        Ok(Operand::Register(result))
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        sides: [&Expression; 2],
        yes: BlockId,
        no: BlockId,
    ) -> Lowered<()> {
        use Comparison::{Equal, Greater, GreaterOrEqual, LessOrEqual, NotEqual};

        let mut values = [self.value(sides[0])?, self.value(sides[1])?];
        if matches!(comparison, Greater | LessOrEqual) {
            values.reverse();
        }
        let is_negated = matches!(comparison, NotEqual | LessOrEqual | GreaterOrEqual);
        let (yes, no) = if is_negated { (no, yes) } else { (yes, no) };
        let is_equality = matches!(comparison, Equal | NotEqual);
        let [left, right] = &values;
        if !matches!(sides[0].result, Type::Text { .. }) {
            let predicate = if is_equality {
                Predicate::Equal
            } else {
                Predicate::Less
            };
            self.builder
                .branch(predicate, &[&left[0], &right[0]], yes, no);
        } else if are_characters_in_registers(left, right) {
            // Two single characters are zipped by writing them side by side.
            let end = Operand::text("$!");
            let pair = self
                .builder
                .compute(Operator::Join, &[&right[1], &left[1], &end]);
            let predicate = if is_equality {
                Predicate::PairsEqual
            } else {
                Predicate::PairsGreater
            };
            self.builder.branch(predicate, &[&pair], yes, no);
        } else {
            let predicate = if is_equality {
                Predicate::TextEqual
            } else {
                Predicate::TextLess
            };
            self.builder
                .branch(predicate, &[&left[1], &right[1]], yes, no);
        }
        Ok(())
    }
}

fn are_characters_in_registers(left: &[Operand], right: &[Operand]) -> bool {
    [left, right]
        .iter()
        .all(|string| string[0] == Operand::number(1) && string[1].register().is_some())
}
