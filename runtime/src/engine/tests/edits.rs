//! Random programs that change a few cells of a long tape in each lifetime, and copy the rest.
//!
//! A tape is a *state* digit, a body of common letters with a few markers among them, a form feed,
//! and the output. Each state has an edit of its own, so a run goes through phases.

use proptest::collection::vec;
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::sample::select;

use super::idioms::{Case, Text, neighbour, one_of, several};

const MARKERS: [char; 4] = ['#', '^', '@', '█'];
const STATES: [char; 3] = ['0', '1', '2'];

fn marker() -> impl Strategy<Value = char> {
    select(&MARKERS[..])
}

/// Reads a character, and breaks unless it is `wanted`.
fn require(wanted: char) -> String {
    let (before, after) = (neighbour(wanted, -1), neighbour(wanted, 1));
    format!("~v,'{before},'{wanted}^~:*~'{wanted},'{after},v^")
}

/// Goes forward to a marker, or to the form feed if it has none. Prints what it passes with `echo`.
fn forward(echo: &'static str) -> Text {
    let spelling = (marker(), marker(), 0..12).prop_map(move |(marker, other, spelling)| {
        let (stop, end) = (format!("~v,'{marker}^"), "~v,'\x0c^~:*");
        let turn = match spelling {
            0..=2 => format!("{end}{stop}~:*{echo}"),
            3 => format!("{stop}~:*{echo}"),
            4 => format!("{end}{stop}~:*~v,'{other}^~:*{echo}"),
            5 => format!("~#,#,3^~*{stop}~2:*{echo}"),
            6 => format!("~#,#,9^{end}~7*{stop}~8:*{echo}"),
            7 => format!("~#,#,4^{stop}~:*{echo}{echo}"),
            8 => format!("~#,#,4^~*{stop}~2:*{echo}{echo}{echo}"),
            9 => format!("~'\\x00,v,'`^~:*~'d,v,'\u{10ffff}^~:*{echo}"),
            10 => format!("~#,#,3^~1@{{{}~v,'a^~#*~:}}~^~:*{echo}", require(marker)),
            _ => format!("{}~:*{echo}", require('a')),
        };
        format!("~@{{{turn}~}}")
    });
    let counted = select(&[1, 40, 150][..])
        .prop_map(move |count| format!("~{count}@{{~v,'\x0c^~:*{echo}~}}~*"));
    let fields = (select(&[6, 60][..]), select(&['a', 'b', '#'][..]));
    let fields = fields.prop_map(move |(count, separator)| {
        let echo = if echo == "~*" { "" } else { "~c~:*" };
        format!("~{count}@{{~@{{{echo}~v,'{separator}^~}}~}}")
    });
    prop_oneof![8 => spelling, 1 => counted, 1 => fields].boxed()
}

/// Moves to a marker, from either end of the tape.
fn search() -> Text {
    let backward = (marker(), one_of(&["~#*", "~@*~@{~v,'\x0c^~}"]))
        .prop_map(|(marker, start)| format!("{start}~@{{~#@*~#,1^~#@*~:*~v,'{marker}^~:*~:}}"));
    let onward = vec(forward("~*"), 1..3).prop_map(|hops| format!("~@*{}", hops.concat()));
    prop_oneof![3 => onward, 1 => backward].boxed()
}

/// Changes the cells round the one before the pointer.
fn change() -> Text {
    let usual = one_of(&[
        "~:*~c",
        "~:*~c",
        "~c~2:*~c~*",
        "~c~2:*~c~*",
        "~:*~c~*b",
        "~:*~c~<~v,'a^a~>~:*~<~v,'b^~:*~v,'c^b~>",
        "~:*~cab",
        "~:*~c~*",
        "~:*~c~3*",
        "c",
        "~:*~c~*#",
        "~:*~c~*^",
    ]);
    let rare = one_of(&[
        "~:*~c~&",
        "~:*~c~1,4t",
        "~:*~c~9:*",
        "~:*~c~70*",
        "~:*~c~90%",
        "~:*~c~/read-char/",
        "~:*~c~/read-line/",
        "~:*~c~0.",
    ]);
    let change = prop_oneof![9 => usual, 1 => rare];
    change.prop_map(|it| format!("~1@{{~#,#,5^{it}~}}")).boxed()
}

/// Copies to a marker and changes something there, perhaps within a buffer.
fn hop() -> Text {
    let copy = prop_oneof![3 => forward("~c"), 1 => forward("~a")];
    let buffer = prop_oneof![
        12 => Just(["", ""]),
        4 => select(&[["~<", "~>"], ["~<", "~v,'a^~:*~>"], ["~<", "~0^~>~1@*"]][..]),
        1 => select(&[["~(", "~)"], ["~:(", "~)"], ["~9<", "~>"]][..]),
    ];
    (buffer, copy, change())
        .prop_map(|([open, close], copy, change)| format!("{open}{copy}{change}{close}"))
        .boxed()
}

