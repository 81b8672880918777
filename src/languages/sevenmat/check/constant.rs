//! Constants, and the expressions whose values are worked out while checking.

use std::ops::Range;

use dashu_int::IBig;
use sixmat_runtime::stack::with_stack;

use super::expression::Typed;
use super::names::Space;
use super::types::TEXT;
use super::{Checker, Symbol};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::syntax::{self, Name};
use crate::languages::sevenmat::typed::{Arithmetic, Expression, ExpressionKind, Type};
use crate::languages::sevenmat::{codes, limits};
use crate::source::Span;

/// The value of a constant expression.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Literal {
    Integer(IBig),
    Text(String),
    /// The position of a value of an enumeration. No `const` has one.
    Enumerator(usize),
}

impl Literal {
    fn truth(holds: bool) -> Literal {
        Literal::Integer(IBig::from(u8::from(holds)))
    }

    fn bytes(&self) -> usize {
        match self {
            Literal::Integer(value) => size_of_val(value.as_sign_words().1),
            Literal::Text(text) => text.len(),
            Literal::Enumerator(_) => 0,
        }
    }

    pub(super) fn into_expression(self) -> ExpressionKind {
        match self {
            Literal::Integer(value) => ExpressionKind::Integer(value),
            Literal::Text(text) => ExpressionKind::Text(text),
            Literal::Enumerator(position) => ExpressionKind::Enumerator(position),
        }
    }
}

#[derive(Default)]
pub(super) struct Constants<'a, 'b> {
    all: Vec<(&'b syntax::Constant<'a>, State)>,
    /// How many are open.
    depth: usize,
}

enum State {
    Waiting,
    /// Its value is being worked out.
    Open,
    /// `None` if it has an error.
    Done(Option<Literal>),
}

impl Constants<'_, '_> {
    pub(super) fn into_values(self) -> Vec<Option<Literal>> {
        let value = |(_, state)| match state {
            State::Done(value) => value,
            _ => None,
        };
        self.all.into_iter().map(value).collect()
    }
}

