//! Says which operations and tests can be done on the old tape, and as what.

use dashu_int::IBig;

use super::path::{Path, Value, constant};
use super::{Against, Condition, Form, Piece, Source};
use crate::languages::sevenmat::ir::number::{read, spell};
use crate::languages::sevenmat::ir::{Operand, Operator, Predicate, fold};

/// The most weight that a join may gather from registers. Beyond it, they go on the tape first.
const HEAVIEST_JOIN: usize = 80;

/// The form in which an operator wants its right operand, if it needs the two ends of the tape.
pub(crate) fn form(operator: Operator) -> Option<Form> {
    match operator {
        Operator::Add => Some(Form::Number),
        Operator::Subtract | Operator::Leading | Operator::Trailing => Some(Form::Complement),
        Operator::Zip => Some(Form::Text),
        _ => None,
    }
}

/// What a test comes to.
pub(super) enum Verdict {
    Known(bool),
    Open(Condition),
}

impl Path {
    /// The result of an operation, if this lifetime can print it.
    pub(super) fn evaluate(&self, operator: Operator, operands: &[Operand]) -> Option<Value> {
        if operator == Operator::Join {
            return self.join(operands);
        }
        if let Some(piece) = self.compose(operator, &self.value(&operands[0])) {
            return Some(Value::of(piece));
        }
        let sources: Option<Vec<_>> = operands
            .iter()
            .map(|operand| self.source(operand))
            .collect();
        let sources = sources?;
        if let Some(result) =
            constants(&sources).and_then(|texts| fold::operation(operator, &texts))
        {
            return Some(Value::of(constant(&result)));
        }
        let is_ready = match form(operator) {
            Some(form) => self
                .pairing(form, &sources)
                .is_some_and(|is_swapped| !is_swapped || operator == Operator::Add),
            None => matches!(sources[0], Source::Field(_)),
        };
        is_ready.then(|| Value::of(Piece::Computed(operator, sources)))
    }

    fn join(&self, operands: &[Operand]) -> Option<Value> {
        let (mut joined, mut weight) = (Value::default(), 0);
        for operand in operands {
            let value = self.value(operand);
            weight += operand.register().map_or(0, |_| value.weight());
            joined.append(value);
        }
        (operands.len() == 1 || weight <= HEAVIEST_JOIN || self.length == 0).then_some(joined)
    }

    /// One pass that does the work of `operator` and of the pass that makes its operand.
    fn compose(&self, operator: Operator, operand: &Value) -> Option<Piece> {
        let [Piece::Computed(first, sources)] = &operand.0[..] else {
            return None;
        };
        let both = match (*first, operator) {
            (Operator::Offset(first), Operator::Offset(second)) => match first + second {
                0 => return Some(Piece::Copy(sources[0].clone())),
                sum @ -9..=9 => Operator::Offset(sum),
                _ => return None,
            },
            (Operator::ShiftDown(first), Operator::ShiftDown(second)) => {
                Operator::ShiftDown(first.checked_add(second)?)
            }
            _ => return None,
        };
        Some(Piece::Computed(both, sources.clone()))
    }

    /// Whether the two sources are swapped at the ends of the tape, if they are there at all.
    fn pairing(&self, form: Form, sources: &[Source]) -> Option<bool> {
        let (_, mirrored) = self.mirrored.as_ref().filter(|(own, _)| *own == form)?;
        let lie = |left: usize, right: usize| {
            sources[left] == Source::Field(0) && sources[right] == *mirrored
        };
        [(lie(0, 1), false), (lie(1, 0), true)]
            .into_iter()
            .find_map(|(lie, is_swapped)| lie.then_some(is_swapped))
    }

    /// What a test comes to, if this lifetime can make it.
    pub(super) fn judge(&self, predicate: Predicate, operands: &[Operand]) -> Option<Verdict> {
        let mut values: Vec<_> = operands.iter().map(|operand| self.value(operand)).collect();
        if let Some(verdict) = see_through(predicate, &mut values) {
            return Some(verdict);
        }
        let sources: Option<Vec<_>> = values.iter().map(Value::source).collect();
        let sources = sources?;
        if let Some(outcome) = constants(&sources).and_then(|texts| fold::test(predicate, &texts)) {
            return Some(Verdict::Known(outcome));
        }
        let is_order = predicate == Predicate::Less;
        let (field, against) = match &sources[..] {
            [Source::Field(field)] => (*field, Against::Nothing),
            [Source::Field(_), Source::Constant(bound)] if is_order && bound.ends_with('-') => {
                self.compared(&sources)?
            }
            [Source::Field(field), Source::Constant(text)] => {
                (*field, Against::Constant(text.clone()))
            }
            [Source::Constant(text), Source::Field(field)] if predicate == Predicate::Equal => {
                (*field, Against::Constant(text.clone()))
            }
            [Source::Constant(low), Source::Field(field)] if is_order && !low.ends_with('-') => {
                let bound = Against::Constant(spell(&(read(low) + IBig::ONE)).into());
                return Some(open(predicate, *field, bound, true));
            }
            [_, _] => self.compared(&sources)?,
            _ => return None,
        };
        Some(open(predicate, field, against, false))
    }

    fn compared(&self, sources: &[Source]) -> Option<(usize, Against)> {
        let is_swapped = self.pairing(Form::Complement, sources)?;
        Some((0, Against::Mirrored { is_swapped }))
    }
}

fn open(predicate: Predicate, field: usize, against: Against, is_negated: bool) -> Verdict {
    Verdict::Open(Condition {
        predicate,
        field,
        against,
        is_negated,
    })
}

fn constants(sources: &[Source]) -> Option<Vec<&str>> {
    sources.iter().map(Source::constant).collect()
}

/// Turns a test of a pass's result against a constant into a test of what the pass reads, so that
/// `n % 2 == 0` and `i - 1 < 0` wait for nothing. It gives a verdict, or changes the `values`.
fn see_through(predicate: Predicate, values: &mut [Value]) -> Option<Verdict> {
    let [subject, bound] = values else {
        return None;
    };
    let ([Piece::Computed(operator, sources)], Some(Source::Constant(text))) =
        (&subject.0[..], bound.source())
    else {
        return None;
    };
    let (&[Source::Field(field)], Predicate::Less | Predicate::Equal) = (&sources[..], predicate)
    else {
        return None;
    };
    match *operator {
        Operator::Offset(amount) => {
            *subject = Value::of(Piece::Copy(Source::Field(field)));
            *bound = Value::of(constant(&spell(&(read(&text) - amount))));
            None
        }
        Operator::LowDigits(1) => Some(last_digit_test(predicate, field, 10, &text)),
        Operator::LastDigitModulo(modulus) => {
            Some(last_digit_test(predicate, field, modulus, &text))
        }
        _ => None,
    }
}

fn last_digit_test(predicate: Predicate, field: usize, modulus: u8, bound: &str) -> Verdict {
    let passes = |digit: &u8| {
        fold::test(predicate, &[&spell(&(digit % modulus).into()), bound]) == Some(true)
    };
    let set = (0..10).filter(passes).map(|digit| 1 << digit).sum();
    open(Predicate::LastDigitIn(set), field, Against::Nothing, false)
}
