//! The infix operators.

use super::Checker;
use super::expression::Typed;
use super::types::{TEXT, is_integer, is_scalar, is_text};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::syntax::{self, Link, Operator};
use crate::languages::sevenmat::typed::{Arithmetic, Expression, ExpressionKind, Type};
use crate::languages::sevenmat::{codes, limits};

impl<'a> Checker<'a, '_> {
    pub(super) fn chain(
        &mut self,
        first: &syntax::Expression<'a>,
        links: &[Link<'a>],
    ) -> Option<Typed> {
        let mut left = self.value(first);
        for link in links {
            let span = first.span.to(link.operand.span);
            let right = self.value(&link.operand);
            let typed = self.link(left, link, right);
            left = typed.map(|(kind, result)| Expression { kind, result, span });
        }
        left.map(|whole| (whole.kind, whole.result))
    }

    // Kept apart so that its locals are not on the stack while the operands are checked.
    #[inline(never)]
    fn link(
        &mut self,
        left: Option<Expression>,
        link: &Link<'a>,
        right: Option<Expression>,
    ) -> Option<Typed> {
        let mark = link.mark.text;
        match link.operator {
            Operator::Or | Operator::And => {
                let left = left.and_then(|left| self.as_test(left));
                let right = Box::new(self.as_test(right?)?);
                let kind = match link.operator {
                    Operator::Or => ExpressionKind::Or(Box::new(left?), right),
                    _ => ExpressionKind::And(Box::new(left?), right),
                };
                Some((kind, Type::Flexible))
            }
            Operator::Compare(comparison) => {
                let (left, right) = (Box::new(left?), Box::new(right?));
                self.common_type(&left, mark, &right, true)?;
                Some((
                    ExpressionKind::Compare(comparison, left, right),
                    Type::Flexible,
                ))
            }
            Operator::Arithmetic(operation) => {
                let (left, right) = (Box::new(left?), Box::new(right?));
                let result = self.common_type(&left, mark, &right, operation == Arithmetic::Add)?;
                Some((ExpressionKind::Arithmetic(operation, left, right), result))
            }
            Operator::ShiftLeft | Operator::ShiftRight => {
                let left = left.and_then(|left| self.shifted(left, mark));
                let right = right.filter(|_| self.distance(&link.operand).is_some())?;
                let left = Box::new(left?);
                let result = left.result.clone();
                let shift = match link.operator {
                    Operator::ShiftLeft => Arithmetic::ShiftLeft,
                    _ => Arithmetic::ShiftRight,
                };
                Some((
                    ExpressionKind::Arithmetic(shift, left, Box::new(right)),
                    result,
                ))
            }
        }
    }

    /// The type in which the operands of `mark` meet.
    pub(super) fn common_type(
        &mut self,
        left: &Expression,
        mark: &str,
        right: &Expression,
        takes_text: bool,
    ) -> Option<Type> {
        let fits = if takes_text { is_scalar } else { is_integer };
        if let Some(misfit) = [left, right].into_iter().find(|side| !fits(&side.result)) {
            return self.wrong_operand(misfit, mark, takes_text);
        }
        match (&left.result, &right.result) {
            (Type::Text { .. }, Type::Text { .. }) => Some(TEXT),
            (Type::Flexible, other) | (other, Type::Flexible) if is_integer(other) => {
                Some(other.clone())
            }
            (one, other) if one == other => Some(one.clone()),
            _ => self.mixed(left, mark, right),
        }
    }

    pub(super) fn wrong_operand<T>(
        &mut self,
        operand: &Expression,
        mark: &str,
        takes_text: bool,
    ) -> Option<T> {
        let strings = if takes_text { " or strings" } else { "" };
        let diagnostic = self.wrong_kind(operand, &format!("`{mark}` takes integers{strings}"));
        self.refuse(match (&operand.result, mark) {
            (Type::Array { length: None, .. }, "+" | "+=") => {
                diagnostic.hint("add to a list with `push(list, value);`")
            }
            (Type::Array { .. }, "==" | "!=") => diagnostic.hint("compare the elements in a loop"),
            (Type::Structure(_), "==" | "!=") => diagnostic.hint("compare the fields one by one"),
            (Type::Text { .. }, "*") => diagnostic.hint("repeat a string with `+=` in a loop"),
            (Type::Text { .. }, _) => diagnostic.hint(
                "`ord(s)` is the code of a character, and `Int(s)` the number that it spells",
            ),
            _ => diagnostic,
        })
    }

    fn mixed<T>(&mut self, left: &Expression, mark: &str, right: &Expression) -> Option<T> {
        let title = format!(
            "`{mark}` cannot mix {} with {}",
            self.describe(&left.result),
            self.describe(&right.result)
        );
        let diagnostic = Diagnostic::new(codes::MISMATCH, title)
            .at(right.span, self.this_is(right))
            .related(left.span, self.this_is(left));
        self.refuse(match mark == "+" && is_text(&right.result) {
            true => self.with_conversion(diagnostic, left, &right.result),
            false => self.with_conversion(diagnostic, right, &left.result),
        })
    }

    fn shifted(&mut self, value: Expression, mark: &str) -> Option<Expression> {
        if value.result != Type::Flexible {
            return self.require(value, is_integer, &format!("`{mark}` takes an integer"));
        }
        let diagnostic = Diagnostic::new(codes::BAD_SHIFT, format!("`{mark}` needs a radix"))
            .at(value.span, "this integer has none of its own")
            .hint("convert it: `Int2(x)` shifts by bits, and `Int(x)` by decimal digits");
        self.refuse(diagnostic)
    }

    fn distance(&mut self, written: &syntax::Expression<'a>) -> Option<u32> {
        let refusal = match &written.kind {
            syntax::ExpressionKind::Integer(value) if !value.is_zero() => {
                match u32::try_from(value) {
                    Ok(distance) if distance <= limits::SHIFT => return Some(distance),
                    _ => Diagnostic::new(codes::TOO_LARGE, "this shift is too long")
                        .at(written.span, "more than 100,000 digits"),
                }
            }
            _ => Diagnostic::new(codes::BAD_SHIFT, "a shift is by a positive literal")
                .at(written.span, "not a positive literal")
                .hint("for a distance that varies, shift by 1 in a loop"),
        };
        self.refuse(refusal)
    }
}