impl<'a> Checker<'a, '_> {
    /// Names the constants of the file, and gives their indexes.
    pub(super) fn declare_constants(&mut self) -> Range<usize> {
        let first = self.constants.all.len();
        for written in &self.tree().constants {
            let symbol = Symbol::Constant(self.constants.all.len());
            self.constants.all.push((written, State::Waiting));
            self.note_declaration(written.name, symbol);
            self.export(Space::Value, written.name, symbol);
        }
        first..self.constants.all.len()
    }

    /// Works out a constant of the file, unless another has needed it already.
    pub(super) fn define_constant(&mut self, index: usize) {
        let (written, state @ State::Waiting) = &mut self.constants.all[index] else {
            return;
        };
        let written = &written.value;
        *state = State::Open;
        self.constants.depth += 1;
        let value = match self.constant(written, "a constant") {
            Some((Literal::Enumerator(_), kind)) => self.refuse(
                Diagnostic::new(codes::BAD_CONSTANT, "a constant is an integer or a string")
                    .at(written.span, format!("this is {}", self.describe(&kind)))
                    .hint("keep it in a global variable"),
            ),
            value => value.map(|value| value.0),
        };
        self.constants.depth -= 1;
        self.constants.all[index].1 = State::Done(value);
    }

    pub(super) fn use_constant(&mut self, index: usize, name: Name<'a>) -> Option<Typed> {
        if self.constants.depth < limits::NESTING {
            self.define_constant(index);
        }
        let value = match &self.constants.all[index].1 {
            State::Done(value) => value.clone()?,
            State::Open => {
                let title = format!("`{}` is made of itself", name.text);
                return self.refuse(
                    Diagnostic::new(codes::BAD_CONSTANT, title)
                        .at(name.span, "its value is not known yet"),
                );
            }
            State::Waiting => {
                return self.refuse(
                    Diagnostic::new(codes::TOO_LARGE, "too many constants wait for later ones")
                        .at(name.span, format!("more than {} in a row", limits::NESTING))
                        .hint("declare each constant before those that use it"),
                );
            }
        };
        self.pay(
            value.bytes(),
            name.span,
            "each use of this constant is a copy",
        )?;
        let kind = match value {
            Literal::Text(_) => TEXT,
            _ => Type::Flexible,
        };
        Some((value.into_expression(), kind))
    }

    /// The value and the type of an expression that must be constant, because it is `what`.
    pub(super) fn constant(
        &mut self,
        written: &syntax::Expression<'a>,
        what: &'static str,
    ) -> Option<(Literal, Type)> {
        let outer = self.context.constant.replace(what);
        let value = self.value(written);
        self.context.constant = outer;
        let value = value?;
        Some((self.fold(&value)?, value.result))
    }

    /// Refuses what is at `span` if the expression around it must be constant.
    pub(super) fn require_run_time(&mut self, span: Span, label: &str) -> Option<()> {
        let Some(what) = self.context.constant else {
            return Some(());
        };
        let hint = match what {
            "a constant" => "a global variable can have any initialiser",
            "a label" => "compare with `if` what is only known when the program runs",
            _ => "for a length that varies, use a list, as in `Int[]`",
        };
        let title = format!("{what} is made of literals, constants and operators");
        self.refuse(
            Diagnostic::new(codes::BAD_CONSTANT, title)
                .at(span, label)
                .hint(hint),
        )
    }

    fn fold(&mut self, value: &Expression) -> Option<Literal> {
        use ExpressionKind as Kind;
        with_stack(|| {
            Some(match &value.kind {
                Kind::Integer(value) => Literal::Integer(value.clone()),
                Kind::Text(text) => Literal::Text(text.clone()),
                Kind::Enumerator(position) => Literal::Enumerator(*position),
                Kind::Negate(operand) => Literal::Integer(-self.fold_integer(operand)?),
                Kind::Complement(operand) => Literal::Integer(!self.fold_integer(operand)?),
                Kind::Not(operand) => Literal::truth(!self.holds(operand)?),
                Kind::And(left, right) => Literal::truth(self.holds(left)? && self.holds(right)?),
                Kind::Or(left, right) => Literal::truth(self.holds(left)? || self.holds(right)?),
                Kind::Conditional(test, yes, no) => {
                    let chosen = if self.holds(test)? { yes } else { no };
                    self.fold(chosen)?
                }
                Kind::Compare(comparison, left, right) => {
                    Literal::truth(comparison.holds(self.fold(left)?.cmp(&self.fold(right)?)))
                }
                Kind::Arithmetic(operation, left, right) => {
                    let operands = (self.fold(left)?, self.fold(right)?);
                    self.fold_arithmetic(*operation, operands, value.span)?
                }
                _ => unreachable!("nothing else is let into a constant expression"),
            })
        })
    }

    fn fold_integer(&mut self, value: &Expression) -> Option<IBig> {
        match self.fold(value)? {
            Literal::Integer(value) => Some(value),
            _ => None,
        }
    }

    fn holds(&mut self, test: &Expression) -> Option<bool> {
        Some(!self.fold_integer(test)?.is_zero())
    }

    fn fold_arithmetic(
        &mut self,
        operation: Arithmetic,
        operands: (Literal, Literal),
        span: Span,
    ) -> Option<Literal> {
        let result = match operands {
            (Literal::Text(left), Literal::Text(right)) => Literal::Text(left + &right),
            (Literal::Integer(left), Literal::Integer(right)) => {
                match exact(operation, left, right) {
                    Some(result) => Literal::Integer(result),
                    None => {
                        return self.refuse(
                            Diagnostic::new(codes::BAD_CONSTANT, "division by zero")
                                .at(span, "the divisor is 0"),
                        );
                    }
                }
            }
            _ => return None,
        };
        if result.bytes() > limits::CONSTANT_BYTES {
            return self.refuse(
                Diagnostic::new(codes::TOO_LARGE, "this constant is too large")
                    .at(span, "more than 100,000 bytes")
                    .hint("work it out in a global variable"),
            );
        }
        self.pay(
            result.bytes(),
            span,
            "working this out takes the last of it",
        )?;
        Some(result)
    }
}

/// `None` for a division by zero, and for a shift, which needs a radix that no constant has.
pub(crate) fn exact(operation: Arithmetic, left: IBig, right: IBig) -> Option<IBig> {
    let remainder = || (!right.is_zero()).then(|| (&left % &right + &right) % &right);
    Some(match operation {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => (&left - remainder()?) / right,
        Arithmetic::Remainder => remainder()?,
        Arithmetic::And => left & right,
        Arithmetic::Or => left | right,
        Arithmetic::Xor => left ^ right,
        Arithmetic::ShiftLeft | Arithmetic::ShiftRight => return None,
    })
}
