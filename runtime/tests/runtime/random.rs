//! Seeded random 5MAT, for the tests of this crate and of the crates built on it.

// Each of the test programs that include this file uses a part of it.
#![allow(dead_code)]

/// Few enough that comparisons often match; with neighbours, so that range tests are close calls.
const COMMON: &str = "aaabbbc0 ,\n\x0c";
/// Cased, uncased, wide, combining and astral characters, and those that need escaping.
const RARE: &str = "AB1`d\t\0~\\'éÿß█漢\u{301}😀";

const PRINTERS: [(&str, usize); 19] = [
    ("a", 4),
    ("a", 4),
    ("s", 4),
    ("w", 4),
    ("d", 4),
    ("x", 4),
    ("r", 5),
    ("f", 5),
    ("e", 7),
    ("$", 4),
    ("c", 0),
    ("p", 0),
    ("t", 2),
    ("t", 2),
    ("%", 1),
    ("&", 1),
    ("|", 1),
    ("~", 1),
    (".", 1),
];

const READERS: [&str; 5] = [
    "read-char",
    "read-char-no-hang",
    "read-line",
    "read",
    "read-preserving-whitespace",
];

const INPUT_PIECES: [&str; 20] = [
    "a", "b", "ab ", "é", "漢", " ", "\n", "\n", "(", ")", "(a b)", "\"", "'", "`", ",", ";", "|",
    "\\", "#\\", "#|",
];

/// Makes programs, tapes and input. The same seed always gives the same ones.
#[derive(Clone, Debug)]
pub struct Generator {
    state: u64,
}

impl Generator {
    /// A generator that starts from `seed`.
    pub fn new(seed: u64) -> Self {
        Generator { state: seed }
    }

    /// The text of a well-formed `.5mat` file. Most set up a tape and then work on it.
    pub fn program(&mut self) -> String {
        let first = self.tape().replace('~', "~~");
        let body = self.sequence(3) + &self.sequence(2);
        let keep = self.pick(&["", "|~@{~c~}", "~@*~@{~c~}"]);
        let control = match self.below(10) {
            0 => body,
            1 => format!("~:[{first}~;~:*{body}~]"),
            2 => format!("~:[{first}~;~:*~{{{body}~^~c~}}~]"),
            3 => format!(
                "~:[~1@{{{first}~:}}~;~]~:*~1{{{body}~^~}}~:*~1{{{}{keep}~^~}}~:*",
                self.sequence(2)
            ),
            _ => format!("~:[{first}~;~:*~1{{{body}{keep}~}}~]"),
        };
        sixmat_runtime::syntax::encode_escapes(&control)
    }

    /// A short tape, sometimes empty.
    pub fn tape(&mut self) -> String {
        let length = self.pick(&[0, 1, 2, 3, 5, 8, 13, 40]);
        (0..length).map(|_| self.character()).collect()
    }

    /// A few lines and Lisp objects, not all of them well formed.
    pub fn input(&mut self) -> String {
        (0..self.below(12))
            .map(|_| self.pick(&INPUT_PIECES))
            .collect()
    }

