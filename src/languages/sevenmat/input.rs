//! How a program reads its input.

use rustc_hash::FxHashSet;

use super::typed::{ExpressionKind, Program};

/// Whether a run should wait for a terminal as it does for a pipe.
///
/// FORMAT finds the end of input only with the reader that never waits, so it takes a silent terminal
/// for the end. That is what `read_char` is meant to do, and what `read_all` and `read_line(ref line)`
/// must not.
pub(super) fn waits_for_terminal(program: &Program) -> bool {
    let main = program
        .main
        .iter()
        .flat_map(|main| &program.functions[main.0].body);
    let mut statements: Vec<_> = main.chain(&program.initialisers).collect();
    let (mut called, mut reads_to_end) = (FxHashSet::default(), false);
    while let Some(statement) = statements.pop() {
        statements.extend(statement.statements());
        let mut values = statement.expressions();
        while let Some(value) = values.pop() {
            match value.kind {
                ExpressionKind::ReadCharacter => return false,
                ExpressionKind::ReadAll | ExpressionKind::ReadLineInto(_) => reads_to_end = true,
                ExpressionKind::Call(function, _) if called.insert(function) => {
                    statements.extend(&program.functions[function.0].body)
                }
                _ => {}
            }
            values.extend(value.operands());
        }
    }
    reads_to_end
}

#[cfg(test)]
mod tests {
    use super::waits_for_terminal;
    use crate::languages::sevenmat::tests::Analysed;

    #[test]
    fn only_a_program_that_reads_to_the_end_and_never_polls_waits() {
        for (source, waits) in [
            ("Str all = read_all(); func main() {}", true),
            (
                "func f(Str s) { while (read_line(ref s)) { f(s); } } func main() { f(\"\"); }",
                true,
            ),
            ("func main() { read_all(); if (1) { read_char(); } }", false),
            (
                "func main() { read_all(); } test \"\" { read_char(); }",
                true,
            ),
            ("func main() { read_line(); }", false),
        ] {
            assert_eq!(
                waits_for_terminal(Analysed::new(source).program()),
                waits,
                "{source}"
            );
        }
    }
}
