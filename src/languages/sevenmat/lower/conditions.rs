//! Tests and comparisons, as branches.

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::Lowering;
use super::strings::StringParts;
use super::values::{self, ONE, ZERO};
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{BlockId, Class, Operand, Pass, Piece, Primitive, Test};
use crate::languages::sevenmat::layout::parts::radix_of;
use crate::languages::sevenmat::typed::{Comparison, Expression, ExpressionKind, Type};

/// A longer constant is compared as a variable is, since a test takes code for each cell.
const LONGEST_TESTED: usize = 40;

/// Where to go if the left side is less than the right, equal to it, or greater.
type Targets = [BlockId; 3];

/// A value's type and parts.
type Side<'a> = (&'a Type, &'a [Operand]);

pub(super) fn targets(comparison: Comparison, [yes, no]: [BlockId; 2]) -> Targets {
    match comparison {
        Comparison::Equal => [no, yes, no],
        Comparison::NotEqual => [yes, no, yes],
        Comparison::Less => [yes, no, no],
        Comparison::LessOrEqual => [yes, yes, no],
        Comparison::Greater => [no, no, yes],
        Comparison::GreaterOrEqual => [no, yes, yes],
    }
}

fn tested(operand: &Operand) -> Option<&str> {
    operand
        .constant()
        .filter(|cells| cells.len() <= LONGEST_TESTED)
}

