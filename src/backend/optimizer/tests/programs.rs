//! Random programs for the property tests.

use super::random::Generator;

/// A general program, or one made of the idioms that compilers write and rewrites look for.
pub(super) fn random_program(generator: &mut Generator) -> String {
    if generator.below(2) == 0 {
        return generator.program();
    }
    let first = generator.pick(&["abcabbca", "aab", "b", "cbacbaabc"]);
    let mut frame = || {
        let body = idioms(generator, 2) + &idioms(generator, 2);
        format!(
            "~1{{{body}{}~}}~:*",
            generator.pick(&["|~@{~c~}", "~@{~c~}", "~@*~c~c", "."])
        )
    };
    format!("~:[{first}~;~]~:*{}{}", frame(), frame())
}

fn idioms(generator: &mut Generator, depth: usize) -> String {
    const SIMPLE: [&str; 14] = [
        "x",
        "y",
        "x",
        "abababababab",
        "~c",
        "~c-~c-~c-~c-~c-~c-",
        "~*",
        "~2*",
        "~:*",
        "~#*",
        "~^",
        "~#,2^",
        "~v,'b^",
        "~@{~c~}",
    ];
    let idiom = |_| match generator.below(if depth == 0 { 1 } else { 5 }) {
        0 | 1 => generator.pick(&SIMPLE).to_owned(),
        2 => (0..3).map(|_| string_case(generator, depth - 1)).collect(),
        3 => {
            let mut clause = || {
                format!(
                    "~1@{{{}{}~:}}",
                    inequality(generator),
                    idioms(generator, depth - 1)
                )
            };
            [clause(), clause(), clause()].join("~:*")
        }
        _ => format!(
            "~1@{{{}{}~:}}",
            idioms(generator, depth - 1),
            idioms(generator, depth - 1)
        ),
    };
    (0..depth.max(1)).map(idiom).collect()
}

fn inequality(generator: &mut Generator) -> &'static str {
    generator.pick(&[
        "~v,'`,'a^~:*~'a,'b,v^",
        "~v,'a,'b^~:*~'b,'c,v^",
        "~v,'b,'c^~:*~'c,'d,v^",
        "~'b,'b,v^",
    ])
}

/// A clause that peeks at a string exactly.
fn string_case(generator: &mut Generator, depth: usize) -> String {
    let length = 1 + generator.below(2);
    let tests: String = (0..length)
        .map(|_| format!("~1@{{{}", inequality(generator)))
        .collect();
    let (forward, back) = (
        "~#[~@*~:;~*~]".repeat(length),
        "~:}~#@*~#[~:;~#@*~:*~]".repeat(length),
    );
    let guard = if generator.below(2) == 0 {
        "~*~v^~2:*"
    } else {
        ""
    };
    format!(
        "{guard}{tests}~{length}:*~1@{{{}~:}}{forward}{back}",
        idioms(generator, depth)
    )
}
