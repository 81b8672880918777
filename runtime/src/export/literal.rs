//! C literals. They are ASCII, and no text can end one early or form a trigraph in it.

use crate::ir::alphabet::Code;

const LINE_WIDTH: usize = 88;

/// The constant for a cell.
pub(super) fn cell(code: impl Into<u64>) -> String {
    let code = code.into();
    match u8::try_from(code).map(char::from) {
        Ok(quoted @ ('\'' | '\\')) => format!("'\\{quoted}'"),
        Ok(plain @ ' '..='~') => format!("'{plain}'"),
        Ok('\n') => r"'\n'".to_owned(),
        Ok('\x0c') => r"'\f'".to_owned(),
        _ => code.to_string(),
    }
}

pub(super) fn string(bytes: impl IntoIterator<Item = u8>) -> String {
    let mut literal = String::from('"');
    for byte in bytes {
        match byte {
            b'?' if literal.ends_with('?') => literal += r"\?",
            b'"' | b'\\' => literal.extend(['\\', byte.into()]),
            b' '..=b'~' => literal.push(byte.into()),
            b'\n' => literal += r"\n",
            b'\x0c' => literal += r"\f",
            // Three digits end an octal escape, whatever follows.
            _ => literal += &format!("\\{byte:03o}"),
        }
    }
    literal + "\""
}

/// The statements that print `text`.
pub(super) fn printing(text: &[Code]) -> Vec<String> {
    let statement = |piece: &[Code]| {
        let bytes: Result<Vec<u8>, _> = piece.iter().map(|&code| code.try_into()).collect();
        match (piece, bytes) {
            ([_] | [_, _], _) => {
                let stores = piece.iter().map(|&code| format!("*out++ = {}", cell(code)));
                Vec::from_iter(stores).join(", ") + ";"
            }
            (_, Ok(bytes)) => format!("PRINT({});", string(bytes)),
            (_, Err(_)) => format!(
                "{{ static const cell text[] = {}; out = copy(out, text, {}); }}",
                initializer(piece.iter().map(|&code| cell(code)), 8),
                piece.len()
            ),
        }
    };
    text.chunks(LINE_WIDTH).map(statement).collect()
}

/// An array's elements in braces. If they need several lines, those are indented by `indent`.
pub(super) fn initializer(elements: impl IntoIterator<Item = String>, indent: usize) -> String {
    let mut lines = vec![String::new()];
    for element in elements {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = element,
            Some(line) if line.len() + element.len() < LINE_WIDTH => {
                *line += &format!(", {element}")
            }
            _ => lines.push(element),
        }
    }
    let (inner, outer) = (" ".repeat(indent), " ".repeat(indent - 4));
    match &lines[..] {
        [only] => format!("{{{only}}}"),
        _ => format!(
            "{{\n{inner}{}\n{outer}}}",
            lines.join(&format!(",\n{inner}"))
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::{cell, string};

    #[test]
    fn text_ends_no_literal_and_forms_no_trigraph() {
        let literal = string("???/\"\\\x001é*/".bytes());
        assert_eq!(literal, r#""?\?\?/\"\\\0001\303\251*/""#);
        assert_eq!(['\'', '\\', '\r'].map(cell), [r"'\''", r"'\\'", "13"]);
    }
}
