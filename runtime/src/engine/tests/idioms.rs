//! Random programs in the idioms that the passes look for, with tapes long enough for vectors.

use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, Strategy, any, prop_oneof};
use proptest::sample::select;

/// A program and what to run it on.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub program: String,
    pub tape: String,
    pub input: String,
    pub lifetimes: u64,
    pub whole_tape: bool,
    pub longest_tape: u64,
}

pub(super) type Text = BoxedStrategy<String>;

const LETTERS: [char; 8] = ['a', 'b', 'c', 'B', '\x0c', '\n', '█', 'é'];

pub(super) fn one_of(texts: &'static [&'static str]) -> Text {
    select(texts).prop_map(String::from).boxed()
}

pub(super) fn several(part: Text, most: usize) -> Text {
    vec(part, 0..=most).prop_map(|parts| parts.concat()).boxed()
}

fn letter() -> impl Strategy<Value = char> {
    prop_oneof![3 => select(&LETTERS[..3]), 1 => select(&LETTERS[..])]
}

pub(super) fn neighbour(letter: char, distance: i32) -> char {
    char::from_u32(u32::from(letter).wrapping_add_signed(distance)).unwrap()
}

/// A break that reads one character.
fn character_test() -> Text {
    let spellings = (letter(), letter(), 0..8).prop_map(|(letter, other, spelling)| {
        let (before, after) = (neighbour(letter, -1), neighbour(letter, 1));
        match spelling {
            0 | 1 => format!("~v,'{letter}^"),
            2 => format!("~'{letter},v^"),
            3 => format!("~v,'{before},'{letter}^~:*~'{letter},'{after},v^"),
            4 => format!("~'\\x00,v,'{before}^~1:*~'{after},v,'\u{10ffff}^"),
            5 => format!("~'{letter},v,'{other}^"),
            6 => format!("~v,'{letter},'{other}^"),
            _ => format!("~'{letter},'{letter},v^"),
        }
    });
    spellings.boxed()
}

fn any_test() -> Text {
    prop_oneof![
        6 => character_test(),
        1 => one_of(&["~v,v^", "~'\\x01,v,v^", "~v,v,v^", "~v,'b,v^", "~v,v,'b^", "~v,#^", "~v^"]),
        2 => one_of(&["~^", "~#^", "~#,1^", "~#,3^", "~2,#,5^", "~#,#,2^", "~70,70,#^", "~0^", "~1^", "~:^", "~#,#^"]),
    ]
    .boxed()
}

fn movement() -> Text {
    prop_oneof![
        6 => one_of(&["~*", "~:*", "~:*", "~2*", "~2:*"]),
        2 => one_of(&["~@*", "~3@*", "~90@*", "~#*", "~#:*", "~#@*", "~5*", "~40*", "~40:*", "~-1:*"]),
        // The steps of an exact peek, which wrap round, and a test for the start of the tape.
        2 => one_of(&["~#[~@*~:;~*~]", "~#@*~#[~@*~#*~:;~#@*~:*~]", "~#@*~#[~?~]~#@*", "~#@*~^~#@*", "~#@*~v^~#@*", "~#@*~#[~:;~#@*~:*~]"]),
    ]
    .boxed()
}

fn output() -> Text {
    prop_oneof![
        3 => letter().prop_map(String::from),
        3 => one_of(&["~c", "~a", "~:*~c", "~:*~a", "~c~:*"]),
        1 => one_of(&["ab", "cab█", "~|", "~%", "~3~", "~70%", "~c~c~c", "~c~2:*~c~2:*~c"]),
    ]
    .boxed()
}

fn rarity() -> Text {
    one_of(&[
        "~&",
        "~2&",
        "~#&",
        "~5t",
        "~3,4@t",
        "~#t",
        "~3a",
        "~#,,,v@a",
        "~:c",
        "~s",
        "~:p",
        "~#%",
        "~4,'éd",
        "~.",
        "~?",
        "~v*",
        "~/read-char/",
        "~/read-char-no-hang/",
        "~/read-line/",
        "~/read/",
    ])
}

fn block(test: Text, body: Text) -> Text {
    let brackets = select(
        &[
            ("~<", "~>"),
            ("~1@{", "~:}"),
            ("~1@{", "~}"),
            ("~@{", "~0^~}"),
        ][..],
    );
    (brackets, test, body)
        .prop_map(|((open, close), test, body)| format!("{open}{test}{body}{close}"))
        .boxed()
}

