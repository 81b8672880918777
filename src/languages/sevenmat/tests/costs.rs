//! Lifetimes and sizes are exact, so a change in what an operation costs shows here.

use std::fmt::Write;

use super::with_request;
use crate::backend::FormatLanguage;
use crate::backend::compile::Style;
use crate::backend::optimizer::Level;
use crate::language::{Executable, Outcome, Pause, RunOptions};
use crate::languages::sevenmat::SevenMat;

/// The variables that each operation works on. The input keeps their values from being folded.
const VARIABLES: &str = "
    Int zero = len(read_line());
    Int a = zero + 123456789; Int b = zero + 4321; Int i = zero + 17; Int c;
    Int2_32 x = Int2_32(a); Int2_32 y = Int2_32(b); Int2_32 z;
    Int[] list; Int[2][2] grid; Str text; Str one; Map<Int, Int> map;
    for (Int k = 0; k < SIZE; k += 1) { push(list, k); text += \"t\"; map[k] = k; }";

const FUNCTIONS: &str = "
    func first(Int[] list, Int depth) -> Int { return depth == 0 ? list[0] : first(list, 0); }
    func same(Int[] list, Int depth) -> Int[] { return depth == 0 ? list : same(list, 0); }
    func add(ref Int[] list, Int depth) { if (depth == 0) { list[0] = 1; } else { add(ref list, 0); } }
    func nothing(Int depth) { if (depth != 0) { nothing(0); } }";

/// Those that reach into a list, a string or a map.
const ACCESSES: [&str; 8] = [
    "c = list[i];",
    "list[i] = b;",
    "push(list, b); c = pop(list);",
    "c = first(list, zero);",
    "c = len(same(list, zero));",
    "add(ref list, zero);",
    "text += \"u\";",
    "c = map[i];",
];

/// The lifetimes of one more turn of a loop that holds `statements`, with lists of `size` elements.
fn turn(statements: &str, size: usize) -> u64 {
    let source = format!(
        "const SIZE = {size}; {FUNCTIONS} func main() {{ {VARIABLES}
            for (Int turn = len(read_line()); turn < 6; turn += 1) {{ {statements} }}
            print c, z, one, len(text);
        }}"
    );
    with_request(&source, |request| {
        let program = SevenMat.load_format(request, Level::Default, &mut Vec::new());
        let (program, options) = (program.expect("it compiles"), RunOptions::default());
        let [few, more] = ["\nxx\n", "\nx\n"].map(|input| {
            let mut session = program.start(&options);
            session.give_input(input.as_bytes());
            session.end_input();
            loop {
                match session.advance(u64::MAX).0 {
                    Pause::Paused => {}
                    Pause::Ended(Outcome::Finished(0)) => return session.steps(),
                    _ => panic!("{statements} failed"),
                }
            }
        });
        more - few
    })
}

#[test]
fn common_operations_take_these_lifetimes() {
    let others = [
        "",
        "c += 1;",
        "c = a + b;",
        "c = a - b;",
        "c = a < b;",
        "c = a * 10;",
        "c = a * 3;",
        "c = a * b;",
        "c = a * a;",
        "c = a / 2;",
        "c = a % 7;",
        "c = a % 8191;",
        "c = a / b;",
        "z = x >> 3;",
        "z = x ^ y;",
        "z = x + y;",
        "one = text[i];",
        "nothing(zero);",
        "grid[1][zero] = b;",
    ];
    let mut table = String::new();
    for statements in others.iter().chain(&ACCESSES) {
        let _ = writeln!(table, "{:3}  {statements}", turn(statements, 20));
    }
    insta::assert_snapshot!(table.trim_end());
}

#[test]
fn no_access_takes_longer_in_a_longer_list() {
    let statements = ACCESSES[..7].concat();
    assert_eq!(turn(&statements, 20), turn(&statements, 3000));
}

#[test]
fn blocks_that_are_given_up_are_used_again() {
    let source = |turns| {
        format!(
            "func main() {{ for (Int turn = 0; turn < {turns}; turn += 1) {{
                Map<Str, Int[][]> map; map[\"key\"] = [[turn], [1, 2, 3, 4, 5]];
                Int[][] copy = map[\"key\"]; push(copy[0], 6); remove(map, \"key\");
                for (Int[] row in copy) {{ if (len(row) == 2) {{ break; }} }}
            }} }}"
        )
    };
    let [few, many] = [3, 9].map(|turns| {
        with_request(&source(turns), |request| {
            let program = SevenMat
                .load_format(request, Level::Default, &mut Vec::new())
                .expect("it compiles");
            let options = RunOptions::default();
            let mut session = program.start(&options);
            let mut longest = 0;
            while matches!(session.advance(1).0, Pause::Paused) {
                let (tape, _) = session.tape(usize::MAX).expect("it has a tape");
                longest = longest.max(tape.len() - tape.find('\x06').unwrap_or(tape.len()));
            }
            longest
        })
    });
    assert_eq!(few, many);
}

#[test]
fn small_programs_have_these_sizes() {
    let bodies = [
        "print \"Hello!\\n\";",
        "print read_line();",
        "for (Int n = 0; n < 10; n += 1) { print n; }",
        "Int sum; while (TRUE) { sum += Int(read_line()); print sum; }",
        "Int[] list; while (TRUE) { push(list, len(read_line())); print list[0]; }",
    ];
    let mut table = "default  --golf\n".to_owned();
    for body in bodies {
        let [default, golf] = [Level::Default, Level::Golf].map(|level| {
            with_request(&format!("func main() {{ {body} }}"), |request| {
                let compiled = SevenMat.compile(
                    request,
                    Style {
                        level,
                        ..Style::default()
                    },
                    &mut Vec::new(),
                );
                compiled.expect("it compiles").text.chars().count()
            })
        });
        let _ = writeln!(table, "{default:7} {golf:7}  {body}");
    }
    insta::assert_snapshot!(table.trim_end());
}