    /// A number below `bound`, from the SplitMix64 sequence.
    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    /// One of `choices`, which may not be empty.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn character(&mut self) -> char {
        let pool = if self.below(8) == 0 { RARE } else { COMMON };
        self.pick(&pool.chars().collect::<Vec<_>>())
    }

    fn sequence(&mut self, depth: usize) -> String {
        (0..self.pick(&[0, 1, 2, 2, 3, 4]))
            .map(|_| self.node(depth))
            .collect()
    }

    fn node(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 26 } else { 40 }) {
            0..5 => self.character().to_string().replace('~', "~~"),
            5..8 => self
                .pick(&["~c", "~c", "~a", "~%", "~|", "~:*~c"])
                .to_owned(),
            8..14 => self
                .pick(&[
                    "~*", "~*", "~:*", "~:*", "~:*", "~2*", "~2:*", "~@*", "~3@*", "~#*", "~#@*",
                    "~#:*", "~0*",
                ])
                .to_owned(),
            14..21 => self.test(),
            21..23 => self.search_loop(),
            23..25 => {
                let (symbol, count) = self.pick(&PRINTERS);
                format!("~{}{}{symbol}", self.parameters(count), self.modifiers())
            }
            25 if self.below(2) == 0 => format!("~/{}/", self.pick(&READERS)),
            25 => self
                .pick(&["~?", "~\n ", "~@\n", "~:\n", "~_", "~i", "~1[note~]"])
                .to_owned(),
            _ => self.block(depth - 1),
        }
    }

    fn test(&mut self) -> String {
        let (first, second) = (self.character(), self.character());
        let count = self.below(4);
        match self.below(12) {
            0 | 1 => "~^".to_owned(),
            2 | 3 => format!("~v,'{first}^"),
            4 => format!("~v,'{first},'{second}^"),
            5 => format!("~'{first},v,'{second}^"),
            6 => format!("~'{first},'{second},v^"),
            7 => self.inequality(),
            8 => format!("~#,{count}^"),
            9 => format!("~{count},{},#^", count + 1),
            10 => self
                .pick(&["~0^", "~v,v^", "~v,v,v^", "~#^", "~:^"])
                .to_owned(),
            _ => format!("~{}^", self.parameters(3)),
        }
    }

    /// The pair of range tests that breaks unless the next character is a certain one.
    fn inequality(&mut self) -> String {
        let [below, equal, above] = self.pick(&[
            ['`', 'a', 'b'],
            ['a', 'b', 'c'],
            ['b', 'c', 'd'],
            ['\x0b', '\x0c', '\r'],
        ]);
        format!("~v,'{below},'{equal}^~:*~'{equal},'{above},v^")
    }

    fn search_loop(&mut self) -> String {
        let rest = self.pick(&["", "~:*~c", "~2:*", "~:*~c~2:*"]);
        format!("~@{{~v,'{}^{rest}~}}", self.character())
    }

    fn block(&mut self, depth: usize) -> String {
        let body = self.sequence(depth);
        match self.below(16) {
            0..2 => format!("~<{body}~>"),
            2..4 => format!("~1@{{{body}~:}}"),
            4..6 => format!(
                "~@{{{body}{}{}",
                self.pick(&["~*", "~c", ""]),
                self.pick(&["~}", "~}", "~:}"])
            ),
            6 => format!(
                "~{}@{{{body}{}",
                self.pick(&["0", "1", "2", "3", "#"]),
                self.pick(&["~}", "~:}"])
            ),
            7 => format!("~{}({body}~)", self.modifiers()),
            8..10 => format!(
                "~{}[{}{body}~]",
                self.pick(&["#", "#", "#", "0", "1"]),
                self.clauses(depth)
            ),
            10 => format!(
                "~{}{}<{}{body}~>",
                self.parameters(4),
                self.modifiers(),
                self.clauses(depth)
            ),
            11..15 => self.dispatch(depth),
            _ => match self.below(4) {
                0 => format!("~@[{body}~]"),
                1 => format!("~:[{body}~;{}~]", self.sequence(depth)),
                2 => format!("~<{body}~:>"),
                _ => format!("~{}{{{body}~}}", self.modifiers()),
            },
        }
    }

    /// Clauses that each test the same character, as compilers write them.
    fn dispatch(&mut self, depth: usize) -> String {
        let clause = |_| {
            let (open, close) = self.pick(&[("~<", "~>"), ("~1@{", "~:}")]);
            let body = if self.below(2) == 0 {
                self.sequence(depth)
            } else {
                self.pick(&["x", "y", "~%"]).to_owned()
            };
            format!("{open}{}{body}{close}", self.inequality())
        };
        (0..3).map(clause).collect::<Vec<_>>()[..1 + depth].join("~:*")
    }

    fn clauses(&mut self, depth: usize) -> String {
        (0..self.below(3))
            .map(|_| self.sequence(depth) + self.pick(&["~;", "~;", "~:;", "~1,6:;"]))
            .collect()
    }

    fn modifiers(&mut self) -> &'static str {
        self.pick(&["", "", "", ":", "@", ":@"])
    }

    /// Up to `most` parameters, usually of the right types.
    fn parameters(&mut self, most: usize) -> String {
        let count = self.below(most + 1);
        let parameter = |index| match self.below(12) {
            0 => self.pick(&["v", "'a", "-1"]),
            _ if index == 3 => self.pick(&["'.", "'漢", "v"]),
            _ => self.pick(&["", "0", "1", "2", "3", "7", "#"]),
        };
        (0..count).map(parameter).collect::<Vec<_>>().join(",")
    }
}
