//! Symbols in Lisp syntax.

use super::object::print_quoted;
use crate::kind::ErrorKind;
use crate::semantics::characters::{is_graphic, to_upper};
use crate::semantics::item::Package;
use crate::semantics::printed::Printed;

/// Prints a symbol so that it reads back.
pub(super) fn print_symbol(
    printed: &mut Printed,
    name: &str,
    package: Package,
) -> Result<(), ErrorKind> {
    printed.push_str(match package {
        Package::Current => "",
        Package::Keyword => ":",
        Package::Uninterned => "#:",
    })?;
    let is_special = |character| {
        " \u{a0}\"'(),:;\\`|".contains(character)
            || !is_graphic(character)
            || to_upper(character) != character
    };
    let needs_bars = name.bytes().all(|byte| byte == b'.')
        || name.starts_with('#')
        || name.contains(is_special)
        || is_potential_number(name.as_bytes());
    if needs_bars {
        print_quoted(printed, name, '|')
    } else {
        printed.push_str(name)
    }
}

/// Whether the standard reserves this spelling for numbers.
fn is_potential_number(name: &[u8]) -> bool {
    matches!(name, [b'0'..=b'9' | b'+' | b'-' | b'.' | b'^' | b'_', ..])
        && !matches!(name, [.., b'+' | b'-'])
        && name.iter().any(u8::is_ascii_digit)
        && name
            .iter()
            .all(|byte| byte.is_ascii_alphanumeric() || b"+-./^_".contains(byte))
        && !name
            .windows(2)
            .any(|pair| pair.iter().all(u8::is_ascii_alphabetic))
}