impl Lowering<'_> {
    /// Goes to the first block if `test` is true, and else to the second.
    pub(super) fn branch(&mut self, test: &Expression, [yes, no]: [BlockId; 2]) {
        with_stack(|| match &test.kind {
            ExpressionKind::Not(inner) => self.branch(inner, [no, yes]),
            ExpressionKind::And(left, right) | ExpressionKind::Or(left, right) => {
                let ([second], is_and) = (
                    self.code.blocks(),
                    matches!(test.kind, ExpressionKind::And(..)),
                );
                self.branch(left, if is_and { [second, no] } else { [yes, second] });
                self.code.resume(second);
                self.branch(right, [yes, no]);
            }
            ExpressionKind::Compare(comparison, left, right) => {
                self.compare(*comparison, left, right, [yes, no])
            }
            ExpressionKind::Has(map, key) => {
                let (subject, key) = (self.subject(map), self.key(key));
                let value = self.look_at(subject);
                let position = self.find(&value.parts, &key);
                self.dispose(&map.result, &value);
                self.code.branch(Test::Negative, &position, [no, yes]);
            }
            _ => match self.intrinsic_test(test) {
                Some((test, subject)) => self.code.branch(test, &subject, [yes, no]),
                None => {
                    let value = self.evaluate(test).parts.remove(0);
                    self.code
                        .branch(Test::StartsWith(ZERO.into()), &value, [no, yes]);
                }
            },
        });
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        left: &Expression,
        right: &Expression,
        ends: [BlockId; 2],
    ) {
        let ([first, second], exits) = (self.evaluate_pair(left, right), self.code.blocks());
        self.order(
            (&left.result, &first.parts),
            (&right.result, &second.parts),
            targets(comparison, exits),
        );
        for (exit, end) in exits.into_iter().zip(ends) {
            self.code.resume(exit);
            self.dispose(&left.result, &first);
            self.dispose(&right.result, &second);
            self.code.jump(end);
        }
    }

    pub(super) fn order(
        &mut self,
        (kind, left): Side<'_>,
        (other, right): Side<'_>,
        targets: Targets,
    ) {
        let [less, equal, greater] = targets;
        match kind {
            _ if self.code.overflow.is_some() => {}
            Type::Text { .. } => self.order_strings(left, right, targets),
            Type::Array { element, .. } => self.order_lists(element, left, right, targets),
            Type::Structure(id) => {
                for (position, field) in
                    self.unit.checked.structures[id.0].fields.iter().enumerate()
                {
                    let (range, [next]) =
                        (self.unit.parts.field(*id, position), self.code.blocks());
                    if !range.is_empty() {
                        self.order(
                            (&field.kind, &left[range.clone()]),
                            (&field.kind, &right[range]),
                            [less, next, greater],
                        );
                        self.code.resume(next);
                    }
                }
                self.code.jump(equal);
            }
            _ => {
                let radix = radix_of(kind).min(radix_of(other));
                let (left, right) = (
                    self.in_radix(kind, &left[0], radix),
                    self.in_radix(other, &right[0], radix),
                );
                self.order_numbers(radix, &left, &right, targets);
            }
        }
    }

    fn order_lists(
        &mut self,
        element: &Type,
        left: &[Operand],
        right: &[Operand],
        targets: Targets,
    ) {
        let [less, _, greater] = targets;
        self.each_position(&left[1], &mut |this, position, [next, _]| {
            let [inside] = this.code.blocks();
            this.order_numbers(
                Radix::Decimal,
                position,
                &right[1],
                [inside, greater, greater],
            );
            this.code.resume(inside);
            let [first, second] = [left, right].map(|list| {
                values::operands(&this.load(element, [list[0].clone(), list[1].clone()], position))
            });
            this.order((element, &first), (element, &second), [less, next, greater]);
        });
        self.order_numbers(Radix::Decimal, &left[1], &right[1], targets);
    }

    pub(super) fn order_numbers(
        &mut self,
        radix: Radix,
        left: &Operand,
        right: &Operand,
        targets: Targets,
    ) {
        let [less, equal, greater] = targets;
        let Some(cells) = tested(right) else {
            return match tested(left) {
                Some(_) => self.order_numbers(radix, right, left, [greater, equal, less]),
                None => self.order_by(Primitive::Compare, left, right, targets),
            };
        };
        let limit = radix.read(cells) + u8::from(less == equal);
        if less == greater {
            return self
                .code
                .branch(Test::StartsWith(cells.into()), left, [equal, less]);
        } else if limit < IBig::ZERO {
            return self.order_by(Primitive::Compare, left, right, targets);
        } else if equal != less && equal != greater {
            let unequal = self
                .code
                .only_if(Test::StartsWith(cells.into()), left, true);
            self.code.jump(equal);
            self.code.resume(unequal);
        }
        let test = match limit.is_zero() {
            true => Test::Negative,
            false => Test::Below(Pass::Written.apply(&radix.spell(&limit)).into()),
        };
        self.code.branch(test, left, [less, greater]);
    }

    /// Branches on the answer of a primitive that compares.
    fn order_by(
        &mut self,
        primitive: Primitive,
        left: &Operand,
        right: &Operand,
        [less, equal, greater]: Targets,
    ) {
        let answer =
            self.code
                .primitive(primitive, vec![left.clone(), right.clone()], Class::Plain);
        let is = |cell: &str| Test::StartsWith(cell.into());
        if less == greater {
            self.code.branch(is("="), &answer, [equal, less]);
        } else if equal == less {
            self.code.branch(is(">"), &answer, [greater, less]);
        } else {
            let [rest] = self.code.blocks();
            self.code.branch(is("<"), &answer, [less, rest]);
            self.code.resume(rest);
            self.code.branch(is("="), &answer, [equal, greater]);
        }
    }

    fn order_strings(&mut self, left: &[Operand], right: &[Operand], targets: Targets) {
        let [less, equal, greater] = targets;
        let (first, second) = (self.string(left), self.string(right));
        let literal = |string: &StringParts| {
            string
                .chunks
                .constant()
                .and(tested(&string.rest))
                .map(str::to_owned)
        };
        let is_character = |string: &StringParts| string.length.constant() == Some(ONE);
        match (literal(&first), literal(&second)) {
            (_, Some(text)) if less == greater => {
                let long = self.code.only_if(Test::EmptyHandle, &first.chunks, true);
                self.code
                    .branch(Test::Is(text.into()), &first.rest, [equal, less]);
                self.code.resume(long);
                self.code.jump(less);
            }
            (_, Some(text)) => {
                let (subject, [rest]) = (self.whole_text(left), self.code.blocks());
                self.code.branch(
                    Test::TextBelow(text.as_str().into()),
                    &subject,
                    [less, rest],
                );
                self.code.resume(rest);
                self.code
                    .branch(Test::Is(text.into()), &subject, [equal, greater]);
            }
            (Some(_), None) => self.order_strings(right, left, [greater, equal, less]),
            _ if is_character(&first) && is_character(&second) => {
                let pair = self.code.join(
                    Class::Text,
                    [Piece::copy(first.rest), Piece::copy(second.rest)],
                );
                let [rest] = self.code.blocks();
                self.code.branch(Test::PairEqual, &pair, [equal, rest]);
                self.code.resume(rest);
                self.code.branch(Test::PairDescends, &pair, [greater, less]);
            }
            _ => {
                let (left, right) = (self.whole_text(left), self.whole_text(right));
                self.order_by(Primitive::CompareText, &left, &right, targets);
            }
        }
    }
}
