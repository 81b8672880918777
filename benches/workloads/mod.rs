//! 5MAT programs to measure. Each prints something that depends on its whole history.

mod idioms;

use idioms::{case, copy_until, dispatch, noise, peek, require, unless, when};

/// A program, and how long to run it.
pub struct Workload {
    pub name: &'static str,
    /// Enough for the C baseline to take about a second.
    pub lifetimes: u64,
    pub program: String,
}

pub fn all() -> Vec<Workload> {
    let workloads = [
        ("odometer", 10_000_000, odometer()),
        ("automaton", 30_000, automaton('#', 2_000)),
        ("blocks", 30_000, automaton('█', 2_000)),
        ("doubling", 20_000, doubling()),
        ("compare", 150_000, compare()),
        ("queue", 40_000, queue()),
        ("records", 150_000, records()),
        ("life", 10_000, life()),
        ("rewrite", 100_000, rewrite()),
        ("swaps", 100_000, swaps()),
        ("tally", 100_000, tally()),
        ("tag", 5_000_000, tag()),
        ("interpreter", 5_000_000, interpreter()),
    ];
    workloads
        .map(|(name, lifetimes, program)| Workload {
            name,
            lifetimes,
            program,
        })
        .into()
}

fn frame(first_tape: &str, body: &str) -> String {
    format!("~:[{first_tape}~;~:*~1{{{body}~}}~]")
}

fn digit(value: u32) -> char {
    char::from_digit(value % 10, 10).unwrap()
}

/// Nine decimal wheels, lowest first: a tiny tape, and a line of output each lifetime.
fn odometer() -> String {
    let increment = case((0..9).map(|value| (digit(value), digit(value + 1).into())));
    let (carry, rest) = (require('9'), copy_until('\x0c'));
    frame(
        "000000000~|",
        &format!("~@{{{carry}0~}}~:*{increment}{rest}~|~9@*~9@{{~:*~c~:*~}}~%"),
    )
}

/// Rule 30, with one cell fed back to the left edge.
pub fn automaton(live: char, cells: usize) -> String {
    let cell = |bit: u32| if bit & 1 == 1 { live } else { '.' };
    let rule = |window: u32| {
        peek(
            &String::from_iter([2, 1, 0].map(|place| cell(window >> place))),
            &cell(30 >> window).to_string(),
        )
    };
    let rules: String = (0..8).map(rule).collect();
    let tape = noise(&format!(".{live}"), cells) + "~|.";
    frame(
        &tape,
        &format!("~1500@*~c~@*~@{{~#,4^{rules}~*~}}{live}~|~1000@*~c"),
    )
}

/// Doubles a number, highest digit first: a two-level dispatch on each digit.
fn doubling() -> String {
    let double = |value| {
        format!(
            "~1@{{~'5,'5,v^{}~:}}~:*~1@{{~v,'4,'5^{}~:}}~:*",
            digit(value * 2),
            digit(value * 2 + 1)
        )
    };
    let digits = case((0..10).map(|value| (digit(value), double(value))));
    frame(
        &(noise("0123456789", 2_000) + "~|0"),
        &format!("~@{{~#,3^{digits}~}}~7@*~c~|~@*~c"),
    )
}

/// Marks each letter that is greater than the next, and rotates the letters.
fn compare() -> String {
    let rest = copy_until('\x0c');
    let tape = noise("abcdefghijklmnopqrstuvwxyz", 2_000) + "~|";
    frame(
        &tape,
        &format!("~*{rest}~@*~c~|~@*~1999@{{~1@{{~'\\x01,v,v^>~:}}~:*~}}~|~@*~c"),
    )
}

/// Rotates a queue by one: a single long copy.
fn queue() -> String {
    frame(
        &(noise("abc", 20_000) + "~|"),
        &format!("~*{}~@*~c~|~@*~c", copy_until('\x0c')),
    )
}

/// Reverses each field in place: short searches and backward copies.
fn records() -> String {
    let tape = format!(
        ";{};~|.",
        noise(&("abcdefghij".repeat(4) + ";"), 3_700).replace(";;", ";a")
    );
    frame(
        &tape,
        "~c~@{~#,2^~@{~v,';^~}~2:*~@{~v,';^~:*~c~2:*~}~@{~v,';^~};~}~|~1@*~c",
    )
}

