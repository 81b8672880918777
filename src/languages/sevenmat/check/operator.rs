//! The infix operators, and `?:`.

use super::Checker;
use super::aggregate::needs_type;
use super::expression::Typed;
use super::types::{Destination, TEXT, converted, is_integer, is_list, is_text};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::syntax::{self, Link, Operator};
use crate::languages::sevenmat::typed::{Arithmetic, Expression, ExpressionKind, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn chain(
        &mut self,
        first: &syntax::Expression<'a>,
        links: &[Link<'a>],
    ) -> Option<Typed> {
        let mut left = self.value(first);
        for link in links {
            let span = first.span.to(link.operand.span);
            let right = self.value_beside(left.as_ref(), &link.operand);
            let typed = self.link(left, link, right);
            left = typed.map(|(kind, result)| Expression { kind, result, span });
        }
        left.map(|whole| (whole.kind, whole.result))
    }

    /// Checks a right operand, which takes the type of the `left` one if it has none of its own.
    pub(super) fn value_beside(
        &mut self,
        left: Option<&Expression>,
        right: &syntax::Expression<'a>,
    ) -> Option<Expression> {
        let destination = left.map_or(Destination::UNKNOWN, |left| {
            Destination::declared(&left.result, left.span)
        });
        self.value_near(right, destination)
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
                self.comparable(&left, mark, &right)?;
                Some((
                    ExpressionKind::Compare(comparison, left, right),
                    Type::Flexible,
                ))
            }
            Operator::Arithmetic(operation) => {
                let (left, right) = (Box::new(left?), Box::new(right?));
                let result = self.arithmetic(operation, &left, mark, &right)?;
                Some((ExpressionKind::Arithmetic(operation, left, right), result))
            }
        }
    }

    /// `test ? yes : no`. A first branch without a type of its own takes that of `destination`.
    pub(super) fn choice(
        &mut self,
        test: &syntax::Expression<'a>,
        [yes, no]: [&syntax::Expression<'a>; 2],
        destination: Option<Destination<'_>>,
    ) -> Option<Typed> {
        let test = self.test(test);
        let yes = match destination.filter(|_| needs_type(yes)) {
            Some(destination) => self.value_near(yes, destination),
            None => self.value(yes),
        };
        let no = self.value_beside(yes.as_ref(), no);
        let (yes, no) = (yes?, no?);
        let result = self.common_type(&yes, "?:", &no)?;
        let [yes, no] = [yes, no].map(|branch| Box::new(converted(branch, &result)));
        Some((
            ExpressionKind::Conditional(Box::new(test?), yes, no),
            result,
        ))
    }

    pub(super) fn comparable(
        &mut self,
        left: &Expression,
        mark: &str,
        right: &Expression,
    ) -> Option<()> {
        let mut sides = [left, right].into_iter();
        if let Some(side) = sides.find(|side| self.size(&side.result).has_map) {
            let diagnostic =
                self.wrong_kind(side, &format!("`{mark}` takes nothing that holds a map"));
            return self.refuse(
                diagnostic.hint("compare the maps key by key, with `for`, `has` and `len`"),
            );
        }
        self.common_type(left, mark, right).map(drop)
    }

    /// The type of the result of an operation, which is written `mark`.
    pub(super) fn arithmetic(
        &mut self,
        operation: Arithmetic,
        left: &Expression,
        mark: &str,
        right: &Expression,
    ) -> Option<Type> {
        let joins = operation == Arithmetic::Add;
        let fits = |kind: &Type| is_integer(kind) || joins && (is_text(kind) || is_list(kind));
        if let Some(misfit) = [left, right].into_iter().find(|side| !fits(&side.result)) {
            return self.wrong_operand(misfit, mark);
        }
        match operation {
            Arithmetic::ShiftLeft | Arithmetic::ShiftRight => self.shifted(left, mark),
            _ => self.common_type(left, mark, right),
        }
    }

    /// The type in which the operands of `mark` meet.
    fn common_type(&mut self, left: &Expression, mark: &str, right: &Expression) -> Option<Type> {
        match (&left.result, &right.result) {
            (Type::Text { .. }, Type::Text { .. }) => Some(TEXT),
            (Type::Flexible, other) | (other, Type::Flexible) if is_integer(other) => {
                Some(other.clone())
            }
            (one, other) if one == other => Some(one.clone()),
            _ => self.mixed(left, mark, right),
        }
    }

    fn wrong_operand<T>(&mut self, operand: &Expression, mark: &str) -> Option<T> {
        let joins = mark.starts_with('+');
        let others = if joins { ", strings or lists" } else { "" };
        let diagnostic = self.wrong_kind(operand, &format!("`{mark}` takes integers{others}"));
        self.refuse(match (&operand.result, mark) {
            (Type::Array { .. }, _) if joins => {
                diagnostic.hint("a slice of an array, such as `x[:]`, is a list")
            }
            (Type::Array { .. }, "*") => {
                diagnostic.hint("`filled(count, value)` of `std/list` repeats a value")
            }
            (Type::Enumeration(_), _) => diagnostic.hint("`Int(x)` is the position of a value"),
            (Type::Text { .. }, "*") => {
                diagnostic.hint("`repeat(text, count)` of `std/text` repeats a string")
            }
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
        self.refuse(
            if mark.starts_with('+') && is_list(&left.result) && !is_list(&right.result) {
                diagnostic.hint("add one value to a list with `push(list, value);`")
            } else if self.context.constant.is_some() {
                diagnostic
            } else if mark == "+" && is_text(&right.result) {
                self.with_conversion(diagnostic, left, &right.result)
            } else {
                self.with_conversion(diagnostic, right, &left.result)
            },
        )
    }

    fn shifted(&mut self, value: &Expression, mark: &str) -> Option<Type> {
        if value.result != Type::Flexible {
            return Some(value.result.clone());
        }
        let hint = match self.context.constant {
            Some(_) => "write the number out, as in `0x100` or `0b1_0000_0000`",
            None => "convert it: `Int2(x)` shifts by bits, and `Int(x)` by decimal digits",
        };
        let diagnostic = Diagnostic::new(codes::BAD_SHIFT, format!("`{mark}` needs a radix"));
        self.refuse(
            diagnostic
                .at(value.span, "this integer has none of its own")
                .hint(hint),
        )
    }
}