fn looping(body: Text) -> Text {
    let count = select(&["", "", "", "", "0", "2", "3", "20", "100", "#"][..]);
    (count, body, select(&["", "", "", ":"][..]))
        .prop_map(|(count, body, colon)| format!("~{count}@{{{body}~{colon}}}"))
        .boxed()
}

/// A search, a copy or a fill, after a move to where it has far to go.
pub(super) fn scan() -> Text {
    let test = prop_oneof![5 => character_test(), 1 => Just("~*".to_owned())];
    let printing = one_of(&["", "~:*~c", "~:*~a", "b", "~2:*~c~*"]);
    let turn = (test, printing, one_of(&["", "", "~2:*"]))
        .prop_map(|(test, printing, step)| test + &printing + &step);
    (
        one_of(&["", "~@*", "~#*~:*", "~150*"]),
        looping(turn.boxed()),
    )
        .prop_map(|(start, scan)| start + &scan + "~#[~:;~c~]")
        .boxed()
}

/// A counted loop that passes or copies a field in each turn, or nearly does.
pub(super) fn fields() -> Text {
    let turn = one_of(&[
        "~@{~v,'?^~}",
        "~@{~c~:*~v,'?^~}",
        "~@{~v,'?^~:*~c~}?",
        "~@{~v,'?^~:*~c~}~:*~c",
        "~@{~v,'?^~:*~c~}b",
        "~@{~v,'?^~:*~c~}",
        "~@{~v,'?^~}?",
        "~@{~c~:*~v,'?^~}?",
    ]);
    let count = select(&["5", "9", "40", "300", "#"][..]);
    (one_of(&["", "~@*", "~150*"]), count, turn, letter())
        .prop_map(|(start, count, turn, separator)| {
            let turn = turn.replace('?', &separator.to_string());
            format!("{start}~{count}@{{{turn}~}}~#[~:;~c~]")
        })
        .boxed()
}

/// A counted loop that passes or copies a fixed number of cells while the end of the tape is far.
pub(super) fn strides() -> Text {
    let step = one_of(&[
        "~2*",
        "~7*",
        "~40*",
        "~c~c",
        "~5@{~c~}",
        "~45@{~c~}",
        "~3@{~40@{~c~}~}",
        "~3*~:*",
        "~c~*",
        "~<~c~0^~>~*",
    ]);
    let guard = one_of(&["", "", "~#,10,10^", "~#,1^"]);
    let count = select(&["0", "2", "6", "35", "#", ""][..]);
    (
        one_of(&["", "~@*", "~3@*~#@*", "~@*~c"]),
        count,
        guard,
        step,
        one_of(&["", "~1@{~11,11,#^x~#*~:}"]),
    )
        .prop_map(|(start, count, guard, step, last)| {
            format!("{start}~{count}@{{~<{guard}{step}~>{last}~}}~#[~:;~c~]")
        })
        .boxed()
}

/// A loop whose turn chooses by one cell, and often by another, what to print and how far to move.
pub(super) fn choices() -> Text {
    // Each case goes back over the cell that it has tested, so all of them test the same one.
    fn switch(arms: Vec<String>) -> String {
        let case = |(letter, arm): (&char, String)| {
            let (before, after) = (neighbour(*letter, -1), neighbour(*letter, 1));
            format!("~<~v,'{before},'{letter}^~:*~'{letter},'{after},v^{arm}~>~:*")
        };
        LETTERS.iter().zip(arms).map(case).collect()
    }
    let text = || one_of(&["", "a", "b", "c", "ca", "~:*~c", "abcabcabc", "a~*"]);
    let ways = select(&[("~*", "~:*"), ("~3*", "~3:*"), ("~#@*", "~#@*")][..]);
    let second = (ways, vec(vec(text(), 4), 5)).prop_map(|((there, back), rows)| {
        let row = |texts| format!("{there}{}{back}", switch(texts));
        rows.into_iter().map(row).collect()
    });
    (
        prop_oneof![vec(text(), 4..8), second],
        one_of(&["~*", "~*", "~2*", "~v,'B^"]),
    )
        .prop_map(|(arms, step)| format!("~@*~*~200@{{~#,6,6^{}{step}~}}", switch(arms)))
        .boxed()
}

