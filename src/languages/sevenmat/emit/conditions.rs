//! The macro call for each test. It breaks if the test fails.

use super::passes::LOWEST_DIGITS;
use super::writer::string;
use super::{Emitter, code};
use crate::languages::sevenmat::ir::Predicate;
use crate::languages::sevenmat::ir::number::{read, spell};
use crate::languages::sevenmat::schedule::{Against, Condition};

impl Emitter<'_> {
    pub(super) fn condition(&mut self, condition: &Condition) {
        self.find(condition.field);
        code!(self, "{}", call(condition, &self.end_of(condition.field)));
    }
}

fn call(condition: &Condition, end: &str) -> String {
    match (condition.predicate, &condition.against) {
        (Predicate::Less, Against::Mirrored { is_swapped: false }) => "compare?! 0, 1, 1".into(),
        (Predicate::Less, Against::Mirrored { is_swapped: true }) => "compare?! 1, 1, 0".into(),
        (_, Against::Mirrored { .. }) => "compare?! 1, 0, 1".into(),
        (Predicate::Less, Against::Constant(bound)) => match &read(bound).to_string()[..] {
            "0" => "negative?!".into(),
            digits => format!("below?! {}, \"{digits}\"", digits.len()),
        },
        (Predicate::Equal, Against::Constant(number)) => {
            let mut digits = spell(&read(number));
            let spare = if digits.pop() == Some('+') {
                "'0', '+'"
            } else {
                "'9', '-'"
            };
            format!("equals?! \"{digits}\", {spare}")
        }
        (Predicate::TextLess, Against::Constant(text)) => {
            format!("text-below?! {}, {end}", string(text))
        }
        (_, Against::Constant(text)) => format!("text-equals?! {}, {end}", string(text)),
        (Predicate::PairsEqual, _) => "pairs-equal?!".into(),
        (Predicate::PairsGreater, _) => "pairs-greater?!".into(),
        (Predicate::Holds(count), _) => format!("holds?! {count}, {end}"),
        (Predicate::LastDigitIn(set), _) => {
            let cells = "0123456789+-".chars().zip(LOWEST_DIGITS);
            let others = cells
                .filter(|(_, digit)| set >> digit & 1 == 0)
                .map(|(cell, _)| cell);
            format!("std-break-if-in! {}", string(&String::from_iter(others)))
        }
        (_, Against::Nothing) => format!("all-digits?! {end}"),
    }
}
