//! Tests on the generator's programs.

use std::collections::HashSet;

use super::Analysed;
use super::evaluator::{Ending, evaluate};
use super::generator::{WORK, case};
use super::shrink::shrink;
use crate::languages::sevenmat::editor::reference::WORDS;

#[test]
fn generated_programs_mostly_finish_fail_in_every_way_and_use_every_word() {
    let cases: Vec<_> = (0..200).map(case).collect();
    let endings: Vec<_> = cases.iter().map(|case| case.expected.ending).collect();
    let mut causes = HashSet::new();
    for ending in &endings {
        if let Ending::Failed(cause, _) = ending {
            causes.insert(*cause);
        }
    }
    let finished = endings.iter().filter(|&&end| end == Ending::Finished);
    assert!(finished.count() > 120);
    assert_eq!(causes.len(), 11, "{causes:?}");

    let sources: String = cases.into_iter().map(|case| case.source).collect();
    let words = WORDS.iter().map(|word| word.name);
    let marks =
        "|| && == != <= >= << >> += -= *= /= %= (- (! ][ ]. [] [[ &= |= ^= <<= >>= ? (~ [: :]"
            .split(' ');
    for piece in words.chain(marks) {
        assert!(sources.contains(piece), "{piece}");
    }
}

#[test]
fn shrinking_keeps_only_what_shows_the_fault() {
    let source = "func main() {\n    Int a = 5;\n    if ((a > 2)) {\n        print (a + (7 * 6));\n    }\n}\n";
    let prints_forties = |source: &str| {
        let run = evaluate(Analysed::new(source).program(), "", WORK);
        run.output.starts_with('4')
    };
    let expected = "func main() {\n    print (7 * 6);\n}\n";
    assert_eq!(shrink(source, prints_forties), expected);
}