/// Prints the rest of the body.
fn rest() -> Text {
    prop_oneof![
        8 => one_of(&["~@{~v,'\x0c^~:*~c~}", "~@{~'\x0c,v,'\x0c^~:*~a~}"]),
        4 => one_of(&["~@{~#,#,3^~c~}", "~@{~#,#,3^~*~v,'\x0c^~2:*~c~}", "~#@{~#,#,2^~c~}"]),
        // These replace a rare letter, spell out what they copy, and rewrite every cell.
        3 => one_of(&[
            "~@{~v,'\x0c^~:*~<~v,'@^~:*~c~>~:*~<~v,'?,'@^~:*~'@,'A,v^^~>~}",
            "~@{~v,'\x0c^~:*~<~v,'a^~:*~c~>~:*~<~v,'`,'a^~:*~'a,'b,v^a~>~}",
            "~@{~v,'\x0c^~:*~<~v,'a^a~>~:*~<~v,'`,'a^~:*~'a,'b,v^b~>~}",
        ]),
    ]
    .boxed()
}

/// Prints a body, made from the one that starts at the pointer.
fn edit() -> Text {
    let ends = || one_of(&["", "", "", "", "a", "bc", "#", "abcabcabcab"]);
    let dropped = one_of(&["", "", "", "~*", "~2*", "~11*"]);
    let parts = (ends(), dropped, several(hop(), 3), rest(), ends());
    let plain = parts.prop_map(|(front, dropped, hops, rest, back)| {
        format!("{front}~1@{{~#,#,20^{dropped}~}}{hops}{rest}{back}")
    });
    let plain = plain.boxed();
    let rotation = (forward("~*"), rest()).prop_map(|(search, rest)| {
        format!("{search}~:*{rest}~1@*{}", search.replace("~*~}", "~c~}"))
    });
    // The choice depends on the cell after a marker.
    let choice = (search(), plain.clone(), plain.clone()).prop_map(|(search, yes, no)| {
        let wanted = require('a');
        format!("~1@{{{search}~^{wanted}~1@*{yes}~}}~1@{{{search}~^~v,'a^~1@*{no}~}}")
    });
    prop_oneof![8 => plain, 3 => choice, 1 => rotation].boxed()
}

/// The code for one state: which state comes next, the edit, and the output.
fn phase() -> Text {
    let next = prop_oneof![
        3 => select(&STATES[..]).prop_map(String::from),
        // The state lasts until a certain letter comes to the front.
        2 => select(&STATES[..]).prop_map(|state| {
            format!("~<~v,'c^~@*~c~>~1@*~<{}{state}~>~1@*", require('c'))
        }),
    ];
    let output = prop_oneof![
        2 => one_of(&["", "~2@*~1@{~c~}"]),
        2 => search().prop_map(|search| search + "~1@{~c~}"),
    ];
    (next, edit(), output)
        .prop_map(|(next, edit, output)| format!("{next}{edit}~|{output}"))
        .boxed()
}

/// Gaps of up to `most` common letters, with a marker after each.
fn body(most: usize) -> Text {
    let filling = one_of(&["a", "a", "ab", "abcab", "bacca", "ab\nca", "aéb"]);
    let gap = (filling, prop_oneof![1 => 0..4usize, 4 => 0..most], marker());
    let gap = gap.prop_map(|(filling, length, marker)| {
        String::from_iter(filling.chars().cycle().take(length).chain([marker]))
    });
    vec(gap, 2..7).prop_map(|parts| parts.concat()).boxed()
}

/// Cases whose tapes have gaps of up to `most` cells between their markers.
pub(super) fn cases(most: usize) -> impl Strategy<Value = Case> {
    let program = vec(phase(), STATES.len()).prop_map(|phases| {
        let clause = |(state, phase)| format!("~1@{{~@*{}{phase}~:}}", require(state));
        let clauses: String = STATES.into_iter().zip(phases).map(clause).collect();
        format!("~1{{{clauses}~}}")
    });
    let piece = one_of(&["a", "b", "a", "b", "#", "ab^\n", "ж", "\n"]);
    let input = vec(piece, 0..80).prop_map(|pieces| pieces.concat());
    let spare_room = prop_oneof![4 => Just(3_000), 1 => 0..1_200u64];
    (
        program,
        body(most),
        input,
        20..60u64,
        any::<bool>(),
        spare_room,
    )
        .prop_map(
            |(program, body, input, lifetimes, whole_tape, spare_room)| Case {
                program,
                longest_tape: body.chars().count() as u64 + spare_room,
                tape: format!("0{body}abcabcab\x0c"),
                input,
                lifetimes,
                whole_tape,
            },
        )
}
