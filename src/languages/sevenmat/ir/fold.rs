//! The meaning of each operator and predicate, worked out on constants.

use dashu_int::IBig;

use super::number::{divide, power_of_ten, read, spell};
use super::{Operator, Predicate, Section, Stride};

/// Folding makes no constant that is this much longer than what it is made from.
const MOST_GROWTH: usize = 256;

/// The result, unless it is too long to be worth writing out or the code cannot be reached.
pub(crate) fn operation(operator: Operator, operands: &[&str]) -> Option<String> {
    let first = operands.first().copied().unwrap_or_default();
    match operator {
        Operator::Join => Some(operands.concat()),
        Operator::Slice(section, stride, _) => {
            slice(first, read(operands[1]).try_into().ok()?, section, stride)
        }
        Operator::Pad(width) => {
            let digits = first.chars().take_while(char::is_ascii_digit);
            let padded = digits.chain(std::iter::repeat('0'));
            Some(padded.take(width as usize).collect())
        }
        Operator::Digits => Some(read(first).to_string()),
        Operator::Take(count) => Some(first.chars().take(count as usize).collect()),
        Operator::Drop(count) => Some(first.chars().skip(count as usize).collect()),
        Operator::Repeat(count) => (first.len().saturating_mul(count as usize) <= MOST_GROWTH)
            .then(|| first.repeat(count as usize)),
        _ => arithmetic(operator, operands).as_ref().map(spell),
    }
}

fn arithmetic(operator: Operator, operands: &[&str]) -> Option<IBig> {
    let text = operands[0];
    let (left, right) = (|| read(text), || read(operands[1]));
    let power = |places: u32| (places as usize <= MOST_GROWTH).then(|| power_of_ten(places));
    Some(match operator {
        Operator::Add => left() + right(),
        Operator::Subtract => left() - right(),
        Operator::Multiply if text.len().min(operands[1].len()) <= MOST_GROWTH => left() * right(),
        Operator::Divide => divide(&left(), &right())?.0,
        Operator::Remainder => divide(&left(), &right())?.1,
        Operator::Length | Operator::ShortLength => text.chars().count().into(),
        Operator::Offset(amount) => left() + amount,
        Operator::Negate => -left(),
        Operator::Double => left() * 2,
        Operator::Halve => divide(&left(), &2.into())?.0,
        Operator::ShiftUp(places) => left() * power(places)?,
        Operator::ShiftDown(places) => divide(&left(), &power(places)?)?.0,
        Operator::LowDigits(places) => divide(&left(), &power(places)?)?.1,
        Operator::LastDigitModulo(divisor) => divide(&left(), &divisor.into())?.1,
        Operator::Trim => left(),
        Operator::LowProducts(_) => mapped(text, operator)?,
        Operator::HighProducts { addend, .. } => mapped(text, operator)? * 10 + addend,
        Operator::FromDigits => text.parse().ok()?,
        Operator::Code => u32::from(text.chars().next()?).into(),
        _ => return None,
    })
}

fn mapped(number: &str, operator: Operator) -> Option<IBig> {
    let map = operator.digit_map()?;
    let digits = number.chars().filter_map(|cell| cell.to_digit(10));
    let digits = digits.map(|digit| char::from(b'0' + map[digit as usize]));
    Some(read(&digits.collect::<String>()))
}

fn slice(array: &str, index: usize, section: Section, stride: Stride) -> Option<String> {
    let (start, end, next) = match stride {
        Stride::Cells(size) => {
            let size = usize::try_from(size).ok()?;
            let offset = |cells: usize| {
                let starts = array.char_indices().map(|(offset, _)| offset);
                starts.chain([array.len()]).nth(cells)
            };
            let first = index.checked_mul(size)?;
            let end = offset(first.checked_add(size)?)?;
            (offset(first)?, end, end)
        }
        Stride::Separator(separator) => {
            let (end, _) = array.match_indices(separator).nth(index)?;
            let start = array[..end].rfind(separator).map_or(0, |last| last + 1);
            (start, end, end + 1)
        }
    };
    Some(match section {
        Section::Before => array[..start].to_owned(),
        Section::At => array[start..end].to_owned(),
        Section::After => array[next..].to_owned(),
    })
}

/// Whether the predicate holds, if that is worth working out.
pub(crate) fn test(predicate: Predicate, operands: &[&str]) -> Option<bool> {
    let first = operands[0];
    Some(match predicate {
        Predicate::Less => read(first) < read(operands[1]),
        Predicate::Equal => read(first) == read(operands[1]),
        Predicate::TextLess => first < operands[1],
        Predicate::TextEqual => first == operands[1],
        Predicate::Holds(count) => first.chars().count() >= count as usize,
        Predicate::AllDigits => {
            !first.is_empty() && first.bytes().all(|cell| cell.is_ascii_digit())
        }
        Predicate::PairsEqual | Predicate::PairsGreater | Predicate::LastDigitIn(_) => return None,
    })
}