/// A loop of several short searches and copies.
pub(super) fn searches() -> Text {
    let printing = || one_of(&["", "", "~:*~c", "b", "ac"]);
    let after = one_of(&[
        "",
        "",
        "c",
        "~:*",
        "~:*~c",
        "~*",
        "~c",
        "~#,2^",
        "~<~v,'a^x~>",
        "~2:*~c~*",
        "~2@{~c~}",
        "~2@{~@{~v,'b^~}x~}",
        "~3@{~v,'a^~:}",
    ]);
    let search = (character_test(), printing(), after)
        .prop_map(|(test, printing, after)| format!("~@{{{test}{printing}~}}{after}"));
    (
        one_of(&["", "~@*"]),
        select(&["", "7", "60", "500", "#"][..]),
        vec(search, 1..4),
    )
        .prop_map(|(start, count, searches)| {
            format!("{start}~{count}@{{{}~}}~#[~:;~c~]", searches.concat())
        })
        .boxed()
}

/// A loop with one short scan inside it.
pub(super) fn nest() -> Text {
    let printing = || one_of(&["", "", "~:*~c", "b", "ac", "~:*~c~:*~ca"]);
    let guard = prop_oneof![
        Just(String::new()),
        character_test().prop_map(|test| test + "~:*")
    ];
    let inner = (character_test(), printing(), one_of(&["~}", "~}", "~:}"]))
        .prop_map(|(test, printing, close)| format!("~@{{{test}{printing}{close}"));
    let after = one_of(&["", "", "~#,#,5^", "~*", "~:*~*"]);
    let turn = (guard, one_of(&["", "", "c"]), inner, printing(), after)
        .prop_map(|(guard, before, inner, last, after)| guard + &before + &inner + &last + &after);
    (one_of(&["", "~@*"]), looping(turn.boxed()))
        .prop_map(|(start, turns)| start + &turns + "~#[~:;~c~]")
        .boxed()
}

/// A loop that peeks round the pointer, prints what it chooses, and steps on.
pub(super) fn window() -> Text {
    let printing = several(
        prop_oneof![3 => letter().prop_map(String::from), 1 => one_of(&["~:*~c", "~c~:*"])].boxed(),
        3,
    );
    let peek = printing.prop_recursive(3, 8, 2, |inner| {
        let comparison = block(one_of(&["~v,v^", "~'\\x01,v,v^"]), inner.clone())
            .prop_map(|block| block + "~:*");
        let peek = (
            select(&[0, 0, 0, 1, 9][..]),
            prop_oneof![4 => block(character_test(), inner), 1 => comparison],
        );
        several(
            peek.prop_map(|(far, block)| format!("~{far}*{block}~{}:*", far + 1))
                .boxed(),
            3,
        )
    });
    let stop =
        prop_oneof![3 => Just(String::new()), 1 => character_test().prop_map(|test| test + "~:*")];
    let step = prop_oneof![
        5 => one_of(&["~*", "~*", "~*", "~c", "~2*", "~3*", "~:*", "~2:*"]),
        2 => block(character_test(), one_of(&["~*", "~c", "~2*"])),
    ];
    let turn =
        (stop, peek, step).prop_map(|(stop, peek, step)| format!("~#,#,30^{stop}{peek}{step}"));
    (one_of(&["", "~@*", "~#*~40:*"]), looping(turn.boxed()))
        .prop_map(|(start, turns)| start + &turns)
        .boxed()
}

/// A choice of text for one character.
pub(super) fn dispatch() -> Text {
    let texts = (1..10usize).prop_flat_map(|length| vec(vec(letter(), length), 5));
    let choice = (texts, one_of(&["", "", "~c~:*", "~@*~*"])).prop_map(|(texts, rest)| {
        let clause = |(letter, text): (char, Vec<char>)| {
            let (before, after) = (neighbour(letter, -1), neighbour(letter, 1));
            format!(
                "~1@{{~v,'{before},'{letter}^~:*~'{letter},'{after},v^{}{rest}~:}}",
                String::from_iter(text)
            )
        };
        LETTERS
            .into_iter()
            .zip(texts)
            .map(clause)
            .collect::<Vec<_>>()
            .join("~:*")
    });
    prop_oneof![choice.clone(), looping(choice.boxed())].boxed()
}

/// Loops that move to and fro, some of them for ever.
pub(super) fn wander() -> Text {
    let step = prop_oneof![3 => movement(), 1 => any_test(), 1 => Just("~c".to_owned())];
    let nested = step.prop_recursive(2, 8, 4, |inner| {
        let body = several(inner, 4);
        prop_oneof![block(any_test(), body.clone()), looping(body)]
    });
    looping(several(nested.boxed(), 4))
}

