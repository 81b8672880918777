//! Numbers from their digits.

use dashu_int::{IBig, UBig};

use super::scanner::{Read, refuse};
use crate::value::Value;

/// The text after its sign, if it has one.
pub(super) fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Whether `text` is one digit or more.
pub(super) fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix))
}

pub(super) fn natural(digits: &str, radix: u32) -> Option<UBig> {
    is_digits(digits, radix).then(|| UBig::from_str_radix(digits, radix).ok())?
}

/// An integer with an optional sign.
pub(super) fn integer(text: &str, radix: u32) -> Option<IBig> {
    let magnitude = IBig::from(natural(unsigned(text), radix)?);
    Some(if text.starts_with('-') {
        -magnitude
    } else {
        magnitude
    })
}

/// The float that Rust reads `text` as, which stands at `offset`.
pub(super) fn float(text: &str, offset: usize) -> Read {
    match text.parse::<f64>() {
        Ok(float) if float.is_finite() => Ok(float.into()),
        Ok(_) => refuse(offset, "this number is too large for a float"),
        Err(_) => refuse(offset, "this number is malformed"),
    }
}

/// A number as Lisp reads it, or `None` if `token` is a symbol.
pub(super) fn lisp(token: &str, offset: usize) -> Option<Read> {
    if let Some(integer) = token
        .strip_suffix('.')
        .and_then(|digits| integer(digits, 10))
    {
        return Some(Ok(Value::integer(integer)));
    }
    rational(token, 10, offset).or_else(|| {
        let is_marker = |letter: char| "defls".contains(letter.to_ascii_lowercase());
        let (mantissa, exponent) = token.split_once(is_marker).unwrap_or((token, "0"));
        let is_float = is_digits(&unsigned(mantissa).replacen('.', "", 1), 10)
            && is_digits(unsigned(exponent), 10);
        is_float.then(|| float(&format!("{mantissa}e{exponent}"), offset))
    })
}

/// An integer or a ratio.
pub(super) fn rational(token: &str, radix: u32, offset: usize) -> Option<Read> {
    let Some((numerator, denominator)) = token.split_once('/') else {
        return Some(Ok(Value::integer(integer(token, radix)?)));
    };
    let ratio = Value::fraction(integer(numerator, radix)?, natural(denominator, radix)?);
    Some(ratio.map_or_else(|| refuse(offset, "this ratio divides by zero"), Ok))
}
