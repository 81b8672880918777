//! A program as one Lisp file: a driver, the readers if it needs them, and its control string.

use sixmat_runtime::export::plain_reader_name;
use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self, Node, Sequence, Symbol};

use super::failures::FailureTable;

const DRIVER: &str = include_str!("driver.lisp");
const READERS: &str = include_str!("readers.lisp");
const OBJECT_READERS: &str = include_str!("objects.lisp");

/// Stands for every function but the readers. No Lisp defines it, so a call crashes.
const NO_FUNCTION: &str = "no-such-function";
const LINE_WIDTH: usize = 96;

/// The text of the file.
pub(super) fn write(tree: &Sequence, failures: Option<&FailureTable>) -> String {
    let (mut tree, mut needs) = (tree.clone(), Needs::default());
    needs.confine_calls(&mut tree);
    let parts = [
        Some(DRIVER),
        needs.readers.then_some(READERS),
        needs.object_readers.then_some(OBJECT_READERS),
    ];
    let mut file = Vec::from_iter(parts.into_iter().flatten()).join("\n");
    file += "\n;;; The program\n\n(run\n (text\n  '";
    file += &pieces(&syntax::control_string(&tree), 4);
    file += ")";
    if let Some(table) = failures.filter(|table| !table.entries.is_empty()) {
        file += &format!("\n '({})", failure_list(table).join("\n   "));
    }
    file + ")\n"
}

/// The parts of the driver that a program calls.
#[derive(Default)]
struct Needs {
    readers: bool,
    object_readers: bool,
}

impl Needs {
    /// Makes each `~/name/` name one of the driver's readers or nothing, and so no other function.
    fn confine_calls(&mut self, sequence: &mut Sequence) {
        for node in sequence.iter_mut() {
            match node {
                Node::Directive(call) if call.symbol == Symbol::Call => {
                    let reader = call.suffix().and_then(plain_reader_name);
                    self.readers |= reader.is_some();
                    self.object_readers |= matches!(
                        reader.as_deref(),
                        Some("read" | "read-preserving-whitespace")
                    );
                    call.suffix = Some(reader.unwrap_or(NO_FUNCTION.to_owned()).into());
                }
                Node::Block(block) => {
                    for clause in &mut block.clauses {
                        with_stack(|| self.confine_calls(&mut clause.body));
                    }
                }
                Node::Directive(_) | Node::Text(_) => {}
            }
        }
    }
}

/// The entries that the driver's `report-failure` takes.
fn failure_list(table: &FailureTable) -> Vec<String> {
    let describe = |(opening, entry): (String, &super::failures::FailureEntry)| {
        let end = match entry.has_text {
            true => format!(" {}", u32::from(table.text_end)),
            false => String::new(),
        };
        format!("({} {}{end})", pieces(&opening, 5), pieces(&entry.line, 5))
    };
    table.by_opening().map(describe).collect()
}

/// `text` as a list of strings and character codes, whose later lines are indented by `indent`.
fn pieces(text: &str, indent: usize) -> String {
    let mut list = String::from("(");
    let (mut line_start, mut is_in_string) = (0, false);
    for character in text.chars() {
        let is_plain = matches!(character, ' '..='~');
        let is_line_full = list.len() - line_start + indent >= LINE_WIDTH;
        if !is_in_string || !is_plain || is_line_full {
            list.extend(is_in_string.then_some('"'));
            if is_line_full {
                list += &format!("\n{:indent$}", "");
                line_start = list.len();
            } else if list.len() > 1 {
                list.push(' ');
            }
            list.extend(is_plain.then_some('"'));
            is_in_string = is_plain;
        }
        match character {
            '"' | '\\' => list.extend(['\\', character]),
            _ if is_plain => list.push(character),
            _ => list += &u32::from(character).to_string(),
        }
    }
    list.extend(is_in_string.then_some('"'));
    list + ")"
}

#[cfg(test)]
mod tests {
    use super::pieces;

    #[test]
    fn text_cannot_end_its_string_and_is_written_in_ascii() {
        assert_eq!(pieces("", 0), "()");
        assert_eq!(pieces("a\"\\\n\ré|#", 0), r#"("a\"\\" 10 13 233 "|#")"#);
    }
}