/// Anything, nested.
pub(super) fn statement() -> Text {
    let simple = prop_oneof![4 => any_test(), 5 => movement(), 6 => output(), 1 => rarity(), 2 => scan(), 1 => fields(), 1 => strides(), 1 => searches(), 1 => nest(), 1 => window(), 1 => dispatch()];
    let nested = simple.prop_recursive(3, 16, 4, |inner| {
        let body = several(inner, 4);
        let brackets = select(
            &[
                ["~#[", "~:;", "~]"], ["~#[", "~;", "~]"], ["~1[", "~;", "~]"], ["~:[", "~;", "~]"], ["~@[", "", "~]"],
                ["~<", "~;", "~>"], ["~9<", "~;", "~>"], ["~#,,1,v:@<", "~;", "~>"], ["~<", "~1,9:;", "~>"],
                ["~(", "", "~)"], ["~:(", "", "~)"], ["~@(", "", "~)"], ["~:@(", "", "~)"],
            ][..],
        );
        prop_oneof![
            3 => block(any_test(), body.clone()),
            2 => looping(body.clone().prop_map(|body| body + "~*").boxed()),
            1 => looping(body.clone()),
            3 => (brackets, body.clone(), body).prop_map(|([open, middle, close], first, second)| format!("{open}{first}{middle}{second}{close}")),
        ]
    });
    nested.boxed()
}

/// Runs of letters, short and long, so that scans stop at every distance.
fn tape() -> Text {
    let run = (
        letter(),
        prop_oneof![4 => 1..4usize, 2 => 1..80usize, 1 => 1..500usize],
    )
        .prop_map(|(letter, count)| letter.to_string().repeat(count));
    let noise = vec(letter(), 0..200).prop_map(String::from_iter);
    prop_oneof![1 => several(letter().prop_map(String::from).boxed(), 6), 4 => several(prop_oneof![3 => run, 1 => noise].boxed(), 8)].boxed()
}

/// Cases whose programs are made of `statement`s.
pub(super) fn cases(statement: Text) -> impl Strategy<Value = Case> {
    let frames = select(
        &[
            ("~:[abc~;~:*~1{", "~}~]"),
            ("~{", "~0^~}"),
            ("~1{", "~:}"),
            ("~:[~1@{cab~:}~;~]~:*~1{", "~}~:*~1{~c~}"),
            ("~1{", "~@*~@{~c~}~}"),
            ("~{", "~*~}"),
            ("~:@{", "~}"),
            ("~2@{~1{", "~}~:*~}"),
            ("", ""),
        ][..],
    );
    let program = (frames, vec(statement, 1..4))
        .prop_map(|((open, close), body)| format!("{open}{}{close}", body.concat()));
    let input = several(one_of(&["a", "line\n", "(b c) ", "ж", "█\n", "Zz\r\n"]), 12);
    let longest_tape = prop_oneof![4 => Just(5_000), 1 => 0..1_500u64];
    (program, tape(), input, 1..6u64, any::<bool>(), longest_tape).prop_map(
        |(program, tape, input, lifetimes, whole_tape, longest_tape)| Case {
            program,
            tape,
            input,
            lifetimes,
            whole_tape,
            longest_tape,
        },
    )
}

/// A program of dozens of states behind one dispatch, which needs many units of machine code.
///
/// The tape is the state, some letters that turn round, and the output of the state's own loop.
#[derive(Clone, Debug)]
pub(super) struct Large {
    pub loops: Vec<String>,
    letters: String,
    lifetimes: u64,
}

pub(super) fn large_programs() -> impl Strategy<Value = Large> {
    let any_loop = prop_oneof![fields(), nest(), strides(), searches(), choices(), scan()];
    let letters =
        vec(select(&['a', 'a', 'b', 'c', 'B', 'é'][..]), 20..90).prop_map(String::from_iter);
    (vec(any_loop, 12..40), letters, 60..240u64).prop_map(|(loops, letters, lifetimes)| Large {
        loops,
        letters,
        lifetimes,
    })
}

impl Large {
    pub fn case(&self) -> Case {
        let name = |state: usize| neighbour('D', (state % self.loops.len()) as i32);
        let state = |(state, work): (usize, &String)| {
            let (own, next) = (name(state), name(state + 1));
            let (before, after) = (neighbour(own, -1), neighbour(own, 1));
            let test = format!("~v,'{before},'{own}^~:*~'{own},'{after},v^");
            format!("~@*~<{test}{next}~*~@{{~v,'\x0c^~:*~c~}}~1@*~c~|~<{work}~>~|~>")
        };
        let states: String = self.loops.iter().enumerate().map(state).collect();
        Case {
            program: format!("~1{{{states}~}}"),
            tape: format!("D{}\x0c", self.letters),
            input: String::new(),
            lifetimes: self.lifetimes,
            whole_tape: true,
            longest_tape: 5_000,
        }
    }
}