/// Conway's Life on a helix, with its ends stirred: a window of far-apart cells.
fn life() -> String {
    const WIDTH: i32 = 64;
    /// Visits the remaining `places` from `here`, with a decision for each.
    fn count(places: &[i32], here: i32, neighbours: u32) -> String {
        let go = |distance: i32| {
            if distance < 0 {
                format!("~{}:*", -distance)
            } else {
                format!("~{distance}*")
            }
        };
        match (places, neighbours) {
            (_, 4) => ".".into(),
            _ if neighbours as usize + places.len() < 2 => ".".into(),
            ([], 3) => "#".into(),
            ([], _) => format!("{}~c{}", go(-here), go(here - 1)),
            ([place, rest @ ..], _) => {
                let [dead, live] = [0, 1].map(|more| count(rest, place + 1, neighbours + more));
                format!(
                    "{}{}~:*{}{}",
                    go(place - here),
                    when('#', &live),
                    unless('#', &dead),
                    go(here - place - 1)
                )
            }
        }
    }
    let places = [
        -WIDTH - 1,
        -WIDTH,
        -WIDTH + 1,
        -1,
        1,
        WIDTH - 1,
        WIDTH,
        WIDTH + 1,
    ];
    let (edge, turn) = (WIDTH + 1, count(&places, 0, 0));
    let body = format!(
        "~*~{edge}@{{~c~}}~:*~@{{~#,{}^{turn}~*~}}~{}@{{~c~}}~1000@*~c~|~2000@*~c",
        edge + 2,
        edge - 1
    );
    frame(&(noise("..#", 4_096) + "~|."), &body)
}

/// A substitution system, cut to length: each letter prints up to three others.
fn rewrite() -> String {
    let rules = case(
        [('a', "bc"), ('b', "d"), ('c', "adb"), ('d', "")]
            .map(|(letter, output)| (letter, output.into())),
    );
    frame(
        &(noise("abcd", 2_000) + "~|"),
        &format!("~7*~1500@{{~v,'\x0c^~:*{rules}~}}~@*~97@{{~c~}}c~|~500@*~c"),
    )
}

/// Moves each `b` past the letter after it, and rotates: steps of one or two.
fn swaps() -> String {
    let turn = format!("~<~v,'b^~:*~a~>~:*{}", when('b', "~ab"));
    frame(
        &(noise("abc", 2_000) + "~|."),
        &format!("~*~@{{~#,#,4^{turn}~}}~@{{~#,2^~a~}}~@*~a~|~@*~a"),
    )
}

/// Doubles each of many short unary numbers, and rotates them: inner loops that end unpredictably.
fn tally() -> String {
    let (one, rest) = (require('1'), copy_until('\x0c'));
    let tape = noise("111,", 1_500) + "~|";
    frame(
        &tape,
        &format!("~*{rest}~@*~c~|~@*~1400@{{~v,'\x0c^~:*~@{{{one}xx~}};~#,#,5^~}}~|~@*~c"),
    )
}

/// The 2-tag system for the Collatz sequence, begun again whenever it ends.
fn tag() -> String {
    let (start, rest) = ("a".repeat(19) + "~|", copy_until('\x0c'));
    let rules = [('a', "bc"), ('b', "a"), ('c', "aaa")]
        .map(|(letter, added)| (letter, format!("~*{rest}{added}~|{letter}")));
    frame(
        &start,
        &format!(
            "~1@{{~4,4,#^{start}~#*~:}}{}",
            "~^".to_owned() + &dispatch(rules)
        ),
    )
}

/// A Brainfuck-like machine that runs one instruction a lifetime, round and round its code.
fn interpreter() -> String {
    let [code, data, rest] = ['|', '^', '\x0c'].map(copy_until);
    let add = |amount: u32| {
        format!(
            "{code}|{data}^{}{rest}~|",
            case((0..10).map(|value| (digit(value), digit(value + amount).into())))
        )
    };
    let instructions = [
        ('+', format!("+@{}", add(1))),
        ('-', format!("-@{}", add(9))),
        ('>', format!(">@{code}|{data}~c^{rest}~|")),
        (
            '<',
            format!("<@{code}|~@{{~*~v,'^^~2:*~c~}}~2:*^~c~*{rest}~|"),
        ),
        ('.', format!(".@{code}|{data}^{rest}~|~@*~@{{~v,'^^~}}~c")),
    ];
    let restart = format!("@{}{rest}~|", copy_until('@'));
    let step = format!(
        "~@{{~v,'@^~}}~1@{{{}~:}}~^~@*{}{}",
        when('|', &format!("~@*{restart}~#*")),
        copy_until('@'),
        dispatch(instructions)
    );
    frame(
        "@+++>-->+.>++++>-.<+<<--.<+>>>+<<<.|0000^000000000000~|",
        &step,
    )
}
